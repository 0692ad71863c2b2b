import { GARDEN, java, screen } from '../../libraries/android/app';
import { ruleTest } from '../../support/rule-test';

const shown = (cursor: string): string =>
  screen(`Cursor c = ${cursor}; new SimpleCursorAdapter(null, 0, c, null, null, 0);`);
const raw = (sql: string): string => shown(`db.rawQuery("${sql}", null)`);
const listed = (columns: string): string => shown(`db.query("bed", ${columns}, null, null, null, null, null)`);
const subclass = (members = '') => ({
  'Rows.java': java(`class Rows extends CursorAdapter { Rows(Cursor c) { super(null, c, 0); } ${members} }`),
});
const SWAP = screen(
  'Rows rows = new Rows(null); rows.swapCursor(db.rawQuery("SELECT DISTINCT place FROM bed", null));',
);

ruleTest('cursor-missing-id', {
  given: GARDEN,
  file: 'Screen.java',
  valid: [
    raw('SELECT * FROM plant'),
    raw('SELECT id _id FROM bed'),
    raw('SELECT " + s + " FROM bed'),
    listed('Other.columns()'),
    shown('Other.load()'),
    { code: SWAP, given: subclass('public Cursor swapCursor(Cursor c) { return super.swapCursor(numbered(c)); }') },
  ],
  invalid: [
    { code: raw('SELECT place FROM bed'), at: 'c', fixes: [raw('SELECT place, rowid AS _id FROM bed')] },
    {
      code: raw('SELECT b.id AS _ID FROM bed b, plant'),
      at: 'c',
      message: /the case matters/,
      fixes: [raw('SELECT b.id AS _ID, b.rowid AS _id FROM bed b, plant')],
    },
    { code: listed('new String[] {"place"}'), at: 'c', fixes: [listed('new String[] {"place", "rowid AS _id"}')] },
    { code: listed('null'), at: 'c' },
    { code: SWAP, given: subclass(), at: 'db.rawQuery("SELECT DISTINCT place FROM bed", null)' },
    {
      code: screen('Cursor c = resolver.query(Garden.BEDS, null, null, null, null); new Rows(c);'),
      given: subclass(),
      at: 'c',
    },
  ],
});
