// The answers of the JSON API that concern reading.

interface PageObject {
  units: [number, number][];
  label: string;
}

interface Passage {
  title: string;
  language: string;
  types: string[];
  contents: {divided: boolean; entries: {begin: number; end: number; label: string; depth: number}[]};
  page: Spot;
  previous: number | null;
  next: number | null;
  words: string[];
  gaps: string[];
  objects: Record<string, PageObject[]>;
  notes: Note[];
}

/** The rows of the programs in programs.js. A truth value comes as its text. */
type Words = {text: string; at: Spot};
type Truth = {text: 'true' | 'false'};

interface DirectionRow {
  direction: string;
  part: string;
  words: Words;
  words_before: number;
  in_line: Truth;
}

interface ReadingRow {
  entry: number;
  passage: Words;
  reading: string | null;
  witnesses?: string;
  has_lemma: Truth;
}

type TreeRow = {word: Words; governor: Words | null} &
  Partial<Record<'form' | 'deprel' | 'lemma' | 'upos' | 'pos' | 'feats', string | null>>;

interface Speaker {
  id: string;
  name: string;
  sex: string | null;
  speeches: number;
  words: number;
  partners: number;
  betweenness: number;
}

interface Tie {
  a: string;
  b: string;
  weight: number;
}

interface Answers {
  'read': Passage;
}
