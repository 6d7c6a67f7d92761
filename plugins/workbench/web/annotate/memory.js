// What the browser keeps for one annotator: the choices made in the forms, and what is typed but not saved.

/**
 * A JSON value under each of some names. It is read anew each time, since other tabs share it.
 * @template Kept
 */
class Memory {
  /** @param {string} key */
  constructor(key) {
    this.key = key;
  }

  /** @returns {Record<string, Kept>} */
  all() {
    return JSON.parse(localStorage.getItem(this.key) ?? '{}');
  }

  /**
   * @param {string} name
   * @returns {Kept | undefined}
   */
  get(name) {
    return this.all()[name];
  }

  /**
   * @param {string} name
   * @param {Kept | undefined} value Undefined forgets it.
   */
  set(name, value) {
    localStorage.setItem(this.key, JSON.stringify({...this.all(), [name]: value}));
  }
}

/**
 * @param {Visit} visit
 * @returns {Memory<any>}
 */
export function choicesOf({corpus, person}) {
  return new Memory(`manuzio.choices.${corpus.name}.${person.name}`);
}

/**
 * @param {Visit} visit
 * @returns {Memory<Draft>}
 */
export function draftsOf({corpus, person}) {
  return new Memory(`manuzio.drafts.${corpus.name}.${person.name}`);
}
