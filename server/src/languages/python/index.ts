import { HASH_COMMENT_LINES } from '../../analysis/ir/comments';
import type { HostLanguage } from '../../analysis/ir/host-language';
import { standardGrammar, TreeSitterParser } from '../../analysis/ir/tree-sitter-parser';
import { CellsParser } from './cells';
import { joinCommentLines } from './comments';
import { PYTHON_LOWERING } from './lower';
import { resolvePython } from './modules';
import { PYTHON_LIBRARY } from './standard-library';

const QUOTES = { multiLineQuotes: [`(?:"""|''')`], singleLineQuotes: ['"', "'"] };

const PARSER = new TreeSitterParser(standardGrammar('python'), PYTHON_LOWERING, {
  commentsAndLongStrings: /#.*|'''[^]*?'''/,
  hasBraces: false,
  simplify: joinCommentLines,
});

export const PYTHON: HostLanguage = {
  name: 'python',
  title: 'Python',
  fileTypes: [
    { extensions: ['py', 'pyw'], editorIds: ['python'], parser: PARSER },
    { extensions: ['ipynb'], editorIds: [], parser: new CellsParser(PARSER) },
  ],
  testFiles: { cases: /^test_.*\.py$|^tests?\.py$|_test\.py$/, support: ['conftest.py'] },
  comments: { lineOpener: '#', wholeLines: HASH_COMMENT_LINES, fitsAbove: () => true },
  injections: [
    {
      name: 'python-string',
      scopes: ['string.quoted.single', 'string.quoted.multi', 'string.quoted.raw', 'string.regexp.quoted'],
      ...QUOTES,
    },
    {
      name: 'python-f-string',
      scopes: ['meta.fstring'],
      ...QUOTES,
      slotRules: ['source.python#fstring-formatting', 'source.python#fstring-multi-brace'],
      stringScope: 'string.interpolated.python',
    },
  ],
  imports: {
    otherLanguages: [],
    resolve: resolvePython,
    names: 'module',
    starBindsNames: true,
    isPackageFile: (path) => path.endsWith('__init__.py'),
  },
  semantics: {
    isStaticallyTyped: false,
    innerFunctionsShareSelf: true,
    hasOverloads: false,
    arraysFillVarargs: false,
    emptyCollectionsAreFalse: true,
    hasOverloadedOperators: true,
    mapsOverKeys: true,
    classHeader: /\bclass\s+\w+\s*\(([^)]{1,500})\)/g,
    // In a dataclass, `table: str = "note"` is only what an instance starts with.
    fieldKind: (name, type) =>
      type !== undefined && name !== name.toUpperCase() && !name.startsWith('_') && !/ClassVar|Final/.test(type)
        ? 'default'
        : 'unknown',
  },
  standardLibrary: PYTHON_LIBRARY,
  calls: {
    rowAccess: 'index',
    listsFillPlaceholders: false,
    nullLiteral: 'None',
    keyQuote: '"',
    listOfOne: ['(', ',)'],
  },
};
