import { CleanStatementCache } from '../../check/clean-statement-cache';
import { checkOnSystems } from '../../check/several-systems';
import { ResolvedSnippet, type SnippetResult } from '../../check/snippet';
import type { Snippet } from '../../snippet/snippet';
import { type Dialect, DIALECTS } from '../../sql/dialect';
import { fold } from '../../sql/names';
import type { FileSettings } from '../config/configuration';
import { environmentsOf } from './environment';
import { factsOf, ProjectFactsIndex } from './project-facts';
import { SchemaIndex, type SchemaInputs } from './schema-index';
import type { SourceFile } from './source-index';
import { tableUsageIn } from './table-usage';

interface Checked {
  readonly results: ReadonlyMap<Snippet, SnippetResult>;
  /** The tables whose definitions the results rest on. */
  readonly consulted: ReadonlySet<string>;
}

/** A file's settings are an object of its own, and are replaced when they change. */
const cleanStatementCaches = new WeakMap<FileSettings, CleanStatementCache>();

const NOT_CHECKED: SnippetResult = { findings: [], statements: 0, skipped: [], isUnparsed: false };

function restsOnDoubts({ results }: Checked): boolean {
  return [...results.values()].some(
    ({ findings, skipped }) => findings.some(({ severity }) => severity !== 'hint') || skipped.length > 0,
  );
}

/** The results of checking files against one state of the schema. It takes over those that still hold from the last. */
export class Snapshot {
  readonly schema: SchemaIndex;
  /** Differs from the last one's when the tables or the dialects do. */
  readonly differs: boolean;
  private readonly projectFacts: ProjectFactsIndex;
  private readonly checked = new Map<SourceFile, Checked>();
  private readonly resolved = new WeakMap<Snippet, ResolvedSnippet>();
  private readonly environments = new WeakMap<SourceFile, ReturnType<typeof environmentsOf>>();
  private signatures?: Map<string, string>;

  constructor(
    inputs: SchemaInputs,
    private readonly log: (message: string) => void,
    previous?: Snapshot,
  ) {
    this.schema = new SchemaIndex(inputs);
    this.projectFacts = new ProjectFactsIndex(this.schema);
    const changed = previous && this.changedSince(previous);
    this.differs = changed?.size !== 0;
    if (!previous || !changed || changed.has('')) return;
    for (const [file, checked] of previous.checked) {
      // A finding or a skip may rest on any table, and a migration on any other.
      const isPlain = [...checked.results.values()].every(
        ({ findings, skipped }) => findings.length + skipped.length === 0,
      );
      const isUntouched = ![...changed].some((name) => checked.consulted.has(name)) && !this.schema.chainOf(file.path);
      if (isPlain && isUntouched && inputs.index.files.get(file.path) === file) this.checked.set(file, checked);
    }
  }

  resultsOf(file: SourceFile): ReadonlyMap<Snippet, SnippetResult> {
    let checked = this.checked.get(file);
    if (!checked) {
      const consulted = new Set<string>();
      checked = { results: this.check(file, file.snippets, consulted, this.cleanStatementsFor(file)), consulted };
      this.checked.set(file, checked);
    }
    return checked.results;
  }

  /** Checks some snippets of a file, which need not be in the index, and keeps nothing. */
  check(
    file: SourceFile,
    snippets: readonly Snippet[],
    consulted?: Set<string>,
    cache?: CleanStatementCache,
  ): Map<Snippet, SnippetResult> {
    const { schema } = this;
    const environmentOf = environmentsOf(schema, this.projectFacts, file, this.log, consulted);
    // Until the workspace is read, SQL is judged only where the file itself names its system.
    const isJudged = (snippet: Snippet): boolean =>
      schema.inputs.isComplete || (snippet.evidence !== 'looks-like-sql' && schema.systems.isStated(file, snippet));
    const checkOne = (snippet: Snippet): SnippetResult => {
      const [first, ...others] = schema.systemsOf(file, snippet);
      const resolve = (dialect?: Dialect): ResolvedSnippet =>
        new ResolvedSnippet(snippet, environmentOf(snippet, dialect));
      const alternatives = [...new Set([...others, ...schema.systems.switchedAmong(file, snippet)])]
        .filter((dialect) => dialect !== first)
        .map((dialect) => () => ({ resolved: resolve(dialect), hasSchema: others.includes(dialect) }));
      return checkOnSystems(resolve(first), alternatives, cache);
    };
    return new Map(snippets.map((snippet) => [snippet, isJudged(snippet) ? checkOne(snippet) : NOT_CHECKED]));
  }

  /** The snippet in its schema, for features that look at one statement. */
  resolve(file: SourceFile, snippet: Snippet): ResolvedSnippet {
    let resolved = this.resolved.get(snippet);
    if (!resolved) {
      const environmentOf =
        this.environments.get(file) ?? environmentsOf(this.schema, this.projectFacts, file, this.log);
      this.environments.set(file, environmentOf);
      resolved = new ResolvedSnippet(snippet, environmentOf(snippet));
      this.resolved.set(snippet, resolved);
    }
    return resolved;
  }

  /** The file has changed. A word in any file may be the origin of a name, so no finding or skip outlives that. */
  forget(file: SourceFile | undefined): void {
    if (file) this.checked.delete(file);
    this.schema.evidence.forgetText();
    for (const [other, checked] of this.checked) if (restsOnDoubts(checked)) this.checked.delete(other);
  }

  /** Only a document that is being edited is checked often enough for this to pay. */
  private cleanStatementsFor({ path }: SourceFile): CleanStatementCache | undefined {
    const { index, configuration } = this.schema.inputs;
    const settings = configuration.for(path);
    if (!index.document(path)) return void cleanStatementCaches.delete(settings);
    const cache = cleanStatementCaches.get(settings) ?? new CleanStatementCache();
    cleanStatementCaches.set(settings, cache);
    cache.startRound();
    return cache;
  }

  /** What each table is like, by name, and under '' all else that findings rest on. */
  private get tableSignatures(): Map<string, string> {
    if (this.signatures) return this.signatures;
    const { schema } = this;
    const signatures = new Map<string, string>();
    const add = (name: string, facts: unknown): void =>
      void signatures.set(name, (signatures.get(name) ?? '') + JSON.stringify(facts));
    const tablesByDialect = DIALECTS.filter((dialect) =>
      schema.sourceSchemas.some((each) => each.dialect === dialect),
    ).map((dialect) => schema.workspaceTables(dialect));
    for (const workspaceTables of tablesByDialect) {
      for (const name of workspaceTables.names()) {
        const forms = workspaceTables
          .candidates(name)
          .map(({ signature, source, history }) => [
            signature,
            source.path,
            history.map(({ snippet }) => [snippet.routine?.name, snippet.connection?.path]),
          ]);
        add(name, [workspaceTables.dialect, forms]);
        // What a REPLACE or a DELETE does depends on the tables that refer to its own.
        for (const table of workspaceTables
          .candidates(name)
          .filter(({ definition }) => /\breferences\b/i.test(definition)))
          for (const key of table.structure.foreignKeys) add(fold(key.table), table.signature);
      }
    }
    for (const file of schema.files) for (const [name, usage] of tableUsageIn(file)) add(name, usage);
    const facts = schema.files.map(factsOf);
    const loose = schema.sourceSchemas
      .filter((each) => each.runTimeTables.length > 0 || each.attach)
      .map(({ source, runTimeTables }) => [source.path, runTimeTables.map(({ pattern }) => pattern)]);
    signatures.set(
      '',
      JSON.stringify([
        schema.inputs.isComplete,
        schema.systems.signature,
        [...new Set(facts)].sort(),
        loose,
        tablesByDialect.map(({ runTimeColumns }) =>
          runTimeColumns.map(({ statement, table, column }) => [statement.snippet.expression.file, table, column]),
        ),
      ]),
    );
    return (this.signatures = signatures);
  }

  private changedSince(previous: Snapshot): Set<string> | undefined {
    const [now, before] = [this.schema.inputs, previous.schema.inputs];
    if (now.configuration !== before.configuration || now.projects !== before.projects || !before.isComplete)
      return undefined;
    const [a, b] = [this.tableSignatures, previous.tableSignatures];
    return new Set([...a.keys(), ...b.keys()].filter((name) => a.get(name) !== b.get(name)));
  }
}
