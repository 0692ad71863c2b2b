import { insertableColumns } from '../../schema/model/structure';
import type { Table } from '../../schema/model/table';
import { uniqueIndexesOf } from '../../schema/model/unique-indexes';
import type { Column } from '../../sql/column';
import type { Insert } from '../../sql/insert';
import { findOutsideBrackets, onlyToken } from '../../sql/lists';
import { quoteName, unquote } from '../../sql/names';
import { says } from '../../dialects/ddl/words';
import { type Edit, insertAt, remove, replace } from '../../text/edits';
import { type Span, spanning } from '../../text/span';
import { cellsOf, filledColumns, isNull, isSound } from '../insert/cells';
import { columnList } from '../insert/edits';
import type { Fix, Rule, StatementContext } from '../shared/rule';
import { compareVersions } from '../shared/sqlite-feature';
import { code, namesOf } from '../shared/wording';
import { areForeignKeysOn, deleteActionOf, keysPointingTo } from './foreign-keys';

const UPSERT_SINCE = '3.24.0';
/** The default is a fresh time or id, which each write is meant to renew. */
const RENEWS_ITSELF = /current_|'now'|unixepoch|random/i;

type UniqueKey = readonly Column[];

/** The keys on which a conflict replaces the old row: all under OR REPLACE, else those that say ON CONFLICT REPLACE. */
function replacingKeys({ conflict }: Insert, table: Table): UniqueKey[] {
  const constraints = (table.statement.tableBody?.constraints ?? []).filter(
    ({ kind, tokens }) =>
      (kind === 'primary' || kind === 'unique') &&
      (conflict === 'REPLACE' || tokens.some((_, at) => says(tokens, at, 'CONFLICT REPLACE'))),
  );
  const indexes = conflict === 'REPLACE' ? uniqueIndexesOf(table).map((items) => items.map(onlyToken)) : [];
  return [...constraints.map(({ columns }) => columns), ...indexes].flatMap((names) => {
    const columns = names.map((name) => name && table.column(unquote(name)));
    return columns.every((column) => column !== undefined) ? [columns] : [];
  });
}

/** The words that ask for the replacement, and the edit that leaves a plain INSERT. */
function replaceWords({ statement }: StatementContext, insert: Insert): { span: Span; edits: Edit[] } {
  const { tokens } = statement;
  const at = tokens.findLastIndex(({ key, start }) => key === 'REPLACE' && start < insert.table.start);
  const [verb, word] = [tokens[at - 2], tokens[at]];
  if (!word || insert.conflict === undefined) return { span: spanning(insert.table), edits: [] };
  if (!verb || statement.key(at - 1) !== 'OR')
    return { span: spanning(word), edits: [replace(word, statement.keywords('INSERT'))] };
  return { span: spanning(verb, word), edits: [remove({ start: verb.end, end: word.end })] };
}

function upsertFixes(
  context: StatementContext,
  insert: Insert,
  filled: readonly Column[],
  keys: readonly UniqueKey[],
): Fix[] {
  const { statement, projectFacts } = context;
  const oldest = projectFacts.oldestSqlite;
  const end = insert.values?.rows.at(-1)?.end ?? insert.query?.at(-1)?.end;
  if (end === undefined || (oldest && compareVersions(oldest.version, UPSERT_SINCE) < 0)) return [];
  // Without a WHERE, SQLite would take the ON for a join's.
  const needsWhere =
    !!insert.query &&
    findOutsideBrackets(insert.query, 0, (key) => ['WHERE', 'GROUP', 'ORDER', 'LIMIT'].includes(key)) < 0;
  return keys.map((key) => {
    const names = filled
      .filter((column) => !key.includes(column) && !column.primaryKey)
      .map(({ name }) => quoteName(name));
    const action =
      names.length === 0
        ? statement.keywords('DO NOTHING')
        : `${statement.keywords('DO UPDATE SET')} ${names.map((name) => `${name} = excluded.${name}`).join(', ')}`;
    const upsert = `${statement.keywords(needsWhere ? ' WHERE 1 ON CONFLICT' : ' ON CONFLICT')} ${columnList(statement, key)} ${action}`;
    const edits = [...replaceWords(context, insert).edits, insertAt(end, upsert)];
    return {
      title: `Update the row in place, on a conflict of ${key.map(({ name }) => name).join(', ')}`,
      safe: false,
      edits,
    };
  });
}

/** What deleting a row does to the rows of other tables, as the end of a sentence. */
function harmToChildren(context: StatementContext, table: Table): string | undefined {
  const keys = areForeignKeysOn(context) ? keysPointingTo(table, context.chosenSchema.catalog) : [];
  const childrenWith = (test: (action: string | undefined) => boolean): Table[] => [
    ...new Set(keys.filter(({ key }) => test(deleteActionOf(key))).map(({ child }) => child)),
  ];
  const [deleted, detached] = [
    childrenWith((action) => action === 'CASCADE'),
    childrenWith((action) => action !== undefined),
  ];
  if (deleted.length > 0) return `ON DELETE CASCADE deletes its rows in ${namesOf(deleted)}`;
  return detached.length > 0 ? `its rows in ${namesOf(detached)} lose their link to it` : undefined;
}

export const replaceDeletes: Rule = {
  code: 'replace-deletes',
  severity: 'warning',
  docs: {
    summary: 'REPLACE deletes the old row, and with it the rows that refer to it.',
    details:
      'It is reported when foreign keys are on and one that points to the table has an `ON DELETE` action. Where REPLACE ' +
      'only resets the columns that it leaves out, it is a hint. A key that is declared `ON CONFLICT REPLACE` counts too.',
    fixes: ['Write an upsert, which updates the row in place'],
    given: {
      'racing.db':
        'CREATE TABLE driver (id INTEGER PRIMARY KEY, name TEXT);\n' +
        'CREATE TABLE lap (driver INTEGER REFERENCES driver ON DELETE CASCADE, seconds REAL);',
    },
    wrong: { 'save.sql': "PRAGMA foreign_keys = ON;\nINSERT OR REPLACE INTO driver (id, name) VALUES (1, 'Ada');" },
    right: {
      'save.sql':
        "PRAGMA foreign_keys = ON;\nINSERT INTO driver (id, name) VALUES (1, 'Ada') ON CONFLICT (id) DO UPDATE SET name = excluded.name;",
    },
  },
  inspects: 'writes',
  inspect(context) {
    const { statement, target, isBulk } = context;
    const { insert } = statement;
    if (!insert || insert.upsert || target?.kind !== 'table' || isBulk) return undefined;
    const mayReplace =
      insert.conflict === undefined ? /\breplace\b/i.test(target.definition) : insert.conflict === 'REPLACE';
    const filled = mayReplace && !insert.defaultValues && isSound(context) ? filledColumns(insert, target) : undefined;
    if (!filled) return undefined;
    // A key that is left out, or given NULL, meets no old row.
    const isGiven = (column: Column): boolean =>
      filled.includes(column) && !cellsOf(context, (each) => each === column).some(({ value }) => isNull(value));
    const keys = replacingKeys(insert, target).filter((key) => key.every(isGiven));
    if (keys.length === 0) return undefined;
    const harm = harmToChildren(context, target);
    const reset = insertableColumns(target.structure).filter(
      (column) => !filled.includes(column) && !column.autoNumbered && !RENEWS_ITSELF.test(column.defaultValue ?? ''),
    );
    if (harm === undefined && reset.length === 0) return undefined;
    const effect = harm ?? `${namesOf(reset)} ${reset.length === 1 ? 'loses its value' : 'lose their values'}`;
    return [
      {
        span: replaceWords(context, insert).span,
        message: `REPLACE deletes the old row of ${code(target.name)} before it inserts the new one, so ${effect}. An upsert updates the row in place.`,
        severity: harm === undefined ? 'hint' : undefined,
        related: { table: target },
        fixes: () => upsertFixes(context, insert, filled, keys),
      },
    ];
  },
};
