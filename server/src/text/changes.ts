import type { Span } from './span';

/** The one stretch in which two texts differ. */
export interface TextChange {
  readonly start: number;
  readonly oldEnd: number;
  readonly newEnd: number;
}

const BLOCK = 1024;

export function changeBetween(before: string, after: string): TextChange {
  const shorter = Math.min(before.length, after.length);
  const sameAt = (from: number, to: number, length: number): boolean =>
    before.slice(from, from + length) === after.slice(to, to + length);
  let start = 0;
  let tail = 0;
  for (const step of [BLOCK, 1]) while (start + step <= shorter && sameAt(start, start, step)) start += step;
  for (const step of [BLOCK, 1]) {
    while (start + tail + step <= shorter && sameAt(before.length - tail - step, after.length - tail - step, step)) {
      tail += step;
    }
  }
  return { start, oldEnd: before.length - tail, newEnd: after.length - tail };
}

/** Where a span is after the change. Text that is inserted at either end of it stays outside. */
export function movedSpan({ start, end }: Span, change: TextChange): Span {
  const moved = (offset: number): number =>
    offset >= change.oldEnd ? offset + change.newEnd - change.oldEnd : Math.min(offset, change.start);
  return { start: moved(start), end: Math.max(moved(start), end <= change.start ? end : moved(end)) };
}
