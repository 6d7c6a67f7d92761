// The Manuzio program that a filled-in search form stands for.

/**
 * @typedef {object} Condition
 * @property {ObjectType} type
 * @property {string} attribute
 * @property {string} value
 */

/** @param {string} text */
function quoted(text) {
  return `"${text.replace(/["\\]/g, '\\$&')}"`;
}

/**
 * How far below the collection a type lies, by the longest way.
 * @param {Corpus} corpus
 * @param {ObjectType} type
 * @returns {number}
 */
function depthOf(corpus, type) {
  const wholes = corpus.types.filter(other =>
    other.name === type.base || other.components.some(component => component.type === type.name));
  return Math.max(0, ...wholes.map(whole => 1 + depthOf(corpus, whole)));
}

/**
 * A `let` for each type that is narrowed, each within the one before, and the last name.
 * @param {Corpus} corpus
 * @param {Condition[]} conditions
 */
function scopeOf(corpus, conditions) {
  const types = [...new Set(conditions.map(({type}) => type))];
  let scope = 'collection';
  const declarations = types.sort((a, b) => depthOf(corpus, a) - depthOf(corpus, b)).map(type => {
    const tests = conditions.filter(condition => condition.type === type)
      .map(({attribute, value}) => `${attribute} = ${quoted(value)}`);
    const objects = `getall ${type.name} of ${scope} where ${tests.join(' and ')}`;
    scope = (type.plural || `${type.name}s`).toLowerCase();
    return `let ${scope} = ${objects}\n`;
  });
  return {declarations: declarations.join(''), scope};
}

/**
 * The programs that find the hits and their collocates, or null if the form asks for nothing.
 * @param {Corpus} corpus
 * @param {string} words
 * @param {string} match `phrase`, `folded` or `pattern`.
 * @param {Condition[]} conditions
 */
export function searchPrograms(corpus, words, match, conditions) {
  if (!words && conditions.length === 0) {
    return null;
  }
  const {declarations, scope} = scopeOf(corpus, conditions.filter(({type}) => type.name !== corpus.unit));
  const tests = conditions.filter(({type}) => type.name === corpus.unit)
    .map(({attribute, value}) => `w.${attribute} = ${quoted(value)}`);

  let hits;
  if (words && match === 'phrase') {
    hits = `phrase(${scope}, ${quoted(words)})`;
    if (tests.length > 0) {
      hits = `select hit from hit in ${hits}\n  where some w in hit with ${tests.join(' and ')}`;
    }
  } else {
    if (words) {
      tests.unshift(match === 'pattern'
        ? `text of w ~ regexp ${quoted(words)}`
        : `fold(text of w) = fold(${quoted(words)})`);
    }
    hits = `getall ${corpus.unit} of ${scope}`;
    if (tests.length > 0) {
      hits = `select w from w in ${hits}\n  where ${tests.join(' and ')}`;
    }
  }
  return {
    hits: declarations + hits,
    collocates: `${declarations}let hits = ${hits}\ncollocates(hits, 5)`,
  };
}
