// What Rowcall adds to the Language Server Protocol. The VS Code client imports this file and no other of the server's.

interface Position {
  line: number;
  character: number;
}

interface Range {
  start: Position;
  end: Position;
}

export interface Location {
  uri: string;
  range: Range;
}

export interface InitializationOptions {
  /** The client colours SQL itself from `rowcall/highlights`, so the server offers no semantic tokens. */
  highlightsByRequest?: boolean;
  /** The client opens `rowcall-schema:` URIs with `rowcall/schemaText`. Other clients are sent to a temporary file. */
  schemaDocuments?: boolean;
  /** The client shows `rowcall/renameNotes`. Other clients get a plain message. */
  renameNotes?: boolean;
}

export const SCHEMA_SCHEME = 'rowcall-schema';

export const HIGHLIGHT_KINDS = [
  'keyword',
  'table',
  'column',
  'function',
  'type',
  'string',
  'number',
  'parameter',
  'comment',
] as const;

export type HighlightKind = (typeof HIGHLIGHT_KINDS)[number];

export interface Highlights {
  /** The version of the document that the ranges belong to. */
  version: number;
  /** The SQL tokens inside strings. Empty for a .sql file. */
  tokens: { range: Range; kind: HighlightKind }[];
  /** The stretches of the document that are SQL, ends included: where typing should bring up completion. */
  regions: Range[];
}

export interface SchemaSource {
  kind: 'database' | 'script' | 'migrations' | 'code' | 'model';
  uri: string;
  /** The path from the workspace folder, with `/`: the form that the `databases` and `schema` settings take. */
  path: string;
}

export interface FileStatus {
  /** False when the document holds no SQL. */
  hasSql: boolean;
  /** The value for the `dialect` setting, and the name to show. */
  dialect: { id: string; name: string };
  /** The sources that the document is checked against. */
  sources: SchemaSource[];
  /** Every source in the document's workspace folder. */
  available: SchemaSource[];
  /** How many statements the document has, and how many of them were checked in full. */
  statements: number;
  checked: number;
  /** The rowcall.json that applies. Its keys win over the editor's settings. */
  configurationUri?: string;
  /** The workspace is still being read, so the schema may be incomplete. */
  indexing: boolean;
}

export interface SchemaColumn {
  name: string;
  /** The type and constraints, as plain text. */
  detail: string;
  primaryKey: boolean;
  location: Location;
}

export interface SchemaTable {
  name: string;
  kind: 'table' | 'view' | 'virtual';
  location: Location;
  columns: SchemaColumn[];
}

export interface SchemaTreeSource extends SchemaSource {
  tables: SchemaTable[];
}

export interface DiagramColumn extends SchemaColumn {
  type: string;
  foreignKey: boolean;
}

export interface DiagramTable {
  /** Its name, with a number after it when a different table has the same. */
  id: string;
  name: string;
  /** A `missing` table is only named by a foreign key, and has no source or location. */
  kind: SchemaTable['kind'] | 'missing';
  source?: string;
  location?: Location;
  columns: DiagramColumn[];
}

/** A foreign key, between the ids of two tables. */
export interface DiagramRelationship {
  child: string;
  columns: readonly string[];
  parent: string;
  parentColumns: readonly string[];
  isOptional: boolean;
  isOneToOne: boolean;
}

export interface SchemaDiagram {
  tables: DiagramTable[];
  relationships: readonly DiagramRelationship[];
  /** Why there are no tables, when the source could not be read. */
  problem?: string;
}

/** A statement and its plan as plain text, or why it has none. */
export type QueryPlanText = { text: string } | { problem: string };

export interface WorkspaceSummary {
  files: number;
  statements: number;
  skipped: number;
  /** The files with SQL in a language that Rowcall doesn't read. */
  unread: number;
  errors: number;
  warnings: number;
}

/** Requests from the client: each method's parameters and result. */
export interface Requests {
  'rowcall/highlights': { params: { uri: string }; result: Highlights | null };
  'rowcall/status': { params: { uri: string }; result: FileStatus | null };
  'rowcall/schemaTree': { params: Record<string, never>; result: SchemaTreeSource[] };
  /** The tables and foreign keys of one source, or of all when the URI is a workspace folder's. */
  'rowcall/schemaDiagram': { params: { uri: string }; result: SchemaDiagram };
  'rowcall/queryPlan': { params: { uri: string; position: Position }; result: QueryPlanText | null };
  /** The text behind a `rowcall-schema:` URI: a database's schema as SQL. */
  'rowcall/schemaText': { params: { uri: string }; result: string };
  /** Publishes diagnostics for every file. It reports to `workDoneToken` with `$/progress`, and can be cancelled. */
  'rowcall/checkWorkspace': { params: { workDoneToken?: string }; result: WorkspaceSummary };
}

/** Sent by the server, with no parameters, when the index is first complete and whenever the schema changes. */
export const SCHEMA_CHANGED = 'rowcall/schemaChanged';

/** What a rename leaves to the user. */
export interface RenameNotes {
  message: string;
  /** The statement to run on the database, unless a new migration has it. */
  alter?: string;
  places: { label: string; reason: string; location: Location }[];
}

/** Sent by the server, with RenameNotes, just before it answers a rename. */
export const RENAME_NOTES = 'rowcall/renameNotes';
