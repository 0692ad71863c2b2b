import assert from 'node:assert/strict';
import { resolve } from 'node:path';
import { test } from 'node:test';
import { findingsIn, openWorkspace, summarize } from '../../support/project';

test('the Android example has the faults that its comments name', async () => {
  const findings = await findingsIn(await openWorkspace(resolve('examples/android')));
  assert.deepEqual(
    summarize(findings).map((finding) => finding.replace(/^\S+ /, '')),
    [
      'unknown-column Plants.COLOUR',
      'needs-newer-sqlite ON',
      'cursor-missing-id cursor',
      'unknown-column hieght',
      'unknown-result-column Plants.HEIGHT',
      'unknown-content-uri Uri.parse("content://org.example.garden/plant/1")',
    ],
  );
});
