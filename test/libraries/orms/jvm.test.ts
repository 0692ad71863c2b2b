import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import { tablesOf } from '../../support/orm-oracle';
import { check, type Files } from '../../support/project';

/** Each table's DDL on one line and without quotes, followed by that of its indexes. */
async function ddlOf(files: Files) {
  const tables = (await tablesOf(files)).toSorted((a, b) => a.name.localeCompare(b.name));
  return tables
    .flatMap((table) => [table, ...table.indexesAndTriggers])
    .map(({ definition }) =>
      definition
        .replaceAll('"', '')
        .replace(/\s+/g, ' ')
        .replace(/(?<=\() | (?=\))|;$/g, ''),
    );
}

async function faultsIn(files: Files) {
  const findings = await check(files);
  return findings.filter(({ severity }) => /error|warning/.test(severity)).map(({ code, at }) => `${code} ${at}`);
}

describe('Room', () => {
  const room = (code: string): string => `import androidx.room.*; import androidx.annotation.NonNull;\n${code}`;
  const PLANT = {
    'Plant.java': room(`@Entity(tableName = Plant.TABLE) class Plant {
      static final String TABLE = "plants";
      @PrimaryKey(autoGenerate = true) long id;
      @ColumnInfo(name = "common_name") String name;
    }`),
  };
  const dao = (methods: string): Files => ({ ...PLANT, 'Plants.java': room(`@Dao interface Plants { ${methods} }`) });

  test('fields, defaults, converters, base classes and embedded objects', async () => {
    const files = {
      'Base.java': room('abstract class Base implements java.io.Serializable { @PrimaryKey int id; String draft; }'),
      'Spot.java': room('class Spot { double x; @NonNull String label; }'),
      'Types.java': room('class Types { @TypeConverter static Long from(Date date) { return 0L; } }'),
      'Bed.java': room(`@Entity(ignoredColumns = "draft") class Bed extends Base implements other.Listed {
        enum Soil { CLAY }
        static int count; transient int cache; @Ignore String shown;
        @NonNull @ColumnInfo(defaultValue = "new") String state;
        @ColumnInfo(defaultValue = "0", index = true) boolean isWet;
        Date dug; Soil soil; byte[] photo;
        @Embedded(prefix = "from_") Spot from;
        @NonNull @Embedded Spot to;
      }`),
    };
    assert.deepEqual(await ddlOf(files), [
      "CREATE TABLE Bed (state TEXT NOT NULL DEFAULT 'new', isWet INTEGER NOT NULL DEFAULT 0, dug INTEGER, soil TEXT, " +
        'photo BLOB, from_x REAL, from_label TEXT, x REAL NOT NULL, label TEXT NOT NULL, id INTEGER NOT NULL PRIMARY KEY)',
      'CREATE INDEX index_Bed_isWet ON Bed (isWet)',
    ]);
  });

  test('keys and indexes', async () => {
    const tag =
      room(`@Entity(primaryKeys = {"plant", "word"}, indices = @Index(value = {"word", "rank"}, unique = true),
      foreignKeys = {@ForeignKey(entity = Plant.class, parentColumns = "id", childColumns = "plant", onDelete = ForeignKey.SET_NULL)})
      class Tag { long plant; @NonNull String word; Integer rank; }`);
    assert.deepEqual(await ddlOf({ ...PLANT, 'Tag.java': tag }), [
      'CREATE TABLE plants (id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, common_name TEXT)',
      'CREATE TABLE Tag (plant INTEGER NOT NULL, word TEXT NOT NULL, rank INTEGER, PRIMARY KEY (plant, word), ' +
        'FOREIGN KEY (plant) REFERENCES plants (id) ON DELETE SET NULL)',
      'CREATE UNIQUE INDEX index_Tag_word_rank ON Tag (word, rank)',
    ]);
  });

  test('queries, also through a constant', async () => {
    const files = dao(`String ALL = "SELECT name FROM " + Plant.TABLE;
      @Query(ALL) String[] all();
      @Query(value = "SELECT * FROM plants WHERE id IN (:ids) AND common_name = :name") Plant some(long[] ids, String name);`);
    assert.deepEqual(await faultsIn(files), ['unknown-column name']);
  });

  test('placeholders are the parameters of the method', async () => {
    const [missing, unused] = [
      '@Query("DELETE FROM plants WHERE id = :key")',
      '@Query("DELETE FROM plants WHERE id = 1")',
    ];
    assert.deepEqual(await faultsIn(dao(`${missing} void a(long id); ${unused} void b(long id);`)), [
      `binding-name ${missing}`,
      `binding-name ${unused}`,
    ]);
  });

  test('a placeholder in backticks', async () => {
    const files = dao('@Query("SELECT name FROM plants WHERE id > :`from`") String a(long from);');
    assert.deepEqual(await faultsIn(files), ['unknown-column name']);
  });

  test('views and full-text tables', async () => {
    const files = {
      ...dao(`@Query("SELECT label, id FROM labels") String a();
        @Query("SELECT docid, rowid, lid, title FROM Words WHERE Words MATCH :word AND body != ''") String b(String word);`),
      'Label.java': room(
        '@DatabaseView(value = "SELECT common_name AS label FROM plants", viewName = "labels") class Label {}',
      ),
      'Tall.java': room('@DatabaseView("SELECT height FROM plants") class Tall {}'),
      'Words.java': room(`@Fts4(languageId = "lid") @Entity class Words {
        @PrimaryKey @ColumnInfo(name = "rowid") int id; int lid; String body; }`),
    };
    assert.deepEqual(await faultsIn(files), ['unknown-column id', 'unknown-column title', 'unknown-column height']);
  });

  test('a base class from elsewhere leaves only its own table open', async () => {
    const files = {
      ...dao('@Query("SELECT made FROM Pot") long a(); @Query("SELECT height FROM plants") long b();'),
      'Pot.java': room('import other.Stamped; @Entity class Pot extends Stamped { @PrimaryKey long id; }'),
    };
    assert.deepEqual(await faultsIn(files), ['unknown-column height']);
  });

  test('the newest exported schema stands in for entities that are not in the workspace', async () => {
    const exported = (...tables: string[]): string => {
      const entities = tables.map((table) => {
        const [tableName, column] = table.split('.');
        return { tableName, createSql: `CREATE TABLE IF NOT EXISTS \`\${TABLE_NAME}\` (\`${column}\` TEXT)` };
      });
      return JSON.stringify({ formatVersion: 1, database: { entities } }, null, 2);
    };
    const files = {
      'app/schemas/shop.Db/9.json': exported('pot.size', 'tray.size'),
      'app/schemas/shop.Db/10.json': exported('pot.litres'),
      'app/Pots.java': room(`@Dao interface Pots { @Query("SELECT litres, size FROM pot") String a();
        @Query("SELECT size FROM tray") String b(); }`),
    };
    assert.deepEqual(await faultsIn(files), ['unknown-column size', 'unknown-table tray']);
    const entity = room('@Entity class Pot { @PrimaryKey long size; }');
    assert.deepEqual(await faultsIn({ ...files, 'app/Pot.java': entity }), [
      'unknown-column litres',
      'unknown-table tray',
    ]);
  });

  test('a Kotlin property is NOT NULL unless its type has a question mark', async () => {
    const entity = `import androidx.room.*
      @Entity(indices = [Index("name", unique = true)])
      data class Pot(@PrimaryKey val id: Long, val name: String, @ColumnInfo(name = "kind") var type: String?, scale: Int) {
        var note = ""
        @Ignore var shown: Boolean = false
        val title: String get() = name
        companion object { const val LIMIT = 3 }
      }`;
    assert.deepEqual(await ddlOf({ 'Pot.kt': entity }), [
      'CREATE TABLE Pot (id INTEGER NOT NULL PRIMARY KEY, name TEXT NOT NULL, kind TEXT, note TEXT NOT NULL)',
      'CREATE UNIQUE INDEX index_Pot_name ON Pot (name)',
    ]);
  });

  test("another library's annotations are not Room's", async () => {
    const files = { 'Pot.java': room('import javax.persistence.Entity; @Entity class Pot { long id; }') };
    assert.deepEqual(await ddlOf(files), []);
  });
});

describe('ORMLite', () => {
  const ormLite = (code: string): string =>
    `import com.j256.ormlite.field.*; import com.j256.ormlite.table.*; import com.j256.ormlite.dao.Dao;\n${code}`;
  const FILES = {
    'Bed.java': ormLite('class Bed { @DatabaseField(id = true) String code; }'),
    'Plant.java': ormLite(`@DatabaseTable(tableName = "plants") class Plant {
      @DatabaseField(generatedId = true) long id;
      @DatabaseField(columnName = "common_name", canBeNull = false, defaultValue = "weed", index = true) String name;
      @DatabaseField(foreign = true, uniqueCombo = true) Bed bed;
      @DatabaseField(foreign = true, foreignColumnName = "code", uniqueCombo = true) Bed home;
      @DatabaseField(persisted = false) int shown;
      int cache;
      static void create(Object source) { TableUtils.createTable(source, Plant.class); TableUtils.createTable(source, Bed.class); }
    }`),
  };

  test('tables', async () => {
    assert.deepEqual(await ddlOf(FILES), [
      'CREATE TABLE bed (code VARCHAR PRIMARY KEY)',
      "CREATE TABLE plants (id INTEGER PRIMARY KEY AUTOINCREMENT, common_name VARCHAR NOT NULL DEFAULT 'weed', bed_id, " +
        'home_code, UNIQUE (bed_id, home_code))',
      'CREATE INDEX plants_common_name_idx ON plants (common_name)',
    ]);
  });

  test('raw SQL', async () => {
    const use = ormLite(`class Use { void f(Dao<Plant, Long> dao, String s) {
      dao.queryRaw("SELECT cache FROM plants WHERE id = ?", s);
      dao.updateRaw("UPDATE plants SET bed_id = ?", s, "x");
    } }`);
    assert.deepEqual(await faultsIn({ ...FILES, 'Use.java': use }), ['unknown-column cache', 'binding-count s, "x"']);
  });
});

test('greenDAO', async () => {
  const entity = `import org.greenrobot.greendao.annotation.*;
    @Entity(indexes = {@Index(value = "commonName, sownAt DESC", unique = true)}) class GardenPlant extends Base {
      @Id(autoincrement = true) Long id;
      @NotNull String commonName;
      java.util.Date sownAt;
      @Property(nameInDb = "cm") int height;
      @Convert(converter = Soils.class, columnType = String.class) Soil soil;
      long bedId;
      @ToOne(joinProperty = "bedId") Bed bed;
      @ToMany(referencedJoinProperty = "plantId") List<Tag> tags;
      @Transient int shown; transient DaoSession daoSession;
    }`;
  assert.deepEqual(await ddlOf({ 'GardenPlant.java': entity }), [
    'CREATE TABLE GARDEN_PLANT (_id INTEGER PRIMARY KEY AUTOINCREMENT, COMMON_NAME TEXT NOT NULL, SOWN_AT INTEGER, ' +
      'cm INTEGER NOT NULL, SOIL TEXT, BED_ID INTEGER NOT NULL)',
    'CREATE UNIQUE INDEX IDX_GARDEN_PLANT_COMMON_NAME_SOWN_AT ON GARDEN_PLANT (COMMON_NAME, SOWN_AT)',
  ]);
});
