import assert from 'node:assert/strict';
import { test } from 'node:test';
import { check, type Files, Sqlite } from '../../support/project';

export const START = `CREATE TABLE hive (id INTEGER PRIMARY KEY, site TEXT, queen TEXT);`;
export const VISITS = `CREATE TABLE visit (id INTEGER PRIMARY KEY, hive_id INTEGER REFERENCES hive (id) ON DELETE CASCADE);`;
export const ROWS = `INSERT INTO hive VALUES (1, 'roof', 'Bea'), (2, 'meadow', NULL);`;
export const STEP = 'migrations/2_next.sql';
export const after = (...statements: string[]) => ({ 'migrations/1_start.sql': statements.join('\n') });

export const rebuild = (columns: string, copy: string) =>
  [
    `CREATE TABLE hive2 (${columns});`,
    `INSERT INTO hive2 ${copy};`,
    'DROP TABLE hive;',
    'ALTER TABLE hive2 RENAME TO hive;',
  ].join('\n');
export const SAME = rebuild('id INTEGER PRIMARY KEY, site TEXT, queen TEXT', 'SELECT * FROM hive');

export const exec = (sql: string) => `db.execSQL("${sql}");`;
export const helper = (onCreate: string, onUpgrade: string, others = '') => `import android.database.sqlite.*;
abstract class Store extends SQLiteOpenHelper {
  public void onCreate(SQLiteDatabase db) { ${onCreate} }
  public void onUpgrade(SQLiteDatabase db, int from, int to) { ${onUpgrade} }
  ${others}
}`;

/** Runs a migration on a real database with rows, and then the migration as the rule's first fix leaves it. */
export function harmAndCureOfStep(
  rule: string,
  title: string,
  {
    start,
    rows,
    code,
    query,
    harm,
    cure,
  }: Record<'start' | 'rows' | 'code' | 'query' | 'cure', string> & { harm: RegExp },
) {
  test(`${rule}, run for real: ${title}`, async () => {
    const run = (step: string, data: string) => {
      try {
        return JSON.stringify(new Sqlite(':memory:').exec(start).exec(data).exec(step).prepare(query).raw().all());
      } catch (error) {
        return String(error);
      }
    };
    const files: Files = { ...after(start), [STEP]: code };
    const finding = (await check(files)).find((each) => each.code === rule);
    assert.doesNotMatch(run(code, ''), /Error/);
    assert.match(run(code, rows), harm);
    assert.equal(run(finding!.fixes[0]!.files[STEP]!, rows), cure);
  });
}
