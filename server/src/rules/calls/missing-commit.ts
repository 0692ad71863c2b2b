import { RACING } from '../shared/examples';
import { inPython } from '../shared/host-code';
import type { Rule } from '../shared/rule';
import { code } from '../shared/wording';

const WRITE = 'db.execute("DELETE FROM lap")';

export const missingCommit: Rule = {
  code: 'missing-commit',
  severity: 'warning',
  anyDialect: true,
  docs: {
    summary: 'A transaction ends after a write, and nothing can have committed it.',
    details:
      "Python's drivers begin a transaction at the first write, and roll it back when the connection is closed. The rule " +
      "also covers a `BEGIN` of the code's own, JDBC after `setAutoCommit(false)`, and Android's `endTransaction` without " +
      '`setTransactionSuccessful`. It is silent in autocommit mode, inside `with connection:`, and when other code is ' +
      'given the connection.',
    fixes: ['Add the commit'],
    given: RACING,
    wrong: inPython(WRITE, 'db.close()'),
    right: inPython(WRITE, 'db.commit()', 'db.close()'),
  },
  inspectSnippet({ snippet, statements: [write], projectFacts }) {
    const uncommitted = snippet.call?.uncommitted;
    if (!uncommitted || !write || (uncommitted.isShared && projectFacts.commitsElsewhere())) return undefined;
    const { place, endedBy, commit } = uncommitted;
    const end =
      endedBy === undefined ? 'It is rolled back when the connection is closed' : `${code(endedBy)} rolls it back`;
    return [
      {
        span: place,
        message: `Nothing commits the ${write.statement.verb} in this transaction. ${end}, without an error.`,
        fixes: () => (commit ? [{ title: 'Commit the transaction', safe: false, edits: [], fileEdits: [commit] }] : []),
      },
    ];
  },
};
