import assert from 'node:assert/strict';
import { test } from 'node:test';
import { problems } from '../../../support/project';
import { assertSameAsReal } from './real-orm';

const connect = (plugins: string) => `
  const { CamelCasePlugin, Kysely, SqliteDialect } = require('kysely');
  const dialect = new SqliteDialect({ database: require('better-sqlite3')('real.db') });
  exports.db = new Kysely({ dialect, plugins: [${plugins}] });`;

const MIGRATE = `
  const { FileMigrationProvider, Migrator } = require('kysely');
  const [fs, path] = [require('node:fs/promises'), require('node:path')];
  const provider = new FileMigrationProvider({ fs, path, migrationFolder: path.resolve('migrations') });
  const { error } = await new Migrator({ db: require('./db').db, provider }).migrateToLatest();
  if (error) throw error;`;

const MIGRATIONS = {
  'migrations/001_hives.ts': `
    import { type Kysely, sql } from 'kysely';
    const stamped = (table) => table.addColumn('madeAt', 'text', (c) => c.defaultTo(sql\`CURRENT_TIMESTAMP\`).notNull());
    export async function up(db: Kysely<any>) {
      await db.schema.createTable('beeHives').ifNotExists()
        .addColumn('id', 'integer', (c) => c.primaryKey().autoIncrement())
        .addColumn('label', 'varchar(20)', (c) => c.notNull().unique())
        .addColumn('colour', 'text')
        .$call(stamped)
        .execute();
      const frames = db.schema.createTable('frames')
        .addColumn('hiveId', 'integer', (c) => c.references('beeHives.id').onDelete('cascade').notNull())
        .addColumn('slot', 'integer', (c) => c.defaultTo(0))
        .addColumn('movedFrom', 'integer');
      await stamped(frames)
        .addPrimaryKeyConstraint('frames_key', ['hiveId', 'slot'])
        .addForeignKeyConstraint('moved', ['movedFrom'], 'beeHives', ['id'], (key) => key.onDelete('set null'))
        .execute();
      await db.schema.createIndex('one_move').unique().on('frames').columns(['movedFrom', 'slot desc']).execute();
      await db.schema.createTable('scratch').addColumn('a', 'text').execute();
    }
    export async function down(db: Kysely<any>) {
      await db.schema.dropTable('frames').execute();
    }`,
  'migrations/002_queens.ts': `
    import { type Kysely, sql } from 'kysely';
    export const up = async (db: Kysely<any>) => {
      await db.schema.alterTable('beeHives').addColumn('queenYear', 'integer').execute();
      await db.schema.alterTable('beeHives').renameColumn('label', 'name').execute();
      await db.schema.alterTable('beeHives').dropColumn('colour').execute();
      await sql\`ALTER TABLE frames ADD COLUMN weight REAL\`.execute(db);
      await db.schema.alterTable('frames').renameTo('combs').execute();
      await db.schema.dropTable('scratch').ifExists().execute();
    };`,
};

for (const plugins of ['', 'new CamelCasePlugin()'])
  test(`Kysely: migrations give the tables that Kysely makes, with the plugins [${plugins}]`, () =>
    assertSameAsReal({ ...MIGRATIONS, 'db.js': connect(plugins) }, MIGRATE));

test('Kysely: several migrations in one file, and a table that a loop builds', async () => {
  const files = {
    'migrations.ts': `
      import type { Migration } from 'kysely';
      export const migrations: Record<string, Migration> = {};
      migrations['001'] = {
        async up(db) { await db.schema.createTable('hives').addColumn('label', 'text').execute(); },
        async down(db) { await db.schema.dropTable('hives').execute(); },
      };
      migrations['002'] = {
        async up(db) {
          await db.schema.alterTable('hives').renameColumn('label', 'name').execute();
          let table = db.schema.createTable('readings');
          for (const name of sensors()) table = table.addColumn(name, 'real');
          await table.execute();
        },
        async down(db) { await db.schema.alterTable('hives').renameColumn('name', 'label').execute(); },
      };`,
    'use.ts': `import { sql } from 'kysely';
      await sql\`SELECT name, label FROM hives\`.execute(db);
      await sql\`SELECT warmth FROM readings\`.execute(db);`,
  };
  assert.deepEqual(await problems(files), ['use.ts unknown-column label']);
});
