import { isRecording } from '../../incremental/memo';
import { contains, firstEndingAfter, type Span } from '../../text/span';
import type { Node } from '../ir/nodes';
import type { FileWatch } from './file-watch';
import { runFunction } from './functions';
import { Interpreter } from './interpreter';
import { type FileTerms, type FunctionTerm, type Module, type Section, TermIndex } from './terms';
import { Scope } from './variables';

type List = Exclude<keyof TermIndex, 'urls' | 'assignedMembers' | 'fields' | 'effects'>;

let moduleCount = 0;
const modulesById = new Map<number, WeakRef<Module>>();
const collected = new FinalizationRegistry<number>((id) => modulesById.delete(id));

/** The module that a key of a value names. */
export function moduleWithId(id: number): Module | undefined {
  return modulesById.get(id)?.deref();
}

/** The terms of one outermost function and of those inside it, or of the top level. */
export interface Run {
  readonly term: FunctionTerm | undefined;
  readonly terms: TermIndex;
}

/** Runs a file's top level, and then each of its functions once, with unknown arguments. */
export class RunModule implements Module {
  readonly id = moduleCount++;
  readonly path: string;
  readonly language: Module['language'];
  readonly libraries: Module['libraries'];
  readonly scope = new Scope(undefined, Symbol());
  readonly terms: FileTerms;
  readonly sections: readonly Section[];
  /** The top level's first. */
  readonly runs: Run[] = [];
  /** The outermost functions in the order of the text. Undefined when their code can't be told apart by its offsets. */
  readonly functions: readonly (Section & { readonly term: FunctionTerm })[] | undefined;
  private readonly source: string;
  private readonly lists = new Map<List, unknown[]>();
  private readonly answers = new Map<string, unknown>();
  private assigned?: ReadonlySet<string>;

  constructor(
    { path, language, libraries, text }: Pick<Module, 'path' | 'language' | 'libraries' | 'text'>,
    readonly body: readonly Node[],
    private readonly watch?: FileWatch,
  ) {
    [this.path, this.language, this.libraries, this.source] = [path, language, libraries, text];
    modulesById.set(this.id, new WeakRef(this));
    collected.register(this, this.id);
    const top = new TermIndex();
    this.terms = this.wholeFile(top);
    this.runs.push({ term: undefined, terms: top });
    new Interpreter(this, top, { depth: 0 }, undefined, top.functions).runAll(body);
    for (const term of top.functions) {
      const terms = new TermIndex();
      this.runs.push({ term, terms });
      runFunction(term, terms);
      for (const inner of terms.functions) runFunction(inner, terms);
    }
    this.functions = this.divide(top);
    const rest = { start: 0, end: text.length, term: undefined };
    this.sections = this.functions ? [{ ...rest, terms: top }, ...this.functions] : [{ ...rest, terms: this.terms }];
  }

  get text(): string {
    this.watch?.anything.read();
    return this.source;
  }

  get length(): number {
    return this.source.length;
  }

  slice(start: number, end: number): string {
    if (this.watch && isRecording())
      for (const index of this.stretchesMeeting({ start, end: Math.max(start, end - 1) }))
        this.watch.stretch(index).read();
    return this.source.slice(Math.max(0, start), end);
  }

  lineStartAt(offset: number): number {
    const start = this.source.lastIndexOf('\n', offset) + 1;
    this.slice(start - 1, offset);
    return start;
  }

  has(sought: RegExp | string): boolean {
    return this.ask(`has ${String(sought)}`, searchFor(sought));
  }

  ask<T>(key: string, question: (module: Module) => T): T {
    if (this.watch && isRecording()) return this.watch.answer(key, question);
    if (!this.answers.has(key)) this.answers.set(key, question(this));
    return this.answers.get(key) as T;
  }

  termsAt(offset: number): Section['terms'] {
    const around = this.functions?.[firstEndingAfter(this.functions, offset)];
    return (around && around.start <= offset ? around : (this.sections[0] ?? this)).terms;
  }

  /** The numbers that a FileWatch has for the stretches from the one with the span's start to the one with its end. */
  stretchesMeeting({ start, end }: Span): number[] {
    const { functions = [] } = this;
    const stretchAt = (offset: number): number => {
      const index = firstEndingAfter(functions, offset);
      return 2 * index + Number((functions[index]?.start ?? Infinity) <= offset);
    };
    const first = stretchAt(start);
    return Array.from({ length: stretchAt(end) - first + 1 }, (_, index) => first + index);
  }

  assigns(name: string): boolean {
    this.watch?.anything.read();
    return (this.assigned ??= new Set(this.runs.flatMap(({ terms }) => [...terms.assignedMembers]))).has(name);
  }

  private divide(top: TermIndex): RunModule['functions'] {
    const runs = this.runs.flatMap(({ term, terms }) => (term ? { term, terms } : []));
    runs.sort((a, b) => a.term.start - b.term.start);
    const spans = runs.map(({ term }) => term);
    const isOutside = ({ start }: Span): boolean => (spans[firstEndingAfter(spans, start)]?.start ?? Infinity) > start;
    const isApart = runs.every(({ term, terms }, index) => {
      const isInside = (span: Span): boolean => contains(term, span);
      return (
        (spans[index - 1]?.end ?? 0) <= term.start && terms.calls.every(isInside) && terms.sqlStrings.every(isInside)
      );
    });
    if (!isApart || !top.calls.every(isOutside)) return undefined;
    const { watch } = this;
    return runs.map(({ term, terms }, index) => ({
      start: term.start,
      end: term.end,
      term,
      get terms(): TermIndex {
        watch?.body(index).read();
        return terms;
      },
    }));
  }

  private wholeFile(top: TermIndex): FileTerms {
    const { watch, runs, lists } = this;
    const inOutline = <Name extends List>(name: Name): TermIndex[Name] => {
      if (!lists.has(name))
        lists.set(
          name,
          runs.flatMap(({ terms }): unknown[] => terms[name]),
        );
      return lists.get(name) as TermIndex[Name];
    };
    const inBodies = <Name extends List>(name: Name): TermIndex[Name] => {
      watch?.anything.read();
      return inOutline(name);
    };
    return {
      outerFunctions: top.functions,
      outerClasses: top.classes,
      assignedMembers: { has: (name) => (watch ? this.ask(`assigns ${name}`, isAssigning(name)) : this.assigns(name)) },
      get imports() {
        return inOutline('imports');
      },
      get classes() {
        return inOutline('classes');
      },
      get calls() {
        return inBodies('calls');
      },
      get reads() {
        return inBodies('reads');
      },
      get sqlStrings() {
        return inBodies('sqlStrings');
      },
      get functions() {
        return inBodies('functions');
      },
      get tries() {
        return inBodies('tries');
      },
      get kept() {
        return inBodies('kept');
      },
      get shared() {
        return inBodies('shared');
      },
      get scopes() {
        return inBodies('scopes');
      },
      get cleanups() {
        return inBodies('cleanups');
      },
      get urls() {
        watch?.anything.read();
        return new Set(runs.flatMap(({ terms }) => [...terms.urls]));
      },
    };
  }
}

// A question is kept, so it is made where it can't hold on to a module.
const searchFor =
  (sought: RegExp | string) =>
  ({ text }: Module): boolean =>
    typeof sought === 'string' ? text.includes(sought) : text.search(sought) >= 0;
const isAssigning =
  (name: string) =>
  (module: Module): boolean =>
    module instanceof RunModule && module.assigns(name);
