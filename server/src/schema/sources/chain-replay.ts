import type { Engine } from '../../engine/engine';
import { haveSameItems } from '../../incremental/equality';
import type { Snippet } from '../../snippet/snippet';
import type { Dialect } from '../../sql/dialect';
import { nameKey } from '../../sql/names';
import { contains, type Place } from '../../text/span';
import { Timeline } from '../model/timeline';
import { Replay } from './replay';
import { type ChainSchema, type ChainStep, NOTHING_KNOWN, summarize } from './source-schema';
import { replaySnippet } from './steps';

/** How things stand after the first steps of a chain. */
interface Progress {
  readonly steps: ChainStep[];
  readonly replay: Replay;
  /** By file, the version of the timeline that each snippet meets. */
  readonly versions: Map<string, readonly { place: Place; version: number }[]>;
  /** The tables that were changed before the chain created them. */
  readonly inherited: Set<string>;
}

function copyOf({ steps, replay, versions, inherited }: Progress): Progress {
  return { steps: [...steps], replay: replay.copy(), versions: new Map(versions), inherited: new Set(inherited) };
}

/** How many steps at the start of two chains are the same. */
function commonSteps(a: readonly ChainStep[], b: readonly ChainStep[]): number {
  const differs = ({ isBaseline, up, down }: ChainStep, other?: ChainStep): boolean =>
    !other || isBaseline !== other.isBaseline || !haveSameItems(up, other.up) || !haveSameItems(down, other.down);
  const first = a.findIndex((step, index) => differs(step, b[index]));
  return first < 0 ? a.length : first;
}

function takeStep({ steps, replay, versions, inherited }: Progress, step: ChainStep, dialect: Dialect): void {
  const { timeline } = replay;
  const { up, down, isBaseline } = step;
  const note = ({ expression: place }: Snippet): void => {
    versions.set(place.file, [...(versions.get(place.file) ?? []), { place, version: timeline.version }]);
  };
  steps.push(step);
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

function schemaAfter({ replay: { timeline }, versions, inherited }: Progress, dialect: Dialect): ChainSchema {
  const introduces = new Set(timeline.createdNames().filter((name) => !inherited.has(name)));
  // By place, so that it also holds for the snippets of an edited copy of the file, with which a fix is proved.
  const versionAt = ({ expression: { file, start } }: Snippet): number | undefined => {
    const holding = versions.get(file)?.filter(({ place }) => contains(place, { start, end: start }));
    return (holding?.find(({ place }) => place.start === start) ?? holding?.[0])?.version;
  };
  return { ...summarize(timeline, dialect), timeline, versionAt, introduces };
}

/** Replays a chain of migrations. While one of them is being edited, those before it are not replayed again. */
export class ChainReplay {
  private last?: { readonly steps: readonly ChainStep[]; readonly schema: ChainSchema };
  private beforeEditedStep?: Progress;

  constructor(
    private readonly engine: Engine,
    private readonly folder: string,
    private readonly dialect: Dialect,
  ) {}

  schemaOf(steps: readonly ChainStep[]): ChainSchema {
    const { last, beforeEditedStep: saved, dialect } = this;
    const unchanged = last && commonSteps(last.steps, steps);
    if (last && unchanged === steps.length && unchanged === last.steps.length) return last.schema;
    const progress = saved && commonSteps(saved.steps, steps) === saved.steps.length ? copyOf(saved) : this.start();
    for (const step of steps.slice(progress.steps.length)) {
      if (progress.steps.length === unchanged) this.beforeEditedStep = copyOf(progress);
      takeStep(progress, step, dialect);
    }
    this.last = { steps, schema: schemaAfter(progress, dialect) };
    return this.last.schema;
  }

  private start(): Progress {
    const replay = new Replay(this.engine, new Timeline({ kind: 'migrations', path: this.folder }), NOTHING_KNOWN);
    return { steps: [], replay, versions: new Map(), inherited: new Set() };
  }
}
