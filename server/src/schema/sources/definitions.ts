import { placeOf } from '../../snippet/mapping';
import { fold, isNameOrString, nameKey } from '../../sql/names';
import type { Statement } from '../../sql/statement';
import type { Token } from '../../sql/tokens';
import { type Place, shifted } from '../../text/span';
import type { DatabaseFile } from './database-file';
import type { Table } from '../model/table';

function sqlOf({ definition, indexesAndTriggers }: Table): string {
  return [definition, ...indexesAndTriggers.map((each) => each.definition)].map((sql) => `${sql};\n`).join('');
}

/** A database's schema as a script. Places in a database file are offsets in this text. */
export function schemaTextOf({ tables }: DatabaseFile): string {
  return tables.map(sqlOf).join('\n');
}

/** The token with which a statement gives the table its name, or gives it the column. */
function declarationIn(statement: Statement, table: Table, column?: string): Token | undefined {
  const { ddl, tableBody, tokens } = statement;
  const alteration = ddl?.alteration;
  if (ddl?.on) return undefined;
  if (column === undefined)
    return alteration
      ? alteration.action === 'rename-table'
        ? alteration.to
        : undefined
      : (ddl?.name ?? tokens.find((token) => nameKey(token) === table.key));
  const names =
    alteration?.action === 'rename-column'
      ? [alteration.to]
      : (tableBody?.columns.map(({ name }) => name) ??
        (alteration ? [] : tokens.slice(ddl?.next).filter(isNameOrString)));
  return names.find((token) => nameKey(token) === fold(column));
}

/** Where a table, or one of its columns, is declared. */
export function definitionOf(table: Table, column: string | undefined, databases: readonly DatabaseFile[]): Place {
  for (const { statement, snippet, offset } of table.history.toReversed()) {
    const token = declarationIn(statement, table, column);
    if (token) return placeOf(snippet, shifted(token, offset));
  }
  const file = table.source.path;
  const stored = databases.find(({ source }) => source.path === file)?.tables ?? [];
  const index = stored.findIndex(({ key }) => key === table.key);
  const original = stored[index];
  const token = original && declarationIn(original.statement, original, column);
  if (!token) return column === undefined ? { file, start: 0, end: 0 } : definitionOf(table, undefined, databases);
  return {
    file,
    ...shifted(
      token,
      stored.slice(0, index).reduce((length, each) => length + sqlOf(each).length + 1, 0),
    ),
  };
}
