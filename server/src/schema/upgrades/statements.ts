import type { Snippet } from '../../snippet/snippet';
import { nameKey } from '../../sql/names';
import type { Statement } from '../../sql/statement';
import type { Token } from '../../sql/tokens';
import { contains } from '../../text/span';
import type { PlacedStatement } from '../model/table';
import { downSections } from '../sources/migrations';
import { readStatement, segmentsOf } from '../sources/steps';
import type { Action } from './upgrade';

/** A statement of an upgrade, with the action that runs it. */
export interface RunStatement extends PlacedStatement {
  readonly action: Action;
}

/** Rows of values, of which a script may hold millions, change nothing that an upgrade is judged by. */
const INSERTS_VALUES = /(?:insert|replace)\b[^;(]{0,200}(?:\([^;()]{0,2000}\)\s*)?\bvalues\b/iy;

const known = new WeakMap<Snippet, readonly PlacedStatement[]>();

function statementsIn(snippet: Snippet): readonly PlacedStatement[] {
  let statements = known.get(snippet);
  if (!statements) {
    const isScript = snippet.evidence === 'script';
    const downs = isScript ? downSections(snippet.text) : [];
    statements = segmentsOf(snippet, 'sqlite').flatMap((segment) => {
      INSERTS_VALUES.lastIndex = segment.start;
      const isLeftOut =
        segment.kind === 'command' ||
        downs.some((section) => contains(section, segment)) ||
        (isScript && INSERTS_VALUES.test(snippet.text));
      const statement = isLeftOut ? '' : readStatement(snippet, segment, 'sqlite');
      return typeof statement === 'string' ? [] : { snippet, offset: segment.start, statement };
    });
    known.set(snippet, statements);
  }
  return statements;
}

const knownOfActions = new WeakMap<Action, readonly RunStatement[]>();

/** The same objects for every route that has the action. */
export function statementsOf(action: Action): readonly RunStatement[] {
  const statements =
    knownOfActions.get(action) ??
    (action.snippet ? statementsIn(action.snippet) : []).map((each) => ({ ...each, action }));
  knownOfActions.set(action, statements);
  return statements;
}

/** The folded name of the table, and the column that the statement adds to it. */
export function columnAddedBy({ ddl }: Statement): { table: string; column: Token } | undefined {
  return ddl?.alteration?.action === 'add-column'
    ? { table: nameKey(ddl.name), column: ddl.alteration.column }
    : undefined;
}

/** The folded name of the table that the statement creates or drops. */
export function tableOf({ ddl }: Statement, verb: 'CREATE' | 'DROP'): string | undefined {
  return ddl?.verb === verb && ddl.object === 'table' ? nameKey(ddl.name) : undefined;
}

/** The folded old and new names in `ALTER TABLE … RENAME TO`. */
export function renamingOf({ ddl }: Statement): { from: string; to: string } | undefined {
  const alteration = ddl?.alteration;
  return ddl && alteration?.action === 'rename-table'
    ? { from: nameKey(ddl.name), to: nameKey(alteration.to) }
    : undefined;
}

/** The name and the folded value in `PRAGMA name = value`. */
export function pragmaSetBy({ verb, tokens }: Statement): { name: Token; value: string } | undefined {
  const [name, sign, value] = tokens.slice(tokens[2]?.key === '.' ? 3 : 1);
  const isAssignment = verb === 'PRAGMA' && (sign?.key === '=' || sign?.key === '(');
  return isAssignment && name && value ? { name, value: nameKey(value) } : undefined;
}

export const meansOn = (value: string): boolean => /^(?:on|yes|true|1)$/.test(value);

/** Whenever the second runs, the first has run or will. */
export function runsWhenever(first: Action, second: Action): boolean {
  return first.guards.every((guard) => second.guards.includes(guard));
}
