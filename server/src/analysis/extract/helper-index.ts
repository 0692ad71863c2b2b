import { isEqual } from '../../incremental/equality';
import { memoizedByName, observe, Signal } from '../../incremental/memo';
import { escapeRegExp } from '../../text/patterns';
import type { CommentSyntax } from '../ir/host-language';
import { lastNamesOf } from '../ir/source-paths';

/** A function whose SQL is partly given by its callers: `find(table, where)`. A constructor has its class's name. */
export interface Helper {
  readonly name: string;
  /** The name of its class. */
  readonly owner: string | undefined;
  /** It is only another name for a helper, and may be left unused. */
  readonly isAlias?: boolean;
}

/** The helpers that a file defines, and what became of its calls, by the name that is called. */
export interface HelperFacts {
  readonly defined: readonly Helper[];
  /** These calls gave statements of their own. */
  readonly followed: ReadonlySet<string>;
  /** These calls only pass on the parameters of the file's own helpers, which are named. */
  readonly passedOn: ReadonlyMap<string, ReadonlySet<string>>;
  /** All other calls, and functions that are used as values. */
  readonly unfollowed: ReadonlySet<string>;
}

export interface PlacedHelper extends Helper {
  readonly path: string;
}

export const NO_HELPERS: HelperFacts = { defined: [], followed: new Set(), passedOn: new Map(), unfollowed: new Set() };

/** `add_column` and `findOne` seldom name two things in one project. `find` and `get` do. */
export const isDistinctive = (name: string): boolean => /[a-z\d](?:_[a-z]|[A-Z])/.test(name);

const keyOf = ({ path, owner, name }: PlacedHelper): string => `${path} ${owner} ${name}`;

/** Matches the names where they may stand for functions: not in `dry-run`, `run?: boolean`, `run: vi.fn()` or a sentence. */
function usesOf(names: readonly string[]): RegExp {
  const notCode = String.raw`[\w$-]|\?:|: *[\w$.]+\(| +(?!(?:as|if|else|or|and|from|unless|for|q[qw]?)\b)[a-z]`;
  return new RegExp(String.raw`(?<![\w$-])(?:${names.map(escapeRegExp).join('|')})(?!${notCode})`, 'g');
}

/** What a file must have in its text to call a helper with a common name: its class, its file or a database's name. */
function signOf({ path, owner, name }: PlacedHelper): RegExp {
  const { stem, folder } = lastNamesOf(path);
  const modules = [stem, folder].map(escapeRegExp).join('|');
  const signs = [
    ...(owner ? [String.raw`\b${escapeRegExp(owner)}\b`] : []),
    String.raw`\b(?:import|from|require)\b[^\n]{0,200}?\b(?:${modules})\b`,
    String.raw`(?:[dD][bB]|[dD]atabase)(?:\(\))?\s*\.${escapeRegExp(name)}\b`,
  ];
  return new RegExp(signs.join('|'));
}

/**
 * The helpers of the whole workspace. Only calls of these are followed, since finding out what any other call leads to
 * would take a parse of every imported file.
 */
export class HelperIndex {
  /** Those outside the file that a call may mean, by the name and the file's path with a space between. */
  private readonly meantElsewhere = memoizedByName((key) => {
    const [name = '', path = ''] = key.split(/ (.*)/s);
    const helpers = this.named(name).filter(
      (each) => each.path !== path && this.mayBeMeant(each, () => this.read(path) ?? ''),
    );
    return helpers.map(keyOf).sort().join();
  });
  /** Changes with the set of helpers. */
  private readonly signal = new Signal();
  private readonly factsByFile = new Map<string, HelperFacts>();
  private readonly byName = new Map<string, PlacedHelper[]>();
  private readonly signs = new WeakMap<PlacedHelper, RegExp>();
  /** The helpers that were found since the last search for callers. */
  private readonly found = new Map<string, PlacedHelper>();
  /** How many helpers had been found when each helper, and each file's facts, came in. */
  private readonly arrivals = new WeakMap<PlacedHelper | HelperFacts, number>();
  private count = 0;
  private callPattern: RegExp | undefined;

  constructor(private readonly read: (path: string) => string | undefined) {}

  set(path: string, facts: HelperFacts | undefined): void {
    const before = this.factsByFile.get(path)?.defined ?? [];
    if (!isEqual(before, facts?.defined ?? [])) this.signal.change();
    const known = new Set(before.map((helper) => keyOf({ ...helper, path })));
    for (const { name } of before)
      this.byName.set(
        name,
        this.named(name).filter((each) => each.path !== path),
      );
    if (facts) this.factsByFile.set(path, facts);
    else this.factsByFile.delete(path);
    if (facts && !this.arrivals.has(facts)) this.arrivals.set(facts, this.count);
    for (const helper of facts?.defined ?? []) {
      const placed = { ...helper, path };
      this.byName.set(helper.name, [...this.named(helper.name), placed]);
      if (known.has(keyOf(placed))) continue;
      this.found.set(keyOf(placed), placed);
      this.arrivals.set(placed, this.count++);
    }
  }

  /** The helpers that a call of this name in this file may mean. */
  meantBy(name: string, path: string, text: string): PlacedHelper[] {
    return this.named(name).filter((helper) => helper.path === path || this.mayBeMeant(helper, () => text));
  }

  /** Makes the computation under way depend on what `meantBy` gives for the names that each file calls. */
  record(calls: ReadonlyMap<string, readonly string[]>): void {
    const describe = (name: string, path: string): string =>
      this.named(name).length > 0 ? this.meantElsewhere(`${name} ${path}`) : '';
    if (calls.size > 0)
      observe(() => [...calls].flatMap(([path, names]) => names.map((name) => describe(name, path))).join());
  }

  /** Whether a file that has no SQL of its own is worth parsing for its calls. */
  mayBeCalledIn(path: string, text: string, comments: CommentSyntax): boolean {
    if (!this.callPattern || text.search(this.callPattern) < 0) return false;
    const names = new Set(text.replace(comments.wholeLines, '').match(this.callPattern));
    return [...names].some((name) => this.meantBy(name, path, text).length > 0);
  }

  /** The files that must be read again, because they may call a helper that was found after they were read. */
  takeNewCallers(pathsWithAny: (names: readonly string[]) => readonly string[]): string[] {
    const found = [...this.found.values()];
    if (found.length === 0) return [];
    this.found.clear();
    this.callPattern = usesOf([...this.byName.keys()]);
    const names = [...new Set(found.map(({ name }) => name))];
    const pattern = usesOf(names);
    return pathsWithAny(names).filter((path) => {
      let text: string | undefined;
      const textOf = (): string => (text ??= this.read(path) ?? '');
      const facts = this.factsByFile.get(path);
      const called = facts?.unfollowed ?? new Set(textOf().match(pattern));
      const seen = (facts && this.arrivals.get(facts)) ?? 0;
      const isNew = (helper: PlacedHelper): boolean => helper.path !== path && (this.arrivals.get(helper) ?? 0) >= seen;
      return found.some((helper) => called.has(helper.name) && isNew(helper) && this.mayBeMeant(helper, textOf));
    });
  }

  /** Whether the helper is called, and each call gave its own statements. Its holes then hide nothing. */
  isResolvedAtCallers(path: string, name: string): boolean {
    const first = this.named(name).find((each) => each.path === path);
    const helpers = new Set(first && [first]);
    let isCalled = false;
    for (const helper of helpers) {
      const callers = this.callersOf(helper);
      if (callers.length === 0 && !helper.isAlias) return false;
      for (const [file, { followed, passedOn, unfollowed }] of callers) {
        if (unfollowed.has(helper.name)) return false;
        isCalled ||= followed.has(helper.name);
        for (const outer of passedOn.get(helper.name) ?? []) {
          const next = this.named(outer).find((each) => each.path === file);
          if (!next) return false;
          helpers.add(next);
        }
      }
    }
    return isCalled;
  }

  private callersOf(helper: PlacedHelper): [string, HelperFacts][] {
    const { name, path } = helper;
    return [...this.factsByFile].filter(
      ([file, { followed, passedOn, unfollowed }]) =>
        (followed.has(name) || passedOn.has(name) || unfollowed.has(name)) &&
        (file === path || this.mayBeMeant(helper, () => this.read(file) ?? '')),
    );
  }

  private named(name: string): readonly PlacedHelper[] {
    this.signal.read();
    return this.byName.get(name) ?? [];
  }

  private mayBeMeant(helper: PlacedHelper, text: () => string): boolean {
    if (isDistinctive(helper.name)) return true;
    const sign = this.signs.get(helper) ?? signOf(helper);
    this.signs.set(helper, sign);
    return sign.test(text());
  }
}
