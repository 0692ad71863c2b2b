import { HOLE } from '../../sql/tokens';
import type { DriverRow } from '../drivers/driver';
import { driverImportedAs, familyOf } from '../drivers/index';
import type { Extraction } from '../extraction';
import { type Module, type Origin, placeOf, type Term } from '../flow/terms';
import { reasonFor } from '../limits';
import type { Snippet } from '../snippet';
import { Evaluator } from '../values/evaluator';
import type { Project } from '../values/project';
import { variantsOf } from './variants';

const importedDrivers = new WeakMap<Module, readonly DriverRow[]>();

export function driversOf(module: Module): readonly DriverRow[] {
  let drivers = importedDrivers.get(module);
  if (!drivers) {
    const family = familyOf(module.language);
    drivers = [...new Set(module.log.imports.flatMap(({ specifier }) => driverImportedAs(family, specifier) ?? []))];
    importedDrivers.set(module, drivers);
  }
  return drivers;
}

/** What the finders share while one file is extracted. */
export class Search {
  readonly module: Module;
  readonly evaluator: Evaluator;
  /** Opens no other file. For questions that are asked of much ordinary code. */
  readonly nearby: Evaluator;
  readonly skipped: Extraction['skipped'][number][] = [];

  /** The limit that left a part of the present string unread. */
  cutShort: string | undefined;

  constructor(project: Project) {
    this.module = project.home;
    this.evaluator = new Evaluator(project);
    this.nearby = new Evaluator({ home: project.home, resolve: () => undefined, isOverridden: () => false });
  }

  /** Makes the snippets of one string, on its own budget. `isSql` says whether a limit is worth reporting. */
  snippetsAt(
    origin: Origin | Term,
    isSql: boolean | (() => boolean),
    work: () => readonly Snippet[],
  ): readonly Snippet[] {
    let snippets = this.attempt(work);
    let limit = this.cutShort;
    if (!snippets && 'kind' in origin && origin.kind !== 'call' && this.attempt(() => variantsOf(this, origin))) {
      // The string is within the limits. What is past one is its connection, its values or a condition around it.
      snippets = this.attempt(work, true);
      limit = this.cutShort;
    }
    if (limit === undefined) return snippets ?? [];
    const isWhole = snippets?.length === 1 && !snippets[0]?.text.includes(HOLE);
    const matters = snippets ? snippets.length > 0 && !isWhole : typeof isSql === 'boolean' ? isSql : isSql();
    if (matters) this.skipped.push({ place: placeOf(origin), reason: limit });
    return snippets ?? [];
  }

  /** Asks one question on its own budget. Past a limit, the answer is not known. */
  attempt<T>(work: () => T, isLenient = false): T | undefined {
    this.evaluator.reset(isLenient);
    this.nearby.reset(isLenient);
    this.cutShort = undefined;
    try {
      return work();
    } catch (error) {
      this.cutShort = reasonFor(error);
      if (this.cutShort === undefined) throw error;
      return undefined;
    }
  }
}
