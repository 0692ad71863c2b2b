import assert from 'node:assert/strict';
import { test } from 'node:test';
import { problems } from '../../../support/project';
import { assertSameAsReal } from './real-orm';

const CONNECT = `const knex = require('knex')({ client: 'better-sqlite3', connection: { filename: 'real.db' }, useNullAsDefault: true });`;

test('Knex: migrations give the tables that Knex makes', () =>
  assertSameAsReal(
    {
      'helpers.js': `
        exports.addStamps = (table) => table.timestamps(true, true);
        exports.addFlag = (knex, name, flag) => knex.schema.table(name, (t) => t.boolean(flag).notNullable().defaultTo(false));`,
      'migrations/2024-10-1315-first.js': `
        const { addStamps } = require('../helpers');
        exports.up = (knex) => knex.schema
          .createTable('maps', (t) => {
            t.increments().primary();
            t.string('title', 80).notNullable().unique();
            t.text('legend').index();
            t.enu('kind', ['road', 'sea']).defaultTo('road');
            t.integer('scale');
            addStamps(t);
          })
          .createTable('marks', function () {
            this.integer('map_id').unsigned().notNullable().references('id').inTable('maps').onDelete('CASCADE');
            this.uuid('code');
            for (const axis of ['x', 'y']) this.float(axis).notNullable();
            this.primary(['map_id', 'code']);
          })
          .createTable('scraps', (t) => t.string('id').primary());
        exports.down = (knex) => knex.schema.dropTable('marks').dropTable('maps');`,
      'migrations/2024-10-31-second.ts': `
        import type { Knex } from 'knex';
        import { addFlag } from '../helpers';
        export async function up(db: Knex) {
          await db.schema.alterTable('maps', (t) => {
            t.renameColumn('title', 'caption');
            t.dropIndex('legend');
            t.dropColumns('legend', 'kind');
            t.integer('parent_id').references('maps.id');
            const year = t.integer('year');
            year.defaultTo(1900);
            t.unique(['year', 'scale'], { indexName: 'one_a_year' });
          });
          await db.raw('ALTER TABLE scraps ADD COLUMN body TEXT');
          await db.schema.renameTable('scraps', 'notes');
          for (const name of ['maps', 'notes']) await addFlag(db, name, 'is_hidden');
          if (!(await db.schema.hasColumn('notes', 'author'))) await db.schema.alterTable('notes', (t) => t.string('author'));
        }
        export async function down(db: Knex) {
          await addFlag(db, 'maps', 'was_undone');
          await db.schema.renameTable('notes', 'scraps');
        }`,
      'migrations/2024-11-01-third.js': `
        module.exports = {
          async up(knex) {
            await knex.schema.alterTable('maps', (t) => { t.dropUnique(null, 'one_a_year'); t.bigInteger('scale').notNullable().alter(); });
            await knex.schema.alterTable('marks', (t) => { t.dropForeign('map_id'); t.setNullable('x'); });
            if (await knex.schema.hasColumn('notes', 'body')) await knex.schema.alterTable('notes', (t) => t.dropColumn('body'));
          },
          down() {},
        };`,
    },
    `${CONNECT} await knex.migrate.latest(); await knex.destroy();`,
  ));

test('Knex: a schema that is built outside migrations', () =>
  assertSameAsReal(
    {
      'setup.js': `
        function lookup(knex, name) {
          return knex.schema.createTable(name, (t) => { t.increments('key'); t.string(name + '_label'); });
        }
        module.exports = async (knex) => {
          if (!(await knex.schema.hasTable('maps')))
            await knex.schema.createTable('maps', (t) => { t.bigIncrements('id'); t.timestamps({ useCamelCase: true }); });
          await lookup(knex, 'colour');
          await lookup(knex, 'paper');
        };`,
    },
    `${CONNECT} await require('./setup')(knex); await knex.destroy();`,
  ));

const project = (change: string, ...queries: string[]) => ({
  'package.json': '{"dependencies":{"knex":"3","sqlite3":"5"}}',
  'migrations/1_maps.js': `exports.up = (knex) => knex.schema
    .createTable('maps', (t) => { t.increments(); t.string('title'); })
    .createTable('marks', (t) => { t.increments(); });`,
  'migrations/2_change.js': `exports.up = async (knex) => { ${change} };`,
  'use.js': `const knex = require('knex')(config);\n${queries.map((sql) => `knex.raw('${sql}');`).join('\n')}`,
});

test('Knex: a builder that goes to unknown code leaves only its own table open', async () => {
  const change = `await knex.schema.alterTable('maps', (t) => require('plugin').extend(t));`;
  const files = project(change, 'SELECT zoom FROM maps', 'SELECT zoom FROM marks', 'SELECT 1 FROM atlases');
  assert.deepEqual(await problems(files), ['use.js unknown-column zoom', 'use.js unknown-table atlases']);
});

for (const condition of ['process.env.SLIM', "knex.client.dialect === 'postgresql'"])
  test(`Knex: a column that is dropped only if ${condition} may still be there`, async () => {
    const change = `if (${condition}) await knex.schema.alterTable('maps', (t) => t.dropColumn('title'));`;
    assert.deepEqual(await problems(project(change, 'SELECT title FROM maps')), []);
  });

test('Knex: raw SQL in a migration meets the tables of its step', async () => {
  const change = `
    await knex.raw('UPDATE maps SET title = trim(title)');
    await knex.schema.alterTable('maps', (t) => t.renameColumn('title', 'caption'));
    await knex.raw('UPDATE maps SET caption = trim(captoin)');`;
  assert.deepEqual(await problems(project(change, 'SELECT title FROM maps')), [
    'migrations/2_change.js unknown-column captoin',
    'use.js unknown-column title',
  ]);
});

test("Knex: Objection's mappers turn names to snake case", async () => {
  const change = `await knex.schema.createTable('mapSheets', (t) => t.string('printedAt'));`;
  const files = {
    ...project(change, 'SELECT printed_at, printedAt FROM map_sheets'),
    'knexfile.js': `module.exports = { client: 'sqlite3', ...require('objection').knexSnakeCaseMappers() };`,
  };
  assert.deepEqual(await problems(files), ['use.js unknown-column printedAt']);
});

test("another tool's migration shows that its tables exist, and leaves their columns open", async () => {
  const files = {
    ...project('', 'SELECT name FROM pets', 'SELECT zoom FROM maps', 'SELECT zoom FROM marks'),
    'steps/1.js': `exports.up = async (db) => { await db.createTable('pets', COLUMNS); await db.addColumn('maps', 'zoom', 'int'); };`,
  };
  assert.deepEqual(await problems(files), ['use.js unknown-column zoom']);
});
