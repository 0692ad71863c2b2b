import { placeOfStatement, type Table } from '../../schema/model/table';
import { writesIn } from '../../schema/sources/named-tables';
import type { Snippet } from '../../snippet/snippet';
import { fold, nameKey } from '../../sql/names';
import { isTypoOf } from '../../sql/similar';
import type { Place } from '../../text/span';
import type { DoubtContext, SchemaDoubt, ScopedDoubt } from './context';

/** Why some code may meet an older form of the schema. */
export interface UpgradeEvidence {
  readonly cause: Place;
  /** As the start of a sentence: "a test of the schema's version controls it". */
  readonly finding: string;
  /** The folded names of the tables that it holds for. Undefined for all. */
  readonly tables?: readonly string[] | undefined;
  /** The code is certainly for an older schema. Otherwise it only may be. */
  readonly isConclusive: boolean;
  /** `if hasTable("role")` allows for a missing table, and says nothing of a known one's columns. */
  readonly isAboutExistence?: boolean;
  /** `try { … } catch {}` around a write only hides its failure, and is no sign of an old column. */
  readonly isAboutReads?: boolean;
}

/**
 * An old name has its origin in the old schema. One that `looksNew` needs another: it is one slip of the fingers from
 * today's, or the statement fills it, whereas an upgrade carries data out of old names.
 */
function doubtFrom(
  all: readonly UpgradeEvidence[],
  names: readonly string[],
  looksNew: boolean,
): ScopedDoubt | undefined {
  const fitting = all.filter(({ tables }) => !tables || tables.some((table) => names.includes(table)));
  const evidence = fitting.find(({ isConclusive }) => isConclusive) ?? fitting[0];
  return (
    evidence && {
      code: 'older-schema',
      reason: `${evidence.finding}, so it may meet an older schema; migrations that build that schema would settle it`,
      cause: evidence.cause,
      explainsName: evidence.isConclusive && !looksNew,
      mayHaveChanged: evidence.isConclusive,
    }
  );
}

/** After `ALTER TABLE note RENAME body TO text`, the same script has no `body` in any schema. */
function isRemovedBy(snippet: Snippet, { history }: Table, column: string): boolean {
  return history.some(({ snippet: changer, statement: { ddl } }) => {
    const alteration = changer === snippet ? ddl?.alteration : undefined;
    return (
      (alteration?.action === 'rename-column' || alteration?.action === 'drop-column') &&
      nameKey(alteration.column) === fold(column)
    );
  });
}

function evidenceFor({ snippet, viewpoint, workspace }: DoubtContext): readonly UpgradeEvidence[] {
  if (viewpoint.isolated) return [];
  const own = workspace.upgradeEvidenceFor(snippet);
  if (!viewpoint.chain?.changesSchema) return own;
  const cause = { file: snippet.expression.file, start: 0, end: 0 };
  return [{ cause, finding: 'it is a migration for tables that its chain does not create', isConclusive: true }];
}

/** Scope: the code that the evidence controls, and in it the tables that the evidence names. */
export const olderSchema: SchemaDoubt = {
  onTable(name, context) {
    if (context.viewpoint.chain?.isSelfContained) return undefined;
    const isTypo = context.visible.knownNames.some((known) => isTypoOf(name, known));
    return doubtFrom(evidenceFor(context), [name], isTypo || writesIn(context.snippet).has(name));
  },

  onColumn(table, column, context) {
    if (column !== undefined && isRemovedBy(context.snippet, table, column)) return undefined;
    const isTypo = column !== undefined && table.structure.columns.some(({ name }) => isTypoOf(column, name));
    if (table.source !== context.viewpoint.source) {
      const isWritten = column !== undefined && !!writesIn(context.snippet).get(table.key)?.has(fold(column));
      const formerNames = table.history.flatMap(({ statement: { ddl } }) => (ddl ? nameKey(ddl.name) : []));
      return doubtFrom(
        evidenceFor(context).filter(
          ({ isAboutExistence, isAboutReads }) => !isAboutExistence && !(isAboutReads && isWritten),
        ),
        [table.key, ...formerNames],
        isTypo || isWritten,
      );
    }
    const change = context.visible.workspaceTables.changeFromElsewhere(table.key, column && fold(column));
    const finding = 'another file changes the table at some point between the migrations';
    return change && doubtFrom([{ cause: placeOfStatement(change), finding, isConclusive: true }], [], isTypo);
  },
};
