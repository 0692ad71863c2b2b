import type { HostLanguage } from '../../analysis/ir/host-language';
import { TreeSitterParser } from '../../analysis/ir/tree-sitter-parser';
import { joinCommentLines } from './comments';
import { PYTHON_LOWERING } from './lower';
import { resolvePython } from './modules';
import { PYTHON_LIBRARY } from './standard-library';

export const PYTHON: HostLanguage = {
  name: 'python',
  title: 'Python',
  fileTypes: [
    {
      extensions: ['py', 'pyw'],
      editorIds: ['python'],
      parser: new TreeSitterParser('python', PYTHON_LOWERING, {
        commentsAndLongStrings: /#.*|'''[^]*?'''/,
        hasBraces: false,
        simplify: joinCommentLines,
      }),
    },
  ],
  testFiles: { cases: /^test_.*\.py$|^tests?\.py$|_test\.py$/, support: ['conftest.py'] },
  comments: { lineOpener: '#', fitsAbove: () => true },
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
