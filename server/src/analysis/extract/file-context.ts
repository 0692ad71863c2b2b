import type { Routine, Snippet } from '../../snippet/snippet';
import { HOLE } from '../../sql/tokens';
import { spanning } from '../../text/span';
import { type CallContext, type Module, type Origin, placeOf, type Term } from '../flow/terms';
import type { DriverSpec } from '../ir/driver-spec';
import { reasonFor } from '../ir/limits';
import type { StringNode } from '../ir/nodes';
import { type CallRewrite, Evaluator } from '../values/evaluator';
import type { ModuleGraph } from '../values/module-graph';
import type { Text } from '../values/value';
import { FileHelpers } from './file-helpers';
import { emptyNotes } from './notes';
import { variantsOf } from './variants';

const importedDrivers = new WeakMap<Module, readonly DriverSpec[]>();

export function driversOf(module: Module): readonly DriverSpec[] {
  let drivers = importedDrivers.get(module);
  if (!drivers) {
    drivers = [
      ...new Set(module.terms.imports.flatMap(({ specifier }) => module.libraries.driverImportedAs(specifier) ?? [])),
    ];
    importedDrivers.set(module, drivers);
  }
  return drivers;
}

/** What the readers share while one file, or one task of it, is extracted. */
export class FileContext {
  readonly module: Module;
  readonly evaluator: Evaluator;
  /** Opens no other file. For questions that are asked of much ordinary code. */
  readonly localEvaluator: Evaluator;
  /** A library's reader carries what it learns from one call to the next, so the file can't be divided into tasks. */
  isUndivided = false;

  /** The limit that left a part of the current string unread. */
  limitReached: string | undefined;
  private readonly covered = new Set<StringNode>();

  constructor(
    moduleGraph: ModuleGraph,
    private readonly rewrites: ReadonlyMap<string, CallRewrite>,
    readonly notes = emptyNotes(),
    readonly helpers = new FileHelpers(moduleGraph, notes),
  ) {
    this.module = moduleGraph.home;
    this.evaluator = new Evaluator(moduleGraph, rewrites);
    this.localEvaluator = new Evaluator({
      home: moduleGraph.home,
      resolve: () => undefined,
      matching: () => [],
      helpersNamed: () => [],
      textOf: () => undefined,
      isOverridden: () => false,
    });
  }

  /** A context that remembers nothing, and adds to the same notes. */
  withGraph(moduleGraph: ModuleGraph): FileContext {
    return new FileContext(moduleGraph, this.rewrites, this.notes, this.helpers.withGraph(moduleGraph));
  }

  /** Notes that a snippet has been made of the text's literals. */
  cover({ parts }: Text): void {
    for (const { node, source } of parts) {
      if (!node || this.covered.has(node)) continue;
      this.covered.add(node);
      this.notes.covered.push({ file: source.module.path, start: node.start, end: node.end });
    }
  }

  /** Makes the snippets of one string, on its own budget. `isSql` says whether a limit is worth reporting. */
  snippetsAt(
    origin: Origin | Term,
    isSql: boolean | (() => boolean),
    work: () => readonly Snippet[],
  ): readonly Snippet[] {
    let snippets = this.attempt(work);
    let limit = this.limitReached;
    if (!snippets && 'kind' in origin && origin.kind !== 'call' && this.attempt(() => variantsOf(this, origin))) {
      // The string is within the limits. What is past one is its connection, its values or a condition around it.
      snippets = this.attempt(work, true);
      limit = this.limitReached;
    }
    if (limit === undefined) return snippets ?? [];
    const isWhole = snippets?.length === 1 && !snippets[0]?.text.includes(HOLE);
    const matters = snippets ? snippets.length > 0 && !isWhole : typeof isSql === 'boolean' ? isSql : isSql();
    if (matters) this.notes.skipped.push({ place: placeOf(origin), reason: limit });
    return snippets ?? [];
  }

  /** Asks one question on its own budget. Past a limit, the answer is not known. */
  attempt<T>(work: () => T, isLenient = false): T | undefined {
    this.evaluator.reset(isLenient);
    this.localEvaluator.reset(isLenient);
    this.limitReached = undefined;
    try {
      return work();
    } catch (error) {
      this.limitReached = reasonFor(error);
      if (this.limitReached === undefined) throw error;
      return undefined;
    }
  }
}

export function routineOf({ routine }: CallContext): Routine | undefined {
  return routine && { name: routine.name, span: spanning(routine) };
}
