// The libraries that index.html loads as plain scripts.
import 'codemirror/addon/edit/matchbrackets';
import 'codemirror/addon/hint/show-hint';

declare global {
  const Chart: typeof import('chart.js').Chart;
}
