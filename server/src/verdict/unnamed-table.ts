import { columnReferencesIn } from '../dialects/column-references';
import { RUN_TIME_TABLE_NAME } from '../doubts/statement/run-time-sql';
import { ROWID_NAMES } from '../sql/keywords';
import { onlyToken } from '../sql/lists';
import { isName, nameKey } from '../sql/names';
import type { Statement } from '../sql/statement';
import { hasHole, type Token } from '../sql/tokens';
import { spanning } from '../text/span';
import type { CompileInput, Refusal } from './verdict';

function columnsIn(statement: Statement): Token[] {
  const listed = statement.insert?.columns?.items.flatMap((item) => onlyToken(item) ?? []) ?? [];
  const used = columnReferencesIn(statement).map(({ token }) => token);
  // A word in double quotes may be text.
  return [...new Set([...listed, ...used])].filter(
    (token) => isName(token) && !hasHole(token) && !token.text.startsWith('"') && !ROWID_NAMES.has(nameKey(token)),
  );
}

/**
 * In `SELECT title, year, raiting FROM ${table}`, most columns are those of one known table, so the statement is for
 * this database. The others must then come from somewhere.
 */
export function strayColumnsOf({ statement, chosenSchema }: CompileInput): Refusal[] {
  const [relation, other] = statement.hasHoles && !statement.ddl ? statement.outline.relations : [];
  if (!relation?.name || !hasHole(relation.name) || relation.isFunction || other) return [];
  const columns = columnsIn(statement);
  const names = [...new Set(columns.map(nameKey))];
  const needed = Math.floor(names.length / 2) + 1;
  const tables = names.length > 2 ? chosenSchema.catalog.tables() : [];
  const likely = tables.find((table) => names.filter((name) => table.column(name)).length >= needed);
  return (likely ? columns : [])
    .filter((token) => !likely?.column(nameKey(token)))
    .filter((token) => !chosenSchema.mayBeSupplied(nameKey(token), RUN_TIME_TABLE_NAME))
    .map((token) => ({ kind: 'column', message: `no such column: ${token.text}`, span: spanning(token), token }));
}
