import type { Engine } from '../../engine/engine';
import type { Snippet } from '../../snippet/snippet';
import type { Dialect } from '../../sql/dialect';
import type { Place } from '../../text/span';
import type { Catalog, RunTimeTable } from '../model/catalog';
import type { NameDoubt } from '../model/doubt';
import type { PlacedStatement, Source, Table } from '../model/table';
import { Timeline } from '../model/timeline';
import type { MigrationChain } from './migrations';
import { Replay } from './replay';
import { replaySnippet } from './steps';

/** What one source adds to the workspace's schema. */
export interface SourceSchema {
  readonly source: Source;
  readonly dialect: Dialect;
  readonly tables: readonly Table[];
  readonly amendments: readonly PlacedStatement[];
  readonly runTimeTables: readonly RunTimeTable[];
  /** Its first ATTACH. */
  readonly attach?: { readonly snippet: Snippet; readonly place: Place } | undefined;
}

export interface ChainSchema extends SourceSchema {
  readonly timeline: Timeline;
  /** The version of the timeline that a snippet of the chain's files meets. Undefined when it is in no step. */
  versionAt(snippet: Snippet): number | undefined;
  /** The tables that the chain brings into being, so that no other source can stand for them before that. */
  readonly introduces: ReadonlySet<string>;
}

/** One migration of a chain. */
export interface ChainStep {
  readonly up: readonly Snippet[];
  readonly down: readonly Snippet[];
  /** It makes the whole schema anew. */
  readonly isBaseline?: boolean;
}

const NOT_LOOKED_UP: NameDoubt = { code: 'no-schema', reason: 'other sources are not looked at here', hasOrigin: true };

export const NOTHING_KNOWN: Catalog = {
  lookup: () => [],
  tables: () => [],
  ownerOf: () => undefined,
  doubtOnTable: () => NOT_LOOKED_UP,
  doubtOnDatabases: () => NOT_LOOKED_UP,
  certainty: () => 'exact',
  doubtOnColumn: () => undefined,
  doubtOnStaleColumns: () => undefined,
  knowsOfColumn: () => true,
  hasTemporaryTables: false,
  closed: false,
};

export function mayHoldDdl({ text }: Snippet): boolean {
  return /\b(?:create|alter|attach)\b|^\.import\b/im.test(text);
}

export function summarize(timeline: Timeline, dialect: Dialect): SourceSchema {
  const { source, amendments, runTimeTables } = timeline;
  // A script's temporary tables end with it. Code may pass its connection on.
  const tables = timeline
    .tables()
    .filter((table) => !table.temporary || source.kind === 'code')
    .map((table) => (table.temporary ? table.with({ temporary: false }) : table));
  return { source, dialect, tables, amendments, runTimeTables, attach: timeline.attached };
}

export function schemaOfSnippet(engine: Engine, source: Source, snippet: Snippet, dialect: Dialect): SourceSchema {
  const timeline = new Timeline(source);
  replaySnippet(new Replay(engine, timeline, NOTHING_KNOWN), snippet, dialect);
  return summarize(timeline, dialect);
}

export function stepsOfScripts(chain: MigrationChain, snippetsOf: (path: string) => readonly Snippet[]): ChainStep[] {
  const undoing = (path: string): Snippet[] =>
    [...chain.undoes].flatMap(([down, up]) => (up === path ? snippetsOf(down) : []));
  // The empty path is what a file undoes when no migration comes before it.
  return ['', ...chain.files].map((path) => ({
    up: snippetsOf(path),
    down: undoing(path),
    isBaseline: chain.baselines.has(path),
  }));
}
