import type { Table } from '../../schema/model/table';
import { startsQuery } from '../../sql/insert';
import { readList } from '../../sql/lists';
import { nameKey } from '../../sql/names';
import type { Statement } from '../../sql/statement';
import { contains } from '../../text/span';
import type { Feature } from '../shared/sqlite-feature';

type Syntax = readonly [name: string, since: string];
type TableLookup = (name: string) => readonly Table[];

const BEFORE_ROW_VALUE = new Set(['WHERE', 'AND', 'OR', 'ON', 'SET', 'WHEN', 'HAVING']);
const COMPOUNDS = new Set(['UNION', 'INTERSECT', 'EXCEPT']);

function expressionAt(statement: Statement, index: number): Syntax | undefined {
  const { tokens } = statement;
  const [previous, key, next] = [statement.key(index - 1), statement.key(index), statement.key(index + 1)];
  const number = tokens[index]?.kind === 'number' ? tokens[index].text : '';
  if (number.includes('_')) return ['An underscore in a number', '3.46.0'];
  if (/^0x/i.test(number)) return ['A hexadecimal number', '3.8.6'];
  if (key === 'OVER' && previous === ')') return ['A window function', '3.25.0'];
  if (key === 'EXCLUDE' && ['ROW', 'PRECEDING', 'FOLLOWING'].includes(previous)) return ['EXCLUDE', '3.28.0'];
  if ((key === 'GROUPS' || key === 'RANGE') && isNewFrame(statement, index)) return [`This ${key} frame`, '3.28.0'];
  if (key === 'FILTER' && previous === ')' && next === '(') {
    return statement.key(readList(tokens, index + 1)?.next ?? -1) === 'OVER'
      ? undefined
      : ['FILTER on an aggregate', '3.30.0'];
  }
  if (key === 'DISTINCT' && next === 'FROM') return ['IS DISTINCT FROM', '3.39.0'];
  if (key === 'ORDER' && statement.outline.positions[index]?.depth && isInCall(statement, index))
    return ['ORDER BY inside an aggregate', '3.44.0'];
  if ((key === 'TRUE' || key === 'FALSE') && previous !== 'DEFAULT' && statement.verb !== 'PRAGMA')
    return [key, '3.23.0'];
  if (key === 'RAISE' && (readList(tokens, index + 1)?.items[1]?.tokens.length ?? 0) > 1)
    return ['An expression as the message of RAISE', '3.47.0'];
  const isRowValue =
    key === '(' &&
    BEFORE_ROW_VALUE.has(previous) &&
    !startsQuery(tokens[index + 1]) &&
    (readList(tokens, index)?.items.length ?? 0) > 1;
  return isRowValue ? ['A row value', '3.15.0'] : undefined;
}

function clauseAt(statement: Statement, index: number): Syntax | undefined {
  const { ddl, insert, tokens, verb } = statement;
  const { positions } = statement.outline;
  const [previous, key, next] = [statement.key(index - 1), statement.key(index), statement.key(index + 1)];
  const position = positions[index];
  if (key === 'RETURNING') return ['RETURNING', '3.35.0'];
  if (key === 'ON' && next === 'CONFLICT' && position?.clause === 'conflict' && ddl?.object !== 'table') {
    if (statement.key(index + 2) === 'DO' && statement.key(index + 3) === 'UPDATE')
      return ['DO UPDATE without a conflict target', '3.35.0'];
    return insert?.upsert && insert.upsert.start < (tokens[index]?.start ?? 0)
      ? ['A second ON CONFLICT', '3.35.0']
      : ['An upsert (ON CONFLICT)', '3.24.0'];
  }
  if (key === 'NULLS' && (next === 'FIRST' || next === 'LAST')) return [`NULLS ${next}`, '3.30.0'];
  if ((key === 'RIGHT' || key === 'FULL') && (next === 'JOIN' || next === 'OUTER')) return [`${key} JOIN`, '3.39.0'];
  if (key === 'HAVING' && positions[index - 1]?.clause !== 'group' && !statement.hasHoles)
    return ['HAVING without GROUP BY', '3.39.0'];
  if (key === 'MATERIALIZED' && next === '(') return ['MATERIALIZED', '3.35.0'];
  if (key === 'WITH' && position?.block.commonTables.length)
    return hasTwoRecursiveTerms(statement, index) ? ['More than one recursive SELECT', '3.34.0'] : ['WITH', '3.8.3'];
  if (key === 'FROM' && positions[index - 1]?.clause === 'set' && position?.clause === 'from')
    return ['UPDATE … FROM', '3.33.0'];
  if (key === 'VALUES' && (index === 0 || previous === '(' || COMPOUNDS.has(previous)))
    return ['VALUES as a query', '3.8.3'];
  if (key === 'VALUES' && (insert?.values?.rows.length ?? 0) > 1) return ['VALUES with several rows', '3.7.11'];
  if (key === 'SQLITE_SCHEMA' || key === 'SQLITE_TEMP_SCHEMA') return [`The name ${key.toLowerCase()}`, '3.33.0'];
  if (verb === 'VACUUM' && key === 'INTO') return ['VACUUM INTO', '3.27.0'];
  return verb === 'REINDEX' && key === 'EXPRESSIONS' && index === 1 ? ['REINDEX EXPRESSIONS', '3.53.0'] : undefined;
}

function definitionAt(statement: Statement, index: number): Syntax | undefined {
  const { ddl, tokens, tableBody } = statement;
  if (!ddl) return undefined;
  const [previous, key] = [statement.key(index - 1), statement.key(index)];
  const isOption = !!tableBody?.list && index >= tableBody.list.next;
  if (key === 'STRICT' && isOption) return ['A STRICT table', '3.37.0'];
  if (key === 'WITHOUT' && isOption) return ['WITHOUT ROWID', '3.8.2'];
  if (key === '(' && ddl.object === 'view' && index === ddl.next) return ["A list of a view's columns", '3.9.0'];
  if (key === 'WHERE' && ddl.object === 'index') return ['A partial index', '3.8.0'];
  if (key === '(' && ddl.object === 'index' && tokens[index - 1] === ddl.on) {
    const isExpression = readList(tokens, index)?.items.some(
      ({ tokens: [, second] }) => second && !['ASC', 'DESC', 'COLLATE'].includes(second.key),
    );
    return isExpression ? ['An index on an expression', '3.9.0'] : undefined;
  }
  if (ddl.object === 'trigger' && statement.key(index + 1) === '.') {
    const isTarget =
      previous === 'INTO' || previous === 'UPDATE' || (previous === 'FROM' && statement.key(index - 2) === 'DELETE');
    if (isTarget) return ['A schema before the table that a trigger writes to', '3.53.0'];
  }
  return tableBody?.constraints.some(({ kind, start }) => kind === 'generated' && start === tokens[index]?.start)
    ? ['A generated column', '3.31.0']
    : undefined;
}

function alterationAt(statement: Statement, index: number, tables: TableLookup): Syntax | undefined {
  const { ddl, tokens } = statement;
  if (ddl?.verb !== 'ALTER' || index !== ddl.next) return undefined;
  const [key, next, name] = [statement.key(index), statement.key(index + 1), tokens[index + 2]];
  if (key === 'ALTER') return ['ALTER COLUMN', '3.53.0'];
  if (key === 'DROP' && next === 'CONSTRAINT') {
    const isForeignKey = tables(nameKey(ddl.name))
      .flatMap((table) => table.statement.tokens)
      .some(
        (token, at, all) =>
          all[at - 1]?.key === 'CONSTRAINT' &&
          nameKey(token) === (name && nameKey(name)) &&
          ['FOREIGN', 'REFERENCES'].includes(all[at + 1]?.key ?? ''),
      );
    return isForeignKey ? ['Dropping a foreign key', '3.54.0'] : ['DROP CONSTRAINT', '3.53.0'];
  }
  if (key === 'ADD' && (next === 'CONSTRAINT' || next === 'CHECK')) return [`ADD ${next}`, '3.53.0'];
  if (ddl.alteration?.action === 'rename-column') return ['RENAME COLUMN', '3.25.0'];
  return ddl.alteration?.action === 'drop-column' ? ['DROP COLUMN', '3.35.0'] : undefined;
}

/** The first frames were ROWS, and RANGE without a distance. */
function isNewFrame(statement: Statement, index: number): boolean {
  const first = index + (statement.key(index + 1) === 'BETWEEN' ? 2 : 1);
  const bounds = first > index + 1 ? [first, first + 3] : [first];
  return bounds.some(
    (at) =>
      ['PRECEDING', 'FOLLOWING', 'ROW'].includes(statement.key(at + 1)) &&
      (statement.key(index) === 'GROUPS' || !['UNBOUNDED', 'CURRENT'].includes(statement.key(at))),
  );
}

function hasTwoRecursiveTerms({ outline }: Statement, index: number): boolean {
  return !!outline.positions[index]?.block.commonTables.some(({ name: own, body }) => {
    const uses = outline.relations.filter(
      ({ name, schema }) => name && body && !schema && contains(body, name) && nameKey(name) === nameKey(own),
    );
    return uses.length > 1;
  });
}

function isInCall(statement: Statement, index: number): boolean {
  const { positions } = statement.outline;
  const open = positions.findLastIndex(
    (each, at) => at < index && statement.key(at) === '(' && each.depth === (positions[index]?.depth ?? 0) - 1,
  );
  return open >= 0 && !['OVER', 'AS'].includes(statement.key(open - 1));
}

/** The syntax that the token at an index is the sign of, when old releases lack it. */
export function syntaxFeatures(statement: Statement, index: number, tables: TableLookup): Feature[] {
  const key = statement.key(index);
  if (key === '->' || key === '->>') return [{ name: `The operator ${key}`, since: '3.38.0' }];
  return [
    alterationAt(statement, index, tables),
    definitionAt(statement, index),
    clauseAt(statement, index),
    expressionAt(statement, index),
  ].flatMap((syntax) => (syntax ? { name: syntax[0], since: syntax[1] } : []));
}
