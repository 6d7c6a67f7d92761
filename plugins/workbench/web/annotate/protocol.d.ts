// The answers of the JSON API that concern annotations.

interface Entry {
  value: string | null;
  user: string;
  layer: string;
  time: string;
}

interface Note {
  at: Spot;
  type: string;
  attribute: string;
  value: string;
}

interface AttributeState {
  name: string;
  plural: boolean;
  value: unknown;
  text: string | null;
  history: Entry[];
}

interface Choice {
  type: string;
  runs: number[][];
  count: number;
  position: number;
  at: Spot;
  text: string;
  attributes: AttributeState[];
}

interface Differences {
  total: number;
  rows: {attribute: string; text: string; at: Spot | null; place: string; first: Entry | null;
         second: Entry | null}[];
}

interface Answers {
  'selection': {place: string; choices: Choice[]};
  'annotate': {annotated: number; layer: string};
  'layers': {layers: {name: string; entries: number; standing: number; users: string[]; changed: string}[]};
  'compare': {agreements: {attribute: string; shared: number; agreed: number; kappa: number | null}[];
              differences: Differences};
  'merge': {done: boolean; copied: number; conflicts: Differences};
}
