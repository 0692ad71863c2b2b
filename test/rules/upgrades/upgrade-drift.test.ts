import { harmAndCure, python } from '../../support/real-drivers';
import { ruleTest } from '../../support/rule-test';
import { exec, helper } from './support';

const create = (columns: string) => exec(`CREATE TABLE feeder (${columns})`);
const add = (column: string) => exec(`ALTER TABLE feeder ADD COLUMN ${column}`);
const YARD = exec('CREATE TABLE yard (id)');
const READS_YARD = 'void read(SQLiteDatabase db) { db.rawQuery("SELECT id FROM yard", null); }';
const READS_FEEDER = READS_YARD.replace('id FROM yard', 'id AS unkind FROM feeder');
const room = (fields: string) => `import androidx.room.*
import androidx.room.migration.Migration
import androidx.sqlite.db.SupportSQLiteDatabase
@Entity(tableName = "feeder") data class Feeder(@PrimaryKey val id: Int${fields})
@Database(entities = [Feeder::class], version = 2) abstract class Store : RoomDatabase()
val STEP = object : Migration(1, 2) {
  override fun migrate(db: SupportSQLiteDatabase) { db.execSQL("ALTER TABLE feeder ADD COLUMN kind TEXT") }
}`;

ruleTest('upgrade-drift', {
  file: 'Store.java',
  valid: [
    helper(create('id, kind'), `if (from < 2) ${add('kind')}`),
    helper(`${create('id')} onUpgrade(db, 1, 2);`, `if (from < 2) ${add('kind')}`),
    helper(`${create('id')} Other.finish(db);`, `if (from < 2) ${add('kind')}`),
    helper(create('id'), `if (from < 2) ${add('kind')} if (from < 3) ${exec('ALTER TABLE feeder DROP COLUMN kind')}`),
    helper(
      create('id, sort'),
      `if (from < 2) ${add('kind')} if (from < 3) ${exec('ALTER TABLE feeder RENAME kind TO sort')}`,
    ),
    helper(create('id'), `if (from < 2) ${YARD}`, READS_FEEDER),
    helper(create('id, sort'), `if (from < 2) ${add('kind')} if (from < 3) ${add('sort')}`, READS_FEEDER),
    helper(create('id, kind, weight'), `switch (from) { case 1: ${add('kind')} case 2: ${add('weight')} }`),
    { file: 'Store.kt', code: room(', val kind: String?') },
  ],
  invalid: [
    {
      code: helper(create('id, UNIQUE (id)'), `if (from < 2) ${add('kind TEXT')}`),
      at: 'kind',
      message: /fresh install, `feeder` has no `kind`/,
      fixes: [helper(create('id, kind TEXT, UNIQUE (id)'), `if (from < 2) ${add('kind TEXT')}`)],
    },
    { code: helper(create('id'), `if (from < 2) ${YARD}`, READS_YARD), at: 'yard', message: /has no `yard`/ },
    { code: helper(create('id, kind'), `if (from < 2) ${create('id')}`), at: 'kind', message: /version 1 has no step/ },
    {
      code: helper(
        create('id, kind, weight'),
        `switch (from) { case 1: ${add('kind')} break; case 2: ${add('weight')} }`,
      ),
      at: 'weight',
      message: /version 1 skips this step/,
    },
    { file: 'Store.kt', code: room(''), at: 'kind', message: /the entity class/ },
  ],
});

harmAndCure('upgrade-drift', 'a fresh install lacks the column', {
  given: { 'bees.db': '' },
  file: 'app.py',
  code: python(
    'version = db.execute("PRAGMA user_version").fetchone()[0]',
    'if version == 0: db.execute("CREATE TABLE feeder (id)")',
    'elif version < 2: db.execute("ALTER TABLE feeder ADD COLUMN weight REAL")',
    'db.execute("INSERT INTO feeder (id, weight) VALUES (1, 2.5)")',
    'db.commit()',
  ),
  query: 'SELECT weight FROM feeder',
  harm: /no column named weight/,
  cure: '[[2.5]]',
});
