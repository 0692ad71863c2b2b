import { insertableColumns, isRequired } from '../../schema/model/structure';
import type { Table } from '../../schema/model/table';
import type { Column } from '../../sql/column';
import { quoteName } from '../../sql/names';
import type { StatementView } from '../shared/statement-view';
import type { Suggestion } from './item';

function placeholders({ checkInput: { snippet }, statement: { dialect } }: StatementView, count: number): string {
  const style = snippet.call?.convention?.style ?? (dialect === 'postgresql' ? 'dollar' : 'question');
  return Array.from(
    { length: count },
    (_, index) => ({ question: '?', percent: '%s', dollar: `$${index + 1}` })[style],
  ).join(', ');
}

/** All columns but the one that numbers itself, then all of them, then just the required ones. */
function usefulLists({ structure }: Table): Column[][] {
  const all = insertableColumns(structure);
  const lists = [all.filter(({ autoNumbered }) => !autoNumbered), all, all.filter(isRequired)];
  return lists.filter(
    (list, index) => list.length > 0 && lists.findIndex(({ length }) => length === list.length) === index,
  );
}

const namesOf = (columns: readonly Column[], { dialect }: Table): string =>
  columns.map(({ name }) => quoteName(name, dialect)).join(', ');

/** The column list with matching placeholders, to follow `INSERT INTO table`. */
export function wholeInserts(view: StatementView, table: Table, prefix: string): Suggestion[] {
  const values = view.statement.keywords('VALUES');
  const hasValues = !!view.statement.tokens.find(({ key }) => key === 'VALUES' || key === 'SELECT');
  return usefulLists(table).map((columns) => ({
    label: `${prefix}(${namesOf(columns, table)})${hasValues ? '' : ` ${values} (${placeholders(view, columns.length)})`}`,
    kind: 'snippet',
    detail: `columns of ${table.name}`,
  }));
}

/** The names alone, for brackets that are open already. */
export function columnLists(table: Table): Suggestion[] {
  return usefulLists(table)
    .filter(({ length }) => length > 1)
    .map((columns) => ({ label: namesOf(columns, table), kind: 'snippet', detail: `columns of ${table.name}` }));
}
