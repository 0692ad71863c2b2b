import { plainColumn } from '../../sql/column';
import { startsQuery } from '../../sql/insert';
import { words } from '../../sql/keywords';
import { findOutsideBrackets, type Item, readList, splitItems } from '../../sql/lists';
import type { Statement } from '../../sql/statement';
import type { Token } from '../../sql/tokens';
import { nameAt, readTableName, says, skip, type TableName } from './words';
import { isObscure, namesInList, readElement } from './elements';
import { type Change, type Creation, UNKNOWN } from './model';

const AFTER_RESULTS = words('FROM INTO WHERE UNION INTERSECT EXCEPT');
/** These give a table columns that its list doesn't show, now or when its parent is altered. */
const HIDDEN_COLUMNS = words('INHERITS OF VERSIONING NODE EDGE FILETABLE LEDGER SELECT AS');

type Body = Pick<Creation, 'derived' | 'models' | 'changes'>;

function named(name: string | undefined): Change {
  return name === undefined ? UNKNOWN : { kind: 'add', column: plainColumn(name) };
}

/** Only `x AS name` and a plain column are named alike by every system. */
function resultName({ tokens }: Item): string | undefined {
  const isColumn = tokens[0]?.kind !== 'string' && readTableName(tokens, 0)?.next === tokens.length;
  return isColumn || tokens.at(-2)?.key === 'AS' ? nameAt(tokens, tokens.length - 1) : undefined;
}

/** The columns that a query gives. A list of names before it overrides the first of them. */
function readQuery(tokens: readonly Token[], from: number, listed: readonly string[] = []): Body {
  const select = findOutsideBrackets(tokens, from, (key) => key === 'SELECT');
  const first = skip(tokens, select + 1, 'DISTINCT');
  const end = findOutsideBrackets(
    tokens,
    first,
    (key, at) => AFTER_RESULTS.has(key) && tokens[at - 1]?.key !== 'DISTINCT',
  );
  const results = select < 0 ? [undefined] : splitItems(tokens, first, end < 0 ? tokens.length : end).map(resultName);
  const names = [...listed, ...results.slice(listed.length)];
  const isWhole = !results.includes(undefined);
  return { derived: true, models: [], changes: [...names.map(named), ...(isWhole ? [] : [UNKNOWN])] };
}

function readModels(tokens: readonly Token[], from: number): TableName[] {
  const link = findOutsideBrackets(tokens, from, (key) => key === 'INHERITS' || key === 'OF');
  if (link < 0) return [];
  const parents = readList(tokens, link + 1)?.items.map((item) => item.tokens) ?? [tokens.slice(link + 1)];
  return parents.flatMap((parent) => readTableName(parent, 0) ?? []);
}

function readTable(statement: Statement, from: number): Body {
  const { tokens, dialect } = statement;
  const list = startsQuery(tokens[from + 1]) ? undefined : readList(tokens, from);
  const like = [from, from + 1].find((at) => tokens[at]?.key === 'LIKE');
  const model = like === undefined ? undefined : readTableName(tokens, like + 1);
  // MySQL copies all of a table. PostgreSQL copies defaults and identity only on request.
  if (model)
    return { derived: dialect !== 'mysql', models: [model], changes: (list?.items.length ?? 1) > 1 ? [UNKNOWN] : [] };
  const models = readModels(tokens, from);
  if (!list) return models.length > 0 ? { derived: false, models, changes: [UNKNOWN] } : readQuery(tokens, from);
  const isWhole =
    list.closed &&
    !list.items.some((item) => item.tokens[0]?.key === 'LIKE') &&
    !tokens.slice(list.next).some(({ key }) => HIDDEN_COLUMNS.has(key));
  const changes = list.items.flatMap((item) => readElement(statement, item.tokens));
  return { derived: false, models, changes: isWhole ? changes : [...changes, UNKNOWN] };
}

/** Reads a CREATE whose keyword TABLE or VIEW is at the index. */
export function readCreation(statement: Statement, keyword: number): Creation | undefined {
  const { tokens } = statement;
  const table = readTableName(tokens, skip(tokens, keyword + 1, 'IF NOT EXISTS'));
  if (!table) return undefined;
  const isView = tokens[keyword]?.key === 'VIEW';
  const body = isView
    ? readQuery(tokens, table.next, namesInList(tokens, table.next))
    : readTable(statement, table.next);
  return {
    kind: 'create',
    table,
    isView,
    temporary:
      table.name.startsWith('#') || tokens.slice(0, keyword).some(({ key }) => key === 'TEMP' || key === 'TEMPORARY'),
    conditional: says(tokens, keyword + 1, 'IF NOT EXISTS'),
    ...body,
    changes: tokens.some(isObscure) ? [...body.changes, UNKNOWN] : body.changes,
  };
}

/** `SELECT … INTO table`, which makes the table in PostgreSQL and SQL Server. */
export function readSelectInto({ tokens, dialect }: Statement): Creation | undefined {
  const into = dialect === 'mysql' ? -1 : findOutsideBrackets(tokens, 0, (key) => key === 'INTO');
  const first = skip(tokens, into + 1, 'TEMP', 'TEMPORARY');
  const table = into < 0 ? undefined : readTableName(tokens, skip(tokens, first, 'UNLOGGED', 'TABLE'));
  if (!table) return undefined;
  const temporary = first > into + 1 || table.name.startsWith('#');
  return { kind: 'create', table, isView: false, temporary, conditional: false, ...readQuery(tokens, 0) };
}
