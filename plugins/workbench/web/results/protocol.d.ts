// The answers of the JSON API that concern results.

interface Hit {
  at: Spot | null;
  place: string;
  left: string;
  hit: string;
  right: string;
}

type Cell = null | number | string | {text: string; at?: Spot | null};

interface Column {
  name: string;
  type: string;
  textual: boolean;
  /** These two are the pages' own: what a reader calls it, and whether it is a scale, as years are. */
  heading?: string;
  isScale?: boolean;
}

interface AnyResult {
  type: string;
  output: string;
  total: number;
}

interface HitsResult extends AnyResult {
  shape: 'concordance' | 'passages';
  of: string;
  distribution: number[];
  marks?: [number, number, number][][];
  rows: Hit[];
}

interface TableResult extends AnyResult {
  shape: 'table' | 'value' | 'nothing';
  columns: Column[];
  rows: Cell[][];
}

type Result = HitsResult | TableResult;

interface Answers {
  'run': Result;
  'write': Result;
  'locate': {at: Spot};
}
