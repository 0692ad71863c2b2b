import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { test } from 'node:test';
import Ajv from 'ajv-draft-04';
import addFormats from 'ajv-formats';
import { runCli } from '../support/cli';
import { folderWith } from '../support/project';

const FILES = {
  'a.db': 'CREATE TABLE lap (id INTEGER PRIMARY KEY, seconds REAL)',
  'src/a b.py':
    'import sqlite3\ndef f(db, t):\n\tdb.execute("SELECT \'🙂\', secnds FROM lap")\n\tdb.execute(f"DELETE FROM {t}")\n',
  'ok.sql': 'SELECT id FROM lap',
};
const root = folderWith(FILES);

test('text output has a code frame, the definition and the fixes', () => {
  assert.deepEqual(runCli(root, ['check']), {
    status: 1,
    stderr: '',
    stdout: [
      'src/a b.py:3:27: error [unknown-column] `lap` has no column `secnds`. Did you mean `seconds`?',
      '  3 |     db.execute("SELECT \'🙂\', secnds FROM lap")',
      '    |                              ^^^^^^',
      '  `lap` is defined in a.db',
      '  fix: Change it to seconds',
      '',
      '1 error in 3 statements of 2 files. 1 could not be checked in full (--verbose says why).',
      '--fix --unsafe-fixes repairs 1.',
      '',
    ].join('\n'),
  });
  assert.ok(runCli(root, ['check'], { env: { FORCE_COLOR: '1' } }).stdout.includes('\x1b[31merror'));
  assert.match(runCli(root, ['check', '--verbose']).stdout, /a b\.py:4:13: skipped: its table is named at run time/);
});

test('JSON has the documented fields', () => {
  const range = { start: { line: 3, column: 27 }, end: { line: 3, column: 33 } };
  const file = 'src/a b.py';
  assert.deepEqual(JSON.parse(runCli(root, ['check', '--format', 'json']).stdout), {
    diagnostics: [
      {
        file,
        code: 'unknown-column',
        severity: 'error',
        message: '`lap` has no column `secnds`. Did you mean `seconds`?',
        range,
        fixes: [{ title: 'Change it to seconds', safe: false, edits: [{ file, range, text: 'seconds' }] }],
      },
    ],
    summary: { files: 2, statements: 3, skipped: 1, bundles: 0, unread: 0 },
  });
});

test('GitHub annotations', () => {
  assert.match(
    runCli(root, ['check', '--format=github']).stdout,
    /^::error file=src\/a b\.py,line=3,endLine=3,col=27,endColumn=32,title=unknown-column::`lap` has no/,
  );
});

test('SARIF is valid by the 2.1.0 schema', () => {
  const schema = JSON.parse(
    readFileSync(createRequire(__filename).resolve('@microsoft/jest-sarif/lib/schemas/sarif-2.1.0-rtm.5.json'), 'utf8'),
  );
  const ajv = new Ajv({ strict: false, unicodeRegExp: false });
  addFormats(ajv);
  const validate = ajv.compile(schema);
  const log = JSON.parse(
    runCli(folderWith({ ...FILES, 'bad.sqlite': Buffer.from('x') }), ['check', '--format', 'sarif']).stdout,
  );
  assert.ok(validate(log), JSON.stringify(validate.errors));
  assert.ok(!validate({ ...log, version: '1' }));
  assert.equal(log.runs[0].results[1].locations[0].physicalLocation.artifactLocation.uri, 'src/a%20b.py');
});

test('paths narrow the findings, not the schema', () => {
  assert.deepEqual(runCli(root, ['check', 'ok.sql']), {
    status: 0,
    stdout: 'No problems in 1 statement of 1 file.\n',
    stderr: '',
  });
  assert.equal(runCli(root, ['check', 'src']).status, 1);
  assert.match(runCli(folderWith({}), ['check', root]).stdout, /^\.\.\/.*\/src\/a b\.py:3:27/);
});

test('--db and --schema replace what discovery finds', () => {
  const other = folderWith({ 'b.db': 'CREATE TABLE lap (secnds)', 'ddl/lap.sql': 'CREATE TABLE lap (secnds)' });
  for (const flags of [
    ['--db', join(other, 'b.db')],
    ['--schema', join(other, 'ddl', '*.sql')],
  ]) {
    assert.match(runCli(root, ['check', ...flags]).stdout, /^ok\.sql:1:8: error.*\n[^]*1 error in/);
  }
});

test('standard input is checked as a file of the workspace', () => {
  assert.match(runCli(root, ['check', '-'], { input: 'SELECT nope FROM lap' }).stdout, /^stdin\.sql:1:8: error/);
  assert.equal(runCli(root, ['check', '--stdin-filename', 'src/a b.py'], { input: 'x = 1' }).status, 0);
  assert.equal(
    runCli(root, ['check', '-', '--fix'], { input: 'INSERT INTO lap VALUES ();\n' }).stdout,
    'INSERT INTO lap DEFAULT VALUES;\n',
  );
});

test('no terminal escape or workflow command gets through', () => {
  const hostile = folderWith({
    'a.db': 'CREATE TABLE t ("a\x1b[2J\n::stop-commands::x")',
    'q\x1b.sql': "SELECT nope, '\x1b]0;x\x07' FROM t",
  });
  for (const args of [['check'], ['check', '--format', 'github'], ['schema']]) {
    const { stdout } = runCli(hostile, args);
    assert.ok(stdout.includes('stop-commands') && !stdout.includes('\x1b') && !stdout.includes('\n::stop'), stdout);
  }
});

test('what can not run exits with 2 and names the cause', () => {
  const cases: [string[], RegExp][] = [
    [['check', 'gone'], /no file or folder gone/],
    [['check', '--db', 'gone.db'], /`gone\.db` can't be used/],
    [['check', '--schema', 'gone/*.sql'], /`gone\/\*\.sql` can't be used/],
    [['check', '--fromat', 'json'], /Did you mean `--format`/],
    [['check', '--format', 'xml'], /text, json, github or sarif/],
    [['check', '--unsafe-fixes'], /together with --fix/],
    [['check', '--db'], /argument missing/],
    [['chekc'], /Did you mean `check`/],
    [['explain', 'colum-count'], /Did you mean `column-count`/],
    [[], /Usage:/],
  ];
  for (const [args, message] of cases) {
    const { status, stdout, stderr } = runCli(root, args);
    assert.deepEqual([status, stdout], [2, ''], args.join(' '));
    assert.match(stderr, message);
  }
});

test('help, version, explain and schema', () => {
  assert.match(runCli(root, ['check', '--help']).stdout, /--unsafe-fixes/);
  assert.equal(runCli(root, ['--version']).stdout, `${JSON.parse(readFileSync('package.json', 'utf8')).version}\n`);
  assert.match(runCli(root, ['explain', 'empty-values']).stdout, /^## empty-values[^]*INSERT INTO lap DEFAULT VALUES/);
  const withScript = folderWith({ ...FILES, 'more.sql': '\nCREATE VIEW best AS SELECT min(seconds) AS s FROM lap' });
  assert.equal(
    runCli(withScript, ['schema']).stdout,
    'a.db (database, SQLite)\n  lap\n    id       INTEGER PRIMARY KEY (rowid alias)\n    seconds  REAL\n\nmore.sql (script, SQLite)\n  best  view, more.sql:2\n    s\n',
  );
  assert.deepEqual(
    JSON.parse(runCli(withScript, ['schema', 'more.sql', '--format', 'json']).stdout).tables.map(
      ({ name }: { name: string }) => name,
    ),
    ['best'],
  );
});
