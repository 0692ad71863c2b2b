import type { Syntax } from './syntax';

/** Text that the parser is shown, although the file lacks it. */
export interface Insertion {
  readonly offset: number;
  readonly text: string;
}

/** What it takes to tell a language's brackets from the text in its strings and comments. */
export interface Lexicon {
  /** Its comments, and those of its strings that aren't in `"`, `'` or `"""`. */
  readonly commentsAndLongStrings: RegExp;
  /** Blocks are in braces, and statements may end in a semicolon. */
  readonly hasBraces: boolean;
  /** Gives text of the same length and meaning that the grammar reads faster. */
  simplify?(text: string): string;
}

export const BRACE_LEXICON: Lexicon = {
  commentsAndLongStrings: /\/\/.*|\/\*[^]*?\*\/|`(?:\\[^]|[^`\\])*`/,
  hasBraces: true,
};

const COMMON_TOKENS = String.raw`"""[^]*?"""|"(?:\\[^]|[^"\\\n])*"|'(?:\\[^]|[^'\\\n])*'|["'()[\]{}]|\n[ \t]*(?=\S)`;
const CLOSERS: Readonly<Record<string, string>> = { '(': ')', '[': ']', '{': '}' };
const MAX_SCANNED = 200_000;
const MAX_OPEN = 20;

/** Where the first thing starts that the parser couldn't read, and where the statement around it does. */
export function firstError(root: Syntax): { readonly start: number; readonly statement: number } | undefined {
  if (!root.hasError) return undefined;
  let node = root;
  let statement: Syntax | undefined;
  for (let depth = 0; depth < 100 && !node.isError; depth++) {
    if (/(?:expression|return)_statement|variable_declaration|field_declaration/.test(node.type)) statement = node;
    const child = node.children.find((each) => each.hasError);
    if (!child) break;
    node = child;
  }
  return { start: node.startIndex, statement: (statement ?? node).startIndex };
}

function endOfCode(source: string, before: number): number {
  while (/\s/.test(source.charAt(before - 1))) before--;
  return before;
}

/** Ways to close the first string or bracket that is left open on or after the line of the offset, the likeliest first. */
export function closings(source: string, offset: number, { commentsAndLongStrings, hasBraces }: Lexicon): Insertion[] {
  const from = Math.max(0, source.lastIndexOf('\n', offset - 1));
  const open: { readonly closer: string; readonly indent: number }[] = [];
  const closeAt = (at: number, quote: string): Insertion[] => {
    const inCall = hasBraces ? open.slice(open.findLastIndex(({ closer }) => closer === '}') + 1) : open;
    const text = quote + inCall.slice(-MAX_OPEN).reduceRight((all, { closer }) => all + closer, '');
    return [...(hasBraces ? [{ offset: at, text: `${text};` }] : []), { offset: at, text }];
  };
  let indent = 0;
  for (const { 0: token, index } of source
    .slice(from, from + MAX_SCANNED)
    .matchAll(new RegExp(`${commentsAndLongStrings.source}|${COMMON_TOKENS}`, 'g'))) {
    const at = from + index;
    const closer = CLOSERS[token];
    const last = open.at(-1);
    if (closer) open.push({ closer, indent });
    else if (token === last?.closer) open.pop();
    else if (token === '"' || token === "'") {
      const line = /^.*/.exec(source.slice(at, at + MAX_SCANNED))?.[0] ?? '';
      const end = at + line.length;
      const tail = /\)[;,]?$/.exec(line.slice(-2))?.[0].length ?? 0;
      const isTailCode = tail > 0 && line.split(')').length > line.split('(').length;
      return [
        ...(isTailCode ? [{ offset: end - tail, text: token }] : []),
        ...closeAt(end, token),
        { offset: end, text: token },
      ];
    } else if (token.startsWith('\n')) {
      indent = token.length - 1;
      const isLeft =
        last &&
        (!hasBraces || last.closer !== '}') &&
        indent <= last.indent &&
        source[at + token.length] !== last.closer;
      if (isLeft) return closeAt(endOfCode(source, at), '');
    }
  }
  return open.length > 0 && source.length - from <= MAX_SCANNED ? closeAt(endOfCode(source, source.length), '') : [];
}
