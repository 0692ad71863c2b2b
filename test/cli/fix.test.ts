import assert from 'node:assert/strict';
import {
  chmodSync,
  linkSync,
  lstatSync,
  readdirSync,
  readFileSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { writeRepair } from '../../server/src/cli/write-fixes';
import { runCli } from '../support/cli';
import { folderWith } from '../support/project';

const DATABASE = { 'a.db': 'CREATE TABLE lap (id INTEGER PRIMARY KEY, größe REAL)' };
const read = (root: string, name: string) => readFileSync(join(root, name), 'utf8');

test('--fix applies safe fixes only, and --unsafe-fixes repeats until nothing is left', () => {
  const root = folderWith({
    ...DATABASE,
    'q.sql': 'INSERT INTO lap VALUES (1.5);\nSELECT idd, gröse, rowidd FROM lap WHERE gröse;',
  });
  assert.equal(runCli(root, ['check', '--fix']).status, 1);
  assert.equal(
    read(root, 'q.sql'),
    'INSERT INTO lap (größe) VALUES (1.5);\nSELECT idd, gröse, rowidd FROM lap WHERE gröse;',
  );
  const { status, stdout } = runCli(root, ['check', '--fix', '--unsafe-fixes']);
  assert.equal(
    read(root, 'q.sql'),
    'INSERT INTO lap (größe) VALUES (1.5);\nSELECT id, größe, rowidd FROM lap WHERE größe;',
  );
  assert.deepEqual([status, /Applied \d+ fixes/.exec(stdout)?.[0]], [1, 'Applied 3 fixes']);
});

const ENCODINGS: Record<string, (text: string) => Buffer> = {
  'UTF-8 with a mark': (text) => Buffer.from(`\ufeff${text}`),
  'UTF-16LE': (text) => Buffer.from(`\ufeff${text}`, 'utf16le'),
  'UTF-16LE without a mark': (text) => Buffer.from(text, 'utf16le'),
  'UTF-16BE': (text) => Buffer.from(`\ufeff${text}`, 'utf16le').swap16(),
  'declared Latin-1': (text) => Buffer.from(text.replace(/^\n#|^--/, '$& coding: latin-1'), 'latin1'),
};

for (const [name, encode] of Object.entries(ENCODINGS)) {
  test(`every other byte stays in ${name}`, () => {
    const python = (sql: string) => `# é\r\nimport sqlite3\rdef f(db, a):\n\tdb.execute("${sql}", a)\r\n`;
    const script = (sql: string) => `-- é\r${sql};\r\nSELECT größe FROM lap\n`;
    const [before, after] = ['INSERT INTO lap VALUES (1.5)', 'INSERT INTO lap (größe) VALUES (1.5)'];
    const root = folderWith({ ...DATABASE, 'q.sql': encode(script(before)), 'a.py': encode(`\n${python(before)}`) });
    assert.equal(runCli(root, ['check', '--fix']).status, 0);
    assert.deepEqual(readFileSync(join(root, 'q.sql')), encode(script(after)));
    assert.deepEqual(readFileSync(join(root, 'a.py')), encode(`\n${python(after)}`));
  });
}

test('the mode and links stay, and other files are not written', () => {
  const outside = folderWith({ 'real.sql': 'INSERT INTO lap VALUES ()' });
  const root = folderWith({ ...DATABASE, 'ok.sql': 'SELECT 1', 'other.sql': 'INSERT INTO lap VALUES ()' });
  symlinkSync(join(outside, 'real.sql'), join(root, 'link.sql'));
  chmodSync(join(outside, 'real.sql'), 0o751);
  const { ino } = statSync(join(root, 'ok.sql'));
  runCli(root, ['check', '--fix', 'link.sql', 'ok.sql']);
  assert.deepEqual(
    [read(outside, 'real.sql'), read(root, 'other.sql')],
    ['INSERT INTO lap DEFAULT VALUES', 'INSERT INTO lap VALUES ()'],
  );
  assert.deepEqual(
    [statSync(join(outside, 'real.sql')).mode & 0o777, lstatSync(join(root, 'link.sql')).isSymbolicLink()],
    [0o751, true],
  );
  assert.deepEqual([statSync(join(root, 'ok.sql')).ino, readdirSync(outside)], [ino, ['real.sql']]);
});

test('a file that changed meanwhile, or can not hold the fix, is left alone', () => {
  const path = join(folderWith({ 'q.sql': 'newer' }), 'q.sql');
  assert.match(
    writeRepair(path, { original: 'older', edits: [{ start: 0, end: 1, text: 'x' }], count: 1 })!,
    /changed/,
  );
  assert.equal(readFileSync(path, 'utf8'), 'newer');
  writeFileSync(path, 'é', 'latin1');
  assert.match(writeRepair(path, { original: 'é', edits: [{ start: 0, end: 0, text: '名' }], count: 1 })!, /encoding/);
  assert.equal(readFileSync(path, 'latin1'), 'é');
});

test('hard links stay one file', () => {
  const root = folderWith({ ...DATABASE, 'q.sql': 'INSERT INTO lap VALUES (       )' });
  linkSync(join(root, 'q.sql'), join(root, 'twin.sql'));
  const { status, stderr } = runCli(root, ['check', '--fix']);
  assert.deepEqual([status, stderr, read(root, 'twin.sql')], [0, '', 'INSERT INTO lap DEFAULT VALUES']);
  assert.equal(statSync(join(root, 'q.sql')).ino, statSync(join(root, 'twin.sql')).ino);
});

for (const signal of ['SIGINT', 'SIGTERM']) {
  test(`${signal} in the middle of a write leaves whole files and no other`, () => {
    const broken = 'INSERT INTO lap VALUES ()';
    const root = folderWith({ ...DATABASE, 'a.sql': broken, 'b.sql': broken });
    // The signal is sent when the temporary file exists and has yet to be renamed.
    const hook = folderWith({
      'hook.cjs': `const fs = require('fs'), { renameSync } = fs;
  fs.renameSync = (...paths) => { process.kill(process.pid, '${signal}'); renameSync(...paths); };`,
    });
    const { status } = runCli(root, ['check', '--fix'], { nodeFlags: ['--require', join(hook, 'hook.cjs')] });
    assert.deepEqual([status, readdirSync(root)], [null, ['a.db', 'a.sql', 'b.sql']]);
    assert.deepEqual([read(root, 'a.sql'), read(root, 'b.sql')], ['INSERT INTO lap DEFAULT VALUES', broken]);
  });
}

test('every row of a dump is fixed, though few are shown', () => {
  const rows = (list: string) =>
    Array.from({ length: 400 }, (_, n) => `INSERT INTO lap ${list}VALUES (${n}.5);\n`).join('');
  const root = folderWith({ ...DATABASE, 'q.sql': rows('') });
  assert.equal(runCli(root, ['check', '--fix']).status, 0);
  assert.equal(read(root, 'q.sql'), rows('(größe) '));
});
