import { lambda, named, nothing } from '../../analysis/ir/build';
import type { ParsedFile, Parser } from '../../analysis/ir/host-language';
import type { Node } from '../../analysis/ir/nodes';
import { blank } from '../../text/lines';
import type { Span } from '../../text/span';

interface Script extends Span {
  readonly hasJsx: boolean;
  /** It is a module of its own, so its variables are not those of the other scripts. */
  readonly isSeparate: boolean;
}

/** Comments are matched too, so that a script inside one is passed over. An attribute may hold `>`: `generic="T extends A<B>"`. */
const SCRIPT_TAG = /<!--[^]*?(?:-->|$)|<script(?=[\s>])((?:"[^"]*"|'[^']*'|[^"'>])*)>/g;
const FRONTMATTER = /^(\s*(?:<!--[^]*?-->\s*)?---)[^]*?(?=^[ \t]*---|(?![^]))/my;
const LANGUAGE = /(?:^|\s)(?:lang|type)\s*=\s*["']?(?:(?:text|application)\/)?([\w+/-]+)/;
const READABLE = /^(?:[jt]sx?|javascript|typescript|module|babel)$/i;
/** `bind:value={table}`, `bind:table`, `v-model="table"` and `onclick={() => table = 'loan'}`. */
const ASSIGNED_IN_MARKUP =
  /\b(?:bind:\w+=["']?\{|v-model[\w:.-]*=["'])\s*([\w$]+)|\bbind:(\w+)|(?:=>|[;({"'])\s*([\w$]+)\s*(?:\+|\|\||\?\?)?=(?![=>])/g;
/** Svelte's `export let table = 'book', order = ''`: the values are only defaults for what a parent passes. */
const PROPERTIES = /\bexport\s+(?:let|var)\s[^;\n]*/g;

function scriptsIn(text: string, hasFrontmatter: boolean): Script[] {
  const scripts: Script[] = [];
  const frontmatter = hasFrontmatter ? new RegExp(FRONTMATTER).exec(text) : null;
  const tags = new RegExp(SCRIPT_TAG);
  if (frontmatter) {
    tags.lastIndex = frontmatter[0].length;
    scripts.push({ start: frontmatter[1]?.length ?? 0, end: tags.lastIndex, hasJsx: false, isSeparate: false });
  }
  for (let tag = tags.exec(text); tag; tag = tags.exec(text)) {
    const attributes = tag[1];
    if (attributes === undefined || attributes.endsWith('/')) continue;
    const start = tags.lastIndex;
    const closer = text.indexOf('</script', start);
    const end = (tags.lastIndex = closer < 0 ? text.length : closer);
    const language = LANGUAGE.exec(attributes)?.[1] ?? 'js';
    if (READABLE.test(language)) scripts.push({ start, end, hasJsx: /x$/i.test(language), isSeparate: hasFrontmatter });
  }
  return scripts;
}

/** The text with blanks for the markup, so that every offset stays. The tags' brackets become `;`, or `{` and `}`. */
function withoutMarkup(text: string, scripts: readonly Script[]): string {
  let code = '';
  for (const { start, end, isSeparate } of scripts) {
    code += blank(text.slice(code.length, start - 1)) + (isSeparate ? '{' : ';');
    code += text.slice(start, end) + (end === text.length ? '' : isSeparate ? '}' : ';');
  }
  return code;
}

/** A function that gives unknown values to the variables which the markup or a parent component may set. */
function outsideAssignments(text: string, scripts: readonly Script[]): Node {
  const markup = [...scripts, { start: text.length }]
    .map(({ start }, index) => text.slice(scripts[index - 1]?.end ?? 0, start))
    .join('\n');
  const names = new Set([
    ...[...markup.matchAll(ASSIGNED_IN_MARKUP)].map((match) => match[1] ?? match[2] ?? match[3] ?? ''),
    ...[...text.matchAll(PROPERTIES)].flatMap(([line]) => line.match(/(?<=(?:let|var|,)\s{0,9})\b[\w$]+/g) ?? []),
  ]);
  const span = { start: text.length, end: text.length };
  const body = [...names]
    .filter((name) => !new RegExp(`\\bconst\\s+${name.replaceAll('$', '\\$')}\\b`).test(text))
    .map((name): Node => ({ kind: 'assign', ...span, target: named(span, name), value: nothing(span) }));
  return lambda(span, [], { kind: 'block', ...span, body });
}

class ParsedComponent implements ParsedFile {
  readonly body;
  readonly tooDeep;
  readonly ignoreComments;

  constructor(
    readonly scripts: ParsedFile,
    assignments: Node,
  ) {
    this.body = [...scripts.body, assignments];
    this.tooDeep = scripts.tooDeep;
    this.ignoreComments = scripts.ignoreComments;
  }

  dispose(): void {
    this.scripts.dispose();
  }
}

/** Reads the `<script>` elements of a Vue, Svelte or Astro file, and Astro's code between `---` lines. */
export class ComponentParser implements Parser {
  constructor(
    private readonly typescript: Parser,
    private readonly tsx: Parser,
    private readonly options: { readonly hasFrontmatter: boolean },
  ) {}

  get assets(): readonly string[] {
    return [...this.typescript.assets, ...this.tsx.assets];
  }

  async load(): Promise<void> {
    await Promise.all([this.typescript.load(), this.tsx.load()]);
  }

  parse(text: string, previous?: ParsedFile): ParsedFile {
    const scripts = scriptsIn(text, this.options.hasFrontmatter);
    const parser = scripts.some(({ hasJsx }) => hasJsx) ? this.tsx : this.typescript;
    const earlier = previous instanceof ParsedComponent ? previous.scripts : previous;
    return new ParsedComponent(parser.parse(withoutMarkup(text, scripts), earlier), outsideAssignments(text, scripts));
  }
}
