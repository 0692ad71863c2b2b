import { sourceOf, type Term } from '../../analysis/flow/terms';
import { truthOf } from '../../analysis/values/conditions';
import type { Evaluator } from '../../analysis/values/evaluator';
import { rootOf } from '../../analysis/values/objects';
import { exactString } from '../../analysis/values/text';
import { isNull, type Value } from '../../analysis/values/value';
import type { Operation } from './operations';

/** The result columns of a query. */
export interface Projection {
  /** Undefined stands for columns that are known only at run time. With no items, the query selects `*`. */
  readonly items: readonly (Term | undefined)[];
  /** The items are exactly what the cursor has. */
  readonly isExact: boolean;
}

/** An array keeps its length, whatever code it is handed to. */
function arrayIn(evaluator: Evaluator, term: Term): Value {
  if (term.kind === 'read' && term.value && !term.variable.elsewhere && term.inCallbackAt === undefined)
    return arrayIn(evaluator, term.value);
  if (term.kind === 'widened' && (term.change ?? 'escape') === 'escape') return arrayIn(evaluator, term.before);
  const isTrue = term.kind === 'choice' ? truthOf(evaluator, term.test) : undefined;
  if (term.kind === 'choice' && isTrue !== undefined) return arrayIn(evaluator, isTrue ? term.then : term.otherwise);
  const value = evaluator.value(term);
  // A field holds what its constructor was handed.
  const written = value.kind === 'list' && value.isOpen && 'kind' in value.origin ? (value.origin as Term) : undefined;
  return written?.kind === 'widened' && written.change === 'escape' ? arrayIn(evaluator, written) : value;
}

/** Whether a method's own clauses may lean on aliases that its callers put into the projection. */
function mayBringAliases({ call, columns }: Operation): boolean {
  if (!columns || rootOf(columns).kind !== 'parameter') return true;
  return call.context.routine?.name !== 'query' && call.module.has(/"[^"\n]*\sas\s/i);
}

/** A map that serves several queries may hold columns of other tables. */
function servesOneQuery(map: Term): boolean {
  const isThisMap = (given: Term | undefined): boolean => given !== undefined && sourceOf(given) === sourceOf(map);
  return (
    map.module.terms.calls.filter(({ name, args }) => name === 'setProjectionMap' && isThisMap(args[0])).length === 1
  );
}

function mapped(evaluator: Evaluator, asked: Value | undefined, map: Term): Projection {
  const entries = evaluator.value(map);
  if (entries.kind !== 'fields') return { items: [undefined], isExact: false };
  const { fields, isOpen } = entries;
  const all = [...fields].filter(([name]) => name !== '_count').map(([, { value }]) => value);
  if (!asked) return { items: isOpen ? [...all, undefined] : all, isExact: !isOpen };
  if (asked.kind !== 'list') {
    const items = servesOneQuery(map) ? all : [];
    return { items: isOpen || items.length === 0 ? [...items, undefined] : items, isExact: false };
  }
  const items = asked.items.map((item) => {
    const name = exactString(evaluator.value(item));
    return name === undefined ? undefined : (fields.get(name)?.value ?? (isOpen ? undefined : item));
  });
  return { items: asked.isOpen ? [...items, undefined] : items, isExact: !asked.isOpen && !items.includes(undefined) };
}

/** `map` is the builder's projection map, which puts an expression in the place of each name that is asked for. */
export function projectionOf(evaluator: Evaluator, operation: Operation, map: Term | undefined): Projection {
  const given = operation.columns && arrayIn(evaluator, operation.columns);
  const isAll = !given || isNull(given) || (given.kind === 'list' && !given.isOpen && given.items.length === 0);
  if (map && !isNull(evaluator.value(map))) return mapped(evaluator, isAll ? undefined : given, map);
  if (isAll) return { items: [], isExact: true };
  if (given.kind !== 'list') return { items: mayBringAliases(operation) ? [undefined] : [], isExact: false };
  return { items: given.isOpen ? [...given.items, undefined] : given.items, isExact: !given.isOpen };
}
