// The answers about the works, and about the commands that change them.

interface ListedWork {
  id: number;
  title: string;
  units: number;
  /** Its file, from the repository's folder. */
  path: string;
  facts: [string, string | number | boolean][];
}

interface Outcome {
  command: string[];
  report: string;
  warnings: string[];
  change: number | null;
}

interface Problem {
  command?: string[];
}

interface Answers {
  'works': {works: ListedWork[]};
  'begin-upload': {upload: string};
  'discard-upload': object;
  'progress': {progress: {share: number; file: string} | null};
  'import': Outcome;
  'remove': Outcome;
  'undo-command': Outcome;
}

/** A file that was dropped or chosen, and the path under which it is to be kept. */
interface Picked {
  name: string;
  file: File;
}

/** What to send, and how it is to be imported. */
interface Consignment {
  files: Picked[];
  request: {
    'sources': string[];
    'instead-of'?: string[];
    'metadata'?: string;
    'language'?: string;
    'encoding'?: string;
    'as'?: string;
    'set'?: string[];
    'skip-bad'?: boolean;
  };
}
