import assert from 'node:assert/strict';
import { test } from 'node:test';
import { check, type Files } from '../../support/project';

const SCHEMA = `CREATE TABLE hive (a INT) STRICT; CREATE TABLE plain (a INT); CREATE INDEX named ON plain (concat(a, 1));
  CREATE VIRTUAL TABLE notes USING fts5(body);`;

async function findings(path: string, files: Files) {
  const found = await check({ [path]: SCHEMA, ...files });
  return found.map(({ severity, message }) => `${severity} ${message}`).sort();
}

test('the schema in a database file must suit the oldest SQLite', async () => {
  assert.deepEqual(await findings('a.db', { 'rowcall.json': '{ "sqliteVersion": "3.31" }' }), [
    'error In the index `named`: concat() needs SQLite 3.44.0, but `sqliteVersion` is 3.31.',
    'error In the table `hive`: A STRICT table needs SQLite 3.37.0, but `sqliteVersion` is 3.31.',
  ]);
  assert.deepEqual(await findings('a.db', {}), []);
});

test("a database among an app's assets must suit Android's SQLite", async () => {
  const app = { 'build.gradle': 'android { defaultConfig { minSdk 35 } }' };
  assert.deepEqual(await findings('assets/a.db', app), [
    "warning In the table `notes`: Android's own SQLite is built without FTS5, on every version.",
  ]);
  assert.deepEqual(await findings('tools/a.db', app), []);
});
