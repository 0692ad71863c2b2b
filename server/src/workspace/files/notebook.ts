import { findNodeAtLocation, type Node as JsonNode, type ParseError, parseTree } from 'jsonc-parser';
import { CELL_BREAK } from '../../analysis/ir/host-language';
import { NOTEBOOK_LANGUAGE } from '../../languages/index';
import type { Edit } from '../../text/edits';
import type { Span } from '../../text/span';

export const NOTEBOOK_EXTENSION = '.ipynb';

export const isNotebook = (path: string): boolean => path.toLowerCase().endsWith(NOTEBOOK_EXTENSION);

/** A code cell's place in the joined text. */
export interface Cell extends Span {
  /** Counted from 1, among cells of all kinds. */
  readonly number: number;
}

/** A JSON string of a cell's source, by its place in the joined text. */
interface SourceString extends Span {
  /** The offset in the file just after its opening quote. */
  readonly storedStart: number;
}

export function joinCells(sources: readonly string[]): { text: string; spans: Span[] } {
  let start = 0;
  const spans = sources.map(({ length }) => {
    const span = { start, end: start + length };
    start = span.end + CELL_BREAK.length;
    return span;
  });
  return { text: sources.join(CELL_BREAK), spans };
}

const childOf = (node: JsonNode | undefined, ...path: (string | number)[]): JsonNode | undefined =>
  node && findNodeAtLocation(node, path);

function stringAt(node: JsonNode, ...path: string[]): string | undefined {
  const value: unknown = childOf(node, ...path)?.value;
  return typeof value === 'string' ? value : undefined;
}

/** A source is one string or a list of lines. Version 3 of the format calls it `input`. */
function sourceStringsOf(cell: JsonNode): JsonNode[] {
  const source = childOf(cell, 'source') ?? childOf(cell, 'input');
  return (source?.children ?? (source ? [source] : [])).filter(({ type }) => type === 'string');
}

/** The code of an .ipynb file as one text, with the way back from that text to the file's JSON. */
export class Notebook {
  readonly text: string;
  readonly cells: readonly Cell[];
  private readonly strings: SourceString[] = [];

  private constructor(
    /** The JSON. */
    readonly stored: string,
    /** The language of its kernel, in lower case. */
    readonly language: string,
    cells: readonly JsonNode[],
  ) {
    const code = cells
      .map((cell, index) => ({ cell, number: index + 1, strings: sourceStringsOf(cell) }))
      .filter(({ cell }) => stringAt(cell, 'cell_type') === 'code')
      .filter(({ cell }) => (stringAt(cell, 'metadata', 'vscode', 'languageId') ?? language) === language);
    const { text, spans } = joinCells(code.map(({ strings }) => strings.map(({ value }) => String(value)).join('')));
    this.text = text;
    this.cells = spans.map((span, index) => ({ ...span, number: code[index]?.number ?? 0 }));
    for (const [index, { strings }] of code.entries()) {
      let end = spans[index]?.start ?? 0;
      for (const { offset, value } of strings)
        this.strings.push({ start: end, end: (end += String(value).length), storedStart: offset + 1 });
    }
  }

  get isRead(): boolean {
    return this.language === NOTEBOOK_LANGUAGE;
  }

  /** Gives the reason instead when the text is no notebook. */
  static read(stored: string): Notebook | string {
    const errors: ParseError[] = [];
    const root = parseTree(stored, errors, { allowEmptyContent: true });
    if (errors[0]) return `it is not valid JSON (line ${stored.slice(0, errors[0].offset).split('\n').length})`;
    if (!root) return new Notebook(stored, NOTEBOOK_LANGUAGE, []);
    const cells = childOf(root, 'cells') ?? childOf(root, 'worksheets', 0, 'cells');
    if (cells?.type !== 'array') return 'it has no list of cells';
    const language =
      stringAt(root, 'metadata', 'kernelspec', 'language') ?? stringAt(root, 'metadata', 'language_info', 'name') ?? '';
    return new Notebook(
      stored,
      /^$|python/i.test(language) ? NOTEBOOK_LANGUAGE : language.toLowerCase(),
      cells.children ?? [],
    );
  }

  cellAt(offset: number): Cell | undefined {
    return this.cells.findLast(({ start }) => start <= offset);
  }

  storedSpan({ start, end }: Span): Span {
    const first = this.strings.findLast((string) => string.start <= start);
    const last = end > start ? this.strings.findLast((string) => string.start < end) : first;
    return first && last
      ? { start: this.storedOffset(first, start), end: this.storedOffset(last, end) }
      : { start: 0, end: 0 };
  }

  /** An edit that spans lines becomes one for each JSON string, so that what lies between the strings stays. */
  storedEdits({ start, end, text }: Edit): Edit[] {
    const parts =
      start === end
        ? [{ start, end }]
        : this.strings
            .map((string) => ({ start: Math.max(start, string.start), end: Math.min(end, string.end) }))
            .filter((part) => part.start < part.end);
    return parts.map((part, index) => ({
      ...this.storedSpan(part),
      text: index === 0 ? JSON.stringify(text).slice(1, -1) : '',
    }));
  }

  /** Each escape of JSON stands for one UTF-16 unit. */
  private storedOffset({ start, end, storedStart }: SourceString, offset: number): number {
    let position = storedStart;
    for (let left = Math.min(offset, end) - start; left > 0; left--)
      position += this.stored[position] !== '\\' ? 1 : this.stored[position + 1] === 'u' ? 6 : 2;
    return position;
  }
}
