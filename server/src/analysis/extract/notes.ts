import type { Place } from '../../text/span';
import type { Extraction } from './extraction';
import type { Helper } from './helper-index';

/** What became of a call of a helper. One that is `passed-on` names the helper that it stands in. */
export type CallOutcome = { readonly call: Place; readonly name: string } & (
  { readonly kind: 'followed' | 'unfollowed' } | { readonly kind: 'passed-on'; readonly helper: string }
);

/** What an extraction learns along the way. The lists only grow, so what one task has added can be added again. */
export interface Notes {
  readonly helpers: Helper[];
  readonly outcomes: CallOutcome[];
  /** The literals that snippets have been made of. */
  readonly covered: Place[];
  readonly skipped: Extraction['skipped'][number][];
  /** The other files that were opened or searched. */
  readonly files: string[];
}

const LISTS = ['helpers', 'outcomes', 'covered', 'skipped', 'files'] as const;

export const emptyNotes = (): Notes => ({ helpers: [], outcomes: [], covered: [], skipped: [], files: [] });

/** Does the work, and gives what it has added to the notes. */
export function notesAddedBy(notes: Notes, work: () => void): Partial<Notes> {
  const lengths = LISTS.map((list) => notes[list].length);
  work();
  const added = LISTS.map((list, index) => [list, notes[list].slice(lengths[index])] as const);
  return Object.fromEntries(added.filter(([, items]) => items.length > 0));
}

export function addNotes(notes: Notes, added: Partial<Notes>): void {
  for (const list of LISTS) for (const item of added[list] ?? []) (notes[list] as unknown[]).push(item);
}
