// The grammar misreads some everyday Kotlin. It is shown a text of the same length without those forms.
import { blank } from '../../text/lines';
import type { Span } from '../../text/span';

const MODIFIERS = 'public|private|protected|internal|open|final|abstract|sealed|override|suspend|inline|external|infix';
const IN_CODE = new RegExp(
  [
    String.raw`\/\/.*|\/\*|\x60[^\x60\n]*\x60|'(?:\\.|[^'\\\n])*'|\$*"(?:"")?|[{}()]`,
    String.raw`(?<annotation>(?<!\w)@(?:\w+:)?(?:[\w.]+\(?|\[[^\]\n]*\]))`,
    String.raw`(?<types><(?<=\w<)(?:out |in )?[A-Z*][\w.?,*<> ]{0,200}>(?=\(| ?\{))`,
    // A modifier that is used as a name: `var open = false`.
    String.raw`(?<name>\b(?:${MODIFIERS})\b(?=[ \t]*[^\s\w\x60@(/]|\s*[)}])|(?<=[.=] ?)(?:${MODIFIERS})\b(?! [\w(]))`,
    // `set(0, item)` on the line after a `val` is no setter.
    String.raw`(?<method>\b[gs]et(?=\((?!\w*(?::[^)\n]*)?\))))`,
    // Kotlin 2's context parameters, explicit backing fields and guards in `when`.
    String.raw`(?<newer>\bcontext\(\w+: .*\)$|\bfield(?<=\bva[lr] [^=\n]{1,200}\n[ \t]*field)(?:: [^=\n]*)?(?= =))`,
    String.raw`(?<guard>\bif(?<=\bis [\w.]{1,100} if)\b)`,
  ].join('|'),
  'gm',
);
const IN_STRING = /\\[^]|\$+\{|["\n]/g;
const IN_RAW_STRING = /\$+\{|"{3,}/g;
const IN_COMMENT = /\/\*|\*\//g;

interface Context {
  readonly tokens: RegExp;
  /** How many dollars start a template: two in `$$"…"`. */
  readonly dollars?: number;
}

const CODE: Context = { tokens: IN_CODE };
const COMMENT: Context = { tokens: IN_COMMENT };

/** In `listOf<Any>(a)` and `inject<Db> { … }` they belong to a call, and in `fun all(): List<Note> { … }` to a type. */
function areCallTypeArguments(text: string, { start, end }: Span): boolean {
  const types = text.slice(start, end);
  if (types.split('<').length !== types.split('>').length) return false;
  return text[end] === '(' || /\b[a-z]\w*$/.test(text.slice(Math.max(0, start - 80), start));
}

class Simplifier {
  /** Each from its `@` to its last bracket. */
  readonly annotations: Span[] = [];
  private readonly open = [CODE];
  private result = '';
  private brackets = 0;
  private annotation?: { readonly start: number; readonly brackets: number };

  constructor(private readonly text: string) {}

  run(): string {
    const { text, open } = this;
    for (let position = 0; ;) {
      const context = open.at(-1) ?? CODE;
      context.tokens.lastIndex = position;
      const match = context.tokens.exec(text);
      if (!match) return this.result + text.slice(this.result.length);
      const [token] = match;
      position = match.index + token.length;
      const span = { start: match.index, end: position };
      if (token === '/*') open.push(COMMENT);
      else if (context === COMMENT) open.pop();
      else if (context === CODE) this.inCode(token, span, match.groups ?? {});
      else this.inString(token, span, context.dollars ?? 1);
    }
  }

  private write(start: number, replacement: string): void {
    if (start >= this.result.length) this.result += this.text.slice(this.result.length, start) + replacement;
  }

  private inString(token: string, { start }: Span, dollars: number): void {
    if (token.startsWith('$') && token.length > dollars) this.open.push(CODE);
    else if (token.startsWith('$')) this.write(start, blank(token));
    else if (!token.startsWith('\\')) this.open.pop();
    // A string that is left open ends its annotation.
    if (token === '\n' && this.annotation) this.closeBracket(start);
  }

  private inCode(token: string, span: Span, groups: Partial<Record<string, string>>): void {
    const { text, open } = this;
    const { start, end } = span;
    if (groups['annotation']) {
      if (token.endsWith('(')) this.annotation ??= { start, brackets: this.brackets };
      else if (!this.annotation) this.annotations.push(span);
      this.brackets += Number(token.endsWith('('));
    } else if (groups['name'] ?? groups['method']) this.write(start, '_');
    else if (groups['guard']) this.write(start, ', ');
    else if (groups['newer'] ?? (groups['types'] && areCallTypeArguments(text, span))) this.write(start, blank(token));
    else if (token === '(') this.brackets++;
    else if (token === ')') this.closeBracket(end);
    else if (token === '{') open.push(CODE);
    else if (token === '}') this.closeBrace(start);
    else if (/^[$"]/.test(token)) {
      const dollars = token.indexOf('"');
      if (dollars > 0) this.write(start, ' '.repeat(dollars));
      open.push({ tokens: token.endsWith('"""') ? IN_RAW_STRING : IN_STRING, dollars: Math.max(1, dollars) });
    }
  }

  private closeBracket(end: number): void {
    if (--this.brackets !== this.annotation?.brackets) return;
    this.annotations.push({ start: this.annotation.start, end });
    this.annotation = undefined;
  }

  /** The grammar needs a line end before the last brace of `object Names { const val ID = "id" }`. */
  private closeBrace(start: number): void {
    const { text, open } = this;
    if (open.length > 1) open.pop();
    if (open.at(-1) === CODE && /\S {1,8}$/.test(text.slice(Math.max(0, start - 9), start)))
      this.write(start - 1, '\n');
  }
}

export interface Simplified {
  /** Without the annotations: the grammar often takes `@Entity("note")` and the class below it for expressions. */
  readonly code: string;
  /** Nothing but the annotations, each as a name or a call on lines of its own. */
  readonly annotationCode: string;
  readonly annotations: readonly Span[];
}

export function simplifyKotlin(source: string): Simplified {
  const simplifier = new Simplifier(source);
  const text = simplifier.run();
  const { annotations } = simplifier;
  let code = '';
  let annotationCode = '';
  for (const { start, end } of annotations) {
    const written = text.slice(start, end);
    annotationCode =
      annotationCode.padEnd(start) + written.replace(/^@(?:\w+:)?(?:\[[^]*)?/, (sign) => '\n'.padEnd(sign.length));
    // An ignore comment among the arguments stays.
    code +=
      text.slice(code.length, start) +
      written.replace(/(^[ \t]*\/\/ *rowcall-ignore.*)|[^\n]/gm, (_, comment?: string) => comment ?? ' ');
  }
  return { code: code + text.slice(code.length), annotationCode: `${annotationCode}\n`, annotations };
}
