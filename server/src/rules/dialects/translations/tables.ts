import { says, skip } from '../../../dialects/ddl/words';
import { type Item, type List, removeItems } from '../../../sql/lists';
import { nameKey, unquote } from '../../../sql/names';
import type { Statement } from '../../../sql/statement';
import { TABLE_CONSTRAINTS } from '../../../sql/table-body';
import { remove } from '../../../text/edits';
import { spanning } from '../../../text/span';
import { COLUMN_TRANSLATIONS, type Definition } from './columns';
import { numbering } from './numbering';
import { between, MYSQL, type Translation, POSTGRESQL, removeTokens, SQL_SERVER, withArguments } from './translation';

const MYSQL_OPTIONS = /^(?:ENGINE|TYPE|DEFAULT|CHARSET|CHARACTER|COLLATE|AUTO_INCREMENT|COMMENT|ROW_FORMAT)$/;

function rangeOf(statement: Statement, { start, tokens }: Item): Definition {
  const first = statement.indexAt(start);
  return { first, last: first + tokens.length - 1 };
}

function tableOptions(statement: Statement, { next }: List): Translation[] {
  const { tokens } = statement;
  const key = statement.key(next);
  const isStorage =
    key === 'ON' || key === 'TEXTIMAGE_ON'
      ? SQL_SERVER
      : key === 'TABLESPACE' || says(tokens, next, 'WITH (')
        ? POSTGRESQL
        : undefined;
  const system = MYSQL_OPTIONS.test(key) ? MYSQL : isStorage;
  // A query after the options, or a next statement, must not go with them.
  if (
    !system ||
    tokens.slice(next).some((token) => ['SELECT', 'CREATE', 'INSERT', 'DROP', 'ALTER'].includes(token.key))
  )
    return [];
  const span = between(statement, next, tokens.length - 1);
  const start = /AUTO_INCREMENT\s*=?\s*(\d+)/i.exec(statement.textOf(span))?.[1] ?? '1';
  const advice = 'SQLite has one way to store a table, and all its text is Unicode, so leave the options out.';
  const loses = start === '1' ? undefined : `its first number ${start}`;
  return [{ span, systems: [system], advice, edits: [removeTokens(statement, next, tokens.length - 1)], loses }];
}

/** MySQL's `KEY name (columns)`. A column named `key` has numbers in its brackets, if it has any. */
function inlineIndex(statement: Statement, list: List, item: Item): Translation | undefined {
  const { tokens } = item;
  const keyword = skip(tokens, 0, 'FULLTEXT', 'SPATIAL');
  const open = [keyword + 1, keyword + 2].find((at) => tokens[at]?.key === '(');
  const isIndex = ['KEY', 'INDEX'].includes(tokens[keyword]?.key ?? '') || keyword > 0;
  const column = open === undefined ? undefined : tokens[open + 1];
  if (!isIndex || !column || !statement.tableBody?.columns.some(({ name }) => nameKey(name) === nameKey(column)))
    return undefined;
  return {
    span: spanning(item),
    systems: [MYSQL],
    construct: 'An index inside `CREATE TABLE`',
    advice: 'In SQLite, it takes a `CREATE INDEX` of its own.',
    edits: removeItems(statement.text, list.items, new Set([list.items.indexOf(item)])),
    loses: `the index on ${unquote(column)}`,
  };
}

/** What the other systems add to PRIMARY KEY and UNIQUE, on a column or on the table. */
function keyOption(statement: Statement, at: number, { last }: Definition): Translation | undefined {
  const { tokens } = statement;
  const key = statement.key(at);
  const option = (end: number, system: string): Translation => ({
    span: between(statement, at, end),
    systems: [system],
    advice: 'SQLite has one kind of index, so leave this out.',
    edits: [removeTokens(statement, at, end)],
  });
  if ((key === 'CLUSTERED' || key === 'NONCLUSTERED') && ['KEY', 'UNIQUE'].includes(statement.key(at - 1)))
    return option(at, SQL_SERVER);
  if (says(tokens, at, 'USING BTREE') || says(tokens, at, 'USING HASH')) return option(at + 1, MYSQL);
  if (says(tokens, at - 1, ') WITH (')) return option(withArguments(statement, at), SQL_SERVER);
  if (key === 'ON' && at === last - 1 && tokens[last]?.kind === 'quoted') return option(last, SQL_SERVER);
  return undefined;
}

function namedUnique(statement: Statement, at: number): Translation | undefined {
  const open = [at + 2, at + 3].find((each) => statement.key(each) === '(');
  if (statement.key(at) !== 'UNIQUE' || statement.key(at + 1) === '(' || open === undefined) return undefined;
  if (statement.key(at + 1).endsWith('CLUSTERED')) return undefined;
  const edits = [removeTokens(statement, at + 1, open - 1)];
  return {
    span: between(statement, at, open - 1),
    systems: [MYSQL],
    advice: 'SQLite writes `UNIQUE (columns)`.',
    edits,
  };
}

function defaultSchemas(statement: Statement): Translation[] {
  return statement.tokens.flatMap((token, at) => {
    const system = nameKey(token) === 'dbo' ? SQL_SERVER : nameKey(token) === 'public' ? POSTGRESQL : undefined;
    const span = between(statement, at, at + 1);
    return system && statement.key(at + 1) === '.'
      ? { span, systems: [system], advice: 'SQLite has no schemas.', edits: [remove(span)] }
      : [];
  });
}

function scan(range: Definition, from: number, recognise: (at: number) => Translation | undefined): Translation[] {
  const translations: Translation[] = [];
  for (let at = from; at <= range.last; at++) {
    const translation = recognise(at);
    if (translation && translation.span.start >= (translations.at(-1)?.span.end ?? 0)) translations.push(translation);
  }
  return translations;
}

function inColumn(statement: Statement, column: Definition): Translation[] {
  return scan(column, column.first + 1, (at) =>
    COLUMN_TRANSLATIONS.reduce<Translation | undefined>(
      (found, recognise) => found ?? recognise(statement, at, column),
      keyOption(statement, at, column),
    ),
  );
}

/** Every construct of another system in a CREATE TABLE or an added column, in the order in which to translate them. */
export function tableTranslations(statement: Statement): Translation[] {
  const body = statement.tableBody;
  if (!body) return [];
  const { list } = body;
  const items = list?.items ?? body.columns;
  const indexes = new Map(list?.items.map((item) => [item, inlineIndex(statement, list, item)]));
  const isConstraint = ({ tokens }: Item): boolean => TABLE_CONSTRAINTS.has(tokens[0]?.key ?? '');
  const columns = items
    .filter((item) => !isConstraint(item) && !indexes.get(item))
    .map((item) => rangeOf(statement, item));
  const constraints = items.filter(isConstraint).map((item) => rangeOf(statement, item));
  return [
    ...defaultSchemas(statement),
    ...(list ? tableOptions(statement, list) : []),
    ...[...indexes.values()].flatMap((translation) => translation ?? []),
    ...constraints.flatMap((range) =>
      scan(range, range.first, (at) => keyOption(statement, at, range) ?? namedUnique(statement, at)),
    ),
    ...columns.flatMap((column) => inColumn(statement, column)),
    // Last, since it needs the table's key in a form that SQLite reads.
    ...columns.flatMap((column) => scan(column, column.first + 1, (at) => numbering(statement, at, column))),
  ];
}
