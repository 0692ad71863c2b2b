import { ANDROID_FUNCTIONS, AndroidSearch, AndroidSnippets, isAndroidCode } from '../android/index';
import type { Extraction } from '../extraction';
import type { CallTerm, Term } from '../flow/terms';
import { isMarked, readsLikeStatement } from '../reading';
import type { Snippet } from '../snippet';
import type { Project } from '../values/project';
import { Connections } from './connections';
import { factsOf } from './facts';
import { roughTextOf } from './rough-text';
import { Routines } from './routines';
import { Search } from './search';
import { holdsSql, isLikelySend, maySend, sendsOf } from './sends';
import { SentSnippets } from './sent';
import { unsentSnippets } from './unsent';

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
function sendsSql(search: Search, call: CallTerm): boolean {
  if (!isLikelySend(call)) return false;
  const argument = holdsSql(call);
  if (argument && looksLikeSql(argument)) return true;
  const sends = search.attempt(() => sendsOf(search, call), true) ?? [];
  return sends.some(
    ({ certainty, sql }) => certainty !== 'guessed' || /^\s*(?:SELECT|INSERT|UPDATE|DELETE) /.test(roughTextOf(sql)),
  );
}

export function extractFrom(project: Project): Omit<Extraction, 'ignoreComments' | 'dependencies'> {
  const search = isAndroidCode(project.home) ? new AndroidSearch(project) : new Search(project);
  const { log } = search.module;
  const connections = new Connections(search);
  const routines = new Routines(search.module);
  const sent = new SentSnippets(search, connections, routines);
  const snippets: Snippet[] = [];
  const android = search instanceof AndroidSearch ? new AndroidSnippets(search, routines, sent.covered) : undefined;
  const sentBy = (call: CallTerm): readonly Snippet[] =>
    maySend(call)
      ? search.snippetsAt(
          holdsSql(call) ?? call.args[0] ?? call,
          () => sendsSql(search, call),
          () => sent.of(call),
        )
      : [];
  for (const call of log.calls)
    snippets.push(...distinct(android ? android.of(call, () => sentBy(call)) : sentBy(call)));
  snippets.push(...(android?.shared() ?? []));
  const failed = search.skipped.map(({ place }) => place.start);
  for (const term of log.texts) {
    if (term.isAbsorbed || failed.includes(term.start)) continue;
    snippets.push(
      ...distinct(
        search.snippetsAt(
          term,
          () => looksLikeSql(term),
          () => unsentSnippets(search, term, sent.covered, routines),
        ),
      ),
    );
  }
  snippets.sort((a, b) => a.site.start - b.site.start);
  const facts = factsOf(search);
  const functions = android && snippets.length > 0 ? [...facts.functions, ...ANDROID_FUNCTIONS] : facts.functions;
  return { snippets, connections: connections.all(), ...facts, functions, skipped: search.skipped };
}
