import { placeOfTable } from '../../schema/model/table';
import { nearestNames } from '../../sql/similar';
import type { SchemaDoubt } from './context';

const REASON =
  'tests may set up a schema of their own; a CREATE TABLE in this file or in a shared fixture would settle it';

/** Scope: files among the tests. For columns, only the tables that another test defines in its own way. */
export const testSchema: SchemaDoubt = {
  onTable(name, { snippet, visible, workspace }) {
    if (!workspace.testRole(snippet.expression.file)) return undefined;
    const table = workspace.definitionsOf(name).find(({ source }) => workspace.testRole(source.path));
    if (!table && snippet.evidence === 'script') return undefined;
    // A test often makes its tables through the program's own interface, as in `api.create("dogs")`.
    const explainsName = !!table || nearestNames(name, visible.knownNames).length === 0;
    return { code: 'test-schema', reason: REASON, cause: table && placeOfTable(table), explainsName };
  },
  onColumn(table, column, { snippet, workspace }) {
    const { file } = snippet.expression;
    if (!workspace.testRole(file) || table.source.path === file) return undefined;
    const rival = workspace
      .definitionsOf(table.key)
      .find(
        (each) =>
          each.source.path !== table.source.path &&
          workspace.testRole(each.source.path) &&
          (column === undefined || each.open || each.column(column)),
      );
    return rival && { code: 'test-schema', reason: REASON, cause: placeOfTable(rival), explainsName: true };
  },
};
