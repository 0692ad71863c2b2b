import { words } from '../../sql/keywords';
import { readList } from '../../sql/lists';
import type { Statement } from '../../sql/statement';
import { hasHole, type Token } from '../../sql/tokens';
import { nameAt, readTableName, says } from './words';
import { findPhrase, readColumn, readDefault } from './column';
import { type Change, UNKNOWN } from './model';

const CONSTRAINTS = words('CONSTRAINT PRIMARY UNIQUE FOREIGN CHECK DEFAULT');
const MYSQL_INDEXES = words('KEY INDEX FULLTEXT SPATIAL');

export function namesInList(tokens: readonly Token[], open: number): string[] {
  return readList(tokens, open)?.items.flatMap((item) => nameAt(item.tokens, 0) ?? []) ?? [];
}

/** A template's placeholder as in `{{ prefix }}`, a piece known only at run time, or text that doesn't lex. */
export function isObscure(token: Token): boolean {
  return (
    token.kind === 'illegal' || token.key === '{' || token.key === '$' || (token.kind !== 'string' && hasHole(token))
  );
}

function isConstraint({ dialect }: Statement, tokens: readonly Token[]): boolean {
  const [first = '', second] = tokens.map(({ key }) => key);
  if (CONSTRAINTS.has(first) || says(tokens, 0, 'PERIOD FOR')) return true;
  if (dialect === 'mysql')
    return MYSQL_INDEXES.has(first) || says(tokens, 0, 'VECTOR INDEX') || says(tokens, 0, 'VECTOR KEY');
  if (dialect === 'sqlserver') return first === 'INDEX';
  return first === 'EXCLUDE' ? second === 'USING' || second === '(' : first === 'NOT';
}

/** The keys in a constraint of the table, or among the attributes of a column. */
function readKeys(tokens: readonly Token[], column?: string): Change[] {
  const find = (phrase: string): number => (!column && says(tokens, 0, phrase) ? 0 : findPhrase(tokens, phrase));
  const open = tokens.findIndex(({ key }) => key === '(');
  const columns = column === undefined ? namesInList(tokens, open) : [column];
  const references = find('REFERENCES');
  const parent = references < 0 ? undefined : readTableName(tokens, references + 1);
  const keys: Change[] = [];
  if (find('PRIMARY KEY') >= 0) keys.push({ kind: 'primary', columns });
  if (find('UNIQUE') >= 0) keys.push({ kind: 'unique', columns });
  if (parent)
    keys.push({ kind: 'references', columns, table: parent.name, parentColumns: namesInList(tokens, parent.next) });
  return keys;
}

function readConstraint(statement: Statement, tokens: readonly Token[]): Change[] {
  const first = tokens[0]?.key === 'CONSTRAINT' ? 2 : 0;
  if (tokens[first]?.key !== 'DEFAULT') return readKeys(tokens);
  // SQL Server's `DEFAULT value FOR column`.
  const name = nameAt(tokens, tokens.findLastIndex(({ key }) => key === 'FOR') + 1);
  return [name === undefined ? UNKNOWN : { kind: 'adjust', name, facts: readDefault(statement, tokens, first + 1) }];
}

/** MySQL's FIRST or AFTER. */
function placeOf(tokens: readonly Token[]): string | undefined {
  if (tokens.at(-2)?.key === 'AFTER') return nameAt(tokens, tokens.length - 1);
  return tokens.at(-1)?.key === 'FIRST' ? '' : undefined;
}

/** A column's definition with its keys. It takes the place of the column `replaces`, when that is given. */
export function readDefinition(statement: Statement, tokens: readonly Token[], replaces?: string): Change[] {
  const column = readColumn(statement, tokens);
  if (!column) return [UNKNOWN];
  const after = placeOf(tokens);
  // A column set stands for other columns, and system versioning adds some.
  const hidesColumns = findPhrase(tokens, 'COLUMN_SET') >= 0 || findPhrase(tokens, 'SYSTEM VERSIONING') >= 0;
  return [
    replaces === undefined ? { kind: 'add', column, after } : { kind: 'redefine', name: replaces, column, after },
    ...readKeys(tokens, column.name),
    ...(hidesColumns ? [UNKNOWN] : []),
  ];
}

/** One entry in the brackets of a CREATE TABLE, or what follows ADD. */
export function readElement(statement: Statement, tokens: readonly Token[]): Change[] {
  // SQL Server allows a comma after the last entry.
  if (tokens.length === 0) return [];
  return isConstraint(statement, tokens) ? readConstraint(statement, tokens) : readDefinition(statement, tokens);
}
