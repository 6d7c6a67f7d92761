// The tag sets of a corpus, with a colour and a key for every tag.

import {h} from '../dom.js';

/** They differ in lightness as well as hue, and black text reads on a wash of each. */
const PALETTE = [
  '#d1495b', '#2e86ab', '#e09f1f', '#3f9b5c', '#8d5fbf',
  '#e2711d', '#17a2a0', '#c257a0', '#7d8c24', '#4f5fc4',
];
/** For the attributes that have no tags. They are duller, so that tags stand out. */
const PLAIN_COLOURS = ['#8c7b5f', '#6b8497', '#96707c', '#738c72'];

/**
 * The tags, with a colour made up for each that has none, and as its key the first free letter of its name.
 * @param {{name: string, colour?: string, key?: string}[]} tags
 * @param {number} start Where in the palette to begin.
 * @returns {Tag[]}
 */
export function styled(tags, start) {
  const taken = new Set(tags.map(({key}) => key));
  return tags.map(({name, colour, key}, index) => {
    const letters = name && `${name.toLowerCase()}1234567890`.match(/[\p{L}\p{N}]/gu) || [];
    const chosen = key ?? letters.find(letter => !taken.has(letter)) ?? '';
    taken.add(chosen);
    return {name, colour: colour ?? PALETTE[(start + index) % PALETTE.length], key: chosen};
  });
}

/**
 * @param {AttributeName} a
 * @param {AttributeName} b
 */
export function isSameAttribute(a, b) {
  return a.type === b.type && a.attribute === b.attribute && a.plural === b.plural;
}

export class TagSets {
  /** @param {Visit} visit */
  constructor(visit) {
    this.visit = visit;
    /** @type {TagSet[]} */
    this.all = [];
  }

  async load() {
    const {visit} = this;
    const {sets} = await visit.ask('tag-sets');
    // An editor may have added one since the page was loaded.
    if (sets.some(({type, attribute}) => !visit.corpus.types.some(({name, attributes}) =>
      name === type && attributes.some(other => other.name === attribute)))) {
      await visit.reloadCorpus();
    }
    this.all = [];
    for (const set of sets) {
      this.all.push({...set, tags: styled(set.tags, this.size)});
    }
    return this;
  }

  /** How many tags there are. */
  get size() {
    return this.all.reduce((sum, {tags}) => sum + tags.length, 0);
  }

  /** @param {AttributeName} name */
  find(name) {
    return this.all.find(set => isSameAttribute(set, name));
  }

  /**
   * @param {AttributeName} name
   * @param {string | null} value
   */
  colourOf(name, value) {
    const sum = [...name.attribute].reduce((total, letter) => total + letter.charCodeAt(0), 0);
    return this.find(name)?.tags.find(tag => tag.name === value)?.colour ??
      PLAIN_COLOURS[sum % PLAIN_COLOURS.length];
  }
}

/** @param {string} colour */
export function swatch(colour) {
  const element = h('span', {'class': 'swatch', 'aria-hidden': 'true'});
  element.style.background = colour;
  return element;
}
