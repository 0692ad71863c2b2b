import assert from 'node:assert/strict';
import { cpSync, readFileSync } from 'node:fs';
import { relative } from 'node:path';
import { test } from 'node:test';
import fc from 'fast-check';
import type { Place } from '../../server/src/text/span';
import { completionsIn, hoverIn, inlayHintsIn, signatureHelpIn } from '../../server/src/workspace/editor/assistance';
import { highlightsIn } from '../../server/src/workspace/editor/colouring';
import { definitionsIn, symbolsIn } from '../../server/src/workspace/editor/navigation';
import type { Workspace } from '../../server/src/workspace/workspace';
import { findingsIn, folderWith, openWorkspace } from '../support/project';
import { runs } from '../support/runs';

const INSERTIONS = [
  ...'()\'"`,;.*?{}\\\n\r 🙂',
  '/*',
  '--',
  '${',
  '"""',
  ' id',
  'lap',
  ' FROM ',
  'VALUES',
  'NULL',
  'DEFAULT',
  ' + x + ',
  'CREATE TABLE t (',
  'ALTER TABLE lap ADD x;',
  'DROP TABLE lap;',
  'rowcall-ignore',
];
const mutation = fc.record(
  { file: fc.nat(), at: fc.nat(), removed: fc.nat(6), text: fc.constantFrom('', ...INSERTIONS) },
  { noNullPrototype: true },
);

function copyOf(example: string) {
  const root = folderWith({});
  cpSync(`examples/${example}`, root, { recursive: true });
  return root;
}

/** Asks for everything at an offset. Nothing may throw, and every range must lie in its file. */
function exercise(workspace: Workspace, path: string, offset: number) {
  return workspace.run((snapshot) => {
    const { length } = workspace.index.read(path)!;
    const here = (span?: { start: number; end: number }) => (span ? [{ ...span, file: path }] : []);
    const places: Place[] = [
      ...workspace
        .report(path)
        .diagnostics.flatMap((each) => [
          each.place,
          each.statement,
          ...each.fixes().flatMap(({ edits }) => edits),
          each.ignoreEdit() ?? each.place,
        ]),
      ...here(hoverIn(snapshot, path, offset)?.span),
      ...(completionsIn(snapshot, path, offset) ?? []).map(({ edit }) => edit),
      ...definitionsIn(snapshot, path, offset).filter(({ file }) => workspace.index.has(file)),
      ...inlayHintsIn(snapshot, path, { start: 0, end: length }).flatMap((hint) =>
        here({ start: hint.offset, end: hint.offset }),
      ),
      ...[...highlightsIn(snapshot, path), ...symbolsIn(snapshot, path).map(({ span }) => span)].flatMap(here),
    ];
    signatureHelpIn(snapshot, path, offset);
    for (const { file, start, end } of places)
      assert.ok(0 <= start && start <= end && end <= workspace.index.read(file)!.length, `${start}-${end} in ${file}`);
  });
}

test('every prefix of the examples is safe to check and to ask about', async () => {
  const workspace = await openWorkspace(copyOf('racing'));
  for (const path of workspace.sourcePaths()) {
    const text = readFileSync(path, 'utf8');
    for (let end = 0; end <= text.length; end++) {
      workspace.setDocument(path, text.slice(0, end));
      await exercise(workspace, path, end);
    }
  }
});

for (const example of ['racing', 'android']) {
  test(`after any edits to the ${example} example, the results are those of a fresh check`, async () => {
    const root = copyOf(example);
    const property = fc.asyncProperty(fc.array(mutation, { minLength: 1, maxLength: 8 }), async (mutations) => {
      const [edited, fresh] = [await openWorkspace(root), await openWorkspace(root)];
      const paths = edited.sourcePaths();
      for (const { file, at, removed, text: added } of mutations) {
        const path = paths[file % paths.length]!;
        const text = edited.index.read(path)!;
        // Most edits should fall where the SQL is.
        const quotes = [...text.matchAll(/["'`(]/g)].map(({ index }) => index);
        const start = Math.min(text.length, (quotes[at % quotes.length] ?? 0) + (at % 23));
        edited.setDocument(path, text.slice(0, start) + added + text.slice(start + removed));
        await exercise(edited, path, start);
        await findingsIn(edited);
      }
      for (const path of paths) fresh.setDocument(path, edited.index.read(path));
      assert.deepEqual(await findingsIn(edited), await findingsIn(fresh), relative('.', root));
    });
    await fc.assert(property, runs(25));
  });
}

test('which of its uses words the fault of a shared constant does not depend on earlier edits', async () => {
  const workspace = await openWorkspace(copyOf('android'));
  const edit = (name: string, old: string, text: string) => {
    const path = workspace.sourcePaths().find((each) => each.endsWith(name))!;
    workspace.setDocument(path, workspace.index.read(path)!.replace(old, text));
    return findingsIn(workspace);
  };
  await edit('GardenHelper.java', 'GardenHelper(', 'GardenHelper');
  const findings = await edit('Plants.java', '"plant";\n', '"plant}');
  assert.deepEqual(
    findings.filter(({ line }) => line === 11).map(({ message }) => message),
    ["SQLite doesn't expect `}` here. It expects `(`."],
  );
});
