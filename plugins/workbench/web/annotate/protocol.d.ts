// The answers of the JSON API that concern annotations.

interface Entry {
  value: string | null;
  user: string;
  layer: string;
  time: string;
}

interface AttributeName {
  type: string;
  attribute: string;
  plural: boolean;
}

interface Note extends AttributeName {
  at: Spot;
  units: [number, number][];
  runs: number[][];
  value: string;
  link: Spot | null;
  incoming?: true;
}

interface Tag {
  name: string;
  colour: string;
  key: string;
}

interface TagSet extends AttributeName {
  tags: Tag[];
}

/** A request of `annotate`. Its other fields name the targets. */
interface Assignment extends AttributeName {
  value: unknown;
  [field: string]: unknown;
}

interface Cited {
  at: Spot | null;
  place: string;
}

interface ListedAnnotation extends AttributeName, Entry, Cited {
  text: string;
  link?: Cited;
}

type Disagreement = 'conflicts' | 'gaps' | 'settled' | 'agreed';

interface Case extends Cited {
  subject: AttributeName & {runs: number[][]};
  context: {left: string; hit: string; right: string} | null;
  sides: {layer: string; entry: Entry | null; near: {text: string; value: string}[]}[];
  standing: string | null;
  decision: Entry | null;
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
  'notes': {notes: Note[]};
  'annotate': {annotated: number; targets: number; layer: string; change: number | null; program: string;
               replaced?: {total: number; values: {value: string; count: number}[]}};
  'undo': {change: number; summary: string};
  'annotations': {total: number; rows: ListedAnnotation[]; found: Record<string, string[]>;
                  attributes: (AttributeName & {key: string})[]; values: string[]; users: string[];
                  layers: string[]};
  'tag-sets': {sets: (AttributeName & {tags: {name: string; colour?: string; key?: string}[]})[]};
  'style-tags': object;
  'layers': {layers: {name: string; entries: number; standing: number; users: string[]; changed: string}[];
             blind: boolean};
  'blind': {blind: boolean};
  'compare': {agreements: {attribute: string; shared: number; agreed: number; kappa: number | null}[];
              differences: Differences};
  'merge': {done: boolean; copied: number; change: number | null; conflicts: Differences};
  'conflicts': {counts: Record<Disagreement, number>; offset: number; case: Case | null};
  'settle': {change: number; value: string | null; program: string};
}

// What the pages keep of their own.

/** A change that has been made, with the words that announce it. */
interface Deed {
  change: number;
  words: string;
  program?: string;
  at?: Spot;
}

/** A value that was typed and not saved. One for the hits of a search has no place. */
interface Draft extends AttributeName {
  value: unknown;
  layer: string;
  at?: Spot;
  words?: string;
}
