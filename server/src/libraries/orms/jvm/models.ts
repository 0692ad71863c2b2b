import type { FileContext } from '../../../analysis/extract/file-context';
import { type ClassTerm, placeOf } from '../../../analysis/flow/terms';
import type { Snippet } from '../../../snippet/snippet';
import { createTable, modelSnippet, type ModelStatement, unknownName } from '../ddl';

/** One snippet for each class of the file that declares a table. */
export function modelsOf(
  fileContext: FileContext,
  statementsOf: (owner: ClassTerm) => readonly ModelStatement[],
): Snippet[] {
  return fileContext.module.terms.classes.flatMap((owner) => {
    const place = placeOf(owner);
    // Past a limit, there is a table of which nothing is known.
    const statements = fileContext.attempt(() => statementsOf(owner)) ?? [
      createTable({ name: unknownName(place), columns: [] }),
    ];
    return statements.length > 0 ? [modelSnippet(place, statements)] : [];
  });
}
