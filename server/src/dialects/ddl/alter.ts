import type { Column } from '../../sql/column';
import { words } from '../../sql/keywords';
import { readList, splitItems } from '../../sql/lists';
import type { Statement } from '../../sql/statement';
import type { Token } from '../../sql/tokens';
import { nameAt, readTableName, says, skip, type TableName } from './words';
import { findPhrase, readDefault } from './column';
import { isObscure, readDefinition, readElement } from './elements';
import { type Change, type Effect, UNKNOWN } from './model';

/** Actions that leave the columns as they are. */
const HARMLESS = words(`
  OWNER ENABLE DISABLE FORCE NO CLUSTER REPLICA VALIDATE ATTACH DETACH RESET CHECK NOCHECK ENGINE AUTO_INCREMENT COMMENT
  CONVERT DEFAULT CHARACTER CHARSET COLLATE ALGORITHM LOCK ROW_FORMAT ORDER PARTITION REBUILD SWITCH SET
`);
const NOT_COLUMNS = words('CONSTRAINT PRIMARY FOREIGN CHECK');
const NOT_COLUMNS_IN_MYSQL = words('INDEX KEY PARTITION');

function namesNoColumn({ dialect }: Statement, token: Token | undefined): boolean {
  return NOT_COLUMNS.has(token?.key ?? '') || (dialect === 'mysql' && NOT_COLUMNS_IN_MYSQL.has(token?.key ?? ''));
}

function readAdd(statement: Statement, tokens: readonly Token[]): Change[] {
  if (says(tokens, 1, 'SYSTEM VERSIONING')) return [UNKNOWN];
  if (statement.dialect === 'mysql' && tokens[1]?.key === 'PARTITION') return [];
  const first = skip(tokens, 1, 'COLUMN', 'IF NOT EXISTS');
  const elements = readList(tokens, first)?.items.map((item) => item.tokens) ?? [tokens.slice(first)];
  return elements.flatMap((element) => readElement(statement, element));
}

/** What follows `ALTER COLUMN name`. Undefined when it can't be read. */
function readAdjustment(statement: Statement, tokens: readonly Token[], at: number): Partial<Column> | undefined {
  const is = (phrase: string): boolean => says(tokens, at, phrase);
  if (is('SET DEFAULT')) return readDefault(statement, tokens, at + 2);
  if (is('DROP DEFAULT')) return { defaultValue: undefined };
  if (is('SET NOT NULL') || is('DROP NOT NULL')) return { notNull: is('SET') };
  if (is('ADD GENERATED') || is('SET GENERATED'))
    return { autoNumbered: true, refusesNumbers: tokens[at + 2]?.key === 'ALWAYS' };
  if (is('DROP IDENTITY')) return { autoNumbered: false, refusesNumbers: false };
  // Only a model says this, of the order that its ORM leaves on SQLite.
  if (is('LAST')) return {};
  if (is('DROP EXPRESSION')) return { generated: false };
  if (is('SET VISIBLE') || is('SET INVISIBLE')) return { hidden: is('SET INVISIBLE') };
  if (is('TYPE') || is('SET DATA TYPE')) {
    const [change] = readDefinition(statement, tokens.slice(is('TYPE') ? at : at + 2));
    return change?.kind === 'add' ? { type: change.column.type, fillsItself: change.column.fillsItself } : undefined;
  }
  if (statement.dialect !== 'sqlserver') return is('SET') || is('RESET') || is('RESTART') ? {} : undefined;
  if (is('ADD') || is('DROP')) return findPhrase(tokens, 'HIDDEN') < 0 ? {} : undefined;
  const [change] = readDefinition(statement, tokens.slice(at - 1));
  return change?.kind === 'add' ? { type: change.column.type, notNull: change.column.notNull } : undefined;
}

function readAction(statement: Statement, tokens: readonly Token[]): Change[] {
  const verb = tokens[0]?.key ?? '';
  if (verb === 'ADD') return readAdd(statement, tokens);
  if (HARMLESS.has(verb) || namesNoColumn(statement, tokens[1])) return [];
  const at = skip(tokens, 1, 'COLUMN', 'IF EXISTS');
  const name = nameAt(tokens, at);
  if (name === undefined) return [UNKNOWN];
  switch (verb) {
    case 'DROP':
      // In SQL Server, a name without COLUMN is a constraint's.
      return statement.dialect === 'sqlserver' && tokens[1]?.key !== 'COLUMN' ? [] : [{ kind: 'drop', name }];
    case 'MODIFY':
      return readDefinition(statement, tokens.slice(at), name);
    case 'CHANGE':
      return readDefinition(statement, tokens.slice(at + 1), name);
    case 'RENAME':
    case 'ALTER': {
      const to = nameAt(tokens, at + 2);
      const facts = verb === 'ALTER' ? readAdjustment(statement, tokens, at + 1) : to && { name: to };
      return [facts ? { kind: 'adjust', name, facts } : UNKNOWN];
    }
    default:
      return [UNKNOWN];
  }
}

function readNewName(table: TableName, tokens: readonly Token[]): TableName | undefined {
  if (says(tokens, 0, 'SET SCHEMA')) return { namespace: nameAt(tokens, 2)?.toLowerCase(), name: table.name };
  const to = tokens[0]?.key === 'RENAME' ? readTableName(tokens, skip(tokens, 1, 'TO', 'AS')) : undefined;
  return to?.next === tokens.length ? to : undefined;
}

/** The actions, each with its verb. SQL Server writes ADD or DROP COLUMN once for a whole list. */
function actionsOf({ tokens, dialect }: Statement, from: number): (readonly Token[])[] {
  const first = skip(tokens, from, '*', 'WITH CHECK', 'WITH NOCHECK');
  const actions = splitItems(tokens, first, tokens.length).map((item) => item.tokens);
  if (dialect !== 'sqlserver') return actions;
  let lead: readonly Token[] = [];
  return actions.map((action, index) => {
    const startsList = ['COLUMN', 'CONSTRAINT'].includes(action[0]?.key ?? '');
    const whole = index === 0 ? action : [...lead.slice(0, startsList ? 1 : 2), ...action];
    lead = whole.slice(0, whole[1]?.key === 'COLUMN' ? 2 : 1);
    return whole;
  });
}

/** Reads an ALTER whose keyword TABLE or VIEW is at the index. */
export function readAlteration(statement: Statement, keyword: number): Effect[] {
  const { tokens } = statement;
  const table = readTableName(tokens, skip(tokens, keyword + 1, 'IF EXISTS', 'ONLY'));
  if (!table) return [];
  if (tokens.some(isObscure)) {
    // `RENAME TO ${prefix}old` changes no column.
    const isRename = says(tokens, table.next, 'RENAME TO') && tokens.length === table.next + 3;
    return [{ kind: 'alter', table, changes: isRename ? [] : [UNKNOWN] }];
  }
  const actions = actionsOf(statement, table.next);
  const changes = actions.flatMap((action) => (readNewName(table, action) ? [] : readAction(statement, action)));
  const renames = actions.flatMap((action) => readNewName(table, action) ?? []);
  return [{ kind: 'alter', table, changes }, ...renames.map((to): Effect => ({ kind: 'rename', table, to }))];
}
