import { createRequire } from 'node:module';
import type * as SqlFormatter from 'sql-formatter';
import type { Dialect } from '../../sql/dialect';
import type { Statement } from '../../sql/statement';
import type { Token } from '../../sql/tokens';
import { assetPath } from '../../text/assets';

export const LINE_WIDTH = 80;

const GRAMMARS = {
  sqlite: 'sqlite',
  mysql: 'mysql',
  postgresql: 'postgresql',
  sqlserver: 'transactsql',
  other: 'sql',
} as const satisfies Record<Dialect, keyof typeof SqlFormatter>;
const MOST_REMEMBERED = 500;

/** The rows of a dump have few shapes, and the parser is slow. */
const remembered = new Map<string, string | undefined>();

export function isLineComment({ kind, text }: Token): boolean {
  return kind === 'comment' && !text.startsWith('/*');
}

/** What the formatter is shown for each token. It never sees a quote, a placeholder or a hole, so it can't misread one. */
function standInsFor(tokens: readonly Token[], { tableBody }: Statement): string[] {
  const firstColumn = tableBody?.list?.items[0]?.start;
  let openCases = 0;
  return tokens.map((token, index) => {
    const { kind, key, text } = token;
    const [previous, next] = [tokens[index - 1]?.key, tokens[index + 1]?.key];
    const name = '_'.repeat(Math.min(text.length, LINE_WIDTH + 1));
    // Brackets that don't fit a line are opened up, which gives each column of a table its own.
    if (token.start === firstColumn) return '_'.repeat(LINE_WIDTH + 1);
    if (kind === 'comment') return isLineComment(token) ? '--' : `/*${name.slice(4)}*/`;
    if (kind === 'symbol') return '(),.*'.includes(key) ? key : key === '[' ? '(' : key === ']' ? ')' : '=';
    if (!/^[A-Z]\w*$/.test(key) || previous === '.' || next === '.') return name;
    if (key === 'CASE') openCases++;
    if (key === 'END' && openCases > 0) return (openCases--, key);
    // These start no clause: `a IS DISTINCT FROM b`, `DEFAULT VALUES`, `a = VALUES(a)`, a column that is called `end`.
    const isPlainWord =
      key === 'END' ||
      (key === 'FROM' && previous === 'DISTINCT') ||
      (key === 'VALUES' && (previous === 'DEFAULT' || previous === '='));
    return isPlainWord ? name : key;
  });
}

function format(sql: string, dialect: Dialect): string | undefined {
  const library = createRequire(__filename)(assetPath('sql-formatter.js')) as typeof SqlFormatter;
  try {
    return library.formatDialect(sql, {
      dialect: library[GRAMMARS[dialect]],
      useTabs: true,
      expressionWidth: LINE_WIDTH,
    });
  } catch (error) {
    if (error instanceof Error && /^Parse error/.test(error.message)) return undefined;
    throw error;
  }
}

/**
 * The white space that sql-formatter, which is loaded on first use, puts before each token. It indents with tabs.
 * Undefined when it can't parse the statement.
 */
export function proposedGaps(tokens: readonly Token[], statement: Statement): string[] | undefined {
  const standIns = standInsFor(tokens, statement);
  const sql = tokens
    .map((token, index) => {
      const previous = tokens[index - 1];
      if (!previous) return standIns[index];
      const startsLine = /[\r\n]/.test(statement.text.slice(previous.end, token.start));
      if (startsLine && (token.kind === 'comment' || isLineComment(previous))) return `\n${standIns[index]}`;
      return `${token.key === '.' || previous.key === '.' ? '' : ' '}${standIns[index]}`;
    })
    .join('');
  const key = `${statement.dialect} ${sql}`;
  if (!remembered.has(key)) {
    if (remembered.size >= MOST_REMEMBERED) remembered.clear();
    remembered.set(key, format(sql, statement.dialect));
  }
  const formatted = remembered.get(key) ?? '';
  const gaps: string[] = [];
  let position = 0;
  for (const standIn of standIns) {
    const start = formatted.indexOf(standIn, position);
    const gap = formatted.slice(position, start);
    if (start < 0 || gap.trim() !== '') return undefined;
    gaps.push(gap);
    position = start + standIn.length;
  }
  return gaps;
}
