import type { Ddl } from '../../sql/ddl';
import { nameKey } from '../../sql/names';
import type { Statement } from '../../sql/statement';
import { type ColumnDefinition, type ConstraintKind, TABLE_CONSTRAINTS } from '../../sql/table-body';
import { tokenize, type Token } from '../../sql/tokens';
import type { Span } from '../../text/span';
import type { Table } from '../model/table';

const isPrimaryKey = ({ tokens }: { readonly tokens: readonly Token[] }): boolean =>
  tokens.some(({ key }) => key === 'PRIMARY');

/** A column's definition without the constraints of some kinds, and perhaps with another type. */
function written(
  { text }: Statement,
  column: ColumnDefinition,
  without: readonly ConstraintKind[],
  type?: string,
): string {
  const source = ({ start, end }: Span): string => text.slice(start, end);
  const kept = column.constraints.filter(({ kind }) => !without.includes(kind)).map(source);
  return [source(column.name), type ?? source(column.type), ...kept].filter(Boolean).join(' ');
}

/** A column's definition after `ALTER COLUMN name …`. `change` is the text after the name. */
function adjusted(statement: Statement, column: ColumnDefinition, change: string): string {
  const [, type, verb, clause = ''] = /^(?:TYPE (.*)|(SET|DROP) (.*))$/s.exec(change) ?? [];
  const replaced: ConstraintKind[] = !verb ? [] : clause === 'NOT NULL' ? ['not-null', 'null'] : ['default'];
  return written(statement, column, replaced, type) + (verb === 'SET' ? ` ${clause}` : '');
}

/**
 * The table after an ALTER that an ORM carries out by making the table anew, so that it may do what SQLite's own refuses:
 * `ADD COLUMN code TEXT UNIQUE`, `ALTER COLUMN code SET NOT NULL`, or dropping an indexed column. Undefined for renames.
 */
export function rebuilt(table: Table, alter: Statement, { next }: Ddl): Table | undefined {
  const { statement, definition } = table;
  const body = statement.tableBody;
  const [verb, object, name, afterName] = alter.tokens.slice(next);
  if (!body?.list || !verb || !object || !name || verb.key === 'RENAME') return undefined;
  const source = ({ start, end }: Span): string => definition.slice(start, end);
  const isNamed = (token: Token | undefined): boolean => !!token && nameKey(token) === nameKey(name);
  const keys = body.list.items.filter(({ tokens }) => TABLE_CONSTRAINTS.has(tokens[0]?.key ?? ''));
  const withBody = (items: readonly string[]): Table =>
    table.with({
      definition: `${definition.slice(0, body.list?.start)}(\n  ${items.join(',\n  ')}\n)${definition.slice(body.list?.end)}`,
    });
  const columns = body.columns.map(source);
  if (object.key !== 'COLUMN') {
    if (verb.key === 'DROP')
      return withBody([...columns, ...keys.filter(({ tokens }) => !isNamed(tokens[1])).map(source)]);
    const added = alter.text.slice(object.start);
    if (!isPrimaryKey(alter)) return withBody([...columns, ...keys.map(source), added]);
    const others = keys.filter((key) => !isPrimaryKey(key)).map(source);
    return withBody([...body.columns.map((column) => written(statement, column, ['primary'])), ...others, added]);
  }
  const index = body.columns.findIndex((column) => isNamed(column.name));
  const old = body.columns[index];
  if (verb.key === 'ADD')
    return old ? table : withBody([...columns, alter.text.slice(name.start), ...keys.map(source)]);
  if (!old) return table;
  if (afterName?.key === 'FIRST') return withBody([source(old), ...columns.toSpliced(index, 1), ...keys.map(source)]);
  if (afterName?.key === 'LAST') return withBody([...columns.toSpliced(index, 1), source(old), ...keys.map(source)]);
  if (verb.key === 'ALTER') {
    const column = adjusted(statement, old, alter.text.slice(afterName?.start));
    return withBody([...columns.with(index, column), ...keys.map(source)]);
  }
  // In `FOREIGN KEY (owner) REFERENCES person (id)`, only `owner` is a column of this table.
  const uses = (tokens: readonly Token[]): boolean => {
    const references = tokens.findIndex(({ key }) => key === 'REFERENCES');
    const own = references < 0 ? tokens : tokens.slice(0, references);
    return own.slice(own.findIndex(({ key }) => key === '(')).some(isNamed);
  };
  return withBody([...columns.toSpliced(index, 1), ...keys.filter(({ tokens }) => !uses(tokens)).map(source)]).with({
    indexesAndTriggers: table.indexesAndTriggers.filter(
      (each) => each.kind !== 'index' || !uses(tokenize(each.definition)),
    ),
  });
}
