import type { Snippet } from '../../snippet/snippet';
import { isMarked, readsLikeStatement } from '../flow/looks-like-sql';
import type { CallTerm, Term } from '../flow/terms';
import type { ModuleGraph } from '../values/module-graph';
import { Connections } from './connections';
import { driverCallsOf, holdsSql, isLikelyDriverCall, mayCallDriver } from './driver-calls';
import { DriverSnippets } from './driver-snippets';
import type { Extraction } from './extraction';
import { factsOf } from './facts';
import { FileContext } from './file-context';
import { NO_HELPERS } from './helper-index';
import type { Library } from './library';
import { looseSnippets } from './loose-snippets';
import { roughTextOf } from './rough-text';
import { uncheckedStrings } from './unchecked-strings';
import { withUncommittedWrites } from './uncommitted-writes';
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

/** Branches that don't touch a string give the same variant more than once. */
function distinct(snippets: readonly Snippet[]): readonly Snippet[] {
  if (snippets.length < 2) return snippets;
  const keyOf = ({ text, pieces, call }: Snippet): string =>
    `${call?.driver?.name} ${pieces.map(({ source }) => source.start).join()} ${text}`;
  return [...new Map(snippets.map((snippet) => [keyOf(snippet), snippet])).values()];
}

function looksLikeSql(term: Term): boolean {
  const text = roughTextOf(term);
  return readsLikeStatement(text) || isMarked(text, term.module, term.start);
}

/** Whether a call whose string can't be evaluated is known to run SQL, by the string's literals or by its receiver. */
function passesSql(fileContext: FileContext, call: CallTerm): boolean {
  if (!isLikelyDriverCall(call)) return false;
  const argument = holdsSql(call);
  if (argument && looksLikeSql(argument)) return true;
  const driverCalls = fileContext.attempt(() => driverCallsOf(fileContext, call), true) ?? [];
  return driverCalls.some(
    ({ certainty, sql }) => certainty !== 'guessed' || /^\s*(?:SELECT|INSERT|UPDATE|DELETE) /.test(roughTextOf(sql)),
  );
}

/** Adds the snippets of the calls of helpers. Such a call may make a helper of the function that it stands in. */
function followHelperCalls(
  fileContext: FileContext,
  byCall: Map<CallTerm, readonly Snippet[]>,
  driverSnippets: DriverSnippets,
): void {
  const { helpers } = fileContext;
  const open = new Set([...byCall].flatMap(([call, snippets]) => (snippets.length === 0 ? call : [])));
  for (let known = -1; known < helpers.defined.length;) {
    known = helpers.defined.length;
    for (const call of open) {
      if (!helpers.mayBeCalledBy(call)) continue;
      open.delete(call);
      // Past a limit, the helper's own statement is still checked, with holes.
      const snippets = fileContext.attempt(() => driverSnippets.of(call));
      if (snippets) byCall.set(call, snippets);
      else helpers.noteUnfollowed(call);
    }
  }
}

export function extractFrom(
  moduleGraph: ModuleGraph,
  libraries: readonly Library[],
): Omit<Extraction, 'ignoreComments' | 'dependencies'> {
  const { home } = moduleGraph;
  const inUse = libraries.flatMap(({ languages, reader }) =>
    languages.includes(home.language.name) && reader?.appliesTo(home) ? reader : [],
  );
  const fileContext = new FileContext(
    moduleGraph,
    new Map(inUse.flatMap(({ rewrites = {} }) => Object.entries(rewrites))),
  );
  const { terms } = home;
  const connections = new Connections(fileContext);
  const driverSnippets = new DriverSnippets(fileContext, connections);
  const readers = inUse.map((reader) => reader.create(fileContext));
  const snippetsOf = (call: CallTerm, from = 0): readonly Snippet[] => {
    const reader = readers[from];
    if (reader) return reader.snippetsOf(call, () => snippetsOf(call, from + 1));
    return mayCallDriver(call)
      ? fileContext.snippetsAt(
          holdsSql(call) ?? call.args[0] ?? call,
          () => passesSql(fileContext, call),
          () => driverSnippets.of(call),
        )
      : [];
  };
  const byCall = new Map(terms.calls.map((call) => [call, snippetsOf(call)]));
  followHelperCalls(fileContext, byCall, driverSnippets);
  const snippets = [...byCall].flatMap(([call, found]) => withUncommittedWrites(fileContext, call, distinct(found)));
  const helpers = fileContext.helpers.facts((call) => !!byCall.get(call)?.length);
  snippets.push(...readers.flatMap((reader) => reader.remainingSnippets()));
  const failed = fileContext.skipped.map(({ place }) => place.start);
  for (const term of terms.sqlStrings) {
    if (term.isAbsorbed || failed.includes(term.start)) continue;
    snippets.push(
      ...distinct(
        fileContext.snippetsAt(
          term,
          () => looksLikeSql(term),
          () => looseSnippets(fileContext, term),
        ),
      ),
    );
  }
  snippets.sort((a, b) => a.expression.start - b.expression.start);
  const unchecked = uncheckedStrings(
    home,
    snippets,
    fileContext.skipped.map(({ place }) => place),
  );
  const facts = factsOf(fileContext);
  const functions = [...facts.functions, ...inUse.flatMap((reader) => (snippets.length > 0 && reader.functions) || [])];
  return {
    snippets,
    connections: connections.among(terms.calls),
    ...facts,
    functions,
    helpers,
    unchecked,
    upgradePlans: upgradePlansIn(fileContext, byCall),
    skipped: fileContext.skipped,
  };
}
