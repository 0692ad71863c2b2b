import assert from 'node:assert/strict';
import { test } from 'node:test';
import { folderWith, openWorkspace } from '../../support/project';
import { androidTest, java, screen } from './app';

const BUILDER = 'SQLiteQueryBuilder q = new SQLiteQueryBuilder();';
const MAP = 'Map<String, String> map = new HashMap<>(); map.put("label", "name AS label");';

androidTest('SQLiteDatabase', [
  [
    'each part of a query is checked where it is written',
    screen('db.query(true, "plant", new String[] {"nme"}, "bde = 1", null, "hight", "max(_idd) > 1", "nam", "5");'),
    ['nme', 'bde', 'hight', '_idd', 'nam'].map((name) => `unknown-column ${name}`),
  ],
  [
    'null and empty clauses are left out',
    screen('db.query("plant", new String[] {}, "", null, null, "", null); db.delete("bed", "", null);'),
    [],
  ],
  [
    'unknown clauses cast no doubt on the others',
    screen('db.query("plant", new String[] {"nme"}, s, new String[] {s}, s, s, s, s);'),
    ['unknown-column nme'],
  ],
  [
    'a selection may run on into other clauses',
    screen('db.query("plant", null, "bed > 0 GROUP BY bed", null, null, null, "name LIMIT 3");'),
    [],
  ],
  [
    'an unknown projection may name what is sorted by',
    screen('db.query("plant", Other.columns(), null, null, "bed", null, "total");'),
    [],
  ],
  [
    'too many arguments fail, and too few are NULL',
    screen(`ContentValues v = new ContentValues(); v.put("name", s);
      db.update("plant", v, "bed = ? AND height = ?", new String[] {s});
      db.update("plant", v, "bed = ?", new String[] {s, s});`),
    ['binding-count new String[] {s, s}'],
  ],
  [
    'branches of a selection keep their own arguments',
    screen('db.delete("plant", b ? "bed = ?" : "bde = ? OR bed = ?", b ? new String[] {s} : new String[] {s, s});'),
    ['unknown-column bde'],
  ],
  [
    'SupportSQLiteDatabase',
    screen(`ContentValues v = new ContentValues(); v.put("plce", s);
      support.update("bed", SQLiteDatabase.CONFLICT_IGNORE, v, "idd = 1", null);
      support.query("SELECT nme FROM plant");
      support.query(new SimpleSQLiteQuery("SELECT hight FROM plant"));`),
    ['plce', 'idd', 'nme', 'hight'].map((name) => `unknown-column ${name}`),
  ],
  [
    'DatabaseUtils, and a database straight from its helper',
    screen(
      'DatabaseUtils.queryNumEntries(db, "plant", "bde = 1"); new Schema().getWritableDatabase().delete("bedd", null, null);',
    ),
    ['unknown-column bde', 'unknown-table bedd'],
  ],
  [
    'other objects with the same methods',
    screen('files.delete("plants", null, null); cache.insert("a", null, s);'),
    [],
  ],
  [
    "names that pass through the app's own methods land at the caller",
    screen(
      'new Store().query("plant", new String[] {"nme"}, "zzz"); wipe(db, Schema.PLACE);',
      'void wipe(SQLiteDatabase db, String column) { db.delete("plant", column + " IS NULL", null); }',
    ),
    ['unknown-column nme', 'unknown-column zzz', 'unknown-column Schema.PLACE'],
    {
      'Store.java': java(`class Store { SQLiteDatabase db;
        Cursor query(String table, String[] columns, String order) { return db.query(table, columns, null, null, null, null, order); } }`),
    },
  ],
  [
    'only values that may hold a quote are reported as pasted',
    screen(`db.delete("plant", "name = '" + Intent.ACTION_VIEW + "' OR name = '" + s.replace("'", "''") + "'", null);
      db.delete("plant", "name = '" + s + "'", null);`),
    ['interpolated-value s'],
  ],
  ["Android's own functions", screen('db.delete("plant", "PHONE_NUMBERS_EQUAL(name, ?)", new String[] {s});'), []],
  [
    'a flag that asks to validate a version makes no migration',
    screen('if (validateVersion) db.delete("plant", "zzz = 1", null);', 'boolean validateVersion;'),
    ['unknown-column zzz'],
  ],
]);

androidTest('SQLiteQueryBuilder', [
  [
    'tables and conditions follow the branches together',
    screen(`${BUILDER} if (b) { q.setTables("plant"); q.appendWhere("name = "); q.appendWhereEscapeString(s); }
      else { q.setTables("bed"); q.appendWhere("plce = 1"); }
      q.query(db, null, null, null, null, null, null);`),
    ['unknown-column plce'],
  ],
  [
    'a projection map stands between the names and the table',
    screen(`${MAP} map.put("size", "hight"); ${BUILDER} q.setTables("plant"); q.setProjectionMap(map);
      q.query(db, new String[] {"label", "size", "bed AS spot"}, null, null, null, null, "label");`),
    ['unknown-column hight'],
  ],
  [
    'a map that is not known may hold any name',
    screen(`${BUILDER} q.setTables("plant"); q.setProjectionMap(Other.map());
      q.query(db, new String[] {"label"}, null, null, null, null, null);`),
    [],
  ],
  [
    'other code may set it up anew',
    screen(
      `${BUILDER} q.setTables("plant"); Other.configure(q); q.query(db, new String[] {"place"}, null, null, null, null, null);`,
    ),
    [],
  ],
  [
    'a builder in a static field',
    screen(
      'Q.query(db, null, "nme = 1", null, null, null, null);',
      'static final SQLiteQueryBuilder Q = new SQLiteQueryBuilder(); static { Q.setTables("plant"); }',
    ),
    ['unknown-column nme'],
  ],
]);

const UPSERT = `db.execSQL("INSERT INTO bed (id) VALUES (1) ON CONFLICT (id) DO NOTHING");`;
const COMMON_TABLE = 'db.rawQuery("WITH one AS (SELECT 1) SELECT * FROM one", null);';
const gradle = (level: number) => ({ 'build.gradle': `android { defaultConfig { minSdk ${level} } }` });

androidTest('minSdk', [
  ['API 21 has the features of early 3.8 releases', screen(COMMON_TABLE), [], gradle(21)],
  ['API 19 lacks them', screen(COMMON_TABLE), ['needs-newer-sqlite WITH'], gradle(19)],
  ['API 30 has upserts', screen(UPSERT), [], gradle(30)],
]);

test('a call knows whether its method tests the API level', async () => {
  const code = screen(`if (Build.VERSION.SDK_INT >= 30) ${UPSERT}`, `void always(SQLiteDatabase db) { ${UPSERT} }`);
  const workspace = await openWorkspace(folderWith({ 'Screen.java': code }));
  const snippets = await workspace.run(() => [...workspace.index.files.values()].flatMap((file) => file.snippets));
  assert.deepEqual(
    snippets.map(({ routine, call }) => [routine?.name, call?.checksVersion]),
    [
      ['always', undefined],
      ['run', true],
    ],
  );
});
