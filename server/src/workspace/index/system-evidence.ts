import { readSyntaxSigns, type SyntaxSigns } from '../../dialects/syntax-signs';
import { isEqual } from '../../incremental/equality';
import { memoized } from '../../incremental/memo';
import { tablesCreatedIn } from '../../schema/sources/named-tables';
import type { Snippet } from '../../snippet/snippet';
import { type Dialect, DIALECTS } from '../../sql/dialect';
import type { SourceFile } from './source-file';

/** What all the SQL of one file says of its database systems. */
export interface FileEvidence {
  /** The systems of the connections that its calls were followed to. */
  readonly traced: readonly Dialect[];
  /** The systems that its tests name, whether to pick them or to rule them out. */
  readonly tested: readonly Dialect[];
  /** It picks its SQL at run time, so one statement's system says nothing of the next one's. */
  readonly isSwitching: boolean;
}

const knownSigns = new WeakMap<Snippet, SyntaxSigns>();

export function signsOf(snippet: Snippet): SyntaxSigns {
  // A model's DDL is ours, and is written in SQLite's syntax for every system.
  const signs = knownSigns.get(snippet) ?? readSyntaxSigns(snippet.evidence === 'model' ? '' : snippet.text);
  knownSigns.set(snippet, signs);
  return signs;
}

/** The system of the driver or URL that the call was followed to, or that a model's library is made for. */
export function tracedSystemOf({ call, dialect }: Snippet): Dialect | undefined {
  return dialect ?? (call?.isDriverGuessed ? undefined : call?.driver?.dialect);
}

/** A guard that rules systems out leaves `other` and most of the rest. */
function systemsTestedFor({ guard }: Snippet): readonly Dialect[] {
  if (!guard) return [];
  return guard.includes('other') && guard.length > 2 ? DIALECTS.filter((system) => !guard.includes(system)) : guard;
}

/** `CREATE TABLE t (id INT AUTO_INCREMENT …)` in one branch, and `CREATE TABLE t (id INTEGER …)` in another. */
function createsTableInTwoSyntaxes(snippets: readonly Snippet[]): boolean {
  const syntaxes = new Map<string, string>();
  return snippets.some((snippet) =>
    tablesCreatedIn(snippet).some((table) => {
      const syntax = signsOf(snippet).shown.join();
      const isOther = (syntaxes.get(table) ?? syntax) !== syntax;
      syntaxes.set(table, syntax);
      return isOther;
    }),
  );
}

export const evidenceIn = memoized(({ snippets, isScript }: SourceFile): FileEvidence => {
  const tested = [...new Set(snippets.flatMap(systemsTestedFor))];
  return {
    traced: [...new Set(snippets.flatMap((snippet) => tracedSystemOf(snippet) ?? []))],
    tested,
    isSwitching: !isScript && (tested.length > 0 || createsTableInTwoSyntaxes(snippets)),
  };
}, isEqual);

/** The systems that its imports and connection strings show. */
export const systemsImportedBy = memoized((file: SourceFile) => file.extraction?.systems ?? [], isEqual);

export const isUnlikeSqlite = memoized(({ snippets }: SourceFile) =>
  snippets.some((each) => signsOf(each).isUnlikeSqlite),
);
