import { createRequire } from 'node:module';
import type { Parser } from 'node-sql-parser';
import { hasSymbol } from '../sql/symbols';
import type { Dialect } from '../sql/dialect';
import { deepestNesting, findOutsideBrackets } from '../sql/lists';
import { fold } from '../sql/names';
import { HoleFiller } from '../sql/holes';
import { Statement } from '../sql/statement';
import { applyEdits } from '../text/edits';
import { hasHole, type Token } from '../sql/tokens';
import { assetPath } from '../text/assets';
import { says } from './ddl/words';

/** The grammars backtrack, so their time doubles with each level of brackets. */
export const PARSER_BUDGET = { characters: 10_000, nesting: 8, reads: 5_000_000 } as const;

const GRAMMARS: Partial<Record<Dialect, string>> = {
  mysql: 'mysql',
  postgresql: 'postgresql',
  sqlserver: 'transactsql',
};
const LOCKS = new Set(['UPDATE', 'SHARE', 'NO', 'KEY']);
const CONTINUES_TYPE = new Set(['(', '.', 'PRECISION', 'VARYING', 'WITH', 'WITHOUT']);
const MOST_REMEMBERED = 500;

/** The folded names that a statement uses as tables and as columns. */
export interface ParsedNames {
  readonly tables: ReadonlySet<string>;
  readonly columns: ReadonlySet<string>;
}

const parsers = new Map<string, Parser>();
const remembered = new Map<string, ParsedNames | undefined>();

function parserFor(grammar: string): Parser {
  let parser = parsers.get(grammar);
  if (!parser) {
    const library = createRequire(__filename)(assetPath(`parser-${grammar}.js`)) as { Parser: typeof Parser };
    parsers.set(grammar, (parser = new library.Parser()));
  }
  return parser;
}

/** Stands in for the string, and stops the parser once it has looked at the text too often. It has no other hook. */
function withReadBudget(sql: string): string {
  let left: number = PARSER_BUDGET.reads;
  const look = (): string => {
    if (--left < 0) throw new RangeError('The parser is over its budget.');
    return sql;
  };
  return Object.assign(new String(sql), {
    charAt: (at: number) => look().charAt(at),
    charCodeAt: (at: number) => look().charCodeAt(at),
    substr: (at: number, length: number) => look().slice(at, at + length),
    substring: (start: number, end?: number) => look().substring(start, end),
  }) as string;
}

/** The parser lists names as `verb::qualifier::name`. */
function lastPartsOf(entries: readonly string[]): Set<string> {
  return new Set(entries.map((entry) => fold(entry.slice(entry.lastIndexOf('::') + 2))));
}

function parse(grammar: string, sql: string): ParsedNames | undefined {
  const parser = parserFor(grammar);
  try {
    const { tableList, columnList } = parser.parse(withReadBudget(sql), { database: grammar, trimQuery: false });
    return { tables: lastPartsOf(tableList), columns: lastPartsOf(columnList) };
  } catch {
    // It refuses valid SQL in every dialect, with errors of several types. The verdict then counts the statement as skipped.
    return undefined;
  }
}

/** How many tokens at the index are `[]` after a type or `AT TIME ZONE $1`. They name no column, and the parser refuses them. */
function lengthOfSuffix(tokens: readonly Token[], index: number): number {
  if (says(tokens, index, '[ ]') && tokens[index - 2]?.key === '::') return 2;
  const zone = says(tokens, index, 'AT TIME ZONE') ? tokens[index + 3] : undefined;
  return zone?.kind === 'parameter' || zone?.kind === 'string' ? 4 : 0;
}

/** The same for a cast to a type of one word, as in `$1::uuid`. The parser takes casts only after some expressions. */
function lengthOfCast(tokens: readonly Token[], index: number): number {
  const isOneWord = tokens[index + 1]?.kind === 'word' && !CONTINUES_TYPE.has(tokens[index + 2]?.key ?? '');
  return tokens[index]?.key === '::' && isOneWord ? 2 : 0;
}

/** The grammars take the symbol in `‹prefix›block` only in quotes. */
function asName({ kind, text }: Token, dialect: Dialect): string {
  if (kind !== 'word' || !hasSymbol(text)) return text;
  return dialect === 'mysql' ? `\`${text}\`` : `"${text}"`;
}

/** The statement without comments, casts or a locking clause, and with a plain value for each placeholder. */
function plainText({ tokens, dialect }: Statement): string {
  const lock = findOutsideBrackets(tokens, 0, (key, at) => key === 'FOR' && LOCKS.has(tokens[at + 1]?.key ?? ''));
  let sql = '';
  for (let index = 0, token; index !== lock && (token = tokens[index]);) {
    const omitted = lengthOfSuffix(tokens, index) || lengthOfCast(tokens, index);
    const isValue = token.kind === 'parameter' || (token.kind === 'word' && hasHole(token));
    const value = token.kind === 'word' && tokens[index + 1]?.key === '=' ? 'x' : '1';
    const text = token.kind === 'string' ? "'x'" : isValue ? value : asName(token, dialect);
    if (omitted === 0) sql += tokens[index - 1]?.end === token.start ? text : ` ${text}`;
    index += omitted || 1;
  }
  return sql;
}

/** `SET ${changes} WHERE id = 1 ${more}` parses only with an assignment in one hole and nothing in the other. */
function withHolesFilled(statement: Statement): Statement {
  return new Statement(applyEdits(statement.text, new HoleFiller(statement).edits), statement.dialect);
}

/** Asks node-sql-parser, which is loaded on first use. Undefined when it refuses or the statement is over the budget. */
export function parseNames(statement: Statement): ParsedNames | undefined {
  const grammar = GRAMMARS[statement.dialect];
  const { text, tokens } = statement;
  if (!grammar || text.length > PARSER_BUDGET.characters || deepestNesting(tokens) > PARSER_BUDGET.nesting)
    return undefined;
  const sql = plainText(statement);
  const key = `${grammar} ${sql}`;
  if (!remembered.has(key)) {
    if (remembered.size >= MOST_REMEMBERED) remembered.clear();
    remembered.set(
      key,
      parse(grammar, sql) ?? (statement.hasHoles ? parse(grammar, plainText(withHolesFilled(statement))) : undefined),
    );
  }
  return remembered.get(key);
}
