/** They count work and never time, so a busy machine gives the same findings. Past one, the file or statement is skipped with a message that names the limit. */
export const LIMITS = {
  /** Bytes in a .sql file. */
  scriptSize: 64_000_000,
  /** Bytes in a file of code. Larger ones are generated or bundled. */
  codeSize: 4_000_000,
  /** Characters in one statement. */
  statementSize: 4_000_000,
  /** Tokens in one statement. An INSERT past this or the size is checked in batches of rows. */
  statementTokens: 800_000,
  /** Brackets inside each other. */
  nesting: 200,
  /** Tables that a statement reads once each use of a view or common table expression is spelled out. */
  expansion: 2000,
  /** SQLite's steps to compile one statement, and as many again for each million characters. */
  compileSteps: 2_000_000,
  /** The same for running one on made-up rows. These steps are cheaper. */
  runSteps: 20_000_000,
  /** Bytes that SQLite may allocate. */
  engineMemory: 256_000_000,
  /** Combinations of disagreeing table definitions that one statement is tried against. */
  schemaChoices: 24,
} as const;

export function megabytes(bytes: number): string {
  return `${Math.round(bytes / 1_000_000)} MB`;
}
