import type { EditSlot } from '../../snippet/call';
import { sameName } from '../../sql/names';
import { visibleName } from '../../sql/outline';
import { insertAt } from '../../text/edits';
import { RACING } from '../shared/examples';
import type { CheckedStatement, Fix, Rule } from '../shared/rule';
import { code, listOf } from '../shared/wording';
import { fill, inAndroid } from '../shared/host-code';

/** The column goes last, so that code which reads the others by number still works. */
function selectRowid({ statement, offset }: CheckedStatement, gap: EditSlot | undefined, isAssembled: boolean): Fix[] {
  const block = statement.outline.positions.find(({ clause, depth }) => clause === 'select' && depth === 0)?.block;
  const [first, second] = block?.relations ?? [];
  const [table, last] = [first && visibleName(first), block?.results.at(-1)];
  // A rowid would make every row distinct.
  if (!table || !last || statement.key(1) === 'DISTINCT') return [];
  const column = `${second ? `${table.text}.` : ''}rowid AS _id`;
  const title = `Select ${column}`;
  if (!isAssembled) return [{ title, safe: false, edits: [insertAt(offset + last.end, `, ${column}`)] }];
  return gap && !/["\\]/.test(column) ? [{ title, safe: false, edits: [], fileEdits: [fill(gap, column)] }] : [];
}

const SHOW = 'new SimpleCursorAdapter(context, layout, cursor, new String[] {"name"}, views, 0);';

export const cursorMissingId: Rule = {
  code: 'cursor-missing-id',
  severity: 'error',
  docs: {
    summary: 'A cursor without an `_id` column is given to a `CursorAdapter`.',
    details:
      "Android's cursor adapters tell rows apart by a column called `_id`, in exactly that case, and throw when there " +
      "is none. The rule is silent when the cursor's query or its columns are not known.",
    fixes: ['Select `rowid AS _id`'],
    given: RACING,
    wrong: inAndroid('Cursor cursor = db.rawQuery("SELECT name FROM driver", null);', SHOW),
    right: inAndroid('Cursor cursor = db.rawQuery("SELECT name, id AS _id FROM driver", null);', SHOW),
  },
  inspectSnippet({ snippet, statements: [query] }) {
    const { adapters = [], newColumn } = snippet.call ?? {};
    const results = adapters.length > 0 ? query?.resultColumns() : undefined;
    const columns = results?.[0];
    if (!query || !columns?.length || results?.some((each) => each.includes('_id'))) return undefined;
    const miscased = columns.find((name) => sameName(name, '_id'));
    const problem = miscased
      ? `this query returns ${code(miscased)}, and the case matters`
      : `this query returns only ${listOf(columns.map(code))}`;
    return adapters.map((place) => ({
      span: place,
      message: `The adapter needs a column called ${code('_id')}, but ${problem}. Give the key that name, as in ${code('rowid AS _id')}.`,
      fixes: () => selectRowid(query, newColumn, snippet.assembled === true),
    }));
  },
};
