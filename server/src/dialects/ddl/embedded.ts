import type { Dialect } from '../../sql/dialect';
import { words } from '../../sql/keywords';
import { closerOf, findOutsideBrackets, onlyToken, splitItems } from '../../sql/lists';
import { unquote } from '../../sql/names';
import { HOLE, type Token, tokenize } from '../../sql/tokens';
import { skip } from './words';

/** Stands for text that a routine computes. Unlike HOLE it is read as one name, so the DDL around it stays readable. */
export const COMPUTED = '\uFDD1';

const VERBS = words('CREATE ALTER DROP RENAME');
const MODIFIERS = ['OR REPLACE', 'GLOBAL', 'LOCAL', 'TEMP', 'TEMPORARY', 'UNLOGGED', 'FOREIGN', 'MATERIALIZED'];
const MAY_HOLD_DDL = /\b(?:table|view)\b/i;
const AFTER_OPERAND = words('; , ) || + USING INTO THEN LOOP');
const FORMAT_FIELD = /%(?:(\d+)\$)?([sIL%])/g;
const MAX_NESTING = 4;

/** The index of TABLE or VIEW, when DDL for one starts at the index; else -1. */
export function objectKeywordAt(tokens: readonly Token[], index: number): number {
  if (!VERBS.has(tokens[index]?.key ?? '')) return -1;
  const keyword = skip(tokens, index + 1, ...MODIFIERS);
  return ['TABLE', 'VIEW'].includes(tokens[keyword]?.key ?? '') ? keyword : -1;
}

function contentOf(token: Token): string {
  const delimiter = /^\$\w*\$/.exec(token.text)?.[0];
  return delimiter ? token.text.slice(delimiter.length, -delimiter.length) : unquote(token);
}

/** `format('ALTER TABLE %I …', 'lap')`, whose bracket is at the index, with the arguments that are plain strings. */
function formatted(tokens: readonly Token[], open: number, template: string): string {
  const values = splitItems(tokens, open + 1, closerOf(tokens, open)).map(onlyToken);
  let position = 0;
  return template.replace(FORMAT_FIELD, (_, number: string | undefined, type: string) => {
    if (type === '%') return '%';
    position = number ? Number(number) : position + 1;
    const value = values[position];
    return type === 'L' ? "''" : value?.kind === 'string' ? contentOf(value) : COMPUTED;
  });
}

/** The string at the index with all that is joined to it by `||`, `+` or CONCAT, and the index after them. */
function readJoinedText(tokens: readonly Token[], first: number): { text: string; next: number } {
  const caller = tokens[first - 1]?.key === '(' ? tokens[first - 2]?.key : undefined;
  const joiners = caller === 'CONCAT' ? ['||', '+', ','] : ['||', '+'];
  let text = '';
  let next = first;
  for (;;) {
    let token = tokens[next];
    if (token?.kind !== 'string') {
      text += COMPUTED;
      const end = findOutsideBrackets(tokens, next, (key) => AFTER_OPERAND.has(key));
      next = end < 0 ? tokens.length : end;
    }
    for (; token?.kind === 'string'; token = tokens[++next]) text += contentOf(token);
    if (!joiners.includes(tokens[next]?.key ?? '')) break;
    next++;
  }
  return { text: caller === 'FORMAT' ? formatted(tokens, first - 1, text) : text, next };
}

/** The CREATE, ALTER, DROP and RENAME of tables and views that stand in some SQL, in its bodies and in its strings. */
export function embeddedDdlIn(sql: string, dialect: Dialect, nesting = 0): string[] {
  if (nesting > MAX_NESTING || !MAY_HOLD_DDL.test(sql)) return [];
  const tokens = tokenize(sql, dialect);
  const found: string[] = [];
  let isMessage = false;
  for (let index = 0, token; (token = tokens[index]); index++) {
    // `RAISE NOTICE 'cannot alter table lap'` runs nothing.
    isMessage = token.key === 'RAISE' || (isMessage && token.key !== ';');
    if (token.kind === 'string' && !isMessage) {
      const { text, next } = readJoinedText(tokens, index);
      // After `sql := 'ALTER TABLE lap '`, a later statement adds the rest.
      found.push(...embeddedDdlIn(/[^;\s] $/.test(text) ? text + COMPUTED : text, dialect, nesting + 1));
      index = next - 1;
    } else if (objectKeywordAt(tokens, index) >= 0) {
      let end = index + 1;
      while (end < tokens.length && tokens[end]?.key !== ';' && objectKeywordAt(tokens, end) < 0) end++;
      found.push(sql.slice(token.start, tokens[end - 1]?.end).replaceAll(HOLE, COMPUTED));
      index = end - 1;
    }
  }
  return found;
}
