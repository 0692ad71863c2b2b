import { movedSpan, type TextChange } from '../text/changes';
import type { Place, Span } from '../text/span';
import { isEqual } from './equality';

interface Found {
  readonly file: string;
  readonly span: Span;
}

const isPlace = (value: object): value is Place => 'file' in value && 'start' in value;
const knownPlaces = new WeakMap<object, readonly Found[]>();

function collect(value: unknown, home: string | undefined, found: Found[]): Found[] {
  if (typeof value !== 'object' || value === null) return found;
  if (Array.isArray(value)) for (const item of value) collect(item, home, found);
  else if (isPlace(value)) found.push({ file: value.file, span: value });
  else if (value.constructor === Object) {
    if (home !== undefined && 'span' in value) found.push({ file: home, span: value.span as Span });
    for (const part of Object.values(value)) collect(part, home, found);
  }
  return found;
}

/** The places in plain data. With a `home`, whatever is named `span` lies in that file. */
function placesIn(data: object, home?: string): readonly Found[] {
  let places = knownPlaces.get(data);
  if (!places) knownPlaces.set(data, (places = collect(data, home, [])));
  return places;
}

/**
 * Moves the places that an edit displaces, in the objects themselves. So a result that the edit has only moved keeps
 * its identity, and all that was computed from it stays.
 */
export class PlaceMover {
  private readonly moved = new Set<Span>();

  constructor(
    readonly path: string,
    private readonly change: TextChange,
  ) {}

  /** True when the data has a place in the edited file that stands after the start of the edit. */
  move(data: object, home?: string): boolean {
    let hasAny = false;
    for (const { file, span } of placesIn(data, home)) {
      if (file !== this.path || span.end < this.change.start) continue;
      hasAny = true;
      if (this.moved.has(span)) continue;
      this.moved.add(span);
      Object.assign(span, movedSpan(span, this.change));
    }
    return hasAny;
  }
}

/** Gives back an earlier object for each new one that equals it. Each is given back once. */
export class Interner {
  private readonly unused: Set<object>;
  private byStart?: Map<number | undefined, object[]>;

  constructor(
    earlier: Iterable<object>,
    private readonly home: string,
  ) {
    this.unused = new Set(earlier);
  }

  intern<T extends object>(item: T): T {
    if (this.unused.size === 0) return item;
    if (!this.byStart) {
      this.byStart = new Map();
      for (const each of this.unused) {
        const alike = this.byStart.get(this.startOf(each));
        if (alike) alike.push(each);
        else this.byStart.set(this.startOf(each), [each]);
      }
    }
    const equal = this.byStart.get(this.startOf(item))?.find((each) => this.unused.has(each) && isEqual(each, item));
    return equal && this.unused.delete(equal) ? (equal as T) : item;
  }

  private startOf(item: object): number | undefined {
    return placesIn(item, this.home)[0]?.span.start;
  }
}
