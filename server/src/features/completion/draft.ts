import type { ResolvedSnippet } from '../../check/snippet';
import { readStatement } from '../../schema/sources/steps';
import { tokenizeWithComments } from '../../sql/tokens';
import { firstEndingAfter, type Span } from '../../text/span';
import { StatementView } from '../shared/statement-view';

/** Marks the cursor in a half-typed statement, so that there is a token where the next word will go. */
export const CURSOR = '\uFDD1';

export interface Draft {
  /** Its statement has CURSOR in it. */
  readonly view: StatementView;
  /** The token that holds the cursor. */
  readonly index: number;
  /** That token's text in the snippet, without the mark. */
  readonly word: Span;
}

/** The statement that is being typed at an offset. Undefined inside a comment. */
export function draftAt(resolved: ResolvedSnippet, offset: number): Draft | undefined {
  const { snippet, steps, environment } = resolved;
  const { text } = snippet;
  const nextAt = firstEndingAfter(steps, offset - 1);
  const [before, next] = [steps[nextAt - 1], steps[nextAt]];
  const inside = next && next.start <= offset ? next : undefined;
  const gap = inside ? [] : tokenizeWithComments(text.slice(before?.end ?? 0, offset), environment.dialect);
  const continued = inside ?? (gap.some(({ key }) => key === ';') ? undefined : before);
  const start = continued?.start ?? (before?.end ?? 0) + (gap.findLast(({ key }) => key === ';')?.end ?? 0);
  const end = Math.max(offset, continued?.end ?? offset);
  const marked = text.slice(start, offset) + CURSOR + text.slice(offset, end);
  const statement = readStatement(
    { ...snippet, text: marked },
    { kind: 'statement', start: 0, end: marked.length },
    environment.dialect,
  );
  if (typeof statement === 'string') return undefined;
  const index = statement.indexAt(offset - start);
  const token = statement.tokens[index];
  if (!token?.text.includes(CURSOR)) return undefined;
  const checkInput = resolved.checkInputFor(
    { kind: 'statement', start, end, version: continued?.version ?? 0 },
    statement,
  );
  const view = new StatementView(
    resolved,
    continued ? checkInput : { ...checkInput, catalog: resolved.catalogAfter(offset) },
  );
  return { view, index, word: { start: start + token.start, end: start + token.end - 1 } };
}
