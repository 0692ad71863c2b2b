import assert from 'node:assert/strict';
import { join } from 'node:path';
import { test } from 'node:test';
import { definitionsIn } from '../../../../server/src/workspace/editor/navigation';
import { folderWith, openWorkspace } from '../../../support/project';

const QUERY = `db.query('SELECT top_heat FROM kilns');`;

for (const [orm, file, text, table, column] of [
  ['Prisma', 'schema.prisma', 'model Kiln {\n heat Int @id @map("top_heat")\n @@map("kilns")\n}', 'Kiln', 'heat'],
  [
    'Drizzle',
    'schema.ts',
    `import { int, sqliteTable } from 'drizzle-orm/sqlite-core'; sqliteTable('kilns', { heat: int('top_heat') });`,
    'kilns',
    'heat',
  ],
  ['Knex', 'setup.js', `knex.schema.createTable('kilns', (t) => t.integer('top_heat'));`, 'kilns', 'top_heat'],
  [
    'Sequelize',
    'kiln.js',
    `sequelize.define('Kiln', { topHeat: DataTypes.INTEGER }, { underscored: true });`,
    'Kiln',
    'topHeat',
  ],
  [
    'TypeORM',
    'kiln.ts',
    `import { Column, Entity } from 'typeorm'; @Entity('kilns') export class Kiln { @Column({ name: 'top_heat' }) heat: number; }`,
    'Kiln',
    'heat',
  ],
] as const)
  test(`${orm}: Go to Definition lands on the model and its field`, async () => {
    const workspace = await openWorkspace(folderWith({ [file]: text, 'use.js': QUERY }));
    const shown = ({ file, start, end }) => workspace.index.read(file)!.slice(start, end);
    const found = await workspace.run((snapshot) =>
      ['kilns', 'top_heat'].flatMap((name) =>
        definitionsIn(snapshot, join(workspace.root, 'use.js'), QUERY.indexOf(name)).map(shown),
      ),
    );
    assert.deepEqual(found, [table, column]);
  });
