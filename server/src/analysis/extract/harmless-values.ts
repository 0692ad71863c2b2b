import { words } from '../../sql/keywords';
import { contains, type Span } from '../../text/span';
import {
  type BodyTerms,
  type CallTerm,
  type Origin,
  receiverOf,
  sourceOf,
  type Term,
  termsAround,
} from '../flow/terms';
import type { Evaluator } from '../values/evaluator';
import { libraryName } from '../values/value';

/** Types whose values are written without a quote: numbers, truth values, dates and UUIDs. */
const PLAIN_TYPE =
  /^(?:[\w$]+\.)*(?:int|long|short|byte|float|double|number|bigint|bool|boolean|Integer|Long|Short|Float|Double|Boolean|Decimal|BigDecimal|BigInteger|date|datetime|time|timedelta|Date|Time|Timestamp|Instant|(?:Local|Zoned|Offset)(?:Date|Time|DateTime)|UUID)$/;
/** Functions and constructors that give such a value, whatever they are given. */
const MAKES_PLAIN =
  /^(?:int|float|bool|len|round|abs|ord|Number|BigInt|Boolean|parseInt|parseFloat|(?:Math|math|Integer|Long|Double|Float|Number)\.\w+|random\.(?:randint|randrange|random|uniform)|time\.time(?:_ns)?|(?:uuid\.)?uuid[1-7]|(?:crypto\.)?randomUUID|System\.(?:currentTimeMillis|nanoTime))$/;
const PLAIN_METHODS = words(`isoformat timestamp total_seconds toordinal hexdigest toISOString toDateString toUTCString
  toFixed toPrecision getTime getTimeInMillis getFullYear getMonth getDate getDay getHours getMinutes toEpochMilli
  toEpochDay getInt getLong getDouble getFloat getBoolean getTimestamp getAsInteger getAsLong nextInt nextLong intValue
  longValue doubleValue ordinal size length indexOf parseId`);
const PLAIN_MEMBERS = words('length lastrowid rowcount lastInsertRowid lastID');
/** These give a part of their receiver or another form of it, so they bring in no quote. */
const KEEPS_PLAIN = words(`toString slice substring substr split trim strip lower upper toLowerCase toUpperCase zfill
  date time astimezone toLocalDate toInstant`);
const FIELD = /\.([A-Z]\w+)(?:\.(?:name|toString)\(\))?$/;
const DOUBLED_QUOTE = /^(?:"''"|"\\'\\'"|'\\'\\''|`''`)$/;
const QUOTE = /^(?:"\\?'"|'\\''|`'`)$/;
/** What follows the expression in `{price:.2f}` and `{day:%Y-%m}`. */
const PLAIN_FORMAT = /^\s*:(?:[^{}']*[bdeEfFgGnoxX%]|[^{}']*%[a-zA-Z][^{}']*)\}/;
const MOST_STEPS = 12;

/** JavaScript's `replace` changes only the first quote, unless it is given a global pattern. */
function doublesQuotes(call: CallTerm): boolean {
  const [target = '', replacement = '', count] = call.args.map(sourceOf);
  if (count !== undefined || !DOUBLED_QUOTE.test(replacement)) return false;
  if (/^\/(?:\\?'|\['\])\/[a-z]*g[a-z]*$/.test(target)) return call.name === 'replace' || call.name === 'replaceAll';
  const replacesAll = call.module.language.standardLibrary.stringMethods.get(call.name) === 'replace-all';
  return QUOTE.test(target) && (call.name === 'replaceAll' || replacesAll);
}

/** `Status.OPEN` or `Status.OPEN.name()`, where the language's conventions make that a constant. */
function isConstantField(term: Term): boolean {
  const name = FIELD.exec(sourceOf(term))?.[1];
  return name !== undefined && term.module.language.semantics.fieldKind(name, undefined) === 'constant';
}

const escapedSpans = new WeakMap<BodyTerms, readonly Span[]>();

/** The evaluator sees through `str(name).replace("'", "''")`, so all that is left of it is the place of `name`. */
function isInEscapedText(origin: Origin): boolean {
  const terms = termsAround(origin);
  const { calls } = terms;
  let spans = escapedSpans.get(terms);
  spans ??= calls.flatMap((call) => (call.args.length === 2 && doublesQuotes(call) && receiverOf(call)) || []);
  escapedSpans.set(terms, spans);
  return spans.some((span) => contains(span, origin));
}

/** Follows a value back to how it is made, also through fields, functions and imports. */
class QuoteAnalysis {
  constructor(private readonly evaluator: Evaluator) {}

  isEscaped(term: Term, steps = 0): boolean {
    if (steps > MOST_STEPS) return false;
    if (term.kind === 'call' && (doublesQuotes(term) || term.name === 'escapeSql')) return true;
    return this.allOrigins(term, (origin) => this.isEscaped(origin, steps + 1) || this.isPlain(origin, steps + 1));
  }

  isPlain(term: Term, steps = 0): boolean {
    if (steps > MOST_STEPS) return false;
    const isPlain = (other: Term | undefined): boolean => !!other && this.isPlain(other, steps + 1);
    if (isConstantField(term)) return true;
    return this.isPlainItself(term, isPlain) || this.allOrigins(term, isPlain);
  }

  private isPlainItself(term: Term, isPlain: (other: Term | undefined) => boolean): boolean {
    switch (term.kind) {
      case 'constant':
        return !String(term.value).includes("'");
      case 'literal':
        return (
          term.node.parts.every((part) => part.kind !== 'run' || !part.text.includes("'")) && term.slots.every(isPlain)
        );
      case 'read':
        return !!term.variable.type && PLAIN_TYPE.test(sourceOf(term.variable.type));
      case 'member':
        return (
          PLAIN_MEMBERS.has(term.name) ||
          (/^(?:year|month|day|hour|minute|days|hex)$/.test(term.name) && isPlain(term.object))
        );
      case 'index':
        return isPlain(term.object);
      case 'element':
        return term.source.kind === 'call' && term.source.name === 'range';
      case 'operation':
        return ['-', '/', 'not', '==', '<', 'in'].includes(term.operator) || term.operands.every(isPlain);
      case 'call':
        return this.givesPlain(term, isPlain);
      default:
        return false;
    }
  }

  private givesPlain(call: CallTerm, isPlain: (other: Term | undefined) => boolean): boolean {
    if (call.name === 'repr') return PLAIN_FORMAT.test(call.module.slice(call.end, call.end + 40));
    const callee = sourceOf(call.callee);
    const receiver = receiverOf(call);
    const owner = receiver && receiver.kind !== 'read' ? sourceOf(receiver) : '';
    if (MAKES_PLAIN.test(callee) || PLAIN_TYPE.test(owner)) return true;
    // `row.date()` may be anyone's method, but `date(…)`, `datetime.date(…)` and `new java.util.Date()` make dates.
    if (PLAIN_TYPE.test(callee) && (!receiver || /^[A-Z]/.test(call.name))) return true;
    if (
      /^(?:dt|datetime|date)(?:\.date(?:time)?)?\.(?:now|utcnow|today|strptime|from\w+|date|datetime|timedelta)$/.test(
        callee,
      )
    )
      return true;
    if (/^(?:str|String|String\.valueOf)$/.test(callee)) return isPlain(call.args[0]);
    if (call.name === 'strftime') return call.args[0]?.kind !== 'literal' || isPlain(call.args[0]);
    const called = this.evaluator.value(call.callee);
    const returnType = called.kind === 'function' ? called.term.returnType : undefined;
    if (returnType && PLAIN_TYPE.test(sourceOf(returnType))) return true;
    if (!receiver) return false;
    if (PLAIN_METHODS.has(call.name)) return true;
    if (call.name === 'format' && isDateFormat(receiver)) return true;
    if (KEEPS_PLAIN.has(call.name) || /^(?:plus|minus)[A-Z]/.test(call.name)) return isPlain(receiver);
    // A date that is formatted by a pattern, or text in which one plain text replaces another.
    if (call.name === 'format' && call.module.language.semantics.isStaticallyTyped)
      return isPlain(receiver) && receiver.kind !== 'literal';
    return /^replace(?:All)?$/.test(call.name) && isPlain(receiver) && (call.args.length < 2 || isPlain(call.args[1]));
  }

  /** Whether the term stands for others, and all of them pass. */
  private allOrigins(term: Term, passes: (origin: Term) => boolean): boolean {
    if (term.kind === 'choice') return passes(term.then) && passes(term.otherwise);
    if (term.kind === 'changed' || (term.kind === 'widened' && term.change === 'escape')) return passes(term.before);
    if (term.kind === 'read' && term.value) return passes(term.value);
    const value = this.evaluator.asOpaque(term);
    if (value?.type && PLAIN_TYPE.test(libraryName(value.type) ?? '')) return true;
    if (!value || value.alternatives) return false;
    return value.isNumber === true || (value.term !== term && passes(value.term));
  }
}

function isDateFormat(term: Term): boolean {
  const maker = term.kind === 'read' ? (term.variable.type ?? term.value) : term;
  return !!maker && /^(?:new\s+)?(?:\w+\.)*(?:(?:Simple)?DateFormat|DateTimeFormatter)\b/.test(sourceOf(maker));
}

/**
 * Whether a value can't break out of SQL quotes: it is a number, a date or a constant, or its quotes are doubled.
 * `route` is its expression, and the uses through which it reaches the SQL.
 */
export function isHarmless(route: readonly Origin[], evaluator: Evaluator): boolean {
  const analysis = new QuoteAnalysis(evaluator);
  const [term] = route as readonly Term[];
  return route.some(isInEscapedText) || (!!term && (analysis.isPlain(term) || analysis.isEscaped(term)));
}
