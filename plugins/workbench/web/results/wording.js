// A reader's words for the names and the types of programs.

/** Attributes that the usual formats abbreviate. */
const ATTRIBUTE_WORDS = new Map(Object.entries({
  deprel: 'relation', feats: 'features', met: 'metre', n: 'number', pos: 'part of speech',
  upos: 'part of speech', xpos: 'tag',
}));
/** Fields of what the library's functions give. */
const FIELD_WORDS = new Map(Object.entries({
  log_dice: 'logDice', log_likelihood: 'log-likelihood', mi: 'mutual information', t_score: 't-score',
}));
/** @type {Map<string, string[]>} With their plurals. */
const TYPE_WORDS = new Map(Object.entries({
  Bool: ['yes or no', 'yes or no'], Command: ['nothing to show', 'commands'],
  Int: ['whole number', 'whole numbers'], NULL: ['nothing', 'nothing'], Real: ['number', 'numbers'],
  String: ['text', 'texts'], Xml: ['XML', 'XML'],
}));

/** @param {string} attribute */
export function inWords(attribute) {
  return ATTRIBUTE_WORDS.get(attribute) ?? attribute.replaceAll('_', ' ');
}

/** @param {string[]} fields Those of one record. */
export function headingsOf(fields) {
  const counts = fields[0] === 'form' && fields[1] === 'n' ? ['word', 'count'] : [];
  return fields.map((field, at) => counts[at] ?? FIELD_WORDS.get(field) ?? field.replaceAll('_', ' '));
}

/** @param {string} record A record's type, in its braces. */
function fieldsIn(record) {
  let inside = record.slice(1, -1);
  for (let before = ''; before !== inside;) {
    [before, inside] = [inside, inside.replace(/\{[^{}]*\}|\([^()]*\)/g, '')];
  }
  return headingsOf(inside.split(',').map(field => field.split(':')[0].trim())).join(', ');
}

/**
 * `table of word, count` for `[{form:String, n:Int}]`.
 * @param {string} type
 * @param {boolean} many
 * @returns {string}
 */
export function typeInWords(type, many = false) {
  const ending = many ? 's' : '';
  if (type.startsWith('[{')) {
    return `table${ending} of ${fieldsIn(type.slice(1, -1))}`;
  }
  if (type.startsWith('[')) {
    return `list${ending} of ${typeInWords(type.slice(1, -1), true)}`;
  }
  if (type.startsWith('{')) {
    return `record${ending} of ${fieldsIn(type)}`;
  }
  if (/^(Fun\(|All\[)/.test(type)) {
    return `function${ending}`;
  }
  return TYPE_WORDS.get(type)?.[Number(many)] ?? (/^[\p{L}_.]+$/u.test(type) ? type.toLowerCase() : type);
}
