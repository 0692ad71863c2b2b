import { SLASH_COMMENT_LINES } from '../../analysis/ir/comments';
import type { HostLanguage } from '../../analysis/ir/host-language';
import { BRACE_LEXICON } from '../../analysis/ir/repair';
import { standardGrammar, TreeSitterParser } from '../../analysis/ir/tree-sitter-parser';
import { JAVA_LOWERING } from './lower';
import { resolveJava } from './modules';
import { JAVA_LIBRARY } from './standard-library';

export const JAVA: HostLanguage = {
  name: 'java',
  title: 'Java',
  fileTypes: [
    {
      extensions: ['java'],
      editorIds: ['java'],
      parser: new TreeSitterParser(standardGrammar('java'), JAVA_LOWERING, BRACE_LEXICON),
    },
  ],
  testFiles: { cases: /(?:Tests?|IT)\.java$/, support: [] },
  comments: { lineOpener: '//', wholeLines: SLASH_COMMENT_LINES, fitsAbove: () => true },
  injections: [
    { name: 'java', scopes: ['string.quoted'], multiLineQuotes: ['"""'], singleLineQuotes: ['"'], markedBy: 'comment' },
  ],
  imports: {
    otherLanguages: ['kotlin'],
    resolve: resolveJava,
    names: 'class',
    starBindsNames: true,
    isPackageFile: () => false,
  },
  semantics: {
    isStaticallyTyped: true,
    innerFunctionsShareSelf: false,
    hasOverloads: true,
    arraysFillVarargs: true,
    emptyCollectionsAreFalse: false,
    hasOverloadedOperators: false,
    mapsOverKeys: false,
    classHeader:
      /\bclass\s+[\w$]+\s*(?:<[^{]{0,200}?>)?\s*(?:extends|implements)\s([^{]{1,500})|\bnew\s+([\w$.]+)(?:<[^(]{0,100}>)?\([^(){};]{0,200}\)\s*\{/g,
    // By convention, `TABLE_NAME` is final.
    fieldKind: (name) => (name === name.toUpperCase() ? 'constant' : 'unknown'),
  },
  standardLibrary: JAVA_LIBRARY,
  calls: {
    rowAccess: 'getter',
    listsFillPlaceholders: false,
    nullLiteral: 'null',
    keyQuote: '"',
    listOfOne: ['new String[] {', '}'],
    asString: (expression) => `String.valueOf(${expression})`,
  },
};
