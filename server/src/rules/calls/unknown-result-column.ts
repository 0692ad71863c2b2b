import type { ResultRead } from '../../snippet/call';
import { sameName } from '../../sql/names';
import { nearestNames } from '../../sql/similar';
import { RACING } from '../shared/examples';
import type { Finding, Fix, Rule } from '../shared/rule';
import { code, count, didYouMean, listOf } from '../shared/wording';
import { fill, inPython } from '../shared/host-code';

function check(
  { place, column, base, ignoresCase, rename }: ResultRead,
  columns: readonly string[],
): Finding | undefined {
  if (typeof column === 'number') {
    if (column >= base && column < base + columns.length) return undefined;
    return {
      span: place,
      message: `The query returns ${count(columns.length, 'column')}, counted from ${base}, so there is none at ${column}.`,
    };
  }
  if (columns.some((name) => (ignoresCase ? sameName(name, column) : name === column))) return undefined;
  const near = [...columns.filter((name) => sameName(name, column)), ...nearestNames(column, columns)];
  const unnamed = columns.find((name) => !/^\w+$/.test(name) && name.toLowerCase().includes(column.toLowerCase()));
  const advice = near.length === 0 && unnamed ? ` Name it with ${code(`${unnamed} AS ${column}`)}.` : didYouMean(near);
  const fixes = (): Fix[] =>
    near.flatMap((name) =>
      rename && /^[A-Za-z_]\w*$/.test(name)
        ? [{ title: `Change to ${name}`, safe: false, edits: [], fileEdits: [fill(rename, name)] }]
        : [],
    );
  return {
    span: place,
    message: `The query returns ${listOf(columns.map(code))}, but not ${code(column)}.${advice}`,
    fixes,
  };
}

export const unknownResultColumn: Rule = {
  code: 'unknown-result-column',
  severity: 'warning',
  docs: {
    summary: "Code reads a name or an index that the query doesn't return.",
    details:
      'Rows are followed from the call that runs the query, within one file. The rule is silent once other code has had ' +
      'the row, and when a run-time piece or a row factory may change the columns.',
    fixes: ['Change to the nearest name'],
    given: RACING,
    wrong: inPython('for row in db.execute("SELECT name FROM driver"):', '    print(row[1])'),
    right: inPython('for row in db.execute("SELECT name FROM driver"):', '    print(row[0])'),
  },
  inspectSnippet({ snippet, statements }) {
    const reads = snippet.call?.reads;
    const [only] = statements;
    const isQuery =
      only && statements.length === 1 && only.statement.verb !== 'PRAGMA' && only.statement.key(0) !== 'EXPLAIN';
    if (!reads?.length || !isQuery) return undefined;
    const likeliest = only.likeliestResultColumns();
    if (likeliest && !reads.some((read) => check(read, likeliest))) return undefined;
    const [columns, ...others] = only.resultColumns() ?? [];
    if (!columns?.length) return undefined;
    return reads.flatMap((read) => (others.every((each) => check(read, each)) && check(read, columns)) || []);
  },
};
