/** The objects of one type on a page, unit by unit. */
export class Hierarchy {
  /**
   * @param {Passage} passage
   * @param {string} type
   */
  constructor({objects, page, words}, type) {
    this.objects = objects[type] ?? [];
    this.begin = page.begin;
    /** For each unit, the index of the innermost object that has it, or -1. */
    this.owners = new Int32Array(words.length).fill(-1);
    this.objects.forEach(({units}, index) => {
      for (const [begin, end] of units) {
        this.owners.fill(index, Math.max(0, begin - page.begin), Math.max(0, end - page.begin));
      }
    });
  }

  /**
   * 0 and 1 in turn for the objects that have both units, so that neighbours differ; else null.
   * @param {number} unit
   * @param {number} other
   */
  shade(unit, other = unit) {
    const owner = this.owners[unit - this.begin];
    return owner >= 0 && owner === this.owners[other - this.begin] ? owner % 2 : null;
  }

  /**
   * How many of these objects share some units with one of `other`'s, while neither holds the other.
   * @param {Hierarchy} other
   */
  countOverlaps(other) {
    const bounds = (/** @type {PageObject} */ {units}) => [units[0][0], units[units.length - 1][1]];
    const theirs = other.objects.map(bounds);
    return this.objects.map(bounds).filter(([begin, end]) => theirs.some(([from, to]) =>
      (begin < from && from < end && end < to) || (from < begin && begin < to && to < end))).length;
  }
}
