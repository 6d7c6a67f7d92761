// What is known of a corpus's works, speeches, words and so on: the things to narrow and to group by.

import {inWords} from '../results/wording.js';

/** Stands for no value among those that are chosen. */
export const UNKNOWN = '∅';
/** A scholar picks one of so many documents by its identifier, but not one of all the sentences. */
const MOST_IDENTIFIED = 1000;
const PLAIN_KINDS = ['string', 'integer', 'real', 'boolean'];

/** @param {string} text */
export function quoted(text) {
  return `"${text.replace(/["\\]/g, '\\$&').replaceAll('\n', '\\n')}"`;
}

/**
 * The least and the greatest of a span that is written `1780..1799`. An open end is empty.
 * @param {string} span
 */
export function endsOf(span) {
  const ends = span.split('..').map(end => /^-?\d+(\.\d+)?$/.test(end) ? end : '');
  return [ends[0], ends[1] ?? ends[0]];
}

/** One thing that is known of the objects of a type. */
export class Facet {
  /**
   * @param {ObjectType} type
   * @param {object} where
   * @param {string} where.member An attribute or a method. Without one, the facet is just being of the type.
   * @param {string} [where.field] Of a record.
   * @param {string} [where.kind] That of the `Form` of one value.
   * @param {boolean} [where.isList]
   * @param {boolean} [where.isFromSource] Whether `attr` reads it.
   */
  constructor(type, {member, field = '', kind = 'string', isList = false, isFromSource = false}) {
    this.type = type;
    this.member = member;
    this.field = field;
    this.kind = kind;
    this.isList = isList;
    this.isFromSource = isFromSource;
    /** Its name in an address. */
    this.key = [type.name, member, field].filter(Boolean).join('.');
    this.isNumeric = kind === 'integer' || kind === 'real';
    // The persons of a speech are its speakers.
    const owner = member === 'persons' && field ? 'speaker’s' : inWords(member);
    this.label = field && field !== member ? `${owner} ${inWords(field)}` : owner;
  }

  /**
   * Its value for an object, or for an element of the object's list.
   * @param {string} name
   */
  valueOf(name) {
    if (this.isList) {
      return this.field ? `${name}.${this.field}` : name;
    }
    const whole = this.isFromSource ? `${name}.attr(${quoted(this.member)})` : `${name}.${this.member}`;
    return this.field ? `(if exists ${whole} then ${whole}.${this.field} else nil end)` : whole;
  }

  /** @param {string} value */
  literal(value) {
    if (value === UNKNOWN) {
      return 'nil';
    }
    if (this.kind === 'boolean') {
      return String(value === 'true');
    }
    if (this.isNumeric) {
      return this.kind === 'real' ? value.replace(/^[^.]*$/, '$&.0') : String(Math.trunc(Number(value)));
    }
    return quoted(value);
  }

  /**
   * The condition that an object has one of the values. Those of a number are one span.
   * @param {string} name
   * @param {string[]} values
   */
  test(name, values) {
    const value = this.valueOf(this.isList ? 'one' : name);
    let test = values.length > 1
      ? `${value} isin [${values.map(one => this.literal(one)).join(', ')}]`
      : `${value} = ${this.literal(values[0])}`;
    if (this.isNumeric && values[0] !== UNKNOWN) {
      const [from, to] = endsOf(values[0]);
      test = from && from === to ? `${value} = ${this.literal(from)}` : [`exists ${value}`,
        from && `${value} >= ${this.literal(from)}`, to && `${value} <= ${this.literal(to)}`,
      ].filter(Boolean).join(' and ');
    }
    const list = `${name}.${this.member}`;
    return this.isList ? `exists ${list} and (some one in ${list} with ${test})` : test;
  }

  /**
   * A query that gives each value as `key`, with the objects that have it as `partition`.
   * @param {string} objects
   * @param {number} step Numbers are rounded down to a multiple of it.
   */
  groups(objects, step = 1) {
    const name = initialOf(this.type);
    const value = this.valueOf(this.isList ? 'one' : name);
    const rounded = `if exists ${value} then ${step} * floor(ratio(${value}, ${step})) else nil end`;
    const list = `${name}.${this.member}`;
    return `select {key = key, partition = select ${name} from partition}\n  from ` + (this.isList
      ? `(${name} in ${objects} where exists ${list}) times* one in ${list}`
      : `${name} in ${objects}`) + `\n  groupby {key = ${step > 1 ? rounded : value}}`;
  }
}

/**
 * What a program calls one object of a type.
 * @param {ObjectType} type
 */
export function initialOf(type) {
  return [...type.name][0].toLowerCase();
}

/**
 * @param {ObjectType} type
 * @param {Attribute} attribute
 * @param {boolean} isWork
 */
function facetsOfAttribute(type, {name: member, form}, isWork) {
  const isList = form.kind === 'sequence';
  const {kind, parts = []} = isList && form.parts ? form.parts[0].form : form;
  if (kind !== 'record') {
    return PLAIN_KINDS.includes(kind) ? [new Facet(type, {member, kind, isList})] : [];
  }
  // A work's cast says nothing of the work, and records with a text are passages.
  const describesOthers = isList && (isWork || parts.some(({label}) => label === 'text'));
  return parts.filter(part => !describesOthers && PLAIN_KINDS.includes(part.form.kind) && part.label !== 'id')
    .map(part => new Facet(type, {member, field: part.label, kind: part.form.kind, isList}));
}

/**
 * @param {Corpus} corpus
 * @param {ObjectType} type
 */
function facetsOfType(corpus, type) {
  const isWork = corpus.works.some(work => work.type === type.name);
  const isUseful = (/** @type {Attribute} */ {name, plural, values, annotated}) =>
    !plural && (values > 0 || annotated) && (name !== 'id' || isWork || type.count <= MOST_IDENTIFIED);
  const declared = [...type.attributes, ...type.methods].map(({name}) => name);
  const rank = (/** @type {Attribute} */ {name}) => ['title', 'speaker'].includes(name) ? -1 :
    Number(['id', 'file'].includes(name));
  return [
    ...type.attributes.filter(isUseful).sort((a, b) => rank(a) - rank(b))
      .flatMap(attribute => facetsOfAttribute(type, attribute, isWork)),
    ...type.methods.filter(method => !method.plural && method.type === 'Fun():String')
      .map(({name}) => new Facet(type, {member: name})),
    ...type.source_attributes.filter(name => !declared.includes(name) && name !== 'xml:id').sort()
      .map(member => new Facet(type, {member, isFromSource: true})),
    ...isWork || type.name === corpus.unit ? [] : [new Facet(type, {member: ''})],
  ];
}

/**
 * Those of works come first, then those of speeches and of words.
 * @param {Corpus} corpus
 */
export function facetsOf(corpus) {
  const rank = (/** @type {ObjectType} */ {name, attributes}) => [
    corpus.works.some(work => work.type === name),
    attributes.some(attribute => ['speaker', 'who'].includes(attribute.name)),
    name === corpus.unit, true].indexOf(true);
  const facets = corpus.types.filter(type => type.name !== 'COLLECTION' && type.count > 0)
    .sort((a, b) => rank(a) - rank(b)).flatMap(type => facetsOfType(corpus, type));
  // A line's number must be told from a page's.
  const labels = facets.map(({label}) => label);
  const isShared = (/** @type {Facet} */ {label}) => labels.indexOf(label) !== labels.lastIndexOf(label);
  for (const facet of facets.filter(one => one.member && isShared(one))) {
    facet.label = `${facet.type.name.toLowerCase()} ${facet.label}`;
  }
  return facets;
}
