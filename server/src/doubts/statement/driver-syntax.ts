import type { Doubt } from '../../schema/model/doubt';

/** The driver's own SQLite has more than ours: libSQL's `vector_top_k(…)`, or sqlite-jdbc's `backup to`. */
export function addedByDriver(what: string): Doubt {
  return { code: 'driver-syntax', reason: `${what} that its driver adds to SQLite` };
}
