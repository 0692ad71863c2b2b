import { functionCallOf } from '../sql/expressions';
import { type Item, itemOf, onlyToken } from '../sql/lists';
import { nameKey, unquote } from '../sql/names';
import type { Statement } from '../sql/statement';
import { readAssignments } from '../sql/update';
import { dateFormatOfText, dateFormatOfType, valuesByPlaceholder } from './bound-values';
import type { Call, DateFormat } from './call';

/** One value that some INSERT or UPDATE gives to a column. */
export interface WrittenValue {
  readonly verb: 'insert' | 'update';
  /** The folded name, or the position in an INSERT that has no column list. */
  readonly column: string | number;
  readonly form: 'null' | DateFormat | 'other';
}

const MOST_ROWS = 20;

/** The format of the text that an expression gives, where the SQL alone shows it. */
export function dateFormatOfSql(item: Item): DateFormat | undefined {
  const { tokens } = item;
  if (tokens[0]?.key === '(' && tokens.at(-1)?.key === ')') return dateFormatOfSql(itemOf(tokens.slice(1, -1)));
  const call = functionCallOf(item);
  const token = onlyToken(call?.name === 'STRFTIME' ? call.args[0] : item);
  if (call?.name === 'DATETIME' || token?.key === 'CURRENT_TIMESTAMP') return 'date-with-space';
  return token?.kind === 'string' ? dateFormatOfText(unquote(token)) : undefined;
}

export function writtenValuesOf(statement: Statement, call: Call | undefined): WrittenValue[] {
  const { insert, update, tokens } = statement;
  const bound = valuesByPlaceholder(call, statement);
  const describe = (verb: WrittenValue['verb'], column: string | number, item: Item | undefined): WrittenValue[] => {
    const token = onlyToken(item);
    const values = token && bound.get(token);
    const forms = values?.map(({ type }) => (type === 'null' ? type : dateFormatOfType(type))) ?? [
      token?.key === 'NULL' ? 'null' : item && dateFormatOfSql(item),
    ];
    return forms.map((form) => ({ verb, column, form: form ?? 'other' }));
  };
  const names = insert?.columns?.items.map(({ tokens: [name] }) => (name ? nameKey(name) : ''));
  const inserted = insert?.values
    ? insert.values.rows
        .slice(0, MOST_ROWS)
        .flatMap(({ items }) => items.flatMap((item, index) => describe('insert', names?.[index] ?? index, item)))
    : (names ?? []).flatMap((name) => describe('insert', name, undefined));
  const assignments =
    update?.assignments ?? (insert?.upsert ? readAssignments(tokens, statement.indexAt(insert.upsert.start)) : []);
  return [
    ...inserted,
    ...assignments.flatMap(({ column, value }) => (column ? describe('update', nameKey(column), value) : [])),
  ];
}
