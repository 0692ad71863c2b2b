import assert from 'node:assert/strict';
import { expectErrors, expectStatus, open, rowcall, typeAt } from './actions';
import { test } from './harness';

export { run } from './harness';

test('a project without SQL shows nothing and starts no server, until SQL is typed', async () => {
  const document = await open('greet.py');
  const { server, status, tree } = await rowcall();
  await typeAt(document, 'Hello|', ', world');
  assert.equal(server.idle, true);
  assert.equal(status.text, undefined);
  assert.deepEqual(tree.getChildren(), []);

  await typeAt(document, '|print', 'db.execute("INSERT INTO t (a, b) VALUES (1)"); ');
  await expectErrors(document.uri, ['column-count']);
  await expectStatus('$(database) SQLite: no schema');
  assert.match((await rowcall()).status.text ?? '', / · \d\/1$/);
});
