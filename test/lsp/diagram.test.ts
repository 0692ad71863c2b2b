import assert from 'node:assert/strict';
import { test } from 'node:test';
import type { SchemaDiagram } from '../../server/src/lsp/protocol';
import { type Client, RACING_DB, startClient } from '../support/lsp-client';

const diagramOf = (client: Client, name = '') =>
  client.request<SchemaDiagram>('rowcall/schemaDiagram', { uri: client.uri(name) });

const linesOf = ({ relationships }: SchemaDiagram) =>
  relationships.map(
    ({ child, columns, parent, parentColumns, isOptional, isOneToOne }) =>
      `${child}(${columns}) ${isOneToOne ? '1' : 'n'}:${isOptional ? '0' : '1'} ${parent}(${parentColumns})`,
  );

const SCHEMA = `CREATE TABLE race (year, round, PRIMARY KEY (year, round));
CREATE TABLE driver (id INTEGER PRIMARY KEY, mentor REFERENCES DRIVER (ID));
CREATE TABLE licence (driver NOT NULL REFERENCES driver, issuer REFERENCES club);
CREATE UNIQUE INDEX one_each ON licence (driver);
CREATE TABLE result (year NOT NULL, round NOT NULL, FOREIGN KEY (year, round) REFERENCES race);
`;

test('the diagram has each foreign key with its columns and cardinality, and follows unsaved DDL', async (t) => {
  const client = await startClient(t, { 'schema.sql': SCHEMA });
  const diagram = await diagramOf(client);
  assert.deepEqual(linesOf(diagram), [
    'driver(mentor) n:0 driver(id)',
    'licence(driver) 1:1 driver(id)',
    'licence(issuer) n:0 club()',
    'result(year,round) n:1 race(year,round)',
  ]);
  assert.equal(diagram.tables.find(({ id }) => id === 'club')!.kind, 'missing');
  const mentor = diagram.tables.find(({ id }) => id === 'driver')!.columns[1]!;
  assert.deepEqual([mentor.primaryKey, mentor.foreignKey], [false, true]);
  assert.equal(client.describe(mentor.location), 'schema.sql:2 mentor');

  await client.open('schema.sql');
  await client.edit('schema.sql', 0, 0, 'CREATE TABLE club (code TEXT PRIMARY KEY);\n');
  const edited = await diagramOf(client);
  assert.ok(linesOf(edited).includes('licence(issuer) n:0 club(code)'));
  assert.equal(client.describe(edited.tables.find(({ id }) => id === 'club')!.location!), 'schema.sql:1 club');
});

test('a table that two sources define alike is drawn once, and a namesake apart', async (t) => {
  const client = await startClient(t, {
    'racing.db': RACING_DB,
    'schema.sql': RACING_DB,
    'taxis.db': 'CREATE TABLE driver (badge PRIMARY KEY); CREATE TABLE ride (badge REFERENCES driver)',
  });
  const all = await diagramOf(client);
  assert.deepEqual(all.tables.map(({ id }) => id).sort(), ['best', 'driver', 'driver (2)', 'lap', 'ride']);
  assert.deepEqual(linesOf(all).sort(), ['lap(driver) n:0 driver(id)', 'ride(badge) n:0 driver (2)(badge)']);
  assert.deepEqual(linesOf(await diagramOf(client, 'taxis.db')), ['ride(badge) n:0 driver(badge)']);
});

test('a database that cannot be read gives the reason', async (t) => {
  const client = await startClient(t, { 'racing.db': Buffer.from('version https://git-lfs.github.com/spec/v1\n') });
  const { tables, problem } = await diagramOf(client, 'racing.db');
  assert.deepEqual(tables, []);
  assert.match(problem!, /LFS/);
});
