export const SONGS = { 'app.db': 'CREATE TABLE song (id INTEGER PRIMARY KEY, title TEXT, year INTEGER);' };

interface Program {
  readonly file: string;
  readonly code: string;
}

type Wrap = (body: string) => Program;

const wrap =
  (file: string, head: string, tail = ''): Wrap =>
  (body) => ({ file, code: `${head}\n${body}\n${tail}` });

export const python = wrap('q.py', 'import sqlite3\ndb = sqlite3.connect("app.db")');
export const pymysql = wrap('q.py', 'import pymysql\ncur = pymysql.connect().cursor()');
export const better = wrap('q.ts', "const db = require('better-sqlite3')('app.db');");
export const nodeSqlite = wrap(
  'q.ts',
  "import { DatabaseSync } from 'node:sqlite';\nconst db = new DatabaseSync('app.db');",
);
export const sqlite3 = wrap('q.js', "const db = new (require('sqlite3').Database)('app.db');");
export const pg = wrap('q.js', "const pool = new (require('pg').Pool)();");
export const bun = wrap('q.ts', "import { Database } from 'bun:sqlite';\nconst db = new Database('app.db');");
export const libsql = wrap('q.js', "const db = new (require('libsql'))('app.db');");
export const turso = wrap(
  'q.ts',
  "import { createClient } from '@libsql/client';\nconst db = createClient({ url: 'file:app.db' });",
);
export const d1 = wrap('q.ts', 'export async function f(db: D1Database, env) {', '}');
export const drizzle = wrap('q.ts', "import { sql } from 'drizzle-orm';\nimport { db, song } from './db';");
export const cs50 = wrap('q.py', 'from cs50 import SQL\ndb = SQL("sqlite:///app.db")');
export const importing = (module: string): Wrap => wrap('q.py', `import ${module}`);
export const jdbc = wrap(
  'Q.java',
  'import java.sql.*;\nclass Q { void run(Connection c, String s, boolean b) {',
  '} }',
);
export const spring = wrap(
  'Q.java',
  'import org.springframework.jdbc.core.*;\nclass Q { void run(JdbcTemplate jdbc) {',
  '} }',
);
export const android = wrap(
  'Q.java',
  'class Q { void run(android.database.sqlite.SQLiteDatabase db, String s) {',
  '} }',
);

/** A faulty program, and the program after each of its fixes. */
export function fixed(program: Wrap, body: string, ...after: readonly string[]): Program & { fixes: string[] } {
  return { ...program(body), fixes: after.map((each) => program(each).code) };
}
