import { spanning } from '../../text/span';
import { hasSyntaxError } from '../../verdict/verdict';
import { RACING } from '../shared/examples';
import { missingFeature } from '../releases/index';
import type { Rule } from '../shared/rule';

export const needsNewerSqlite: Rule = {
  code: 'needs-newer-sqlite',
  severity: 'error',
  docs: {
    summary: 'The syntax, function or pragma is newer than the oldest SQLite that the code must run on.',
    details:
      'The version is the `sqliteVersion` setting. In Android code it is the one that `minSdk` guarantees, and the ' +
      'finding is a warning, which code under a test of `SDK_INT` is spared. With neither, the rule is silent. A statement gets one finding, for its newest feature. ' +
      'A pragma that older releases ignore, and a date format or modifier for which they give NULL, are warnings. ' +
      'The tables, views, indexes and triggers in a database file are checked too.',
    fixes: [],
    given: { ...RACING, 'rowcall.json': '{ "sqliteVersion": "3.31.1" }' },
    wrong: { 'add.sql': "INSERT INTO driver (name) VALUES ('Ada') RETURNING id;" },
    right: { 'add.sql': "INSERT INTO driver (name) VALUES ('Ada');\nSELECT last_insert_rowid();" },
  },
  inspect({ statement, verdict, projectFacts, snippet, chosenSchema }) {
    const oldest = projectFacts.oldestSqlite;
    if (!oldest || hasSyntaxError(verdict)) return undefined;
    if (oldest.isEstimate && snippet.call?.checksVersion) return undefined;
    const isRegistered = (name: string): boolean => projectFacts.registeredFunctions().names.has(name);
    const missing = missingFeature(statement, oldest, {
      isRegistered,
      tables: (name) => chosenSchema.catalog.lookup(name),
    });
    return missing && [{ span: spanning(missing.token), message: missing.message, severity: missing.severity }];
  },
};
