import type { RenameTarget } from '../../features/rename/names';
import type { Table } from '../../schema/model/table';
import { fold, sameName, unquote } from '../../sql/names';
import { tokenize } from '../../sql/tokens';
import { plain } from '../../text/plain';
import type { Snapshot } from '../index/snapshot';
import { RenameDraft, RenameRefusal } from './draft';
import { alterStatement, type NewFile, nextMigration } from './migration';
import { renameInModels } from './model-edits';
import { findPossibleUses } from './possible-uses';
import { findOccurrences, renameInRowReads, renameInSql } from './sql-edits';

export interface RenamePlan {
  readonly draft: RenameDraft;
  /** For a schema that lives in a database or in migrations. */
  readonly alter?: string;
  /** The new migration that holds it. */
  readonly newFiles: readonly NewFile[];
}

/** The user may type the name with or without its quotes. */
function readName(typed: string): string {
  const [token, another] = tokenize(typed);
  const name = token?.kind === 'quoted' && !another ? unquote(token) : typed.trim();
  if (name === '' || plain(name) !== name) throw new RenameRefusal('The new name must be one line of text.');
  return name;
}

function checkName({ schema }: Snapshot, target: RenameTarget, definitions: readonly Table[], name: string): void {
  const { table, column } = target;
  if (!definitions.some((each) => column === undefined || each.column(column)) && table.source.kind === 'migrations')
    throw new RenameRefusal(`A later migration has already dropped or renamed ${target.name}.`);
  if (sameName(name, target.name)) return;
  if (column !== undefined) {
    if ([table, ...definitions].some((each) => each.column(name)))
      throw new RenameRefusal(`${table.name} already has a column ${name}.`);
    return;
  }
  if (table.dialect === 'sqlite' && /^sqlite_/i.test(name))
    throw new RenameRefusal('SQLite keeps names that start with sqlite_ for itself.');
  const tables = schema.workspaceTables(table.dialect);
  const isInTheWay = ({ source }: Table): boolean => schema.relationBetween(table.source.path, source.path) !== 'apart';
  if (tables.candidates(fold(name)).some(isInTheWay) || tables.ownerOf(fold(name)))
    throw new RenameRefusal(`The schema already has something named ${name}.`);
}

/** Works out a rename's edits, and what is left to the user. Throws a RenameRefusal when it would do harm. */
export function planRename(snapshot: Snapshot, target: RenameTarget, typed: string): RenamePlan {
  const { table, column } = target;
  const newName = readName(typed);
  const definitions = snapshot.schema
    .workspaceTables(table.dialect)
    .candidates(table.key)
    .filter((each) => target.isTable(each));
  checkName(snapshot, target, definitions, newName);
  const draft = new RenameDraft(snapshot, target, newName);
  if (newName === target.name) return { draft, newFiles: [] };

  const occurrences = findOccurrences(draft);
  renameInSql(
    draft,
    occurrences.filter(({ snippet }) => snippet.evidence !== 'model'),
  );
  renameInModels(
    draft,
    occurrences.filter(({ snippet }) => snippet.evidence === 'model'),
  );
  if (column !== undefined) renameInRowReads(draft, occurrences);
  findPossibleUses(draft);

  const isStored = definitions.some(({ source }) => source.kind === 'database' || source.kind === 'migrations');
  if (!isStored && !draft.needsAlter) return { draft, newFiles: [] };
  if (table.kind === 'view' || (table.kind === 'virtual' && column !== undefined))
    throw new RenameRefusal(
      `${table.name} is in a database or a past migration, and no ALTER can rename ${table.kind === 'view' ? 'a view' : "a virtual table's column"}. Drop it and create it anew.`,
    );
  return { draft, alter: alterStatement(target, target.name, newName), newFiles: nextMigration(draft, definitions) };
}
