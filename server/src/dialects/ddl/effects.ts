import { plainColumn } from '../../sql/column';
import { words } from '../../sql/keywords';
import { findOutsideBrackets, readList, splitItems } from '../../sql/lists';
import { fold } from '../../sql/names';
import type { Statement } from '../../sql/statement';
import { HOLE } from '../../sql/tokens';
import { nameAt, readTableName, says, skip, withFoldedNames } from './words';
import { readAlteration } from './alter';
import { readCreation, readSelectInto } from './create';
import { readIndirectEffects } from './indirect';
import { type Effect, INTERCEPT, UNKNOWN } from './model';

const OBJECTS = words(`
  TABLE VIEW TRIGGER RULE INDEX FUNCTION PROCEDURE PROC EVENT TYPE SCHEMA DATABASE SEQUENCE PUBLICATION POLICY EXTENSION
  DOMAIN SYNONYM PRIVILEGES
`);
const MAY_CHANGE_SCHEMA =
  /\b(?:create|alter|drop|rename|import|use|search_path|sp_rename|sp_bindefault|AddGeometryColumn)\b|^(?:select|with)\b[^]*\binto\b/i;

/** Says whether a statement is worth reading for its effects. Rows of data never are. */
export function mayHaveEffects(sql: string): boolean {
  return !/^(?:insert|replace|update|delete|copy|comment)\b/i.test(sql) && MAY_CHANGE_SCHEMA.test(sql);
}

/** A trigger or rule that acts before or in place of an INSERT. */
function readInterception({ tokens, dialect }: Statement, keyword: number): Effect[] {
  const isRule = tokens[keyword]?.key === 'RULE';
  const link = findOutsideBrackets(tokens, keyword, (key) => key === (isRule ? 'TO' : 'ON'));
  const table = link < 0 ? undefined : readTableName(tokens, link + 1);
  const end = dialect === 'sqlserver' ? tokens.findIndex(({ key }) => key === 'AS') : link;
  const head = tokens.slice(keyword, end).map(({ key }) => key);
  const isEarly = isRule || head.includes('BEFORE') || head.includes('INSTEAD');
  return table && isEarly && head.includes('INSERT') ? [{ kind: 'alter', table, changes: [INTERCEPT] }] : [];
}

function readDrops({ tokens }: Statement, keyword: number): Effect[] {
  return splitItems(tokens, skip(tokens, keyword + 1, 'IF EXISTS'), tokens.length).flatMap((item) => {
    const table = readTableName(item.tokens, 0);
    return table ? { kind: 'drop', table } : [];
  });
}

function readRenames({ tokens }: Statement): Effect[] {
  return splitItems(tokens, skip(tokens, 2, 'IF EXISTS'), tokens.length).flatMap((item) => {
    const table = readTableName(item.tokens, 0);
    const to = table && readTableName(item.tokens, table.next + 1);
    return to ? { kind: 'rename', table, to } : [];
  });
}

function readRowFunction({ tokens, dialect }: Statement, keyword: number): Effect[] {
  const own = dialect === 'postgresql' ? readTableName(tokens, keyword + 1) : undefined;
  const parameter = own && readList(tokens, own.next)?.items[0]?.tokens;
  const type = parameter && nameAt(parameter, parameter.length - 1);
  if (!own || !type) return [];
  return [
    { kind: 'function', table: { name: type }, column: { ...plainColumn(own.name), generated: true, hidden: true } },
  ];
}

function readObject(statement: Statement): Effect[] | undefined {
  const { tokens, verb } = statement;
  const keyword = tokens.slice(0, 20).findIndex(({ key }) => OBJECTS.has(key));
  const object = tokens[keyword]?.key;
  if (verb === 'CREATE' && (object === 'TRIGGER' || object === 'RULE')) return readInterception(statement, keyword);
  if (verb === 'CREATE' && object === 'FUNCTION')
    return [...readRowFunction(statement, keyword), ...readIndirectEffects(statement)];
  const type = object === 'TYPE' ? readTableName(tokens, keyword + 1) : undefined;
  if (type && says(tokens, type.next, 'AS ENUM')) return [{ kind: 'enum', name: type.name }];
  if (object === 'SCHEMA' && verb === 'ALTER' && tokens[3]?.key === 'TRANSFER') {
    const table = readTableName(tokens, skip(tokens, 4, 'OBJECT ::'));
    return table
      ? [{ kind: 'rename', table, to: { namespace: nameAt(tokens, 2)?.toLowerCase(), name: table.name } }]
      : [];
  }
  if (object === 'SEQUENCE' && verb === 'CREATE') {
    const sequence = readTableName(tokens, skip(tokens, keyword + 1, 'IF NOT EXISTS'));
    return sequence ? [{ kind: 'unseen', pattern: fold(sequence.name) }] : [];
  }
  if (object !== 'TABLE' && object !== 'VIEW') return undefined;
  if (verb === 'DROP') return readDrops(statement, keyword);
  const redefinesView = object === 'VIEW' && statement.dialect !== 'postgresql';
  if (verb === 'ALTER' && !redefinesView) return readAlteration(statement, keyword);
  const creation = readCreation(statement, keyword);
  if (!creation) return [];
  // A missing semicolon hides the next statement inside this one.
  const runsOn = tokens.some(({ key }, index) => index > keyword && (key === 'CREATE' || key === 'ALTER'));
  return runsOn
    ? [{ ...creation, changes: [...creation.changes, UNKNOWN] }, ...readIndirectEffects(statement)]
    : [creation];
}

/** What a statement of MySQL, PostgreSQL or SQL Server does to the schema. */
export function readEffects(written: Statement): Effect[] {
  const statement = withFoldedNames(written);
  const { tokens, verb, dialect } = statement;
  const own = verb === 'CREATE' || verb === 'ALTER' || verb === 'DROP' ? readObject(statement) : undefined;
  if (own) return own;
  if (says(tokens, 0, 'IMPORT FOREIGN SCHEMA')) return [{ kind: 'unseen', pattern: HOLE }];
  if (verb === 'RENAME') return readRenames(statement);
  if (verb === 'USE')
    return dialect === 'mysql' ? [{ kind: 'enter', namespace: nameAt(tokens, 1)?.toLowerCase() }] : [];
  const setting = skip(tokens, 1, 'SESSION', 'LOCAL');
  if (verb === 'SET' && says(tokens, setting, 'SEARCH_PATH'))
    return [{ kind: 'enter', namespace: /^\w+/.exec(nameAt(tokens, setting + 2)?.toLowerCase() ?? '')?.[0] }];
  const into = verb === 'SELECT' ? readSelectInto(statement) : undefined;
  return into ? [into] : readIndirectEffects(statement);
}
