import type { Place, Span } from '../text/span';

/** Structure in a file of code that speaks for an older schema. */
export interface UpgradeSign {
  readonly kind:
    | 'entry-point'
    | 'numbered-step'
    | 'version-test'
    | 'schema-test'
    | 'caught-error'
    | 'ignored-error'
    | 'failed-probe';
  /** The code that it holds for. */
  readonly span: Span;
  readonly cause: Place;
  /** It needs no support from a change of the schema or a word such as "migrate". */
  readonly isConclusive: boolean;
  /** The folded words in a test of the schema, among which are the tables that it asks about. */
  readonly words?: readonly string[];
}
