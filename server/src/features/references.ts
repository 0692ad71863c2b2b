import type { ResolvedSnippet } from '../check/snippet';
import type { Table } from '../schema/model/table';
import { fold, isNameOrString, nameKey } from '../sql/names';
import { shifted, type Span } from '../text/span';
import { viewOfStep } from './shared/statement-view';
import { meaningOf } from './shared/meaning';

/** A table, or one of its columns. */
export interface Referent {
  readonly table: Table;
  readonly column?: string;
}

export interface Reference extends Span {
  /** The definition that the name means there. */
  readonly table: Table;
  readonly isDeclaration: boolean;
}

export function mayMention(text: string, { table, column }: Referent): boolean {
  const lower = text.toLowerCase();
  return [table.name, column ?? ''].every((name) => /["'`\]]/.test(name) || lower.includes(name.toLowerCase()));
}

/** Where a snippet names a table of this name, or its column. */
export function referencesIn(resolved: ResolvedSnippet, referent: Referent): Reference[] {
  const wanted = fold(referent.column ?? referent.table.name);
  return resolved.steps.flatMap((step) => {
    const view = mayMention(resolved.snippet.text.slice(step.start, step.end), referent)
      ? viewOfStep(resolved, step)
      : undefined;
    if (!view) return [];
    const { tokens, ddl, tableBody } = view.statement;
    return tokens.flatMap((token, index) => {
      const meaning = isNameOrString(token) && nameKey(token) === wanted ? meaningOf(view, index) : undefined;
      if (
        meaning?.kind !== (referent.column === undefined ? 'relation' : 'column') ||
        meaning.table?.key !== referent.table.key
      )
        return [];
      const isDeclaration =
        (ddl?.verb === 'CREATE' && token === ddl.name) || !!tableBody?.columns.some(({ name }) => name === token);
      return { ...shifted(token, step.start), table: meaning.table, isDeclaration };
    });
  });
}
