import type { TextChange } from '../../text/changes';
import type { Span } from '../../text/span';
import { MAX_NESTING } from './limits';
import { binary, nothing, operation } from './build';
import type { Located, Node } from './nodes';
import { Shift } from './shift';
import type { Syntax } from './syntax';

/** A lowered statement or class member, which the next parse takes over if its text is unchanged. */
export interface Unit extends Located {
  /** Its type in the grammar, or undefined when it must be lowered anew. */
  type: string | undefined;
  readonly node: Node;
  readonly inner: readonly Unit[];
}

export type LoweringTable = Readonly<Record<string, (syntax: Syntax, lower: Lowering) => Node>>;

export interface Previous {
  readonly units: readonly Unit[];
  readonly change: TextChange;
}

export const at = (syntax: Syntax): Located => ({ start: syntax.startIndex, end: syntax.endIndex });

const isCode = ({ isNamed, type }: Syntax): boolean =>
  isNamed && !type.endsWith('comment') && type !== 'line_continuation';

/** The named children, without comments. */
export function childrenOf(syntax: Syntax | null | undefined): Syntax[] {
  return syntax ? syntax.children.filter(isCode) : [];
}

export function childOfType(syntax: Syntax | null | undefined, type: string): Syntax | undefined {
  return childrenOf(syntax).find((child) => child.type === type);
}

export function fieldsOf(syntax: Syntax, field: string): Syntax[] {
  return syntax.childrenForFieldName(field).filter(({ isNamed }) => isNamed);
}

/** Turns one file's syntax tree into IR by a language's rules. */
export class Lowering {
  /** Where the nesting went past its limit. */
  readonly tooDeep: Span[] = [];
  /** The units of the statement being lowered; in the end, those of the file. */
  units: Unit[] = [];
  private depth = 0;
  private readonly reusable = new Map<number, Unit>();

  constructor(
    readonly text: string,
    private readonly rules: LoweringTable,
    previous?: Previous,
  ) {
    if (previous) this.offer(previous.units, previous.change);
  }

  node(syntax: Syntax): Node {
    if (this.depth >= MAX_NESTING) {
      this.tooDeep.push(at(syntax));
      return nothing(at(syntax));
    }
    this.depth++;
    const node = this.rules[syntax.type]?.(syntax, this) ?? this.other(syntax);
    this.depth--;
    return node;
  }

  other(syntax: Syntax): Node {
    return { kind: 'other', ...at(syntax), parts: this.children(syntax) };
  }

  children(syntax: Syntax | null | undefined): Node[] {
    return childrenOf(syntax).map((child) => this.node(child));
  }

  optional(syntax: Syntax, field: string): Node | undefined {
    const child = syntax.childForFieldName(field);
    return child ? this.node(child) : undefined;
  }

  field(syntax: Syntax, field: string): Node {
    return this.optional(syntax, field) ?? nothing(at(syntax));
  }

  first(syntax: Syntax): Node {
    const [child] = childrenOf(syntax);
    return child ? this.node(child) : nothing(at(syntax));
  }

  source(syntax: Syntax | null | undefined): string {
    return syntax ? this.text.slice(syntax.startIndex, syntax.endIndex) : '';
  }

  fieldSource(syntax: Syntax, field: string): string {
    return this.source(syntax.childForFieldName(field));
  }

  /** Lowers a body, taking over the statements that the last edit didn't touch. */
  statements(syntax: Syntax | null | undefined): Node[] {
    return childrenOf(syntax).map((child) => this.statement(child));
  }

  /** Lowers a binary expression. A chain of `+` is walked in a loop, because it can be very long. */
  binary(syntax: Syntax): Node {
    const symbol = syntax.childForFieldName('operator')?.type ?? '';
    if (symbol !== '+') return binary(at(syntax), symbol, this.field(syntax, 'left'), this.field(syntax, 'right'));
    const operands: Node[] = [];
    let rest: Syntax | null = syntax;
    for (
      ;
      rest?.type === syntax.type && rest.childForFieldName('operator')?.type === '+';
      rest = rest.childForFieldName('left')
    ) {
      operands.push(this.field(rest, 'right'));
    }
    if (rest) operands.push(this.node(rest));
    return operation(at(syntax), '+', operands.reverse());
  }

  private statement(syntax: Syntax): Node {
    const { start, end } = at(syntax);
    const { type, hasError } = syntax;
    const old = this.reusable.get(start);
    if (old && !hasError && old.type === type && old.end - old.start === end - start) {
      const by = start - old.start;
      if (by !== 0) {
        const shift = new Shift(-1, by);
        shift.node(old.node);
        moveUnit(old, shift);
      }
      this.reusable.delete(start);
      this.units.push(old);
      return old.node;
    }
    const outer = this.units;
    const inner: Unit[] = (this.units = []);
    const skippedBefore = this.tooDeep.length;
    const node = this.node(syntax);
    this.units = outer;
    const isWhole = !hasError && this.tooDeep.length === skippedBefore;
    outer.push({ start, end, type: isWhole ? type : undefined, node, inner });
    return node;
  }

  private offer(units: readonly Unit[], change: TextChange): void {
    for (const unit of units) {
      const isWhole = unit.type !== undefined;
      if (isWhole && unit.end < change.start) this.reusable.set(unit.start, unit);
      else if (isWhole && unit.start > change.oldEnd)
        this.reusable.set(unit.start + change.newEnd - change.oldEnd, unit);
      else this.offer(unit.inner, change);
    }
  }
}

function moveUnit(unit: Unit, shift: Shift): void {
  shift.span(unit);
  for (const inner of unit.inner) moveUnit(inner, shift);
}
