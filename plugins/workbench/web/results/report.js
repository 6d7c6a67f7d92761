// Draws the result that a page of `--format html` holds. No server stands behind it.

import {figure, fill, h, switcher} from '../dom.js';
import {hasHits, showView, summaryOf, tabLabel, tabsOf, withHeadings} from './views.js';
import {Visit} from '../visit.js';
import {worksWithHits} from './works.js';

/** A canvas cannot be much higher than so many. */
const MOST_BARS = 500;

/** @param {{result: Result, corpus: Corpus}} report */
function showReport({result: given, corpus}) {
  const result = withHeadings(given);
  const visit = new Visit(corpus, {name: '', role: 'reader', layer: ''}, '');
  const nextDrawing = visit.relay();
  const tabs = tabsOf(result);
  const view = h('div');
  const show = (/** @type {string} */ tab) => {
    const rows = result.rows.slice(0, tab === 'chart' ? MOST_BARS : undefined);
    showView(view, visit, /** @type {Result} */ ({...result, rows}),
      {tab, offset: 0, limit: MOST_BARS, signal: nextDrawing()});
    // The text that they would lead to is not here.
    view.querySelectorAll('a').forEach(anchor => anchor.removeAttribute('href'));
    const [shown, all] = hasHits(result) && tab === 'distribution'
      ? [MOST_BARS, worksWithHits(visit, result).length]
      : [rows.length, result.total];
    if (shown < all) {
      view.append(h('p', {class: 'faint', role: 'note'}, `These are the first ${figure(shown)}.`));
    }
  };
  const summary = summaryOf(visit, result);
  const isTable = !hasHits(result) && result.shape === 'table';
  document.title = isTable ? result.columns.map(({heading}) => heading).join(', ') : summary;
  fill(document.querySelector('main') ?? document.body,
    h('div', {class: 'toolbar ruled'},
      h('h2', {}, summary),
      result.total > 0 && tabs.length > 1 &&
        switcher('Show as', tabs.map(tab => [tab, tabLabel(tab, result)]), tabs[0], show)),
    view);
  show(tabs[0]);
}

showReport(JSON.parse(document.getElementById('report')?.textContent ?? ''));
