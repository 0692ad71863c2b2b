import {
  type CallTerm,
  type ClassTerm,
  type Module,
  originOf,
  placeOf,
  receiverOf,
  type Term,
} from '../../analysis/flow/terms';
import type { Evaluator } from '../../analysis/values/evaluator';
import { boundTo, classChainOf, type Entered, methodIn } from '../../analysis/values/objects';
import { numberOf } from '../../analysis/values/operations';
import type { UnmatchedUri } from '../../snippet/call';
import { NO_MATCH, patternsIn, patternsOf } from './matcher';
import { type Request, requestOf } from './requests';
import { segmentsOf, showPath } from './uris';

/** A request, as a provider of the workspace serves it. */
export interface Served extends Entered {
  /** Set when the provider's matcher knows no such URI. */
  readonly unmatched: UnmatchedUri | undefined;
}

const FILLS_MATCHER = /\baddURI\s*\(/;

interface Provider {
  readonly term: ClassTerm;
  readonly authorities: ReadonlySet<string | undefined>;
}

/** Follows calls of a `ContentResolver` and its like into the providers of the workspace. */
export class Providers {
  private all: readonly Provider[] | undefined;
  private readonly served = new Map<CallTerm, Served | undefined>();

  constructor(private readonly evaluator: Evaluator) {}

  serve(call: CallTerm): Served | undefined {
    if (!this.served.has(call)) {
      const request = requestOf(this.evaluator, call);
      this.served.set(call, request && this.follow(call, request));
    }
    return this.served.get(call);
  }

  private follow(call: CallTerm, { method, args }: Request): Served | undefined {
    const { evaluator } = this;
    const [uri, rows] = args;
    const segments = uri && segmentsOf(evaluator, uri);
    if (!uri || !segments) return undefined;
    const [provider, rival] = (this.all ??= this.find()).filter(({ authorities }) => authorities.has(segments[0]));
    if (!provider || rival) return undefined;
    const callee = methodIn(classChainOf(evaluator, { kind: 'class', term: provider.term }), method, args.length);
    // Unless it is overridden, `bulkInsert` inserts each row.
    if (!callee && method === 'bulkInsert' && rows)
      return this.follow(call, { method: 'insert', args: [uri, { kind: 'element', ...originOf(rows), source: rows }] });
    const invocation = callee && evaluator.follow(boundTo(provider.term, callee), call, { args, keywords: [] });
    if (!callee || !invocation) return undefined;
    const { result, calls } = invocation;
    return { result, calls, callee, unmatched: this.unmatched(provider, uri, segments, calls) };
  }

  private unmatched(
    provider: Provider,
    uri: Term,
    segments: readonly string[],
    calls: readonly CallTerm[],
  ): UnmatchedUri | undefined {
    const { evaluator } = this;
    const matches = calls.filter(({ name }) => name === 'match');
    const matcher = matches[0] && receiverOf(matches[0]);
    if (!matcher || matches.some((match) => numberOf(evaluator.value(match)) !== NO_MATCH)) return undefined;
    const own = (patternsOf(evaluator, matcher) ?? []).filter((each) => each.segments[0] === segments[0]);
    const patterns = [...new Set(own.map((each) => showPath(each.segments)))];
    return { place: placeOf(uri), provider: provider.term.node.name, path: showPath(segments), patterns };
  }

  private find(): Provider[] {
    const { moduleGraph } = this.evaluator;
    const modules = new Set([moduleGraph.home, ...moduleGraph.matching(FILLS_MATCHER)]);
    return [...modules].flatMap((module) => this.providersIn(module));
  }

  private providersIn(module: Module): Provider[] {
    const { evaluator } = this;
    const authorities = new Set(patternsIn(evaluator, module).map(({ segments }) => segments[0]));
    const isProvider = (term: ClassTerm): boolean =>
      classChainOf(evaluator, { kind: 'class', term }).library === 'ContentProvider';
    return authorities.size > 0 ? module.terms.classes.filter(isProvider).map((term) => ({ term, authorities })) : [];
  }
}
