import { NameResolver, type ResolvedColumn } from '../../schema/model/name-resolver';
import type { Table } from '../../schema/model/table';
import { BEFORE_EXPRESSION, KEYWORDS, words } from '../../sql/keywords';
import { fold, nameKey, sameName } from '../../sql/names';
import type { Relation } from '../../sql/outline';
import { Statement } from '../../sql/statement';
import { hasHole, type Token } from '../../sql/tokens';
import type { Snippet } from '../../snippet/snippet';
import type { Referent } from '../references';
import { meaningOf } from '../shared/meaning';
import type { StatementView } from '../shared/statement-view';

/** What is renamed. */
export interface RenameTarget extends Referent {
  /** The column's name, or else the table's. */
  readonly name: string;
  /** The definition is one of this very table, and not of a namesake. */
  isTable(table: Table): boolean;
  /** The snippet is a past migration, or code for an older schema. */
  isPast(snippet: Snippet): boolean;
}

/** What a token with the target's name is to the target. */
export type NameRole = 'use' | 'namesake' | 'unproved';

const DEEPEST_VIEW = 16;
const BEFORE_COLUMN = words('SET COLUMN OF ADD DROP RENAME TO');
const BEFORE_OTHER_NAME = words('AS COLLATE CONSTRAINT PRIMARY INDEXED OVER WINDOW SAVEPOINT RELEASE PRAGMA');

/** The query that names the columns of a view, or of a `CREATE TABLE … AS` that will run again. */
function queryBehind(table: Table, isPast: RenameTarget['isPast']): string | undefined {
  const [created] = table.history;
  const statement =
    table.kind === 'view' ? table.statement : created && !isPast(created.snippet) ? created.statement : undefined;
  const first = statement?.tokens[statement.ddl?.query ?? -1];
  const listsColumns = statement?.key(statement.ddl?.next ?? -1) === '(';
  return first && !listsColumns ? statement?.text.slice(first.start) : undefined;
}

/** After `CREATE VIEW v AS SELECT title FROM team`, `v.title` is `team.title`, and takes its new name. */
export function originOf(view: StatementView, start: ResolvedColumn, isPast: RenameTarget['isPast']): ResolvedColumn {
  let origin = start;
  for (let depth = 0; origin.table && depth < DEEPEST_VIEW; depth++) {
    const query = queryBehind(origin.table, isPast);
    if (query === undefined) break;
    const statement = new Statement(`SELECT * FROM (${query}\n)`, origin.table.dialect);
    const relation = statement.outline.relations.at(-1);
    const columns = relation
      ? new NameResolver(view.checkInput.engine, statement, view.chosenSchema).columnsOf(relation)
      : [];
    const { name } = origin.column;
    const inner = columns.find(({ column }) => sameName(column.name, name));
    if (!inner?.table) break;
    origin = inner;
  }
  return origin;
}

export function isTargetColumn(view: StatementView, found: ResolvedColumn, target: RenameTarget): boolean {
  if (target.column === undefined || !sameName(found.column.name, target.column)) return false;
  const isOwn = ({ table }: ResolvedColumn): boolean => !!table && target.isTable(table);
  return isOwn(found) || isOwn(originOf(view, found, (snippet) => target.isPast(snippet)));
}

/** False for the second word of `CAST(x AS text)` or `ORDER BY x DESC`, although a column may have that name. */
export function mayBeColumn(statement: Statement, index: number): boolean {
  const { tokens, ddl, tableBody } = statement;
  const [previous, token] = [tokens[index - 1], tokens[index]];
  if (!token || !previous || token === ddl?.name || BEFORE_OTHER_NAME.has(previous.key)) return false;
  if (tableBody?.columns.some(({ type }) => type.tokens.includes(token))) return false;
  const followsOperator = previous.kind === 'symbol' && previous.key !== ')';
  return (
    !KEYWORDS.has(token.key) ||
    followsOperator ||
    BEFORE_EXPRESSION.has(previous.key) ||
    BEFORE_COLUMN.has(previous.key)
  );
}

/** The same table in another system's schema may have to follow, and may not. */
function roleOfTable(table: Table | undefined, target: RenameTarget): NameRole {
  if (table && target.isTable(table)) return 'use';
  return !table || (table.key === target.table.key && table.dialect !== target.table.dialect) ? 'unproved' : 'namesake';
}

/** Most strings are data. Those in `WHERE name = 'team'` on `sqlite_master`, or in `content='team'`, are names. */
function roleOfString({ ddl, text }: Statement): NameRole {
  return ddl?.virtual || /\b(?:sqlite_(?:master|schema|sequence)|pragma|information_schema)/i.test(text)
    ? 'unproved'
    : 'namesake';
}

function tableRole(view: StatementView, index: number, token: Token, target: RenameTarget): NameRole {
  const { statement, resolved, checkInput } = view;
  const alteration = statement.ddl?.alteration;
  if (alteration?.action === 'rename-table' && alteration.to === token)
    return roleOfTable(resolved.catalogAfter(checkInput.offset).lookup(target.table.key)[0], target);
  const isInspected =
    (index === 1 && /^(?:ANALYZE|REINDEX)$/.test(statement.key(0))) ||
    (statement.key(index - 1) === '(' &&
      /^(?:PRAGMA_)?(?:TABLE_X?INFO|INDEX_LIST|FOREIGN_KEY_(?:LIST|CHECK))$/.test(statement.key(index - 2)));
  if (isInspected) return roleOfTable(view.chosenSchema.table(target.table.key), target);
  const meaning = meaningOf(view, index);
  if (meaning?.kind === 'relation') return meaning.declaration ? 'namesake' : roleOfTable(meaning.table, target);
  // A full-text table has a hidden column of its own name: `WHERE note MATCH ?`.
  if (meaning?.kind === 'column' && meaning.column.hidden) return roleOfTable(meaning.table, target);
  if (token.kind === 'string') return roleOfString(statement);
  return meaning || !mayBeColumn(statement, index) ? 'namesake' : 'unproved';
}

function columnRole(view: StatementView, index: number, token: Token, target: RenameTarget): NameRole {
  const { statement, resolver } = view;
  const { ddl, tableBody, outline, tokens } = statement;
  const qualifier = statement.key(index - 1) === '.' ? tokens[index - 2] : undefined;
  const relations = resolver.relationsAt(index, qualifier);
  const isDeclared =
    !!tableBody?.columns.some(({ name }) => name === token) ||
    (ddl?.alteration?.action === 'rename-column' && ddl.alteration.to === token);
  // Where only a column can stand, its name may be a string: `INSERT INTO team ('title')`.
  const isListed = token.kind === 'string' && outline.positions[index]?.clause === 'columns';
  const owner = relations[0] && resolver.tableOf(relations[0]);
  if ((isDeclared || isListed) && owner) return roleOfTable(owner, target);
  if (token.kind === 'string') return roleOfString(statement);
  if (!mayBeColumn(statement, index)) return 'namesake';

  const meaning = meaningOf(view, index);
  if (meaning?.kind === 'column' && meaning.table)
    return isTargetColumn(view, meaning, target) ? 'use' : roleOfTable(meaning.table, target);
  if (meaning) return 'namesake';
  // `CREATE VIRTUAL TABLE search USING fts5(title, content=team)` must keep its content table's names.
  if (ddl?.virtual)
    return owner && target.isTable(owner)
      ? 'use'
      : tokens.some((each) => nameKey(each) === target.table.key)
        ? 'unproved'
        : 'namesake';
  const mayBeTable = ({ name, query, commonTable }: Relation): boolean =>
    !name || commonTable
      ? !!(query ?? commonTable) && statement.hasHoles
      : hasHole(name) || nameKey(name) === fold(target.table.name);
  return relations.length === 0 || relations.some(mayBeTable) ? 'unproved' : 'namesake';
}

export function roleOf(view: StatementView, index: number, token: Token, target: RenameTarget): NameRole {
  return (target.column === undefined ? tableRole : columnRole)(view, index, token, target);
}
