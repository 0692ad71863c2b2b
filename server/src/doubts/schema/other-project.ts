import { placeOfTable, type Table } from '../../schema/model/table';
import type { SchemaDoubt } from './context';

/** Scope: the tables of unrelated projects and of other systems, which may be shared in ways that the code doesn't show. */
export const otherProject: SchemaDoubt = {
  onTable(name, { snippet, visible, workspace }) {
    const isApart = ({ source }: Table): boolean =>
      workspace.relationBetween(snippet.expression.file, source.path) === 'apart';
    const hasOwnFile = visible.tables().some(({ source }) => source.kind === 'database');
    const table = workspace
      .definitionsOf(name)
      .find((each) => each.dialect === 'other' || (isApart(each) && !hasOwnFile));
    const reason = `\`${name}\` is defined only for another project or system; name that file in \`schema\` if it applies here`;
    return table && { code: 'other-project', reason, cause: placeOfTable(table), explainsName: true };
  },
};
