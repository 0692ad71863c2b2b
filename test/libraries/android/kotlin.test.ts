import assert from 'node:assert/strict';
import { test } from 'node:test';
import { check, type Files, problems } from '../../support/project';
import { GARDEN } from './app';

const IMPORTS = ['android.content', 'android.database', 'android.database.sqlite', 'android.widget', 'androidx.room']
  .map((name) => `import ${name}.*\n`)
  .join('');

const screen = (body: string, declarations = ''): string =>
  `class Screen(private val helper: Schema, private val resolver: ContentResolver) {
    fun show(db: SQLiteDatabase, s: String?, b: Boolean) {
      ${body}
    }
  }
  ${declarations}`;

const PROVIDER = `class Beds : ContentProvider() {
  private lateinit var helper: Schema
  override fun query(uri: Uri, columns: Array<String>?, selection: String?, args: Array<String>?, order: String?): Cursor? {
    val builder = SQLiteQueryBuilder()
    when (matcher.match(uri)) {
      ALL -> builder.tables = "bed"
      else -> throw IllegalArgumentException("$uri")
    }
    return builder.query(helper.readableDatabase, columns, selection, args, null, null, order).also { it.setNotificationUri(null, uri) }
  }
  override fun insert(uri: Uri, values: ContentValues?): Uri? = when (matcher.match(uri)) {
    ALL -> ContentUris.withAppendedId(uri, helper.writableDatabase.insert("bed", null, values))
    else -> null
  }
  companion object {
    private const val ALL = 1
    val URI: Uri = "content://beds/all".toUri()
    private val matcher = UriMatcher(UriMatcher.NO_MATCH).apply { addURI("beds", "all", ALL) }
  }
}`;

/** The text of Screen.kt, its errors and warnings as `code text`, and further files. */
const CASES: Record<string, readonly [code: string, expected: readonly string[], given?: Files]> = {
  'a query with arrays and constants of Java': [
    screen(
      'helper.readableDatabase.query(Schema.PLANT, arrayOf(Schema.NAME, "age"), "bed = ?", arrayOf<String>(s), null, null, null)',
    ),
    ['unknown-column age'],
  ],
  'too many arguments': [
    screen('db.rawQuery("SELECT name FROM plant WHERE bed = ?", arrayOf(s, s))'),
    ['binding-count arrayOf(s, s)'],
  ],
  'ContentValues in apply, also, with and contentValuesOf': [
    screen(`db.insert("plant", null, ContentValues().apply { put("name", s); s?.let { put("a", it) } })
      db.insert("plant", null, ContentValues().also { it.put("name", s); it.putNull("b") })
      val values = ContentValues()
      with(values) { put("name", s); put("c", 1) }
      db.insert("plant", null, values)
      db.insert("plant", null, contentValuesOf("name" to s, "d" to 1))`),
    ['unknown-column a', 'unknown-column b', 'unknown-column c', 'unknown-column d'],
  ],
  'a required column that is not put': [
    screen('val values = ContentValues().apply { put("height", format(s)) }\ndb.insert("plant", null, values)'),
    ['missing-required-column insert'],
  ],
  'an extension that is not seen may put it': [
    screen(`db.insert("plant", null, ContentValues().apply { putName(s) })
      val values = ContentValues()
      values.put("height", 1)
      values.putName(s)
      db.insert("plant", null, values)`),
    [],
  ],
  'extensions that make and fill the values': [
    screen(
      'db.insert("plant", null, Plant().toValues())\ndb.insert("plant", null, ContentValues().apply { putAge() })',
      'fun Plant.toValues() = ContentValues().apply { put("name", name); put("a", 1) }\nfun ContentValues.putAge() { put("age", 1) }',
    ),
    ['unknown-column a', 'unknown-column age'],
  ],
  'extensions in another file of the package': [
    screen(`db.insert("plant", null, Plant().toValues())
      db.rawQuery("SELECT name FROM plant", null).use { it.getString("bed") }`),
    ['Extensions.kt unknown-column a', 'unknown-result-column "bed"'],
    {
      'Extensions.kt': `package app\n${IMPORTS}fun Plant.toValues() = contentValuesOf("name" to name, "a" to 1)
fun Cursor.getString(column: String): String = getString(getColumnIndexOrThrow(column))`,
    },
  ],
  'the database as a receiver': [
    screen(
      'with(helper.writableDatabase) { delete("plant", "a = 1", null) }',
      'fun SQLiteDatabase.wipe() = execSQL("DELETE FROM plant WHERE b = 1")',
    ),
    ['unknown-column a', 'unknown-column b'],
  ],
  'a cursor by name and by number': [
    screen(`db.rawQuery("SELECT name FROM plant", null)?.use { c -> c.getInt(c.getColumnIndexOrThrow("bed")) }
      val cursor = db.query("plant", arrayOf("name"), null, null, null, null, null)
      with(cursor) { while (moveToNext()) Plant().apply { height = getDouble(getColumnIndex("height")) } }
      cursor.getString(1)`),
    ['unknown-result-column "bed"', 'unknown-result-column "height"', 'unknown-result-column 1'],
  ],
  'an adapter needs _id': [
    screen(
      'RowAdapter(db.rawQuery("SELECT name FROM plant", null))',
      'class RowAdapter(cursor: Cursor) : CursorAdapter(null, cursor, 0)',
    ),
    ['cursor-missing-id db.rawQuery("SELECT name FROM plant", null)'],
  ],
  'what an adapter looks up when it is made': [
    screen(
      'RowAdapter(db.rawQuery("SELECT _id FROM plant", null))',
      'class RowAdapter(cursor: Cursor) : CursorAdapter(null, cursor, 0) { val name = cursor.getColumnIndex("name") }',
    ),
    ['unknown-result-column "name"'],
  ],
  'a cursor without a type is followed into a function': [
    screen(
      'val cursor = names(db)\nexport(cursor)',
      'fun names(db: SQLiteDatabase) = db.rawQuery("SELECT name FROM plant", null)\nfun export(rows: Cursor) = rows.getColumnIndex("bed")',
    ),
    ['unknown-result-column "bed"'],
  ],
  'the properties of a query builder': [
    screen(
      'SQLiteQueryBuilder().apply { tables = "bed"; appendWhere("a = 1") }.query(db, null, null, null, null, null, null)',
    ),
    ['unknown-column a'],
  ],
  'a provider in Java': [
    screen('resolver.query(Garden.BEDS, arrayOf("name"), null, null, null)'),
    ['unknown-column name'],
  ],
  'a provider in Kotlin': [
    screen(`resolver.query(Beds.URI, arrayOf("place", "a"), null, null, null)
      resolver.insert(Beds.URI, contentValuesOf("b" to 1))
      resolver.query(Uri.parse("content://beds/none"), null, null, null, null)`),
    ['unknown-column a', 'unknown-column b', 'unknown-content-uri Uri.parse("content://beds/none")'],
    { 'Beds.kt': `package app\n${IMPORTS}${PROVIDER}` },
  ],
  'a test for a column is no read of it': [
    screen(`val c = db.rawQuery("SELECT name FROM plant", null)
      c.getColumnIndex("bed").takeIf { it >= 0 }
      val index: Int = c.getColumnIndex("height")
      if (index != -1) c.getInt(index)`),
    [],
  ],
  Room: [
    `const val POTS = "pots"
    @Entity(POTS)
    class Pot(@PrimaryKey val id: Long, @field:ColumnInfo("clay_kind") val clay: String?, size: Int) {
      var litres: Int = size
      @Ignore var shown = false
      val label get() = "$id"
      companion object { const val MAX = 3 }
    }
    @Dao
    interface Pots {
      @Query("SELECT id, clay_kind, litres FROM $POTS WHERE id IN (:ids)") fun some(vararg ids: Long): Cursor
      @Query(
        """
        SELECT shown, label, size FROM pots
        """,
      )
      suspend fun none(): Cursor
    }`,
    ['unknown-column shown', 'unknown-column label', 'unknown-column size'],
  ],
};

for (const [title, [code, expected, given]] of Object.entries(CASES)) {
  test(title, async () => {
    const found = await problems({ ...GARDEN, ...given, 'Screen.kt': `package app\n${IMPORTS}${code}` });
    assert.deepEqual(found.map((each) => each.replace('Screen.kt ', '')).sort(), expected.toSorted());
  });
}

test('an extension that only a migration calls is upgrade code', async () => {
  const step = `val STEP = object : Migration(1, 2) {
      override fun migrate(db: SupportSQLiteDatabase) = db.moveHeights()
    }
    private fun SupportSQLiteDatabase.moveHeights() { execSQL("UPDATE plant SET height = inches * 2.54") }`;
  const errors = async (code: string): Promise<string[]> =>
    (await check({ ...GARDEN, 'Steps.kt': IMPORTS + code })).flatMap(({ severity, at }) =>
      severity === 'error' ? at : [],
    );
  assert.deepEqual(await errors(step), []);
  assert.deepEqual(await errors(`${step}\nfun start(db: SupportSQLiteDatabase) = db.moveHeights()`), ['inches']);
});
