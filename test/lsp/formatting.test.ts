import assert from 'node:assert/strict';
import { test } from 'node:test';
import { TextDocument } from 'vscode-languageserver-textdocument';
import type { Registration, RegistrationParams } from 'vscode-languageserver/node';
import { Client, RACING_DB, startClient } from '../support/lsp-client';
import { folderWith } from '../support/project';

const TITLE = 'Format the SQL in this string';

test('a document is formatted with its line ends and the indentation of the editor, and a range by statement', async (t) => {
  const text = 'select id\r\nfrom lap;\r\nselect name\r\nfrom driver;\r\n';
  const client = await startClient(t, { 'racing.db': RACING_DB, 'q.sql': text });
  await client.open('q.sql');
  const { textDocument, position } = client.at('q.sql', 'from dri|ver');
  const after = async (method: string, params: object) =>
    TextDocument.applyEdits(client.document('q.sql'), await client.request(method, { textDocument, ...params }));
  assert.equal(
    await after('textDocument/formatting', { options: { insertSpaces: true, tabSize: 4 } }),
    'select\r\n    id\r\nfrom\r\n    lap;\r\nselect\r\n    name\r\nfrom\r\n    driver;\r\n',
  );
  const range = { start: { line: 3, character: 0 }, end: position };
  assert.equal(
    await after('textDocument/rangeFormatting', { options: { insertSpaces: false, tabSize: 4 }, range }),
    'select id\r\nfrom lap;\r\nselect\r\n\tname\r\nfrom\r\n\tdriver;\r\n',
  );
});

test('the server is a formatter of scripts only', async (t) => {
  const dynamic = { dynamicRegistration: true };
  const client = new Client(folderWith({ 'a.py': 'db.execute("""SELECT  1\nFROM t""")' }), {
    capabilities: { textDocument: { formatting: dynamic, rangeFormatting: dynamic } },
  });
  t.after(() => client.stop());
  const registered = new Promise<Registration[]>((resolve) => {
    const all: Registration[] = [];
    client.connection.onRequest('client/registerCapability', ({ registrations }: RegistrationParams) => {
      if (all.push(...registrations) === 2) resolve(all);
    });
  });
  await client.initialize();
  assert.equal(client.capabilities.documentFormattingProvider, undefined);
  const registrations = await registered;
  assert.deepEqual(
    registrations.map(({ method }) => method),
    ['textDocument/formatting', 'textDocument/rangeFormatting'],
  );
  for (const { registerOptions } of registrations)
    for (const { language, pattern } of registerOptions.documentSelector) assert.match(language ?? pattern, /sql$/);
  await client.open('a.py');
  const params = { textDocument: { uri: client.uri('a.py') }, options: { insertSpaces: true, tabSize: 2 } };
  assert.equal(await client.request('textDocument/formatting', params), null);
});

const java = (sql: string) =>
  `class Q {\n  void f(java.sql.Connection c) {\n    c.prepareStatement("""\n      ${sql}\n      """);\n  }\n}`;
const kotlin = (sql: string) =>
  `fun f(c: java.sql.Connection, n: Int) {\n  c.prepareStatement("""\n    ${sql}\n  """.trimIndent())\n}`;
const python = (sql: string) => `import sqlite3\nT = "lap"\ndef f(db, n, more):\n    db.execute(${sql})\n`;
const script = (sql: string) => `import Database from 'better-sqlite3';\nnew Database('racing.db').prepare(${sql});`;

const STRINGS: [file: string, before: string, after?: string][] = [
  [
    'holes.py',
    python(
      `f"""\n        SELECT id,'\\\\' x FROM {T}\n        WHERE id>{n + 1} AND seconds=?\n        {more}\n    """, [1]`,
    ),
    python(
      `f"""\n        SELECT\n            id,\n            '\\\\' x\n        FROM\n            {T}\n        WHERE\n            id>{n + 1}\n            AND seconds = ?\n            {more}\n    """, [1]`,
    ),
  ],
  [
    'crlf.py',
    python('"""SELECT id\n  FROM lap"""').replaceAll('\n', '\r\n'),
    python('"""SELECT\n            id\n        FROM\n            lap"""').replaceAll('\n', '\r\n'),
  ],
  [
    'branches.ts',
    script('`\n  SELECT id FROM lap ${wet ? "WHERE  id=1" : `WHERE  id=2`}\n  ORDER BY id`'),
    script('`\n  SELECT\n    id\n  FROM\n    lap ${wet ? "WHERE  id=1" : `WHERE  id=2`}\n  ORDER BY\n    id`'),
  ],
  [
    'joined.js',
    script('`\n  SELECT id\n  FROM lap ` + "ORDER BY  id"'),
    script('`\n  SELECT\n    id\n  FROM\n    lap ` + "ORDER BY  id"'),
  ],
  ['Block.java', java('SELECT id\n      FROM lap'), java('SELECT\n        id\n      FROM\n        lap')],
  [
    'Raw.kt',
    kotlin('SELECT id\n    FROM lap LIMIT $n + 1'),
    kotlin('SELECT\n      id\n    FROM\n      lap\n    LIMIT\n      $n + 1'),
  ],
  [
    'here.pl',
    'use DBI;\nmy $dbh = DBI->connect("dbi:SQLite:racing.db");\n$dbh->prepare(<<SQL);\nSELECT id\nFROM lap\nSQL\n',
    'use DBI;\nmy $dbh = DBI->connect("dbi:SQLite:racing.db");\n$dbh->prepare(<<SQL);\nSELECT\n  id\nFROM\n  lap\nSQL\n',
  ],
  ['escapes.py', python('"SELECT id\\nFROM  lap"')],
  ['adjacent.py', python('"SELECT id "\n  "FROM  lap"')],
  ['formatted.py', python('"""\n    SELECT id FROM lap\n    """')],
  ['quoted.py', python(`"SELECT '" + """SELECT id\n  FROM lap""" + "'"`)],
];

test('the code action formats a multi-line string, and no other', async (t) => {
  const files = Object.fromEntries(STRINGS.map(([file, before]) => [file, before]));
  const client = await startClient(t, { 'racing.db': RACING_DB, ...files });
  for (const [file, before, after] of STRINGS) {
    await t.test(file, async () => {
      const offered = async (marked: string) =>
        (await client.actions(file, marked)).find(({ title }) => title === TITLE);
      await client.openReady(file, before, file.endsWith('.kt') ? 'kotlin' : file.endsWith('.pl') ? 'perl' : undefined);
      const action = await offered('SEL|ECT id');
      assert.equal(action && client.after(file, action), after);
      if (!after) return;
      await client.edit(file, 0, before.length, after);
      assert.equal(await offered('SEL|ECT'), undefined);
    });
  }
});
