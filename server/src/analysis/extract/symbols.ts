import { LineIndex } from '../../text/lines';
import type { Module } from '../flow/terms';
import type { RunTimeName } from '../../snippet/snippet';
import { keyOf, type Opaque, type Part } from '../values/value';

/** Equal keys need not mean equal values for `quote(name)`, whose key is only its text. */
function hasArguments(value: Opaque | undefined): boolean {
  return !!value && ((value.term.kind === 'call' && value.term.args.length > 0) || hasArguments(value.from));
}

const lineIndexes = new WeakMap<Module, LineIndex>();

/** A module gets a new number each time that it is parsed, and typing moves offsets. Lines and text stay. */
function withoutOffsets(key: string, module: Module): string {
  return key.replace(/\b(\d+):(\d+):(\d+)/g, (_, id: string, start: string, end: string) => {
    if (Number(id) !== module.id) return `${start}:${end}`;
    const lines = lineIndexes.get(module) ?? new LineIndex(module.text);
    lineIndexes.set(module, lines);
    return `${lines.positionAt(Number(start)).line} ${module.text.slice(Number(start), Math.min(Number(end), Number(start) + 40))} `;
  });
}

/** What tells a hole from others, so that `this.table` in a query can be matched with `this.table` in a CREATE. */
export function runTimeNameOf({ hole, source, unknown }: Part): RunTimeName | undefined {
  if (hole !== 'unknown' || !unknown) return undefined;
  const ending = source.module.text.slice(Math.max(source.start, source.end - 60), source.end);
  const word = /(?:get_?)?([a-z]\w*)\W*$/i.exec(ending)?.[1] ?? 'name';
  const key = hasArguments(unknown) ? keyOf(unknown.term) : unknown.key;
  const { module } = unknown.term;
  const id = `${module.path} ${withoutOffsets(key, module)}`;
  return { id, label: word.toLowerCase() };
}
