import { BEFORE_EXPRESSION, KEYWORDS } from './keywords';
import { widthOfEntry } from './row-values';
import type { Statement } from './statement';
import { hasHole, HOLE, type Token } from './tokens';
import { type Edit, replace } from '../text/edits';

const BEFORE_NAME = new Set('FROM JOIN INTO UPDATE TABLE VIEW INDEX TRIGGER AS . COLLATE COLUMN TO PRAGMA'.split(' '));
const FILLINGS = [
  'NULL',
  '',
  HOLE,
  '(NULL)',
  '=',
  'WHERE 1',
  'WHERE',
  `${HOLE} = NULL`,
  'VALUES (NULL)',
  'NULL,',
  ',',
  `FROM ${HOLE}`,
];
const CLAUSE_STARTS = new Set('SELECT FROM WHERE SET VALUES GROUP ORDER HAVING'.split(' '));
const MOST_TRIES = 60;

/** The hole stands where an expression must start, so it is no clause. */
export function expectsExpression(statement: Statement, index: number): boolean {
  const previous = statement.tokens[index - 1];
  const isStar = previous?.key === '*' && ['SELECT', ',', '.'].includes(statement.key(index - 2));
  return previous?.kind === 'symbol' ? previous.key !== ')' && !isStar : BEFORE_EXPRESSION.has(previous?.key ?? '');
}

function likeliestFilling(statement: Statement, index: number): string {
  const [previous, next] = [statement.key(index - 1), statement.key(index + 1)];
  const position = statement.outline.positions[index];
  const startsItem = position?.depth === 0 && (previous === ',' || previous === 'SET');
  if (position?.clause === 'set' && startsItem) return next === '=' ? HOLE : `${HOLE} = NULL`;
  const width = previous === '(' || previous === ',' ? (widthOfEntry(statement.tokens, index) ?? 1) : 1;
  if (width > 1 && (next === ')' || next === ',')) return `(${Array<string>(width).fill('NULL').join(', ')})`;
  if (previous === 'IN' || previous === 'VALUES' || (position?.clause === 'values' && startsItem)) return '(NULL)';
  const isName =
    BEFORE_NAME.has(previous) || position?.clause === 'columns' || (position?.clause === 'from' && startsItem);
  if (isName || next === '.' || (statement.ddl && previous !== 'DEFAULT' && statement.ddl.query === undefined))
    return HOLE;
  if (!expectsExpression(statement, index)) return '';
  return next === '(' ? HOLE : 'NULL';
}

function fillingsFor(statement: Statement, token: Token, index: number): string[] {
  if (token.kind === 'blob') return ['NULL'];
  if (token.text.replaceAll(HOLE, '') === '') return [...new Set([likeliestFilling(statement, index), ...FILLINGS])];
  // It touches a word, so it is either part of that word or starts with a space of its own.
  const apart = FILLINGS.map((filling) => token.text.replaceAll(HOLE, ` ${filling} `));
  if (/^[\d.]/.test(token.text)) return ['NULL', ...apart];
  return KEYWORDS.has(token.key.replaceAll(HOLE, '')) ? [...apart, token.text] : [token.text, ...apart];
}

/** Searches for stand-in text for each hole under which the statement parses. */
export class HoleFiller {
  private readonly holes: { readonly token: Token; readonly fillings: readonly string[]; choice: number }[];
  private tries = 0;
  /** The furthest that any filling has let the parser get. */
  private furthest = -1;

  constructor(private readonly statement: Statement) {
    this.holes = statement.tokens.flatMap((token, index) =>
      hasHole(token) && (token.kind === 'word' || token.kind === 'blob')
        ? { token, fillings: fillingsFor(statement, token, index), choice: 0 }
        : [],
    );
  }

  get edits(): Edit[] {
    return this.holes.flatMap(({ token, fillings, choice }) =>
      fillings[choice] === token.text ? [] : replace(token, ` ${fillings[choice]} `),
    );
  }

  /** Moves on after a syntax error at the offset. False when there is nothing left to try. */
  tryAnother(offset: number): boolean {
    this.furthest = Math.max(this.furthest, offset);
    if (++this.tries > MOST_TRIES) return false;
    for (const hole of this.holes.filter(({ token }) => token.start <= offset).reverse()) {
      if (++hole.choice < hole.fillings.length) return true;
      hole.choice = 0;
    }
    return false;
  }

  /** The offset of the syntax error that no filling avoids, if what fills the holes can have no bearing on it. */
  certainError(): number | undefined {
    const { statement, furthest } = this;
    const index = statement.indexAt(furthest);
    const token = statement.tokens[index];
    if (token && hasHole(token)) return undefined;
    const last = this.holes.findLast((hole) => hole.token.start <= furthest)?.token;
    if (!last) return furthest;
    const between = statement.tokens.slice(statement.indexAt(last.end), index);
    const isLocal = statement.key(index - 1) === ',' || (!!token && !KEYWORDS.has(token.key) && token.key !== ')');
    return isLocal && token?.kind !== 'illegal' && between.some(({ key }) => CLAUSE_STARTS.has(key))
      ? furthest
      : undefined;
  }
}
