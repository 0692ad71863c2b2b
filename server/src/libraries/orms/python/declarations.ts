import type { FileContext } from '../../../analysis/extract/file-context';
import { type CallTerm, type Module, placeOf, type Term } from '../../../analysis/flow/terms';
import { evaluateList, evaluateRecord, itemsOf } from '../../../analysis/values/collections';
import type { Evaluator } from '../../../analysis/values/evaluator';
import { enter, rootOf } from '../../../analysis/values/objects';
import { stringOf } from '../../../analysis/values/text';
import { type Fields, isNull, type List, type Opaque, type Value } from '../../../analysis/values/value';
import type { Name } from '../ddl';

const ORM_MODULE = /^(?:sqlalchemy|sqlmodel|peewee|playhouse|django)\b/;
const MOST_STEPS = 20;

/** A call of a library's function or class, such as `sa.Column("id", sa.Integer, primary_key=True)`. */
export interface LibraryCall {
  readonly term: CallTerm;
  /** As `Declarations.pathOf` gives it. For a class of the workspace, that of the library class that it extends. */
  readonly path: string;
  /** The last name of the path. */
  readonly name: string;
  readonly args: List;
  readonly keywords: Fields;
  /** It calls a subclass with a constructor of its own, which may pass other arguments on. */
  readonly isCustomized: boolean;
}

export const lastOf = (path: string): string => path.slice(path.lastIndexOf('.') + 1);

/** The argument with one of these keywords, or else at this position. */
export function argumentOf(
  call: LibraryCall,
  position: number | undefined,
  ...keywords: readonly string[]
): Term | undefined {
  const named = keywords.map((keyword) => call.keywords.fields.get(keyword)).find(Boolean);
  return named?.value ?? (position === undefined ? undefined : call.args.items[position]);
}

export const optionOf = (call: LibraryCall, ...keywords: readonly string[]): Term | undefined =>
  argumentOf(call, undefined, ...keywords);

/** The questions that the readers ask about the expressions in a declaration. */
export class Declarations {
  readonly evaluator: Evaluator;
  readonly module: Module;

  constructor(readonly fileContext: FileContext) {
    this.evaluator = fileContext.evaluator;
    this.module = fileContext.module;
  }

  /** Where a library's object comes from, such as `flask_sqlalchemy.SQLAlchemy().Model`. '' for anything else. */
  pathOf(value: Value): string {
    if (value.kind !== 'opaque') return '';
    const { from, name, term, type, alternatives } = value;
    // `try: from sqlalchemy.orm import x`, and `except ImportError:` the same from where older releases have it.
    if (alternatives) return alternatives.map((each) => this.pathOf(each)).find(Boolean) ?? '';
    if (type && !from) return `${this.pathOf(type)}()`;
    if (from) return this.pathOf(from) + (name !== undefined ? `.${name}` : term.kind === 'call' ? '()' : '[]');
    const star = term.kind === 'free' ? this.starImportOf(term.module) : undefined;
    return star ? `${star}.${name}` : (name ?? '');
  }

  /** The call that an expression stands for, seen through variables and the project's own functions. */
  callOf(start: Term | undefined): LibraryCall | undefined {
    let term = start;
    for (let step = 0; term && step < MOST_STEPS; step++) {
      const root = rootOf(term);
      if (root.kind === 'call') {
        const entered = enter(this.evaluator, root);
        if (!entered) return this.describe(root);
        term = entered.result;
      } else if (root.kind === 'read') term = root.variable.value;
      else {
        const value = this.evaluator.value(root);
        term = value.kind === 'opaque' && value.term.kind === 'call' ? value.term : undefined;
      }
    }
    return undefined;
  }

  describe(term: CallTerm): LibraryCall {
    const { evaluator } = this;
    let callee = evaluator.value(term.callee);
    let isCustomized = false;
    for (let step = 0; callee.kind === 'class' && step < MOST_STEPS; step++) {
      isCustomized ||= callee.term.methods.some(({ node }) => node.role === 'constructor');
      // Mixins stand before the class that they are mixed into.
      const base: Term | undefined = callee.term.bases.findLast(({ kind }) => kind !== 'unknown');
      if (!base) break;
      callee = evaluator.value(base);
    }
    const path = this.pathOf(callee);
    const { module, start, end } = term;
    return {
      term,
      path,
      name: lastOf(path) || term.name,
      args: evaluateList(evaluator, { kind: 'list', module, start, end, items: term.args }),
      keywords: evaluateRecord(evaluator, term, term.keywords),
      isCustomized,
    };
  }

  /** The calls on the way to an object, the last first: `b()` and `a()` for `a().b().c`. */
  callsBefore(value: Value): LibraryCall[] {
    const calls: LibraryCall[] = [];
    for (let step: Opaque | undefined = value.kind === 'opaque' ? value : undefined; step; step = step.from)
      if (step.term.kind === 'call') calls.push(this.describe(step.term));
    return calls;
  }

  /** Undefined for an argument that is left out or None. */
  given(term: Term | undefined): Term | undefined {
    return term && !isNull(this.evaluator.value(term)) ? term : undefined;
  }

  isText(term: Term | undefined): boolean {
    return !!term && this.evaluator.value(term).kind === 'text';
  }

  /** With HOLE for what isn't known. */
  textOf(term: Term | undefined): string | undefined {
    return term && this.given(term) && stringOf({ parts: this.evaluator.parts(term) });
  }

  nameOf(term: Term | undefined): Name | undefined {
    const text = this.textOf(term);
    return term && text !== undefined ? { text, place: placeOf(term) } : undefined;
  }

  /** Undefined when the argument is left out, None or unknown. */
  flagOf(term: Term | undefined): boolean | undefined {
    const value = term && this.evaluator.value(term);
    return value?.kind === 'constant' && value.value !== null ? Boolean(value.value) : undefined;
  }

  /** The items of a list, tuple or set. One string counts as a list of itself. */
  itemsOf(term: Term | undefined): Pick<List, 'items' | 'isOpen'> {
    if (!term || !this.given(term)) return { items: [] };
    return this.isText(term) ? { items: [term] } : itemsOf(this.evaluator.value(term), term);
  }

  /** Undefined unless all of them are known to be there. */
  textsOf(term: Term | undefined): string[] | undefined {
    const { items, isOpen } = this.itemsOf(term);
    return isOpen ? undefined : items.flatMap((item) => this.textOf(item) ?? []);
  }

  mappingOf(term: Term | undefined): Fields | undefined {
    const value = term && this.evaluator.value(term);
    return value?.kind === 'fields' ? value : undefined;
  }

  /** The ORM whose names `from … import *` brings into the file, directly or through other files. */
  private starImportOf(start: Module): string | undefined {
    const modules = new Set([start]);
    for (const module of modules) {
      for (const { specifier } of module.terms.imports.filter(({ all }) => all)) {
        if (ORM_MODULE.test(specifier)) return specifier;
        const source = this.evaluator.moduleGraph.resolve(module, specifier);
        if (source) modules.add(source);
      }
    }
    return undefined;
  }
}
