const IN_CODE =
  /\/\/.*|\/\*|`[^`\n]*`|'(?:\\.|[^'\\\n])*'|\$*"(?:"")?|[{}]|(?<=\w)<(?:out |in )?[A-Z*][\w.?,*<> ]{0,200}>(?=\(| ?\{)/g;
const IN_STRING = /\\[^]|\$+\{|["\n]/g;
const IN_RAW_STRING = /\$+\{|"{3,}/g;
const IN_COMMENT = /\/\*|\*\//g;

/** `dollars` is how many start a template: two in `$$"…"`. */
type Context = { readonly tokens: RegExp; readonly dollars: number };

const CODE: Context = { tokens: IN_CODE, dollars: 1 };
const COMMENT: Context = { tokens: IN_COMMENT, dollars: 1 };

/** In `listOf<Any>(a)` and `inject<Db> { … }` they belong to a call, and in `fun all(): List<Note> { … }` to a type. */
function areCallTypeArguments(text: string, start: number, end: number): boolean {
  return text[end] === '(' || /\b[a-z]\w*$/.test(text.slice(Math.max(0, start - 80), start));
}

/**
 * Rewrites, at the same length, what the grammar misreads. It needs a line end before the last brace of
 * `object Names { const val ID = "id" }`, takes `arrayOf<Any>(id)` for two comparisons, and doesn't know `$$"…"`.
 */
export function simplifyKotlin(text: string): string {
  const open = [CODE];
  let result = '';
  const write = (start: number, replacement: string): void => {
    result += text.slice(result.length, start) + replacement;
  };
  for (let position = 0; ;) {
    const context = open.at(-1) ?? CODE;
    context.tokens.lastIndex = position;
    const match = context.tokens.exec(text);
    if (!match) return result + text.slice(result.length);
    const { 0: token, index } = match;
    position = index + token.length;
    if (token === '/*') open.push(COMMENT);
    else if (context === COMMENT) open.pop();
    else if (context !== CODE) {
      if (token.startsWith('$') && token.length > context.dollars) open.push(CODE);
      else if (token.startsWith('$')) write(index, ' '.repeat(token.length));
      else if (!token.startsWith('\\')) open.pop();
    } else if (token === '{') open.push(CODE);
    else if (token === '}') {
      if (open.length > 1) open.pop();
      const sharesLine = text[index - 1] === ' ' && /\S/.test(text.slice(text.lastIndexOf('\n', index) + 1, index));
      if (sharesLine && open.at(-1) === CODE) write(index - 1, '\n');
    } else if (/^[$"]/.test(token)) {
      const dollars = token.indexOf('"');
      if (dollars > 0) write(index, ' '.repeat(dollars));
      open.push({ tokens: token.endsWith('"""') ? IN_RAW_STRING : IN_STRING, dollars: Math.max(1, dollars) });
    } else if (token.startsWith('<') && areCallTypeArguments(text, index, position))
      write(index, ' '.repeat(token.length));
  }
}
