import { readTableName, says, skip } from '../../../dialects/ddl/words';
import { readUpsertAssignments } from '../../../sql/insert';
import { findOutsideBrackets, spanOf } from '../../../sql/lists';
import { isName, nameKey } from '../../../sql/names';
import type { Statement } from '../../../sql/statement';
import { type Assignment, readAssignments } from '../../../sql/update';
import { type Edit, insertAt, remove, replace } from '../../../text/edits';
import { between, MYSQL, POSTGRESQL, type Recogniser, removeTokens, SQL_SERVER } from './translation';

const AFTER_TARGET = ['(', 'VALUES', 'VALUE', 'SELECT', 'DEFAULT', 'SET', 'WITH'];

const ignore: Recogniser = (statement, index) => {
  const at = statement.key(index) === 'IGNORE' ? index : index - 1;
  const verb = statement.key(at - 1);
  if (statement.key(at) !== 'IGNORE' || (verb !== 'INSERT' && verb !== 'UPDATE')) return undefined;
  return {
    span: between(statement, at - 1, at),
    systems: [MYSQL],
    advice: `SQLite writes \`${verb} OR IGNORE\`.`,
    edits: [insertAt(between(statement, at).start, statement.keywords('OR '))],
  };
};

const missingInto: Recogniser = (statement, index) => {
  const { insert, tokens } = statement;
  const target = readTableName(tokens, index);
  const isTarget =
    !!insert && target && tokens[target.next - 1] === insert.table && statement.key(index - 1) !== 'INTO';
  if (!isTarget || !AFTER_TARGET.includes(statement.key(target.next))) return undefined;
  return {
    span: between(statement, index - 1, target.next - 1),
    systems: [SQL_SERVER, MYSQL],
    construct: `\`${statement.verb}\` without \`INTO\``,
    advice: 'SQLite needs the `INTO`.',
    edits: [insertAt(between(statement, index).start, statement.keywords('INTO '))],
    safe: true,
  };
};

const singularValue: Recogniser = (statement, index) => {
  const keyword = statement.insert?.values?.keyword;
  if (keyword?.key !== 'VALUE' || keyword !== statement.tokens[index]) return undefined;
  const edits = [replace(keyword, statement.keywords('VALUES'))];
  return { span: keyword, systems: [MYSQL], advice: 'SQLite writes `VALUES`, even for one row.', edits, safe: true };
};

/** MySQL lets an assignment see the ones before it. SQLite doesn't. */
function readsEarlierTarget(statement: Statement, assignments: readonly Assignment[]): boolean {
  return assignments.some(({ value }, index) => {
    const earlier = assignments.slice(0, index).map(({ column }) => column && nameKey(column));
    return value.tokens.some((token) => {
      const at = statement.indexAt(token.start);
      const isNewValue =
        statement.key(at - 2) === 'VALUES' ||
        (statement.key(at - 1) === '.' &&
          nameKey(statement.tokens[at - 2] ?? token) !== nameKey(statement.insert?.table ?? token));
      return isName(token) && !isNewValue && earlier.includes(nameKey(token));
    });
  });
}

const insertSet: Recogniser = (statement, index) => {
  const set = statement.insert?.set;
  if (!set || set !== statement.tokens[index]) return undefined;
  const assignments = readAssignments(statement.tokens, index);
  const isPlain =
    assignments.length > 0 && assignments.every(({ column }) => column) && !readsEarlierTarget(statement, assignments);
  const names = assignments.map(({ column }) => column?.text).join(', ');
  const edits = [
    replace(
      { start: set.start, end: assignments[0]?.item.start ?? set.end },
      `(${names}) ${statement.keywords('VALUES')} (`,
    ),
    ...assignments.map(({ item, value }) => remove({ start: item.start, end: value.start })),
    insertAt(spanOf(assignments.map(({ item }) => item)).end, ')'),
  ];
  const advice = 'SQLite takes a column list and `VALUES`.';
  return { span: set, systems: [MYSQL], construct: '`INSERT … SET`', advice, edits: isPlain ? edits : undefined };
};

/** `VALUES(a)`, or `new.a` after `AS new`, becomes `excluded.a`. */
function newRowEdits(statement: Statement, from: number, alias?: string): Edit[] {
  return statement.tokens.flatMap((token, index) => {
    if (index < from) return [];
    if (nameKey(token) === alias && statement.key(index + 1) === '.') return replace(token, 'excluded');
    const isCall = says(statement.tokens, index, 'VALUES (') && statement.key(index + 3) === ')';
    return isCall
      ? [replace(between(statement, index, index + 1), 'excluded.'), remove(between(statement, index + 3))]
      : [];
  });
}

const onDuplicateKey: Recogniser = (statement, index) => {
  const { tokens, insert } = statement;
  const on = findOutsideBrackets(tokens, 0, (_, at) => says(tokens, at, 'ON DUPLICATE KEY UPDATE'));
  if (!insert || on < 0 || index < on - 2 || index > on + 2) return undefined;
  const alias = insert.values && statement.key(on - 2) === 'AS' ? tokens[on - 1] : undefined;
  // Without a WHERE, SQLite would take the ON for a join's.
  const needsWhere =
    !!insert.query &&
    findOutsideBrackets(insert.query, 0, (key) => ['WHERE', 'GROUP', 'ORDER', 'LIMIT'].includes(key)) < 0;
  const edits = [
    ...(alias ? [removeTokens(statement, on - 2, on - 1)] : []),
    ...(needsWhere ? [insertAt(between(statement, on).start, statement.keywords('WHERE 1 '))] : []),
    replace(between(statement, on + 1, on + 3), statement.keywords('CONFLICT DO UPDATE SET')),
    ...newRowEdits(statement, on, alias && nameKey(alias)),
  ];
  const assignments = readUpsertAssignments(tokens, on);
  return {
    span: between(statement, on, on + 3),
    systems: [MYSQL],
    advice: 'SQLite writes `ON CONFLICT DO UPDATE SET`, with `excluded.column` for the value that was to be inserted.',
    edits: readsEarlierTarget(statement, assignments) ? undefined : edits,
  };
};

const truncate: Recogniser = (statement, index) => {
  const { tokens } = statement;
  if (index !== 0 || statement.key(0) !== 'TRUNCATE') return undefined;
  const name = skip(tokens, 1, 'TABLE');
  const span = between(statement, 0, name - 1);
  const isPlain = readTableName(tokens, name)?.next === tokens.length;
  return {
    span,
    systems: [MYSQL, POSTGRESQL, SQL_SERVER],
    advice:
      'In SQLite, `DELETE FROM` without a WHERE empties a table as fast. It leaves an AUTOINCREMENT counter as it is.',
    edits: isPlain ? [replace(span, statement.keywords('DELETE FROM'))] : undefined,
  };
};

export const WRITE_TRANSLATIONS: readonly Recogniser[] = [
  ignore,
  missingInto,
  singularValue,
  insertSet,
  onDuplicateKey,
  truncate,
];
