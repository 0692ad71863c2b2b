import type { FileContext } from '../../../analysis/extract/file-context';
import { type CallTerm, type Module, type Origin, placeOf, type Term } from '../../../analysis/flow/terms';
import { MAX_VARIANTS } from '../../../analysis/ir/limits';
import { sharedFolders } from '../../../analysis/ir/source-paths';
import { BranchChoices } from '../../../analysis/values/branch-choices';
import type { Evaluator } from '../../../analysis/values/evaluator';
import { exactString, stringOf } from '../../../analysis/values/text';
import type { Field, Opaque, Value } from '../../../analysis/values/value';
import type { Snippet } from '../../../snippet/snippet';
import { quoteString } from '../../../sql/names';
import { HOLE } from '../../../sql/tokens';
import { createTable, modelSnippet, type Name, unknownName } from '../ddl';

/** One call in `text('name').notNull()`. Its name is the library's own, even when it is imported under another. */
export interface Link {
  readonly name: string;
  readonly call: CallTerm;
}

export interface Chain {
  /** What it starts from: an import, a parameter, a global. */
  readonly root: Opaque | undefined;
  readonly links: readonly Link[];
  /** The names of all its members, called or not. */
  readonly names: readonly string[];
}

/** An object literal of options. */
export class Options {
  constructor(
    readonly fields: ReadonlyMap<string, Field> = new Map(),
    /** It may have other keys. */
    readonly isOpen = false,
  ) {}

  get(key: string): Term | undefined {
    return this.fields.get(key)?.value;
  }

  over(defaults: Options): Options {
    return new Options(new Map([...defaults.fields, ...this.fields]), this.isOpen || defaults.isOpen);
  }
}

const ACTION = /^(?:CASCADE|RESTRICT|SET NULL|SET DEFAULT|NO ACTION)$/;
/** The key under which the evaluator chooses a loop's item ends in the length of the list. */
const LOOP_KEY = /^[\d:]+\/\d+$/;

const searches = new WeakMap<Evaluator, Map<RegExp, boolean>>();

export const nameAt = (origin: Origin, text: string): Name => ({ text, place: placeOf(origin) });

export const linkNamed = ({ links }: Pick<Chain, 'links'>, ...names: readonly string[]): CallTerm | undefined =>
  links.findLast(({ name }) => names.includes(name))?.call;

/** Those whose files share the most folders with this one, since a repository may hold several programs. */
export function nearestTo<T extends { readonly module: Module }>(home: Module, candidates: readonly T[]): T[] {
  const nearness = ({ module }: T): number => sharedFolders(module.path, home.path);
  const most = Math.max(...candidates.map(nearness));
  return candidates.filter((candidate) => nearness(candidate) === most);
}

/** Reads the arguments of an ORM's declarations. Each method takes a missing argument too. */
export class Declarations {
  readonly evaluator: Evaluator;

  constructor(
    readonly fileContext: FileContext,
    /** How a name in the code is spelled in the database. */
    readonly spell = (name: string): string => name,
    private readonly loops: { items: ReadonlyMap<string, number> } = { items: new Map() },
  ) {
    this.evaluator = fileContext.evaluator;
  }

  /** For a builder with a plugin that sends `firstName` as `first_name`. */
  inSnakeCase(): Declarations {
    const spell = (name: string): string => name.replace(/(?<=[^\p{Lu}.])\p{Lu}/gu, '_$&').toLowerCase();
    return new Declarations(this.fileContext, spell, this.loops);
  }

  /** Reads one declaration on its own budget. Past a limit, it stands for a table of unknown name. */
  snippetsOf(origin: Origin, work: () => readonly Snippet[]): readonly Snippet[] {
    const place = placeOf(origin);
    const snippets = this.fileContext.attempt(work, true);
    return snippets ?? [modelSnippet(place, [createTable({ name: unknownName(place), columns: [] })])];
  }

  value(term: Term | undefined): Value | undefined {
    return term && this.evaluator.value(term);
  }

  /** Neither left out, `undefined` nor `null`. */
  isGiven(term: Term | undefined): term is Term {
    const value = this.value(term);
    return !!value && (value.kind !== 'constant' || value.value !== null);
  }

  text(term: Term | undefined): string | undefined {
    return exactString(this.value(term));
  }

  flag(term: Term | undefined): boolean | undefined {
    const value = this.value(term);
    return value?.kind === 'constant' && value.value !== null ? Boolean(value.value) : undefined;
  }

  number(term: Term | undefined): number | undefined {
    const value = this.value(term);
    return value?.kind === 'constant' && typeof value.value === 'number' ? value.value : undefined;
  }

  /** `fallback` is the place of the unknown name when the argument is missing. */
  name(term: Term | undefined, fallback: Origin): Name {
    if (!term) return nameAt(fallback, HOLE);
    const parts = this.evaluator.parts(term);
    const [only, other] = parts;
    return nameAt(only && !other && only.literal ? only.source : term, this.spell(stringOf({ parts })));
  }

  /** The items of a list, or the value itself. Undefined when the list isn't known in full. */
  items(term: Term | undefined): readonly Term[] | undefined {
    const value = this.value(term);
    if (!this.isGiven(term)) return [];
    return value?.kind !== 'list' ? [term] : value.isOpen ? undefined : value.items;
  }

  /** One name or a list of them. Empty unless all are known. */
  names(term: Term | undefined): string[] {
    const texts = this.items(term)?.map((item) => this.text(item)) ?? [];
    return texts.every((text) => text !== undefined) ? texts.map(this.spell) : [];
  }

  options(term: Term | undefined): Options {
    const value = this.value(term);
    return value?.kind === 'fields'
      ? new Options(value.fields, value.isOpen)
      : new Options(new Map(), value?.kind === 'opaque');
  }

  /** What a foreign key does, as SQL. */
  action(term: Term | undefined): string | undefined {
    const action = this.text(term)?.toUpperCase();
    return action !== undefined && ACTION.test(action) ? action : undefined;
  }

  /** A default as SQL. Undefined for none, and HOLE for an expression. */
  defaultValue(term: Term | undefined): string | undefined {
    const value = this.value(term);
    if (!this.isGiven(term)) return undefined;
    if (value?.kind === 'constant') return String(Number(value.value));
    const text = exactString(value);
    return text === undefined ? HOLE : quoteString(text);
  }

  chain(term: Term | undefined): Chain {
    const links: Link[] = [];
    const names: string[] = [];
    let step = term && this.evaluator.asOpaque(term);
    for (; step?.from; step = step.from) {
      if (step.term.kind === 'call') links.unshift({ name: step.from.name ?? step.term.name, call: step.term });
      else if (step.name !== undefined) names.unshift(step.name);
    }
    return { root: step, links, names };
  }

  /** What a callback returns for these arguments. Any other value stands for itself. */
  result(term: Term | undefined, call: CallTerm, ...args: readonly Term[]): Term | undefined {
    const callback = this.value(term);
    if (callback?.kind !== 'function') return term;
    return this.evaluator.follow(callback, call, { args, keywords: [] })?.result;
  }

  /** Does the work for each item of the known lists that it loops over: `for (const name of TABLES) …`. */
  forEachItem<T>(work: () => readonly T[]): T[] {
    const outer = this.loops.items;
    const results: T[] = [];
    const plans = [outer];
    try {
      for (let plan, count = 0; (plan = plans.shift()); count++) {
        const items = new Map(plan);
        const branches: Map<string, number>[] = [];
        const choose = (key: string, length: number): number | undefined => {
          if (items.has(key) || !LOOP_KEY.test(key) || count > MAX_VARIANTS) return items.get(key);
          for (let index = 1; index < length; index++) branches.push(new Map(items).set(key, index));
          items.set(key, 0);
          return 0;
        };
        this.loops.items = items;
        results.push(...this.evaluator.in(new BranchChoices(choose), work));
        plans.unshift(...branches);
      }
    } finally {
      this.loops.items = outer;
    }
    return results;
  }

  /** Whether some file of the workspace has a match, as for a setting that changes how names are spelled. */
  isInWorkspace(pattern: RegExp): boolean {
    const answers = searches.get(this.evaluator) ?? new Map<RegExp, boolean>();
    const answer = answers.get(pattern) ?? this.evaluator.moduleGraph.matching(pattern).length > 0;
    searches.set(this.evaluator, answers.set(pattern, answer));
    return answer;
  }
}
