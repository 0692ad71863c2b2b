import { ANDROID_FUNCTIONS, AndroidFileContext, AndroidSnippets, isAndroidCode } from '../../libraries/android/index';
import type { Extraction } from './extraction';
import type { CallTerm, Term } from '../flow/terms';
import { isMarked, readsLikeStatement } from '../flow/looks-like-sql';
import type { Snippet } from '../../snippet/snippet';
import type { ModuleGraph } from '../values/module-graph';
import { Connections } from './connections';
import { factsOf } from './facts';
import { roughTextOf } from './rough-text';
import { Routines } from './routines';
import { FileContext } from './file-context';
import { holdsSql, isLikelyDriverCall, mayCallDriver, driverCallsOf } from './driver-calls';
import { DriverSnippets } from './driver-snippets';
import { looseSnippets } from './loose-snippets';

export const NOTHING: Extraction = {
  snippets: [],
  ignoreComments: [],
  dependencies: [],
  systems: [],
  connections: [],
  functions: [],
  addsUnknownFunctions: false,
  makesUnseenTables: false,
  enablesForeignKeys: false,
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
  return readsLikeStatement(text) || isMarked(text, term.module.text, term.start);
}

/** Whether a call whose string can't be evaluated is known to send SQL, by the string's literals or by its receiver. */
function sendsSql(fileContext: FileContext, call: CallTerm): boolean {
  if (!isLikelyDriverCall(call)) return false;
  const argument = holdsSql(call);
  if (argument && looksLikeSql(argument)) return true;
  const sends = fileContext.attempt(() => driverCallsOf(fileContext, call), true) ?? [];
  return sends.some(
    ({ certainty, sql }) => certainty !== 'guessed' || /^\s*(?:SELECT|INSERT|UPDATE|DELETE) /.test(roughTextOf(sql)),
  );
}

export function extractFrom(moduleGraph: ModuleGraph): Omit<Extraction, 'ignoreComments' | 'dependencies'> {
  const fileContext = isAndroidCode(moduleGraph.home)
    ? new AndroidFileContext(moduleGraph)
    : new FileContext(moduleGraph);
  const { terms } = fileContext.module;
  const connections = new Connections(fileContext);
  const routines = new Routines(fileContext.module);
  const sent = new DriverSnippets(fileContext, connections, routines);
  const snippets: Snippet[] = [];
  const android =
    fileContext instanceof AndroidFileContext ? new AndroidSnippets(fileContext, routines, sent.covered) : undefined;
  const sentBy = (call: CallTerm): readonly Snippet[] =>
    mayCallDriver(call)
      ? fileContext.snippetsAt(
          holdsSql(call) ?? call.args[0] ?? call,
          () => sendsSql(fileContext, call),
          () => sent.of(call),
        )
      : [];
  for (const call of terms.calls)
    snippets.push(...distinct(android ? android.of(call, () => sentBy(call)) : sentBy(call)));
  snippets.push(...(android?.shared() ?? []));
  const failed = fileContext.skipped.map(({ place }) => place.start);
  for (const term of terms.sqlStrings) {
    if (term.isAbsorbed || failed.includes(term.start)) continue;
    snippets.push(
      ...distinct(
        fileContext.snippetsAt(
          term,
          () => looksLikeSql(term),
          () => looseSnippets(fileContext, term, sent.covered, routines),
        ),
      ),
    );
  }
  snippets.sort((a, b) => a.expression.start - b.expression.start);
  const facts = factsOf(fileContext);
  const functions = android && snippets.length > 0 ? [...facts.functions, ...ANDROID_FUNCTIONS] : facts.functions;
  return { snippets, connections: connections.all(), ...facts, functions, skipped: fileContext.skipped };
}
