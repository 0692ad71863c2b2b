import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { encode } from 'iconv-lite';
import { decode } from '../../server/src/text/encoding';
import { runCli } from '../support/cli';
import { check, folderWith, problems } from '../support/project';

const NAMES = {
  Shift_JIS: ['名前', '予定表'],
  GBK: ['姓名', '地址'],
  'Windows-1251': ['имя', 'адрес'],
  'Windows-1252': ['größe', 'café'],
};
const python = (sql: string) => `import sqlite3\ndef f(db):\n    db.execute("${sql}")\n`;

for (const [encoding, [first, second]] of Object.entries(NAMES)) {
  const database = { 'a.db': `CREATE TABLE t (id INTEGER PRIMARY KEY, ${first}, ${second})` };

  test(`undeclared ${encoding} is read right, and gets no fix`, async () => {
    const query = `SELECT idd, ${first} FROM t ORDER BY ${second}`;
    const found = await check({
      ...database,
      'q.sql': encode(query, encoding),
      'a.py': encode(python(query), encoding),
    });
    assert.deepEqual(
      found.map(({ at, fixes }) => [at, fixes]),
      [
        ['idd', []],
        ['idd', []],
      ],
    );
  });

  test(`a finding that rests on guessing ${encoding} becomes one message`, async () => {
    const found = await check({
      'a.db': 'CREATE TABLE t (a)',
      'q.sql': encode(`SELECT ${first} FROM t; SELECT ${second} FROM t`, encoding),
    });
    assert.deepEqual(
      found.map(({ code }) => code),
      ['unreadable-source'],
    );
    assert.ok(found[0]!.message.includes(encoding), found[0]!.message);
  });
}

test('a schema in a misjudged code page causes no error in other files', async () => {
  const found = await check({ 'schema.sql': encode('CREATE TABLE t (ชื่อ)', 'cp874'), 'q.sql': 'SELECT ชื่อ FROM t' });
  assert.deepEqual(
    found.map(({ code }) => code),
    ['unreadable-source'],
  );
  assert.match(found[0]!.message, /^`schema\.sql` is not UTF-8/);
});

test('stray Latin-1 bytes leave the rest of a file UTF-8', async () => {
  for (const comment of ['caf\xe9', '\xa9 Andr\xe9 M\xfcller, d\xe9j\xe0 vu']) {
    const bytes = Buffer.concat([Buffer.from(`-- ${comment}\n`, 'latin1'), Buffer.from('SELECT größe, gröse FROM t')]);
    assert.deepEqual(await problems({ 'a.db': 'CREATE TABLE t (größe)', 'q.sql': bytes }), [
      'q.sql unknown-column gröse',
    ]);
  }
});

test('coding comments take the names that Python does', () => {
  const cases = [
    ['cp932', 'cp932', '表'],
    ['cp936', 'gbk', '名'],
    ['cp949', 'cp949', '똠'],
    ['uhc', 'cp949', '똠'],
    ['euc_jp', 'eucjp', '表'],
    ['latin-1-unix', 'latin1', 'é'],
    ['mac_roman', 'macintosh', 'é'],
    ['cp850', 'cp850', 'é'],
    ['iso8859_15', 'latin9', '€'],
    ['latin_1', 'latin1', 'Ã©'],
  ];
  for (const [name, encoding, word] of cases) {
    const text = `#!/usr/bin/python\n# -*- coding: ${name} -*-\nx = "${word}"`;
    const { text: read, guess } = decode(encode(text, encoding!));
    assert.deepEqual([read, guess], [text, undefined]);
  }
});

test('an encoding that can not be read is named', async () => {
  const [found] = await check({ 'a.py': Buffer.from(`# coding: johab\n${python('SELECT \x88\x61')}`, 'latin1') });
  assert.match(found!.message, /declares the encoding johab/);
});

test('--fix writes a declared code page, and leaves a guessed one, also on standard input', () => {
  const [before, after] = ['INSERT INTO t VALUES (1)', 'INSERT INTO t (表) VALUES (1)'];
  const declared = (sql: string) => encode(`# coding: cp932\n${python(sql)}`, 'cp932');
  const guessed = encode(`-- 予定表\n${before}`, 'cp932');
  const root = folderWith({
    'a.db': 'CREATE TABLE t (id INTEGER PRIMARY KEY, 表)',
    'a.py': declared(before),
    'q.sql': guessed,
  });
  runCli(root, ['check', '--fix', '--unsafe-fixes']);
  assert.deepEqual([readFileSync(join(root, 'a.py')), readFileSync(join(root, 'q.sql'))], [declared(after), guessed]);
  assert.equal(runCli(root, ['check', '-', '--fix', '--unsafe-fixes'], { input: guessed }).stdout, guessed.toString());
});
