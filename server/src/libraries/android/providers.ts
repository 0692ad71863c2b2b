import {
  type CallTerm,
  type ClassTerm,
  type Module,
  originOf,
  placeOf,
  receiverOf,
  sourceOf,
  type Term,
} from '../../analysis/flow/terms';
import type { Evaluator } from '../../analysis/values/evaluator';
import { boundTo, classChainOf, type Entered, methodIn } from '../../analysis/values/objects';
import { numberOf } from '../../analysis/values/operations';
import type { UnmatchedUri } from '../../snippet/call';
import { FILLS_MATCHER, NO_MATCH, patternsIn, patternsOf } from './matcher';
import { type Request, requestOf } from './requests';
import { segmentsOf, showPath } from './uris';

/** A request, as a provider of the workspace serves it. */
export interface Served extends Entered {
  /** Set when the provider's matcher knows no such URI. */
  readonly unmatched: UnmatchedUri | undefined;
}

const EXTENDS_PROVIDER = /\bclass\s[^{;]{0,200}?(?:\bextends|:)\s*[\w.]*Provider\b/;

interface Provider {
  readonly term: ClassTerm;
  /** Itself and its base classes. */
  readonly classes: readonly ClassTerm[];
  /** Those that its own file, or a helper class that it names, adds to a matcher. */
  readonly authorities: ReadonlySet<string | undefined>;
}

/** The class that serves an authority: the last in one line of descent from a class that declares it. */
function providerFor(all: readonly Provider[], authority: string | undefined): Provider | undefined {
  const declaring = all.filter(({ authorities }) => authorities.has(authority));
  // A subclass with authorities of its own is another provider.
  const family = all.filter(
    (each) =>
      declaring.includes(each) ||
      (each.authorities.size === 0 && declaring.some(({ term }) => each.classes.includes(term))),
  );
  const [last, rival] = family.filter(({ term }) => !family.some(({ classes }) => classes.indexOf(term) > 0));
  if (!rival) return last;
  const [only, other] = declaring;
  return other || only?.term.node.modifiers?.includes('abstract') ? undefined : only;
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
    const provider = providerFor((this.all ??= this.find()), segments[0]);
    if (!provider) return undefined;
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
    // What a provider's own matcher doesn't know, its base class may.
    if (
      calls.some((call) => call.callee.kind === 'member' && sourceOf(call.callee.object) === 'super') &&
      provider.classes.length > 1
    )
      return undefined;
    const matcher = matches[0] && receiverOf(matches[0]);
    if (!matcher || matches.some((match) => numberOf(evaluator.value(match)) !== NO_MATCH)) return undefined;
    const own = (patternsOf(evaluator, matcher) ?? []).filter((each) => each.segments[0] === segments[0]);
    const patterns = [...new Set(own.map((each) => showPath(each.segments)))];
    return { place: placeOf(uri), provider: provider.term.node.name, path: showPath(segments), patterns };
  }

  private find(): Provider[] {
    const { evaluator } = this;
    const { moduleGraph } = evaluator;
    const filling = [moduleGraph.home, ...moduleGraph.matching(FILLS_MATCHER)];
    const modules = new Set([...filling, ...moduleGraph.matching(EXTENDS_PROVIDER)]);
    const found = [...modules]
      .flatMap(({ terms }) => terms.classes)
      .map((term) => ({ term, ...classChainOf(evaluator, { kind: 'class', term }) }))
      .filter(({ library }) => library === 'ContentProvider');
    const helpers = filling.filter((module) => !found.some(({ term }) => term.module === module));
    const isNamedIn = (helper: Module, { text }: Module): boolean =>
      helper.terms.classes.slice(0, 1).some(({ node }) => text.split(/[^\w$]+/).includes(node.name));
    return found.map(({ term, classes }) => {
      const own = [term.module, ...helpers.filter((helper) => isNamedIn(helper, term.module))];
      const patterns = own.flatMap((module) => patternsIn(evaluator, module));
      return { term, classes, authorities: new Set(patterns.map(({ segments }) => segments[0])) };
    });
  }
}
