// The answers of the JSON API that concern reading.

interface PageObject {
  units: [number, number][];
  label: string;
}

interface Passage {
  title: string;
  language: string;
  contents: {divided: boolean; entries: {begin: number; end: number; label: string; depth: number}[]};
  page: Spot;
  previous: number | null;
  next: number | null;
  words: string[];
  gaps: string[];
  objects: Record<string, PageObject[]>;
  notes: Note[];
}

interface Answers {
  'read': Passage;
}
