import type { Engine } from '../../engine/engine';
import type { Snippet } from '../../snippet/snippet';
import type { Dialect } from '../../sql/dialect';
import { nameKey } from '../../sql/names';
import { contains, type Place } from '../../text/span';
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

function summarize(timeline: Timeline, dialect: Dialect): SourceSchema {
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

export function schemaOfChain(
  engine: Engine,
  folder: string,
  steps: readonly ChainStep[],
  dialect: Dialect,
): ChainSchema {
  const timeline = new Timeline({ kind: 'migrations', path: folder });
  const replay = new Replay(engine, timeline, NOTHING_KNOWN);
  const versions = new Map<string, { place: Place; version: number }[]>();
  const note = ({ expression: place }: Snippet): void => {
    versions.set(place.file, [...(versions.get(place.file) ?? []), { place, version: timeline.version }]);
  };
  const inherited = new Set<string>();
  for (const { up, down, isBaseline } of steps) {
    if (isBaseline) timeline.revertTo(0);
    for (const snippet of up) {
      note(snippet);
      for (const { statement, version } of replaySnippet(replay, snippet, dialect)) {
        const ddl = statement?.ddl;
        const name = ddl && (ddl.on ?? (ddl.verb !== 'CREATE' || ddl.conditional ? ddl.name : undefined));
        if (name && !timeline.lookup(nameKey(name), false, version)) inherited.add(nameKey(name));
      }
    }
    // Only SQL that is written out needs the state that it meets on the way down.
    const last = down.findLastIndex(({ evidence }) => evidence !== 'model');
    const { version, amendments, runTimeTables } = timeline;
    const lengths = [amendments.length, runTimeTables.length] as const;
    for (const [index, snippet] of down.slice(0, last + 1).entries()) {
      note(snippet);
      if (index < last && snippet.evidence !== 'script') replaySnippet(replay, snippet, dialect);
    }
    if (timeline.version > version) timeline.revertTo(version);
    [amendments.length, runTimeTables.length] = lengths;
  }
  const introduces = new Set(timeline.createdNames().filter((name) => !inherited.has(name)));
  // By place, so that it also holds for the snippets of an edited copy of the file, with which a fix is proved.
  const versionAt = ({ expression: { file, start } }: Snippet): number | undefined => {
    const holding = versions.get(file)?.filter(({ place }) => contains(place, { start, end: start }));
    return (holding?.find(({ place }) => place.start === start) ?? holding?.[0])?.version;
  };
  return { ...summarize(timeline, dialect), timeline, versionAt, introduces };
}
