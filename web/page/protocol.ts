// What the page asks of bridge.cpp, and what it gets back.

export interface Option {
  name: string;
  /** Empty for a switch. */
  value_name: string;
  help: string;
}

export interface Catalogue {
  version: string;
  options: Record<string, Option[]>;
  examples: { name: string; purpose: string; text: string }[];
  column_roles: string[];
}

export interface Call {
  command: string;
  operands: string[];
  options: [name: string, value: string][];
}

export interface Outcome {
  /** The report, as markup in which all of the user's text is escaped. */
  body: string;
  summary: { tests?: { name?: string }[] };
  /** Why the result is incomplete, if it is. */
  failure: string;
  command_line: string;
  options_named: string[];
}

export interface Field {
  key: string;
  name: string;
  value: string;
  /** 0 if the case leaves the key out. */
  line: number;
  choices: string[];
  is_text: boolean;
  fallback: string;
  example: string;
  help: string;
}

export interface Group {
  path: string;
  help: string;
  exists: boolean;
  repeats: boolean;
  is_soil: boolean;
  fields: Field[];
}

export type Change =
  | { key: string; value: string; is_text?: boolean }
  | { repeat: string }
  | { table: string; source: string };

interface CaseText {
  name: string;
  text: string;
}

export interface Asks {
  catalogue: { request: object; reply: Catalogue };
  perform: { request: Call; reply: Outcome };
  /** The bridge gives the names, and the worker turns them into files. */
  write: { request: { inputs: string[] }; reply: File[] };
  form: { request: CaseText; reply: Group[] };
  edit: { request: CaseText & { change: Change }; reply: string };
  decode: { request: { name: string }; reply: string };
  opening: { request: { name: string }; reply: string };
}

export interface Refusal {
  message: string;
  line: number;
  options_named: string[];
}

/** The folder in which a request is made. */
export type Folder = { name: string; content: string | Blob }[];

export type ToWorker = { module: WebAssembly.Module } | { request: { ask: keyof Asks }; folder: Folder };

export type FromWorker =
  | { value: unknown }
  | { refusal: Refusal }
  | { crash: string }
  | { progress: { fraction: number; what: string } };
