import type { Severity } from '../../rules/shared/rule';
import type { FileEdit } from '../../text/edits';
import { LIMITS } from '../../text/limits';
import { LineIndex, type Position } from '../../text/lines';
import { type Place, shifted, type Span } from '../../text/span';
import { isNotebook, type Notebook } from '../../workspace/files/notebook';
import { readFromDisk } from '../../workspace/files/read-file';
import type { Diagnostic } from '../../workspace/report/diagnostic';
import type { Workspace } from '../../workspace/workspace';

/** Lines and columns start at 1. This is the form that `--format json` prints. */
export interface Located {
  readonly file: string;
  readonly range: { readonly start: Position; readonly end: Position };
  /** In a notebook, the number of the cell. The range is still one of the file, whose text is JSON. */
  readonly cell?: number;
}

export interface Result extends Located {
  readonly code: string;
  readonly severity: Severity;
  readonly message: string;
  readonly fixes: readonly {
    readonly title: string;
    readonly safe: boolean;
    readonly edits: readonly (Located & { readonly text: string })[];
  }[];
}

/** A result with what only the text output shows. */
export interface ShownResult {
  readonly result: Result;
  /** The code to show, and the range to mark in it. */
  readonly excerpt: { readonly lines: LineIndex; readonly range: Located['range'] };
  readonly definition?: string;
}

export interface Outcome {
  readonly results: readonly ShownResult[];
  readonly skipped: readonly (Located & { readonly code: string; readonly reason: string; readonly cause: Located })[];
  /** No source of tables was found, so no name was checked. */
  readonly lacksSchema: boolean;
  /** The minified and generated files that were passed over. */
  readonly bundles: readonly string[];
  /** The files with SQL in a language that Rowcall doesn't read. */
  readonly unread: readonly string[];
  readonly summary: {
    readonly files: number;
    readonly statements: number;
    readonly skipped: number;
    readonly bundles: number;
    readonly unread: number;
  };
  /** How many fixes were written. */
  readonly fixed?: number;
}

function rangeIn(lines: () => LineIndex, { start, end }: Span): Located['range'] {
  const at = (offset: number): Position => {
    const { line, column } = offset === 0 ? { line: 0, column: 0 } : lines().positionAt(offset);
    return { line: line + 1, column: column + 1 };
  };
  return { start: at(start), end: at(end) };
}

/** Converts a workspace's places to paths from the current folder, lines and columns. */
export class Locator {
  private readonly lines = new Map<string, LineIndex>();
  private readonly notebooks = new Map<string, Notebook | undefined>();

  constructor(
    private readonly workspace: Workspace,
    private readonly nameOf: (path: string) => string,
  ) {}

  locate(place: Place): Located {
    const notebook = this.notebookOf(place.file);
    const cell = notebook?.cellAt(place.start)?.number;
    return { ...this.locateStored(place.file, notebook?.storedSpan(place) ?? place), ...(cell && { cell }) };
  }

  /** `file:line`, or just the file for a database. */
  describe(place: Place): string {
    if (!this.workspace.index.has(place.file)) return this.nameOf(place.file);
    const { file, range } = this.locate(place);
    return `${file}:${range.start.line}`;
  }

  show(diagnostic: Diagnostic): ShownResult {
    const { code, severity, message, place } = diagnostic;
    const { file, range, cell } = this.locate(place);
    const fixes = diagnostic.fixes().map(({ title, safe, edits }) => ({
      title,
      safe,
      edits: edits.flatMap((edit) => this.locateEdit(edit)),
    }));
    const related = diagnostic.related();
    return {
      result: { file, code, severity, message, range, cell, fixes },
      excerpt: this.excerptOf(place, range),
      definition: related && related.message.replace(/here$/, `in ${this.describe(related.place)}`),
    };
  }

  private locateStored(path: string, span: Span): Located {
    return { file: this.nameOf(path), range: rangeIn(() => this.linesOf(path), span) };
  }

  private locateEdit(edit: FileEdit): Result['fixes'][number]['edits'] {
    const stored = this.notebookOf(edit.file)?.storedEdits(edit) ?? [edit];
    return stored.map((each) => ({ ...this.locateStored(edit.file, each), text: each.text }));
  }

  private excerptOf(place: Place, range: Located['range']): ShownResult['excerpt'] {
    if (place.end === 0) return { lines: new LineIndex(''), range };
    const notebook = this.notebookOf(place.file);
    const cell = notebook?.cellAt(place.start);
    if (!notebook || !cell) return { lines: this.linesOf(place.file), range };
    const lines = new LineIndex(notebook.text.slice(cell.start, cell.end));
    return { lines, range: rangeIn(() => lines, shifted(place, -cell.start)) };
  }

  private notebookOf(path: string): Notebook | undefined {
    if (isNotebook(path) && !this.notebooks.has(path)) {
      const fromInput = this.workspace.index.document(path)?.notebook;
      this.notebooks.set(path, fromInput ?? readFromDisk(path, LIMITS.scriptSize).notebook);
    }
    return this.notebooks.get(path);
  }

  private linesOf(path: string): LineIndex {
    const lines =
      this.lines.get(path) ?? new LineIndex(this.notebookOf(path)?.stored ?? this.workspace.index.read(path) ?? '');
    this.lines.set(path, lines);
    return lines;
  }
}
