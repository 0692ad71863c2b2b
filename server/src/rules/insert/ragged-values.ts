import { isRequired } from '../../schema/model/structure';
import { readValues, type Values } from '../../sql/insert';
import { spanning } from '../../text/span';
import { hasSyntaxError } from '../../verdict/verdict';
import { RACING } from '../shared/examples';
import type { Finding, Fix, Rule, StatementContext } from '../shared/rule';
import { count, forFirstRows } from '../shared/wording';
import { filledColumns, mayExpandToList, targetOf } from './cells';
import { insertItems } from './edits';

function commonestLength(lengths: readonly number[]): number {
  const counts = new Map<number, number>();
  for (const length of lengths) counts.set(length, (counts.get(length) ?? 0) + 1);
  return [...counts].sort((a, b) => b[1] - a[1] || b[0] - a[0])[0]?.[0] ?? 0;
}

function inspectValues(context: StatementContext, values: Values): Finding[] {
  const { statement } = context;
  const target = targetOf(context);
  if (values.rows.every(({ items }) => items.length === values.rows[0]?.items.length)) return [];
  const rows = values.rows.filter(
    ({ items, closed }) => closed && items.length > 0 && !items.some((item) => mayExpandToList(context, item)),
  );
  const lengths = rows.map(({ items }) => items.length);
  const insert = statement.insert?.values?.keyword === values.keyword ? statement.insert : undefined;
  const columns = insert && target && filledColumns(insert, target);
  const listed = insert?.columns?.items.length ?? columns?.length;
  const wanted = listed !== undefined && lengths.includes(listed) ? listed : commonestLength(lengths);
  const odd = rows.filter(({ items }) => items.length !== wanted);
  const pad = (): Fix[] => {
    const short = odd.filter(({ items }) => items.length < wanted);
    if (short.some(({ items }) => columns?.slice(items.length).some(isRequired))) return [];
    const filler = insert && statement.dialect !== 'sqlite' ? 'DEFAULT' : 'NULL';
    const nulls = (have: number): string[] => Array<string>(wanted - have).fill(statement.keywords(filler));
    const edits = short.map(({ items }) => insertItems(statement, items, items.length, nulls(items.length)));
    return [
      {
        title:
          short.length === 1 ? `Pad the row with ${filler}` : `Pad ${count(short.length, 'short row')} with ${filler}`,
        safe: false,
        edits,
      },
    ];
  };
  return forFirstRows(odd, (row) => ({
    span: spanning(row),
    message: `This row has ${count(row.items.length, 'value')} where the others have ${wanted}. All rows of a VALUES must be equally long.`,
    group: 'rows',
    fixes: row.items.length < wanted ? pad : undefined,
  }));
}

function inspect(context: StatementContext): Finding[] | undefined {
  const { statement, verdict } = context;
  // What SQLite accepts in a view or trigger is checked as a statement of its own.
  if (hasSyntaxError(verdict) || (statement.ddl && verdict.accepted)) return undefined;
  let findings: Finding[] | undefined;
  statement.tokens.forEach((token, index) => {
    if (token.key !== 'VALUES') return;
    const own = statement.insert?.values;
    const values = own?.keyword === token ? own : readValues(statement.tokens, index);
    if (values && values.rows.length > 1) (findings ??= []).push(...inspectValues(context, values));
  });
  return findings;
}

export const raggedValues: Rule = {
  code: 'ragged-values',
  severity: 'error',
  anyDialect: true,
  docs: {
    summary: 'The rows of a VALUES are of unequal length.',
    details:
      'It applies wherever VALUES stands, and needs no schema. The rows that differ from the column list, or from most other rows, are marked.',
    fixes: ['Pad the short rows with NULL'],
    given: RACING,
    wrong: { 'add.sql': 'INSERT INTO lap (driver, seconds) VALUES (1, 61.5), (2);' },
    right: { 'add.sql': 'INSERT INTO lap (driver, seconds) VALUES (1, 61.5), (2, NULL);' },
  },
  explains: { kinds: ['other'], yieldsTo: ['syntax-error'] },
  explain: ({ kind }, context) => (kind === 'other' && inspect(context)?.length ? [] : undefined),
  inspect,
};
