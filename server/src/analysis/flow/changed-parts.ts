import { isEqual } from '../../incremental/equality';
import { movedSpan, type TextChange } from '../../text/changes';
import type { Span } from '../../text/span';
import type { ChangedParts } from './file-watch';
import type { Run, RunModule } from './module';
import { type Section, sourceOf } from './terms';

/** All that other code can tell of a function without reading its terms. */
function effectsOf({ term, terms }: Run): unknown {
  const { effects, imports, classes, sqlStrings } = terms;
  if (!term) return [effects, sqlStrings.length];
  return [effects, imports.map(sourceOf), classes.map(sourceOf), Math.min(term.node.body.length, 2)];
}

/** Compares the lowered code of two versions of a file. The nodes that the parser has taken over are the same objects. */
class CodeComparison {
  /** The numbers of the functions whose bodies differ. */
  readonly changed = new Set<number>();
  private readonly bodies: ReadonlyMap<unknown, number>;
  private bodiesMet = 0;

  constructor(
    before: RunModule,
    private readonly change: TextChange,
  ) {
    this.bodies = new Map(before.functions?.map(({ term }, index) => [term.node.body, index]));
  }

  /** False when they differ outside those bodies. */
  isSame(before: unknown, after: unknown): boolean {
    return isEqual(before, after, (a, b) => this.compare(a, b));
  }

  private compare(before: object, after: object): boolean | undefined {
    const body = this.bodies.get(before);
    if (body !== undefined) {
      if (!this.isSame([...(before as unknown[])], after)) this.changed.add(body);
      this.bodiesMet++;
      return true;
    }
    if (!('start' in before) || before.start === undefined) return undefined;
    const [moved, now] = [movedSpan(before as Span, this.change), after as Span];
    const { bodiesMet } = this;
    if (!this.isSame({ ...before, start: undefined, end: undefined }, { ...after, start: undefined, end: undefined }))
      return false;
    // Typing at the end of a function also moves the end of the class around it.
    return moved.start === now.start && (moved.end === now.end || this.bodiesMet > bodiesMet);
  }
}

/** The parts of a file that an edit has changed. Undefined when it has changed the outline. */
export function changedParts(before: RunModule, after: RunModule, change: TextChange): ChangedParts | undefined {
  const [old, now] = [before.functions, after.functions];
  if (!old || old.length !== now?.length) return undefined;
  const code = new CodeComparison(before, change);
  if (!code.isSame(before.body, after.body) || !isEqual(before.runs.map(effectsOf), after.runs.map(effectsOf)))
    return undefined;
  const isChanged = (section: Section, index: number): boolean => {
    const [moved, other] = [movedSpan(section, change), now[index]];
    if (code.changed.has(index) || moved.start !== other?.start || moved.end !== other.end) return true;
    // A comment can mark a string as SQL.
    const [strings, otherStrings] = [section.terms.sqlStrings, other.terms.sqlStrings];
    return !isEqual(
      strings.map((each) => movedSpan(each, change).start),
      otherStrings.map(({ start }) => start),
    );
  };
  const bodies = old.flatMap((section, index) => (isChanged(section, index) ? index : []));
  const touched = before.stretchesMeeting({ start: change.start - 1, end: change.oldEnd });
  return { bodies, stretches: [...touched, ...bodies.map((index) => 2 * index + 1)] };
}
