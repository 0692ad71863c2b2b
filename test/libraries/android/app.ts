import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import { check, type Files } from '../../support/project';

const IMPORTS =
  'import android.content.*; import android.database.*; import android.database.sqlite.*; import android.net.Uri;\n' +
  'import android.widget.*; import android.text.TextUtils; import androidx.sqlite.db.*; import java.util.*;\n';

export const java = (code: string): string => IMPORTS + code;

/** A class with these statements in one method, and these further members. */
export const screen = (body: string, members = ''): string =>
  java(`class Screen { ${members}
    void run(SQLiteDatabase db, SupportSQLiteDatabase support, ContentResolver resolver, String s, boolean b, long id) {
      ${body}
    } }`);

export const GARDEN: Files = {
  'Schema.java': java(`class Schema extends SQLiteOpenHelper {
    static final String PLANT = "plant", NAME = "name", PLACE = "place";
    public void onCreate(SQLiteDatabase db) {
      db.execSQL("CREATE TABLE " + PLANT + " (_id INTEGER PRIMARY KEY, " + NAME + " TEXT NOT NULL, height REAL, bed INT)");
      db.execSQL("CREATE TABLE bed (id INTEGER PRIMARY KEY, " + PLACE + " TEXT)");
    } }`),
  'Garden.java': java(`class Garden extends ContentProvider {
    static final String AUTHORITY = BuildConfig.APPLICATION_ID + ".garden";
    static final Uri BASE = Uri.parse("content://" + AUTHORITY);
    static final Uri PLANTS = BASE.buildUpon().appendPath("plants").build(), BEDS = Uri.withAppendedPath(BASE, "beds");
    static final UriMatcher MATCHER = matcher();
    SQLiteDatabase db;
    static UriMatcher matcher() {
      UriMatcher made = new UriMatcher(UriMatcher.NO_MATCH);
      made.addURI(AUTHORITY, "plants", 0);
      made.addURI(AUTHORITY, "plants/#", 1);
      made.addURI(AUTHORITY, "/beds", 2);
      return made;
    }
    private String tableOf(Uri uri) {
      switch (MATCHER.match(uri)) {
        case 0: case 1: return "plant";
        case 2: return "bed";
        default: throw new IllegalArgumentException();
      }
    }
    private Cursor one(Uri uri, String[] columns) {
      return db.query("plant", columns, "_id = " + ContentUris.parseId(uri), null, null, null, null);
    }
    public Cursor query(Uri uri, String[] columns, String selection, String[] args, String order) {
      Cursor cursor;
      switch (MATCHER.match(uri)) {
        case 1: cursor = one(uri, columns); break;
        case 0: case 2: cursor = db.query(tableOf(uri), columns, selection, args, null, null, order); break;
        default: throw new IllegalArgumentException();
      }
      return cursor;
    }
    public Uri insert(Uri uri, ContentValues values) { db.insert(tableOf(uri), null, values); return uri; }
    public int update(Uri uri, ContentValues values, String selection, String[] args) {
      return db.update(tableOf(uri), values, DatabaseUtils.concatenateWhere("rowid > 0", selection), args);
    }
    public int delete(Uri uri, String selection, String[] args) {
      return db.delete(tableOf(uri), "rowid > 0" + (TextUtils.isEmpty(selection) ? "" : " AND " + selection), args);
    } }`),
};

/** What it shows, the text of Screen.java, its errors and warnings as `code text`, and further files. */
type Case = readonly [title: string, code: string, expected: readonly string[], given?: Files];

export function androidTest(subject: string, cases: readonly Case[]): void {
  describe(subject, () => {
    for (const [title, code, expected, given] of cases) {
      test(title, async () => {
        const findings = await check({ ...GARDEN, ...given, 'Screen.java': code });
        const loud = findings.filter(({ severity }) => severity === 'error' || severity === 'warning');
        assert.deepEqual(
          loud.map(({ file, code: rule, at }) => `${file === 'Screen.java' ? '' : `${file} `}${rule} ${at}`),
          expected,
        );
      });
    }
  });
}
