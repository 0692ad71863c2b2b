import { onlyToken } from '../../sql/lists';
import { fold, nameKey, unquote } from '../../sql/names';
import { Statement } from '../../sql/statement';
import type { Token } from '../../sql/tokens';
import type { PlacedStatement } from './table';

/** What a write to `sqlite_schema` does to the schema. */
export interface SchemaWrite {
  /** The CREATE statements that it stores. */
  readonly definitions: readonly PlacedStatement[];
  /** The folded names whose rows it changes or deletes. Undefined when it may be any. */
  readonly changed: readonly string[] | undefined;
}

const SCHEMA_TABLE = /^sqlite_(?:master|schema)$/;
const SQL_COLUMN = 4;

/** The start of a statement that writes to `sqlite_schema`. */
export const WRITES_SCHEMA = String.raw`(?:insert|replace|update|delete)\s[\w\s."'\x60[]{0,40}?\bsqlite_(?:master|schema)\b`;

/** Whether a pragma or a shell command turns `writable_schema` on or off. Undefined when it does neither. */
export function switchesWritableSchema(text: string): boolean | undefined {
  const value = /^(?:pragma\s+(?:\w+\.)?|\.dbconfig\s+)writable_schema[\s=('"]+([^\s)'"]+)/i.exec(text)?.[1];
  return value === undefined ? undefined : !/^(?:0+|off|no|false|reset)$/i.test(value);
}

/** The statement inside a string. Spaces make up for the doubled quotes, so that its names keep their places. */
function storedIn({ snippet, offset }: PlacedStatement, literal: Token | undefined): PlacedStatement[] {
  if (literal?.kind !== 'string') return [];
  const text = unquote(literal).replace(
    /(?:'[^']*')+/g,
    (quoted) => quoted + quoted.replace(/[^']/g, '').replaceAll("'", ' '),
  );
  const statement = new Statement(text);
  return statement.ddl?.verb === 'CREATE' ? [{ snippet, offset: offset + literal.start + 1, statement }] : [];
}

/** The names in `WHERE name = 'a'` or `WHERE tbl_name IN ('a', 'b')`. */
function namesSelected({ tokens }: Statement): string[] | undefined {
  const condition = tokens.slice(tokens.findLastIndex(({ key }) => key === 'WHERE') + 1);
  const isByName = ({ key }: Token, index: number): boolean =>
    (key === 'NAME' || key === 'TBL_NAME') && ['=', '==', 'IN'].includes(condition[index + 1]?.key ?? '');
  const names = condition.filter(({ kind }) => kind === 'string').map((token) => fold(unquote(token)));
  return condition.some(isByName) && names.length > 0 ? names : undefined;
}

export function readSchemaWrite(placed: PlacedStatement): SchemaWrite | undefined {
  const { statement } = placed;
  const { insert, update, verb, tokens } = statement;
  const target =
    (insert ?? update)?.table ?? (verb === 'DELETE' ? tokens[statement.key(3) === '.' ? 4 : 2] : undefined);
  if (!target || !SCHEMA_TABLE.test(nameKey(target))) return undefined;
  if (insert) {
    const at = insert.columns?.items.findIndex(({ tokens: [name] }) => name && nameKey(name) === 'sql') ?? SQL_COLUMN;
    const rows = insert.values?.rows ?? [];
    return { definitions: rows.flatMap(({ items }) => storedIn(placed, onlyToken(items[at]))), changed: [] };
  }
  const sql = update?.assignments.find(({ column }) => column && nameKey(column) === 'sql');
  if (update && !sql) return undefined;
  return { definitions: storedIn(placed, onlyToken(sql?.value)), changed: namesSelected(statement) };
}
