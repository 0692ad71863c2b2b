import { nothing } from '../../analysis/ir/build';
import { characterOf, readRuns, type Spelling } from '../../analysis/ir/literals';
import type { Node, RunNode, SlotNode, StringNode } from '../../analysis/ir/nodes';
import type { Literal } from '../../snippet/snippet';
import type { Span } from '../../text/span';
import { listOf, spread } from './contexts';
import type { Reader } from './reader';
import { closerOf, type Quoted } from './scanner';
import { readInterpolated } from './variables';

const SIMPLE: Readonly<Record<string, string>> = {
  ...{ a: '\x07', b: '\b', e: '\x1b', f: '\f', n: '\n', r: '\r', t: '\t' },
  // These change the case of what follows, which SQL's names don't depend on.
  ...{ l: '', u: '', L: '', U: '', F: '', Q: '', E: '' },
};

const INTERPOLATING: Spelling = {
  special: /\r\n|\\(?:x\{[\da-fA-F]+\}|x[\da-fA-F]{1,2}|N\{[^}]*\}|[0-7]{1,3}|[^])/gu,
  decode(source) {
    const rest = source.slice(1);
    if (/^(?:x|N\{U\+)./.test(rest)) return characterOf(rest.replace(/[xNU+{}]/g, ''), 16);
    if (rest.startsWith('N{')) return '\ufffd';
    return /^[0-7]/.test(rest) ? characterOf(rest, 8) : (SIMPLE[rest] ?? rest);
  },
};
const VERBATIM: Spelling = { special: /\r\n/g, decode: () => '\n' };
/** Escapes are matched too, so that `\$` starts no variable. */
const VARIABLE_START = /\\[^]|\$(?=[\w{$&@!]|#[\w{$]|::\w)|@(?=[a-zA-Z_{$])/g;
const HERE_DOCUMENT = /<<(~?)(?:[ \t]*(["'`])(.*?)\2|(\\?)([a-zA-Z_]\w*))/y;

function isBalanced(text: string, opener: string): boolean {
  let depth = 0;
  for (const character of text) {
    if (character === opener) depth++;
    else if (character === closerOf(opener) && --depth < 0) return false;
  }
  return depth === 0;
}

/** At the start of an edit, `[`, `{` and `->` could become a subscript of a variable before it. */
const escapeInterpolating = (sql: string): string => sql.replace(/[\\$@]|^(?:[[{]|-(?=>)|:(?=:))/g, '\\$&');

const forms = new Map<string, { readonly spelling: Spelling; readonly literal: Literal }>();

function formOf(delimiter: string, interpolates: boolean): { readonly spelling: Spelling; readonly literal: Literal } {
  const closer = closerOf(delimiter);
  const key = `${delimiter}${interpolates}`;
  const escape = (sql: string): string | undefined => {
    const escaped = interpolates ? escapeInterpolating(sql) : sql.replaceAll('\\', '\\\\');
    if (closer === delimiter)
      return interpolates && '$@'.includes(closer) ? escaped : escaped.split(closer).join(`\\${closer}`);
    // In `qq(…)` brackets nest, so a pair needs no escape. Half of a pair would unbalance the brackets around it.
    return isBalanced(sql, delimiter) && !escaped.startsWith(`\\${delimiter}`) ? escaped : undefined;
  };
  const delimiters = [delimiter, closer].map((each) => each.replace(/\W/, '\\$&')).join('');
  const form = forms.get(key) ?? {
    spelling: interpolates
      ? INTERPOLATING
      : { special: new RegExp(`\\r\\n|\\\\[\\\\${delimiters}]`, 'g'), decode: (source: string) => source.slice(1) },
    literal: { escape },
  };
  forms.set(key, form);
  return form;
}

/** A new line could spell the terminator, or lack the margin of `<<~`. */
const HERE_LITERALS: Readonly<Record<'interpolating' | 'verbatim', Literal>> = {
  interpolating: { escape: (sql) => escapeInterpolating(sql).replaceAll('\n', '\\n') },
  verbatim: { escape: (sql) => (sql.includes('\n') ? undefined : sql) },
};

function partsOf(reader: Reader, inside: Quoted, spelling: Spelling): (RunNode | SlotNode)[] {
  const { text } = reader;
  const parts: (RunNode | SlotNode)[][] = [];
  let position = inside.start;
  const source = spelling === INTERPOLATING ? text.slice(inside.start, inside.end) : '';
  for (const { index, 0: found } of source.matchAll(VARIABLE_START)) {
    const start = inside.start + index;
    if (start < position || found.startsWith('\\')) continue;
    const slot = reader.inside({ start, end: inside.end }, (): SlotNode => {
      const value = readInterpolated(reader);
      return { kind: 'slot', ...reader.since(start), value };
    });
    parts.push(readRuns(text, position, start, spelling), [slot]);
    position = slot.end;
  }
  parts.push(readRuns(text, position, inside.end, spelling));
  // The rest of a string that is being typed is not known yet.
  const end = { start: inside.end, end: inside.end };
  if (!inside.isClosed) parts.push([{ kind: 'slot', ...end, value: nothing(end) }]);
  return parts.flat();
}

/** Reads from just after the opening delimiter. `start` is that of the whole literal, with its `q` or `qq`. */
export function readString(reader: Reader, start: number, delimiter: string, interpolates: boolean): StringNode {
  const opener = reader.text.slice(start, reader.end);
  const { spelling, literal } = formOf(delimiter, interpolates);
  const parts = partsOf(reader, reader.quoted(delimiter), spelling);
  return { kind: 'string', ...reader.since(start), parts, literal, opener };
}

/** The node spans `<<SQL`, and its parts lie on the lines below. The margin of `<<~` is kept: SQL doesn't mind it. */
export function readHereDocument(reader: Reader): Node | undefined {
  const { start } = reader;
  const opener = reader.take(HERE_DOCUMENT);
  if (opener === undefined) return undefined;
  const [, tilde, quote, quotedName, backslash, name = ''] = new RegExp(HERE_DOCUMENT).exec(opener) ?? [];
  const inside = reader.hereDocument(quotedName ?? name, tilde === '~');
  if (quote === '`') return nothing(reader.since(start));
  const isVerbatim = quote === "'" || backslash === '\\';
  const parts = partsOf(reader, inside, isVerbatim ? VERBATIM : INTERPOLATING);
  const literal = HERE_LITERALS[isVerbatim ? 'verbatim' : 'interpolating'];
  return { kind: 'string', ...reader.since(start), parts, literal, opener };
}

const ONE_WORD: Literal = { escape: (sql) => (/^\w*$/.test(sql) ? sql : undefined) };

/** Text without quotes or escapes. */
export function bareString(text: string, span: Span, literal = HERE_LITERALS.verbatim): StringNode {
  return { kind: 'string', ...span, parts: readRuns(text, span.start, span.end, VERBATIM), literal, opener: '' };
}

/** `qw(id name)`, from just after the opening delimiter. */
export function readWords(reader: Reader, start: number, delimiter: string): Node {
  const inside = reader.quoted(delimiter);
  const words = [...reader.text.slice(inside.start, inside.end).matchAll(/\S+/g)].map(({ index, 0: word }) =>
    bareString(reader.text, { start: inside.start + index, end: inside.start + index + word.length }, ONE_WORD),
  );
  return spread(reader.since(start), listOf(reader.since(start), words));
}

/** The text of a string without variables, or of a bare word before `=>`. */
export function plainText(node: Node | undefined): string | undefined {
  if (node?.kind === 'constant') return typeof node.value === 'string' ? node.value : undefined;
  if (node?.kind !== 'string' || node.parts.some(({ kind }) => kind === 'slot')) return undefined;
  return node.parts.map((part) => (part.kind === 'run' ? part.text : '')).join('');
}
