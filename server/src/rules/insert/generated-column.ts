import type { Table } from '../../schema/model/table';
import type { Column } from '../../sql/column';
import { onlyToken, removeItems } from '../../sql/lists';
import { unquote } from '../../sql/names';
import { readAssignments } from '../../sql/update';
import type { Edit } from '../../text/edits';
import { type Span, spanning } from '../../text/span';
import { hasSyntaxError } from '../../verdict/verdict';
import type { Finding, Rule, StatementContext } from '../shared/rule';
import { code } from '../shared/wording';
import { isNull, targetOf } from './cells';
import { fillsGeneratedColumns } from './column-count';
import { leaveOut } from './edits';
import { dropFixes, isLenient, type Write, writesOf } from './other-dialect-writes';

interface WrittenColumn {
  readonly column?: Column;
  readonly span: Span;
}

function describe({ name }: Column): string {
  return `${code(name)} is a generated column: the database computes it, so it can't be given a value.`;
}

function report(
  table: Table,
  entries: readonly WrittenColumn[],
  drop: (doomed: ReadonlySet<number>) => Edit[] | undefined,
): Finding[] {
  const doomed = new Set(entries.flatMap(({ column }, index) => (column?.generated ? index : [])));
  return entries.flatMap(({ column, span }) => {
    if (!column?.generated) return [];
    const fixes: Finding['fixes'] = () => {
      const edits = drop(doomed);
      return edits
        ? [
            {
              title: doomed.size === 1 ? `Drop the value for ${column.name}` : 'Drop the values for generated columns',
              safe: false,
              edits,
            },
          ]
        : [];
    };
    return { span: spanning(span), message: describe(column), fixes, related: { table, column: column.name } };
  });
}

function inspectInsert(context: StatementContext, table: Table): Finding[] {
  const { columns, values } = context.statement.insert ?? {};
  if (columns) {
    const entries = columns.items.map((span) => {
      const name = onlyToken(span);
      return { span, column: name && table.column(unquote(name)) };
    });
    return report(table, entries, (doomed) => leaveOut(context, doomed));
  }
  const all = table.structure.columns;
  const entries = fillsGeneratedColumns(context)
    ? (values?.rows[0]?.items.map((span, index) => ({ span, column: all[index] })) ?? [])
    : [];
  return report(table, entries, (doomed) => leaveOut(context, doomed, all)?.slice(1));
}

function inspectAssignments({ statement }: StatementContext, table: Table): Finding[] {
  const upsert = statement.insert?.upsert;
  const assignments =
    statement.update?.assignments ?? (upsert ? readAssignments(statement.tokens, statement.indexAt(upsert.start)) : []);
  const entries = assignments.map(({ column, item }) => ({
    span: column ?? item,
    column: column && table.column(unquote(column)),
  }));
  return report(table, entries, (doomed) => {
    const isBound = assignments.some(
      ({ value }, index) => doomed.has(index) && value.tokens.some(({ kind }) => kind === 'parameter'),
    );
    return isBound || doomed.size === assignments.length
      ? undefined
      : removeItems(
          statement.text,
          assignments.map(({ item }) => item),
          doomed,
        );
  });
}

function inspectOtherDialect(context: StatementContext, table: Table): Finding[] {
  const { dialect } = context.statement;
  if (isLenient(context) || (dialect === 'sqlserver' && table.structure.dialectFacts?.intercepted)) return [];
  // MariaDB takes NULL as it takes DEFAULT.
  const isRefused = ({ column, values, isDefault }: Write): boolean =>
    column.generated &&
    (dialect === 'sqlserver' || !(isDefault || (dialect === 'mysql' && values.length > 0 && values.every(isNull))));
  const writes = writesOf(context, table) ?? [];
  const refused = writes.filter(isRefused);
  return refused.map(({ column, span }) => ({
    span,
    message: describe(column) + (dialect === 'sqlserver' ? ' Leave it out.' : ' Leave it out, or write DEFAULT.'),
    related: { table, column: column.name },
    fixes: () => dropFixes(context, writes, refused),
  }));
}

function inspect(context: StatementContext): Finding[] | undefined {
  const { verdict } = context;
  const target = targetOf(context);
  if (!target?.structure.columns.some(({ generated }) => generated) || hasSyntaxError(verdict)) return undefined;
  if (target.dialect !== 'sqlite') return inspectOtherDialect(context, target);
  return [...inspectInsert(context, target), ...inspectAssignments(context, target)];
}

export const generatedColumn: Rule = {
  code: 'generated-column',
  severity: 'error',
  anyDialect: true,
  docs: {
    summary: 'A generated column is given a value.',
    details:
      'A generated column takes no part in an INSERT, with or without a column list, nor in SET. ' +
      'In MySQL and PostgreSQL it keeps its place in a row, and takes DEFAULT there.',
    fixes: ['Drop the value, unless it is a parameter'],
    given: {
      'track.db': 'CREATE TABLE track (laps INT, length INT, distance INT GENERATED ALWAYS AS (laps * length));',
    },
    wrong: { 'add.sql': 'INSERT INTO track (laps, length, distance) VALUES (50, 4, 200);' },
    right: { 'add.sql': 'INSERT INTO track (laps, length) VALUES (50, 4);' },
  },
  explains: { kinds: ['other'], yieldsTo: ['ragged-values'] },
  explain({ message, span }, context) {
    if (!message.includes(' generated column "') || !message.startsWith('cannot ')) return undefined;
    return inspect(context)?.length ? [] : [{ span, message: `SQLite ${message}: the database computes it.` }];
  },
  inspects: 'writes',
  inspect,
};
