import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { runCli } from '../support/cli';
import { folderWith } from '../support/project';

const [UNTIDY, TIDY] = ['select a\nfrom t;\n', 'select\n  a\nfrom\n  t;\n'];

test('--check lists the files and changes none; without it they are written, with their byte-order mark', () => {
  const code = 'db.execute("""select a\nfrom t""")';
  const folder = folderWith({ 'a.sql': `\ufeff${UNTIDY}`, 'b.sql': TIDY, 'c.py': code });
  const read = (name: string) => readFileSync(join(folder, name), 'utf8');
  const expected = { status: 1, stdout: 'a.sql\n1 of 2 files would change.\n', stderr: '' };
  assert.deepEqual(runCli(folder, ['format', '--check']), expected);
  assert.equal(read('a.sql'), `\ufeff${UNTIDY}`);
  assert.deepEqual(runCli(folder, ['format']), { status: 0, stdout: 'a.sql\nFormatted 1 of 2 files.\n', stderr: '' });
  assert.deepEqual([read('a.sql'), read('c.py')], [`\ufeff${TIDY}`, code]);
  assert.equal(runCli(folder, ['format', '--check']).status, 0);
});

test('standard input goes to standard output, and a statement that is left is named', () => {
  assert.deepEqual(runCli(folderWith({}), ['format', '-', '--indent', 'tab'], { input: `${UNTIDY}select  (1;` }), {
    status: 0,
    stdout: 'select\n\ta\nfrom\n\tt;\nselect  (1;',
    stderr: 'rowcall: stdin.sql:3: The statement is not formatted: the formatter cannot parse it.\n',
  });
});

test('a migration keeps its checksum unless it is named', () => {
  const folder = folderWith({
    'migrations/V1__first.sql': 'CREATE TABLE t (a);',
    'migrations/V2__second.sql': 'CREATE TABLE u (a,b);',
  });
  assert.match(runCli(folder, ['format']).stdout, /^Formatted 0 of 0 files\. Left 2 migrations alone/);
  assert.match(runCli(folder, ['format', 'migrations/V2__second.sql']).stdout, /Formatted 1 of 1 file\./);
});

test('a file of code and a wrong indentation are refused', () => {
  const folder = folderWith({ 'a.py': 'print(1)' });
  for (const [argument, message] of [
    ['a.py', /a\.py is not a \.sql file/],
    ['--indent=wide', /--indent must be a number/],
  ] as const) {
    const { status, stderr } = runCli(folder, ['format', argument]);
    assert.equal(status, 2);
    assert.match(stderr, message);
  }
});
