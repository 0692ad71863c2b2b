import type { Position } from 'vscode-languageserver/node';
import { drawPlan, queryPlanOf } from '../features/query-plan';
import { viewAt } from '../features/shared/statement-view';
import { HOLE } from '../sql/tokens';
import { plain } from '../text/plain';
import { cursorAt, cursorOfCallAt } from '../workspace/editor/cursor';
import type { QueryPlanText } from './protocol';
import type { Scope } from './session';

/** The plan of the statement at a position, as a page of text. */
export function queryPlanAt({ snapshot, path, document }: Scope, position: Position): QueryPlanText {
  const offset = document.offsetAt(position);
  const cursor = cursorAt(snapshot, path, offset) ?? cursorOfCallAt(snapshot, path, offset);
  // Just after a statement's semicolon, that statement is meant.
  const view = cursor && (viewAt(cursor.resolved, cursor.offset) ?? viewAt(cursor.resolved, cursor.offset - 1));
  if (!cursor || !view) return { problem: 'Put the cursor in an SQL statement to see its plan.' };
  const plan = queryPlanOf(view, cursor.offset);
  if ('problem' in plan) return { problem: plain(plan.problem) };
  const tree = plan.steps.length > 0 ? ['QUERY PLAN', ...drawPlan(plan.steps)] : ['The statement searches no table.'];
  const sql = plan.sql.replaceAll(HOLE, '…').split(/\r\n?|\n/);
  return { text: [...sql, '', ...tree, '', ...plan.notes, ''].map(plain).join('\n') };
}
