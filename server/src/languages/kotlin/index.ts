import type { HostLanguage } from '../../analysis/ir/host-language';
import { BRACE_LEXICON } from '../../analysis/ir/repair';
import { TreeSitterParser } from '../../analysis/ir/tree-sitter-parser';
import { JAVA } from '../java/index';
import { GRAMMAR } from './grammar';
import { KOTLIN_LOWERING, lowerFile } from './lower';
import { fileClassOf, namesDeclaredIn } from './modules';
import { simplifyKotlin } from './simplify';
import { KOTLIN_LIBRARY } from './standard-library';

const parser = new TreeSitterParser(
  GRAMMAR,
  KOTLIN_LOWERING,
  { ...BRACE_LEXICON, simplify: (text) => simplifyKotlin(text).code },
  lowerFile,
);

export const KOTLIN: HostLanguage = {
  name: 'kotlin',
  title: 'Kotlin',
  fileTypes: [{ extensions: ['kt'], editorIds: ['kotlin'], parser }],
  testFiles: { cases: /(?:Tests?|Spec|IT)\.kt$/, support: [] },
  comments: JAVA.comments,
  injections: [
    {
      name: 'kotlin',
      scopes: ['string.quoted'],
      multiLineQuotes: ['"""'],
      singleLineQuotes: ['"'],
      markedBy: 'comment',
      slotRules: ['source.kotlin#string-escape-simple', 'source.kotlin#string-escape-bracketed'],
    },
  ],
  imports: { ...JAVA.imports, otherLanguages: [JAVA.name], packageMembers: { namesDeclaredIn, fileClassOf } },
  semantics: {
    ...JAVA.semantics,
    innerFunctionsShareSelf: true,
    arraysFillVarargs: false,
    // `class Notes(db: Db) : Table(db)` and `object : Table(db) {`
    classHeader: /\b(?:class|object)\b((?:(?!\b(?:class|object|fun)\s)[^{]){1,2000})/g,
  },
  standardLibrary: KOTLIN_LIBRARY,
  calls: JAVA.calls,
};
