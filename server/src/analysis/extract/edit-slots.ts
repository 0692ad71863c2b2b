import type { FileEdit } from '../../text/edits';
import type { EditSlot } from '../../snippet/call';
import { type Module, type Origin, sourceOf, type Term } from '../flow/terms';

export function editSlot(module: Module, start: number, end: number, before = '', after = ''): EditSlot {
  return { place: { file: module.path, start, end }, before, after };
}

export function edit(module: Module, start: number, end: number, text = ''): FileEdit {
  return { file: module.path, start, end, text };
}

/** Where the name is written in a plain string literal or a bare word. */
export function nameSlot(term: Term, name: string): EditSlot | undefined {
  const { module, start, end } = term;
  const source = sourceOf(term);
  if (term.kind === 'constant' && source === name) return editSlot(module, start, end);
  return term.kind === 'literal' && source.length > 1 && source.slice(1, -1) === name
    ? editSlot(module, start + 1, end - 1)
    : undefined;
}

/** The places for a further item before, between and after those of a list. */
export function gapsAround(module: Module, items: readonly Pick<Origin, 'start' | 'end'>[]): EditSlot[] {
  const last = items.at(-1);
  const before = items.map(({ start }) => editSlot(module, start, start, '', ', '));
  return last ? [...before, editSlot(module, last.end, last.end, ', ')] : [];
}
