const ANY_CASE = new RegExp(
  [
    // Most drivers, their methods and their URLs have one of these in their names.
    String.raw`sql|jdbc|postgres|psycopg|asyncpg|odbc|oracle|mariadb|duckdb|rowcall-ignore`,
    String.raw`\bselect\s[^;]{0,600}?\bfrom\b|\b(?:insert|replace)\s+(?:or\s+\w+\s+|ignore\s+)?into\b|\bdelete\s+from\b`,
    String.raw`["'\x60]\s*(?:update\s[^;]{0,200}?\bset\b|pragma\s)|\b(?:create|alter|drop)\s+(?:\w+\s+)?(?:table|index|view|trigger)\b`,
  ].join('|'),
  'i',
);

const EXACT_CASE = new RegExp(
  [
    String.raw`\b(?:SELECT|INSERT|UPDATE|PRAGMA|VACUUM|WHERE|JOIN|VALUES)\s`,
    String.raw`\.(?:execute\w*|prepare\w*|rawQuery|compileStatement|queryFor\w+|\$(?:query|execute)Raw\w*)\s*[(<\x60]`,
    String.raw`(?:[dD][bB]|[dD]atabase|conn\w*|pool|client)\.(?:run|get|all|each|exec|query|function|aggregate|pragma|(?:run|get\w+|exec)A?[sS]ync)\s*[(<]`,
    String.raw`create_(?:\w+_)?(?:function|aggregate)|load_?[eE]xtension|[cC]reateTable\b|create_table\b|D1Database`,
    String.raw`["'](?:pg|pg-pool|pg-promise|tedious|knex|sequelize[\w-]*|typeorm|kysely|drizzle-orm[\w/-]*|@prisma/client|@mikro-orm/\w+)["']`,
    String.raw`\b(?:django\.db|peewee|pony\.orm|tortoise|alembic|android\.database|androidx\.room|(?:javax|jakarta)\.persistence|ormlite|greendao)\b`,
    String.raw`\b(?:db\.Model|ContentResolver|getContentResolver|ContentValues|ContentProvider|UriMatcher|CursorLoader|managedQuery|BaseColumns|ContentProviderOperation|AsyncQueryHandler|startQuery|\w*CursorAdapter|changeCursor|swapCursor|getColumnIndex\w*)\b`,
  ].join('|'),
);

/** False when nothing in the text can have to do with SQL, so that the file needn't be parsed. */
export function mayConcernSql(text: string): boolean {
  return EXACT_CASE.test(text) || ANY_CASE.test(text);
}
