import { isEqual } from '../../incremental/equality';
import type { ModuleGraph } from '../values/module-graph';
import type { Extraction } from './extraction';
import { factsOf } from './facts';
import { FileContext } from './file-context';
import { type Helper, NO_HELPERS } from './helper-index';
import type { Library } from './library';
import type { Notes } from './notes';
import { SnippetFinder } from './snippet-finder';
import type { Tasks } from './tasks';
import { uncheckedStrings } from './unchecked-strings';
import { upgradePlansIn } from './upgrade-plans';

export const NOTHING: Extraction = {
  snippets: [],
  ignoreComments: [],
  dependencies: [],
  systems: [],
  connections: [],
  functions: [],
  addsUnknownFunctions: false,
  unreadTables: [],
  routines: [],
  upgradeSigns: [],
  upgradePlans: [],
  enablesForeignKeys: false,
  helpers: NO_HELPERS,
  unchecked: [],
  skipped: [],
};

/** Asks only for the snippets of the functions around some offsets. */
export interface Focus {
  readonly offsets: readonly number[];
  /** The helpers that the whole file defines. */
  readonly helpers: readonly Helper[];
}

export function extractFrom(
  moduleGraph: ModuleGraph,
  libraries: readonly Library[],
  notes: Notes,
  tasks: Tasks,
  focus?: Focus,
): Omit<Extraction, 'ignoreComments' | 'dependencies'> {
  const { home } = moduleGraph;
  const inUse = libraries.flatMap(({ languages, reader }) =>
    languages.includes(home.language.name) && reader?.appliesTo(home) ? reader : [],
  );
  const rewrites = new Map(inUse.flatMap(({ rewrites = {} }) => Object.entries(rewrites)));
  const fileContext = new FileContext(moduleGraph, rewrites, notes);
  const readers = inUse.map((reader) => reader.create(fileContext));
  fileContext.isUndivided = readers.some((reader) => 'snippetsOf' in reader);
  const wanted = fileContext.isUndivided ? undefined : focus?.offsets.map((offset) => home.termsAt(offset));
  const finder = new SnippetFinder(fileContext, readers, tasks, ({ terms }) => wanted?.includes(terms) ?? true);
  const { byCall } = finder;
  finder.readCalls();
  if (wanted && focus)
    notes.helpers.push(
      ...focus.helpers.filter((each) => !each.isAlias && !notes.helpers.some((own) => isEqual(own, each))),
    );
  finder.readHelperCalls();
  const helpers = fileContext.helpers.facts((call) => byCall.has(call));
  const snippets = [
    ...home.terms.calls.flatMap((call) => byCall.get(call) ?? []),
    ...tasks.intern(readers.flatMap((reader) => reader.remainingSnippets())),
    ...finder.looseSnippets(),
  ].sort((a, b) => a.expression.start - b.expression.start);
  if (focus) return { ...NOTHING, snippets };
  const unchecked = uncheckedStrings(
    home,
    snippets,
    notes.skipped.map(({ place }) => place),
  );
  const facts = factsOf(fileContext, tasks);
  const functions = [...facts.functions, ...inUse.flatMap((reader) => (snippets.length > 0 && reader.functions) || [])];
  const upgradePlans = upgradePlansIn(fileContext, byCall, tasks);
  return { snippets, ...facts, functions, helpers, unchecked, upgradePlans, skipped: notes.skipped };
}
