import type { UpgradeSign } from '../../snippet/upgrade-sign';
import { fold } from '../../sql/names';
import type { Span } from '../../text/span';
import {
  baseOf,
  type BodyTerms,
  type CallTerm,
  type Module,
  type OperationTerm,
  placeOf,
  receiverOf,
  sourceOf,
  type Term,
} from '../flow/terms';
import { lastName } from '../ir/nodes';
import { calleeOf } from '../values/members';
import { ignoresAnyError, triesIn } from './error-handlers';
import type { FileContext } from './file-context';

const INSPECTS_SCHEMA =
  /table_x?info|table_list|index_list|sqlite_(?:master|schema)|information_schema\.|\bgetColumns\(|\bhas(?:Table|Column)\(|\bget_(?:columns|table_names)\(/i;
const READS_VERSION = /user_version|\b(?:schema|db|database)_?version\b|\bselect\s+(?:max\()?version\b/i;
const NAMES_SCHEMA_VERSION = /(?:schema|db|database|user|old|from)_?ver(?:sion)?\b/i;
const NAMES_VERSION = /version\b/i;
const DRIVER_ERROR =
  /\b(?:OperationalError|ProgrammingError|SQLiteException|SqliteError|Undefined(?:Table|Column))\b|no such (?:table|column)/i;
const ANY_SIGN = new RegExp(
  `${INSPECTS_SCHEMA.source}|version|(?:old|from)_?ver|(?:table|column)_?exists|has_?(?:table|column)`,
  'i',
);
const MAY_ASK_ELSEWHERE = /table|column|field|version/i;
const MOST_TERMS = 200;

function partsOf(term: Term): readonly (Term | undefined)[] {
  switch (term.kind) {
    case 'read':
      return [term.value ?? term.variable.value];
    case 'member':
    case 'index':
      return [term.object];
    case 'element':
      return [term.source];
    case 'operation':
      return term.operands;
    case 'call':
      return [receiverOf(term), ...term.args];
    case 'choice':
      return [term.test, term.then, term.otherwise];
    case 'changed':
      return [term.call, term.before];
    case 'widened':
      return [term.after, term.before];
    default:
      return [];
  }
}

type Test = Omit<UpgradeSign, 'span'>;

/** Tells which conditions ask about the schema or its version. */
export class SchemaTests {
  private readonly known = new Map<Term, Test | undefined>();
  private readonly filesThatAsk = new Map<Module, boolean>();

  constructor(private readonly fileContext: FileContext) {}

  /** The most telling of the tests that a condition is made of. */
  behind(condition: Term): Test | undefined {
    // A long function's conditions are chains that share their starts.
    const chain: OperationTerm[] = [];
    let term = condition;
    for (
      ;
      !this.known.has(term) && term.kind === 'operation' && term.operator === 'and' && term.operands[0];
      term = term.operands[0]
    )
      chain.push(term);
    let found = this.known.has(term) ? this.known.get(term) : this.classify(term);
    this.known.set(term, found);
    for (const link of chain.reverse()) {
      const own = link.operands[1] && this.behind(link.operands[1]);
      found =
        own && !found?.isConclusive
          ? { ...own, words: [...(own.words ?? []), ...(found?.words ?? [])].slice(0, 100) }
          : found;
      this.known.set(link, found);
    }
    return found;
  }

  private classify(test: Term): Test | undefined {
    if (test.kind === 'unknown') return undefined;
    const cause = placeOf(test);
    const sources = this.sourcesOf(test);
    const comparisons = comparisonsIn(test);
    const compared = comparisons.flatMap(({ operands }) => operands.map(sourceOf)).join(' ');
    if (compared !== '' && (NAMES_SCHEMA_VERSION.test(compared) || READS_VERSION.test(sources)))
      return { kind: 'version-test', cause, isConclusive: !comparisons.every(asksOnlyForChange) };
    if (INSPECTS_SCHEMA.test(sources))
      return { kind: 'schema-test', cause, isConclusive: false, words: [...new Set(fold(sources).match(/\w+/g))] };
    return NAMES_VERSION.test(compared) ? { kind: 'version-test', cause, isConclusive: false } : undefined;
  }

  /** The strings and calls that a test's value comes from, and the short functions of the project that it calls. */
  private sourcesOf(test: Term): string {
    const terms = new Set([test]);
    const sources: Term[] = [];
    for (const term of terms) {
      if (terms.size > MOST_TERMS) break;
      if (term.kind === 'literal' || term.kind === 'call') sources.push(term);
      for (const part of partsOf(term)) if (part) terms.add(part);
    }
    if (!sources.some((term) => this.mayAsk(term))) return '';
    return sources
      .map((term) => (term.kind === 'call' ? `${term.name}( ${this.bodyOf(term)}` : sourceOf(term)))
      .join(' ');
  }

  /** Its file asks the database about its schema, or it is a call that is followed into another file. */
  private mayAsk(term: Term): boolean {
    const { module } = term;
    const asks = this.filesThatAsk.get(module) ?? (module.has(INSPECTS_SCHEMA) || module.has(READS_VERSION));
    this.filesThatAsk.set(module, asks);
    return asks || (term.kind === 'call' && MAY_ASK_ELSEWHERE.test(term.name));
  }

  private bodyOf(call: CallTerm): string {
    const { fileContext } = this;
    const evaluator = MAY_ASK_ELSEWHERE.test(call.name) ? fileContext.evaluator : fileContext.localEvaluator;
    const callee = fileContext.attempt(() => calleeOf(evaluator, call));
    const source = callee?.kind === 'function' ? sourceOf(callee.term) : '';
    return source.length < 1500 ? source : '';
  }
}

/** `schema_version == cached[name]` names no version, and so says nothing of an older one. */
function asksOnlyForChange({ operator, operands }: OperationTerm): boolean {
  const isFixed = (side: Term): boolean =>
    side.kind === 'constant' || /[A-Z_]{3}$|latest|newest|target/.test(sourceOf(side));
  return operator === '==' && !operands.some(isFixed);
}

/** The comparisons of numbers that a test makes: `version < 3` in `!(version < 3)`. */
function comparisonsIn(test: Term, depth = 0): readonly OperationTerm[] {
  if (test.kind !== 'operation' || depth > 3) return [];
  const isNumeric =
    test.operands.every(({ kind }) => kind !== 'literal') &&
    !test.operands.some((each) => each.kind === 'constant' && each.value === null);
  if (test.operator === '<' || test.operator === '==') return isNumeric ? [test] : [];
  return test.operands.flatMap((operand) => comparisonsIn(operand, depth + 1));
}

/** The calls and strings that a test of the schema or of its version controls. */
export function signsOfTests(fileContext: FileContext, terms: BodyTerms): UpgradeSign[] {
  if (!fileContext.module.has(ANY_SIGN)) return [];
  const tests = new SchemaTests(fileContext);
  const guarded = [
    ...terms.calls,
    ...terms.sqlStrings.map(({ start, end, writtenIn }) => ({ start, end, condition: writtenIn?.condition })),
  ];
  return guarded.flatMap(({ start, end, condition }) => {
    const test = condition && tests.behind(condition);
    return test ? { ...test, span: { start, end } } : [];
  });
}

/** The functions, classes and lists that are declared as steps of an upgrade. */
export function signsOfDefinitions(module: Module): UpgradeSign[] {
  const { terms, libraries, scope } = module;
  const sign = (kind: UpgradeSign['kind'], { start, end }: Span, isConclusive: boolean): UpgradeSign => ({
    kind,
    span: { start, end },
    cause: { file: module.path, start, end: Math.min(end, start + 40) },
    isConclusive,
  });
  const names = new Set(terms.functions.map(({ name }) => name));
  const isPaired = (name: string): boolean =>
    /^(?:up|down)(?:grade)?$/.test(name) &&
    names.has(name.startsWith('up') ? name.replace('up', 'down') : name.replace('down', 'up'));
  const functions = terms.functions.flatMap((term) => {
    if (libraries.upgradeEntryPoints.has(term.name) || isPaired(term.name)) return sign('entry-point', term, true);
    if (term.name === 'up') return sign('entry-point', term, false);
    // `@steps.register(7)` or `@migration`
    const isRegistered = term.node.annotations?.some((each) =>
      /\(\s*\d+\s*[,)]|migrat/i.test(module.slice(each.start, each.end)),
    );
    return isRegistered ? sign('numbered-step', term, false) : [];
  });
  const classes = terms.classes.filter(({ node }) =>
    node.bases.some((base) => /Migration(?:Interface)?$/.test(lastName(base))),
  );
  // `STEPS = [{ version: 2, sql: … }]` or `STEPS = { 2: add_tags }`
  const lists = [
    ...scope.variables.values(),
    ...terms.classes.flatMap((each) => [...each.scope.variables.values()]),
  ].flatMap(({ name, value }) => {
    const list = value && baseOf(value);
    if (list?.kind !== 'list' && list?.kind !== 'record') return [];
    const isNumbered = /^[[{(]\s*(?:\d+\s*:|[[(]\s*\d+\s*,)|\bversion["']?\s*[:=]\s*\d/.test(
      sourceOf(list).slice(0, 400),
    );
    const isNamed = /(?<![a-z])(?:migrat|upgrade)/i.test(name);
    return isNumbered || isNamed ? sign('numbered-step', list, isNamed && (isNumbered || list.kind === 'list')) : [];
  });
  return [...functions, ...classes.map((term) => sign('entry-point', term, true)), ...lists];
}

export function signsOfHandlers(module: Module, terms: BodyTerms): UpgradeSign[] {
  return triesIn(module, terms)
    .filter(({ source }) => DRIVER_ERROR.test(source) || ignoresAnyError(source))
    .flatMap(({ body, handlers, source }): UpgradeSign[] => [
      {
        kind: DRIVER_ERROR.test(source) ? 'caught-error' : 'ignored-error',
        span: body,
        cause: handlers,
        isConclusive: false,
      },
      // `try: SELECT colour … except OperationalError: ALTER TABLE … ADD colour`
      { kind: 'failed-probe', span: handlers, cause: handlers, isConclusive: false },
    ]);
}
