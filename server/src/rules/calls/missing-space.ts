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
interface Seam {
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
const MOST_SEAMS = 20;

const isKeyword = (word: string): boolean => KEYWORDS.has(word.toUpperCase());

function seamsIn({ snippet, statement, offset }: StatementContext): Seam[] {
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

/** `cure` is every seam that needs a space before SQLite takes the statement. */
function report(seam: Seam, effect: string, cure?: readonly Seam[], isSafe = (): boolean => false): Finding {
  const { token, left, right } = seam;
  const edits = (cure ?? [seam]).map(({ offset }) => insertAt(offset, ' '));
  return {
    span: spanning(token),
    message: `${code(left)} and ${code(right)} run together as ${code(token.text)}${effect}. A space is missing where the pieces meet.`,
    fixes: () => [{ title: edits.length > 1 ? 'Add the spaces' : 'Add the space', safe: isSafe(), edits }],
  };
}

/** What SQLite still refuses with a space at each of the seams, as offsets of the statement without them. */
function refusalsWith(seams: readonly Seam[], context: StatementContext): { kind: Refusal['kind']; start: number }[] {
  const { engine, chosenSchema, snippet, trigger, statement } = context;
  const edits = seams.map(({ offset }) => insertAt(offset, ' '));
  const { refusals } = judge({
    ...{ engine, chosenSchema, snippet, trigger },
    statement: new Statement(applyEdits(statement.text, edits), statement.dialect),
    holeShape: (offset) => context.holeShape(offsetBefore(edits, offset)),
    mayRegister: (name) => context.mayRegister(name),
  });
  return refusals.map(({ kind, span }) => ({ kind, start: offsetBefore(edits, span.start) }));
}

/** The seams that the refusal is due to: with spaces there, it is gone and the statement parses. */
function seamsBehind(refusal: Refusal, context: StatementContext): readonly Seam[] | undefined {
  const suspects = seamsIn(context).filter(
    ({ left, right }) => isKeyword(left) || isKeyword(right) || TYPE.test(right),
  );
  if (suspects.length === 0 || suspects.length > MOST_SEAMS) return undefined;
  const cures = (seams: readonly Seam[]): boolean =>
    refusalsWith(seams, context).every(
      ({ kind, start }) => kind !== 'syntax' && (kind !== refusal.kind || start !== refusal.span.start),
    );
  const cure = [suspects, ...suspects.map((seam) => [seam])].find(cures);
  const isAtFault = ({ token }: Seam): boolean => token.start <= refusal.span.end && refusal.span.start <= token.end;
  // Where the statement parses, a seam elsewhere may be part of a real name.
  return refusal.kind === 'syntax' || !cure?.some(isAtFault) ? cure : cure.filter(isAtFault);
}

/**
 * Spaces are safe where no schema could make the joined word right. `"sort" + "key"` may be a column that our schema
 * lacks, and with a space it would be another column with an alias.
 */
function areCertain(seams: readonly Seam[], context: StatementContext): boolean {
  const failsToParse = (spaced: readonly Seam[]): boolean =>
    refusalsWith(spaced, context).some(({ kind }) => kind === 'syntax');
  const isNeeded = (seam: Seam): boolean =>
    CLAUSE.test(seam.left) || CLAUSE.test(seam.right) || failsToParse(seams.filter((other) => other !== seam));
  return failsToParse([]) && seams.every(isNeeded);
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
    const seams = seamsBehind(refusal, context);
    if (!seams) return undefined;
    const earlier = context.verdict.refusals.slice(0, context.verdict.refusals.indexOf(refusal));
    const reported = new Set(earlier.flatMap((other) => seamsBehind(other, context) ?? []).map(({ offset }) => offset));
    return seams
      .filter(({ offset }) => !reported.has(offset))
      .map((seam) => report(seam, '', seams, () => areCertain(seams, context)));
  },
  inspect(context) {
    const { statement, verdict, snippet } = context;
    const columns =
      snippet.pieces.length > 1 && verdict.refusals.length === 0 ? statement.tableBody?.columns : undefined;
    if (!columns) return undefined;
    return seamsIn(context).flatMap((seam) => {
      const { token, left, right } = seam;
      const named = columns.find(({ name }) => name.start === token.start);
      const isMeantAsType =
        TYPE.test(right) && (right === right.toUpperCase() || seam.followsConstant) && !left.endsWith('_');
      if (named)
        return isMeantAsType && named.type.tokens.length === 0
          ? [report(seam, ", which becomes the column's name")]
          : [];
      const isInType = columns.some(({ type }) => type.tokens.some(({ start }) => start === token.start));
      return isInType && TYPE.test(left) && CONSTRAINT.test(right)
        ? [report(seam, ', which SQLite takes for a type, so the constraint is lost')]
        : [];
    });
  },
};
