import assert from 'node:assert/strict';
import { test } from 'node:test';
import { check, type Files, problems } from '../support/project';

const PLANT = `import kotlin.Boolean;
import kotlin.collections.List;

CREATE TABLE plant (
  id INTEGER AS VALUE NOT NULL PRIMARY KEY,
  name TEXT NOT NULL,
  hardy INTEGER AS Boolean NOT NULL DEFAULT 0,
  tags TEXT AS @Deprecated("old") kotlin.collections.Map<String, List<String>>,
  shout TEXT AS (upper(name)),
  size INTEGER CHECK (CAST(size AS TEXT) <> '')
);
`;

const CASES: Record<string, readonly [Files, ...string[]]> = {
  'imports, labels, groups and Kotlin types are not SQL': [
    {
      'Plant.sq': `${PLANT}
/** All of them. */
select:
SELECT id, hardy, tags, shout FROM plant WHERE name = : name AND id IN :ids OR id NOT IN ?;

add: INSERT INTO plant VALUES ?;

rename {
  UPDATE plant SET name = :name WHERE id = :id;
  INSERT OR IGNORE INTO plant (id, name) VALUES ?;
}
`,
    },
  ],
  'faults are found after a label, in a group and beside a list': [
    {
      'Plant.sq': `${PLANT}a:\nSELECT nam FROM plant WHERE id IN ?;\nb {\n DELETE FROM plants;\n UPDATE plant SET hard = 1;\n}`,
    },
    'Plant.sq unknown-column nam',
    'Plant.sq unknown-table plants',
    'Plant.sq unknown-column hard',
  ],
  'a query may stand above its table, or in another file': [
    {
      'Plant.sq': `all:\nSELECT name, colour FROM named; -- first\nCREATE VIEW named AS SELECT name FROM plant;\nCREATE TABLE plant (name TEXT); -- last`,
      'Other.sq': 'count:\nSELECT count(name), max(age) FROM plant;',
    },
    'Other.sq unknown-column age',
    'Plant.sq unknown-column colour',
  ],
  'a labelled DROP leaves the schema as it is': [
    {
      'Plant.sq': `${PLANT}reset:\nDROP TABLE plant;\nall:\nSELECT name, age FROM plant;`,
      'B.sq': 'b:\nSELECT id FROM plant;',
    },
    'Plant.sq unknown-column age',
  ],
  'FTS5 columns may have types': [
    {
      'Search.sq':
        'CREATE VIRTUAL TABLE search USING fts5(id INTEGER AS Long NOT NULL, body TEXT);\nq:\nSELECT body, title FROM search;',
    },
    'Search.sq unknown-column title',
  ],
  'migrations that define the schema run in the order of their numbers': [
    {
      'db/v2__tags.sqm': 'import kotlin.Boolean;\nALTER TABLE plant ADD COLUMN hardy INTEGER AS Boolean;',
      'db/v10__rename.sqm': 'ALTER TABLE plant RENAME COLUMN hardy TO tough;',
      'db/v1__start.sqm': 'CREATE TABLE plant (name TEXT);',
      'db/Plant.sq': 'all:\nSELECT name, tough, hardy FROM plant;',
    },
    'db/Plant.sq unknown-column hardy',
  ],
  'a migration meets the tables as they were': [
    {
      'db/Plant.sq': PLANT,
      'db/1.sqm':
        'ALTER TABLE plant ADD COLUMN hardy INTEGER AS Boolean NOT NULL DEFAULT 0;\nUPDATE plant SET hardy = frostproof;\nALTER TABLE plant DROP COLUMN frostproof;',
    },
  ],
  'an ignore comment may stand above the label': [
    {
      'Plant.sq': `${PLANT}\n-- rowcall-ignore: unknown-column\na:\nSELECT nam FROM plant;\nb:\nSELECT hard FROM plant;`,
    },
    'Plant.sq unknown-column hard',
  ],
  'Kotlin sees the tables': [
    {
      'Plant.sq': PLANT,
      'A.kt': 'fun f(db: android.database.sqlite.SQLiteDatabase) = db.execSQL("UPDATE plant SET hard = 1")',
    },
    'A.kt unknown-column hard',
  ],
};

for (const [title, [files, ...expected]] of Object.entries(CASES))
  test(title, async () => assert.deepEqual(await problems(files), expected));

test('a fix changes only its own text, also where statements are read in another order', async () => {
  const source = 'all:\nSELECT nmae FROM plant WHERE id IN ?;\nCREATE TABLE plant (id INTEGER AS Int, name TEXT);\n';
  const [finding] = await check({ 'Plant.sq': source });
  assert.deepEqual(finding!.fixes[0]!.files, { 'Plant.sq': source.replace('nmae', 'name') });
});
