import { Interner } from '../../incremental/places';
import type { Extraction } from './extraction';

const PLACED_LISTS = [
  'snippets',
  'connections',
  'unreadTables',
  'routines',
  'upgradeSigns',
  'upgradePlans',
  'unchecked',
  'skipped',
] as const;

/** All in an extraction that an edit may move. */
export function placedItemsOf(extraction: Extraction | undefined): object[] {
  return PLACED_LISTS.flatMap((list): readonly object[] => extraction?.[list] ?? []);
}

/** The extraction with the earlier one's objects in place of those that equal them. */
export function withEarlierItems(extraction: Extraction, earlier: Extraction, path: string): Extraction {
  const interner = new Interner(placedItemsOf(earlier), path);
  const lists = PLACED_LISTS.map((list) => [list, extraction[list].map((item: object) => interner.intern(item))]);
  return { ...extraction, ...(Object.fromEntries(lists) as Partial<Extraction>) };
}
