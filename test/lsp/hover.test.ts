import assert from 'node:assert/strict';
import { test } from 'node:test';
import type { SchemaTreeSource } from '../../server/src/lsp/protocol';
import { RACING_DB, startClient } from '../support/lsp-client';

const QUERIES = `
WITH quick AS (SELECT driver AS who, seconds FROM lap)
SELECT d.name, q.seconds, who, round(q.seconds) FROM driver AS d JOIN quick q ON q.who = d.id;
SELECT * FROM best;
INSERT INTO driver VALUES (NULL, ?, upper('b'));
UPDATE lap SET seconds = :time WHERE rowid = 1;
CREATE TABLE pit (lap INTEGER NOT NULL, lane TEXT, PRIMARY KEY (lap, lane)) WITHOUT ROWID;
SELECT lane FROM pit WHERE`;

test('hovers in a script', async (t) => {
  const client = await startClient(t, { 'data/racing.db': RACING_DB, 'q.sql': QUERIES });
  await client.openReady('q.sql');
  const hover = async (marked: string) => (await client.hover('q.sql', marked)) ?? '';
  assert.equal(
    await hover('FROM la|p'),
    [
      '```sql',
      'TABLE lap (',
      '  id       INTEGER  PRIMARY KEY (rowid alias)',
      '  driver   INTEGER  REFERENCES driver (id)',
      '  seconds  REAL',
      '  CHECK (seconds > 0)',
      ')',
      'INDEX lap_driver ON lap (driver)',
      '```',
      '',
      'From `data/racing.db`',
    ].join('\n'),
  );
  assert.match(await hover('d.na|me'), /^```sql\ndriver\.name TEXT NOT NULL UNIQUE\n/);
  assert.match(await hover('SELECT |d.name'), /TABLE driver \([^]*"group" +TEXT +DEFAULT 'A'/);
  assert.match(await hover('q.sec|onds'), /lap\.seconds REAL/);
  assert.match(await hover('JOIN qui|ck'), /WITH quick \(\n {2}who\n {2}seconds +REAL/);
  assert.match(await hover('rou|nd('), /round\(number, \[digits\]\)/);
  assert.match(await hover('FROM be|st'), /VIEW best \([^]*fastest/);
  assert.match(await hover('SELECT |* FROM'), /^Stands for 2 columns:[^]*driver[^]*fastest/);
  assert.match(await hover('NULL, |?'), /^This value goes to[^]*driver\.name/);
  assert.match(await hover("upper('|b')"), /driver\."group"/);
  assert.match(await hover(':ti|me'), /^This value goes to[^]*lap\.seconds/);
  assert.match(await hover('row|id'), /lap\.id INTEGER PRIMARY KEY \(rowid alias\)/);
  assert.match(await hover('TABLE p|it'), /PRIMARY KEY \(lap, lane\)\n\) WITHOUT ROWID[^]*From `q\.sql`/);
  assert.match(await hover('SELECT la|ne'), /pit\.lane TEXT/);
  assert.equal(await hover('pit WH|ERE'), '');
});

test('hovers in code: in strings, on constants, on an assembled string, and nowhere else', async (t) => {
  const java = `class Q {
    static final String TABLE = "lap", COLUMN = "seconds";
    void f(java.sql.Connection c, int n, boolean sorted) throws Exception {
      String sql = "SELECT " + COLUMN + " FROM " + TABLE + " WHERE driver = " + n;
      if (sorted) sql += " ORDER BY id";
      c.prepareStatement(sql);
      System.out.println("lap seconds");
    }
  }`;
  const client = await startClient(t, { 'racing.db': RACING_DB, 'Q.java': java });
  await client.openReady('Q.java');
  assert.match((await client.hover('Q.java', 'WHERE dri|ver'))!, /lap\.driver INTEGER/);
  assert.match((await client.hover('Q.java', '+ COL|UMN'))!, /lap\.seconds REAL/);
  assert.match((await client.hover('Q.java', '+ TAB|LE'))!, /TABLE lap \(/);
  const assembled = (await client.hover('Q.java', 'Statement(s|ql)'))!;
  assert.match(assembled, /SELECT seconds FROM lap WHERE driver = \{n\} ORDER BY id\n/);
  assert.match(assembled, /SELECT seconds FROM lap WHERE driver = \{n\}\n/);
  assert.equal(await client.hover('Q.java', '"la|p seconds'), undefined);
});

test('names and defaults stay text', async (t) => {
  const link = '[x](command:evil)';
  const client = await startClient(t, {
    [`\`${link}.db`.replace(':', '_')]:
      `CREATE TABLE t ("a\n\`\`\`\n${link}" TEXT DEFAULT '\`\`\`\`\n<img src=x>\x1b[31m')`,
    'q.sql': 'SELECT * FROM t',
  });
  await client.openReady('q.sql');
  const hover = (await client.hover('q.sql', 'FROM |t'))!;
  assert.equal(hover.replace(/^(`{5})sql\n[^]*\n\1\n/, '').trim(), 'From `` `[x](command_evil).db ``');
  assert.ok(!hover.includes('\x1b'));
});

test('a hover on a statement that was not checked says why, and links to the cause', async (t) => {
  const script = "CREATE TABLE pet (id);\nSELECT id FROM pet;\nATTACH 'x.db' AS guest;\nSELECT a FROM visit;";
  const client = await startClient(t, { 'q.sql': script });
  await client.openReady('q.sql');
  assert.match(
    (await client.hover('q.sql', 'FROM vis|it')) ?? '',
    /^Not checked in full: another database is attached.* See \[q\.sql\\:3\]\(<file:.*q\.sql#L3,1>\)\.$/,
  );
  assert.doesNotMatch((await client.hover('q.sql', 'FROM p|et')) ?? '', /Not checked/);
});

test('SELECT and RETURNING list the columns of their result', async (t) => {
  const client = await startClient(t, {
    'racing.db': RACING_DB,
    'q.sql': `SELECT d.name, count(*), max(seconds) AS worst, b.* FROM driver d, lap, (SELECT 1 AS one) b;
      SELECT * FROM elsewhere; DELETE FROM lap RETURNING seconds;`,
  });
  await client.openReady('q.sql');
  assert.equal(
    await client.hover('q.sql', 'SEL|ECT d'),
    'Gives 4 columns:\n\n```sql\nname      TEXT  -- driver\ncount(*)\nworst\none\n```',
  );
  assert.equal(await client.hover('q.sql', 'SEL|ECT 1'), 'Gives 1 column:\n\n```sql\none\n```');
  assert.match((await client.hover('q.sql', 'SEL|ECT *'))!, /^Gives:[^]*not all known/);
  assert.match((await client.hover('q.sql', 'RET|URNING'))!, /seconds {2}REAL {2}-- lap/);
});

test('a key of two columns is shown as one key', async (t) => {
  const client = await startClient(t, { 'racing.db': RACING_DB, 'q.sql': QUERIES });
  await client.openReady('q.sql');
  assert.deepEqual((await client.hover('q.sql', 'TABLE p|it'))!.match(/PRIMARY KEY.*/g), ['PRIMARY KEY (lap, lane)']);
  assert.match(
    (await client.hover('q.sql', 'SELECT la|ne'))!,
    /pit\.lane TEXT NOT NULL\n```\n\nPart of the primary key `\(lap, lane\)`/,
  );
  const sources = await client.request<SchemaTreeSource[]>('rowcall/schemaTree', {});
  const pit = sources.flatMap(({ tables }) => tables).find(({ name }) => name === 'pit')!;
  assert.equal(pit.columns[1]!.detail, 'TEXT NOT NULL in the key (lap, lane)');
});
