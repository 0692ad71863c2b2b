import type { Severity } from '../../rules/shared/rule';
import { LineIndex, type Position } from '../../text/lines';
import type { Place } from '../../text/span';
import type { Diagnostic } from '../../workspace/report/diagnostic';
import type { Workspace } from '../../workspace/workspace';

/** Lines and columns start at 1. This is the form that `--format json` prints. */
export interface Located {
  readonly file: string;
  readonly range: { readonly start: Position; readonly end: Position };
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
  readonly lines: LineIndex;
  readonly definition?: string;
}

export interface Outcome {
  readonly results: readonly ShownResult[];
  readonly skipped: readonly (Located & { readonly reason: string })[];
  /** The minified and generated files that were passed over. */
  readonly bundles: readonly string[];
  readonly summary: {
    readonly files: number;
    readonly statements: number;
    readonly skipped: number;
    readonly bundles: number;
  };
  /** How many fixes were written. */
  readonly fixed?: number;
}

/** Converts a workspace's places to paths from the current folder, lines and columns. */
export class Locator {
  private readonly lines = new Map<string, LineIndex>();

  constructor(
    private readonly workspace: Workspace,
    private readonly nameOf: (path: string) => string,
  ) {}

  locate(place: Place): Located {
    const at = (offset: number): Position => {
      const { line, column } = offset === 0 ? { line: 0, column: 0 } : this.linesOf(place.file).positionAt(offset);
      return { line: line + 1, column: column + 1 };
    };
    return { file: this.nameOf(place.file), range: { start: at(place.start), end: at(place.end) } };
  }

  /** `file:line`, or just the file for a database. */
  describe(place: Place): string {
    if (!this.workspace.index.has(place.file)) return this.nameOf(place.file);
    const { file, range } = this.locate(place);
    return `${file}:${range.start.line}`;
  }

  show(diagnostic: Diagnostic): ShownResult {
    const { code, severity, message, place } = diagnostic;
    const { file, range } = this.locate(place);
    const fixes = diagnostic.fixes().map(({ title, safe, edits }) => ({
      title,
      safe,
      edits: edits.map((edit) => ({ ...this.locate(edit), text: edit.text })),
    }));
    const related = diagnostic.related();
    return {
      result: { file, code, severity, message, range, fixes },
      lines: place.end === 0 ? new LineIndex('') : this.linesOf(place.file),
      definition: related && related.message.replace(/here$/, `in ${this.describe(related.place)}`),
    };
  }

  private linesOf(path: string): LineIndex {
    const lines = this.lines.get(path) ?? new LineIndex(this.workspace.index.read(path) ?? '');
    this.lines.set(path, lines);
    return lines;
  }
}
