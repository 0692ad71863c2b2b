import { EXPECTED_FAILURE } from '../doubts/statement/expected-failure';
import { overLimit } from '../doubts/statement/limit';
import { RUN_TIME_SYNTAX } from '../doubts/statement/run-time-sql';
import type { Engine } from '../engine/engine';
import type { CheckedStatement, Fix, ProjectFacts, Rule } from '../rules/shared/rule';
import { type Catalog, ChosenSchema } from '../schema/model/catalog';
import type { Doubt } from '../schema/model/doubt';
import { resultColumnsOf } from '../schema/model/query-columns';
import type { Source } from '../schema/model/table';
import { Timeline } from '../schema/model/timeline';
import { Replay } from '../schema/sources/replay';
import { readStatement, replaySnippet, type Step } from '../schema/sources/steps';
import { piecesIn } from '../snippet/mapping';
import type { HoleShape, Snippet } from '../snippet/snippet';
import { batchesOf } from '../sql/batches';
import type { Dialect } from '../sql/dialect';
import { fold, nameKey } from '../sql/names';
import type { Statement } from '../sql/statement';
import { firstEndingAfter, type Span } from '../text/span';
import { hasSyntaxError, type Verdict } from '../verdict/verdict';
import { checkBatches } from './batches';
import { checkBodies, doubtOnBodies, type FindingWithInput } from './bodies';
import type { FlawlessStatements } from './flawless-statements';
import { hooksOf } from './hooks';
import { proves } from './proof';
import { doubtOnFragment, doubtOnStaleNames, withHoleAsCause } from './skips';
import {
  type CheckInput,
  checkStatement,
  otherChoices,
  ruleFailure,
  type RuleFinding,
  type StatementResult,
} from './statement';

/** What a snippet is checked with. */
export interface Environment {
  readonly engine: Engine;
  readonly rules: readonly Rule[];
  readonly dialect: Dialect;
  /** The source that the snippet's own DDL belongs to, and the schema that it starts from. */
  readonly source: Source;
  readonly catalog: Catalog;
  /** For a migration: the schema once the whole chain has run. */
  readonly laterCatalog?: Catalog;
  /** Other code may have turned `writable_schema` on for the snippet's connection. */
  readonly isSchemaWritable?: boolean;
  readonly projectFacts: ProjectFacts;
  readonly log: (message: string) => void;
}

export interface SnippetFinding extends RuleFinding {
  /** Where the finding's offsets start in the snippet. */
  readonly offset: number;
  /** The statement that it is about, in the snippet. */
  readonly statement: Span;
  /** Checks a fix of the SQL. Undefined for a finding about the call, whose fixes only the whole file can prove. */
  readonly proves?: (fix: Fix) => boolean;
}

/** A statement that was not checked in full. */
export interface Skip {
  readonly span: Span;
  readonly doubt: Doubt;
}

export interface SnippetResult {
  readonly findings: readonly SnippetFinding[];
  readonly statements: number;
  readonly skipped: readonly Skip[];
  /** Some statement didn't get past the parser, so that nothing is known of the names in it. */
  readonly isUnparsed: boolean;
}

const BULK_STATEMENTS = 50;
const BULK_ROWS = 20;
const FINDINGS_KEPT_WHOLE = 200;

/** A snippet with its DDL played through, so that each statement can be looked at in the schema that it meets. */
export class ResolvedSnippet {
  readonly steps: readonly Step[];
  private readonly timeline: Timeline;
  private readonly catalogs = new Map<number, Catalog>();
  /** Most calls run one statement, and what that does to the schema is seldom asked. */
  private replayLast: (() => void) | undefined;
  readonly isDump: boolean;

  constructor(
    readonly snippet: Snippet,
    readonly environment: Environment,
  ) {
    const { engine, source, catalog, dialect } = environment;
    this.timeline = new Timeline(source);
    if (environment.isSchemaWritable) this.timeline.setSchemaWritable(true);
    this.steps = replaySnippet(
      new Replay(engine, this.timeline, catalog),
      snippet,
      dialect,
      (replay) => (this.replayLast = replay),
    ).filter(({ kind }) => kind === 'statement');
    const isInsert = ({ start }: Span): boolean => /^insert/i.test(snippet.text.slice(start, start + 6));
    this.isDump =
      /^(?:\/\*.*\*\/\s+)?PRAGMA foreign_keys=OFF;\s+BEGIN TRANSACTION;/.test(snippet.text) ||
      (this.steps.length >= BULK_STATEMENTS && this.steps.filter(isInsert).length >= BULK_STATEMENTS);
  }

  catalogAt(version: number): Catalog {
    if (version === 0) return this.environment.catalog;
    const catalog = this.catalogs.get(version) ?? this.timeline.over(this.environment.catalog, version);
    this.catalogs.set(version, catalog);
    return catalog;
  }

  /** The schema once the steps that start at or before an offset have run. */
  catalogAfter(offset: number): Catalog {
    const index = firstEndingAfter(this.steps, offset);
    const next = (this.steps[index]?.start ?? 0) > offset ? this.steps[index] : this.steps[index + 1];
    return this.catalogAt(next?.version ?? this.lastVersion);
  }

  /** The statement of a step, or the limit that it is past. */
  read(step: Step): Statement | string {
    return step.statement ?? readStatement(this.snippet, step, this.environment.dialect);
  }

  checkInputFor(step: Step, statement: Statement): CheckInput {
    const { snippet } = this;
    const { engine, rules, projectFacts, log } = this.environment;
    return {
      engine,
      rules,
      projectFacts,
      log,
      snippet,
      statement,
      offset: step.start,
      catalog: this.catalogAt(step.version),
      finalCatalog: () => this.finalCatalog,
      isBulk: this.isDump || (statement.insert?.values?.rows.length ?? 0) >= BULK_ROWS,
      holeShape: (offset): HoleShape =>
        piecesIn(snippet, { start: step.start + offset, end: step.start + offset + 1 })[0]?.hole ?? 'unknown',
      mayRegister: (name) => projectFacts.registeredFunctions().names.has(fold(name)),
    };
  }

  /** The last schema in which the view or trigger that the step creates still exists. */
  lastCatalogOf(step: Step, { ddl }: Statement): Catalog {
    if (!ddl) return this.catalogAt(step.version);
    const name = nameKey(ddl.name);
    const owner = ddl.on ? nameKey(ddl.on) : name;
    const isTemporary = this.catalogAt(Math.min(step.version + 1, this.lastVersion)).lookup(owner, true).length > 0;
    const lastVersion = this.timeline.lastVersionWhile(step.version + 1, owner, isTemporary, (tables) =>
      tables.some((table) => !ddl.on || table.indexesAndTriggers.some((each) => fold(each.name) === name)),
    );
    return lastVersion === this.lastVersion ? this.finalCatalog : this.catalogAt(lastVersion);
  }

  get finalCatalog(): Catalog {
    return this.environment.laterCatalog ?? this.catalogAt(this.lastVersion);
  }

  private get lastVersion(): number {
    this.replayLast?.();
    this.replayLast = undefined;
    return this.timeline.version;
  }
}

function likeliestResultColumns(
  { engine, statement, catalog }: CheckInput,
  verdict: Verdict,
): readonly string[] | undefined {
  const isCompiled = verdict.accepted && statement.dialect === 'sqlite';
  return isCompiled ? resultColumnsOf(engine, statement, new ChosenSchema(catalog)) : undefined;
}

function resultColumns(
  { engine, statement, catalog }: CheckInput,
  verdict: Verdict,
): (readonly string[])[] | undefined {
  if (!verdict.accepted || statement.dialect !== 'sqlite') return undefined;
  const chosenSchema = new ChosenSchema(catalog);
  const first = resultColumnsOf(engine, statement, chosenSchema);
  const others = otherChoices(chosenSchema.disputed)?.map((choice) =>
    resultColumnsOf(engine, statement, new ChosenSchema(catalog, choice)),
  );
  const known = [first, ...(others ?? [])].filter((columns) => columns !== undefined);
  // A definition under which the query fails gives no rows to read, but one with unknown columns may give any.
  const isOpen = [...chosenSchema.disputed.keys()].some((name) =>
    catalog.lookup(name, false).some((table) => table.open || catalog.certainty(table) !== 'exact'),
  );
  return others && (known.length > others.length || !isOpen) ? known.sort((a, b) => b.length - a.length) : undefined;
}

function findingsOf(
  resolved: ResolvedSnippet,
  step: Step,
  checkInput: CheckInput,
  result: StatementResult,
): SnippetFinding[] {
  const own = result.found.map((found): FindingWithInput => ({ ...found, checkInput }));
  return checkBodies(checkInput, own, () => resolved.lastCatalogOf(step, checkInput.statement)).map(
    ({ checkInput: where, ...found }) => ({
      ...found,
      offset: where.offset,
      statement: step,
      proves: (fix) => proves(where, found, fix),
    }),
  );
}

/** A finding holds on to its statement's tokens. In a dump with a fault in every row, they are read again instead. */
function lighten(
  resolved: ResolvedSnippet,
  step: Step,
  { finding, rule, severity, offset }: SnippetFinding,
  index: number,
): SnippetFinding {
  const again = (): SnippetFinding | undefined => {
    const statement = resolved.read(step);
    const checkInput = typeof statement === 'string' ? undefined : resolved.checkInputFor(step, statement);
    return checkInput && findingsOf(resolved, step, checkInput, checkStatement(checkInput))[index];
  };
  return {
    rule,
    severity,
    offset,
    statement: step,
    finding: { ...finding, fixes: finding.fixes && (() => again()?.finding.fixes?.() ?? []) },
    proves: (fix) => again()?.proves?.(fix) === true,
  };
}

/** `flawless` spares the statements of a script that had no fault at its last check. */
export function checkSnippet(resolved: ResolvedSnippet, flawless?: FlawlessStatements): SnippetResult {
  const { snippet, steps, environment } = resolved;
  const findings: SnippetFinding[] = [];
  const skipped: Skip[] = [];
  const checked: CheckedStatement[] = [];
  const isCode = snippet.evidence !== 'script';
  const { dialect, projectFacts } = environment;
  let isUnparsed = false;
  for (const step of steps) {
    // The rules for other systems look at the text around a statement.
    const key =
      flawless && dialect === 'sqlite' ? `${resolved.isDump} ${snippet.text.slice(step.start, step.end)}` : '';
    if (
      key &&
      flawless?.has(key, {
        catalog: resolved.catalogAt(step.version),
        laterCatalog: resolved.finalCatalog,
        projectFacts,
      })
    )
      continue;
    if (snippet.expectsFailure) {
      skipped.push({ span: step, doubt: EXPECTED_FAILURE });
      continue;
    }
    const statement = resolved.read(step);
    if (typeof statement === 'string') {
      const batches = isCode ? undefined : batchesOf(snippet.text.slice(step.start, step.end), dialect);
      const rows = batches && checkBatches(batches, dialect, (batch) => resolved.checkInputFor(step, batch));
      for (const found of rows?.found ?? []) findings.push({ ...found, offset: step.start, statement: step });
      skipped.push({
        span: step,
        doubt: rows?.skipped ?? overLimit(statement),
      });
      continue;
    }
    const checkInput = resolved.checkInputFor(step, statement);
    const watched = key && !statement.ddl && !statement.hasHoles ? flawless?.check(key, checkInput) : undefined;
    const result = watched?.result ?? checkStatement(checkInput);
    const { verdict } = result;

    const fragment = doubtOnFragment(snippet, statement, result);
    const doubt =
      fragment ??
      verdict.skipped ??
      doubtOnStaleNames(statement, result) ??
      doubtOnBodies(checkInput, () => resolved.lastCatalogOf(step, statement));
    if (doubt) skipped.push({ span: step, doubt: withHoleAsCause(doubt, snippet, step) });
    else if (verdict.accepted && result.found.length + verdict.refusals.length === 0) watched?.keep();
    isUnparsed ||= hasSyntaxError(verdict) || verdict.skipped === RUN_TIME_SYNTAX;
    if (fragment) continue;
    if (isCode)
      checked.push({
        offset: step.start,
        statement,
        verdict,
        resultColumns: () => resultColumns(checkInput, verdict),
        likeliestResultColumns: () => likeliestResultColumns(checkInput, verdict),
      });
    if (result.found.length === 0 && !statement.ddl) continue;
    const own = findingsOf(resolved, step, checkInput, result);
    findings.push(
      ...(findings.length < FINDINGS_KEPT_WHOLE ? own : own.map((each, index) => lighten(resolved, step, each, index))),
    );
  }
  if (checked.length > 0 && checked.length === steps.length) findings.push(...inspectCall(resolved, checked, skipped));
  return { findings, statements: steps.length, skipped, isUnparsed };
}

function inspectCall(
  { snippet, environment: { rules, dialect, log, projectFacts } }: ResolvedSnippet,
  statements: readonly CheckedStatement[],
  skipped: Skip[],
): SnippetFinding[] {
  const whole = { start: 0, end: snippet.text.length };
  const { call } = snippet;
  // The placeholders of an imported driver say nothing of SQL that turned out to be for another system.
  const isOtherDriver = call?.isDriverGuessed && (call.driver?.dialect ?? dialect) !== dialect;
  const own = isOtherDriver
    ? { ...snippet, call: { method: call.method, place: call.place, pastes: call.pastes } }
    : snippet;
  const context = { snippet: own, dialect, statements, projectFacts };
  return hooksOf(rules, dialect).inspectSnippet.flatMap((rule) => {
    try {
      const findings = rule.inspectSnippet?.(context) ?? [];
      return findings.map((finding) => ({
        rule,
        finding,
        severity: finding.severity ?? rule.severity,
        offset: 0,
        statement: whole,
      }));
    } catch (error) {
      skipped.push({ span: whole, doubt: ruleFailure(rule, log, error) });
      return [];
    }
  });
}
