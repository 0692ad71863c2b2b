import type { Engine } from '../engine/engine';
import type { ChosenSchema } from '../schema/model/catalog';
import type { Doubt } from '../schema/model/doubt';
import type { Table } from '../schema/model/table';
import type { HoleShape, Snippet } from '../snippet/snippet';
import type { Statement } from '../sql/statement';
import type { Token } from '../sql/tokens';
import type { Span } from '../text/span';

/** A statement to judge, and what it is judged against. */
export interface CompileInput {
  readonly engine: Engine;
  readonly statement: Statement;
  readonly chosenSchema: ChosenSchema;
  readonly snippet: Snippet;
  /** For a step of a trigger: the table that NEW and OLD stand for, when it is known. */
  readonly trigger?: { readonly table?: Table };
  /** What is certain about the hole at an offset of the statement. */
  holeShape(offset: number): HoleShape;
  /** The workspace may register a function of this name. */
  mayRegister(name: string): boolean;
}

/** `double-quoted` is a "text" that names no column. Most builds of SQLite take it for a string. */
export const REFUSAL_KINDS = ['syntax', 'table', 'column', 'ambiguous', 'function', 'double-quoted', 'other'] as const;

export type RefusalKind = (typeof REFUSAL_KINDS)[number];

/** One thing that the database refuses, whatever fills the holes and whatever the unknown tables hold. */
export interface Refusal {
  readonly kind: RefusalKind;
  /** The database's own words. */
  readonly message: string;
  readonly span: Span;
  /** The token at fault: for a qualified name, its last part. Undefined when the statement ends too soon. */
  readonly token?: Token;
  readonly qualifier?: Token;
  /** The schema is in doubt, but nothing in the workspace could supply the name. */
  readonly doubt?: Doubt | undefined;
}

export interface Verdict {
  readonly refusals: readonly Refusal[];
  /** Why some or all of the statement could not be judged. */
  readonly skipped?: Doubt | undefined;

  /** The database took it as it stands, with every table known. */
  readonly accepted: boolean;
}

export const ACCEPTED: Verdict = { refusals: [], accepted: true };

export function hasSyntaxError({ refusals }: Verdict): boolean {
  return refusals.some(({ kind }) => kind === 'syntax');
}

/** The user's connection may have the function or take the text, and the rest of the statement reads the same. */
export function dependsOnConnection({ kind }: Refusal): boolean {
  return kind === 'function' || kind === 'double-quoted';
}
