import { type FileContext, routineOf } from '../../analysis/extract/file-context';
import type { LibraryReader } from '../../analysis/extract/library';
import { piecesOf } from '../../analysis/extract/pieces';
import { variantsOf } from '../../analysis/extract/variants';
import { type CallTerm, type Origin, placeOf } from '../../analysis/flow/terms';
import type { Variable } from '../../analysis/flow/variables';
import { allOf } from '../../analysis/values/origins';
import { stringOf } from '../../analysis/values/text';
import { opaque, type Value } from '../../analysis/values/value';
import type { UnmatchedUri } from '../../snippet/call';
import type { Snippet } from '../../snippet/snippet';
import { HOLE } from '../../sql/tokens';
import { fieldHolding, type Keys, keysOfField } from './content-values';
import { type CursorUsage, CursorUses } from './cursor-uses';
import { describeRoute, DRIVER, holdsCallersText, withCursorUsage, withoutParameters } from './describe';
import { operationOf } from './operations';
import { type Route, Routes } from './routes';
import { type Assembled, Assembler } from './statement';

interface Options {
  readonly expression?: Origin | undefined;
  readonly usage?: CursorUsage | undefined;
  readonly keys?: Keys;
}

const CHECKS_API_LEVEL = /\bSDK_INT\b|@(?:RequiresApi|TargetApi)\b/;

/** A route without snippets has a table that only its callers know. */
const orUnknown = (snippets: Snippet[]): Snippet[] | undefined => (snippets.length > 0 ? snippets : undefined);

/** Makes snippets of the statements that Android builds from arguments, and says what is read from their cursors. */
export class AndroidReader implements LibraryReader {
  private readonly routes: Routes;
  private readonly cursors: CursorUses;

  /** The calls that write a field's `ContentValues`, each with its routes. */
  private readonly fieldWrites = new Map<Variable, (readonly [CallTerm, Route])[]>();

  constructor(private readonly fileContext: FileContext) {
    this.routes = new Routes(fileContext);
    this.cursors = new CursorUses(fileContext, this.routes);
  }

  snippetsOf(call: CallTerm, otherwise: () => readonly Snippet[]): readonly Snippet[] {
    const { fileContext } = this;
    const usage = this.cursors.of(call);
    const isDirect = fileContext.attempt(() => operationOf(fileContext.evaluator, call)) !== undefined;
    let snippets = isDirect && call.name !== 'rawQuery' ? [] : otherwise();
    if (isDirect && call.name === 'rawQuery')
      snippets = snippets.map((snippet) => (usage ? withCursorUsage(snippet, usage, false) : snippet));
    else if (snippets.length === 0 || usage)
      snippets = [...snippets, ...fileContext.snippetsAt(call, isDirect, () => this.assembledBy(call, usage))];
    const { routine } = call.context;
    return snippets.length > 0 && routine && CHECKS_API_LEVEL.test(call.module.slice(routine.start, routine.end))
      ? snippets.map((each) => ({ ...each, call: each.call && { ...each.call, checksVersion: true } }))
      : snippets;
  }

  /**
   * The snippets that belong to no one call. Each set has one expression, so that a name is wrong only if it is wrong for
   * every query that a cursor may come from, or every table that a field is written to.
   */
  remainingSnippets(): Snippet[] {
    const { fileContext } = this;
    const ofCursors = this.cursors.indirect.flatMap((usage) =>
      fileContext.snippetsAt(usage.use, false, () => {
        const snippets = allOf(usage.sources, (call) => this.queriesOf(call, { expression: usage.use, usage }));
        return snippets ?? [];
      }),
    );
    const ofFields = [...this.fieldWrites].flatMap(
      ([field, writes]) => fileContext.attempt(() => this.snippetsOfField(field, writes)) ?? [],
    );
    return [...ofCursors, ...ofFields];
  }

  private assembledBy(call: CallTerm, usage: CursorUsage | undefined): Snippet[] {
    const queries = usage && this.queriesOf(call, { usage });
    if (queries?.length) return queries;
    const routes = this.routes.from(call);
    const unmatched = routes.length === 0 ? this.routes.providers.serve(call)?.unmatched : undefined;
    if (unmatched) return [this.snippetOfUnmatched(call, unmatched)];
    for (const route of routes) {
      const field = route.operation.values && fieldHolding(this.fileContext.evaluator, route.operation.values);
      if (field?.type?.module === call.module)
        this.fieldWrites.set(field, [...(this.fieldWrites.get(field) ?? []), [call, route]]);
    }
    return routes.flatMap((route) => this.snippetsOfRoute(call, route, {}));
  }

  /** The queries whose cursor a call returns. Undefined unless all are known. */
  private queriesOf(call: CallTerm, options: Options): Snippet[] | undefined {
    const { call: outer = call, entered = [] } = options.usage?.passedBy ?? {};
    return allOf(this.routes.returnedBy(call), (route) =>
      orUnknown(this.snippetsOfRoute(outer, { ...route, entered: [...entered, ...route.entered] }, options)),
    );
  }

  private snippetsOfField(field: Variable, writes: readonly (readonly [CallTerm, Route])[]): Snippet[] {
    const { evaluator, module } = this.fileContext;
    const goesElsewhere = (call: CallTerm): boolean =>
      call.name !== 'withValues' &&
      call.args.some((arg) => arg.kind === 'read' && fieldHolding(evaluator, arg) === field) &&
      !writes.some(([write]) => write === call);
    const keys = keysOfField(evaluator, field);
    if (keys.puts.size === 0 || module.terms.calls.some(goesElsewhere)) return [];
    return (
      allOf(writes, ([call, route]) =>
        orUnknown(this.snippetsOfRoute(call, route, { expression: field.type, keys })),
      ) ?? []
    );
  }

  private snippetsOfRoute(outer: CallTerm, route: Route, { expression, usage, keys }: Options): Snippet[] {
    const { evaluator } = this.fileContext;
    const { operation, condition, entered, isThroughProvider } = route;
    const statements = new Map<Value, Assembled>();
    const statement = evaluator.computed(outer, () => {
      const assembled = new Assembler(evaluator, operation, condition, keys).assemble();
      if (assembled) statements.set(assembled.text, assembled);
      return assembled?.text ?? opaque(outer);
    });
    return variantsOf(this.fileContext, statement, condition).flatMap(({ value, choices }): Snippet[] => {
      const assembled = statements.get(value);
      if (!assembled) return [];
      const text = withoutParameters(assembled.text, route);
      if (entered.length > 0 && !isThroughProvider && !usage && !holdsCallersText(text, route)) return [];
      this.fileContext.cover(text);
      const snippet: Snippet = {
        text: stringOf(text),
        pieces: piecesOf(text),
        expression: placeOf(expression ?? outer),
        evidence: 'driver-call',
        assembled: operation.verb !== 'raw',
        call: evaluator.in(choices, () => describeRoute(evaluator, outer, route, text)),
        routine: routineOf(outer.context),
        expectsFailure: outer.context.expectsFailure,
      };
      return [usage && assembled.hasExactColumns ? withCursorUsage(snippet, usage, isThroughProvider) : snippet];
    });
  }

  /** No table is behind the URI, so the whole statement is unknown. */
  private snippetOfUnmatched(call: CallTerm, unmatchedUri: UnmatchedUri): Snippet {
    const [place, opening] = [placeOf(call), 'SELECT * FROM '];
    return {
      text: opening + HOLE,
      pieces: [
        { start: 0, end: opening.length, source: place, via: [] },
        { start: opening.length, end: opening.length + 1, source: unmatchedUri.place, hole: 'unknown', via: [] },
      ],
      expression: place,
      evidence: 'driver-call',
      assembled: true,
      call: { driver: DRIVER, method: call.name, place, unmatchedUri },
      expectsFailure: call.context.expectsFailure,
    };
  }
}
