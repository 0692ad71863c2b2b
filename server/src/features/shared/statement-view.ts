import type { ResolvedSnippet } from '../../check/snippet';
import { checkStatement, type CheckInput } from '../../check/statement';
import { ChosenSchema } from '../../schema/model/catalog';
import { NameResolver } from '../../schema/model/name-resolver';
import type { Step } from '../../schema/sources/steps';
import { firstEndingAfter, touches } from '../../text/span';

/** One statement of a snippet, with the schema as it stands there. Features take offsets in the snippet, and give them back. */
export class StatementView {
  private knownSchema?: ChosenSchema;
  private knownResolver?: NameResolver;

  constructor(
    readonly resolved: ResolvedSnippet,
    readonly checkInput: CheckInput,
  ) {}

  get statement(): CheckInput['statement'] {
    return this.checkInput.statement;
  }

  /** Among definitions that disagree, those that the statement fits best. DDL also sees what it makes. */
  get chosenSchema(): ChosenSchema {
    if (this.knownSchema) return this.knownSchema;
    const { statement, catalog, offset } = this.checkInput;
    const { ddl, outline } = statement;
    const makesTable = ddl && !ddl.on && (ddl.verb === 'CREATE' || ddl.alteration?.action === 'add-column');
    const chosenSchema = new ChosenSchema(makesTable ? this.resolved.catalogAfter(offset) : catalog);
    const resolver = new NameResolver(this.checkInput.engine, statement, chosenSchema);
    for (const relation of outline.relations) resolver.tableOf(relation);
    return (this.knownSchema =
      chosenSchema.disputed.size > 0 && !makesTable ? checkStatement(this.checkInput).chosenSchema : chosenSchema);
  }

  get resolver(): NameResolver {
    return (this.knownResolver ??= new NameResolver(this.checkInput.engine, this.statement, this.chosenSchema));
  }

  /** The index of the token under a cursor. Between two tokens, a name wins over a symbol. */
  tokenAt(offset: number): number | undefined {
    const { statement } = this;
    const own = offset - this.checkInput.offset;
    const next = statement.indexAt(own);
    const touched = [next, next - 1].filter(
      (index) => statement.tokens[index] && touches(statement.tokens[index], own),
    );
    return (
      touched.find((index) => statement.tokens[index]?.kind !== 'symbol' || statement.key(index) === '*') ?? touched[0]
    );
  }
}

export function viewOfStep(resolved: ResolvedSnippet, step: Step): StatementView | undefined {
  const statement = resolved.read(step);
  return typeof statement === 'string'
    ? undefined
    : new StatementView(resolved, resolved.checkInputFor(step, statement));
}

export function viewAt(resolved: ResolvedSnippet, offset: number): StatementView | undefined {
  const step = resolved.steps[firstEndingAfter(resolved.steps, offset - 1)];
  return step && touches(step, offset) ? viewOfStep(resolved, step) : undefined;
}
