import { limitBehind } from '../engine/database';
import { prepareForQuery } from '../schema/model/sandbox-setup';
import { DIALECT_NAMES } from '../sql/dialect';
import { HoleFiller } from '../sql/holes';
import { QUERY_VERBS } from '../sql/keywords';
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
  | { readonly sql: string; readonly steps: readonly PlanStep[]; readonly notes: readonly string[] }
  | { readonly problem: string };

/** The step of a trigger at an offset, or else its first. `new.id` and `old.id` become placeholders. */
function triggerStep({ tokens, text }: Statement, offset: number): Statement | undefined {
  const begin = tokens.findIndex(({ key }, index) => key === 'BEGIN' && tokens[index - 1]?.key !== '.');
  const bounds = tokens.filter(({ key }, index) => index === begin || key === ';');
  const at = Math.max(
    0,
    bounds.slice(0, -1).findLastIndex(({ end }) => end < offset),
  );
  const [from, to] = [bounds[at], bounds[at + 1]];
  if (!from || !to) return undefined;
  const edits = tokens.flatMap(({ key, start }, index) => {
    const column = (key === 'NEW' || key === 'OLD') && tokens[index + 1]?.key === '.' ? tokens[index + 2] : undefined;
    return column && start > from.start && start < to.start ? { start, end: column.end, text: '?' } : [];
  });
  // RAISE compiles only inside a trigger.
  const step = applyEdits(text.slice(0, to.start), edits).slice(from.end).trim();
  return new Statement(step.replace(/\bRAISE\s*\((?:'[^']*'|[^'()])*\)/gi, 'NULL'));
}

/** The statement without its EXPLAIN, the query of a `CREATE … AS`, or a step of a trigger. */
function plannedPart(statement: Statement, offset: number): Statement | undefined {
  const { tokens, ddl, verb, text } = statement;
  if (ddl?.verb === 'CREATE' && ddl.object === 'trigger') return triggerStep(statement, offset);
  const afterExplain = tokens[0]?.key !== 'EXPLAIN' ? 0 : tokens[1]?.key === 'QUERY' ? 3 : 1;
  const first = tokens[ddl?.query ?? (QUERY_VERBS.has(verb) ? afterExplain : -1)];
  return first && new Statement(text.slice(first.start));
}

/** SQLite also says SCAN of a subquery's rows, of constants, and of any use of a virtual table. */
function isFullScan(detail: string, intermediates: ReadonlySet<string>, seeksRowid: boolean): boolean {
  const [, verb, name = '', how = ''] =
    /^(SCAN|SEARCH) (.*?)( USING .*| VIRTUAL TABLE .*)?(?: LEFT-JOIN)?$/s.exec(detail) ?? [];
  if (!verb || intermediates.has(fold(name)) || /^\(|CONSTANT ROWS?$|-ROW VALUES CLAUSE$/.test(name)) return false;
  // A bare SEARCH is for min() or max(), and has no index unless the argument is the rowid.
  if (verb === 'SEARCH' && how === '') return !seeksRowid;
  // An automatic index is built anew, from every row, each time that the statement runs.
  return verb === 'SCAN' ? !how.startsWith(' VIRTUAL') : how.includes(' AUTOMATIC ');
}

function takesExtremeOfRowid({ statement, resolver }: StatementView): boolean {
  return statement.tokens.some((token, index) => {
    const opener = statement.key(index - 1) === '.' ? index - 3 : index - 1;
    const isArgument =
      /^M(?:IN|AX)$/.test(statement.key(opener - 1)) &&
      statement.key(opener) === '(' &&
      statement.key(index + 1) === ')';
    return (
      isArgument &&
      resolver.resolve(token).some(({ column }) => column.autoNumbered || /^(?:_?rowid_?|oid)$/i.test(column.name))
    );
  });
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
  const seeksRowid = takesExtremeOfRowid(view);
  const top: PlanStep[] = [];
  const children = new Map<string, PlanStep[]>();
  for (const [id = '', parent = '', , detail = ''] of rows) {
    const step = { detail, isFullScan: isFullScan(detail, intermediates, seeksRowid), steps: [] };
    (children.get(parent) ?? top).push(step);
    children.set(id, step.steps);
  }
  return top;
}

/** How SQLite would run the statement. It is planned against empty tables, and not run. */
export function queryPlanOf(view: StatementView, cursor: number): QueryPlan {
  const { dialect } = view.statement;
  if (dialect !== 'sqlite')
    return { problem: `Only SQLite's plans can be shown, and this is ${DIALECT_NAMES[dialect]}.` };
  const statement = plannedPart(view.statement, cursor - view.checkInput.offset);
  if (!statement) return { problem: 'Only a query, an INSERT, an UPDATE or a DELETE has a plan.' };
  const { sandbox, open, limit } = prepareForQuery(view.checkInput.engine, statement, view.chosenSchema, true);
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
        rows.some(([, , , detail]) => detail?.includes(' VIRTUAL TABLE ')) &&
          "A virtual table's module picks its own index, which is not shown.",
      ];
      return {
        sql: statement.text,
        steps: treeOf(rows, statement, view),
        notes: notes.filter((note) => note !== false),
      };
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
