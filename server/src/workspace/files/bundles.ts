const JAVASCRIPT = /\.[cm]?js$/i;
const BUNDLE_NAME = /[.-](?:min|bundle)\.[cm]?js$/i;
/** What webpack, esbuild, Bun, Rollup, Parcel and Browserify put at the start of a line of their output. */
const BUNDLER_RUNTIME =
  /^(?:\/\*{6}\/)?[ \t]*(?:function (?:__webpack_require__|__nccwpck_require__|getDefaultExportFromCjs) ?\(|var (?:__commonJS|__toESM|__toCommonJS|__esm|__webpack_modules__) = |(?:var )?parcelRequire = |\(function\(\)\{function r\(e,n,t\))/m;
const SOURCE_MAP = /^\/\/[#@] sourceMappingURL=\S+\s*$/;
/** Code with the spaces taken out. A long line of data or SQL has next to none of it. */
const MINIFIED_SYNTAX = /\)\{|\S=>\S|[;{}](?:var|let|const|return|if|for|function)\b|;[\w$]+[.=]/g;
const LONG_LINE = 500;
const MOST_CHARACTERS_PER_MATCH = 250;

export function mayBeBundle(path: string): boolean {
  return JAVASCRIPT.test(path);
}

export function hasBundleName(path: string): boolean {
  return BUNDLE_NAME.test(path);
}

function isMinified(line: string): boolean {
  if (line.length <= LONG_LINE) return false;
  MINIFIED_SYNTAX.lastIndex = 0;
  for (let count = 1; MINIFIED_SYNTAX.test(line); count++)
    if (count * MOST_CHARACTERS_PER_MATCH > line.length) return true;
  return false;
}

/** A tool wrote this JavaScript, from sources that are elsewhere. */
export function hasBundleText(text: string): boolean {
  const lines = text.replaceAll('\r', '\n').trimEnd().split('\n');
  const minified = lines.filter(isMinified).reduce((sum, line) => sum + line.length, 0);
  return minified > text.length / 4 || SOURCE_MAP.test(lines.at(-1) ?? '') || BUNDLER_RUNTIME.test(text);
}
