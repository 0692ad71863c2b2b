import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { test } from 'node:test';
import manifest from '../../package.json';
import { CODE_TYPES } from '../../server/src/languages/index';
import { SOURCE_EXTENSIONS } from '../../server/src/workspace/files/file-kinds';

test('the manifest activates the extension for every language, which also makes the client send its documents', () => {
  const events = CODE_TYPES.flatMap(({ editorIds }) => editorIds).map((id) => `onLanguage:${id}`);
  assert.deepEqual(
    events.filter((event) => !manifest.activationEvents.includes(event)),
    [],
  );
});

test('the pre-commit hook takes every source file: `npm run languages` has been run', () => {
  const extensions = /files: .*\((.*)\)\$/.exec(readFileSync('.pre-commit-hooks.yaml', 'utf8'))![1]!;
  assert.deepEqual(extensions.split('|'), SOURCE_EXTENSIONS);
});
