// The answers of the JSON API that concern the editor.

interface Language {
  syntax: {form: string; usage: string; help: string}[];
  words: string[];
  variables: {name: string; type: string}[];
  types: {name: string; type: string}[];
  help: Record<string, string>;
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
  'check': {type?: string; writes?: boolean; problem?: Problem};
  'queries': {queries: SavedQuery[]};
  'save-query': {id: string};
  'delete-query': object;
}
