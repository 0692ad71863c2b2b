import { allUniqueIndexesOf } from '../../schema/model/unique-indexes';
import { type Item, readList } from '../../sql/lists';
import { nameKey } from '../../sql/names';
import { insertAt, replace } from '../../text/edits';
import { spanning } from '../../text/span';
import type { Finding, StatementContext } from '../shared/rule';
import { code } from '../shared/wording';

const keyOf = (terms: readonly Item[]): string =>
  terms
    .map(({ tokens }) =>
      tokens
        .filter(({ key }) => key !== 'ASC' && key !== 'DESC')
        .map(nameKey)
        .join(' '),
    )
    .sort()
    .join();

/** An upsert that names the columns of a partial index matches it only with the index's own WHERE. */
export function explainPartialIndex({ statement, target }: StatementContext): Finding | undefined {
  const { tokens } = statement;
  const indexes = target ? allUniqueIndexesOf(target) : [];
  for (const [at, { key }] of tokens.entries()) {
    const list = key === 'CONFLICT' && statement.key(at - 1) === 'ON' ? readList(tokens, at + 1) : undefined;
    const matches = list ? indexes.filter(({ terms }) => keyOf(terms) === keyOf(list.items)) : [];
    const conditions = matches.flatMap(({ condition }) => condition ?? []);
    const [first] = conditions;
    if (!list || first === undefined || conditions.length < matches.length) continue;
    const action = tokens.findIndex((token, index) => index >= list.next && token.key === 'DO');
    const written = action > list.next ? { start: list.end, end: tokens[action - 1]?.end ?? list.end } : undefined;
    if (written && conditions.some((condition) => statement.textOf(written).endsWith(condition))) continue;
    return {
      span: spanning(list),
      message: `The unique index on these columns is partial, so the upsert must repeat its condition before DO: ${code(`WHERE ${first}`)}.`,
      fixes: () =>
        conditions.map((condition) => {
          const where = ` ${statement.keywords('WHERE')} ${condition}`;
          return {
            title: `Add${where}`,
            safe: false,
            edits: [written ? replace(written, where) : insertAt(list.end, where)],
          };
        }),
    };
  }
  return undefined;
}
