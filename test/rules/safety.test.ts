import assert from 'node:assert/strict';
import { test } from 'node:test';
import { check } from '../support/project';

const SCHEMA = `CREATE TABLE crate (id INTEGER PRIMARY KEY, label TEXT, "order" INT, "transaction" INT DEFAULT 0);`;
const python = (sql: string) => `import sqlite3\nsqlite3.connect("a.db").execute(${sql})`;

/** Each has a fix, which is safe or not for the reason given. */
const CASES: [why: string, safe: boolean, code: string, file?: string][] = [
  ['only a name can stand there', true, 'INSERT INTO crate (order) VALUES (1)'],
  ['it would be text if the column were gone', false, 'DELETE FROM crate WHERE order IS NOT NULL'],
  ['curly quotes give a name that may be taken for text', false, 'DELETE FROM crate WHERE “label” IS NOT NULL'],
  ['MySQL takes the bare word', false, 'UPDATE crate SET transaction = 1'],
  ['MySQL has no DEFAULT VALUES', false, 'INSERT INTO crate VALUES ()'],
  ['SQL Server needs the prefix', false, "UPDATE crate SET label = N'é'"],
  ['PostgreSQL calls the word', false, 'CREATE TABLE audit (who TEXT DEFAULT session_user)'],
  ['the names would come from our schema', false, "INSERT INTO crate VALUES (1, 'a', 2, DEFAULT)"],
  ['text is no id', true, "INSERT INTO crate VALUES ('a', 2, 3)"],
  ['the first value may be the id, if another column is gone', false, 'INSERT INTO crate VALUES (?, ?, ?)'],
  ['the comma is within one string', true, python('"SELECT id, FROM crate"'), 'a.py'],
  ['code may go on from the comma', false, python('"SELECT id, " + " FROM crate"'), 'a.py'],
];

for (const [why, safe, code, file = 'q.sql'] of CASES) {
  test(`${safe ? 'safe' : 'unsafe'}: ${why}`, async () => {
    const findings = await check({ 'rowcall.json': '{ "dialect": "sqlite" }', 'schema.sql': SCHEMA, [file]: code });
    const fixes = findings.filter((each) => each.file === file).flatMap((each) => each.fixes);
    assert.ok(fixes.length > 0);
    assert.equal(
      fixes.some((fix) => fix.safe),
      safe,
    );
  });
}
