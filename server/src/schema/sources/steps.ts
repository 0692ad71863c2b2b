import { mayHaveEffects } from '../../dialects/ddl/effects';
import { splitStatements } from '../../dialects/split/index';
import type { Snippet } from '../../snippet/snippet';
import { hasTooManyTokens } from '../../sql/batches';
import type { Dialect } from '../../sql/dialect';
import { deepestNesting } from '../../sql/lists';
import type { Segment } from '../../sql/split';
import { Statement } from '../../sql/statement';
import { HOLE } from '../../sql/tokens';
import { LIMITS } from '../../text/limits';
import { withCommas } from '../../text/numbers';
import { contains } from '../../text/span';
import { WRITES_SCHEMA } from '../model/schema-writes';
import { downSections } from './migrations';
import type { Replay } from './replay';

/** A statement of a snippet, and the version of the schema that it meets. */
export interface Step extends Segment {
  readonly version: number;
  /** Set when it has been read already. */
  readonly statement?: Statement;
}

const CHANGES_SCHEMA = new RegExp(
  String.raw`(?:create|alter|drop|attach|begin|commit|end|rollback|savepoint|release|pragma)\b|${WRITES_SCHEMA}`,
  'iy',
);
const knownSegments = new WeakMap<Snippet, { dialect: Dialect; segments: readonly Segment[] }>();

export function segmentsOf(snippet: Snippet, dialect: Dialect): readonly Segment[] {
  const known = knownSegments.get(snippet);
  if (known?.dialect === dialect) return known.segments;
  const segments = splitStatements(snippet.text, dialect, snippet.evidence === 'script');
  knownSegments.set(snippet, { dialect, segments });
  return segments;
}

const UNKNOWN_VALUE = new RegExp(`(?<=DEFAULT |ALWAYS AS \\()${HOLE}`, 'g');

/** A model's DDL as another system's reader takes it. Every character keeps its offset. */
function modelText(text: string, dialect: Dialect): string {
  if (dialect === 'sqlite') return text;
  return (dialect === 'mysql' ? text.replaceAll('"', '`') : text).replace(UNKNOWN_VALUE, '0');
}

/** The statement, or the limit that it is past. */
export function readStatement(snippet: Snippet, { start, end }: Segment, dialect: Dialect): Statement | string {
  if (end - start > LIMITS.statementSize) {
    return `it is longer than the limit of ${withCommas(LIMITS.statementSize)} characters`;
  }
  const text = snippet.text.slice(start, end);
  if (hasTooManyTokens(text, dialect))
    return `it has more than the limit of ${withCommas(LIMITS.statementTokens)} tokens`;
  const statement = new Statement(snippet.evidence === 'model' ? modelText(text, dialect) : text, dialect);
  const isTooDeep = statement.tokens.length > LIMITS.nesting && deepestNesting(statement.tokens) > LIMITS.nesting;
  return isTooDeep ? `its brackets nest deeper than the limit of ${LIMITS.nesting}` : statement;
}

function mayChangeSchema({ text }: Snippet, { start, end }: Segment, dialect: Dialect): boolean {
  CHANGES_SCHEMA.lastIndex = start;
  return CHANGES_SCHEMA.test(text) || (dialect !== 'sqlite' && mayHaveEffects(text.slice(start, end)));
}

/**
 * Replays the snippet's DDL from top to bottom. What a "down" section does ends with that section. With `postpone`,
 * the caller decides when an ALTER at the end is replayed, which runs it on every definition of its table.
 */
export function replaySnippet(
  replay: Replay,
  snippet: Snippet,
  dialect: Dialect,
  postpone?: (apply: () => void) => void,
): Step[] {
  const { timeline } = replay;
  const downs = snippet.evidence === 'script' ? downSections(snippet.text) : [];
  let beforeDown: { version: number; amendments: number } | undefined;
  const setDown = (isDown: boolean): void => {
    if (isDown) beforeDown ??= { version: timeline.version, amendments: timeline.amendments.length };
    else if (beforeDown) {
      timeline.revertTo(beforeDown.version);
      timeline.amendments.length = beforeDown.amendments;
      beforeDown = undefined;
    }
  };
  const steps = segmentsOf(snippet, dialect).map((segment, index, all): Step => {
    const { kind, start, end } = segment;
    if (downs.length > 0) setDown(downs.some((section) => contains(section, segment)));
    const { version } = timeline;
    if (kind === 'command') replay.applyCommand(snippet, segment);
    const statement = mayChangeSchema(snippet, segment, dialect) ? readStatement(snippet, segment, dialect) : undefined;
    if (typeof statement !== 'object') return { kind, start, end, version };
    const apply = (): void => replay.apply({ snippet, offset: start, statement });
    if (postpone && statement.verb === 'ALTER' && index === all.length - 1 && !beforeDown) postpone(apply);
    else apply();
    return { kind, start, end, version, statement };
  });
  setDown(false);
  return steps;
}
