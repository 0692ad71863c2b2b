import { GARDEN, java, screen } from '../../libraries/android/app';
import { ruleTest } from '../../support/rule-test';

const query = (uri: string): string => screen(`Uri uri = ${uri}; resolver.query(uri, null, null, null, null);`);
const provider = (patterns: string, otherwise = 'throw new IllegalArgumentException();') => ({
  'Shed.java': java(`class Shed extends ContentProvider {
    static final UriMatcher MATCHER = new UriMatcher(UriMatcher.NO_MATCH);
    static { ${patterns} }
    SQLiteDatabase db;
    public Cursor query(Uri uri, String[] columns, String selection, String[] args, String order) {
      if (MATCHER.match(uri) == 1) return db.query("bed", columns, selection, args, null, null, order);
      ${otherwise}
    } }`),
});
const TOOLS = 'MATCHER.addURI("shed", "tools", 1);';
const RAKES = query('Uri.parse("content://shed/rakes/old")');

ruleTest('unknown-content-uri', {
  given: GARDEN,
  file: 'Screen.java',
  valid: [
    query('Uri.parse("content://" + Garden.AUTHORITY + "/plants/7?limit=1")'),
    query('Garden.PLANTS.buildUpon().appendPath(s).appendQueryParameter("a", s).build()'),
    query('Uri.withAppendedPath(Garden.BASE, s)'),
    query('Uri.parse("content://elsewhere/plants/x")'),
    { code: RAKES, given: provider(`${TOOLS} MATCHER.addURI("shed", Other.path(), 1);`) },
    { code: RAKES, given: provider(`${TOOLS} Other.addMore(MATCHER);`) },
    { code: RAKES, given: provider(TOOLS, 'return db.query("plant", columns, null, null, null, null, null);') },
  ],
  invalid: [
    { code: query('Uri.withAppendedPath(Garden.BASE, "plant")'), at: 'uri', message: /Did you mean `plants`/ },
    { code: query('ContentUris.withAppendedId(Garden.BEDS, id)'), at: 'uri', message: /`beds\/#`/ },
    { code: query('Uri.withAppendedPath(Garden.PLANTS, "tall")'), at: 'uri' },
    // The wildcard takes the first segment, and the matcher never goes back.
    {
      code: RAKES,
      given: provider('MATCHER.addURI("shed", "*", 1); MATCHER.addURI("shed", "rakes/old", 1);'),
      at: 'uri',
    },
  ],
});
