import type { Severity } from '../../rules/shared/rule';
import type { Doubt } from '../../schema/model/doubt';
import type { FileEdit } from '../../text/edits';
import type { Place } from '../../text/span';

/** A fix that has been checked, with its edits as they are to be written. */
export interface ProvedFix {
  readonly title: string;
  readonly safe: boolean;
  readonly edits: readonly FileEdit[];
}

export interface Diagnostic {
  readonly code: string;
  readonly severity: Severity;
  readonly message: string;
  readonly place: Place;
  /** The whole statement. Its fixes are offered anywhere in it. */
  readonly statement: Place;
  /** It repeats one that is shown. It still has its fixes. */
  readonly hidden: boolean;
  related(): { readonly place: Place; readonly message: string } | undefined;
  /** The preferred fix first. They are worked out and proved when asked for. */
  fixes(): ProvedFix[];
  /** Adds a comment that silences it. */
  ignoreEdit(): FileEdit | undefined;
}

export interface SkippedStatement extends Doubt {
  readonly place: Place;
  readonly cause: Place;
}

export interface FileReport {
  readonly path: string;
  /** In the order of the file. */
  readonly diagnostics: readonly Diagnostic[];
  readonly statements: number;
  readonly skipped: readonly SkippedStatement[];
}

export function unreadableSource(place: Place, message: string): Diagnostic {
  const nothing = (): undefined => undefined;
  return {
    code: 'unreadable-source',
    severity: 'warning',
    message,
    place,
    statement: place,
    hidden: false,
    related: nothing,
    fixes: () => [],
    ignoreEdit: nothing,
  };
}
