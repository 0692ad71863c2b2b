import assert from 'node:assert/strict';
import { test } from 'node:test';
import type { CompletionItem, SignatureHelp, TextEdit } from 'vscode-languageserver/node';
import { type Client, RACING_DB, startClient } from '../support/lsp-client';

/** Puts the text into the document, and asks at its `|`. */
async function ask<T>(client: Client, name: string, method: string, marked: string) {
  await client.edit(name, 0, client.document(name).getText().length, marked.replace('|', ''));
  return client.request<T | null>(`textDocument/${method}`, client.at(name, marked));
}

const HOSTS: Record<string, (sql: string) => string> = {
  'q.sql': (sql) => `SELECT 1;\n${sql}`,
  'a.py': (sql) => `import sqlite3\ndef f(db):\n    db.execute("${sql}")\n`,
  'a.ts': (sql) => `import Database from 'better-sqlite3';\nnew Database('racing.db').prepare(\`${sql}\`);\n`,
  'A.java': (sql) => `class A { void f(java.sql.Connection c) { c.prepareStatement("${sql}"); } }`,
};

const CASES: [sql: string, first: string[], absent?: string][] = [
  ['|', ['SELECT', 'INSERT INTO']],
  ['SELECT * FROM |', ['driver', 'lap', 'best'], 'seconds'],
  ['SELECT * FROM l| WHERE 1', ['driver', 'lap', 'best']],
  ['SELECT | FROM lap', ['id', 'driver', 'seconds'], 'name'],
  ['SELECT l.| FROM lap l JOIN driver d', ['id', 'driver', 'seconds'], 'name'],
  ['SELECT * FROM lap, driver WHERE |', ['lap.id', 'driver', 'seconds', 'driver.id', 'name']],
  ['SELECT * FROM best WHERE fa|', ['driver', 'fastest']],
  ['WITH c (n) AS (SELECT 1) SELECT * FROM |', ['c', 'driver']],
  ['WITH c AS (SELECT seconds AS s, driver FROM lap) SELECT | FROM c', ['s', 'driver'], 'seconds'],
  ['SELECT x.| FROM (SELECT * FROM best) x', ['driver', 'fastest']],
  ['SELECT (SELECT 1 FROM best WHERE |) FROM driver', ['driver', 'fastest', 'id', 'name']],
  ['SELECT * FROM driver d JOIN lap l ON |', ['l.driver = d.id']],
  ['select * from lap join |', ['driver on lap.driver = driver.id']],
  ['select * from lap |', ['on', 'using', 'as', 'where']],
  ['INSERT INTO lap |', ['(driver, seconds) VALUES (?, ?)', '(id, driver, seconds) VALUES (?, ?, ?)', 'VALUES']],
  ['INSERT INTO lap (seconds, |', ['id', 'driver'], 'seconds'],
  ['UPDATE lap SET |', ['id', 'driver', 'seconds'], 'abs'],
  ['INSERT INTO lap (id) VALUES (1) ON CONFLICT DO UPDATE SET driver = excluded.|', ['id', 'driver', 'seconds']],
  ['CREATE TABLE t (a |', ['INTEGER', 'TEXT']],
  ['PRAGMA |', ['analysis_limit']],
];

for (const [name, wrap] of Object.entries(HOSTS)) {
  test(`completion knows the scope in ${name}`, async (t) => {
    const client = await startClient(t, { 'racing.db': RACING_DB, [name]: '' });
    await client.openReady(name);
    for (const [sql, first, absent] of CASES) {
      const labels =
        (await ask<CompletionItem[]>(client, name, 'completion', wrap(sql)))?.map(({ label }) => label) ?? [];
      assert.deepEqual(labels.slice(0, first.length), first, sql);
      if (absent) assert.ok(!labels.includes(absent), sql);
    }
    assert.equal(await ask(client, name, 'completion', wrap("SELECT 'a|b' FROM lap")), null);
    assert.equal(await ask(client, name, 'completion', wrap('SELECT 1 /* | */')), null);
  });
}

test('a completion replaces the word, quoted and escaped, and stays out of other text', async (t) => {
  const client = await startClient(t, { 'racing.db': RACING_DB, 'a.py': '' });
  await client.openReady('a.py');
  const items = await ask<CompletionItem[]>(client, 'a.py', 'completion', HOSTS['a.py']!('SELECT gr| FROM driver'));
  const edit = items!.find(({ label }) => label === 'group')!.textEdit as TextEdit;
  assert.deepEqual([client.textAt('a.py', edit.range), edit.newText], ['gr', '\\"group\\"']);
  assert.equal(items!.find(({ label }) => label === 'substr')!.detail, 'substr(text, start, [length])');
  assert.equal(await ask(client, 'a.py', 'completion', 'import sqlite3\nprint("Select from |")'), null);
  assert.equal(await ask(client, 'a.py', 'completion', 'import sqlite3\ndb.exe|cute("SELECT 1")'), null);
});

test('signature help follows the argument, and the column of a row', async (t) => {
  const client = await startClient(t, { 'racing.db': RACING_DB, 'q.sql': '' });
  await client.openReady('q.sql');
  const active = async (sql: string) => {
    const help = await ask<SignatureHelp>(client, 'q.sql', 'signatureHelp', sql);
    const signature = help?.signatures[0];
    return signature?.label.slice(...(signature.parameters![help!.activeParameter!]!.label as [number, number]));
  };
  assert.equal(await active('SELECT substr(coalesce(a, b), (1 + |'), 'start');
  assert.equal(await active('SELECT round(|)'), 'number');
  assert.equal(await active('INSERT INTO lap VALUES (NULL, 1, |'), 'seconds');
  assert.equal(await active('SELECT round(1) |'), undefined);
});

test('a table whose name is known only at run time is not offered', async (t) => {
  const client = await startClient(t, {
    'racing.db': RACING_DB,
    'a.py': '',
    'b.py': 'import sqlite3\ndef make(db, prefix):\n    db.execute(f"CREATE TABLE {prefix}stint (id INTEGER)")\n',
  });
  await client.openReady('a.py');
  const items = await ask<CompletionItem[]>(client, 'a.py', 'completion', HOSTS['a.py']!('SELECT * FROM |'));
  assert.deepEqual(
    items!.map(({ label }) => label),
    ['driver', 'lap', 'best'],
  );
});
