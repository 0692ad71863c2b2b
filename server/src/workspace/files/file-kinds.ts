import { basename, extname } from 'node:path';
import type { CodeType } from '../../analysis/ir/host-language';
import { CODE_TYPES, codeTypeOf, SCRIPT_FORMATS, scriptFormatOf } from '../../languages/index';
import { DATABASE_EXTENSIONS } from '../../schema/sources/database-file';

export type SourceType = CodeType | 'sql';

/** In lower case, without the dot. */
export const SOURCE_EXTENSIONS: readonly string[] = [
  'sql',
  ...[...SCRIPT_FORMATS, ...CODE_TYPES].flatMap(({ extensions }) => extensions),
];

/** The type of a document by the identifier that its editor gives it. */
export function sourceTypeOfEditorId(id: string): SourceType | undefined {
  const isScript = id === 'sql' || id === 'sqlite' || SCRIPT_FORMATS.some(({ editorIds }) => editorIds.includes(id));
  return isScript ? 'sql' : CODE_TYPES.find(({ editorIds }) => editorIds.includes(id));
}

export const CONFIGURATION_FILE = 'rowcall.json';

/**
 * `manifest` marks the folder of a project and names its drivers. `note` only tells about drivers or platforms.
 * `other-code` is in a language that we don't read, but may create tables.
 */
export type FileKind = 'source' | 'database' | 'configuration' | 'manifest' | 'note' | 'other-code' | 'data';

const MANIFEST =
  /^(?:package\.json|deno\.jsonc?|pyproject\.toml|setup\.(?:py|cfg)|Pipfile|pom\.xml|build\.gradle(?:\.kts)?|go\.mod|Cargo\.toml|Gemfile|cpanfile|composer\.json|pubspec\.yaml|mix\.exs|dbt_project\.yml|requirements\.txt|.*\.(?:cs|sql)proj)$/;
const NOTE =
  /^(?:requirements.*\.txt|environment\.ya?ml|(?:docker-)?compose.*\.ya?ml|schema\.prisma|migration_lock\.toml|wrangler\.(?:toml|jsonc?)|sqlc\.ya?ml|application.*\.(?:properties|ya?ml)|flyway\.(?:conf|toml)|AndroidManifest\.xml|.*\.gradle(?:\.kts)?|.*\.versions\.toml|gradle\.properties)$/;
const OTHER_CODE =
  /^\.(?:scala|groovy|clj|go|rs|rb|cr|php|cs|fs|vb|c|cc|cpp|cxx|h|hpp|m|mm|swift|dart|lua|r|rmd|jl|exs?|erl|hs|ml|nim|zig|gd|pas|tcl|sh|bash|ps1|jsp|ddl)$/;
/** A program may take the names of its tables and columns from these. */
const DATA = /^\.(?:csv|tsv|jsonl?|ndjson|ya?ml|toml|xml|ini|cfg|properties)$/;
const DECLARATIONS = /\.d\.[cm]?ts$/i;

export function sourceTypeOf(path: string): SourceType | undefined {
  return extname(path).toLowerCase() === '.sql' || scriptFormatOf(path) ? 'sql' : codeTypeOf(path);
}

export function kindsOf(path: string): FileKind[] {
  const name = basename(path);
  const extension = extname(name).toLowerCase();
  if (name === CONFIGURATION_FILE) return ['configuration'];
  if (DATABASE_EXTENSIONS.includes(extension)) return ['database'];
  const kinds: FileKind[] = MANIFEST.test(name) ? ['manifest'] : NOTE.test(name) ? ['note'] : [];
  if (sourceTypeOf(path)) return DECLARATIONS.test(name) ? kinds : [...kinds, 'source'];
  return OTHER_CODE.test(extension) || (extension === '.xml' && /[\\/]res[\\/](?:values|raw|xml)[\\/]/.test(path))
    ? ['other-code']
    : kinds.length === 0 && DATA.test(extension) && !/lock/.test(name)
      ? ['data']
      : kinds;
}
