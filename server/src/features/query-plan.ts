import { limitBehind } from '../engine/database';
import { prepareForQuery } from '../schema/model/sandbox-setup';
import { DIALECT_NAMES } from '../sql/dialect';
import { HoleFiller } from '../sql/holes';
import { words } from '../sql/keywords';
import { fold, nameKey } from '../sql/names';
import { visibleName } from '../sql/outline';
import { Statement } from '../sql/statement';
import { applyEdits, offsetBefore } from '../text/edits';
import type { StatementView } from './shared/statement-view';

export interface PlanStep {
  /** In SQLite's words. */
  readonly detail: string;
  /** It reads every row of a table, or of one of its indexes. */
  readonly isFullScan: boolean;
  readonly steps: PlanStep[];
}

export type QueryPlan =
  { readonly steps: readonly PlanStep[]; readonly notes: readonly string[] } | { readonly problem: string };

const PLANNED_VERBS = words('SELECT VALUES INSERT REPLACE UPDATE DELETE');

/** The statement without its EXPLAIN, or the query of a `CREATE … AS`. */
function plannedPart({ tokens, ddl, verb, text }: Statement): Statement | undefined {
  const afterExplain = tokens[0]?.key !== 'EXPLAIN' ? 0 : tokens[1]?.key === 'QUERY' ? 3 : 1;
  const first = tokens[ddl?.query ?? (PLANNED_VERBS.has(verb) ? afterExplain : -1)];
  return first && new Statement(text.slice(first.start));
}

/** SQLite also says SCAN of a subquery's rows, of constants, and of any use of a virtual table. */
function isFullScan(detail: string, intermediates: ReadonlySet<string>): boolean {
  const [, verb, name = '', how = ''] =
    /^(SCAN|SEARCH) (.*?)( USING .*| VIRTUAL TABLE .*)?(?: LEFT-JOIN)?$/s.exec(detail) ?? [];
  if (!verb || intermediates.has(fold(name)) || /^\(|CONSTANT ROWS?$|-ROW VALUES CLAUSE$/.test(name)) return false;
  // An automatic index is built anew, from every row, each time that the statement runs.
  return verb === 'SCAN' ? !how.startsWith(' VIRTUAL') : how.includes(' AUTOMATIC ');
}

function treeOf(rows: readonly string[][], statement: Statement, view: StatementView): PlanStep[] {
  const computed = new Set(
    rows.flatMap(([, , , detail = '']) => /^(?:CO-ROUTINE|MATERIALIZE) (.*)/s.exec(detail)?.slice(1).map(fold) ?? []),
  );
  const aliases = statement.outline.relations.flatMap((relation) => {
    const [own, shown] = [relation.name, visibleName(relation)];
    return shown && own && computed.has(nameKey(own)) && view.resolver.tableOf(relation)?.kind !== 'table'
      ? nameKey(shown)
      : [];
  });
  const intermediates = new Set([...computed, ...aliases]);
  const top: PlanStep[] = [];
  const children = new Map<string, PlanStep[]>();
  for (const [id = '', parent = '', , detail = ''] of rows) {
    const step = { detail, isFullScan: isFullScan(detail, intermediates), steps: [] };
    (children.get(parent) ?? top).push(step);
    children.set(id, step.steps);
  }
  return top;
}

/** How SQLite would run the statement. It is planned against empty tables, and not run. */
export function queryPlanOf(view: StatementView): QueryPlan {
  const { dialect } = view.statement;
  if (dialect !== 'sqlite')
    return { problem: `Only SQLite's plans can be shown, and this is ${DIALECT_NAMES[dialect]}.` };
  const statement = plannedPart(view.statement);
  if (!statement) return { problem: 'Only a query, an INSERT, an UPDATE or a DELETE has a plan.' };
  const { sandbox, tables, open, limit } = prepareForQuery(view.checkInput.engine, statement, view.chosenSchema, true);
  if (limit !== undefined) return { problem: `There is no plan: ${limit}.` };
  if (open.size > 0)
    return { problem: `There is no plan, since the columns of ${[...open].join(', ')} are not all known.` };

  const prefix = 'EXPLAIN QUERY PLAN ';
  const filler = new HoleFiller(statement);
  for (;;) {
    // The planner knows what NULL is, and would drop a test of it. A placeholder may be any value.
    const edits = filler.edits.map((edit) => ({ ...edit, text: edit.text.replace('NULL', '?') }));
    const rows: string[][] = [];
    const failure = sandbox.run(prefix + applyEdits(statement.text, edits), (row) => rows.push(row));
    if (!failure) {
      const notes = [
        'Planned without the statistics of ANALYZE, which can change the choice of an index.',
        statement.hasHoles && 'Parts that are known only at run time were taken as values, or left out.',
        tables.some(({ kind }) => kind === 'virtual') &&
          "A virtual table's module picks its own index, which is not shown.",
      ];
      return { steps: treeOf(rows, statement, view), notes: notes.filter((note) => note !== false) };
    }
    const offset = failure.offset < 0 ? statement.text.length : offsetBefore(edits, failure.offset - prefix.length);
    if (filler.tryAnother(offset)) continue;
    const cause = statement.hasHoles
      ? 'it does not compile without the parts that are known only at run time'
      : failure.message;
    return { problem: `There is no plan: ${limitBehind(failure) ?? cause}.` };
  }
}

/** The tree as the sqlite3 shell draws it. */
export function drawPlan(steps: readonly PlanStep[], margin = ''): string[] {
  return steps.flatMap((step, index) => {
    const isLast = index === steps.length - 1;
    return [
      `${margin}${isLast ? '`--' : '|--'}${step.detail}${step.isFullScan ? '   <-- FULL SCAN' : ''}`,
      ...drawPlan(step.steps, margin + (isLast ? '   ' : '|  ')),
    ];
  });
}
