// The answers of the JSON API, which docs/reference/workbench-api.md describes.

interface Problem {
  kind: string;
  message: string;
  notes: string[];
  help: string;
  place?: {line: number; column: number; width: number};
}

interface Person {
  name: string;
  role: 'visitor' | 'reader' | 'annotator' | 'editor';
  layer: string;
}

interface Session {
  team: boolean;
  person: Person | null;
  public: {rate: number; seconds: number} | null;
  upload_limit: number;
}

/** A stretch of one work's units. */
interface Spot {
  work: number;
  begin: number;
  end: number;
}

interface Form {
  kind: 'string' | 'integer' | 'real' | 'boolean' | 'record' | 'sequence' | 'object' | 'expression';
  type: string;
  parts?: {label: string; form: Form}[];
  tags?: string[];
  points_at?: string;
}

interface Attribute {
  name: string;
  plural: boolean;
  form: Form;
  values: number;
  annotated: boolean;
}

interface ObjectType {
  name: string;
  plural: string;
  base: string;
  count: number;
  components: {name: string; type: string; many: boolean}[];
  attributes: Attribute[];
  source_attributes: string[];
  methods: {name: string; type: string; plural: boolean}[];
}

interface Corpus {
  name: string;
  schema: string;
  unit: string;
  writable: boolean;
  types: ObjectType[];
  works: {id: number; title: string; type: string; units: number}[];
}

/** By operation. The folder of each view adds its own. */
interface Answers {
  'session': Session;
  'sign-in': {token: string};
  'sign-out': object;
  'corpus': Corpus;
  'values': {values: string[]};
}

/** One showing of one view. */
type Visit = import('./visit.js').Visit;
type Child = Node | string | false | null | undefined | Child[];
