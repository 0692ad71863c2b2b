import { ANDROID } from '../../libraries/android/index';
import { REGISTERS_ADAPTERS } from '../../libraries/drivers/value-types';
import type { OldestSqlite, ProjectFacts, TableUsage } from '../../rules/shared/rule';
import { mayHoldDdl } from '../../schema/sources/source-schema';
import { readStatement, segmentsOf } from '../../schema/sources/steps';
import { fold, nameKey } from '../../sql/names';
import type { Statement } from '../../sql/statement';
import { hasHole } from '../../sql/tokens';
import { isWithin } from '../../text/paths';
import { androidSqlite } from '../config/android-version';
import type { SchemaIndex } from './schema-index';
import type { SourceFile } from './source-index';
import { systemsShownBy } from './system-evidence';
import { tableUsageAmong } from './table-usage';

const TURNS_ON_FOREIGN_KEYS = /\bpragma\s+foreign_keys\s*[=(]\s*['"]?(?!off|0|false|no)[^\s'"]/i;
const LOADS_EXTENSION = /^\.load\b|\bload_extension\s*\(/im;

function enablesForeignKeys({ extraction, snippets }: SourceFile): boolean {
  return extraction?.enablesForeignKeys === true || snippets.some(({ text }) => TURNS_ON_FOREIGN_KEYS.test(text));
}

function setsIdentityInsert({ isScript, text }: SourceFile): boolean {
  return !isScript && /\bidentity_insert\b/i.test(text);
}

const registersAdapters = ({ isScript, text }: SourceFile): boolean => !isScript && REGISTERS_ADAPTERS.test(text);
const mentionsCommit = ({ isScript, text }: SourceFile): boolean => !isScript && /commit/i.test(text);

function addsUnknownFunctions({ extraction, snippets }: SourceFile): boolean {
  return extraction?.addsUnknownFunctions === true || snippets.some(({ text }) => LOADS_EXTENSION.test(text));
}

function changesIn({ snippets }: SourceFile): Statement[] {
  return snippets.flatMap((snippet) =>
    segmentsOf(snippet, 'sqlite')
      .filter(({ start }) => /^(?:alter|drop)/i.test(snippet.text.slice(start, start + 5)))
      .map((segment) => readStatement(snippet, segment, 'sqlite'))
      .filter((statement) => typeof statement !== 'string'),
  );
}

/** It can change what is found in other files. */
export function definesTables({ snippets, models }: SourceFile): boolean {
  return models.length > 0 || snippets.some((snippet) => mayHoldDdl(snippet) || /\bdrop\s+table\b/i.test(snippet.text));
}

/** All else in a file that other files' findings rest on. */
export function factsOf(file: SourceFile): string {
  const { systems, connections, functions, unreadTables } = file.extraction ?? {};
  const opened = connections?.map(({ path, local }) => [path, local]);
  const syntax = systemsShownBy(file);
  return JSON.stringify([
    systems,
    opened,
    functions,
    unreadTables,
    file.helperCalls,
    syntax,
    file.problem,
    enablesForeignKeys(file),
    setsIdentityInsert(file),
    registersAdapters(file),
    mentionsCommit(file),
    addsUnknownFunctions(file),
  ]);
}

/** The oldest SQLite that must cope with a source file, or without one, with the database file at the path. */
export function oldestSqliteFor(schema: SchemaIndex, path: string, file?: SourceFile): OldestSqlite | undefined {
  const { configuration, projects } = schema.inputs;
  const version = configuration.for(path).sqliteVersion;
  if (version !== undefined) return { version, reason: `\`sqliteVersion\` is ${version}`, isEstimate: false };
  const runsOnAndroid =
    file?.language && ANDROID.languages.includes(file.language.name)
      ? !/\b(?:java\.sql|org\.sqlite\.database)\./.test(file.text)
      : (!file || file.isScript) && /[\\/](?:assets|raw)[\\/]/.test(path);
  const around = projects.all
    .filter(({ folder }) => isWithin(folder, path))
    .sort((a, b) => b.folder.length - a.folder.length);
  return runsOnAndroid ? androidSqlite(around) : undefined;
}

/** Gives each file the facts of its project, and works out only once what they share. */
export class ProjectFactsIndex {
  private functions?: ReturnType<ProjectFacts['registeredFunctions']>;
  private changes?: readonly Statement[];
  private hasIdentityInsert?: boolean;
  private enablers?: readonly SourceFile[];
  private hasAdapters?: boolean;

  constructor(private readonly schema: SchemaIndex) {}

  for(file: SourceFile): ProjectFacts {
    const { schema } = this;
    const { isComplete } = schema.inputs;
    let related: readonly SourceFile[] | undefined;
    const filesOfProject = (): readonly SourceFile[] =>
      (related ??= schema.files.filter(
        ({ path, snippets }) => snippets.length > 0 && schema.relationBetween(file.path, path) !== 'apart',
      ));
    const usages = new Map<string, TableUsage>();
    return {
      isComplete,
      usageOf: (table) => {
        const usage = usages.get(table) ?? tableUsageAmong(filesOfProject(), table);
        usages.set(table, usage);
        return usage;
      },
      registersAdapters: () => !isComplete || (this.hasAdapters ??= schema.files.some(registersAdapters)),
      commitsElsewhere: () =>
        !isComplete || schema.files.some((other) => other.path !== file.path && mentionsCommit(other)),
      oldestSqlite: oldestSqliteFor(schema, file.path, file),
      registeredFunctions: () => this.registeredFunctions(),
      changesTo: (table) =>
        (this.changes ??= schema.files.filter(definesTables).flatMap(changesIn)).filter(
          ({ ddl }) => ddl?.object === 'table' && (hasHole(ddl.name) || nameKey(ddl.name) === table),
        ),
      setsIdentityInsert: () => (this.hasIdentityInsert ??= schema.files.some(setsIdentityInsert)),
      enablesForeignKeys: () =>
        !schema.inputs.isComplete ||
        (this.enablers ??= schema.files.filter(enablesForeignKeys)).some(
          ({ path }) => schema.relationBetween(file.path, path) !== 'apart',
        ),
    };
  }

  registeredFunctions(): ReturnType<ProjectFacts['registeredFunctions']> {
    return (this.functions ??= this.findFunctions());
  }

  private findFunctions(): ReturnType<ProjectFacts['registeredFunctions']> {
    const { files, inputs } = this.schema;
    const names = new Set(files.flatMap(({ extraction }) => extraction?.functions ?? []).map(fold));
    return { names, areAll: inputs.isComplete && !files.some(addsUnknownFunctions) };
  }
}
