import { type CallTerm, receiverOf, sourceOf, type Term } from '../../analysis/flow/terms';
import { conjuncts, truthOf } from '../../analysis/values/conditions';
import type { Evaluator } from '../../analysis/values/evaluator';
import { isWithin, rootOf } from '../../analysis/values/objects';

const COMPARED = String.raw`\s*(?:[<>]=?|[!=]=)`;
/** `getColumnIndex("bed").takeIf { it >= 0 }` */
const KOTLIN_TEST = String.raw`\s*\.(?:take(?:If|Unless)\b|let\s*\{[^}]*?\w${COMPARED}\s*(?:-1|0)\b)`;
const ASKS_FOR_ROWS = /^(?:moveTo\w+|getCount|count|is(?:AfterLast|BeforeFirst|Closed|Null))$/;
const ASKS_FOR_COLUMNS = /^(?:(?:getC|c)olumn(?:Count|Names)|(?:has|contains)Column\w*|columnExists)$/;
const MAKES_CURSOR = /^(?:rawQuery|query|managedQuery)$/;

export function isCursor(term: Term | undefined): boolean {
  if (term?.kind !== 'read') return false;
  const root = rootOf(term);
  const { type } = term.variable;
  if (type) return /Cursor\??$/.test(sourceOf(type));
  // Kotlin seldom writes the type: `val cursor = store.plants()`.
  return /cursor$/i.test(sourceOf(term)) || (root.kind === 'call' && MAKES_CURSOR.test(root.name));
}

/** `getColumnIndex` gives -1 for a column that is missing, and code that tests for that is asking, not reading. */
function isComparedIndex({ name, module: { text }, start, end }: CallTerm): boolean {
  if (name !== 'getColumnIndex') return false;
  const before = text.slice(Math.max(0, start - 80), start);
  if (
    new RegExp(`^(?:${COMPARED}|${KOTLIN_TEST})`).test(text.slice(end, end + 100)) ||
    /[<>!=]=\s*$|\s[<>]\s*$/.test(before)
  )
    return true;
  const variable = /(\w+)(?::\s*Int)?\s*=\s*$/.exec(before)?.[1];
  const test = String.raw`\b${variable}${COMPARED}\s*(?:-\s*1|0)\b|(?:-1|\b0)${COMPARED}\s*${variable}\b`;
  return variable !== undefined && new RegExp(test).test(text);
}

function partsOf(term: Term): readonly Term[] {
  if (term.kind === 'operation') return term.operands;
  if (term.kind === 'call') return [term.callee, ...term.args];
  if (term.kind === 'member') return [term.object];
  return term.kind === 'read' && term.value && !isCursor(term) ? [term.value] : [];
}

function asksForColumns(test: Term): boolean {
  const terms = new Set([test]);
  for (const term of terms) {
    if ((term.kind === 'member' || term.kind === 'call') && ASKS_FOR_COLUMNS.test(term.name)) return true;
    if (term.kind === 'call' && isComparedIndex(term)) return true;
    for (const part of partsOf(term)) terms.add(part);
  }
  return false;
}

/** The test that stands for a `try` has that statement as its source. A handler for any exception may serve other ends. */
function catchesMissingColumn(test: Term, read: CallTerm): boolean {
  const source = test.kind === 'unknown' && isWithin(test, read) ? sourceOf(test) : '';
  if (!source.startsWith('try')) return false;
  const isOnlyRead = source.split('getColumnIndex').length === 2;
  // `getColumnIndex` gives -1, and it is the read at that index which throws.
  const thrown = read.name === 'getColumnIndexOrThrow' ? 'IllegalArgument' : 'IllegalState';
  return (
    new RegExp(String.raw`\bcatch\s*\([^)]*\b${thrown}Exception`).test(source) ||
    (isOnlyRead && /\bcatch\s*\([^)]*\b(?:(?:Runtime)?Exception|Throwable)\b/.test(source))
  );
}

/** Whether the code that makes this read is ready for the column to be missing. */
export function toleratesMissingColumn(read: CallTerm): boolean {
  const tests = read.condition ? conjuncts(read.condition) : [];
  return isComparedIndex(read) || tests.some((test) => catchesMissingColumn(test, read) || asksForColumns(test));
}

/** `cursor`, or `cursor.getString(0)`. */
function isCursorOrCell(term: Term): boolean {
  const root = rootOf(term);
  return isCursor(term) || (root.kind === 'call' && isCursor(receiverOf(root)));
}

/**
 * Whether a call is made for any query that has complete rows. `if (cursor.isNull(0)) return;` says nothing about the
 * query, but `if (isFull)` and `if (cursor.getInt(0) == ALBUM)` may hold for some queries only.
 */
export function isMadeForAnyQuery(evaluator: Evaluator, { condition }: CallTerm): boolean {
  if (!condition) return true;
  const tests = new Set(conjuncts(condition).filter((test) => truthOf(evaluator, test) !== true));
  for (const test of tests) {
    const term = rootOf(test);
    if (term.kind === 'operation') {
      const isNullTest = term.operands.some((operand) => operand.kind === 'constant' && operand.value === null);
      if (!isNullTest || !term.operands.some(isCursorOrCell)) for (const operand of term.operands) tests.add(operand);
    } else if (term.kind === 'call' || term.kind === 'member') {
      if (!ASKS_FOR_ROWS.test(term.name)) return false;
    } else if (term.kind !== 'constant' && test.kind !== 'unknown' && !isLoopCounter(test)) return false;
  }
  return truthOf(evaluator, condition) !== false;
}

/** The `i` of `for (int i = 0; i < cursor.getCount(); i++)`. */
const isLoopCounter = (term: Term): boolean =>
  term.kind === 'read' && term.value?.kind === 'widened' && term.value.change === 'set';
