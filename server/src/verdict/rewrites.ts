import { ROWID_NAMES } from '../sql/keywords';
import { closerOf } from '../sql/lists';
import { isNameOrString, nameKey, unquote } from '../sql/names';
import type { Statement } from '../sql/statement';
import { hasHole } from '../sql/tokens';
import { type Edit, insertAt, replace } from '../text/edits';
import { spanning } from '../text/span';
import type { CompileInput, Refusal } from './verdict';

/** Many builds allow ORDER BY and LIMIT on UPDATE and DELETE. Ours can check them as part of a subquery. */
export function rewriteLimit(statement: Statement, index: number): Edit[] | undefined {
  const { tokens, verb, outline } = statement;
  const token = tokens[index];
  const position = outline.positions[index];
  const target = position?.block.relations.find(({ role }) => role === 'target');
  if (!token || !target?.name || !['UPDATE', 'DELETE'].includes(verb) || !['ORDER', 'LIMIT'].includes(token.key))
    return undefined;
  const has = (clause: string): boolean =>
    outline.positions.slice(0, index).some((each) => each.block === position?.block && each.clause === clause);
  const link = has('returning') ? ',' : has('where') ? 'AND' : 'WHERE';
  const table = statement.textOf(spanning(target.schema ?? target.name, target.alias ?? target.name));
  return [insertAt(token.start, ` ${link} (SELECT 1 FROM ${table} `), insertAt(statement.text.length, ')')];
}

/** Makes a step of a trigger a statement that stands alone, and refuses columns that NEW and OLD don't have. */
export function rewriteTriggerStep({ statement, trigger, chosenSchema }: CompileInput): {
  edits: Edit[];
  refusals: Refusal[];
} {
  const { tokens } = statement;
  const edits: Edit[] = [];
  const refusals: Refusal[] = [];
  const table = trigger?.table;
  tokens.forEach((token, index) => {
    const column = tokens[index + 2];
    if (token.start < (edits.at(-1)?.end ?? 0)) return;
    if (index === 0 && token.key === 'WHEN') edits.push(replace(token, 'SELECT'));
    else if (token.key === 'RAISE' && statement.key(index + 1) === '(') {
      edits.push(replace(spanning(token, tokens[closerOf(tokens, index + 1)]), 'NULL'));
    } else if (
      isNameOrString(token) &&
      ['new', 'old'].includes(nameKey(token)) &&
      statement.key(index + 1) === '.' &&
      column
    ) {
      const span = spanning(token, column);
      const name = unquote(column);
      edits.push(replace(span, 'NULL'));
      if (table?.kind !== 'table' || table.open || hasHole(column) || ROWID_NAMES.has(nameKey(column))) return;
      const definitions = [table, ...chosenSchema.catalog.lookup(table.key)];
      if (definitions.some((each) => each.column(name)) || chosenSchema.mayHave(table, name)) return;
      refusals.push({
        kind: 'column',
        message: `no such column: ${token.text}.${name}`,
        span,
        token: column,
        qualifier: token,
      });
    }
  });
  return { edits, refusals };
}
