import type { Snippet } from '../../snippet/snippet';
import { type Place, placeKey } from '../../text/span';
import { isMarked, readsLikeStatement } from '../flow/looks-like-sql';
import { type CallTerm, type Origin, placeOf, type Section, type Term } from '../flow/terms';
import { Connections } from './connections';
import { driverCallsOf, holdsSql, isLikelyDriverCall, mayCallDriver } from './driver-calls';
import { DriverSnippets } from './driver-snippets';
import type { FileContext } from './file-context';
import type { LibraryReader } from './library';
import { looseSnippets } from './loose-snippets';
import { roughTextOf } from './rough-text';
import type { Tasks } from './tasks';
import { withUncommittedWrites } from './uncommitted-writes';

/** Branches that don't touch a string give the same variant more than once. */
function distinct(snippets: readonly Snippet[]): readonly Snippet[] {
  if (snippets.length < 2) return snippets;
  const keyOf = ({ text, pieces, call }: Snippet): string =>
    `${call?.driver?.name} ${pieces.map(({ source }) => source.start).join()} ${text}`;
  return [...new Map(snippets.map((snippet) => [keyOf(snippet), snippet])).values()];
}

/** The key of a branch has offsets in it, and a snippet must not differ for having moved. */
function withNumberedBranches(variants: readonly Snippet[]): readonly Snippet[] {
  const numbers = new Map<string, number>();
  const numbered = (branch: string): string =>
    String(numbers.get(branch) ?? numbers.set(branch, numbers.size).size - 1);
  return variants.map((each) => (each.branches?.length ? { ...each, branches: each.branches.map(numbered) } : each));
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

/** The snippets of strings that reach no driver, and whether a call had taken each literal in them. */
interface LooseSnippets {
  readonly snippets: readonly Snippet[];
  readonly literals: { readonly place: Place; readonly isCovered: boolean }[];
}

function indexesWhere<T>(items: readonly T[], test: (item: T) => boolean): number[] {
  const indexes: number[] = [];
  items.forEach((item, index) => test(item) && indexes.push(index));
  return indexes;
}

const itemsAt = <T>(items: readonly T[], indexes: readonly number[]): T[] => indexes.map((index) => items[index] as T);

/** Makes the snippets of one file, section by section. */
export class SnippetFinder {
  /** Only the calls that have snippets. */
  readonly byCall = new Map<CallTerm, readonly Snippet[]>();
  private readonly drivers = new Map<FileContext, DriverSnippets>();

  constructor(
    private readonly fileContext: FileContext,
    private readonly readers: readonly LibraryReader[],
    private readonly tasks: Tasks,
    private readonly isWanted: (section: Section) => boolean,
  ) {}

  /** The calls that may reach a driver, and those that a library makes statements of. */
  readCalls(): void {
    const { isUndivided } = this.fileContext;
    this.readEach(
      'calls',
      (call) => isUndivided || mayCallDriver(call),
      (context, call) => this.snippetsOf(context, call),
    );
  }

  /** Such a call may make a helper of the function that it stands in. */
  readHelperCalls(): void {
    const { helpers } = this.fileContext;
    const tried = new Set<CallTerm>();
    const isDue = (call: CallTerm): boolean =>
      helpers.mayBeCalledBy(call) && !this.byCall.has(call) && !tried.has(call) && !!tried.add(call);
    for (let known = -1; known < helpers.defined.length;) {
      known = helpers.defined.length;
      this.readEach('helper calls', isDue, (context, call) => {
        // Past a limit, the helper's own statement is still checked, with holes.
        const snippets = context.attempt(() => this.driverSnippetsIn(context).of(call));
        if (!snippets) context.helpers.noteUnfollowed(call);
        return snippets ?? [];
      });
    }
  }

  /** Those of the strings that reach no driver. */
  looseSnippets(): Snippet[] {
    const { fileContext, tasks } = this;
    const { module, notes } = fileContext;
    const failed = new Set(notes.skipped.map(({ place }) => place.start));
    const covered = new Set(notes.covered.map(placeKey));
    const isOpen = (term: Term): boolean =>
      !term.isAbsorbed && !failed.has(term.start) && !(term.kind === 'literal' && covered.has(placeKey(placeOf(term))));
    return module.sections.flatMap((section, index) => {
      const chosen = this.isWanted(section) ? indexesWhere(section.terms.sqlStrings, isOpen) : [];
      if (chosen.length === 0) return [];
      const read = (context: FileContext): LooseSnippets => {
        const literals: LooseSnippets['literals'] = [];
        const isCovered = (literal: Origin): boolean => {
          const place = placeOf(literal);
          literals.push({ place, isCovered: covered.has(placeKey(place)) });
          return covered.has(placeKey(place));
        };
        const snippets = itemsAt(section.terms.sqlStrings, chosen).flatMap((term) =>
          distinct(
            context.snippetsAt(
              term,
              () => looksLikeSql(term),
              () => looseSnippets(context, term, isCovered),
            ),
          ),
        );
        return { snippets: tasks.intern(snippets), literals };
      };
      const holds = ({ literals }: LooseSnippets): boolean =>
        literals.every(({ place, isCovered }) => covered.has(placeKey(place)) === isCovered);
      return tasks.run(fileContext, `strings ${index} ${chosen.join()}`, read, holds).snippets;
    });
  }

  private readEach(
    name: string,
    isChosen: (call: CallTerm) => boolean,
    read: (context: FileContext, call: CallTerm) => readonly Snippet[],
  ): void {
    const { fileContext, tasks, byCall } = this;
    fileContext.module.sections.forEach((section, index) => {
      const { calls } = section.terms;
      const chosen = this.isWanted(section) ? indexesWhere(calls, isChosen) : [];
      if (chosen.length === 0) return;
      const found = tasks.run(fileContext, `${name} ${index} ${chosen.join()}`, (context) =>
        itemsAt(section.terms.calls, chosen).map((call) =>
          tasks.intern(withUncommittedWrites(context, call, withNumberedBranches(distinct(read(context, call))))),
        ),
      );
      itemsAt(calls, chosen).forEach((call, at) => found[at]?.length && byCall.set(call, found[at]));
    });
  }

  private snippetsOf(context: FileContext, call: CallTerm, from = 0): readonly Snippet[] {
    const reader = this.readers[from];
    const otherwise = (): readonly Snippet[] => this.snippetsOf(context, call, from + 1);
    if (reader) return reader.snippetsOf?.(call, otherwise) ?? otherwise();
    if (!mayCallDriver(call)) return [];
    return context.snippetsAt(
      holdsSql(call) ?? call.args[0] ?? call,
      () => passesSql(context, call),
      () => this.driverSnippetsIn(context).of(call),
    );
  }

  private driverSnippetsIn(context: FileContext): DriverSnippets {
    const known = this.drivers.get(context) ?? new DriverSnippets(context, new Connections(context));
    this.drivers.set(context, known);
    return known;
  }
}
