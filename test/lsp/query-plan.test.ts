import assert from 'node:assert/strict';
import { test } from 'node:test';
import { RACING_DB, startClient } from '../support/lsp-client';

const QUERIES = `SELECT name FROM lap JOIN driver d ON d.id = lap.driver WHERE seconds < ?;
EXPLAIN SELECT * FROM driver WHERE id IN (SELECT driver FROM lap WHERE seconds > 1);
WITH q AS MATERIALIZED (SELECT id FROM lap WHERE driver = 1) SELECT * FROM q AS again;
DELETE FROM lap WHERE driver = :who;
INSERT INTO lap (seconds) VALUES (1);
SELECT secnds FROM lap;
PRAGMA hard_heap_limit = 1;
SELECT max(seconds) FROM lap;
SELECT max(l.id) FROM lap l;
CREATE TRIGGER gone AFTER DELETE ON driver BEGIN
  SELECT RAISE(ABORT, 'in use (still)') FROM lap WHERE seconds = old.id;
  DELETE FROM lap WHERE driver = old.id;
END;
`;

test('a plan is drawn as a tree, with the scans of tables marked', async (t) => {
  const client = await startClient(t, {
    'racing.db': RACING_DB,
    'q.sql': QUERIES,
    'a.py': 'import sqlite3\ndef f(db, n):\n  db.execute(f"SELECT seconds FROM lap WHERE driver = {n}")\n',
  });
  await client.openReady('q.sql');
  await client.open('a.py');
  const plan = (marked: string, file = 'q.sql') =>
    client.request('rowcall/queryPlan', { uri: client.uri(file), position: client.at(file, marked).position });
  const tree = async (marked: string, file?: string) => (await plan(marked, file)).text.split('\n\n')[1];

  assert.equal(
    await tree('SELECT na|me'),
    'QUERY PLAN\n|--SCAN lap   <-- FULL SCAN\n`--SEARCH d USING INTEGER PRIMARY KEY (rowid=?)',
  );
  assert.match(await tree('EXPL|AIN'), /`--LIST SUBQUERY 1\n {3}.--SCAN lap {3}<-- FULL SCAN/);
  assert.match(await tree('WI|TH'), /^(?![^]*FULL SCAN)[^]*SCAN again$/);
  assert.match(await tree(':who;|'), /SEARCH lap USING (COVERING )?INDEX lap_driver \(driver=\?\)/);
  assert.equal(await tree('INS|ERT'), 'The statement searches no table.');
  assert.match((await plan('sec|onds', 'a.py')).text, /driver = …\n[^]*USING INDEX lap_driver[^]*only at run time/);

  assert.match(await tree('db.exe|cute', 'a.py'), /USING INDEX lap_driver/);
  assert.match(await tree('max(sec|onds)'), /SEARCH lap {3}<-- FULL SCAN$/);
  assert.match(await tree('max(l.|id)'), /SEARCH l(?!.*FULL SCAN)/);
  assert.match(await tree('TRIG|GER'), /SCAN lap {3}<-- FULL SCAN$/);
  assert.match((await plan('driver = o|ld')).text, /^DELETE FROM lap WHERE driver = \?\n[^]*INDEX lap_driver/);

  assert.deepEqual(await plan('sec|nds'), { problem: 'There is no plan: no such column: secnds.' });
  assert.match((await plan('PRAG|MA')).problem, /^Only a query/);
  assert.match((await plan('imp|ort', 'a.py')).problem, /^Put the cursor in an SQL statement/);
});
