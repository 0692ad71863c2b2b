import type { RunTimeName } from '../../snippet/snippet';
import { keyOf, type Opaque, type Part } from '../values/value';

/** Equal keys need not mean equal values for `quote(name)`, whose key is only its text. */
function hasArguments(value: Opaque | undefined): boolean {
  return !!value && ((value.term.kind === 'call' && value.term.args.length > 0) || hasArguments(value.from));
}

/** What tells a hole from others, so that `this.table` in a query can be matched with `this.table` in a CREATE. */
export function runTimeNameOf({ hole, source, unknown }: Part): RunTimeName | undefined {
  if (hole !== 'unknown' || !unknown) return undefined;
  const ending = source.module.text.slice(Math.max(source.start, source.end - 60), source.end);
  const word = /(?:get_?)?([a-z]\w*)\W*$/i.exec(ending)?.[1] ?? 'name';
  const key = hasArguments(unknown) ? keyOf(unknown.term) : unknown.key;
  // A module gets a new number each time that it is parsed.
  const id = `${unknown.term.module.path} ${key.replace(/\b\d+:(?=\d+:\d+)/g, '')}`;
  return { id, label: word.toLowerCase() };
}
