// The answers of the JSON API that concern the editor.

interface Language {
  syntax: {form: string; usage: string; help: string}[];
  words: string[];
  keywords: string[];
  respelt: boolean;
  variables: {name: string; type: string}[];
  types: {name: string; type: string}[];
  help: Record<string, string>;
}

interface Suggestion {
  word: string;
  detail: string;
  help: string;
}

interface Topic {
  usage: string;
  help: string;
  bundle: string;
}

interface SavedQuery {
  id: string;
  name: string;
  user: string;
  source: string;
  narrowing?: string;
}

interface Answers {
  'language': Language;
  'complete': {suggestions: Suggestion[]};
  'help': {topics: Topic[]};
  'respell': {source: string};
  'check': {type?: string; writes?: boolean; problem?: Problem};
  'queries': {queries: SavedQuery[]};
  'save-query': {id: string};
  'delete-query': object;
}
