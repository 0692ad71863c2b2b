import { placeOf, sourceOf, type Term } from '../../../analysis/flow/terms';
import { byName } from '../../../analysis/ir/standard-library';
import { quoteString } from '../../../sql/names';
import { HOLE } from '../../../sql/tokens';
import type { ColumnModel, KeyModel, Name, TableModel } from '../ddl';
import { type Declarations, lastOf } from './declarations';

const TYPES = byName({
  INTEGER: 'int bool INTEGER integer',
  FLOAT: 'float Decimal FLOAT REAL real',
  TEXT: 'str dict list tuple datetime date time UUID TEXT text',
  BLOB: 'bytes memoryview BLOB blob',
});

/** Looks up an argument of the call by its parameter's name. */
export type Arguments = (parameter: string) => Term | undefined;

/** For `int` and `"INTEGER"`. */
export function typeNamed(code: Declarations, term: Term): string {
  const name = code.isText(term) ? code.textOf(term) : lastOf(code.pathOf(code.evaluator.value(term)));
  return TYPES.get(name ?? '') ?? '';
}

/** The type that a column gets from a value in the first record. */
function typeOfValue(code: Declarations, term: Term): string {
  const value = code.evaluator.value(term);
  if (value.kind === 'constant' && value.value !== null)
    return sourceOf(value.origin).includes('.') ? 'FLOAT' : 'INTEGER';
  return ['text', 'list', 'fields', 'constant'].includes(value.kind) ? 'TEXT' : '';
}

export function literalOf(code: Declarations, term: Term): string {
  const value = code.evaluator.value(term);
  const text = code.textOf(term) ?? HOLE;
  if (value.kind === 'constant') return value.value === null ? 'NULL' : String(Number(value.value));
  return text.includes(HOLE) ? HOLE : /^current_(?:time|date|timestamp)$/i.test(text) ? text : quoteString(text);
}

/** The keys of a mapping, each as a name with its value. */
export function entriesOf(code: Declarations, term: Term | undefined): [Name, Term][] {
  return [...(code.mappingOf(term)?.fields ?? [])].map(([text, { key, value }]) => [
    { text, place: placeOf(key) },
    value,
  ]);
}

/** Each is `(column, other_table, other_column)`, perhaps after its own table. A bare column leaves the table to a guess. */
export function foreignKeysIn(code: Declarations, term: Term | undefined): KeyModel[] {
  return code.itemsOf(term).items.flatMap((item): KeyModel[] => {
    const [column, table, other] = code.textsOf(item)?.slice(-3) ?? [];
    return column && table
      ? [{ kind: 'foreign', columns: [column], references: { table, columns: other ? [other] : undefined } }]
      : [];
  });
}

function columnsOfRecords(
  code: Declarations,
  records: ReturnType<Declarations['itemsOf']>,
): Pick<TableModel, 'columns' | 'isOpen'> {
  const columns = new Map<string, ColumnModel>();
  for (const [name, value] of records.items.flatMap((record) => entriesOf(code, record)))
    if (!columns.has(name.text)) columns.set(name.text, { name, type: typeOfValue(code, value) });
  return {
    columns: [...columns.values()],
    isOpen: !!records.isOpen || records.items.some((record) => code.mappingOf(record)?.isOpen !== false),
  };
}

/** The table that `create` makes of its `columns`, or that `insert` makes for its first records. */
export function tableOf(
  code: Declarations,
  name: Name,
  argument: Arguments,
  records?: ReturnType<Declarations['itemsOf']>,
): TableModel {
  const typed = entriesOf(code, argument('columns')).map(([column, type]): ColumnModel => ({
    name: column,
    type: typeNamed(code, type),
  }));
  const found = records && columnsOfRecords(code, records);
  const merged = [
    ...new Map([...(found?.columns ?? []), ...typed].map((column) => [column.name.text, column])).values(),
  ];
  const hashName = code.nameOf(argument('hash_id')) ?? (argument('hash_id_columns') && { ...name, text: 'id' });
  const primary = hashName ? [hashName.text] : (code.textsOf(argument('pk')) ?? [HOLE]);
  const [only] = primary.length === 1 ? primary : [];
  const order = code.textsOf(argument('column_order')) ?? [];
  const rank = ({ name: { text } }: ColumnModel): number => (order.includes(text) ? order.indexOf(text) : order.length);
  const isAdded = only !== undefined && !merged.some((column) => column.name.text === only);
  const added: ColumnModel[] = isAdded
    ? [
        {
          name: hashName ?? code.nameOf(code.itemsOf(argument('pk')).items[0]) ?? name,
          type: hashName ? 'TEXT' : 'INTEGER',
        },
      ]
    : [];
  const required = code.textsOf(argument('not_null'));
  const columns = [...added, ...merged.sort((a, b) => rank(a) - rank(b))].map((column): ColumnModel => {
    const { text } = column.name;
    const given = code.mappingOf(argument('defaults'))?.fields.get(text)?.value;
    // A key of unknown type may be an INTEGER, which numbers itself.
    const defaultValue = given ? literalOf(code, given) : text === only && column.type === '' ? HOLE : undefined;
    return { ...column, primaryKey: text === only, notNull: required?.includes(text), defaultValue };
  });
  return {
    name,
    columns,
    keys: [
      ...(primary.length > 1 ? [{ kind: 'primary', columns: primary } as const] : []),
      ...foreignKeysIn(code, argument('foreign_keys')),
    ],
    isOpen: primary.includes(HOLE) || (found ? found.isOpen : code.mappingOf(argument('columns'))?.isOpen !== false),
    options:
      code.flagOf(argument('strict')) && columns.every(({ type }) => /^(?:INTEGER|TEXT|BLOB)$/.test(type))
        ? 'STRICT'
        : undefined,
  };
}
