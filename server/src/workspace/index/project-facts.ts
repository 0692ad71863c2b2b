import { haveSameItems, isEqual } from '../../incremental/equality';
import { Memo, memoized, memoizedByName } from '../../incremental/memo';
import { ANDROID } from '../../libraries/android/index';
import { REGISTERS_ADAPTERS } from '../../libraries/drivers/value-types';
import type { OldestSqlite, ProjectFacts } from '../../rules/shared/rule';
import { readStatement, segmentsOf } from '../../schema/sources/steps';
import type { Snippet } from '../../snippet/snippet';
import { fold, nameKey } from '../../sql/names';
import type { Statement } from '../../sql/statement';
import { hasHole } from '../../sql/tokens';
import { isWithin } from '../../text/paths';
import { androidSqlite } from '../config/android-version';
import type { SchemaIndex } from './schema-index';
import type { SourceFile } from './source-file';
import { tableUsageAmong } from './table-usage';

const TURNS_ON_FOREIGN_KEYS = /\bpragma\s+foreign_keys\s*[=(]\s*['"]?(?!off|0|false|no)[^\s'"]/i;
const LOADS_EXTENSION = /^\.load\b|\bload_extension\s*\(/im;

const codeMatches = (pattern: RegExp): ((file: SourceFile) => boolean) =>
  memoized((file) => !file.isScript && pattern.test(file.text));

const setsIdentityInsert = codeMatches(/\bidentity_insert\b/i);
const registersAdapters = codeMatches(REGISTERS_ADAPTERS);
const mentionsCommit = codeMatches(/commit/i);
/** Code sets the pragma in a call of its own, or where it opens the connection. */
const namesWritableSchema = codeMatches(/writable_schema/i);
const avoidsAndroidSqlite = codeMatches(/\b(?:java\.sql|org\.sqlite\.database)\./);

const enablesForeignKeys = memoized(
  (file: SourceFile) =>
    file.found('enablesForeignKeys') === true || file.snippets.some(({ text }) => TURNS_ON_FOREIGN_KEYS.test(text)),
);
const addsUnknownFunctions = memoized(
  (file: SourceFile) =>
    file.found('addsUnknownFunctions') === true || file.snippets.some(({ text }) => LOADS_EXTENSION.test(text)),
);

const changesInSnippet = memoized((snippet: Snippet): Statement[] =>
  segmentsOf(snippet, 'sqlite')
    .filter(({ start }) => /^(?:alter|drop)/i.test(snippet.text.slice(start, start + 5)))
    .map((segment) => readStatement(snippet, segment, 'sqlite'))
    .filter((statement) => typeof statement !== 'string'),
);
const changesIn = memoized(
  ({ snippets }: SourceFile) =>
    snippets.filter(({ text }) => /\b(?:alter|drop)\b/i.test(text)).flatMap(changesInSnippet),
  haveSameItems,
);

/** The oldest SQLite that must cope with a source file, or without one, with the database file at the path. */
export function oldestSqliteFor(schema: SchemaIndex, path: string, file?: SourceFile): OldestSqlite | undefined {
  const { configuration, projects } = schema.inputs;
  const version = configuration.for(path).sqliteVersion;
  if (version !== undefined) return { version, reason: `\`sqliteVersion\` is ${version}`, isEstimate: false };
  const runsOnAndroid =
    file?.language && ANDROID.languages.includes(file.language.name)
      ? !avoidsAndroidSqlite(file)
      : (!file || file.isScript) && /[\\/](?:assets|raw)[\\/]/.test(path);
  const around = projects.all
    .filter(({ folder }) => isWithin(folder, path))
    .sort((a, b) => b.folder.length - a.folder.length);
  return runsOnAndroid ? androidSqlite(around) : undefined;
}

/** Gives each file the facts of its project, and works out only once what they share. */
export class ProjectFactsIndex {
  readonly for = memoized((file: SourceFile) => this.factsFor(file));
  private readonly filesThat = memoized(
    (test: (file: SourceFile) => boolean) => this.schema.files.filter(test),
    haveSameItems,
  );
  private readonly functions = new Memo(() => this.findFunctions(), isEqual);
  private readonly changes = new Memo(() => this.schema.files.flatMap(changesIn), haveSameItems);

  constructor(private readonly schema: SchemaIndex) {}

  registeredFunctions(): ReturnType<ProjectFacts['registeredFunctions']> {
    return this.functions.get();
  }

  namesWritableSchema(): boolean {
    return this.filesThat(namesWritableSchema).length > 0;
  }

  private factsFor(file: SourceFile): ProjectFacts {
    const { schema } = this;
    const { isComplete } = schema.inputs;
    const isNear = ({ path }: SourceFile): boolean => schema.relationBetween(file.path, path) !== 'apart';
    const filesOfProject = new Memo(() => schema.files.filter(isNear));
    return {
      isComplete,
      usageOf: memoizedByName((table) => tableUsageAmong(filesOfProject.get(), table), isEqual),
      registersAdapters: () => !isComplete || this.filesThat(registersAdapters).length > 0,
      commitsElsewhere: () => !isComplete || this.filesThat(mentionsCommit).some(({ path }) => path !== file.path),
      oldestSqlite: oldestSqliteFor(schema, file.path, file),
      registeredFunctions: () => this.registeredFunctions(),
      changesTo: (table) =>
        this.changes
          .get()
          .filter(({ ddl }) => ddl?.object === 'table' && (hasHole(ddl.name) || nameKey(ddl.name) === table)),
      setsIdentityInsert: () => this.filesThat(setsIdentityInsert).length > 0,
      enablesForeignKeys: () => !isComplete || this.filesThat(enablesForeignKeys).some(isNear),
    };
  }

  private findFunctions(): ReturnType<ProjectFacts['registeredFunctions']> {
    const { files, inputs } = this.schema;
    const names = new Set(files.flatMap((file) => file.found('functions') ?? []).map(fold));
    return { names, areAll: inputs.isComplete && this.filesThat(addsUnknownFunctions).length === 0 };
  }
}
