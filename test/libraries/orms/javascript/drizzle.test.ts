import assert from 'node:assert/strict';
import { test } from 'node:test';
import { check, problems } from '../../../support/project';
import { assertSameAsReal } from './real-orm';

const push = (casing?: string) => `
  const kit = require('drizzle-kit/api');
  const [empty, full] = [{}, require('./schema')].map((schema) =>
    kit.generateSQLiteDrizzleJson(schema, undefined, ${JSON.stringify(casing)}));
  const statements = await kit.generateSQLiteMigration(await empty, await full);
  require('better-sqlite3')('real.db').exec(statements.join(';'));`;

test('Drizzle: the tables are those that drizzle-kit makes', () =>
  assertSameAsReal(
    {
      'columns.ts': `
        import { sql } from 'drizzle-orm';
        import { customType, integer, sqliteTableCreator, text } from 'drizzle-orm/sqlite-core';
        export const stamps = {
          madeAt: text('made_at').notNull().default(sql\`(CURRENT_TIMESTAMP)\`),
          seenAt: integer({ mode: 'timestamp' }).notNull().$defaultFn(() => new Date()),
        };
        export const id = (name = 'id') => integer(name).primaryKey({ autoIncrement: true });
        export const point = customType({ dataType: () => 'text' });
        export const shopTable = sqliteTableCreator((name) => \`shop_\${name}\`);`,
      'schema.ts': `
        import { sql } from 'drizzle-orm';
        import * as core from 'drizzle-orm/sqlite-core';
        import { foreignKey, index, int, primaryKey, sqliteTable as table, text, unique, uniqueIndex } from 'drizzle-orm/sqlite-core';
        import { id, point, shopTable, stamps } from './columns';
        export const kilns = table('kilns', { id: id('kiln_id'), label: text({ length: 20 }).unique(), at: point('spot'), ...stamps });
        export const pots = table('pots', {
          id: id(),
          kilnId: int('kiln').references(() => kilns.id, { onDelete: 'cascade' }).notNull(),
          copyOf: int().references((): core.AnySQLiteColumn => pots.id),
          glaze: text('', { enum: ['ash', 'salt'] }).default('ash'),
          height: core.real().notNull().default(0),
          twice: core.real().generatedAlwaysAs(sql\`height * 2\`),
        }, (t) => [uniqueIndex('by_glaze').on(t.kilnId, t.glaze), index('by_height').on(t.height)]);
        export const sales = shopTable('sales', (t) => ({ pot: t.integer().notNull(), day: t.text('sold_on'), till: t.numeric() }), (t) => ({
          key: primaryKey({ columns: [t.pot, t.day] }),
          once: unique().on(t.till, t.day),
          pot: foreignKey({ columns: [t.pot], foreignColumns: [pots.id] }),
        }));
        export const shelves = table('shelves', { a: text(), b: text() }, (t) => [primaryKey(t.b, t.a)]);`,
    },
    push(),
  ));

test('Drizzle: `casing` spells the columns that have no name of their own', () =>
  assertSameAsReal(
    {
      'drizzle.config.ts': `export default { dialect: 'sqlite', casing: 'snake_case' };`,
      'schema.ts': `
        import { sqliteTable, text } from 'drizzle-orm/sqlite-core';
        export const pots = sqliteTable('myPots', { firedAt: text(), photoURLPath: text(), line2: text(), own: text('keptAsIs') });`,
    },
    push('snake_case'),
  ));

const SCHEMA = `
  import { integer, sqliteTable, sqliteView, text } from 'drizzle-orm/sqlite-core';
  import { audited } from 'some-package';
  export const kilns = sqliteTable('kilns', { id: integer().primaryKey(), ...audited() });
  export const pots = sqliteTable('pots', { id: integer().primaryKey(), kilnId: integer('kiln_id'), glaze: text().notNull().$default(() => 'ash') });
  export const tall = sqliteView('tall').as((qb) => qb.select().from(pots));`;
const using = (code: string) => ({
  'schema.ts': SCHEMA,
  'use.ts': `import { sql } from 'drizzle-orm';\nimport { kilns, pots, tall } from './schema';\n${code}`,
});

for (const [code, ...expected] of [
  ['db.all(sql`SELECT ${pots.kilnId}, glaze FROM ${pots} WHERE ${pots.id} > ${least}`)'],
  ['db.all(sql`SELECT kilnId FROM ${pots}`)', 'unknown-column kilnId'],
  ['db.all(sql`SELECT ${pots.glazed} FROM ${pots}`)', 'unknown-column pots.glazed'],
  ['db.all(sql`SELECT anything FROM ${kilns}`); db.all(sql`SELECT ${tall.id}, glaze FROM ${tall}`)'],
  ['db.all(sql`SELECT id FROM vases`)', 'unknown-table vases'],
  ['db.run(sql`INSERT INTO ${pots} (kiln_id) VALUES (${kiln})`)', 'missing-required-column (kiln_id)'],
  ['db.select({ n: sql`SELECT count(*) FROM ${pots} WHERE ${pots.kilnId} = ${kilns.id}` }).from(kilns)'],
  ['db.select().from(pots).where(sql`${pots.glaze} COLLATE NOCASE = ${glaze}`)'],
  ["db.all(sql.raw('SELECT colour FROM pots'))", 'unknown-column colour'],
])
  test(`Drizzle: ${code}`, async () =>
    assert.deepEqual(
      await problems(using(code!)),
      expected.map((each) => `use.ts ${each}`),
    ));

test('Drizzle: a fix after a table in the tag edits the right place', async () => {
  const [finding] = await check(using('db.all(sql`SELECT 1 FROM ${pots} WHERE kilnId = 1`)'));
  assert.match(finding!.fixes[0]!.files['use.ts']!, /FROM \$\{pots\} WHERE kiln_id = 1`/);
});
