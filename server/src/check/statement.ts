import { isOverLimit } from '../doubts/statement/limit';
import { TOO_MANY_DEFINITIONS } from '../doubts/statement/many-definitions';
import { failedRule } from '../doubts/statement/rule-failure';
import { EngineTrap } from '../engine/database';
import type { Finding, ProjectFacts, Rule, Severity, StatementContext } from '../rules/shared/rule';
import { type Catalog, ChosenSchema } from '../schema/model/catalog';
import type { Doubt } from '../schema/model/doubt';
import type { Table } from '../schema/model/table';
import { valuesByPlaceholder } from '../snippet/bound-values';
import { isName, nameKey } from '../sql/names';
import { stackOf } from '../text/errors';
import { LIMITS } from '../text/limits';
import { overlaps } from '../text/span';
import { judge } from '../verdict/judge';
import type { CompileInput, Refusal, Verdict } from '../verdict/verdict';
import { hooksOf } from './hooks';

/** What stays the same while a statement is checked, edited and checked again. */
export interface CheckInput extends Omit<CompileInput, 'chosenSchema'> {
  readonly rules: readonly Rule[];
  readonly catalog: Catalog;
  readonly finalCatalog: () => Catalog;
  readonly projectFacts: ProjectFacts;
  readonly offset: number;
  readonly isBulk: boolean;
  log(message: string): void;
}

export interface RuleFinding {
  readonly rule: Rule;
  readonly finding: Finding;
  readonly severity: Severity;
  /** It would be an error if the schema were known in full. */
  readonly isInDoubt?: boolean;
}

export interface StatementResult {
  readonly found: readonly RuleFinding[];
  readonly verdict: Verdict;
  /** The definitions under which it is most nearly right. */
  readonly chosenSchema: ChosenSchema;
}

/** Logs a fault of ours in a rule, and gives the reason why its statement counts as not checked. */
export function ruleFailure(rule: Rule, log: (message: string) => void, error: unknown): Doubt {
  if (error instanceof EngineTrap) throw error;
  log(`The rule ${rule.code} failed: ${stackOf(error)}`);
  return failedRule(rule.code, error);
}

function writtenTableOf({ statement }: CheckInput, chosenSchema: ChosenSchema): Table | undefined {
  const write = statement.insert ?? statement.update;
  const table = write && chosenSchema.table(nameKey(write.table), write.schema && nameKey(write.schema));
  if (!table || table.open || table.kind === 'view') return undefined;
  const certainty = chosenSchema.catalog.certainty(table);
  const namesItsColumns = !statement.insert || !!statement.insert.columns;
  return certainty === 'exact' || (certainty === 'growing' && namesItsColumns) ? table : undefined;
}

class RuleContext implements StatementContext {
  readonly engine;
  readonly statement;
  readonly snippet;
  readonly trigger;
  readonly projectFacts;
  readonly offset;
  readonly finalCatalog;
  readonly isBulk;
  readonly target;
  readonly boundValues;
  readonly verdict: Verdict;

  constructor(
    private readonly checkInput: CheckInput,
    readonly chosenSchema: ChosenSchema,
  ) {
    this.engine = checkInput.engine;
    this.statement = checkInput.statement;
    this.snippet = checkInput.snippet;
    this.trigger = checkInput.trigger;
    this.projectFacts = checkInput.projectFacts;
    this.offset = checkInput.offset;
    this.finalCatalog = checkInput.finalCatalog;
    this.isBulk = checkInput.isBulk;
    this.target = writtenTableOf(checkInput, chosenSchema);
    this.boundValues = valuesByPlaceholder(this.snippet.call, this.statement);
    this.verdict = judge(this);
  }

  holeShape(offset: number): ReturnType<CompileInput['holeShape']> {
    return this.checkInput.holeShape(offset);
  }

  mayRegister(name: string): boolean {
    return this.checkInput.mayRegister(name);
  }
}

/** An error is certain, so under a doubt it is a warning that names the doubt. */
function underDoubt(found: RuleFinding, doubt: Doubt | undefined): RuleFinding {
  if (!doubt || found.severity !== 'error') return found;
  const message = `${found.finding.message} Nothing else in the workspace has this name, but ${doubt.reason}.`;
  return { ...found, severity: 'warning', finding: { ...found.finding, message }, isInDoubt: true };
}

function checkUnder(checkInput: CheckInput, chosenSchema: ChosenSchema): StatementResult {
  const context = new RuleContext(checkInput, chosenSchema);
  const { verdict } = context;
  const { explain, inspect } = hooksOf(checkInput.rules, checkInput.statement.dialect);
  const found: RuleFinding[] = [];
  let failure: Doubt | undefined;
  /** Adds the rule's findings, and says whether it had an answer. */
  const ask = (rule: Rule, hook: () => readonly Finding[] | undefined, doubt?: Doubt): boolean => {
    try {
      const findings = hook();
      for (const finding of findings ?? [])
        found.push(underDoubt({ rule, finding, severity: finding.severity ?? rule.severity }, doubt));
      return findings !== undefined;
    } catch (error) {
      failure = ruleFailure(rule, (message) => checkInput.log(message), error);
      return false;
    }
  };
  for (const refusal of verdict.refusals)
    explain.get(refusal.kind)?.some((rule) => ask(rule, () => rule.explain?.(refusal, context), refusal.doubt));
  const { insert, update, ddl } = checkInput.statement;
  const inspectors = insert || update ? inspect.writes : ddl ? inspect.definitions : inspect.others;
  if (!isOverLimit(verdict.skipped)) for (const rule of inspectors) ask(rule, () => rule.inspect?.(context));
  return {
    found,
    verdict: failure === undefined ? verdict : { ...verdict, skipped: failure },
    chosenSchema,
  };
}

export const errorsIn = ({ found }: { found: readonly RuleFinding[] }): number =>
  found.filter(({ severity, isInDoubt }) => severity === 'error' || isInDoubt).length;

/** Every other way to choose among the disputed definitions, or undefined when there are too many. */
export function otherChoices(disputed: ReadonlyMap<string, number>): Map<string, number>[] | undefined {
  let choices = [new Map<string, number>()];
  for (const [name, count] of disputed) {
    if (choices.length * count > LIMITS.schemaChoices) return undefined;
    choices = choices.flatMap((choice) =>
      Array.from({ length: count }, (_, index) => new Map(choice).set(name, index)),
    );
  }
  return choices.slice(1);
}

/** With too many combinations to try, each table takes the definition that has most of the statement's names. */
function checkUnderBestFit(checkInput: CheckInput, { chosenSchema: { disputed } }: StatementResult): StatementResult {
  const { statement, catalog } = checkInput;
  const names = [...new Set(statement.tokens.filter(isName).map(nameKey))];
  const choice = [...disputed.keys()].map((table) => {
    const scores = catalog.lookup(table).map((each) => names.filter((name) => each.open || each.column(name)).length);
    return [table, scores.indexOf(Math.max(...scores))] as const;
  });
  const result = checkUnder(checkInput, new ChosenSchema(catalog, new Map(choice)));
  const definitions = new Set([...disputed.keys()].flatMap((table) => catalog.lookup(table)));
  // A view's columns are named in its query, or are those of the tables that it reads.
  for (const { kind, mentions } of definitions)
    for (const table of kind === 'view' ? mentions.flatMap((name) => catalog.lookup(name)) : []) definitions.add(table);
  const mayHave = (table: Table, column: string): boolean =>
    table.open || (table.kind === 'view' ? table.mentions.includes(column) : !!table.column(column));
  const holdsForAll = ({ kind, token }: Refusal): boolean =>
    kind === 'syntax' ||
    kind === 'table' ||
    (kind === 'column' && !!token && ![...definitions].some((table) => mayHave(table, nameKey(token))));
  const certain = result.verdict.refusals.filter(holdsForAll);
  const found = result.found.filter(({ finding }) => certain.some(({ span }) => overlaps(span, finding.span)));
  return found.length === result.found.length
    ? result
    : { ...result, found, verdict: { refusals: certain, skipped: TOO_MANY_DEFINITIONS, accepted: false } };
}

/** Where sources disagree about a table, a statement is wrong only if it is wrong for all of them. */
export function checkStatement(checkInput: CheckInput): StatementResult {
  const first = checkUnder(checkInput, new ChosenSchema(checkInput.catalog));
  if (first.found.length === 0 || first.chosenSchema.disputed.size === 0) return first;
  const choices = otherChoices(first.chosenSchema.disputed);
  if (!choices) return checkUnderBestFit(checkInput, first);
  const results = [
    first,
    ...choices.map((choice) => checkUnder(checkInput, new ChosenSchema(checkInput.catalog, choice))),
  ];
  const best = results.reduce((a, b) => (errorsIn(b) < errorsIn(a) ? b : a));
  const isIn = ({ found }: StatementResult, { rule, finding }: RuleFinding): boolean =>
    found.some((other) => other.rule === rule && other.finding.span.start === finding.span.start);
  // A definition under which the statement is an error says nothing about its lesser faults.
  const fitting = results.filter((result) => errorsIn(result) === errorsIn(best));
  const common = best.found.filter((each) => fitting.every((result) => isIn(result, each)));
  const found = errorsIn({ found: common }) === 0 && errorsIn(best) > 0 ? best.found : common;
  return { ...best, found };
}
