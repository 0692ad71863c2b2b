import { androidTest, java, screen } from './app';

const ALL = 'db.query("plant", null, null, null, null, null, null)';
const row = (body: string) => ({
  'Row.java': java(`class Row { static Object from(Cursor c, boolean isFull) { ${body} } }`),
});

androidTest('cursors that are read at a distance', [
  [
    'inside try, unless the handler is for a missing column',
    screen(`Cursor c = ${ALL};
      try { parse(c.getString(c.getColumnIndex("sown"))); } catch (java.io.IOException e) { }
      try { c.getColumnIndexOrThrow("old"); } catch (IllegalArgumentException e) { }`),
    ['unknown-result-column "sown"'],
  ],
  [
    'inside a try for an exception that this read does not throw',
    screen(`Cursor c = ${ALL};
      try { parse(c.getString(c.getColumnIndex("sown"))); } catch (IllegalArgumentException e) { }`),
    ['unknown-result-column "sown"'],
  ],
  [
    'in another file, from either of two queries',
    screen(`Cursor c; if (b) c = ${ALL}; else c = db.query("plant", null, "height > 1", null, null, null, null);
      Row.from(c, b);`),
    ['Row.java unknown-result-column "sown"'],
    row('return c.getString(c.getColumnIndex("sown"));'),
  ],
  [
    'after a guard on the row, but not after one on the caller or on a kind of row',
    screen(`Cursor c = ${ALL}; Row.from(c, b);`),
    ['Row.java unknown-result-column "sown"', 'Row.java unknown-result-column "picked"'],
    row(`if (c == null || c.isNull(c.getColumnIndex("name"))) return null;
      c.getColumnIndex("sown");
      String name = c.getString(1); if (name == null) return null;
      c.getColumnIndex("picked");
      if (c.getInt(3) == 2) c.getColumnIndex("place");
      if (!isFull) return null;
      return c.getColumnIndex("extra");`),
  ],
  [
    'in a method that is given the query',
    screen(
      'list(db, "SELECT name FROM plant");',
      `void list(SQLiteDatabase db, String sql) { rows(db, sql); }
      void rows(SQLiteDatabase db, String sql) { Cursor c = db.rawQuery(sql, null);
        while (c.moveToNext()) { c.getColumnIndex("name"); c.getColumnIndex("height"); } }`,
    ),
    ['unknown-result-column "height"'],
  ],
  [
    'in a field that each method fills anew',
    screen(
      `held = ${ALL}; new Row(); log(); held.getColumnIndex("place"); refill(db, s); held.getColumnIndex("other");`,
      'Cursor held; void log() { } void refill(SQLiteDatabase db, String sql) { held = db.rawQuery(sql, null); }',
    ),
    ['unknown-result-column "place"'],
  ],
  [
    'of a table with an older definition beside the current one',
    screen(`Cursor all = db.rawQuery("SELECT * FROM plant", null); all.getColumnIndex("height"); all.getColumnIndex("place");
      Cursor some = db.rawQuery("SELECT height FROM plant", null); some.getColumnIndex("name");`),
    ['unknown-result-column "place"', 'unknown-result-column "name"'],
    {
      'Old.java': java(
        'class Old { void f(SQLiteDatabase db) { db.execSQL("CREATE TABLE plant (_id INTEGER PRIMARY KEY, name TEXT)"); } }',
      ),
    },
  ],
  [
    "in the app's own adapter",
    screen(`Cursor c = ${ALL}; new Rows().swap(c);`),
    ['Rows.java unknown-result-column "place"'],
    {
      'Rows.java': java(`class Rows extends RecyclerView.Adapter<Rows.ViewHolder> { Cursor cursor;
        void swap(Cursor next) { this.cursor = next; }
        public void onBindViewHolder(ViewHolder holder, int at) { cursor.moveToPosition(at); holder.bind(cursor); }
        String onlyForBeds() { return cursor.getString(cursor.getColumnIndex("id")); }
        static class Other extends RecyclerView.ViewHolder { void bind(Cursor c) { } }
        static class ViewHolder { void bind(Cursor c) { c.getColumnIndex("name"); c.getColumnIndex("place"); } } }`),
    },
  ],
]);

const REPOSITORY = {
  'Repository.java': java(`class Repository { SQLiteDatabase db; final String table; final String[] columns;
    Repository(String table, String[] columns) { this.table = table; this.columns = columns; }
    Cursor find(String where) { return db.query(table, columns, where, null, null, null, null); }
    void remove() { db.delete(table, "_id = 1", null); } }`),
};

androidTest("the app's own classes", [
  [
    'a class that stands for one query',
    screen('new Rows(db, new String[] {"name", "place"});'),
    ['unknown-column place'],
    {
      'Rows.java': java(`class Rows { final SQLiteDatabase db; final String[] columns;
        Rows(SQLiteDatabase db, String[] columns) { this.db = db; this.columns = columns; }
        Cursor load() { return db.query("plant", columns, null, null, null, null, null); } }`),
    },
  ],
  [
    'only the methods that are called count for a class with several',
    screen('Repository beds = new Repository("bed", new String[] {"id"}); beds.find("height > 1");'),
    ['unknown-column height'],
    REPOSITORY,
  ],
  [
    'a clause in a file that shows nothing of Android',
    'class Screen { void run(Plants plants) { plants.findWhere("place = 1"); } }',
    ['unknown-column place'],
    {
      'Plants.java': java(`class Plants { SQLiteDatabase db;
        Object findWhere(String where) { return db.query("plant", null, where, null, null, null, null); } }`),
    },
  ],
]);

const ask = (path: string, selection: string): string =>
  `resolver.query(Uri.parse("content://shed/${path}"), null, "${selection}", null, null);`;
const QUERY = 'public Cursor query(Uri uri, String[] columns, String where, String[] args, String order)';
const select = (table: string): string => `db.query(${table}, columns, where, args, null, null, order)`;

androidTest('providers', [
  [
    'that route by an enum',
    screen(`${ask('beds', 'height = 1')} ${ask('plants', 'height = 1')}`),
    ['unknown-column height'],
    {
      'Shed.java': java(`class Shed extends ContentProvider { SQLiteDatabase db;
        enum Route { PLANTS("plants", "plant"), BEDS("beds", "bed"); final String path, table;
          Route(String path, String table) { this.path = path; this.table = table; } }
        static final UriMatcher ROUTES = new UriMatcher(-1);
        static { for (Route route : Route.values()) ROUTES.addURI("shed", route.path, route.ordinal()); }
        ${QUERY} { return ${select('Route.values()[ROUTES.match(uri)].table')}; } }`),
    },
  ],
  [
    'whose patterns are taken from their URIs',
    screen(`resolver.query(Uri.parse(Shed.BEDS + "/" + id), null, "height = 1", null, null);`),
    ['unknown-column height'],
    {
      'Shed.java': java(`class Shed extends ContentProvider { SQLiteDatabase db;
        static final Uri BEDS = Uri.parse("content://shed/beds");
        final UriMatcher routes = new UriMatcher(-1);
        Shed() { routes.addURI(BEDS.getAuthority(), BEDS.getPath() + "/#", 1); }
        ${QUERY} { return ${select('routes.match(uri) == 1 ? "bed" : "plant"')}; } }`),
    },
  ],
  [
    'whose base class runs the query',
    screen(ask('beds', 'height = 1')),
    ['unknown-column height'],
    {
      'BaseProvider.java': java(`abstract class BaseProvider extends ContentProvider { SQLiteDatabase db;
        abstract String tableOf(Uri uri);
        ${QUERY} { return ${select('tableOf(uri)')}; } }`),
      'Shed.java': java(`class Shed extends BaseProvider { static final UriMatcher ROUTES = new UriMatcher(-1);
        static { ROUTES.addURI("shed", "beds", 1); }
        String tableOf(Uri uri) { return ROUTES.match(uri) == 1 ? "bed" : "plant"; } }`),
    },
  ],
  [
    'that add to the routes of their base class',
    screen(`${ask('beds', 'height = 1')} ${ask('plants', 'place = 1')}`),
    ['unknown-column height', 'unknown-column place'],
    {
      'BaseProvider.java': java(`class BaseProvider extends ContentProvider { SQLiteDatabase db;
        static final UriMatcher ROUTES = new UriMatcher(-1);
        static { ROUTES.addURI("shed", "plants", 1); }
        ${QUERY} { if (ROUTES.match(uri) == 1) return ${select('"plant"')}; throw new Error(); } }`),
      'Shed.java': java(`class Shed extends BaseProvider { static { ROUTES.addURI("shed", "beds", 2); }
        ${QUERY} { if (ROUTES.match(uri) == 2) return ${select('"bed"')}; return super.query(uri, columns, where, args, order); } }`),
    },
  ],
  [
    'whose matcher is in a class of its own',
    screen(ask('beds', 'height = 1')),
    ['unknown-column height'],
    {
      'Paths.java': java(`class Paths { static final UriMatcher ROUTES = new UriMatcher(-1);
        static { ROUTES.addURI("shed", "beds", 1); } }`),
      'Shed.java': java(`class Shed extends ContentProvider { SQLiteDatabase db;
        ${QUERY} { return ${select('Paths.ROUTES.match(uri) == 1 ? "bed" : "plant"')}; } }`),
    },
  ],
]);
