// Why a search may have found nothing. Each guess is tried, and is offered only if it finds something.

import {Failure} from '../api.js';
import {counted, h, prose} from '../dom.js';
import {quoted} from './facets.js';
import {cqlWord, literally} from './patterns.js';

/** @typedef {import('./question.js').Question} Question */
/** @typedef {[string, string, Record<string, string>]} Guess A reason, a remedy, and its parameters. */

/** Each takes a request, of which a visitor has only so many. */
const MOST_GUESSES = 6;

/**
 * @param {Question} question
 * @returns {Guess[]}
 */
function guessesOf({words, match, scope, only, likenesses}) {
  const isPlain = !['cql', 'pattern', 'cased'].includes(match) && words !== '';
  const isOneWord = isPlain && /^[\p{L}\p{M}'’]+$/u.test(words);
  const lemma = likenesses.find(({key}) => key === 'lemma' || key === 'stem');
  /** @type {(Guess | false | undefined)[]} */
  const guesses = [
    match !== 'cql' && /^[[<].*=|^".*"\s*["[]/.test(words) &&
      ['It looks like CQL.', 'Read it as CQL', {match: 'cql'}],
    isPlain && /[.[\](){}+^$\\]/.test(words) &&
      ['It looks like a regular expression.', 'Read it as one', {match: 'pattern'}],
    isPlain && /\?(\s|$)/.test(words) &&
      ['`?` stands for one letter.', 'Leave it out', {words: words.replace(/\?(?=\s|$)/g, '')}],
    isPlain && /["“”,;:!]|\.$/.test(words) &&
      ['In this corpus punctuation counts.', 'Leave it out',
        {words: words.replace(/["“”,;:!]|\.$/g, '')}],
    isPlain && /\S\|\S/.test(words) && /\s/.test(words) &&
      ['Between whole phrases, `|` needs spaces.', 'Add them', {words: words.replaceAll('|', ' | ')}],
    isPlain && /\s(or|OR)\s/.test(words) &&
      ['“Or” is written `|`.', 'Search for either', {words: words.replace(/\s(or|OR)\s/g, ' | ')}],
    only.length > 0 && ['No hit is of the kind that was chosen.', 'Show the others', {only: ''}],
    words !== '' && scope.conditions.length > 0 &&
      ['It is not in this part of the corpus.', 'Search everywhere', scope.undoing],
    ...scope.conditions.length > 1 ? scope.conditions.map(({facet}) => /** @type {Guess} */ (
      ['Nothing meets all the conditions.', `Drop “${facet.label || facet.type.name.toLowerCase()}”`,
        {[facet.key]: ''}])) : [],
    match === '' && isPlain && ['Accents count.', 'Ignore them', {match: 'folded'}],
    match === 'cased' && ['Letter case counts.', 'Ignore it', {match: 'pattern'}],
    match === 'cql' && words.includes('"') && ['In CQL, letter case counts.', 'Ignore it, with `%c`',
      {words: words.replace(/("(?:\\.|[^"\\])*")(%\w+)?/g, (all, text, flags) => text + (flags ?? '%c'))}],
    ['pattern', 'cased'].includes(match) && !/\s/.test(words) &&
      ['A regular expression must match the whole word.', 'Find it inside words', {words: `.*(${words}).*`}],
    isOneWord && ['Only whole words are found.', `Search for \`*${words}*\``, {words: `*${words}*`}],
    isOneWord && lemma?.facet && [`It may be a ${lemma.label}.`, 'Find its forms',
      {words: cqlWord(lemma.facet.member, words, '%c'), match: 'cql'}],
    isPlain && /^[^\s|]+ [^\s|]+$/.test(words) &&
      ['The words must stand side by side.', 'Allow one between', {words: words.replace(' ', ' * ')}],
  ];
  return guesses.flatMap(guess => guess ? [guess] : []).slice(0, MOST_GUESSES);
}

/**
 * A guess that is no valid search is just a wrong one.
 * @template T
 * @param {Promise<T>} attempt
 */
function orNothing(attempt) {
  return attempt.catch(error => error instanceof Failure ? null : Promise.reject(error));
}

/**
 * @param {Question} question
 * @param {Guess} guess
 * @param {AbortSignal} signal
 */
async function tried(question, [reason, remedy, changes], signal) {
  const other = question.changed(changes);
  const {declarations, text} = other.scope;
  const source = other.seeks ? `${other.declarations}size of hits` : `${declarations}size of ${text}`;
  const count = await orNothing(question.count(source, signal)) ?? 0;
  return count > 0 && h('li', {}, prose(reason), ' ', h('a', {href: other.link()}, prose(remedy)),
    h('span', {class: 'faint'}, ` (${counted(count, other.seeks ? 'hit' : 'passage')})`));
}

/**
 * The typed words that the corpus lacks, each with those that are spelt most like it.
 * @param {Question} question
 * @param {AbortSignal} signal
 */
async function misspellings(question, signal) {
  const {visit, words, match} = question;
  const typed = ['', 'folded'].includes(match) ? words.split(/[\s|]+/) : [];
  const plain = [...new Set(typed.filter(word => /^[\p{L}\p{M}'’-]+$/u.test(word)))].slice(0, MOST_GUESSES);
  const source = `let known = frequencies(collection)
    let like = fun(typed:String):[String] is
      select form from known extend* {d = levenshtein(fold(form), fold(typed))}
      where d <= min of [2, size of typed / 3] order by d, n desc
    select {typed = typed, like = join(like(typed)[1..3], "\\n")}
    from typed in [${plain.map(quoted).join(', ')}] where isempty phrase(collection, typed)`;
  const result = plain.length > 0 && await orNothing(visit.ask('run', {source, composed: true}, signal));
  return /** @type {string[][]} */ (result ? result.rows : []).map(([word, like]) => {
    const offer = (/** @type {string} */ form, /** @type {number} */ at) => {
      const mended = words.split(/([\s|]+)/).map(one => one === word ? literally(form) : one).join('');
      return [at > 0 && ', ', h('a', {href: question.link({words: mended}), dir: 'auto'}, form)];
    };
    return h('li', {}, 'The corpus has no word “', h('bdi', {}, word), '”.',
      like && [' Did you mean ', like.split('\n').map(offer), '?']);
  });
}

/**
 * @param {Question} question
 * @param {AbortSignal} signal
 * @param {string} despiteHits What to say if there are hits, and yet no rows.
 * @returns {Promise<Child>}
 */
export async function whyNothing(question, signal, despiteHits = '') {
  if (despiteHits && await question.count(`${question.declarations}size of hits`, signal) > 0) {
    return h('p', {}, despiteHits);
  }
  const reasons = (await Promise.all([misspellings(question, signal),
    ...guessesOf(question).map(guess => tried(question, guess, signal))])).flat().filter(Boolean);
  const last = /\s/.test(question.words)
    ? 'A phrase is found only where its words follow one another in just that order.'
    : 'No word or passage of the corpus fits.';
  return h('ul', {class: 'reasons'}, reasons.length > 0 ? reasons : h('li', {}, last));
}
