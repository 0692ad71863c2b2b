import { blank } from '../../text/lines';

const TOKEN = /\/\/.*|\/\*[^]*?\*\/|=>|\$\{|[<>{}`]/g;
const LONGEST = 4000;

/** The offset after the `>` that closes the `<` at `start`, if a template follows it. */
function endOfTypeArguments(text: string, start: number): number | undefined {
  let [depth, braces] = [0, 0];
  for (const { 0: token, index } of text.slice(start, start + LONGEST).matchAll(TOKEN)) {
    braces += Number(token === '{') - Number(token === '}');
    if (token === '`' || token === '${' || braces < 0) return undefined;
    depth += Number(token === '<') - Number(token === '>');
    if (depth === 0) return braces === 0 && text[start + index + 1] === '`' ? start + index + 1 : undefined;
  }
  return undefined;
}

/** Blanks the type arguments of sql<{ id: number }>`…`, which the grammar would read as two comparisons. */
export function withoutTagTypes(text: string): string {
  if (!text.includes('>`')) return text;
  let result = '';
  for (const { index: start } of text.matchAll(/(?<=[\w$])<(?![/=<])/g)) {
    const end = start < result.length ? undefined : endOfTypeArguments(text, start);
    if (end !== undefined) result += text.slice(result.length, start) + blank(text.slice(start, end));
  }
  return result + text.slice(result.length);
}
