import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { test } from 'node:test';
import { upgradeFails } from '../../../server/src/rules/upgrades/upgrade-fails';
import { folderWith } from '../../support/project';
import { node, python } from '../../support/real-drivers';
import { ruleTest } from '../../support/rule-test';
import { after, exec, helper, SAME, START, STEP } from './support';

const CREATE = 'CREATE TABLE feeder (id INTEGER PRIMARY KEY, kind INTEGER)';
const IF_MISSING = CREATE.replace('TABLE', 'TABLE IF NOT EXISTS');
const ADD = 'ALTER TABLE feeder ADD COLUMN kind INTEGER';
const INDEX = 'CREATE INDEX IF NOT EXISTS feeder_kind ON feeder (kind)';
const HAS_KIND = "db.pragma('table_info(feeder)').some((c) => c.name === 'kind')";
const store = (onUpgrade: string) => helper('make(db);', onUpgrade, `void make(SQLiteDatabase db) { ${exec(CREATE)} }`);
const ladder = (...lines: string[]) => python('version = db.execute("PRAGMA user_version").fetchone()[0]', ...lines);

ruleTest('upgrade-fails', {
  file: 'Store.java',
  valid: [
    {
      file: 'a.js',
      code: node(
        `function ensure() { db.exec('${IF_MISSING}'); if (!${HAS_KIND}) db.exec('${ADD}'); }`,
        'ensure(); ensure();',
      ),
    },
    {
      file: 'a.ts',
      code: [
        "import { DurableObject } from 'cloudflare:workers';",
        'export class Barn extends DurableObject {',
        '  add(sql: string) { try { this.ctx.storage.sql.exec(sql); } catch {} }',
        `  ensure() { if (this.ready) return; this.sql\`${IF_MISSING}\`; this.add('${ADD}'); this.ready = true; }`,
        '  start() { this.ensure(); this.ensure(); }',
        '}',
      ].join('\n'),
    },
    store(`if (from < 2) { ${exec('ALTER TABLE feeder RENAME TO old')} make(db); }`),
    store(`if (from < 2) make(db); else if (from < 3) ${exec(ADD)}`),
    store(`if (from < 2) { make(db); return; } if (from < 3) ${exec(ADD)}`),
    store(`if (from < 2) { make(db); from = 3; } if (from < 3) ${exec(ADD)}`),
    store(`if (from < 2) make(db); if (from < 3) try { ${exec(ADD)} } catch (SQLiteException e) {}`),
    store(`if (from < 2) make(db); if (from < 3 && !hasKind(db)) ${exec(ADD)}`),
    store(`if (from < 2) make(db); if (from < 3) { Other.change(db); ${exec(ADD)} }`),
    store(`switch (from) { case 1: make(db); break; case 2: ${exec(ADD)} }`),
    store(`${exec('DROP TABLE IF EXISTS feeder')} onCreate(db);`),
    store(`if (from < 2) ${exec('UPDATE feeder SET kind = old_kind')}`),
    {
      file: 'a.js',
      code: node(`db.exec('${IF_MISSING}');`, `if (!${HAS_KIND}) db.exec('${ADD}');`, `db.exec('${INDEX}');`),
    },
    {
      file: 'a.js',
      code: node(`db.exec('${IF_MISSING}');`, `if (${HAS_KIND}) db.exec('${INDEX}');`, `else db.exec('${ADD}');`),
    },
    {
      file: 'a.py',
      code: python(
        `db.execute("${IF_MISSING}")`,
        'try: db.execute("SELECT kind FROM feeder")',
        `except sqlite3.OperationalError: db.execute("${ADD}")`,
      ),
    },
    {
      file: 'a.py',
      code: ladder(`if version == 0: db.execute("${CREATE}")`, `elif version < 2: db.execute("${ADD}")`),
    },
  ],
  invalid: [
    {
      code: store(`if (from < 2) make(db); if (from < 3) ${exec(ADD)}`),
      at: 'kind',
      message:
        /^Upgrading from version 1 fails here: `feeder` already has `kind`, since step 2 creates it with today's columns.$/,
    },
    {
      code: store(`switch (from) { case 4: make(db); case 5: ${exec(ADD)} }`),
      at: 'kind',
      message: /version 4 .* step 5/,
    },
    {
      code: store(
        `for (int v = from + 1; v <= to; v++) switch (v) { case 3: ${exec(ADD)} break; case 2: make(db); break; }`,
      ),
      at: 'kind',
      message: /version 1 /,
    },
    {
      code: store(
        `int v = from + 1; while (v <= to) { switch (v) { case 2: make(db); break; case 3: ${exec(ADD)} break; } v++; }`,
      ),
      at: 'kind',
    },
    { code: store(`if (from == 1) { make(db); from++; } if (from == 2) ${exec(ADD)}`), at: 'kind' },
    { code: store(`if (from < 2) ${exec(ADD)} if (from <= 6) ${exec(ADD)}`), at: 'kind', message: /step 2 adds it/ },
    {
      code: store(`if (from < 2) ${exec('UPDATE feeder SET kind = 1')} if (from < 3) ${exec(ADD)}`),
      at: 'kind',
      message: /no `kind` yet, since only step 3 adds it/,
    },
    { code: store(`if (from < 2) ${exec('DELETE FROM feeder')} if (from < 3) make(db);`), at: 'feeder' },
    {
      file: 'Store.kt',
      code: `import android.database.sqlite.*
abstract class Store : SQLiteOpenHelper() {
  private fun SQLiteDatabase.make() { execSQL("${CREATE}") }
  override fun onCreate(db: SQLiteDatabase) { db.make() }
  override fun onUpgrade(db: SQLiteDatabase, old: Int, new: Int) {
    for (version in old + 1..new) {
      when (version) {
        2 -> db.make()
        3 -> db.execSQL("${ADD}")
      }
    }
  }
}`,
      at: 'kind',
    },
    {
      code: helper('Feeders.make(db);', 'Feeders.upgrade(db, from);'),
      given: {
        'Feeders.java': `import android.database.sqlite.*;
class Feeders {
  static void make(SQLiteDatabase db) { ${exec(CREATE)} }
  static void upgrade(SQLiteDatabase db, int old) { if (old < 2) make(db); if (old < 3) ${exec(ADD)} }
}`,
      },
      at: 'kind',
    },
    {
      file: 'Steps.java',
      code: `import androidx.room.migration.Migration;
import androidx.sqlite.db.SupportSQLiteDatabase;
class Steps {
  static final Migration B = new Migration(2, 3) { public void migrate(SupportSQLiteDatabase db) { ${exec(ADD)} } };
  static final Migration A = new Migration(1, 2) { public void migrate(SupportSQLiteDatabase db) { ${exec(CREATE)} } };
}`,
      at: 'kind',
      message: /version 1 /,
    },
    {
      file: 'a.py',
      code: ladder(`if version < 1: db.execute("${CREATE}")`, `if version < 2: db.execute("${ADD}")`),
      at: 'kind',
      message: /^A fresh install fails/,
    },
    {
      file: 'steps.py',
      code: ladder(
        `def one(db): db.execute("${CREATE}")`,
        `def two(db): db.execute("${ADD}")`,
        'for step in [one, two][version:]: step(db)',
      ),
      at: 'kind',
    },
    {
      file: 'a.js',
      code: node(
        `function create() { db.exec('${IF_MISSING}; ${INDEX}'); }`,
        `function patch() { try { db.exec('${ADD}'); } catch {} }`,
        'create();',
        'patch();',
      ),
      at: 'kind',
      message: /^Upgrading an older database fails/,
    },
    {
      file: STEP,
      given: after(START, 'CREATE VIEW sites AS SELECT site FROM hive;'),
      code: SAME,
      at: 'hive',
      message: /the view `sites`/,
    },
  ],
});

test('upgrade-fails, run for real: the example starts on an old database only once it is put right', () => {
  const run = (example: Record<string, string>, schema: string) => {
    const cwd = folderWith({ ...example, 'racing.db': schema });
    return spawnSync(process.platform === 'win32' ? 'python' : 'python3', ['laps.py'], { cwd, encoding: 'utf8' })
      .stderr;
  };
  const { wrong, right } = upgradeFails.docs;
  const old = 'CREATE TABLE lap (id INTEGER PRIMARY KEY); INSERT INTO lap VALUES (1);';
  assert.equal(run(wrong, ''), '');
  assert.match(run(wrong, old), /no such column: tyre/);
  assert.equal(run(right, old), '');
});
