import { spanning } from '../../text/span';
import type { Rule } from '../shared/rule';

const SETUP = `import sqlite3
db = sqlite3.connect("racing.db")
`;
const CREATE = 'db.execute("CREATE TABLE IF NOT EXISTS penalty (lap INTEGER REFERENCES lap (id))")';

export const foreignKeysOff: Rule = {
  code: 'foreign-keys-off',
  severity: 'info',
  docs: {
    summary: 'The code declares foreign keys, its driver leaves them off, and nothing turns them on.',
    details:
      'Until a connection runs `PRAGMA foreign_keys = ON`, SQLite neither checks foreign keys nor cascades. It is shown once in a file.',
    fixes: [],
    wrong: { 'setup.py': SETUP + CREATE },
    right: { 'setup.py': `${SETUP}db.execute("PRAGMA foreign_keys = ON")\n${CREATE}` },
    given: { 'racing.db': 'CREATE TABLE lap (id INTEGER PRIMARY KEY);' },
  },
  inspects: 'definitions',
  inspect({ statement, snippet, projectFacts }) {
    const driver = snippet.call?.driver;
    const keyword =
      driver?.foreignKeys === 'off' && statement.tableBody
        ? statement.tokens.find(({ key }) => key === 'REFERENCES')
        : undefined;
    if (!driver || !keyword || projectFacts.enablesForeignKeys()) return undefined;
    const message = `This foreign key is not enforced: ${driver.name} opens connections with foreign keys off, and nothing turns them on. Run \`PRAGMA foreign_keys = ON\` on each connection.`;
    return [{ span: spanning(keyword), message, once: true }];
  },
};
