import { FileContext } from '../../analysis/extract/file-context';
import {
  type CallTerm,
  constantAt,
  negation,
  operationAt,
  type Origin,
  originOf,
  receiverOf,
  type Term,
  unknownAt,
} from '../../analysis/flow/terms';
import { Evaluator } from '../../analysis/values/evaluator';
import type { ModuleGraph } from '../../analysis/values/module-graph';
import { libraryName, type Value } from '../../analysis/values/value';
import { codeFor, patternsOf } from './matcher';
import { nameOrigin } from './objects';
import { segmentsOf } from './uris';

const KNOWN_METHODS = new Set(['match', 'isEmpty', 'concatenateWhere']);

function bothClauses(call: CallTerm, first: Term, second: Term): Term {
  const text = (added: string): Term => constantAt(nameOrigin(call), added);
  const joined = operationAt(call, '+', [text('('), first, text(') AND ('), second, text(')')]);
  const withFirst: Term = { kind: 'choice', ...originOf(call), test: second, then: joined, otherwise: first };
  return { kind: 'choice', ...originOf(call), test: first, then: withFirst, otherwise: second };
}

/** Also knows the functions of Android that decide which SQL a provider runs. */
export class AndroidEvaluator extends Evaluator {
  private readonly meanings = new Map<Term, Term>();
  private readonly computations = new Map<Term, () => Value>();

  /** A term whose value is worked out anew in each world, so that it has variants as a string does. */
  computed(origin: Origin, compute: () => Value): Term {
    const term = unknownAt(origin);
    this.computations.set(term, compute);
    return term;
  }

  override value(term: Term): Value {
    if (term.kind === 'unknown') return this.computations.get(term)?.() ?? super.value(term);
    if (term.kind !== 'call' || !KNOWN_METHODS.has(term.name)) return super.value(term);
    let meaning = this.meanings.get(term);
    if (!meaning) {
      meaning = this.once(term.node, () => this.in(undefined, () => this.meaningOf(term))) ?? term;
      this.meanings.set(term, meaning);
    }
    return super.value(meaning);
  }

  private meaningOf(call: CallTerm): Term | undefined {
    const [first, second] = call.args;
    const receiver = receiverOf(call);
    if (!first) return undefined;
    if (call.name === 'match') {
      const segments = segmentsOf(this, first);
      const patterns = segments && receiver && patternsOf(this, receiver);
      const code = patterns && codeFor(patterns, segments);
      return code === undefined ? undefined : constantAt(call, code);
    }
    const name = libraryName(this.value(call.callee));
    if (name === 'TextUtils.isEmpty') return negation(first);
    return name === 'DatabaseUtils.concatenateWhere' && second ? bothClauses(call, first, second) : undefined;
  }
}

export class AndroidFileContext extends FileContext {
  override readonly evaluator: AndroidEvaluator;

  constructor(moduleGraph: ModuleGraph) {
    super(moduleGraph);
    this.evaluator = new AndroidEvaluator(moduleGraph);
  }
}
