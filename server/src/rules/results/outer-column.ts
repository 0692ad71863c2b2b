import { type ColumnInScope, NameResolver } from '../../schema/model/name-resolver';
import { columnReferenceOf, COMPARISON_OPERATORS, operandUpTo } from '../../sql/expressions';
import { closerOf, onlyToken, spanOf } from '../../sql/lists';
import { fold, isName, nameKey, sameName, unquote } from '../../sql/names';
import { type Block, visibleName } from '../../sql/outline';
import { nearestNames } from '../../sql/similar';
import { Statement } from '../../sql/statement';
import type { Token } from '../../sql/tokens';
import { spanning } from '../../text/span';
import { judge } from '../../verdict/judge';
import { renameFixes } from '../compile/unknown-column';
import { isSound } from '../insert/cells';
import type { Finding, Rule, StatementContext } from '../shared/rule';
import { code, didYouMean, listOf } from '../shared/wording';

/** SQLite misses the name once the subquery, whose bracket is at `open`, stands without the query around it. */
function needsOuterQuery(context: StatementContext, open: number, block: Block, name: Token): boolean {
  const { engine, snippet, statement, chosenSchema, trigger } = context;
  const query = spanOf(statement.tokens.slice(open + 1, closerOf(statement.tokens, open)));
  const commonTables = block.commonTables.map(({ name: { start }, body }) => statement.text.slice(start, body?.end));
  const head = commonTables.length > 0 ? `WITH ${commonTables.join(', ')} ` : '';
  const { refusals } = judge({
    ...{ engine, snippet, chosenSchema, trigger },
    statement: new Statement(head + statement.textOf(query)),
    holeShape: (offset) => (offset < head.length ? 'unknown' : context.holeShape(offset - head.length + query.start)),
    mayRegister: (each) => context.mayRegister(each),
  });
  return refusals.some(({ token }) => token?.start === name.start - query.start + head.length);
}

/** The subquery's columns that refer to the outer one: by a foreign key, else by a name such as `hive_id` for `hive.id`. */
function likelyColumns(own: readonly ColumnInScope[], { table: parent, column: wanted }: ColumnInScope): string[] {
  const refers = ({ table, column }: ColumnInScope): boolean =>
    !!table?.structure.foreignKeys.some((key) => {
      const target = (key.parentColumns.length > 0 ? key.parentColumns : parent?.structure.primaryKey)?.[
        key.columns.findIndex((name) => sameName(name, column.name))
      ];
      return fold(key.table) === parent?.key && target !== undefined && sameName(target, wanted.name);
    });
  const stems = parent ? [parent.key, parent.key.replace(/ies$/, 'y').replace(/s$/, '')] : [];
  const usual = stems.flatMap((stem) => [stem + fold(wanted.name), stem]).map((name) => name.replaceAll('_', ''));
  const names = own.map(({ column }) => column.name);
  return [
    ...new Set([
      ...own.filter(refers).map(({ column }) => column.name),
      ...names.filter((name) => usual.includes(fold(name).replaceAll('_', ''))),
      ...nearestNames(wanted.name, names),
    ]),
  ];
}

function inspectSubquery(context: StatementContext, open: number): Finding | undefined {
  const { engine, statement, chosenSchema } = context;
  const block = statement.outline.positions[open + 1]?.block;
  const name = block?.results.length === 1 && block.relations.length > 0 ? onlyToken(block.results[0]) : undefined;
  if (!block || !isName(name)) return undefined;
  const resolver = new NameResolver(engine, statement, chosenSchema);
  if (block.relations.some((relation) => resolver.tableOf(relation)?.column(unquote(name)))) return undefined;
  const [outer] = resolver.resolve(name);
  if (!outer || block.relations.includes(outer.relation) || !needsOuterQuery(context, open, block, name))
    return undefined;
  const owner = visibleName(outer.relation);
  const tables = block.relations
    .flatMap((relation) => relation.name ?? relation.alias ?? [])
    .map((token) => code(unquote(token)));
  const isNegated = statement.key(open - 2) === 'NOT';
  const tested =
    statement.key(open - 1) === 'IN' ? operandUpTo(statement.tokens, open - (isNegated ? 3 : 2)) : undefined;
  const testedName = tested && columnReferenceOf(tested)?.name;
  const effect =
    testedName && nameKey(testedName) === nameKey(name)
      ? `Each row is compared with itself, so the test ${isNegated ? 'fails' : 'holds'} for every row once the subquery finds any.`
      : "The subquery gives back the outer row's own value.";
  const likely = likelyColumns(resolver.expandStar(block), outer);
  return {
    span: spanning(name),
    message: `There is no column ${code(unquote(name))} in ${listOf(tables, 'or') || 'the subquery'}, so SQLite takes the one of ${owner ? code(unquote(owner)) : 'the outer query'}. ${effect}${didYouMean(likely)}`,
    fixes: () => renameFixes(statement, name, likely),
  };
}

export const outerColumn: Rule = {
  code: 'outer-column',
  severity: 'warning',
  docs: {
    summary: 'A subquery selects a column that only the outer query has.',
    details:
      'SQL looks for an unknown name in the queries around it. So `id IN (SELECT id FROM flag)` holds for every row when ' +
      "`flag` has no `id`, and a DELETE empties its table. A name that is written with the outer table's is left alone.",
    fixes: ['Select the column that refers to the outer one'],
    given: { 'racing.db': 'CREATE TABLE lap (id INTEGER PRIMARY KEY);\nCREATE TABLE flag (lap_id INTEGER NOT NULL);' },
    wrong: { 'clean.sql': 'DELETE FROM lap WHERE id IN (SELECT id FROM flag);' },
    right: { 'clean.sql': 'DELETE FROM lap WHERE id IN (SELECT lap_id FROM flag);' },
  },
  inspect(context) {
    const { statement } = context;
    if (statement.ddl || !isSound(context)) return undefined;
    const findings: Finding[] = [];
    statement.tokens.forEach(({ key }, index) => {
      if (key !== 'SELECT' || statement.key(index - 1) !== '(') return;
      const before = statement.key(index - 2);
      const finding =
        before === 'IN' || COMPARISON_OPERATORS.has(before) ? inspectSubquery(context, index - 1) : undefined;
      if (finding) findings.push(finding);
    });
    return findings;
  },
};
