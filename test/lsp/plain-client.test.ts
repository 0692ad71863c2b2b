import assert from 'node:assert/strict';
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { startClient } from '../support/lsp-client';
import { writeFiles } from '../support/project';

const SCRIPT = { 'q.sql': 'CREATE TABLE lap (seconds REAL);\nSELECT substr(secnds, 1) FROM lap;' };

test('a client that announces nothing gets the oldest forms', async (t) => {
  const client = await startClient(t, SCRIPT, { capabilities: {} });
  await client.openReady('q.sql');
  const [diagnostic] = await client.diagnostics('q.sql', ['unknown-column']);
  assert.equal(diagnostic!.relatedInformation, undefined);
  const symbols = await client.request('textDocument/documentSymbol', client.at('q.sql', 'lap'));
  assert.deepEqual(
    symbols.map(({ name, kind, containerName, location }) => [name, kind, containerName, location.uri]),
    [
      ['lap', 5, undefined, client.uri('q.sql')],
      ['seconds', 8, 'lap', client.uri('q.sql')],
    ],
  );
  const {
    signatures: [{ label, parameters }],
  } = await client.request('textDocument/signatureHelp', client.at('q.sql', 'substr(|'));
  assert.equal(label, `substr(${parameters.map((each) => each.label).join(', ')})`);
  const completions = await client.request('textDocument/completion', client.at('q.sql', 'FROM |lap'));
  assert.equal(completions.find((each) => each.label === 'lap').kind, 7);
  assert.equal(
    (await client.request('textDocument/hover', client.at('q.sql', 'FROM l|ap'))).contents.kind,
    'plaintext',
  );
  assert.deepEqual([client.capabilities.codeActionProvider, await client.actions('q.sql', 'sec|nds')], [true, []]);
});

test('without code action literals, a fix is a command that sends its edit', async (t) => {
  const client = await startClient(t, SCRIPT, { capabilities: { workspace: { applyEdit: true } } });
  const texts: string[] = [];
  client.connection.onRequest('workspace/applyEdit', ({ edit }) => {
    texts.push(edit.changes[client.uri('q.sql')][0].newText);
    return { applied: true };
  });
  await client.openReady('q.sql');
  const [fix] = await client.actions('q.sql', 'sec|nds');
  assert.deepEqual(Object.keys(fix!), ['title', 'command', 'arguments']);
  await client.request('workspace/executeCommand', fix);
  assert.deepEqual(texts, ['seconds']);
});

test('schema files that change, come and go are noticed without a word from the client', async (t) => {
  const files = { 'db/1_lap.sql': 'CREATE TABLE lap (id)', 'q.sql': 'SELECT seconds FROM lap' };
  const client = await startClient(t, files, { capabilities: {} });
  await client.openReady('q.sql');
  await client.diagnostics('q.sql', ['unknown-column']);
  writeFiles(client.root, { 'db/2_seconds.sql': 'ALTER TABLE lap ADD seconds' });
  await client.diagnostics('q.sql', []);
  rmSync(join(client.root, 'db/2_seconds.sql'));
  await client.diagnostics('q.sql', ['unknown-column']);
  writeFiles(client.root, { 'db/1_lap.sql': 'CREATE TABLE lap (id, seconds)' });
  await client.diagnostics('q.sql', []);
});

test('a code page that the editor took for UTF-8 causes no error', async (t) => {
  const client = await startClient(t, {
    'a.db': 'CREATE TABLE lap (größe)',
    'q.sql': Buffer.from('SELECT größe FROM lap', 'latin1'),
  });
  await client.openReady('q.sql');
  await client.diagnostics('q.sql', ['unreadable-source']);
});
