import { createRequire } from 'node:module';
import type { Parser } from 'node-sql-parser';
import type { Dialect } from '../sql/dialect';
import { deepestNesting, findOutsideBrackets } from '../sql/lists';
import { fold } from '../sql/names';
import type { Statement } from '../sql/statement';
import { hasHole } from '../sql/tokens';
import { assetPath } from '../text/assets';

/** The grammars backtrack, so their time doubles with each level of brackets. */
export const PARSER_BUDGET = { characters: 10_000, nesting: 8, reads: 5_000_000 } as const;

const GRAMMARS: Partial<Record<Dialect, string>> = {
  mysql: 'mysql',
  postgresql: 'postgresql',
  sqlserver: 'transactsql',
};
const LOCKS = new Set(['UPDATE', 'SHARE', 'NO', 'KEY']);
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
function namesIn(entries: readonly string[]): Set<string> {
  return new Set(entries.map((entry) => fold(entry.slice(entry.lastIndexOf('::') + 2))));
}

function parse(grammar: string, sql: string): ParsedNames | undefined {
  const parser = parserFor(grammar);
  try {
    const { tableList, columnList } = parser.parse(withReadBudget(sql), { database: grammar, trimQuery: false });
    return { tables: namesIn(tableList), columns: namesIn(columnList) };
  } catch {
    // It refuses valid SQL in every dialect, with errors of several types. The verdict then counts the statement as skipped.
    return undefined;
  }
}

/** The statement without comments or a locking clause, and with a plain value for each placeholder. */
function plainText({ tokens }: Statement): string {
  const lock = findOutsideBrackets(tokens, 0, (key, at) => key === 'FOR' && LOCKS.has(tokens[at + 1]?.key ?? ''));
  return tokens
    .slice(0, lock < 0 ? undefined : lock)
    .map((token, index) => {
      const isValue = token.kind === 'parameter' || (token.kind === 'word' && hasHole(token));
      const text = token.kind === 'string' ? "'x'" : isValue ? '1' : token.text;
      return tokens[index - 1]?.end === token.start ? text : ` ${text}`;
    })
    .join('');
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
    remembered.set(key, parse(grammar, sql));
  }
  return remembered.get(key);
}
