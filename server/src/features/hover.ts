import { count } from '../rules/shared/wording';
import type { ResolvedColumn } from '../schema/model/name-resolver';
import type { Source, Table } from '../schema/model/table';
import { DIALECT_NAMES } from '../sql/dialect';
import { quoteName, unquote } from '../sql/names';
import { visibleName } from '../sql/outline';
import { HOLE } from '../sql/tokens';
import { contains, shifted, type Span, spanning } from '../text/span';
import { constraintsOf } from './shared/column-detail';
import type { StatementView } from './shared/statement-view';
import { describedFunctions, signatureOf } from './shared/functions';
import { type Meaning, meaningOf } from './shared/meaning';
import { resultsOf } from './shared/results';
import { starAt } from './shared/star';
import { placedValues } from './shared/values';

/** All of it is plain text. Text from the workspace stands only in `sql` and in the `name` of a note. */
export interface Hover {
  readonly span: Span;
  readonly lead?: string;
  readonly sql: string;
  readonly notes: readonly { readonly text: string; readonly name?: string }[];
}

type Content = Omit<Hover, 'span'>;
export type SourceNamer = (source: Source) => string;

const oneLine = (sql: string): string => sql.replaceAll(HOLE, '…').replace(/\s+/g, ' ');

function columnLines(columns: readonly ResolvedColumn[], prefixOf: (index: number) => string = () => ''): string[] {
  const names = columns.map(({ column, table }, index) => prefixOf(index) + quoteName(column.name, table?.dialect));
  const widest = (texts: readonly string[]): number => Math.max(0, ...texts.map(({ length }) => length));
  const [nameWidth, typeWidth] = [widest(names), widest(columns.map(({ column }) => column.type))];
  return columns.map(({ column, table }, index) =>
    `${oneLine(names[index] ?? '').padEnd(nameWidth)}  ${oneLine(column.type).padEnd(typeWidth)}  ${oneLine(constraintsOf(column, table).join(' '))}`.trimEnd(),
  );
}

function tableLines({ structure, statement, dialect }: Table): string[] {
  const list = (names: readonly string[]): string => `(${names.join(', ')})`;
  const checks =
    dialect === 'sqlite' ? (statement.tableBody?.constraints.filter(({ kind }) => kind === 'check') ?? []) : [];
  return [
    ...(structure.primaryKey.length > 1 ? [`PRIMARY KEY ${list(structure.primaryKey)}`] : []),
    ...structure.uniqueKeys.filter(({ length }) => length > 1).map((key) => `UNIQUE ${list(key)}`),
    ...structure.foreignKeys
      .filter(({ columns }) => columns.length > 1)
      .map((key) =>
        `FOREIGN KEY ${list(key.columns)} REFERENCES ${key.table} ${list(key.parentColumns)}`.replace(/ \(\)$/, ''),
      ),
    ...checks.map((check) => statement.textOf(check)),
  ].map(oneLine);
}

function originOf(table: Table, nameOf: SourceNamer): Hover['notes'][number] {
  return {
    text: table.dialect === 'sqlite' ? 'From' : `${DIALECT_NAMES[table.dialect]}, from`,
    name: nameOf(table.source),
  };
}

function describeRelation(
  view: StatementView,
  { relation, table }: Meaning & { kind: 'relation' },
  nameOf: SourceNamer,
): Content | undefined {
  const columns = view.resolver
    .columnsOf(relation)
    .filter(({ column }) => !column.hidden)
    .map((each) => ({ table, ...each }));
  const written = relation.name ?? relation.alias;
  const name = table?.name ?? (written && unquote(written));
  if (name === undefined || (!table && columns.length === 0)) return undefined;
  const kind = table
    ? { table: 'TABLE', view: 'VIEW', virtual: 'VIRTUAL TABLE' }[table.kind]
    : relation.commonTable
      ? 'WITH'
      : '';
  const options = [table?.structure.withoutRowid && ' WITHOUT ROWID', table?.structure.strict && ' STRICT']
    .filter(Boolean)
    .join(',');
  const body = [...columnLines(columns), ...(table ? tableLines(table) : [])].map((line) => `  ${line}`);
  const indexesAndTriggers =
    table?.indexesAndTriggers.map(({ kind: what, name: own, definition }) =>
      what === 'index' ? oneLine(definition.replace(/^CREATE /, '')) : `TRIGGER ${oneLine(own)}`,
    ) ?? [];
  const head = oneLine(`${kind} ${quoteName(name, table?.dialect)}`).trim();
  const others = table
    ? view.chosenSchema.catalog.lookup(table.key).filter((other) => other.source.path !== table.source.path)
    : [];
  return {
    sql: [...(body.length > 0 ? [`${head} (`, ...body, `)${options}`] : [head]), ...indexesAndTriggers].join('\n'),
    notes: [
      ...(table?.open ? [{ text: 'Its columns are not all known, so they are not checked.' }] : []),
      ...(table ? [originOf(table, nameOf)] : []),
      ...[...new Set(others.map(({ source }) => nameOf(source)))].map((other) => ({
        text: 'Also defined in',
        name: other,
      })),
    ],
  };
}

export function describeColumn({ column, table }: ResolvedColumn, nameOf: SourceNamer): Content {
  const owner = table ? `${quoteName(table.name, table.dialect)}.` : '';
  const key = column.primaryKey ? (table?.structure.primaryKey ?? []) : [];
  const inKey = key.length > 1 ? [{ text: 'Part of the primary key', name: `(${key.join(', ')})` }] : [];
  const numbering =
    column.autoNumbered && table?.dialect === 'sqlite'
      ? [{ text: 'SQLite numbers it when it is left out or given NULL.' }]
      : [];
  return {
    sql: oneLine(
      `${owner}${quoteName(column.name, table?.dialect)} ${[column.type, ...constraintsOf(column, table)].join(' ')}`,
    ).trim(),
    notes: [...inKey, ...numbering, ...(table ? [originOf(table, nameOf)] : [])],
  };
}

function describeMeaning(view: StatementView, meaning: Meaning, nameOf: SourceNamer): Content | undefined {
  if (meaning.kind === 'relation') return describeRelation(view, meaning, nameOf);
  if (meaning.kind === 'column')
    return meaning.table
      ? describeColumn(meaning, nameOf)
      : { ...describeColumn(meaning, nameOf), notes: [{ text: 'A column that this statement names.' }] };
  const info = view.statement.dialect === 'sqlite' ? describedFunctions().get(meaning.name) : undefined;
  return info && { sql: signatureOf(info), notes: [{ text: info.summary }] };
}

function describeResults(view: StatementView, index: number): Content | undefined {
  const block = view.statement.outline.positions[index]?.block;
  const results = block ? resultsOf(view, block) : [];
  if (results.length === 0) return undefined;
  const isCounted = !results.some(({ isUnknown, column }) => isUnknown ?? column.name.includes(HOLE));
  // Constraints are left out: after an outer join, even a NOT NULL column may be NULL.
  const rows = results.map(({ column, table }) =>
    [column.name, column.type, table ? `-- ${table.name}` : ''].map(oneLine),
  );
  const widthOf = (cell: number): number => Math.max(...rows.map((row) => row[cell]?.length ?? 0));
  const widths = [widthOf(0), widthOf(1)];
  return {
    lead: isCounted ? `Gives ${count(results.length, 'column')}:` : 'Gives:',
    sql: rows
      .map((row) =>
        row
          .map((text, cell) => text.padEnd(widths[cell] ?? 0))
          .join('  ')
          .trimEnd(),
      )
      .join('\n'),
    notes: isCounted ? [] : [{ text: 'Its columns are not all known.' }],
  };
}

/** The column that a value of an INSERT or an UPDATE goes to. */
function destinationOf(view: StatementView, token: Span): { value: Span; column: ResolvedColumn } | undefined {
  const placed = placedValues(view).find(({ value }) => contains(value, token));
  if (placed) return { value: placed.value, column: placed };
  const assignment = view.statement.update?.assignments.find(({ value }) => contains(value, token));
  const [column] = assignment?.column ? view.resolver.resolve(assignment.column) : [];
  return assignment && column && { value: assignment.value, column };
}

export function hoverAt(view: StatementView, offset: number, nameOf: SourceNamer): Hover | undefined {
  const index = view.tokenAt(offset) ?? -1;
  const token = view.statement.tokens[index];
  if (!token) return undefined;
  const at = (span: Span, content: Content | undefined): Hover | undefined =>
    content && { ...content, span: shifted(spanning(span), view.checkInput.offset) };
  const star = starAt(view, index);
  if (star) {
    const hasSeveral = new Set(star.columns.map(({ relation }) => relation)).size > 1;
    const prefixOf = (position: number): string => {
      const owner = hasSeveral && star.columns[position] ? visibleName(star.columns[position].relation) : undefined;
      return owner ? `${owner.text}.` : '';
    };
    return at(star.span, {
      lead: `Stands for ${count(star.columns.length, 'column')}:`,
      sql: columnLines(star.columns, prefixOf).join('\n'),
      notes: [],
    });
  }
  if (token.key === 'SELECT' || token.key === 'RETURNING') return at(token, describeResults(view, index));
  const meaning = meaningOf(view, index);
  if (meaning) return at(token, describeMeaning(view, meaning, nameOf));
  const destination = destinationOf(view, token);
  return (
    destination && at(destination.value, { lead: 'This value goes to', ...describeColumn(destination.column, nameOf) })
  );
}
