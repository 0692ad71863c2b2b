import assert from 'node:assert/strict';
import { test } from 'node:test';
import Database from 'better-sqlite3';
import { formatSnippet } from '../../server/src/features/formatting/snippet';
import { scriptSnippet } from '../../server/src/snippet/script';
import type { Dialect } from '../../server/src/sql/dialect';
import { applyEdits } from '../../server/src/text/edits';

const formatting = (text: string, dialect: Dialect = 'sqlite') =>
  formatSnippet(scriptSnippet('q.sql', text), dialect, { indent: '  ', margin: '', lineEnd: '\n' });

function format(text: string, dialect?: Dialect) {
  const { edits, skipped } = formatting(text, dialect);
  const formatted = applyEdits(text, edits);
  assert.deepEqual(skipped, []);
  assert.deepEqual(formatting(formatted, dialect).edits, [], 'A second run changes it.');
  return formatted;
}

const CASES: [name: string, before: string, after: string, dialect?: Dialect][] = [
  [
    'a short line stays one line, in its own case',
    'select  a,b From t where a=-1 and b IN(?1,:b,@c,$d) ;',
    'select a, b From t where a = -1 and b IN (?1, :b, @c, $d);',
  ],
  [
    'clauses get their own lines, and comments stay with their code',
    'SELECT a, -- first\nb /* second\n   line */ FROM t WHERE a IS DISTINCT FROM end;',
    'SELECT\n  a, -- first\n  b /* second\n   line */\nFROM\n  t\nWHERE\n  a IS DISTINCT FROM end;',
  ],
  [
    'a table has one column on each line',
    "CREATE TABLE t (a TEXT DEFAULT 'x  ;y',\n[b  c] DECIMAL(9,2));",
    "CREATE TABLE t (\n  a TEXT DEFAULT 'x  ;y',\n  [b  c] DECIMAL(9, 2)\n);",
  ],
  [
    "a trigger's steps are statements",
    'CREATE TRIGGER g AFTER UPDATE ON t BEGIN DELETE FROM u WHERE a=1; -- why\nUPDATE u SET a=2;END;',
    'CREATE TRIGGER g AFTER UPDATE ON t BEGIN\n  DELETE FROM u WHERE a = 1; -- why\n  UPDATE u SET a = 2;\nEND;',
  ],
  ['a sign stays apart from a hole', 'SELECT - 1 a LIMIT - {n}', 'SELECT -1 a LIMIT - {n}'],
  ['statements start their lines', '  SELECT 1; SELECT 2;\n\n\nSELECT 3', 'SELECT 1;\nSELECT 2;\n\n\nSELECT 3'],
  [
    'templates and format fields stay whole',
    'SELECT a FROM {{ ref("t") }}_x WHERE a>{op}1 AND b=%s\n{% if c %} AND  c {% endif %}\nLIMIT 1',
    'SELECT\n  a\nFROM\n  {{ ref("t") }}_x\nWHERE\n  a>{op}1\n  AND b = %s\n  {% if c %} AND  c {% endif %}\nLIMIT\n  1',
  ],
  [
    'commands, pragmas and virtual tables stay',
    '.mode  csv\nPRAGMA a=1;\nCREATE VIRTUAL TABLE f USING fts4(a,prefix=2);',
    '.mode  csv\nPRAGMA a=1;\nCREATE VIRTUAL TABLE f USING fts4(a,prefix=2);',
  ],
  [
    "PostgreSQL's operators, casts and strings",
    "SELECT a[1],b::text,$$x  y$$ FROM t WHERE c@>d AND e=:'v' AND f?|g AND h=$1",
    "SELECT a[1], b::text, $$x  y$$ FROM t WHERE c@>d AND e=:'v' AND f?|g AND h = $1",
    'postgresql',
  ],
  ['a string that goes on in the next line', "SELECT 'a'\n'b'", "SELECT\n  'a'\n'b'", 'postgresql'],
  [
    "MySQL's calls, introducers and operators",
    "SELECT IF(a,1,2) x,_utf8'b' y,@n:=1 z FROM t WHERE a<=>b AND c=?",
    "SELECT IF(a, 1, 2) x, _utf8'b' y, @n:=1 z FROM t WHERE a<=>b AND c = ?",
    'mysql',
  ],
  ['a column called go', 'SELECT a,go\n,b FROM t', 'SELECT\n  a,go\n,\n  b\nFROM\n  t', 'sqlite'],
];

for (const [name, before, after, dialect] of CASES) test(name, () => assert.equal(format(before, dialect), after));

test('the names of result columns stay the same', () => {
  const db = new Database(':memory:').exec('CREATE TABLE t (a, b)');
  const names = (sql: string) =>
    db
      .prepare(sql)
      .columns()
      .map(({ name }) => name);
  for (const sql of [
    'SELECT a+b,count( * ),a  IS DISTINCT FROM b,CASE WHEN a THEN 1 END,a  COLLATE nocase,a+1 c\nFROM t',
    'SELECT DISTINCT a*2 /* twice */  ,a  LIKE b -- alike\nFROM t',
    'SELECT *\nFROM (SELECT a||b,(SELECT  1) FROM t)',
    'DELETE FROM t\nRETURNING a-b,-  a',
  ]) {
    assert.notEqual(format(sql), sql);
    assert.deepEqual(names(format(sql)), names(sql));
  }
});

test('a statement that cannot be formatted is left and listed, and the others are formatted', () => {
  const text = `SELECT  (1;\nSELECT  2;\nSELECT  1 IN (${'1,'.repeat(3000)}1);`;
  const { edits, skipped } = formatting(text);
  assert.equal(applyEdits(text, edits), text.replace('SELECT  2', 'SELECT 2'));
  assert.deepEqual(
    skipped.map(({ problem }) => problem),
    ['the formatter cannot parse it', 'it has more than 5,000 tokens'],
  );
});
