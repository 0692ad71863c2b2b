import type { Doubt } from '../schema/model/doubt';
import type { PreparedSandbox } from '../schema/model/sandbox-setup';
import { HoleFiller } from '../sql/holes';
import type { Statement } from '../sql/statement';
import { type Edit, replace } from '../text/edits';
import { overlaps, type Span } from '../text/span';
import { rewriteTriggerStep } from './rewrites';
import { UnknownParts } from './unknown-parts';
import type { CompileInput, Refusal } from './verdict';

/**
 * SQLite names one fault at a time. So each is noted, covered up with something harmless, and the statement compiled
 * again. The functions that hear a refusal return whether there is a point in going on.
 */
export class CompileSession {
  readonly refusals: Refusal[] = [];
  readonly repairs: Edit[] = [];
  readonly statement: Statement;
  readonly filler?: HoleFiller;
  readonly unknownParts: UnknownParts;
  skipped?: Doubt | undefined;
  doubleQuotedStrings = false;

  constructor(
    readonly compileInput: CompileInput,
    readonly prepared: PreparedSandbox,
  ) {
    this.statement = compileInput.statement;
    this.unknownParts = new UnknownParts(compileInput, prepared.tables, prepared.open);
    if (this.statement.hasHoles) this.filler = new HoleFiller(this.statement);
    if (compileInput.trigger) {
      const { edits, refusals } = rewriteTriggerStep(compileInput);
      this.repairs.push(...edits);
      this.refusals.push(...refusals);
    }
  }

  skip(doubt: Doubt | undefined): false {
    this.skipped ??= doubt;
    return false;
  }

  isRepaired(span: Span): boolean {
    return this.repairs.some((repair) => overlaps(repair, span));
  }

  repair(span: Span, text: string): boolean {
    if (this.isRepaired(span)) return false;
    this.repairs.push(replace(span, text));
    return true;
  }
}
