import { HASH_COMMENT_LINES } from '../../analysis/ir/comments';
import type { HostLanguage } from '../../analysis/ir/host-language';
import type { Paths } from '../../analysis/ir/source-paths';
import { PERL_PARSER } from './parser';
import { PERL_LIBRARY } from './standard-library';

/** The file that `use Shop::Db` or `require "./db.pl"` names. The search path isn't known, so the nearest is taken. */
function resolvePerl(paths: Paths, from: string, specifier: string): string | undefined {
  const form = /^[\w:]+$/.test(specifier)
    ? `${specifier.replaceAll('::', '/')}.pm`
    : specifier.replace(/^(?:\.\.?\/)+/, '');
  return paths.nearest(from, [form], (path) => path !== from);
}

export const PERL: HostLanguage = {
  name: 'perl',
  title: 'Perl',
  fileTypes: [{ extensions: ['pl', 'pm', 't', 'cgi', 'psgi'], editorIds: ['perl'], parser: PERL_PARSER }],
  testFiles: { cases: /\.t$/, support: [] },
  comments: { lineOpener: '#', wholeLines: HASH_COMMENT_LINES, fitsAbove: () => true },
  injections: [],
  imports: {
    otherLanguages: [],
    resolve: resolvePerl,
    names: 'module',
    starBindsNames: true,
    isPackageFile: () => false,
  },
  semantics: {
    isStaticallyTyped: false,
    innerFunctionsShareSelf: true,
    hasOverloads: false,
    arraysFillVarargs: false,
    emptyCollectionsAreFalse: true,
    hasOverloadedOperators: false,
    mapsOverKeys: false,
    classHeader: /\buse\s+(?:parent|base|Mojo::Base)\b([^;]{1,500})/g,
    fieldKind: () => 'unknown',
  },
  standardLibrary: PERL_LIBRARY,
  calls: {
    rowAccess: 'property',
    subscriptsWithBraces: true,
    listsFillPlaceholders: false,
    nullLiteral: 'undef',
    keyQuote: '',
    listOfOne: ['[', ']'],
  },
};
