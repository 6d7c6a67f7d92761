// Signing in, the masthead, and the way from an address to its view.

import {call, keepToken} from './api.js';
import {button, dropdown, fill, form, h, labelled, menu, prose, reporting} from './dom.js';
import {showConflicts} from './annotate/conflicts.js';
import {showLayers} from './annotate/layers.js';
import {showAnnotations} from './annotate/list.js';
import {showQuery} from './query/query.js';
import {showReading} from './read/reading.js';
import {showSchema} from './schema/schema.js';
import {showSearch} from './search/search.js';
import {currentAddress, link, Visit} from './visit.js';
import {Changes} from './works/changes.js';
import {watchDrops} from './works/picking.js';
import {publicTerms} from './works/publishing.js';
import {showWorks} from './works/works.js';

/**
 * Each has a name, a title, and a way to be shown. One that shares the tab of another names that last.
 * @type {[string, string, (main: HTMLElement, visit: Visit, workbench: Workbench) => Promise<void>,
 *         string?][]}
 */
const VIEWS = [
  ['search', 'Search', showSearch],
  ['query', 'Query', showQuery],
  ['read', 'Read', showReading],
  ['annotations', 'Annotations', showAnnotations],
  ['layers', 'Layers', showLayers, 'annotations'],
  ['conflicts', 'Conflicts', showConflicts, 'annotations'],
  ['schema', 'Schema', showSchema],
  ['works', 'Works', showWorks],
];

function takeTokenFromAddress() {
  const token = new URLSearchParams(location.search).get('token');
  if (token) {
    keepToken(token);
    // So that a link that is copied from here gives no one the token.
    history.replaceState(null, '', location.pathname + location.hash);
  }
}

/** @param {Session} session */
function showDoor(session) {
  const name = h('input', {name: 'name', autocomplete: 'username', required: true, autofocus: true});
  const password = h('input', {name: 'password', type: 'password', autocomplete: 'current-password'});
  const outcome = h('div');
  const signIn = () => reporting(outcome, async () => {
    keepToken((await call('sign-in', {name: name.value.normalize(), password: password.value})).token);
    location.reload();
  });
  fill(document.body, h('main', {class: 'door'},
    h('img', {src: 'anchor.svg', alt: ''}), h('h1', {}, 'Manuzio'),
    session.team
      ? form({}, signIn, labelled('Name', name), labelled('Password', password),
        h('button', {class: 'primary'}, 'Sign in'), outcome)
      : h('p', {}, prose('Open the address that `manuzio serve` printed, with its token.')),
    session.public && button('Go on without signing in', () => location.reload(), {class: 'quiet'})));
}

class Workbench {
  /**
   * @param {Corpus} corpus
   * @param {Session & {person: Person}} session
   */
  constructor(corpus, session) {
    this.corpus = corpus;
    this.session = session;
    /** @type {Visit | null} */
    this.visit = null;
    /** Counting what the layers hold takes a while, so their names are asked for only now and then. */
    this.layers = call('layers');
    /** @type {Map<string, Record<string, string>>} The parameters with which each view was left. */
    this.left = new Map();
    /** Only an editor changes the works. */
    this.changes = corpus.writable && session.person.role === 'editor'
      ? new Changes(corpus, session.upload_limit, () => this.catchUp())
      : null;
  }

  /** Without a work there is nothing else to see. */
  get views() {
    return VIEWS.filter(([view]) => this.corpus.works.length > 0 || view === 'works');
  }

  /** After a change to the works, whose ids the addresses of the views may hold. */
  async catchUp() {
    Object.assign(this.corpus, await call('corpus'));
    this.left.clear();
    this.layers = call('layers');
    if (this.visit?.view === 'works') {
      await this.show();
    }
  }

  /** @param {Promise<Picked[]>} files */
  takeDropped(files) {
    if (this.changes) {
      if (this.visit?.view !== 'works') {
        location.assign(link('works'));
      }
      this.changes.add(files);
    } else {
      alert('Only an editor can add texts.');
    }
  }

  async show() {
    if (this.visit) {
      this.visit.ending.abort();
      this.left.set(this.visit.view, Object.fromEntries(this.visit.parameters));
    }
    const address = currentAddress();
    const [view, title, showView] = this.views.find(([name]) => name === address.view) ?? this.views[0];
    const layer = address.parameters.get('layer') || (this.visit ?? this.session.person).layer;
    const visit = new Visit(this.corpus, this.session.person, layer);
    visit.view = view;
    visit.remember({layer});
    if (view === 'layers') {
      this.layers = call('layers');
    }
    this.visit = visit;
    document.title = `${title} · ${this.corpus.name} · Manuzio`;
    const main = h('main', {class: view});
    fill(document.body, this.masthead(visit), main);
    await reporting(main, () => showView(main, visit, this));
    // A link may name a layer that this person is kept from seeing.
    const own = this.session.person.layer;
    if (layer !== own && main.firstElementChild?.matches('.problem:only-child')) {
      main.append(button(`Go on in the layer ${own}`, () => visit.workIn(own)));
    }
  }

  /** @param {Visit} visit */
  masthead(visit) {
    const current = VIEWS.find(([view]) => view === visit.view)?.[3] ?? visit.view;
    const tabs = this.views.filter(([, , , shared]) => !shared).map(([view, title], index) => h('a', {
      'href': link(view, {...(view !== visit.view && this.left.get(view)), layer: visit.layer}),
      'accesskey': index + 1,
      'aria-current': view === current && 'page',
    }, title));
    const limits = this.session.public;
    return h('header', {class: 'masthead'},
      h('h1', {}, h('img', {src: 'anchor.svg', alt: 'Manuzio'}), h('bdi', {}, this.corpus.name)),
      h('nav', {'aria-label': 'Views'}, tabs),
      h('div', {class: 'who'}, this.corpus.works.length > 0 && layerMenu(visit, this.layers),
        visit.isVisitor && limits && dropdown('Public', h('p', {}, publicTerms(limits))),
        this.session.team && signInOrOut(visit, this.session)));
  }
}

/**
 * @param {Visit} visit
 * @param {Session} session
 */
function signInOrOut(visit, session) {
  const {person} = visit;
  const signIn = () => {
    visit.remember({layer: visit.layer === person.layer ? '' : visit.layer});
    visit.ending.abort();
    showDoor(session);
  };
  const signOut = () => call('sign-out').finally(() => {
    // Whoever signs in next starts in their own layer.
    visit.remember({layer: ''});
    location.reload();
  });
  return visit.isVisitor
    ? button('Sign in', signIn, {class: 'quiet'})
    : [h('span', {}, h('bdi', {}, person.name), `, ${person.role}`),
      button('Sign out', signOut, {class: 'quiet'})];
}

/**
 * @param {Visit} visit
 * @param {Promise<Answers['layers']>} known
 */
function layerMenu(visit, known) {
  const place = h('div');
  reporting(place, async () => {
    const {layers} = await known;
    const names = new Set([...layers.map(layer => layer.name), visit.person.layer, visit.layer]);
    const choice = menu([...names], visit.layer, {name: 'layer', onchange: () => visit.workIn(choice.value)});
    fill(place, labelled('Layer', choice));
  });
  return place;
}

async function start() {
  takeTokenFromAddress();
  const session = await call('session');
  const {person} = session;
  if (!person) {
    showDoor(session);
    return;
  }
  const workbench = new Workbench(await call('corpus'), {...session, person});
  addEventListener('hashchange', () => workbench.show());
  addEventListener('pagehide', () => workbench.visit?.ending.abort());
  addEventListener('pageshow', event => event.persisted && workbench.show());
  watchDrops(files => workbench.takeDropped(files));
  await workbench.show();
}

reporting(document.body, start);
