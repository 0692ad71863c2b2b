import { placeOfTable } from '../../schema/model/table';
import type { SchemaDoubt } from './context';

/** Scope: a table that has a definition with unknown columns beside a full one, as a model and a generic rebuild do. */
export const openDefinition: SchemaDoubt = {
  onColumn(table, _, { visible }) {
    const rival = visible.openRivalOf(table.key);
    const reason = `the columns of another definition of \`${table.name}\` are not known; choosing one with \`schema\` would settle it`;
    return (
      rival && {
        code: 'unknown-columns',
        reason,
        cause: placeOfTable(rival),
        explainsName: false,
        mayHaveChanged: true,
      }
    );
  },
};
