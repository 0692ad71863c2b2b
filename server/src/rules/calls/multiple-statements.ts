import { HOLE } from '../../sql/tokens';
import { replace } from '../../text/edits';
import { shifted, spanning } from '../../text/span';
import { RACING } from '../shared/examples';
import type { CheckedStatement, Finding, Rule } from '../shared/rule';
import { code } from '../shared/wording';
import { inPython } from '../shared/host-code';

/** A statement that a method which runs each line by itself would cut up. */
function checkLines({ statement, offset }: CheckedStatement, method: string): Finding[] {
  const { tokens, text } = statement;
  const [first] = tokens;
  // The lines of a run-time piece are not known, and one may end its statement.
  if (!first || !text.includes('\n') || tokens.some((token) => token.text === HOLE)) return [];
  const gaps = tokens.slice(1).map(({ start }, index) => ({ start: tokens[index]?.end ?? start, end: start }));
  const breaks = gaps.filter((gap) => statement.textOf(gap).includes('\n'));
  const canJoin =
    breaks.every((gap) => !statement.textOf(gap).trim()) && tokens.every((token) => !token.text.includes('\n'));
  const edits = breaks.map((gap) => replace(shifted(gap, offset), ' '));
  return [
    {
      span: shifted(spanning(first), offset),
      message: `${code(method)} takes each line for a statement, and this one has several lines. Write it on one, or use ${code('prepare')}.`,
      fixes: () => (canJoin ? [{ title: 'Join the lines', safe: false, edits }] : []),
    },
  ];
}

export const multipleStatements: Rule = {
  code: 'multiple-statements',
  severity: 'error',
  docs: {
    summary: 'Several statements are passed to a method that runs one.',
    details:
      'Some drivers refuse the call, and others run the first statement and drop the rest without a word. A comment or ' +
      "a run-time piece after the semicolon is not a statement. D1's `exec` takes each line for a statement, so there " +
      'a statement of several lines is reported.',
    fixes: ["Call the driver's method for scripts, when no values are bound", 'Join the lines'],
    given: RACING,
    wrong: inPython('db.execute("DELETE FROM lap; DELETE FROM driver")'),
    right: inPython('db.executescript("DELETE FROM lap; DELETE FROM driver")'),
  },
  inspectSnippet({ snippet: { call }, statements }) {
    if (call?.runsByLine) return statements.flatMap((each) => checkLines(each, call.method));
    if (!call?.single || statements.length < 2) return undefined;
    const written = statements.filter(({ statement }) => statement.tokens[0]?.text.startsWith(HOLE) === false);
    const second = written[1];
    // A hole may hold the BEGIN of a trigger, whose semicolons don't end it.
    const mayBeTrigger = statements.some(
      ({ statement }) => statement.hasHoles && statement.verb === 'CREATE' && statement.ddl?.object !== 'table',
    );
    const [first] = second?.statement.tokens ?? [];
    if (!second || !first || mayBeTrigger) return undefined;
    const { others, script } = call.single;
    const effect = others === 'refused' ? 'refuses more' : 'drops the rest, so this one never runs';
    return [
      {
        span: shifted(spanning(first), second.offset),
        message: `${code(call.method)} runs one statement and ${effect}. This is the second of ${written.length}.`,
        fixes: () =>
          script ? [{ title: `Call ${script.method}`, safe: false, edits: [], fileEdits: script.edits }] : [],
      },
    ];
  },
};
