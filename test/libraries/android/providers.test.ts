import { androidTest, screen } from './app';

const ROW = 'ContentValues v = new ContentValues(); v.put("name", s); v.put("hight", 1);';

androidTest('content providers', [
  [
    'the URI chooses the table',
    screen(`resolver.query(Garden.PLANTS, new String[] {"name"}, null, null, null);
      resolver.query(Garden.BEDS, new String[] {"name"}, null, null, "plce");`),
    ['unknown-column name', 'unknown-column plce'],
  ],
  [
    'a row by its id, through a method of the provider',
    screen('managedQuery(ContentUris.withAppendedId(Garden.PLANTS, id), new String[] {"nme"}, null, null, null);'),
    ['unknown-column nme'],
  ],
  [
    'a selection that the provider adds to',
    screen(`${ROW} resolver.update(Garden.PLANTS, v, "bde = ?", new String[] {s});
      resolver.delete(Garden.BEDS, "plce = 1", null); resolver.delete(Garden.BEDS, null, null);`),
    ['unknown-column hight', 'unknown-column bde', 'unknown-column plce'],
  ],
  [
    'the arguments are counted',
    screen('resolver.query(Garden.BEDS, null, "id = ?", new String[] {s, s}, null);'),
    ['binding-count new String[] {s, s}'],
  ],
  [
    'rows for bulkInsert',
    screen(`List<ContentValues> rows = new ArrayList<>(); while (b) { ${ROW} rows.add(v); }
      resolver.bulkInsert(Garden.PLANTS, rows.toArray(new ContentValues[0]));`),
    ['unknown-column hight'],
  ],
  [
    'operations of a batch',
    screen(`ContentProviderOperation.newUpdate(Garden.BEDS).withValue("plce", s).withSelection("idd = 1", null).build();
      ContentProviderOperation.Builder made = ContentProviderOperation.newInsert(Garden.PLANTS);
      made.withValue("name", s).withValue("hight", 1); made.build();`),
    ['unknown-column plce', 'unknown-column idd', 'unknown-column hight'],
  ],
  [
    'a cursor has exactly the columns that are asked for',
    screen(`Cursor c = resolver.query(Garden.PLANTS, new String[] {"name"}, null, null, null);
      c.getColumnIndex("NAME"); c.getColumnIndex("height");`),
    ['unknown-result-column "height"'],
  ],
  [
    "other apps' providers, and URIs that aren't known",
    screen(`resolver.query(Uri.parse("content://sms/inbox"), new String[] {"body"}, null, null, null);
      resolver.query(Uri.parse(s), new String[] {"body"}, null, null, null);
      Uri.Builder made = Garden.BASE.buildUpon(); made.appendPath("beds");
      resolver.query(made.build(), new String[] {"place"}, null, null, null);`),
    [],
  ],
]);
