import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { test } from 'node:test';
import Ajv from 'ajv';
import { RULES } from '../../../server/src/rules/index';
import { readSettings, SETTING_KEYS } from '../../../server/src/workspace/config/settings';
import { check, problems } from '../../support/project';

const FILES = {
  'a.db': 'CREATE TABLE t (a)',
  'b.db': 'CREATE TABLE t (b)',
  'x/q.sql': 'SELECT a, b FROM t',
  'y/q.sql': 'SELECT a, b FROM t',
};
const json = (value: object) => ({ 'rowcall.json': JSON.stringify(value) });

test('overrides choose a schema and severities for some files, in either form', async () => {
  const inner = { databases: ['b.db'], rules: { 'unknown-column': 'info' } };
  for (const overrides of [[{ files: ['y/**'], ...inner }], { y: inner }]) {
    const found = await check({ ...FILES, ...json({ databases: ['a.db'], overrides }) });
    assert.deepEqual(
      found.map(({ file, at, severity }) => `${file} ${at} ${severity}`),
      ['x/q.sql b error', 'y/q.sql a info'],
    );
  }
});

test('rowcall.json wins over the settings, and a nearer one over both', async () => {
  const files = { ...FILES, ...json({ databases: ['a.db'] }), 'y/rowcall.json': '{ "databases": ["../b.db"] }' };
  assert.deepEqual(await problems(files, { settings: { databases: ['b.db'] } }), [
    'x/q.sql unknown-column b',
    'y/q.sql unknown-column a',
  ]);
});

test('configured DDL may be ignored by git, and have any extension', async () => {
  const files = {
    ...FILES,
    '.gitignore': 'gen',
    'gen/1.ddl': 'CREATE TABLE t (b)',
    ...json({ schema: ['gen/*.ddl'], exclude: ['y'] }),
  };
  assert.deepEqual(await problems(files), ['x/q.sql unknown-column a']);
});

test('a rule that is off does not come back under a more general code', async () => {
  assert.deepEqual(
    await problems({
      ...FILES,
      'q.sql': 'INSERT INTO t VALUES ()',
      ...json({ exclude: ['x', 'y'], rules: { 'empty-values': 'off' } }),
    }),
    [],
  );
});

test('the JSON schema, the manifest and the reader agree', () => {
  const schema = JSON.parse(readFileSync('rowcall.schema.json', 'utf8'));
  const manifest = JSON.parse(readFileSync('package.json', 'utf8'));
  assert.deepEqual(Object.keys(schema.properties), ['$schema', ...SETTING_KEYS]);
  assert.deepEqual(Object.keys(schema.definitions.rules.properties), RULES.map(({ code }) => code).sort());
  for (const key of SETTING_KEYS) assert.ok(`rowcall.${key}` in manifest.contributes.configuration.properties, key);
  const validate = new Ajv({ strict: false }).compile(schema);
  const samples = [
    {
      databases: 'a.db',
      overrides: [{ files: ['a'], dialect: 'mysql' }],
      rules: { 'column-count': 'off' },
      sqliteVersion: '3.35',
    },
    { overrides: { 'a/**': { exclude: ['b'] } } },
    { dialect: 'sqlight' },
    { overrides: [{ dialect: 'mysql' }] },
    { rules: { nope: 'off' } },
    { schema: [1] },
  ];
  const isAccepted = (sample: object) => {
    let complaints = 0;
    readSettings(sample, () => complaints++);
    return complaints === 0;
  };
  assert.deepEqual(samples.map(isAccepted), [true, true, false, false, false, false]);
  assert.deepEqual(
    samples.map((sample) => validate(sample)),
    samples.map(isAccepted),
  );
});

test('a rowcall.json of version 1 that uses every key still opens, and each key takes effect', async () => {
  const found = await check({
    ...FILES,
    'rowcall.json': `{
  // Written for version 1: leave it as it is.
  "$schema": "./node_modules/rowcall/rowcall.schema.json",
  "databases": ["a.db"],
  "schema": ["ddl/*.ddl"],
  "dialect": "sqlite",
  "sqliteVersion": "3.30.0",
  "rules": { "unknown-column": "warning", "implicit-column-list": "off" },
  "exclude": ["old/**"],
  "overrides": [
    { "files": ["y/**"], "databases": ["b.db"], "rules": { "unknown-column": "hint" } },
    { "files": ["pg/**"], "dialect": "postgresql", "schema": ["pg/schema.sql"], "exclude": ["pg/old.sql"] },
    { "files": ["new.sql"], "sqliteVersion": "3.45.0" },
  ],
}`,
    'ddl/u.ddl': 'CREATE TABLE u (c)',
    'u.sql': 'DELETE FROM u RETURNING c',
    'new.sql': 'DELETE FROM u RETURNING c',
    'old/q.sql': 'SELEC',
    'pg/old.sql': 'SELEC',
    'pg/schema.sql': 'CREATE TABLE p (n int)',
    'pg/q.sql': 'SELECT n::text FROM p',
  });
  assert.deepEqual(
    found.map(({ file, code }) => `${file} ${code}`),
    ['u.sql needs-newer-sqlite', 'x/q.sql unknown-column', 'y/q.sql unknown-column'],
  );
  assert.deepEqual(
    found.slice(1).map(({ at, severity }) => `${at} ${severity}`),
    ['b warning', 'a hint'],
  );
});
