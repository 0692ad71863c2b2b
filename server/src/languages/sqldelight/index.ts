import type { ScriptFormat } from '../../snippet/script-format';
import type { Literal, Piece, Snippet } from '../../snippet/snippet';
import { splitSqlite } from '../../sql/split';
import { HOLE, tokenize } from '../../sql/tokens';
import { applyEdits, inOrder, replace } from '../../text/edits';
import { contains, type Span } from '../../text/span';
import { type Addition, additionsIn, labelsIn } from './additions';

const AS_IT_IS: Literal = { escape: (sql) => sql };
const END_OF_STATEMENT = /\s*;(?:[ \t]*--.*)?/y;
const CREATES = [/^create\s+(?:\w+\s+)?table\b/i, /^create\s+(?:\w+\s+)?view\b/i];

/** A statement with the label and comments that belong to it. */
interface Section extends Span {
  readonly additions: readonly Addition[];
  /** Tables come first, then views, and then all that uses them. */
  readonly rank: number;
  /** It drops or alters something, and runs only when the program calls it. */
  readonly isOnDemandChange: boolean;
}

function sectionsOf(source: string): Section[] {
  const labels = labelsIn(source);
  const plain = applyEdits(
    source,
    labels.map((label) => replace(label, ' '.repeat(label.end - label.start))),
  );
  let position = 0;
  const cutAt = (end: number): Span & { readonly additions: Addition[] } => {
    const span = { start: position, end };
    position = end;
    return { ...span, additions: labels.filter((label) => contains(span, label)) };
  };
  const sections = splitSqlite(plain, false).map(({ start, end }): Section => {
    END_OF_STATEMENT.lastIndex = end;
    const isEnded = END_OF_STATEMENT.test(plain);
    const section = cutAt(isEnded ? END_OF_STATEMENT.lastIndex : end);
    const sql = plain.slice(start, end);
    const inner = additionsIn(tokenize(sql)).map((each) => ({
      ...each,
      start: start + each.start,
      end: start + each.end,
    }));
    const rank = isEnded ? CREATES.findIndex((pattern) => pattern.test(sql)) : -1;
    const hasLabel = section.additions.some((label) => /[:{]/.test(source.charAt(label.end - 1)));
    return {
      ...section,
      additions: inOrder([...section.additions, ...inner]),
      rank: rank < 0 ? CREATES.length : rank,
      isOnDemandChange: hasLabel && /^(?:drop|alter)\b/i.test(sql),
    };
  });
  return [...sections, { ...cutAt(source.length), rank: CREATES.length, isOnDemandChange: false }];
}

function snippetOf(file: string, source: string): Snippet {
  const pieces: Piece[] = [];
  let text = '';
  const add = (value: string, start: number, end: number, rest?: Pick<Piece, 'literal' | 'hole'>): void => {
    pieces.push({
      start: text.length,
      end: text.length + value.length,
      source: { file, start, end },
      via: [],
      ...rest,
    });
    text += value;
  };
  const isMigration = /\.sqm$/i.test(file);
  const sections = sectionsOf(source);
  // In a .sq file, a query may stand above the table that it reads.
  for (const section of isMigration ? sections : sections.toSorted((a, b) => a.rank - b.rank)) {
    let position = section.start;
    const copyUntil = (end: number): void => add(source.slice(position, end), position, end, { literal: AS_IT_IS });
    // The section before may have ended in a comment.
    if (pieces.length > 0 && pieces.at(-1)?.source.end !== position) add('\n', position, position);
    // What `reset: DROP TABLE note;` does must end with it, as what a migration's "down" section does.
    if (section.isOnDemandChange) add('\n-- down\n', position, position);
    for (const { start, end, becomes } of section.additions) {
      if (start < position) continue;
      copyUntil(start);
      if (becomes === 'list') {
        add('(', start, start);
        add(HOLE, start, end, { hole: 'list' });
        add(')', end, end);
      } else add(becomes, start, end);
      position = end;
    }
    copyUntil(section.end);
    if (section.isOnDemandChange) add('\n-- up\n', section.end, section.end);
  }
  return { text, pieces, expression: { file, start: 0, end: source.length }, evidence: 'script' };
}

export const SQLDELIGHT: ScriptFormat = {
  title: 'SQLDelight',
  extensions: ['sq', 'sqm'],
  editorIds: ['sqldelight'],
  snippetOf,
};
