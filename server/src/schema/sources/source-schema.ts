import type { Engine } from '../../engine/engine';
import type { Snippet } from '../../snippet/snippet';
import type { Dialect } from '../../sql/dialect';
import { nameKey } from '../../sql/names';
import type { Catalog } from '../model/catalog';
import type { MigrationChain } from './migrations';
import { Replay } from './replay';
import { replaySnippet } from './steps';
import type { Source, Table, PlacedStatement } from '../model/table';
import { Timeline } from '../model/timeline';

/** What one source adds to the workspace's schema. */
export interface SourceSchema {
  readonly source: Source;
  readonly dialect: Dialect;
  readonly tables: readonly Table[];
  readonly amendments: readonly PlacedStatement[];
  /** The names, with holes, of tables that it makes at run time. */
  readonly unseen: readonly string[];
  readonly attachesDatabases: boolean;
}

export interface ChainSchema extends SourceSchema {
  readonly timeline: Timeline;
  /** The version of the timeline that each file meets. */
  readonly versions: ReadonlyMap<string, number>;
  /** The tables that the chain brings into being, so that no other source can stand for them before that. */
  readonly introduces: ReadonlySet<string>;
}

export const NOTHING_KNOWN: Catalog = {
  lookup: () => [],
  tables: () => [],
  ownerOf: () => undefined,
  lacks: () => false,
  lacksDatabase: () => false,
  certainty: () => 'exact',
  mayHave: () => false,
  hasTemporaryTables: false,
  closed: false,
};

export function mayHoldDdl({ text }: Snippet): boolean {
  return /\b(?:create|alter|attach)\b|^\.import\b/im.test(text);
}

function summarize(timeline: Timeline, dialect: Dialect): SourceSchema {
  const { source, amendments, unseen } = timeline;
  // A script's temporary tables end with it. Code may pass its connection on.
  const tables = timeline
    .tables()
    .filter((table) => !table.temporary || source.kind === 'code')
    .map((table) => (table.temporary ? table.with({ temporary: false }) : table));
  return { source, dialect, tables, amendments, unseen, attachesDatabases: timeline.attachedSince < Infinity };
}

export function schemaOfSnippet(engine: Engine, source: Source, snippet: Snippet, dialect: Dialect): SourceSchema {
  const timeline = new Timeline(source);
  replaySnippet(new Replay(engine, timeline, NOTHING_KNOWN), snippet, dialect);
  return summarize(timeline, dialect);
}

export function schemaOfChain(
  engine: Engine,
  chain: MigrationChain,
  snippetOf: (path: string) => Snippet | undefined,
  dialect: Dialect,
): ChainSchema {
  const timeline = new Timeline({ kind: 'migrations', path: chain.folder });
  const replay = new Replay(engine, timeline, NOTHING_KNOWN);
  const versions = new Map<string, number>();
  const after = new Map<string, number>();
  const inherited = new Set<string>();
  for (const path of chain.files) {
    if (chain.baselines.has(path)) timeline.revertTo(0);
    versions.set(path, timeline.version);
    const snippet = snippetOf(path);
    for (const { statement, version } of snippet ? replaySnippet(replay, snippet, dialect) : []) {
      const ddl = statement?.ddl;
      const name = ddl && (ddl.on ?? (ddl.verb !== 'CREATE' || ddl.conditional ? ddl.name : undefined));
      if (name && !timeline.lookup(nameKey(name), false, version)) inherited.add(nameKey(name));
    }
    after.set(path, timeline.version);
  }
  for (const [down, up] of chain.undoes) versions.set(down, after.get(up) ?? 0);
  const introduces = new Set(timeline.createdNames().filter((name) => !inherited.has(name)));
  return { ...summarize(timeline, dialect), timeline, versions, introduces };
}
