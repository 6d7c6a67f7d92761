// What a public workbench allows, and how to make one public.

import {counted, h} from '../dom.js';
import {commandLine} from '../program.js';

/** @param {{rate: number, seconds: number}} limits */
export function publicTerms({rate, seconds}) {
  return 'Anyone may read and search here without an account. A visitor may make ' +
    `${counted(rate, 'request')} a minute, and each may take ${counted(seconds, 'second')}.`;
}

/**
 * @param {Corpus} corpus
 * @param {Session['public']} limits
 */
export function publishing(corpus, limits) {
  const command = ['manuzio', 'serve', corpus.name, '--public'];
  const address = location.origin + location.pathname;
  return h('details', {class: 'program-note publishing', open: limits !== null},
    h('summary', {class: 'caption'}, limits ? 'Published' : 'Publish'),
    limits
      ? [h('p', {}, publicTerms(limits), ' The address to give them is ', h('code', {}, address), '.'),
        commandLine([...command, '--public-rate', `${limits.rate}`, '--public-time', `${limits.seconds}`])]
      : [h('p', {}, 'To let anyone read and search the texts and their annotations, and change nothing, ' +
          'start the workbench so:'), commandLine(command)]);
}
