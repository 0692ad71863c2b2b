import { receiverOf, type Term } from '../flow/terms';
import type { Evaluator } from '../values/evaluator';

/** What a term is for one item of a list, and that item's place in the outermost list. */
export interface ListedTerm {
  readonly term: Term;
  readonly index: number;
}

/** The whole list, of which `STEPS[version:]`, `steps.slice(version)` and `steps.filter(isNew)` are a part. */
function unsliced(term: Term): Term {
  if (term.kind === 'read' && term.value) return unsliced(term.value) === term.value ? term : unsliced(term.value);
  if (term.kind !== 'call') return term;
  const [first] = term.args;
  if (term.name === 'enumerate' && first) return { ...term, args: [unsliced(first)] };
  return (/^(?:slice|drop|subList|filter)$/.test(term.name) && receiverOf(term)) || term;
}

function itemsIn(evaluator: Evaluator, list: Term, takesValues: boolean): ListedTerm[] | undefined {
  const own = (term: Term): readonly Term[] | undefined => {
    const value = evaluator.value(term);
    if (value.kind === 'fields' && takesValues && !value.isOpen)
      return [...value.fields.values()].map((field) => field.value);
    return value.kind === 'list' && !value.isOpen ? value.items : undefined;
  };
  const outer = termsForEachItem(evaluator, list);
  if (!outer) return own(list)?.map((term, index) => ({ term, index }));
  const inner = outer.map(({ term, index }) => own(term)?.map((item) => ({ term: item, index })));
  return inner.every((items) => items !== undefined) ? inner.flat() : undefined;
}

/** By its form alone, the term may be an item of a list or a part of one. */
export function isListItem(term: Term): boolean {
  if (term.kind === 'read') return !!term.value && isListItem(term.value);
  return term.kind === 'member' ? isListItem(term.object) : term.kind === 'element' || term.kind === 'index';
}

/** What the term is in each turn of a loop over a known list: `STEPS[i].sql`, or `sql` in `for sql in STEPS[version:]`. */
export function termsForEachItem(evaluator: Evaluator, term: Term): ListedTerm[] | undefined {
  if (term.kind === 'read') return term.value && termsForEachItem(evaluator, term.value);
  if (term.kind === 'element') return itemsIn(evaluator, unsliced(term.source), false);
  if (term.kind === 'index' && evaluator.value(term.index).kind === 'opaque')
    return itemsIn(evaluator, term.object, true);
  if (term.kind !== 'index' && term.kind !== 'member') return undefined;
  return termsForEachItem(evaluator, term.object)?.map(({ term: object, index }) => ({
    term: { ...term, object },
    index,
  }));
}
