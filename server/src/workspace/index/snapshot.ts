import { FlawlessStatements } from '../../check/flawless-statements';
import { Questions } from '../../check/questions';
import { checkOnSystems } from '../../check/several-systems';
import { type Environment, ResolvedSnippet, type SnippetFinding, type SnippetResult } from '../../check/snippet';
import { isEqual } from '../../incremental/equality';
import { Memo, memoized, readEverything, unrecorded } from '../../incremental/memo';
import type { PlaceMover } from '../../incremental/places';
import { stoppingPoint } from '../../incremental/slices';
import { mayHoldDdl } from '../../schema/sources/source-schema';
import type { Snippet } from '../../snippet/snippet';
import type { Dialect } from '../../sql/dialect';
import { environmentOf } from './environment';
import { ProjectFactsIndex } from './project-facts';
import { SchemaIndex, type SchemaInputs } from './schema-index';
import type { SourceFile } from './source-file';

/** The systems that a snippet is checked on: the first always, and the others when that finds a fault. */
type Systems = readonly { readonly dialect: Dialect; readonly hasSchema: boolean }[];

/** A snippet's result, with all that it rests on. */
interface Checked {
  readonly result: SnippetResult;
  readonly systems: Systems;
  readonly asked: readonly { dialect: Dialect; setting: unknown; questions: Questions }[];
  /** All that holds a place in a file. */
  readonly placed: object;
}

const NOT_CHECKED: SnippetResult = { findings: [], statements: 0, skipped: [], isUnparsed: false };

/** What an environment says without being asked. */
function settingOf({ source, isSchemaWritable, laterCatalog }: Environment): unknown {
  return [source.kind, source.path, isSchemaWritable, !laterCatalog];
}

/** A fix is worked out from the offsets and tables of the moment, so a finding that is kept gets it from a new check. */
function withFreshFixes(result: SnippetResult, checkAgain: () => SnippetResult): SnippetResult {
  const fresh = new Memo(() => (readEverything(), checkAgain().findings));
  const findings = result.findings.map((found, index): SnippetFinding => ({
    ...found,
    finding: { ...found.finding, fixes: found.finding.fixes && (() => fresh.get()[index]?.finding.fixes?.() ?? []) },
    proves: found.proves && ((fix) => fresh.get()[index]?.proves?.(fix) === true),
  }));
  return { ...result, findings };
}

/** The workspace under one configuration, and the results of checking its files. They follow the edits. */
export class Snapshot {
  readonly schema: SchemaIndex;
  private readonly projectFacts: ProjectFactsIndex;
  private readonly checks = new WeakMap<Snippet, Memo<Checked>>();
  private readonly flawless = new WeakMap<SourceFile, FlawlessStatements>();
  private readonly resolved = new Memo(() => (readEverything(), new WeakMap<Snippet, ResolvedSnippet>()));

  readonly resultsOf = memoized((file: SourceFile): ReadonlyMap<Snippet, SnippetResult> => {
    if (this.schema.inputs.isEdited) return new Map(file.snippets.map((each) => [each, this.keptResult(file, each)]));
    readEverything();
    return unrecorded(() => this.check(file, file.snippets));
  });

  constructor(
    inputs: SchemaInputs,
    private readonly log: (message: string) => void,
  ) {
    this.schema = new SchemaIndex(inputs);
    this.projectFacts = new ProjectFactsIndex(this.schema);
  }

  /** Checks some snippets of a file, which need not be in the index, and keeps nothing. */
  check(file: SourceFile, snippets: readonly Snippet[]): Map<Snippet, SnippetResult> {
    return new Map(snippets.map((snippet) => [snippet, this.checkOn(this.systemsOf(file, snippet), file, snippet)]));
  }

  /** The snippet in its schema, for features that look at one statement. */
  resolve(file: SourceFile, snippet: Snippet): ResolvedSnippet {
    const known = this.resolved.get();
    let resolved = known.get(snippet);
    if (!resolved) {
      resolved = new ResolvedSnippet(snippet, this.environmentOf(file, snippet, this.schema.dialectOf(file, snippet)));
      known.set(snippet, resolved);
    }
    return resolved;
  }

  /** Moves the places in the results that are kept. */
  move(mover: PlaceMover): void {
    for (const { snippets } of this.schema.inputs.index.files.values())
      for (const snippet of snippets) {
        const checked = this.checks.get(snippet)?.peek();
        if (checked) mover.move(checked.placed);
      }
  }

  private environmentOf(file: SourceFile, snippet: Snippet, dialect: Dialect): Environment {
    return environmentOf(this.schema, this.projectFacts, file, snippet, dialect, this.log);
  }

  private systemsOf(file: SourceFile, snippet: Snippet): Systems {
    const { schema } = this;
    // Until the workspace is read, SQL is judged only where the file itself names its system.
    if (!schema.inputs.isComplete && (snippet.evidence === 'looks-like-sql' || !schema.systems.isStated(file, snippet)))
      return [];
    const own = schema.systemsOf(file, snippet);
    const all = new Set([...own, ...schema.systems.switchedAmong(file, snippet)]);
    return [...all].map((dialect) => ({ dialect, hasSchema: own.includes(dialect) }));
  }

  private checkOn(
    [first, ...others]: Systems,
    file: SourceFile,
    snippet: Snippet,
    watch = (environment: Environment): Environment => environment,
  ): SnippetResult {
    if (!first) return NOT_CHECKED;
    const resolve = (dialect: Dialect): ResolvedSnippet =>
      new ResolvedSnippet(snippet, watch(this.environmentOf(file, snippet, dialect)));
    const alternatives = others.map(({ dialect, hasSchema }) => () => ({ resolved: resolve(dialect), hasSchema }));
    return checkOnSystems(resolve(first.dialect), alternatives, this.flawlessIn(file, snippet));
  }

  private keptResult(file: SourceFile, snippet: Snippet): SnippetResult {
    let memo = this.checks.get(snippet);
    if (!memo) {
      memo = new Memo<Checked>((last) =>
        last && this.stillHolds(last, file, snippet) ? last : this.checkWithQuestions(file, snippet),
      );
      this.checks.set(snippet, memo);
      memo.get();
      stoppingPoint();
    }
    return memo.get().result;
  }

  private checkWithQuestions(file: SourceFile, snippet: Snippet): Checked {
    const systems = this.systemsOf(file, snippet);
    const asked: Checked['asked'][number][] = [];
    const result = this.checkOn(systems, file, snippet, (environment) => {
      const questions = new Questions(environment);
      asked.push({ dialect: environment.dialect, setting: settingOf(environment), questions });
      return { ...environment, ...questions.noting };
    });
    for (const { questions } of asked) questions.finish();
    return {
      result: withFreshFixes(result, () => this.checkOn(systems, file, snippet)),
      systems,
      asked,
      placed: [
        result.findings.map(({ finding }) => finding),
        result.skipped,
        asked.map(({ questions }) => questions.answers),
      ],
    };
  }

  /** Something that the check read has changed, such as the schema. The answers that it got may not have. */
  private stillHolds({ result, systems, asked }: Checked, file: SourceFile, snippet: Snippet): boolean {
    const pointsAtDefinitions =
      mayHoldDdl(snippet) ||
      result.findings.some(({ finding }) => finding.related) ||
      result.skipped.some(({ doubt }) => doubt.cause);
    return (
      isEqual(systems, this.systemsOf(file, snippet)) &&
      asked.every(({ dialect, setting, questions }) => {
        const environment = this.environmentOf(file, snippet, dialect);
        return isEqual(setting, settingOf(environment)) && questions.haveSameAnswers(environment, pointsAtDefinitions);
      })
    );
  }

  /** An edit of a script replaces its one snippet, so there the statements are kept one by one. */
  private flawlessIn(file: SourceFile, snippet: Snippet): FlawlessStatements | undefined {
    const { index, isEdited } = this.schema.inputs;
    if (!isEdited || snippet.evidence !== 'script' || !index.document(file.path))
      return void this.flawless.delete(file);
    const statements = this.flawless.get(file) ?? new FlawlessStatements();
    this.flawless.set(file, statements);
    statements.startCheck();
    return statements;
  }
}
