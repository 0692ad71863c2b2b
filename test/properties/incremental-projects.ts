/** Small programs whose files lean on each other in many ways, and that have faults for an edit to move or mend. */
export const PROJECTS: Record<string, Record<string, string>> = {
  'Python code with helpers and a script of tables': {
    'schema.sql': `CREATE TABLE pot (id INTEGER PRIMARY KEY, name TEXT NOT NULL, height REAL);
CREATE TABLE plant (id INTEGER PRIMARY KEY, pot INTEGER REFERENCES pot (id), kind TEXT);
CREATE INDEX plant_pot ON plant (pot);
`,
    'report.sql': `SELECT name, height FROM pot;
SELECT kind FROM plant WHERE pot = 1;
INSERT INTO pot (name) VALUES ('clay');
SELECT knid FROM plant;
`,
    'names.py': `POT = "pot"
COLUMNS = ["id", "name"]

def order_by(column):
    return " ORDER BY " + column
`,
    'store.py': `import sqlite3
import names

class Store:
    table = "plant"

    def __init__(self, path):
        self.db = sqlite3.connect("garden.db")
        self.limit = " LIMIT 10"

    def find_all(self, table, where):
        return self.db.execute(f"SELECT * FROM {table} WHERE {where}" + self.limit)

    # Subclasses may count another table.
    def count(self):
        return self.db.execute(f"SELECT count(kind) FROM {self.table}").fetchone()

    def upgrade(self):
        version = self.db.execute("PRAGMA user_version").fetchone()[0]
        if version < 2:
            self.db.execute("ALTER TABLE pot ADD COLUMN colour TEXT")
            self.carry_over()
        if version < 3:
            self.db.execute("ALTER TABLE plant ADD COLUMN sown TEXT NOT NULL")

    def carry_over(self):
        self.db.execute("UPDATE pot SET colour = glaze")

def pots(tall):
    db = sqlite3.connect("garden.db")
    sql = "SELECT " + ", ".join(names.COLUMNS) + " FROM " + names.POT
    if tall:
        sql += " WHERE heigth > 3"
    for row in db.execute(sql + names.order_by("name")):
        print(row["name"], row[2])

def rename(name, id):
    db = sqlite3.connect("garden.db")
    db.execute(f"UPDATE pot SET name = '{name}' WHERE id = ?", (id, 1))
    db.close()
`,
    'views.py': `from store import Store

class Shelf(Store):
    title = "table"

def tall():
    return Store("a").find_all("pot", "height > 2 AND colour = 'red'")

def ferns():
    return Store("a").find_all("plant", "kinds = 'fern'")

SPARE = "SELECT nmae FROM pot WHERE id = 1"
`,
  },

  'TypeScript code with a folder of migrations': {
    'migrations/001_start.sql':
      'CREATE TABLE note (id INTEGER PRIMARY KEY, body TEXT);\nCREATE TABLE tag (note INTEGER, label TEXT);\n',
    'migrations/002_title.sql': 'ALTER TABLE note ADD COLUMN title TEXT;\nUPDATE note SET title = body;\n',
    'migrations/003_text.sql': 'ALTER TABLE note RENAME COLUMN body TO text;\nCREATE INDEX by_label ON tag (lable);\n',
    'sql.ts': `export const FIELDS = 'id, title';
export const ALL_TAGS = 'SELECT label FROM tag WHERE note = ?';
export function addColumn(db, table: string, column: string) {
  db.exec(\`ALTER TABLE \${table} ADD COLUMN \${column}\`);
}
`,
    'notes.ts': `import Database from 'better-sqlite3';
import { addColumn, ALL_TAGS, FIELDS } from './sql';

export class Notes {
  private db = new Database('notes.db');
  private byId;

  constructor(private log: string) {
    this.byId = this.db.prepare(\`SELECT \${FIELDS} FROM note WHERE id = ?\`);
    this.db.exec(\`CREATE TABLE IF NOT EXISTS \${this.log} (at TEXT, what TEXT)\`);
  }

  /** The title of one note. */
  title(id: number) {
    return this.byId.get(id).titel;
  }

  tags(id: number) {
    return this.db.prepare(ALL_TAGS).all(id, 2);
  }

  grow() {
    addColumn(this.db, 'note', 'pinned INTEGER');
    if (isPostgres) this.stamp();
  }

  stamp() {
    this.db.exec('UPDATE note SET pinned = 1 WHERE text ILIKE body');
  }

  history() {
    // rowcall-ignore
    this.db.exec('SELECT nothing FROM note');
    return this.db.prepare(\`SELECT at, waht FROM \${this.log}\`).all();
  }
}

export const scratch = () => {
  const db = new Database(':memory:');
  db.exec('CREATE TABLE note (a)');
  return db.prepare('SELECT a, title FROM note').all();
};
`,
  },

  'models and the queries on their tables': {
    'base.py': `from sqlalchemy import Column, Integer
from sqlalchemy.orm import declarative_base

Base = declarative_base()

class Numbered:
    id = Column(Integer, primary_key=True)
`,
    'models.py': `from sqlalchemy import Column, ForeignKey, Integer, String
from base import Base, Numbered

class Kiln(Numbered, Base):
    __tablename__ = "kiln"
    name = Column(String, nullable=False)

    def label(self):
        return self.name

class Firing(Numbered, Base):
    __tablename__ = "firing"
    kiln = Column(Integer, ForeignKey("kiln.id"))
    degrees = Column("heat", Integer)
`,
    'tables.ts': `import { integer, sqliteTable, text } from 'drizzle-orm/sqlite-core';

const stamped = () => ({ madeAt: text('made_at') });

export const glaze = sqliteTable('glaze', {
  id: integer('id').primaryKey(),
  colour: text('colour').notNull(),
  ...stamped(),
});
`,
    'queries.py': `import sqlite3

def hottest(db: sqlite3.Connection):
    return db.execute("SELECT k.name, max(f.heat) FROM firing f JOIN kiln k ON k.id = f.kiln")

def add(db: sqlite3.Connection):
    db.execute("INSERT INTO kiln (id) VALUES (1)")
    db.execute("SELECT degrees FROM firing")

def colours(db: sqlite3.Connection):
    return db.execute("SELECT colour, made_at, color FROM glaze")
`,
  },

  'an Android app': {
    'Beds.java': `package garden;

public class Beds {
  public static final String TABLE = "bed";
  public static final String NAME = "name";

  static String create() {
    return "CREATE TABLE " + TABLE + " (_id INTEGER PRIMARY KEY, " + NAME + " TEXT, width INTEGER)";
  }
}
`,
    'Helper.java': `package garden;

import android.database.sqlite.SQLiteDatabase;
import android.database.sqlite.SQLiteOpenHelper;

public class Helper extends SQLiteOpenHelper {
  public void onCreate(SQLiteDatabase db) {
    db.execSQL(Beds.create());
  }

  public void onUpgrade(SQLiteDatabase db, int oldVersion, int newVersion) {
    if (oldVersion < 2) addWidth(db);
    if (oldVersion < 3) db.execSQL("ALTER TABLE bed ADD COLUMN depth INTEGER");
  }

  private void addWidth(SQLiteDatabase db) {
    db.execSQL("ALTER TABLE bed ADD COLUMN width INTEGER");
    db.execSQL("UPDATE bed SET width = size");
  }
}
`,
    'Screen.kt': `package garden

import android.database.sqlite.SQLiteDatabase

class Screen(private val db: SQLiteDatabase) {
    fun names(): String {
        val cursor = db.query(Beds.TABLE, arrayOf(Beds.NAME), "widht > ?", arrayOf("1"), null, null, null)
        return cursor.getString(cursor.getColumnIndexOrThrow("width"))
    }

    fun clear() {
        db.execSQL("DELETE FROM \${Beds.TABLE} WHERE name IS NULL")
    }
}
`,
  },
};
