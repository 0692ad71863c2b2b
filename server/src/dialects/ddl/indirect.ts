import type { Statement } from '../../sql/statement';
import { tokenize } from '../../sql/tokens';
import { nameAt, readTableName, type TableName } from './words';
import { type Change, type Effect, INTERCEPT, UNKNOWN } from './model';

const NAME = String.raw`((?:[\p{L}\d_#$.]|"[^"]*"|\x60[^\x60]*\x60|\[[^\]]*\])*)`;
const TABLE_DDL = new RegExp(
  String.raw`\b(?:(ALTER)|CREATE(?:\s+\w+)?|RENAME)\s+TABLE\s+(?:IF\s+(?:NOT\s+)?EXISTS\s+)?(?:ONLY\s+)?${NAME}(?=([^;]{0,400}))`,
  'giu',
);
const TRIGGER = new RegExp(String.raw`\bBEFORE\s+(?:\w+\s+OR\s+){0,2}INSERT\b[^;]{0,200}?\bON\s+${NAME}`, 'giu');
const CHANGES_COLUMNS =
  /\b(?:ADD\s+(?!CONSTRAINT|FOREIGN|PRIMARY|UNIQUE|CHECK|INDEX|KEY|PARTITION)|DROP\s+(?!CONSTRAINT|FOREIGN|INDEX|KEY|PARTITION)|RENAME|MODIFY|CHANGE|ALTER|DEFAULT)/i;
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

/** DDL inside a routine, a DO block or a string. Whether and when it runs can't be told, so its tables are unknown. */
export function readIndirectEffects(statement: Statement): Effect[] {
  const { text, tokens } = statement;
  const procedure = readSystemProcedure(statement);
  if (procedure) return procedure;
  if (ADDS_GEOMETRY.test(text))
    return tokens.flatMap(({ kind, text: name }) =>
      kind === 'string' && /^'\w+'$/.test(name) ? affect(statement, name.slice(1, -1), UNKNOWN) : [],
    );
  const tables = [...text.matchAll(TABLE_DDL)].flatMap(([, alters, name = '', rest = '']) => {
    if (alters && !CHANGES_COLUMNS.test(rest)) return [];
    const effect = affect(statement, name, UNKNOWN);
    return alters || effect.kind === 'alter' ? effect : [];
  });
  return [...tables, ...[...text.matchAll(TRIGGER)].map(([, name = '']) => affect(statement, name, INTERCEPT))];
}
