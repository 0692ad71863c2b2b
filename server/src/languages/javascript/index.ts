import { SLASH_COMMENT_LINES } from '../../analysis/ir/comments';
import type { HostLanguage, Parser } from '../../analysis/ir/host-language';
import { BRACE_LEXICON } from '../../analysis/ir/repair';
import { standardGrammar, TreeSitterParser } from '../../analysis/ir/tree-sitter-parser';
import { ComponentParser } from './components';
import { JAVASCRIPT_LOWERING } from './lower';
import { resolveJavaScript } from './modules';
import { JAVASCRIPT_LIBRARY } from './standard-library';
import { withoutTagTypes } from './type-arguments';

const parserFor = (grammar: string): Parser =>
  new TreeSitterParser(standardGrammar(grammar), JAVASCRIPT_LOWERING, { ...BRACE_LEXICON, simplify: withoutTagTypes });
const componentParser = (hasFrontmatter: boolean): Parser =>
  new ComponentParser(parserFor('typescript'), parserFor('tsx'), { hasFrontmatter });

export const JAVASCRIPT: HostLanguage = {
  name: 'javascript',
  title: 'TypeScript, JavaScript',
  fileTypes: [
    {
      extensions: ['js', 'mjs', 'cjs', 'jsx'],
      editorIds: ['javascript', 'javascriptreact'],
      parser: parserFor('javascript'),
    },
    { extensions: ['ts', 'mts', 'cts'], editorIds: ['typescript'], parser: parserFor('typescript') },
    { extensions: ['tsx'], editorIds: ['typescriptreact'], parser: parserFor('tsx') },
    { extensions: ['vue', 'svelte'], editorIds: ['vue', 'svelte'], parser: componentParser(false) },
    { extensions: ['astro'], editorIds: ['astro'], parser: componentParser(true) },
  ],
  testFiles: { cases: /[._-](?:test|spec)\.[cm]?[jt]sx?$/, support: [] },
  comments: {
    lineOpener: '//',
    wholeLines: SLASH_COMMENT_LINES,
    fitsAbove: (lineStart) => !/^\s*[<{]/.test(lineStart),
  },
  injections: [
    {
      name: 'script-template',
      scopes: ['string.template'],
      multiLineQuotes: ['`'],
      singleLineQuotes: [],
      markedBy: 'comment-or-tag',
      slotRules: ['source.ts#template-substitution-element'],
    },
    {
      name: 'script-string',
      scopes: ['string.quoted'],
      multiLineQuotes: [],
      singleLineQuotes: ['"', "'"],
      markedBy: 'comment',
    },
  ],
  imports: {
    otherLanguages: [],
    resolve: resolveJavaScript,
    names: 'module',
    starBindsNames: false,
    isPackageFile: () => false,
  },
  semantics: {
    isStaticallyTyped: false,
    innerFunctionsShareSelf: false,
    hasOverloads: false,
    arraysFillVarargs: false,
    emptyCollectionsAreFalse: false,
    hasOverloadedOperators: false,
    mapsOverKeys: false,
    classHeader: /\bclass\s+[\w$]+\s*(?:<[^{]{0,200}?>)?\s*(?:extends|implements)\s([^{]{1,500})/g,
    fieldKind: () => 'unknown',
  },
  standardLibrary: JAVASCRIPT_LIBRARY,
  calls: {
    rowAccess: 'property',
    listsFillPlaceholders: true,
    nullLiteral: 'null',
    keyQuote: '',
    listOfOne: ['[', ']'],
  },
};
