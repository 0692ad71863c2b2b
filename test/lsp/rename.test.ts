import Sqlite from 'better-sqlite3';
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test, type TestContext } from 'node:test';
import { TextDocument } from 'vscode-languageserver-textdocument';
import type { AnnotatedTextEdit, WorkspaceEdit } from 'vscode-languageserver/node';
import { startClient } from '../support/lsp-client';

const EDITOR = {
  workspace: {
    workspaceFolders: true,
    workspaceEdit: { documentChanges: true, resourceOperations: ['create'], changeAnnotationSupport: {} },
  },
  textDocument: { rename: { prepareSupport: true, honorsChangeAnnotations: true } },
};

/** In the files, `«old»` must become the new name, `«old→text»` that text, and `⟨old⟩` must be offered for confirmation. */
async function project(t: TestContext, marked: Record<string, string>, capabilities: object = EDITOR) {
  const spell = (text: string, name?: string) =>
    text.replace(/«(.*?)(?:→(.*?))?»/g, (_, old, other) =>
      name === undefined ? old : (other?.replaceAll('⏎', '\n') ?? name),
    );
  const files = Object.fromEntries(
    Object.entries(marked).map(([name, text]) => [name, spell(text).replace(/[⟨⟩]/g, '')]),
  );
  const client = await startClient(t, files, { capabilities });
  const at = async (file: string, position: string) => {
    if (!client.document(file)) await client.openReady(file);
    return client.at(file, position);
  };
  const rename = async (file: string, position: string, newName: string) =>
    client.request<WorkspaceEdit>('textDocument/rename', { ...(await at(file, position)), newName });
  const expectRename = async (
    file: string,
    position: string,
    newName: string,
    created: Record<string, string> = {},
  ) => {
    const { documentChanges = [], changeAnnotations } = await rename(file, position, newName);
    const after = { ...files };
    for (const change of documentChanges) {
      const name = ('kind' in change ? (change as { uri: string }) : change.textDocument).uri.slice(
        client.uri('').length + 1,
      );
      if ('kind' in change) after[name] = '';
      else {
        const document = TextDocument.create('', '', 0, after[name]!);
        const edits = (change.edits as AnnotatedTextEdit[]).map((edit) =>
          changeAnnotations?.[edit.annotationId]?.needsConfirmation
            ? { ...edit, newText: `⟨${document.getText(edit.range)}⟩` }
            : edit,
        );
        after[name] = TextDocument.applyEdits(document, edits);
      }
    }
    const expected = Object.entries(marked).map(([name, text]) => [name, spell(text, newName)]);
    assert.deepEqual(after, { ...Object.fromEntries(expected), ...created });
    return after;
  };
  return { client, at, rename, expectRename };
}

const SCHEMA =
  'CREATE TABLE team (id INTEGER PRIMARY KEY, «title» TEXT);\nCREATE TABLE race (id INTEGER PRIMARY KEY, title TEXT, name TEXT);\n';

test('a column is renamed in scripts, strings, constants and row reads, and its namesakes stay', async (t) => {
  const { client, at, expectRename } = await project(t, {
    'schema.sql': `${SCHEMA}CREATE INDEX title ON team («title»);
CREATE TABLE fan (team TEXT REFERENCES team ("«title»"));
CREATE VIEW named AS SELECT «title» FROM team;
CREATE TRIGGER log AFTER UPDATE OF «title» ON team BEGIN UPDATE race SET title = new.«title»; END;
SELECT «title», 'title' FROM named;
WITH t AS (SELECT «title» FROM team) SELECT «title» AS title FROM t ORDER BY title;`,
    'a.py': `import sqlite3
def f(db, title, table):
    db.execute("UPDATE team SET «title» = :title", {"title": title})
    db.execute(f"SELECT ⟨title⟩ FROM {table}")
    for row in db.execute("SELECT * FROM team"):
        print(row["«title»"])
    for row in db.execute("SELECT title FROM race"):
        print(row["title"])
def show(row):
    return row["⟨title⟩"]
`,
    'names.ts': "export const TITLE = '«title»';\n",
    'b.ts': `import Database from 'better-sqlite3';
import { TITLE } from './names';
const db = new Database(':memory:');
const row = db.prepare(\`SELECT \${TITLE} FROM team\`).get();
console.log(row.«title»);
const { «title→label: title» } = db.prepare('SELECT t.«title» FROM team t').get();
db.prepare(\`SELECT «\${TITLE}→title» FROM race\`);
`,
    'C.java': `import android.content.ContentValues;
import android.database.Cursor;
import android.database.sqlite.SQLiteDatabase;
class C {
  void f(SQLiteDatabase db, String title) {
    ContentValues values = new ContentValues();
    values.put("«title»", title);
    db.insert("team", null, values);
    Cursor c = db.query("team", new String[] {"«title»"}, null, null, null, null, null);
    c.getColumnIndexOrThrow("«title»");
  }
}`,
    'd.kt':
      'import android.database.sqlite.SQLiteDatabase\nfun f(db: SQLiteDatabase) { db.execSQL("UPDATE team SET «title» = 1") }\n',
    'e.pl':
      'use DBI;\nmy $dbh = DBI->connect("dbi:SQLite:dbname=:memory:");\n$dbh->do("UPDATE team SET «title» = 2");\n',
  });
  const after = await expectRename('a.py', 'SET ti|tle', 'label');
  new Sqlite(':memory:')
    .exec(after['schema.sql']!)
    .exec("PRAGMA foreign_keys = OFF; UPDATE team SET label = 'x'")
    .close();
  assert.deepEqual(client.shown, []);
  for (const [file, position] of [
    ['schema.sql', 'KEY, ti|tle'],
    ['schema.sql', "ti|tle, 'title' FROM named"],
    ['names.ts', 'ti|tle'],
    ['b.ts', 'row.ti|tle'],
    ['C.java', 'put("ti|tle'],
  ] as const)
    await expectRename(file, position, 'label');

  const prepare = async (file: string, position: string) =>
    client.request('textDocument/prepareRename', await at(file, position));
  assert.equal(client.textAt('schema.sql', (await prepare('schema.sql', '("ti|tle")')).range), 'title');
  assert.equal(await prepare('a.py', 'db, ti|tle'), null);
  assert.equal(await prepare('b.ts', '${TI|TLE}'), null);
  await assert.rejects(prepare('schema.sql', 'SEL|ECT'), /Only a table or a column/);
  assert.match((await client.hover('a.py', 'SET ti|tle'))!, /team\.title/);
});

test('a table is renamed, past migrations stay, and the ALTER becomes the next one', async (t) => {
  const { client, expectRename } = await project(t, {
    'migrations/009_team.sql':
      '-- migrate:up\nCREATE TABLE team (id INTEGER PRIMARY KEY, team TEXT);\n-- migrate:down\nDROP TABLE team;\n',
    'q.sql': `SELECT «team».team FROM «team» JOIN [«team»] AS other ON other.id = «team».id;
WITH team AS (SELECT 1) SELECT * FROM team;
PRAGMA table_info(«team»);
SELECT 1 FROM sqlite_master WHERE name = '⟨team⟩';`,
    'main.go': 'package main\nfunc f() { db.Query("SELECT id FROM team WHERE id = 1") }\n',
  });
  await expectRename('q.sql', 'FROM te|am', 'crew', {
    'migrations/010_rename_team_to_crew.sql':
      '-- migrate:up\nALTER TABLE team RENAME TO crew;\n\n-- migrate:down\nALTER TABLE crew RENAME TO team;\n',
  });
  assert.match(
    client.shown[0]!,
    /adds the migration migrations\/010_rename_team_to_crew\.sql\. 1 place needs a look\.\nmain\.go:2: /,
  );
});

test('a database is left alone, and a plain client is told the ALTER and the possible uses', async (t) => {
  const code = 'import sqlite3\ndb = sqlite3.connect("a.db")\ndb.execute("SELECT title FROM team")\nKEYS = ["title"]\n';
  const { client, rename } = await project(t, { 'a.db': SCHEMA, 'a.py': code }, {});
  const stored = readFileSync(join(client.root, 'a.db'));
  const { changes } = await rename('a.py', 'ti|tle', 'order');
  assert.deepEqual(Object.keys(changes!), [client.uri('a.py')]);
  assert.equal(
    TextDocument.applyEdits(client.document('a.py'), changes![client.uri('a.py')]!),
    code.replace('title', '\\"order\\"'),
  );
  assert.match(
    client.shown[0]!,
    /ALTER TABLE team RENAME COLUMN title TO "order";.*\na\.py:4: This string is the old name/,
  );
  assert.deepEqual(readFileSync(join(client.root, 'a.db')), stored);
});

test('upgrade code keeps the old name of a constant that changes', async (t) => {
  const { client, expectRename } = await project(t, {
    'Page.java': 'class Page { static final String TITLE = "Home"; String heading() { return TITLE + Page.TITLE; } }',
    'Helper.java': `import android.database.sqlite.*;
class Helper extends SQLiteOpenHelper {
  static final String TITLE = "«title»";
  public void onCreate(SQLiteDatabase db) { db.execSQL("CREATE TABLE team (id INTEGER, " + TITLE + " TEXT)"); }
  public void onUpgrade(SQLiteDatabase db, int from, int to) {
    if (from < 2) db.execSQL("ALTER TABLE team ADD COLUMN " + «TITLE→"title"» + " TEXT");
  }
  void share(Bundle extras) { extras.putString(TITLE, "x"); }
}`,
  });
  await expectRename('Helper.java', '"ti|tle"', 'label');
  assert.match(
    client.shown[0]!,
    /RENAME COLUMN title TO label; 1 place needs a look\.\nHelper\.java:8: TITLE gets the new name as its value[^\n]*$/,
  );
});

const ALCHEMY =
  'from sqlalchemy import ForeignKey\nfrom sqlalchemy.orm import DeclarativeBase, Mapped, mapped_column\nclass Base(DeclarativeBase): pass\n';

const MODELS: Record<string, string> = {
  'django/models.py':
    'from django.db import models\nclass Team(models.Model):\n    title = models.CharField(max_length=9«→, db_column="label"»)\n    class Meta:\n        db_table = "team"\n',
  'peewee/m.py': 'from peewee import *\nclass Team(Model):\n    title = TextField(column_name="«title»")\n',
  'alchemy/m.py':
    'import sqlalchemy as sa\nfrom sqlalchemy.orm import declarative_base\nBase = declarative_base()\nclass Team(Base):\n    __tablename__ = "team"\n    id = sa.Column(sa.Integer, primary_key=True)\n    title = sa.Column(«→"label", »sa.Text)\n',
  'drizzle/m.ts':
    "import { sqliteTable, text } from 'drizzle-orm/sqlite-core';\nexport const team = sqliteTable('team', { title: text('«title»') });\nexport const race = sqliteTable('race', { title: text('title') });\n",
  'drizzle without a name/m.ts':
    "import { sql } from 'drizzle-orm';\nimport { sqliteTable, text } from 'drizzle-orm/sqlite-core';\nexport const team = sqliteTable('team', { title: text(«→'label'») });\ndb.all(sql`SELECT ${team.title} FROM ${team}`);\n",
  'typeorm/m.ts':
    "import { Column, Entity, PrimaryColumn } from 'typeorm';\n@Entity('team')\nexport class Team {\n  @PrimaryColumn() id: number;\n  @Column(«→{ name: 'label' }»)\n  title: string;\n}\n",
  'sequelize/m.js':
    "import { DataTypes, Sequelize } from 'sequelize';\nconst db = new Sequelize('sqlite::memory:');\ndb.define('Team', { title: {«→ field: 'label',» type: DataTypes.TEXT } }, { tableName: 'team' });\n",
  'prisma/schema.prisma':
    'datasource db {\n  provider = "sqlite"\n}\nmodel team {\n  id Int @id\n  title String«→ @map("label")»\n}\n',
  'room/Team.java':
    'import androidx.room.*;\n@Entity(tableName = "team")\nclass Team {\n  @PrimaryKey int id;\n  @ColumnInfo(name = "«title»") String title;\n}\n',
  'room without an annotation/Team.java':
    '«→import androidx.room.ColumnInfo;⏎»import androidx.room.Entity;\n@Entity(tableName = "team")\nclass Team {\n  int id;\n  «→@ColumnInfo(name = "label") »@NonNull private String title;\n}\n',
  'room in Kotlin/Team.kt':
    'import androidx.room.*\n@Entity(tableName = "team", indices = [Index("«title→label»")])\ndata class Team(@PrimaryKey val id: Long, «→@ColumnInfo(name = "label") »val title: String)\n',
  'room with other options/Team.kt':
    'import androidx.room.*\n@Entity(tableName = "team")\nclass Team(\n  @PrimaryKey val id: Long,\n  @ColumnInfo(«→name = "label", »index = true)\n  val title: String,\n)\n',
  'alchemy with annotations/m.py': `${ALCHEMY}class Team(Base):\n    __tablename__ = "team"\n    id: Mapped[int] = mapped_column(primary_key=True)\n    title: Mapped[str]«→ = mapped_column("label")»\n`,
};

for (const [path, model] of Object.entries(MODELS)) {
  const [orm, file] = path.split('/') as [string, string];
  test(`a field of ${orm} keeps its name, and its column gets the new one`, async (t) => {
    const { client, expectRename } = await project(t, { [file]: model, 'q.sql': 'SELECT «title» FROM team;' });
    await expectRename('q.sql', 'ti|tle', 'label');
    assert.match(client.shown[0]!, /RENAME COLUMN title TO label;$/);
    if (model.includes('«title»')) await expectRename(file, model.includes('"«') ? '"ti|tle"' : "'ti|tle'", 'label');
  });
}

const TABLE_MODELS: Record<string, [table: string, model: string]> = {
  'django/shop/models.py': [
    'shop_team',
    'from django.db import models\nclass Team(models.Model):\n    title = models.TextField()«→⏎⏎    class Meta:⏎        db_table = "crew"»\n\nclass Fan(models.Model):\n    team = models.ForeignKey(Team, models.CASCADE)\n',
  ],
  'peewee/m.py': [
    'team',
    'from peewee import *\nclass Team(Model):\n    title = TextField()\n    class Meta:«→⏎        table_name = "crew"»\n        database = db\n',
  ],
  'alchemy/m.py': [
    'team',
    `${ALCHEMY}class Team(Base):\n    __tablename__ = "«team»"\n    id: Mapped[int] = mapped_column(primary_key=True)\nclass Fan(Base):\n    __tablename__ = "fan"\n    of = mapped_column(ForeignKey("«team».id"), primary_key=True)\n`,
  ],
  'room/Team.kt': [
    'Team',
    'import androidx.room.*\n@Entity«→(tableName = "crew")»\nclass Team(@PrimaryKey val id: Long)\n',
  ],
  'typeorm/m.ts': [
    'team',
    "import { Entity, PrimaryColumn } from 'typeorm';\n@Entity(«→'crew'»)\nexport class Team {\n  @PrimaryColumn() id: number;\n}\n",
  ],
  'prisma/schema.prisma': [
    'Team',
    'datasource db {\n  provider = "sqlite"\n}\nmodel Team {\n  id Int @id\n«→  @@map("crew")⏎»}\n',
  ],
};

for (const [path, [table, model]] of Object.entries(TABLE_MODELS)) {
  const [orm, ...file] = path.split('/');
  test(`a model of ${orm} keeps its name, and its table gets the new one`, async (t) => {
    const { client, expectRename } = await project(t, {
      [file.join('/')]: model,
      'q.sql': `SELECT id FROM «${table}»;`,
    });
    await expectRename('q.sql', `|${table}`, 'crew');
    assert.match(client.shown[0]!, /RENAME TO crew;$/);
  });
}

test('reads follow in the form of their language, and keys and strings of builders are offered', async (t) => {
  const { expectRename } = await project(t, {
    'schema.sql': SCHEMA,
    'a.pl': `use DBI;
my $dbh = DBI->connect("dbi:SQLite:dbname=:memory:");
my $row = $dbh->selectrow_hashref("SELECT «title» FROM team");
print $row->{«title»}, $other->{⟨title⟩}, $title;
`,
    'b.py': `import sqlite3
db = sqlite3.connect(":memory:")
db.row_factory = sqlite3.Row
print(db.execute("SELECT max(«title») FROM team").fetchone()["max(«title»)"])
class Team(NamedTuple):
    ⟨title⟩: str
def show(
    title: str,
):
    return Team(⟨title⟩=title.title()).⟨title⟩
`,
    'store.ts': `import Database from 'better-sqlite3';
export interface Row { id: number; ⟨title⟩?: string }
export const first = (): Row => new Database(':memory:').prepare('SELECT «title» FROM team').get();
export function add(id: number, title: string) {
  knex('team').insert({ id, ⟨title⟩ }).returning(['t.⟨title⟩', '⟨title⟩ as x', 'page.title', \`\${title}\`]);
}
`,
    'page.ts':
      "import { first } from './store';\nconsole.log(first().⟨title⟩);\nconst { ⟨title⟩ = '' } = first();\nif (a) { title = 1; }\n",
    'other.ts': 'console.log(document.title);\n',
  });
  await expectRename('schema.sql', 'KEY, ti|tle', 'label');
});

test('a name in a PostgreSQL routine is offered', async (t) => {
  const { expectRename } = await project(t, {
    'a.sql': `CREATE TABLE team (id serial PRIMARY KEY, «title» text);
CREATE FUNCTION f() RETURNS text AS $$ SELECT ⟨title⟩::text FROM team $$ LANGUAGE sql;
CREATE FUNCTION g() RETURNS text AS $$ SELECT title FROM race $$ LANGUAGE sql;`,
  });
  await expectRename('a.sql', 'ti|tle', 'label');
});

test('an upgrade that builds a copy from the live DDL is listed', async (t) => {
  const { client, expectRename } = await project(t, {
    'a.py': `import sqlite3
db = sqlite3.connect("a.db")
def ddl(name):
    return f"CREATE TABLE IF NOT EXISTS {name} (id INT, «title» TEXT)"
db.execute(ddl("team"))
db.execute("SELECT «title» FROM team")
if db.execute("PRAGMA user_version").fetchone()[0] == 1:
    db.execute(ddl("team_new"))
    db.execute("INSERT INTO team_new SELECT * FROM team")
    db.execute("DROP TABLE team")
    db.execute("ALTER TABLE team_new RENAME TO team")
`,
  });
  await expectRename('a.py', 'SELECT ti|tle', 'label');
  assert.match(client.shown[0]!, /a\.py:8: This upgrade code shares its SQL/);
});

test('a rename that would break a statement or change its meaning is refused', async (t) => {
  const { client, rename } = await project(t, { 'schema.sql': SCHEMA, 'q.sql': '' });
  await client.openReady('q.sql');
  const refuses = async (sql: string, position: string, name: string, message: RegExp) => {
    await client.edit('q.sql', 0, client.document('q.sql').getText().length, sql);
    await assert.rejects(rename('schema.sql', position, name), message, sql);
  };
  await refuses('', 'ti|tle', 'ID', /team already has a column ID/);
  await refuses('', 'ti|tle', ' ', /one line of text/);
  await refuses('', 'te|am', 'race', /already has something named race/);
  await refuses(
    'SELECT 1 FROM team JOIN race USING (title)',
    'ti|tle',
    'label',
    /q\.sql:1, the new name would cause a fault/,
  );
  await refuses('SELECT 1 FROM team NATURAL JOIN race', 'ti|tle', 'label', /NATURAL JOIN/);
  await refuses(
    'SELECT 1 FROM race WHERE id IN (SELECT id FROM team WHERE name = 1)',
    'ti|tle',
    'name',
    /mean another column/,
  );
  await refuses('SELECT id AS label FROM team ORDER BY title', 'ti|tle', 'label', /mean another column/);
  await refuses('WITH crew AS (SELECT 1) SELECT * FROM team', 'te|am', 'crew', /already gives that name/);
  await client.diagnostics('schema.sql', []);
});

test('a column that is spelt like a keyword or a type is told from them', async (t) => {
  const { expectRename } = await project(t, {
    'a.sql': 'CREATE TABLE t (id INT, «desc» TEXT, b TEXT);\nSELECT «desc» FROM t ORDER BY «desc» desc, id desc;',
  });
  await expectRename('a.sql', 'de|sc TEXT', 'about');
});

test('a use that cannot be edited is listed, and does not hold up the others', async (t) => {
  const { client, expectRename } = await project(t, {
    'a.py': `import sqlite3
db = sqlite3.connect(":memory:")
db.execute("CREATE TABLE «team» (id INT, title TEXT)")
def f():
    fields = ", ".join(["team." + each for each in ["id", "title"]])
    db.execute("SELECT " + fields + " FROM «team»")
`,
  });
  await expectRename('a.py', 'TABLE te|am', 'crew');
  assert.deepEqual(client.shown, ['1 place needs a look.\na.py:5: This use has to be changed by hand.']);
});
