import type { BindingTag } from '../../analysis/ir/library-set';
import { names } from '../../analysis/ir/standard-library';

/** A `sql` tag from anywhere else may only paste, as those do that exist for an editor's highlighting. */
export const BINDING_TAGS: readonly BindingTag[] = [
  { modules: names('expo-sqlite node:sqlite agents @vercel/postgres sql-template-strings'), takesFragments: false },
  {
    modules: names(
      'drizzle-orm kysely slonik postgres bun db0 @neondatabase/serverless @prisma/client sql-template-tag',
    ),
    ownNames: names('$queryRaw $executeRaw'),
    takesFragments: true,
  },
];
