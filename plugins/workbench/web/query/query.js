// The query view: the editor, the result, and the saved queries.

import {button, fill, form, h, problemNotice, reporting} from '../dom.js';
import {Editor} from './editor.js';
import {loadLanguage} from './language.js';
import {ResultPane} from '../results/results.js';
import {typeInWords} from '../results/wording.js';
import {link} from '../visit.js';

const TYPING_PAUSE = 300;

/**
 * First steps that work in any schema.
 * @param {Visit} visit
 * @returns {[string, string][]}
 */
function examples({corpus}) {
  const words = `getall ${corpus.unit} of collection`;
  const groups = corpus.types.flatMap(type => type.attributes
    .filter(({name, values}) => values > 1 && ['speaker', 'upos', 'pos'].includes(name))
    .map(({name}) => /** @type {[string, string]} */ ([`Words by ${name}`,
      `select {${name} = ${name}, words = size of ` +
      `${type.name === corpus.unit ? 'partition' : `getall ${corpus.unit} of partition`}}\n` +
      `from getall ${type.name} of collection groupby ${name}\norder by words desc`])));
  return [
    ['The commonest words', `frequencies(${words})[1..20]`],
    ['The longest words', `select w from w in ${words}\norder by size of w desc`],
    ['The lengths of words',
      `select {letters = letters, words = size of partition}\nfrom (w in ${words}) ` +
      'groupby {letters = size of w}\norder by letters'],
    ...groups,
  ];
}

/**
 * @param {Visit} visit
 * @param {HTMLElement} place
 * @param {SavedQuery[]} queries
 */
function listSaved(visit, place, queries) {
  const remove = (/** @type {SavedQuery} */ {id, name}) => confirm(`Delete “${name}”?`) &&
    reporting(place, async () => {
      await visit.ask('delete-query', {id}, null);
      listSaved(visit, place, (await visit.ask('queries')).queries);
    });
  const item = (/** @type {SavedQuery} */ query) => h('li', {},
    h('a', {href: link('query', {saved: query.id}), dir: 'auto'}, query.name),
    query.user !== visit.person.name && h('span', {class: 'faint'}, query.user),
    (query.user === visit.person.name || visit.person.role === 'editor') &&
      button('×', () => remove(query), {'class': 'quiet', 'aria-label': `Delete ${query.name}`}));
  fill(place, queries.length > 0
    ? h('ul', {}, queries.sort((a, b) => a.name.localeCompare(b.name)).map(item))
    : h('p', {class: 'faint'}, 'None yet.'));
}

/**
 * @param {HTMLElement} main
 * @param {Visit} visit
 */
export async function showQuery(main, visit) {
  const [vocabulary, {queries}] = await Promise.all([loadLanguage(visit), visit.ask('queries')]);
  const saved = queries.find(query => query.id === visit.get('saved'));
  if (visit.get('composed')) {
    visit.remember({source: await vocabulary.spelt(visit, visit.get('source')), composed: ''});
  }
  const first = saved?.source ?? visit.get('source');
  const sheet = h('div', {class: 'sheet'});
  const verdict = h('div', {'class': 'verdict', 'aria-live': 'polite'});
  const runButton = button('Run', () => run(), {class: 'primary', title: 'Ctrl+Enter'});
  const name = h('input', {'name': 'name', 'placeholder': 'Name', 'aria-label': 'Name', 'required': true,
    'value': saved?.name, 'dir': 'auto'});
  const savedList = h('div');
  const pane = new ResultPane(visit);
  const nextCheck = visit.relay();

  /** @param {AbortSignal} signal */
  const check = async signal => {
    const {type, writes, problem} = await visit.ask('check', {source: editor.source}, signal);
    editor.underline(problem);
    runButton.textContent = writes ? 'Run and write' : 'Run';
    fill(verdict, problem ? problemNotice(problem) : type && h('span', {class: 'faint', title: type},
      `Result: ${typeInWords(type)}`));
    return {writes, problem};
  };
  let timer = 0;
  const changed = () => {
    clearTimeout(timer);
    timer = setTimeout(() => {
      visit.remember({source: editor.source, saved: ''});
      reporting(verdict, () => check(nextCheck()));
    }, TYPING_PAUSE);
  };
  visit.ending.signal.addEventListener('abort', () => clearTimeout(timer));

  const run = () => reporting(verdict, async () => {
    clearTimeout(timer);
    const {source} = editor;
    if (source !== saved?.source) {
      visit.remember({source, saved: ''});
    }
    visit.remember({page: '', tab: '', sort: '', column: '', within: '', measure: '', x: '', y: ''});
    const {writes, problem} = await check(visit.ending.signal);
    if (!problem) {
      await pane.run(source, {writes, failed: fault => editor.underline(fault)});
    }
  });
  const explain = () => reporting(verdict, async () => {
    const {before, after} = editor.around;
    const {topics} = await visit.ask('help', {before, after}, nextCheck());
    fill(verdict, topics.length > 0
      ? topics.map(({usage, help}) =>
        h('p', {class: 'topic'}, h('code', {}, usage), ' ', help.replace(/`/g, '')))
      : h('p', {class: 'faint'}, 'There is no help on what is at the cursor.'));
  });
  const save = () => reporting(verdict, async () => {
    const {id} = await visit.ask('save-query', {name: name.value, source: editor.source}, null);
    clearTimeout(timer);
    visit.remember({saved: id, source: ''});
    listSaved(visit, savedList, (await visit.ask('queries')).queries);
  });
  const share = () => {
    const what = visit.get('saved') ? {saved: visit.get('saved')} : {source: editor.source};
    const address = h('input', {'readonly': true, 'aria-label': 'Link', 'class': 'link',
      'value': new URL(link('query', {source: '', saved: '', ...what}), location.href).href});
    fill(verdict, address);
    address.select();
  };

  fill(main,
    h('div', {}, sheet,
      h('div', {class: 'toolbar'}, runButton,
        h('span', {class: 'faint grow'}, 'Ctrl+Enter runs, Ctrl+Space completes, F1 explains'),
        !visit.isVisitor && form({class: 'toolbar'}, save, name, h('button', {}, 'Save')),
        button('Link', share)),
      verdict, pane.element),
    h('aside', {class: 'library'},
      h('h2', {class: 'caption'}, 'Saved queries'), savedList,
      h('h2', {class: 'caption'}, 'Examples'),
      h('ul', {}, examples(visit).map(([title, source]) =>
        h('li', {}, h('a', {href: link('query', {source, composed: 1})}, title))))));
  listSaved(visit, savedList, queries);
  const editor = new Editor(sheet, visit, vocabulary, {source: first, run, changed, explain});

  if (visit.get('saved') && !saved) {
    fill(verdict, h('p', {class: 'problem', role: 'alert'}, 'That saved query has been deleted.'));
  } else if (editor.source) {
    // A link may come from anyone, so a program that writes waits for the button.
    const {writes, problem} = await check(nextCheck());
    if (!writes && !problem) {
      await pane.run(editor.source, {failed: fault => editor.underline(fault)});
    }
  }
}
