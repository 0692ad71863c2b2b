import assert from 'node:assert/strict';
import { test } from 'node:test';
import { check, type Files } from '../../support/project';

const DATABASE = { 'a.db': 'CREATE TABLE song (id, title); CREATE TABLE play (id, at)' };
const using = (names: string, ...sql: string[]) =>
  `import sqlite3\nfrom names import ${names}\ndef f(db):\n${sql.map((each) => `    db.execute(${each})\n`).join('')}`;

async function landings(files: Files) {
  return (await check({ ...DATABASE, ...files })).map(({ file, at, fixes }) => [
    file,
    at,
    fixes.flatMap((fix) => Object.keys(fix.files)),
  ]);
}

test('a fault in a constant is shown there, once, and fixed there', async () => {
  const found = await landings({
    'names.py': 'Q = "SELECT titel FROM song"\n',
    'a.py': using('Q', 'Q', 'Q + " LIMIT 1"'),
    'b.py': using('Q', 'Q'),
  });
  assert.deepEqual(found, [['names.py', 'titel', ['names.py']]]);
});

test('a constant that is right elsewhere is marked where it is used, and not edited', async () => {
  const found = await landings({
    'names.py': 'COLUMNS = "id, title"\n',
    'a.py': using('COLUMNS', 'f"SELECT {COLUMNS} FROM song"', 'f"SELECT {COLUMNS} FROM play"'),
  });
  assert.deepEqual(found, [['a.py', 'COLUMNS', []]]);
});

test('a misspelt name is not edited when other code uses it too', async () => {
  const files = { 'names.py': 'NAME = "titel"\n', 'a.py': using('NAME', 'f"SELECT {NAME} FROM song"') };
  assert.deepEqual(await landings(files), [['names.py', 'titel', ['names.py']]]);
  assert.deepEqual(await landings({ ...files, 'view.py': 'from names import NAME\nprint(NAME)' }), [
    ['names.py', 'titel', []],
  ]);
});

test('a string that only reads like SQL is judged as it is used', async () => {
  const found = await landings({
    'names.py': 'HEAD = "SELECT at FROM song"\n',
    'a.py': using('HEAD', 'HEAD + " JOIN play USING (id)"'),
  });
  assert.deepEqual(found, []);
});

test('a fault counts only if every branch that has its text has it', async () => {
  const code = `import sqlite3
def f(db, a, b):
    sql = "SELECT title FROM song"
    if a: sql += " JOIN play USING (id)"
    if b: sql += " WHERE at > 1 AND nope"
    db.execute(sql)`;
  assert.deepEqual(await landings({ 'a.py': code }), [['a.py', 'nope', []]]);
});
