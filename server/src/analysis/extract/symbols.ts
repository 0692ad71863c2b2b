import type { Span } from '../../text/span';
import { moduleWithId } from '../flow/module';
import type { RunTimeName } from '../../snippet/snippet';
import type { Origin } from '../flow/terms';
import { keyOf, type Opaque, type Part } from '../values/value';

/** Equal keys need not mean equal values for `quote(name)`, whose key is only its text. */
function hasArguments(value: Opaque | undefined): boolean {
  return !!value && ((value.term.kind === 'call' && value.term.args.length > 0) || hasArguments(value.from));
}

/** Tells a piece of code from others in words that stay the same when an edit elsewhere moves it. */
export function anchorOf({ module, start, end }: Origin): string {
  const before = (spans: readonly Span[]): number => spans.filter((span) => span.end <= start).length;
  const source = module.slice(start, Math.min(end, start + 40));
  return `${module.path} ${before(module.sections)} ${before(module.termsAt(start).calls)} ${source} `;
}

/** A module gets a new number each time that it is parsed, and typing moves offsets. */
function withoutOffsets(key: string): string {
  return key.replace(/\b(\d+):(\d+):(\d+)/g, (whole, id: string, start: string, end: string) => {
    const module = moduleWithId(Number(id));
    return module ? anchorOf({ module, start: Number(start), end: Number(end) }) : whole;
  });
}

function idOf(value: Opaque): string {
  const key = hasArguments(value) ? keyOf(value.term) : value.key;
  const anchored = withoutOffsets(key);
  // A key such as `this.table` names no place, and so holds only in its file.
  return anchored === key ? `${value.term.module.path} ${key}` : anchored;
}

/** What tells a hole from others, so that `this.table` in a query can be matched with `this.table` in a CREATE. */
export function runTimeNameOf({ hole, source, unknown }: Part): RunTimeName | undefined {
  if (hole !== 'unknown' || !unknown) return undefined;
  const ending = source.module.slice(Math.max(source.start, source.end - 60), source.end);
  const word = /(?:get_?)?([a-z]\w*)\W*$/i.exec(ending)?.[1] ?? 'name';
  return { id: idOf(unknown), label: word.toLowerCase() };
}

/** Equal for calls on the same database object, wherever it was opened: `env.DB`, or what `get_db()` returns. */
export function handleOf(object: Opaque | undefined): string | undefined {
  while (object?.term.kind === 'call' && object.term.name === 'cursor') object = object.from?.from;
  let root = object;
  const isStep = ({ term }: Opaque): boolean =>
    term.kind === 'member' || (term.kind === 'call' && term.args.length === 0);
  while (root?.from && isStep(root)) root = root.from;
  // Each function has its own `env`, but `env.DB` or `env.getStore()` is the same database in all.
  return (
    object &&
    (object !== root && root?.term.kind === 'parameter' ? `.${object.name ?? object.from?.name}` : idOf(object))
  );
}
