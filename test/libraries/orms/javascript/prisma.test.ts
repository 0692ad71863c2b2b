import assert from 'node:assert/strict';
import { test } from 'node:test';
import { tablesOf } from '../../../support/orm-oracle';
import { problems } from '../../../support/project';
import { assertSameAsReal } from './real-orm';

const SOURCE = 'datasource db {\n  provider = "sqlite" // or "postgresql"\n}\n';

const push = (paths: string[]) => `
  const { readFileSync } = require('node:fs');
  const glue = await import('@prisma/schema-engine-wasm/schema_engine_bg');
  const wasm = readFileSync('node_modules/@prisma/schema-engine-wasm/schema_engine_bg.wasm');
  const { instance } = await WebAssembly.instantiate(wasm, { './schema_engine_bg.js': glue });
  glue.__wbg_set_wasm(instance.exports);
  instance.exports.__wbindgen_start();
  const { PrismaBetterSqlite3 } = require('@prisma/adapter-better-sqlite3');
  const adapter = require('@prisma/driver-adapter-utils').bindMigrationAwareSqlAdapterFactory(
    new PrismaBetterSqlite3({ url: 'file:real.db' }));
  const files = ${JSON.stringify(paths)}.map((path) => ({ path, content: readFileSync(path, 'utf8') }));
  const datamodels = files.map(({ path, content }) => [path, content]);
  const engine = await glue.SchemaEngine.new({ datamodels }, () => {}, adapter);
  const filters = { externalTables: [], externalEnums: [] };
  await engine.schemaPush({ force: true, schema: { files }, filters });`;

test("Prisma: the tables of a schema in several files are those that Prisma's engine makes", () => {
  const files = {
    'prisma/schema.prisma': `${SOURCE}
      enum Rank {
        NEW @map("new")
        OLD
      }`,
    'prisma/models/people.prisma': `
      /// A member } of the club
      model Rower {
        id      Int      @id @default(autoincrement())
        email   String   @unique @map("e_mail")
        rank    Rank     @default(NEW)
        notes   Json?
        site    String   @default("https://example.org/\\"a\\"")
        token   String   @default(uuid())
        joined  DateTime @default(now())
        seen    DateTime @updatedAt
        code    String   @default(dbgenerated("(lower('X'))"))
        spot    Unsupported("point")?
        secret  Int      @ignore
        owns    Boat[]
        likes   Boat[]   @relation("Likes")
        coaches Rower[]  @relation(name: "Coaching")
        pupils  Rower[]  @relation(name: "Coaching")
        events  event[]

        @@map("rowers")
        @@index([email, joined(sort: Desc)])
      }`,
    'prisma/models/things.prisma': `
      model Boat {
        id      String  @id @default(cuid())
        ownerId Int?    @map(name: "owner_id")
        owner   Rower?  @relation(fields: [ownerId], references: [id], onDelete: NoAction)
        fans    Rower[] @relation("Likes")
        seats   Seat[]
        @@unique(fields: [id, ownerId], map: "one_owner")
      }
      model event {
        number Int
        rowers Rower[]
        id     BigInt @id
      }
      model Seat {
        boatId String
        number Int     @default(1)
        taken  Boolean @default(false)
        boat   Boat    @relation(fields: [boatId], references: [id])
        @@id([number, boatId])
      }`,
  };
  return assertSameAsReal(files, push(Object.keys(files)), /^_prisma_migrations$/);
});

test('Prisma: each raw entry point is checked', async () => {
  const code = [
    'prisma.$queryRaw<Row[]>`SELECT madeAt FROM boats WHERE id = ${id}`;',
    "prisma.$executeRawUnsafe('DELETE FROM Boat WHERE id = ?', id);",
    'prisma.$executeRaw`INSERT INTO boats (made_at) VALUES (${now})`;',
    'prisma.$queryRaw`SELECT migration_name FROM _prisma_migrations`;',
  ];
  const schema = `${SOURCE}model Boat {\n id String @id @default(cuid())\n madeAt DateTime @map("made_at")\n @@map("boats")\n}`;
  assert.deepEqual(await problems({ 'prisma/schema.prisma': schema, 'a.ts': code.join('\n') }), [
    'a.ts unknown-column madeAt',
    'a.ts unknown-table Boat',
    'a.ts missing-required-column (made_at)',
  ]);
});

test('Prisma: a half-typed line, or a type that is declared nowhere, affects only its model', async () => {
  const schema = `${SOURCE}model A {\n id Int @id @default(\n kind Missing\n\nmodel B {\n id Int @id\n name\n}`;
  const tables = await tablesOf({ 'schema.prisma': schema });
  assert.deepEqual(
    tables.slice(1).map(({ name, open }) => [name, open]),
    [
      ['A', true],
      ['B', false],
    ],
  );
});

test('Prisma: two schemas keep their own models and systems', async () => {
  const model = (type: string) => `model Boat {\n id Int @id\n kind Kind\n}\n${type} Kind {\n id Int @id\n}`;
  const tables = await tablesOf({
    'a/schema.prisma': SOURCE + model('model'),
    'b/schema.prisma': SOURCE.replace('sqlite', 'postgresql') + model('enum'),
  });
  assert.deepEqual(
    tables.filter(({ name }) => name === 'Boat').map(({ dialect, structure }) => [dialect, structure.columns.length]),
    [
      ['sqlite', 1],
      ['postgresql', 2],
    ],
  );
});
