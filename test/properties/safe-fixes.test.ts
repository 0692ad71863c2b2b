import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { test } from 'node:test';
import fc from 'fast-check';
import { fixAll } from '../../server/src/workspace/fix-all';
import { folderWith, openWorkspace } from '../support/project';
import { runs } from '../support/runs';

const COLUMNS: Record<string, string> = {
  id: 'INTEGER PRIMARY KEY',
  token: 'TEXT',
  revokedAt: 'TEXT',
  state: "TEXT DEFAULT 'new'",
  order: 'INT',
  'owner’s': 'TEXT',
  column1: 'INT',
  total: 'INT',
};
const NAMES = Object.keys(COLUMNS);
const list = (columns: Record<string, string>) =>
  Object.entries(columns)
    .map(([name, type]) => `"${name}" ${type}`)
    .join(', ');
const without = (name: string) => Object.fromEntries(Object.entries(COLUMNS).filter(([each]) => each !== name));
const schema = (columns: Record<string, string>, hasLog = true) =>
  `CREATE TABLE session (${list(columns)});${hasLog ? ' CREATE TABLE log (entry TEXT, seen INT);' : ''}`;
const ROWS = `INSERT INTO session VALUES (1, 'a', NULL, 'old', 2, 'x', 7, 1), (2, 'b', 'b', 'b', 1, NULL, 8, 2);
  INSERT INTO log VALUES ('a', 1);`;

/** The ways in which the schema that Rowcall sees can differ from the true one. */
const DRIFTS: Record<string, (column: string) => string> = {
  none: () => schema(COLUMNS),
  'lacks the column': (column) => schema(without(column)),
  'lacks a table': () => schema(COLUMNS, false),
  'has one more column': () => schema({ early: "TEXT DEFAULT ''", ...without('id'), id: 'INT', late: 'TEXT' }),
  'has another default': (column) => schema({ ...COLUMNS, [column]: "TEXT DEFAULT 'stale'" }),
  'computes the column': (column) => schema({ ...COLUMNS, [column]: 'INT AS (1)' }),
};

/** A statement as it is written, and as it is meant when it has a slip. */
const STATEMENTS: ((column: string) => [written: string, meant?: string])[] = [
  (c) => [`DELETE FROM session WHERE "${c}" IS NOT NULL`],
  (c) => [`DELETE FROM session WHERE token = "${c}"`],
  (c) => [`UPDATE session SET token = "${c}"`],
  (c) => [`SELECT id FROM session ORDER BY "${c}" DESC`],
  () => ['SELECT id FROM session JOIN log ON token = "entry"'],
  () => ['SELECT owner’s FROM session'],
  () => ['SELECT (SELECT max(column1) FROM (VALUES (id), (0))) FROM session'],
  () => ["INSERT INTO session VALUES (3, 'c', 'd', 'e', 4, 'f', 5, 6)"],
  (c) => [`INSERT INTO session ("${c}") VALUES (9)`],
  (c) => [`UPDATE session SET "${c}" = 9, total = 3 WHERE id = 1`],
  (c) => [`SELECT id, "${c}", FROM session`, `SELECT id, "${c}" FROM session`],
  () => ['UPDATE session SET order = 5', 'UPDATE session SET "order" = 5'],
  () => ['UPDATE session SET state = DEFAULT', "UPDATE session SET state = 'new'"],
  () => ['DELETE FROM session WHERE token = ‘a’', "DELETE FROM session WHERE token = 'a'"],
  () => ["INSERT INTO session (token, state) VALUES ('c', DEFAULT)", "INSERT INTO session (token) VALUES ('c')"],
  (c) => [`INSERT session ("${c}") VALUE (9)`, `INSERT INTO session ("${c}") VALUES (9)`],
];

/** What each statement returns and leaves in the true database. Python's SQLite takes unknown quoted names for text. */
function outcomes(statements: string[]): unknown[] {
  const runner = `import json, sqlite3, sys
setup, statements = json.load(sys.stdin.buffer)
def outcome(sql):
    db = sqlite3.connect(":memory:")
    db.executescript(setup)
    try: return [db.execute(each).fetchall() for each in (sql, "SELECT * FROM session", "SELECT * FROM log")]
    except sqlite3.Error as error: return str(error)
print(json.dumps([outcome(sql) for sql in statements]))`;
  const input = JSON.stringify([schema(COLUMNS) + ROWS, statements]);
  const { stdout, stderr } = spawnSync('python3', ['-c', runner], { input, encoding: 'utf8' });
  assert.equal(stderr, '');
  return JSON.parse(stdout);
}

for (const [drift, seen] of Object.entries(DRIFTS)) {
  test(`safe fixes keep a statement's rows when the schema's drift is: ${drift}`, async () => {
    const workspace = await openWorkspace(folderWith({ 'schema.sql': '', 'q.sql': '' }));
    const path = join(workspace.root, 'q.sql');
    const changed: { fixed: string; meant: string; ddl: string }[] = [];
    for (const column of fc.sample(fc.constantFrom(...NAMES), runs(12))) {
      const ddl = seen(column);
      workspace.setDocument(join(workspace.root, 'schema.sql'), ddl);
      for (const [written, meant = written] of STATEMENTS.map((make) => make(column))) {
        workspace.setDocument(path, written);
        await fixAll(workspace, [path], false);
        const fixed = workspace.index.read(path)!;
        if (fixed !== written) changed.push({ fixed, meant, ddl });
      }
    }
    assert.ok(changed.length > 0, 'no safe fix was applied at all');
    const [got, wanted] = [outcomes(changed.map(({ fixed }) => fixed)), outcomes(changed.map(({ meant }) => meant))];
    changed.forEach(({ fixed, meant, ddl }, at) =>
      assert.deepEqual(got[at], wanted[at], `${meant}\nbecame ${fixed}\nunder ${ddl}`),
    );
  });
}
