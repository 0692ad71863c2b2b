import { plainColumn } from '../../sql/column';
import { splitItems } from '../../sql/lists';
import { fold } from '../../sql/names';
import { Statement } from '../../sql/statement';
import { HOLE, tokenize } from '../../sql/tokens';
import { readAlteration } from './alter';
import { readCreation } from './create';
import { COMPUTED, embeddedDdlIn, objectKeywordAt } from './embedded';
import { type Change, type Creation, type Effect, INTERCEPT, UNCERTAIN, UNKNOWN } from './model';
import { nameAt, readTableName, skip, type TableName, withFoldedNames } from './words';

const NAME = String.raw`((?:[\p{L}\d_#$.]|"[^"]*"|\x60[^\x60]*\x60|\[[^\]]*\])*)`;
const TRIGGER = new RegExp(String.raw`\bBEFORE\s+(?:\w+\s+OR\s+){0,2}INSERT\b[^;]{0,200}?\bON\s+${NAME}`, 'giu');
/** PostGIS adds columns through a function. */
const ADDS_GEOMETRY = /\bAddGeometryColumn\s*\(/i;

function tableIn(text: string, { dialect }: Statement): TableName | undefined {
  return readTableName(tokenize(text, dialect), 0);
}

function affect(statement: Statement, name: string, change: Change): Effect {
  const table = /[%']|[_.]$/.test(name) ? undefined : tableIn(name, statement);
  return table ? { kind: 'alter', table, changes: [change] } : { kind: 'alter-any', changes: [change] };
}

/** SQL Server's `sp_rename` and `sp_bindefault`, which name a table or its column in a string. */
function readSystemProcedure(statement: Statement): Effect[] | undefined {
  const { tokens } = statement;
  const called = tokens.slice(0, 6).map((_, index) => nameAt(tokens, index)?.toLowerCase());
  const isRename = called.includes('sp_rename');
  if (!isRename && !called.includes('sp_bindefault')) return undefined;
  const texts = tokens.flatMap(({ kind }, index) => (kind === 'string' ? (nameAt(tokens, index) ?? []) : []));
  const [first = '', second = '', kind = ''] = texts;
  const object = tableIn(isRename ? first : second, statement);
  const owner = tableIn((isRename ? first : second).replace(/\.[^.]*$/, ''), statement);
  if (!object || !owner || /index/i.test(kind)) return [];
  if (isRename && /column/i.test(kind))
    return [{ kind: 'alter', table: owner, changes: [{ kind: 'adjust', name: object.name, facts: { name: second } }] }];
  // Without its kind, `a.b` is either a column of a table or a table of a schema.
  const doubt: Effect[] = object.namespace ? [{ kind: 'alter', table: owner, changes: [UNKNOWN] }] : [];
  return isRename ? [...doubt, { kind: 'rename', table: object, to: { name: second } }] : doubt;
}

const isComputed = (name: string): boolean => name.includes(COMPUTED);

/** What is left of a change that may or may not be made: the names that it brings, and doubt of what it touches. */
function asOptional(change: Change): Change[] {
  switch (change.kind) {
    case 'add':
      return isComputed(change.column.name)
        ? [UNKNOWN]
        : [{ ...change, column: { ...change.column, fillsItself: true } }];
    case 'redefine':
      return [...asOptional({ kind: 'add', column: change.column }), UNCERTAIN];
    case 'adjust': {
      const { name } = change.facts;
      if (name !== undefined) return [...asOptional({ kind: 'add', column: plainColumn(name) }), UNCERTAIN];
      return [isComputed(change.name) ? UNCERTAIN : { kind: 'loosen', name: change.name }];
    }
    case 'drop':
      return [UNCERTAIN];
    case 'primary':
    case 'unique':
    case 'references':
      return [];
    default:
      return [change];
  }
}

function optionalAlteration({ dialect }: Statement, table: TableName, all: readonly Change[]): Effect[] {
  const changes = all.flatMap(asOptional);
  if (changes.length === 0) return [];
  // Only PostgreSQL takes a row with fewer values than columns, so elsewhere one more column changes what is right.
  if (dialect !== 'postgresql') changes.push(UNCERTAIN);
  const namespace = table.namespace && !isComputed(table.namespace) ? table.namespace : undefined;
  return [
    isComputed(table.name)
      ? { kind: 'alter-any', changes }
      : { kind: 'alter', table: { ...table, namespace }, changes },
  ];
}

function optionalCreation(creation: Creation): Effect {
  const { name, namespace = '' } = creation.table;
  if (isComputed(name)) return { kind: 'unseen', pattern: fold(name).replaceAll(COMPUTED, HOLE) };
  return {
    ...creation,
    table: isComputed(namespace) ? { name } : creation.table,
    // The session that calls the routine sees its temporary tables.
    temporary: false,
    isOptional: true,
    changes: creation.changes.map((change) =>
      change.kind === 'add' && isComputed(change.column.name) ? UNKNOWN : change,
    ),
  };
}

/** The table may now go by either name. */
function optionalRename(statement: Statement, from: TableName, to: TableName): Effect[] {
  const copy = { isView: false, temporary: false, conditional: false, derived: true, changes: [] };
  return [
    optionalCreation({ kind: 'create', table: to, models: [from], ...copy }),
    ...optionalAlteration(statement, from, [UNCERTAIN]),
  ];
}

function readOptionalEffects(statement: Statement): Effect[] {
  const { tokens, verb } = statement;
  const keyword = objectKeywordAt(tokens, 0);
  if (verb === 'CREATE') {
    const creation = readCreation(statement, keyword);
    return creation ? [optionalCreation(creation)] : [];
  }
  if (verb === 'ALTER') {
    return readAlteration(statement, keyword).flatMap((effect) => {
      if (effect.kind === 'rename') return optionalRename(statement, effect.table, effect.to);
      return effect.kind === 'alter' ? optionalAlteration(statement, effect.table, effect.changes) : [];
    });
  }
  return splitItems(tokens, skip(tokens, keyword + 1, 'IF EXISTS'), tokens.length).flatMap((item) => {
    const table = readTableName(item.tokens, 0);
    const to = table && verb === 'RENAME' ? readTableName(item.tokens, table.next + 1) : undefined;
    if (!table || to) return table && to ? optionalRename(statement, table, to) : [];
    // A statement that fails because its table is gone is no reason to doubt the columns of all the others.
    return isComputed(table.name) ? [] : optionalAlteration(statement, table, [UNCERTAIN]);
  });
}

/** DDL inside a routine, a DO block or a string. Whether it runs can't be told, so the schema allows for both. */
export function readIndirectEffects(statement: Statement): Effect[] {
  const { text, tokens } = statement;
  const procedure = readSystemProcedure(statement);
  if (procedure) return procedure;
  if (ADDS_GEOMETRY.test(text))
    return tokens.flatMap(({ kind, text: name }) =>
      kind === 'string' && /^'\w+'$/.test(name) ? affect(statement, name.slice(1, -1), UNKNOWN) : [],
    );
  const { dialect } = statement;
  const tables = embeddedDdlIn(text, dialect).flatMap((ddl) =>
    readOptionalEffects(withFoldedNames(new Statement(ddl, dialect))),
  );
  return [...tables, ...[...text.matchAll(TRIGGER)].map(([, name = '']) => affect(statement, name, INTERCEPT))];
}
