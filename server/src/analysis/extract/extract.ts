import type { ModuleGraph } from '../values/module-graph';
import type { Extraction } from './extraction';
import { factsOf } from './facts';
import { FileContext } from './file-context';
import { NO_HELPERS } from './helper-index';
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

export function extractFrom(
  moduleGraph: ModuleGraph,
  libraries: readonly Library[],
  notes: Notes,
  tasks: Tasks,
): Omit<Extraction, 'ignoreComments' | 'dependencies'> {
  const { home } = moduleGraph;
  const inUse = libraries.flatMap(({ languages, reader }) =>
    languages.includes(home.language.name) && reader?.appliesTo(home) ? reader : [],
  );
  const rewrites = new Map(inUse.flatMap(({ rewrites = {} }) => Object.entries(rewrites)));
  const fileContext = new FileContext(moduleGraph, rewrites, notes);
  const readers = inUse.map((reader) => reader.create(fileContext));
  fileContext.isUndivided = readers.some((reader) => 'snippetsOf' in reader);
  const finder = new SnippetFinder(fileContext, readers, tasks);
  const { byCall } = finder;
  finder.readCalls();
  finder.readHelperCalls();
  const helpers = fileContext.helpers.facts((call) => byCall.has(call));
  const snippets = [
    ...home.terms.calls.flatMap((call) => byCall.get(call) ?? []),
    ...tasks.intern(readers.flatMap((reader) => reader.remainingSnippets())),
    ...finder.looseSnippets(),
  ].sort((a, b) => a.expression.start - b.expression.start);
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
