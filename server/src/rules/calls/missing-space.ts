import { piecesIn } from '../../snippet/mapping';
import { KEYWORDS } from '../../sql/keywords';
import { Statement } from '../../sql/statement';
import { hasHole, type Token } from '../../sql/tokens';
import { applyEdits, insertAt, offsetBefore } from '../../text/edits';
import { shifted, spanning } from '../../text/span';
import { judge } from '../../verdict/judge';
import { type Refusal, REFUSAL_KINDS } from '../../verdict/verdict';
import { RACING } from '../shared/examples';
import { inPython } from '../shared/host-code';
import type { Finding, Rule, StatementContext } from '../shared/rule';
import { code } from '../shared/wording';

/** A place inside a word where one piece of the string ends and the next begins. */
interface Junction {
  readonly token: Token;
  readonly offset: number;
  readonly left: string;
  readonly right: string;
  /** The left piece comes out of a constant. */
  readonly followsConstant: boolean;
}

const TYPE =
  /^(?:INT|INTEGER|BIGINT|TEXT|REAL|BLOB|NUMERIC|DECIMAL|FLOAT|DOUBLE|LONG|BOOLEAN|DATE|DATETIME|TIMESTAMP|VARCHAR|CHAR)$/i;
const CONSTRAINT = /^(?:PRIMARY|NOT|NULL|UNIQUE|DEFAULT|CHECK|REFERENCES|COLLATE)$/i;
const CLAUSE = /^(?:SELECT|FROM|WHERE|JOIN|SET|VALUES|INTO|AND|OR|ON|ORDER|GROUP|BY|HAVING|LIMIT|UNION)$/;
const MOST_JUNCTIONS = 20;

const isKeyword = (word: string): boolean => KEYWORDS.has(word.toUpperCase());

function junctionsIn({ snippet, statement, offset }: StatementContext): Junction[] {
  if (snippet.pieces.length < 2) return [];
  return statement.tokens.flatMap((token) => {
    if (!/^[:@$]?\w+$/.test(token.text) || hasHole(token)) return [];
    const pieces = piecesIn(snippet, shifted(token, offset));
    // While a fix is being proved, the statement is no longer the snippet's text.
    if (pieces.length < 2 || !snippet.text.startsWith(token.text, offset + token.start)) return [];
    return pieces.slice(1).flatMap((piece, index) => {
      const before = pieces[index];
      if (!before || (before.source.end === piece.source.start && before.source.file === piece.source.file)) return [];
      const at = piece.start - offset;
      const left = statement.text.slice(Math.max(token.start, before.start - offset), at);
      const right = statement.text.slice(at, Math.min(token.end, piece.end - offset));
      return [{ token, offset: at, left, right, followsConstant: before.via.length > piece.via.length }];
    });
  });
}

/** `cure` is every junction that needs a space before SQLite takes the statement. */
function report(
  junction: Junction,
  effect: string,
  cure?: readonly Junction[],
  isSafe = (): boolean => false,
): Finding {
  const { token, left, right } = junction;
  const edits = (cure ?? [junction]).map(({ offset }) => insertAt(offset, ' '));
  return {
    span: spanning(token),
    message: `${code(left)} and ${code(right)} run together as ${code(token.text)}${effect}. A space is missing where the pieces meet.`,
    fixes: () => [{ title: edits.length > 1 ? 'Add the spaces' : 'Add the space', safe: isSafe(), edits }],
  };
}

/** What SQLite still refuses with a space at each of the junctions, as offsets of the statement without them. */
function refusalsWith(
  junctions: readonly Junction[],
  context: StatementContext,
): { kind: Refusal['kind']; start: number }[] {
  const { engine, chosenSchema, snippet, trigger, statement } = context;
  const edits = junctions.map(({ offset }) => insertAt(offset, ' '));
  const { refusals } = judge({
    ...{ engine, chosenSchema, snippet, trigger },
    statement: new Statement(applyEdits(statement.text, edits), statement.dialect),
    holeShape: (offset) => context.holeShape(offsetBefore(edits, offset)),
    mayRegister: (name) => context.mayRegister(name),
  });
  return refusals.map(({ kind, span }) => ({ kind, start: offsetBefore(edits, span.start) }));
}

/** The junctions that the refusal is due to: with spaces there, it is gone and the statement parses. */
function junctionsBehind(refusal: Refusal, context: StatementContext): readonly Junction[] | undefined {
  const suspects = junctionsIn(context).filter(
    ({ left, right }) => isKeyword(left) || isKeyword(right) || TYPE.test(right),
  );
  if (suspects.length === 0 || suspects.length > MOST_JUNCTIONS) return undefined;
  const cures = (junctions: readonly Junction[]): boolean =>
    refusalsWith(junctions, context).every(
      ({ kind, start }) => kind !== 'syntax' && (kind !== refusal.kind || start !== refusal.span.start),
    );
  const cure = [suspects, ...suspects.map((junction) => [junction])].find(cures);
  const isAtFault = ({ token }: Junction): boolean =>
    token.start <= refusal.span.end && refusal.span.start <= token.end;
  // Where the statement parses, a junction elsewhere may be part of a real name.
  return refusal.kind === 'syntax' || !cure?.some(isAtFault) ? cure : cure.filter(isAtFault);
}

/**
 * Spaces are safe where no schema could make the joined word right. `"sort" + "key"` may be a column that our schema
 * lacks, and with a space it would be another column with an alias.
 */
function areCertain(junctions: readonly Junction[], context: StatementContext): boolean {
  const failsToParse = (spaced: readonly Junction[]): boolean =>
    refusalsWith(spaced, context).some(({ kind }) => kind === 'syntax');
  const isNeeded = (junction: Junction): boolean =>
    CLAUSE.test(junction.left) ||
    CLAUSE.test(junction.right) ||
    failsToParse(junctions.filter((other) => other !== junction));
  return failsToParse([]) && junctions.every(isNeeded);
}

export const missingSpace: Rule = {
  code: 'missing-space',
  severity: 'error',
  docs: {
    summary: 'Two pieces of a string run together into one word.',
    details:
      'It is reported when SQLite refuses the statement and takes it with the space, and when a column definition ' +
      'swallows a type into the name or a constraint into the type, which SQLite accepts without a word.',
    fixes: ['Add the space'],
    given: RACING,
    wrong: inPython('db.execute("SELECT name FROM driver"', '           "WHERE id = 1")'),
    right: inPython('db.execute("SELECT name FROM driver "', '           "WHERE id = 1")'),
  },
  explains: { kinds: REFUSAL_KINDS, yieldsTo: ['placeholder-style'] },
  explain(refusal, context) {
    const junctions = junctionsBehind(refusal, context);
    if (!junctions) return undefined;
    const earlier = context.verdict.refusals.slice(0, context.verdict.refusals.indexOf(refusal));
    const reported = new Set(
      earlier.flatMap((other) => junctionsBehind(other, context) ?? []).map(({ offset }) => offset),
    );
    return junctions
      .filter(({ offset }) => !reported.has(offset))
      .map((junction) => report(junction, '', junctions, () => areCertain(junctions, context)));
  },
  inspect(context) {
    const { statement, verdict, snippet } = context;
    const columns =
      snippet.pieces.length > 1 && verdict.refusals.length === 0 ? statement.tableBody?.columns : undefined;
    if (!columns) return undefined;
    return junctionsIn(context).flatMap((junction) => {
      const { token, left, right } = junction;
      const named = columns.find(({ name }) => name.start === token.start);
      const isMeantAsType =
        TYPE.test(right) && (right === right.toUpperCase() || junction.followsConstant) && !left.endsWith('_');
      if (named)
        return isMeantAsType && named.type.tokens.length === 0
          ? [report(junction, ", which becomes the column's name")]
          : [];
      const isInType = columns.some(({ type }) => type.tokens.some(({ start }) => start === token.start));
      return isInType && TYPE.test(left) && CONSTRAINT.test(right)
        ? [report(junction, ', which SQLite takes for a type, so the constraint is lost')]
        : [];
    });
  },
};
