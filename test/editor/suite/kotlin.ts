// Runs in a copy of examples/kotlin. VS Code knows neither language by itself, so the manifest must bring them.
import assert from 'node:assert/strict';
import { applyFix, expectErrors, hoverAt, open } from './actions';
import { test } from './harness';

const BOOKS = 'app/src/main/kotlin/org/example/library/Books.kt';
const LOAN = 'app/src/main/sqldelight/org/example/library/Loan.sq';
const FAULTS = ['column-count', 'unknown-column'];

test('applies a fix in a Kotlin template', async () => {
  const document = await open(BOOKS);
  assert.equal(document.languageId, 'kotlin');
  await expectErrors(document.uri, FAULTS);
  await applyFix(document, 'column-count', /NULL/);
  assert.ok(document.getText().includes('"INSERT INTO $BOOK VALUES (NULL, ?, ?)"'), document.getText());
  await expectErrors(document.uri, FAULTS.slice(1));
});

test('shows the table behind a Kotlin template', async () => {
  const { value } = await hoverAt(await open(BOOKS), 'INSERT INTO $BO|OK');
  assert.match(value, /TABLE book/);
});

test('applies a fix in a SQLDelight file', async () => {
  const document = await open(LOAN);
  assert.equal(document.languageId, 'sqldelight');
  await expectErrors(document.uri, ['unknown-column']);
  await applyFix(document, 'unknown-column', /returned/);
  assert.ok(document.getText().includes('SET returned = 1'), document.getText());
  await expectErrors(document.uri, []);
});

export { run } from './harness';
