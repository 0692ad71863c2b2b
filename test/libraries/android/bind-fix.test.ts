import { ruleTest } from '../../support/rule-test';
import { GARDEN, screen } from './app';

const fixing = (wrong: string, right: string | undefined, at = 's') => ({
  code: screen(wrong),
  at,
  fixes: right === undefined ? [] : [screen(right)],
});

ruleTest('interpolated-value', {
  given: GARDEN,
  file: 'Screen.java',
  valid: [screen('db.delete("plant", "name = ?", new String[] {s});')],
  invalid: [
    fixing(
      `db.rawQuery("SELECT bed FROM plant WHERE name = '" + s + "'", null);`,
      'db.rawQuery("SELECT bed FROM plant WHERE name = ?", new String[] {s});',
    ),
    fixing(
      `db.execSQL("DELETE FROM plant WHERE name = '" + other.name + "'");`,
      'db.execSQL("DELETE FROM plant WHERE name = ?", new String[] {String.valueOf(other.name)});',
      'other.name',
    ),
    fixing(
      `db.delete("plant", "name = '" + s + "' AND bed = ?", new String[] {"1"});`,
      'db.delete("plant", "name = ? AND bed = ?", new String[] {s, "1"});',
    ),
    fixing(
      `resolver.query(Garden.PLANTS, null, Schema.NAME + " LIKE '%" + s + "%'", null, null);`,
      `resolver.query(Garden.PLANTS, null, Schema.NAME + " LIKE '%' || ? || '%'", new String[] {s}, null);`,
    ),
    fixing(`db.delete("plant", "name = '" + s + '\\'', null);`, undefined),
    fixing(`db.delete("plant", "name = '" + s + "' AND bed = ?", Other.args());`, undefined),
  ],
});
