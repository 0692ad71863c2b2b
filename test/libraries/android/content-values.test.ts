import assert from 'node:assert/strict';
import { test } from 'node:test';
import { outcomes } from '../../doubts/support';
import { androidTest, GARDEN, screen } from './app';

const NEW = 'ContentValues v = new ContentValues();';
const INSERT = 'db.insert("plant", null, v);';

androidTest('ContentValues', [
  [
    'keys of every branch are checked',
    screen(`${NEW} v.put("name", s); if (b) v.put("hight", 1); else v.putNull("bde"); ${INSERT}`),
    ['unknown-column hight', 'unknown-column bde'],
  ],
  [
    'a branch that leads to another table is not',
    screen(`${NEW} if (b) v.put("name", s); else v.put("place", s); if (b) ${INSERT} else db.insert("bed", null, v);`),
    [],
  ],
  [
    'keys go with the table that is chosen beside them',
    screen(
      `${NEW} String t; if (b) { t = "plant"; v.put("name", s); } else { t = "bed"; v.put("place", s); } db.insert(t, null, v);`,
    ),
    [],
  ],
  [
    'cleared and removed keys are gone',
    screen(`${NEW} v.put("place", s); db.insert("bed", null, v); v.clear(); v.put("name", s); v.put("extra", 1);
      if (v.containsKey("extra")) v.remove("extra"); ${INSERT}`),
    [],
  ],
  [
    'a key that is rewritten only where it is present',
    screen(
      '',
      `void save(SQLiteDatabase db, ContentValues v) { if (v.containsKey("place")) v.put("place", ""); ${INSERT} }`,
    ),
    [],
  ],
  ['a required column is missing', screen(`${NEW} v.put("bed", 1); ${INSERT}`), ['missing-required-column insert']],
  ['a key from a variable may be the required one', screen(`${NEW} v.put("bed", 1); v.put(s, 1); ${INSERT}`), []],
  ['so may a key from a loop', screen(`${NEW} v.put("bed", 1); while (b) v.put("name", s); ${INSERT}`), []],
  [
    'a copy and putAll carry the keys over',
    screen(`${NEW} v.put("nme", s); ContentValues w = new ContentValues(v); ContentValues x = new ContentValues(2);
      x.putAll(w); db.update("plant", x, null, null);`),
    ['unknown-column nme'],
  ],
  [
    'methods that make or fill the object',
    screen(
      `ContentValues v = make(); fill(v); db.replace("plant", null, v);`,
      `private ContentValues make() { ${NEW} v.put("hight", 1); return v; }
       private void fill(ContentValues v) { v.put("bde", 1); if (forBeds) v.put("place", 1); }`,
    ),
    ['unknown-column hight', 'unknown-column bde'],
  ],
  [
    'a method that takes the values and knows the table',
    screen(
      `${NEW} v.put("name", s); v.put("hight", 1); save(db, v);`,
      `void save(SQLiteDatabase db, ContentValues v) { ${INSERT} }`,
    ),
    ['unknown-column hight'],
  ],
  [
    'a field is held to every table that it is written to',
    screen(
      'db.update("plant", v, null, null); db.update("bed", v, null, null);',
      `${NEW} void set() { v.put("name", ""); v.put("place", ""); v.put("hight", 1); }`,
    ),
    ['unknown-column hight'],
  ],
  [
    'a field that also goes elsewhere is left alone',
    screen('db.update("plant", v, null, null);', `${NEW} void set() { v.put("place", ""); Other.send(v); }`),
    [],
  ],
]);

test('keys that are known only at run time are no doubt about the table', async () => {
  const code = screen(
    'ContentValues v = new ContentValues(); v.put("name", s); v.put(s, 1); db.insert("plant", null, v);',
  );
  const skips = await outcomes({ 'Schema.java': GARDEN['Schema.java']!, 'Screen.java': code });
  assert.deepEqual(
    skips.map((each) => each.split(' (')[0]),
    ['skipped run-time-sql'],
  );
});
