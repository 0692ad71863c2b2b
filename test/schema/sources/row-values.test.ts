import assert from 'node:assert/strict';
import { test } from 'node:test';
import { problems } from '../../support/project';

const where = (condition: string) =>
  problems({
    'a.db': 'CREATE TABLE t (a, b)',
    'a.py': `def f(db, x):\n    db.execute(f"SELECT a FROM t WHERE ${condition}")`,
  });

test('a hole may give a row value its width', async () => {
  for (const condition of [
    '(a, b) IN ({x})',
    '(a, b) NOT IN ((1, 2), {x})',
    '(a, b) IN (({x}))',
    '(a, b) IN (VALUES {x})',
    '(a, b) > ({x})',
    '({x}) = (1, 2)',
    '({x}) IN (SELECT a, b FROM t)',
  ])
    assert.deepEqual(await where(condition), [], condition);
});

test('the names in such a row are still checked, and so is a width that is written out', async () => {
  assert.deepEqual(await where('(a, c) IN ({x})'), ['a.py unknown-column c']);
  assert.match((await where('(a, b) IN (1, 2)')).join(), /compile-error/);
});
