import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { test } from 'node:test';
import type { CodeAction, CompletionItem, CompletionList } from 'vscode-languageserver/node';
import type { Highlights } from '../../server/src/lsp/protocol';
import { startClient } from '../support/lsp-client';

const MAIN = 'examples/kotlin/app/src/main';
const FILES = {
  'Books.kt': readFileSync(`${MAIN}/kotlin/org/example/library/Books.kt`, 'utf8'),
  'Loan.sq': readFileSync(`${MAIN}/sqldelight/org/example/library/Loan.sq`, 'utf8'),
};

const DOCUMENTS = [
  {
    name: 'Books.kt',
    id: 'kotlin',
    faults: ['column-count', 'unknown-column', 'unknown-result-column'],
    fix: /NULL/,
    hover: ['INSERT INTO $BO|OK', /TABLE book/],
    completion: ['"SELECT |$', 'pages'],
  },
  {
    name: 'Loan.sq',
    id: 'sqldelight',
    faults: ['unknown-column'],
    fix: /returned/,
    hover: ['UPDATE lo|an', /TABLE loan/],
    completion: ['loan WHERE |id IN', 'reader'],
  },
] as const;

for (const { name, id, faults, fix, hover, completion } of DOCUMENTS) {
  test(`the example's ${name} has its faults, a fix, hover and completion`, async (t) => {
    const client = await startClient(t, FILES);
    await client.openReady(name, FILES[name], id);
    const diagnostics = await client.diagnostics(name, [...faults]);
    const actions = await client.request<CodeAction[]>('textDocument/codeAction', {
      textDocument: { uri: client.uri(name) },
      range: diagnostics[0]!.range,
      context: { diagnostics: diagnostics.slice(0, 1) },
    });
    assert.match(actions.map(({ title }) => title).join('\n'), fix);
    assert.match((await client.hover(name, hover[0])) ?? '', hover[1]);
    const answer = await client.request<CompletionList | CompletionItem[]>(
      'textDocument/completion',
      client.at(name, completion[0]),
    );
    const labels = (Array.isArray(answer) ? answer : answer.items).map(({ label }) => label);
    assert.ok(labels.includes(completion[1]), labels.join());
  });
}

test('SQL in a Kotlin raw string is coloured', async (t) => {
  const client = await startClient(t, FILES);
  await client.openReady('Books.kt', FILES['Books.kt'], 'kotlin');
  const { tokens } = await client.request<Highlights>('rowcall/highlights', { uri: client.uri('Books.kt') });
  const shown = tokens.map(({ kind, range }) => `${kind} ${client.document('Books.kt').getText(range)}`);
  assert.deepEqual(shown.slice(0, 6), [
    'table book',
    'column title',
    'column pages',
    'keyword CREATE',
    'keyword TABLE',
    'column _id',
  ]);
});
