import type { Place } from '../text/span';

/** Something that makes or changes tables and isn't read: DDL in another language, a model of another ORM, `to_sql`. */
export interface UnreadSchema {
  readonly place: Place;
  /** Folded, with holes. A lone hole when it may be any table. */
  readonly table: string;
  /** It is generated from sources that may be read, so it adds nothing about a table that is known. */
  readonly isCopy?: boolean;
}
