import assert from 'node:assert/strict';
import { join } from 'node:path';
import { test } from 'node:test';
import { hoverIn } from '../../../server/src/workspace/editor/assistance';
import { folderWith, openWorkspace } from '../../support/project';
import { androidTest, GARDEN, java, screen } from './app';

const NAMES = 'db.query("plant", new String[] {"_id", "name"}, null, null, null, null, null)';
const STORE = {
  'Store.java': java(`class Store { SQLiteDatabase db;
    Cursor names() { try { return ${NAMES}; } finally { unlock(); } }
    Cursor beds() { return db.rawQuery("SELECT id AS _id, place FROM bed", null); } }`),
};

androidTest('cursors', [
  [
    'names are matched in their exact case, without the table',
    screen(
      `Cursor c = ${NAMES}; c.getColumnIndex("plant.name"); c.getColumnIndexOrThrow("Name"); c.getString(1); c.isNull(2);`,
    ),
    ['unknown-result-column "Name"', 'unknown-result-column 2'],
  ],
  [
    'code that tests for a column is not reading it',
    screen(`Cursor c = ${NAMES}; int at = c.getColumnIndex("height"); if (at != -1) c.getInt(at);
      if (c.getColumnIndex("bed") >= 0) c.getInt(c.getColumnIndex("bed")); if (c.getColumnCount() > 2) c.getInt(2);`),
    [],
  ],
  [
    'a variable that is used again',
    screen(
      `Cursor c = ${NAMES}; c.getColumnIndex("name"); c = db.rawQuery("SELECT place FROM bed", null); c.getColumnIndex("place");`,
    ),
    [],
  ],
  [
    'a cursor from one of several queries lacks only what all of them lack',
    screen(`Store store = new Store(); Cursor c = b ? store.names() : store.beds();
      c.getColumnIndex("place"); c.getColumnIndex("height");`),
    ['unknown-result-column "height"'],
    STORE,
  ],
  ['or from one that is not known', screen(`Cursor c = b ? ${NAMES} : Other.load(); c.getColumnIndex("place");`), []],
  [
    'what a mapper in another file always reads',
    screen('Cursor c = new Store().names(); Row.from(c, b);'),
    ['Row.java unknown-result-column "bed"'],
    {
      ...STORE,
      'Row.java': java(`class Row { static void from(Cursor c, boolean isFull) {
        c.getColumnIndexOrThrow("bed"); if (isFull) c.getColumnIndexOrThrow("height"); } }`),
    },
  ],
  [
    'or from a table that is not known',
    screen(`Cursor c = b ? ${NAMES} : db.query(s, null, null, null, null, null, null); c.getColumnIndex("place");`),
    [],
  ],
  [
    'a name that is handed to a helper is marked where it is written',
    screen(
      `Cursor c = ${NAMES}; text(c, Schema.PLACE);`,
      'static String text(Cursor c, String name) { return c.getString(c.getColumnIndexOrThrow(name)); }',
    ),
    ['unknown-result-column Schema.PLACE'],
  ],
  [
    'the result of a loader',
    screen(
      '',
      `Loader<Cursor> onCreateLoader(int id, Bundle args) {
        return new CursorLoader(this, Garden.PLANTS, new String[] {"name"}, null, null, null); }
      void onLoadFinished(Loader<Cursor> loader, Cursor data) { data.getString(0); data.getString(1); }`,
    ),
    ['unknown-result-column 1'],
  ],
  [
    'what an adapter binds, and the rows that it hands out',
    screen(
      `AdapterOfRows rows = new AdapterOfRows(new Store().names()); Cursor row = (Cursor) rows.getItem(0); row.getColumnIndex("bed");`,
    ),
    ['AdapterOfRows.java unknown-result-column "height"', 'unknown-result-column "bed"'],
    {
      ...STORE,
      'AdapterOfRows.java':
        java(`class AdapterOfRows extends CursorAdapter { AdapterOfRows(Cursor c) { super(null, c, 0); }
        public void bindView(View view, Context context, Cursor c) { c.getColumnIndex("height"); } }`),
    },
  ],
]);

test('hovering over a constant shows its column', async () => {
  const code = screen(`ContentValues v = new ContentValues(); v.put(Schema.NAME, s); db.insert("plant", null, v);
    Cursor c = db.query("plant", new String[] {Schema.NAME}, null, null, null, null, null); c.getColumnIndex(Schema.NAME);
    resolver.query(Garden.PLANTS, null, null, null, Schema.NAME);`);
  const root = folderWith({ ...GARDEN, 'Screen.java': code });
  const workspace = await openWorkspace(root);
  const uses = [...code.matchAll(/NAME/g)];
  assert.equal(uses.length, 4);
  for (const { index } of uses) {
    const hover = await workspace.run((snapshot) => hoverIn(snapshot, join(root, 'Screen.java'), index + 1));
    assert.match(JSON.stringify(hover), /name TEXT NOT NULL/);
  }
});

const keeper = (more = '') => ({
  'Keeper.java': java(`class Keeper { SQLiteDatabase db; private Cursor last = null;
    void one() { last = null; last = ${NAMES}; }
    void list(String sql) { last = db.rawQuery(sql, null); }
    void tall() { list("SELECT _id, height FROM plant"); }
    Cursor getCursor() { return last; } ${more} }`),
});
const FROM_GETTER = screen(
  'Cursor c = keeper.getCursor(); c.getColumnIndex("name"); c.getColumnIndex("height"); c.getColumnIndex("bed");',
  'Keeper keeper;',
);

androidTest('the getter of a field that several queries fill', [
  ['a column that none of them has', FROM_GETTER, ['unknown-result-column "bed"'], keeper()],
  ['one of them is not known', FROM_GETTER, [], keeper('void any(String s) { list(s.trim()); }')],
  [
    'one of them is in another file',
    FROM_GETTER,
    [],
    { ...keeper(), 'Beds.java': java('class Beds { void show(Keeper k) { k.list("SELECT bed FROM plant"); } }') },
  ],
]);
