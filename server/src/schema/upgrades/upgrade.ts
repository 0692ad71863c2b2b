import type { Snippet } from '../../snippet/snippet';
import type { PlannedAction } from '../../snippet/upgrade-plan';
import type { Table } from '../model/table';

/** One thing that an upgrade does. */
export interface Action extends Pick<PlannedAction, 'kind' | 'guards' | 'isCaught' | 'beginsOnWrite'> {
  readonly snippet?: Snippet | undefined;
  /** The version that its step leads to, or its place among the steps. Undefined for what runs at every start. */
  readonly step: number | undefined;
}

/** What runs for a database of one version. */
export interface Route {
  /** Undefined when the code shows no versions. 0 is a new database. */
  readonly from: number | undefined;
  readonly actions: readonly Action[];
  /** What makes the whole schema of that version. Without it, only what the actions create is known. */
  readonly start?: readonly Action[] | undefined;
  /** What makes a new database of the version that it leads to, and what to call that. */
  readonly install?: { readonly name: string; readonly actions: readonly Action[] } | undefined;
}

/** Ordered changes of a database that may hold rows, wherever they are written. */
export interface Upgrade {
  /** The oldest version first. */
  readonly routes: readonly Route[];
  /** The ordinary checks see each of its statements in the schema that it meets, as in a folder of migrations. */
  readonly isChecked: boolean;
  /** What opens a transaction around the snippet, by name. */
  transactionAround(snippet: Snippet): string | undefined;
  /** Whether foreign keys are enforced when a step begins. */
  readonly hasForeignKeysOn: boolean;
  /** Renaming a table changes no view and no trigger, as on Android. */
  readonly hasLegacyRenames: boolean;
  /** The tables that the workspace has today. An old database may have had them in another form. */
  currentTables(): readonly Table[];
  /** Other code creates the table, index or trigger, or adds the column, whenever it is missing. */
  isRestoredElsewhere(name: string): boolean;
  /** Other code alters or drops the table. */
  isChangedElsewhere(table: string): boolean;
  /** A statement outside the upgrade names the table, and the column if one is given. */
  isInUse(table: string, column?: string): boolean;
}
