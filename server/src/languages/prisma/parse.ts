import { asCall, constant, declare, named, nothing } from '../../analysis/ir/build';
import type { ParsedFile } from '../../analysis/ir/host-language';
import { MAX_NESTING } from '../../analysis/ir/limits';
import { backslashing, readRuns, type Spelling } from '../../analysis/ir/literals';
import type { CallNode, ClassNode, EntryNode, Node } from '../../analysis/ir/nodes';
import type { Span } from '../../text/span';

interface Token extends Span {
  readonly text: string;
}

const TOKEN = /\/\/.*|\/\*[^]*?(?:\*\/|$)|"(?:[^"\\\n]|\\.)*"|-?\d+(?:\.\d+)?|@{0,2}[\p{L}_][\p{L}\d_.-]*|\n|\S/gu;
const WORD = /^[\p{L}_]/u;
const BLOCK_KEYWORD = /^(?:model|view|enum|type|datasource|generator)$/;

const ESCAPED: Readonly<Record<string, string>> = { n: '\n', r: '\r', t: '\t' };
const SPELLING: Spelling = { special: /\\./g, decode: (source) => ESCAPED[source.slice(1)] ?? source.slice(1) };
const LITERAL = backslashing(/[\\"\r\n]/g);

/**
 * Reads a schema as classes. A block's keyword is its modifier, its lines are fields, and attributes are annotations.
 * No construct spans lines, so a half-typed line spoils only itself.
 */
class SchemaParser {
  readonly tooDeep: Span[] = [];
  private index = 0;

  constructor(
    private readonly text: string,
    private readonly tokens: readonly Token[],
  ) {}

  blocks(): ClassNode[] {
    const blocks: ClassNode[] = [];
    while (this.index < this.tokens.length) {
      if (this.isAtBlock()) blocks.push(this.block());
      else this.index++;
    }
    return blocks;
  }

  private peek(ahead = 0): string {
    return this.tokens[this.index + ahead]?.text ?? '';
  }

  private take(): Token {
    return this.tokens[this.index++] ?? { text: '', start: this.text.length, end: this.text.length };
  }

  private since({ start }: Span): Span {
    return { start, end: Math.max(start, this.tokens[this.index - 1]?.end ?? this.text.length) };
  }

  private isAtBlock(): boolean {
    return BLOCK_KEYWORD.test(this.peek()) && WORD.test(this.peek(1)) && this.peek(2) === '{';
  }

  private isAtLineEnd(): boolean {
    return /^[\n}]?$/.test(this.peek());
  }

  private block(): ClassNode {
    const [keyword, name] = [this.take(), this.take()];
    const annotations: CallNode[] = [];
    const body: Node[] = [];
    while (!/^\}?$/.test(this.peek()) && !this.isAtBlock()) {
      if (this.peek().startsWith('@@')) annotations.push(asCall(this.value(0)));
      else if (WORD.test(this.peek())) body.push(this.field());
      else this.index++;
    }
    const modifiers = [keyword.text];
    const members = { bases: [], methods: [], body, opensScope: false };
    return { kind: 'class', ...this.since(name), name: name.text, modifiers, annotations, ...members };
  }

  /** `title String? @unique`, `provider = "sqlite"`, or the value of an enum. */
  private field(): Node {
    const name = this.take();
    const target = named(name, name.text);
    const annotations: CallNode[] = [];
    let value: Node | undefined;
    let typeSource = '';
    while (!this.isAtLineEnd()) {
      if (this.peek().startsWith('@')) annotations.push(asCall(this.value(0)));
      else if (this.peek() !== '=') typeSource += this.take().text;
      else if (this.take() && !this.isAtLineEnd()) value = this.value(0);
    }
    return { ...declare(this.since(name), target, value), annotations, typeSource };
  }

  private value(depth: number): Node {
    const token = this.take();
    const { text, start, end } = token;
    if (depth >= MAX_NESTING) {
      this.tooDeep.push(token);
      return nothing(token);
    }
    if (text.length > 1 && text.startsWith('"')) {
      const parts = readRuns(this.text, start + 1, end - 1, SPELLING);
      return { kind: 'string', start, end, parts, literal: LITERAL, opener: '"' };
    }
    if (/^-?\d/.test(text)) return constant(token, Number(text));
    if (text === 'true' || text === 'false') return constant(token, text === 'true');
    if (text === '[') {
      const { args } = this.argumentsUntil(']', depth);
      return { kind: 'list', ...this.since(token), items: args };
    }
    const callee = named(token, text.replace(/^@+/, ''));
    if (this.peek() !== '(') return callee;
    this.index++;
    const given = this.argumentsUntil(')', depth);
    return { kind: 'call', ...this.since(token), callee, ...given, form: 'call' };
  }

  private argumentsUntil(closer: string, depth: number): Pick<CallNode, 'args' | 'keywords'> {
    const args: Node[] = [];
    const keywords: EntryNode[] = [];
    while (this.peek() !== closer && !this.isAtLineEnd()) {
      if (this.peek() === ',') this.index++;
      else if (this.peek(1) !== ':') args.push(this.value(depth + 1));
      else {
        const key = this.take();
        this.index++;
        const value = this.isAtLineEnd() ? nothing(key) : this.value(depth + 1);
        keywords.push({ kind: 'entry', ...this.since(key), key: constant(key, key.text), value });
      }
    }
    if (this.peek() === closer) this.index++;
    return { args, keywords };
  }
}

export function parseSchema(text: string): ParsedFile {
  const tokens: Token[] = [];
  const ignoreComments: Span[] = [];
  for (const { 0: source, index: start } of text.matchAll(TOKEN)) {
    const span = { start, end: start + source.length };
    if (!/^\/[/*]/.test(source)) tokens.push({ ...span, text: source });
    else if (source.includes('rowcall-ignore')) ignoreComments.push(span);
  }
  const parser = new SchemaParser(text, tokens);
  return { body: parser.blocks(), tooDeep: parser.tooDeep, ignoreComments, dispose: () => undefined };
}
