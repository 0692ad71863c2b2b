import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { test } from 'node:test';
import { check, folderWith } from '../../support/project';
import { better, python, SONGS } from './programs';

const GIVEN = { 'app.db': `${SONGS['app.db']} INSERT INTO song VALUES (1, 'It''s', 1999);` };
const FIND = 'SELECT year FROM song WHERE title';

function runs(file: string, code: string): boolean {
  const cwd = folderWith(GIVEN);
  const env = { ...process.env, NODE_PATH: join(__dirname, '../../../node_modules') };
  const { status, error } = spawnSync(file.endsWith('.py') ? 'python3' : process.execPath, ['-'], {
    cwd,
    env,
    input: code,
  });
  assert.ifError(error);
  return status === 0;
}

/** A faulty program for each rule, and the right one where no fix gives it. */
const SAMPLES: readonly (readonly [rule: string, typeof python, faulty: string, right?: string])[] = [
  ['binding-count', python, `db.execute("${FIND} = ?", ("Help"))`],
  ['binding-count', python, `db.execute("${FIND} = ?", ())`, `db.execute("${FIND} = ?", ("a",))`],
  [
    'binding-count',
    python,
    'db.executemany("DELETE FROM song WHERE id = ?", [(1, 2)])',
    'db.executemany("DELETE FROM song WHERE id = ?", [(1,)])',
  ],
  ['binding-name', python, `db.execute("${FIND} = :title", {"titel": 1})`],
  ['placeholder-style', python, `db.execute("${FIND} = %s", ["a"])`],
  ['placeholder-style', python, `db.execute("${FIND} LIKE '%?%'", ["a"])`],
  ['multiple-statements', python, 'db.execute("DELETE FROM song; SELECT 1")'],
  ['missing-space', python, 'db.execute("SELECT year FROM song" "WHERE id = 1")'],
  ['interpolated-value', python, `def f(t): return db.execute(f"${FIND} = '{t}'")\nassert f("It's").fetchone()`],
  [
    'unknown-result-column',
    python,
    'db.row_factory = sqlite3.Row\ndb.execute("SELECT year FROM song").fetchone()["yeer"]',
  ],
  ['binding-count', better, `db.prepare('${FIND} = ?').get('a', 'b');`, `db.prepare('${FIND} = ?').get(['a']);`],
  ['binding-count', better, `db.prepare('${FIND} = ?1').get('a');`, `db.prepare('${FIND} = ?1').get({ 1: 'a' });`],
  ['binding-name', better, `db.prepare('${FIND} = @title').get({ '@title': 'a' });`],
  ['placeholder-style', better, `db.prepare("${FIND} = '?'").get('a');`],
  ['multiple-statements', better, "db.prepare('DELETE FROM song; SELECT 1').run();"],
  ['interpolated-value', better, `((t) => db.prepare(\`${FIND} LIKE '\${t}%'\`).get())("It'").year;`],
  ['unknown-result-column', better, "db.prepare('SELECT year FROM song').get().yeer.toFixed();"],
];

for (const [rule, wrap, faulty, right] of SAMPLES) {
  test(`${rule}: the driver fails on ${faulty.replace(/\s+/g, ' ')}`, async () => {
    const { file, code } = wrap(faulty);
    const [finding] = (await check({ ...GIVEN, [file]: code })).filter(({ severity }) => severity !== 'hint');
    assert.equal(finding?.code, rule);
    assert.equal(runs(file, code), false);
    const repaired = right === undefined ? finding.fixes.map(({ files }) => files[file]) : [wrap(right).code];
    assert.notEqual(repaired.length, 0);
    for (const program of repaired) {
      assert.ok(runs(file, program), program);
      // A key that a fix adds holds NULL, and `null-comparison` points at it until the user gives it a value.
      const left = await check({ ...GIVEN, [file]: program });
      assert.deepEqual(
        left.filter(({ code }) => rule !== 'binding-name' || code !== 'null-comparison'),
        [],
      );
    }
  });
}
