import { isEqual } from '../../incremental/equality';
import { memoized } from '../../incremental/memo';
import { statementsOf, tableOf } from '../../schema/upgrades/statements';
import type { Action, Route } from '../../schema/upgrades/upgrade';
import type { Piece, Snippet } from '../../snippet/snippet';
import type { PlannedAction, UpgradePlan } from '../../snippet/upgrade-plan';
import { type Place, placeKey } from '../../text/span';
import type { SourceFile } from '../index/source-file';
import type { SourceIndex } from '../index/source-index';

const WRITES_VERSION = /user_version\s*[=(]|^\s*(?:insert|update|replace)\b.{0,60}version/is;

const snippetsByCall = memoized((file: SourceFile) => {
  const byCall = new Map<string, Snippet[]>();
  // Reading the extraction has the keys made again when the calls move.
  for (const snippet of file.extraction ? file.snippets : []) {
    const key = snippet.call && placeKey(snippet.call.place);
    if (key) byCall.set(key, [...(byCall.get(key) ?? []), snippet]);
  }
  return byCall;
});

function snippetsAt(index: SourceIndex, call: Place): readonly Snippet[] {
  const file = index.files.get(call.file);
  return (file && snippetsByCall(file).get(placeKey(call))) ?? [];
}

/** A snippet that is made for a call is made anew each time, from the same place. */
export const haveSameActions = <T>(a: T, b: T): boolean =>
  isEqual(a, b, (first, second) =>
    'expression' in first ? first.expression === (second as Snippet).expression && isEqual(first, second) : undefined,
  );

/** For SQL that is no snippet of any file, such as that of `db.pragma("foreign_keys = OFF")`. */
function snippetOfCall(text: string, source: Place, pieces?: readonly Piece[]): Snippet {
  return {
    text,
    pieces: pieces ?? [{ start: 0, end: text.length, source, via: [] }],
    expression: source,
    evidence: 'driver-call',
  };
}

export function actionOf(snippet: Snippet, step: number | undefined): Action {
  return { kind: 'sql', snippet, step, guards: [], isCaught: false };
}

/** The action with its snippet, or one for each of its call's snippets. */
export function resolveAction(index: SourceIndex, planned: PlannedAction, step: number | undefined): Action[] {
  const { kind, calls, text, pieces, guards, isCaught, beginsOnWrite } = planned;
  const action = { kind, step, guards, isCaught, beginsOnWrite };
  const [call] = calls;
  if (kind !== 'sql' || !call) return [action];
  if (text === undefined) return snippetsAt(index, call).map((snippet) => ({ ...action, snippet }));
  const written = pieces?.[0]?.source;
  const hasText = (snippet: Snippet): boolean => (snippet.withHoles ?? snippet).text === text;
  // No call is seen to run an item of `STEPS[i]`, so its snippet is a loose one.
  const isWrittenThere = ({ pieces: [first] }: Snippet): boolean => first?.source.start === written?.start;
  const same =
    calls.flatMap((each) => snippetsAt(index, each)).find((each) => hasText(each) && isWrittenThere(each)) ??
    index.files.get(written?.file ?? '')?.snippets.find((each) => isWrittenThere(each) && hasText(each));
  return [{ ...action, snippet: same ?? snippetOfCall(text, call, pieces) }];
}

/** One route for each starting version of the plan. */
export function routesOf(index: SourceIndex, { kind, actions, versions, install }: UpgradePlan): Route[] {
  const newest = versions.at(-1);
  const stepOf = ({ versions: own, listIndex }: PlannedAction): number | undefined => {
    const last = own?.at(-1);
    // All that `onUpgrade` does happens once, in some step.
    if (last === undefined || own?.length === versions.length)
      return listIndex ?? (kind === 'helper' ? (newest ?? 1) + 1 : undefined);
    return last + 1;
  };
  const resolved = actions.map((planned) => ({
    from: planned.versions && new Set(planned.versions),
    actions: resolveAction(index, planned, stepOf(planned)),
  }));
  const from = (version: number | undefined): Action[] =>
    resolved.flatMap((each) => (version === undefined || each.from?.has(version) !== false ? each.actions : []));
  // No database need have a version for which nothing is written.
  const shown = versions.filter((version) => resolved.some((each) => each.from?.has(version)));
  const routes = (shown.length > 0 ? shown : [undefined]).map((version) => ({
    from: version,
    actions: from(version),
  }));
  const [first, ...others] = routes;
  if (install) {
    const fresh = {
      name: '`onCreate`',
      actions: install.flatMap((planned) => resolveAction(index, planned, undefined)),
    };
    return routes.map((route) => ({ ...route, install: fresh }));
  }
  if (first?.from !== 0) return routes;
  // Code may give a new database the newest version before it asks for it.
  const firstStep = first.actions.findIndex(({ step }) => step !== undefined);
  if (first.actions.slice(0, firstStep).some(({ snippet }) => WRITES_VERSION.test(snippet?.text ?? ''))) return others;
  const own = new Set(first.actions);
  const isSeparate = others.some((route) => route.actions.some((action) => !own.has(action)));
  const creates = first.actions.flatMap(statementsOf).some(({ statement }) => tableOf(statement, 'CREATE'));
  const fresh = isSeparate && creates ? { name: 'the code for version 0', actions: first.actions } : undefined;
  return [first, ...others.map((route) => ({ ...route, install: fresh }))];
}
