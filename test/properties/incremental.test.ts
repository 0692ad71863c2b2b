import assert from 'node:assert/strict';
import { rmSync } from 'node:fs';
import { join, relative } from 'node:path';
import { test } from 'node:test';
import fc from 'fast-check';
import { definitionOf } from '../../server/src/schema/sources/definitions';
import { listSources } from '../../server/src/workspace/index/sources';
import { Workspace } from '../../server/src/workspace/workspace';
import { folderWith, openWorkspace, sharedEngine, writeFiles } from '../support/project';
import { runs } from '../support/runs';
import { PROJECTS } from './incremental-projects';

/** All that a user can see: findings with their fixes, what is not checked and why, the statements and the tables. */
function everythingIn(workspace: Workspace) {
  return workspace.run(({ schema }) => {
    const reports = workspace.reportablePaths().map((path) => workspace.report(path));
    const all = {
      reports: reports
        .filter(({ diagnostics, skipped, statements }) => diagnostics.length + skipped.length + statements > 0)
        .map(({ diagnostics, ...rest }) => ({
          ...rest,
          diagnostics: diagnostics.map(({ code, severity, message, place, statement, hidden, fixes, related }) => [
            ...[code, severity, message, place, statement, hidden],
            ...[fixes(), related()],
          ]),
        })),
      snippets: schema.files.flatMap(({ allSnippets }) => allSnippets),
      tables: listSources(schema).flatMap(({ tables }) =>
        tables.map(({ table }) => [table.signature, definitionOf(table, undefined, schema.databaseFiles)]),
      ),
    };
    return JSON.parse(JSON.stringify(all, (key, value) => (key === 'withHoles' ? undefined : value)));
  });
}

const WORD = /[A-Za-z_]\w*/g;
const TYPED = ['x', ' ', '\n', '\n\n', ', ', '(', ')', '"', "'", '{', '}', ';', '/* sql */', '# note', '// note'];
const pick = <T>(items: readonly T[], at: number) => items[at % items.length];

/** Each takes a file's text, the project's other texts, and two numbers that choose where and what. */
const EDITS: Record<string, (text: string, all: string, at: number, what: number) => string> = {
  type: (text, _, at, what) =>
    text.slice(0, at % (text.length + 1)) + pick(TYPED, what) + text.slice(at % (text.length + 1)),
  erase: (text, _, at, what) =>
    text.slice(0, at % (text.length + 1)) + text.slice((at % (text.length + 1)) + 1 + (what % 3)),
  misspell: (text, _, at) => withWord(text, at, (word) => `${word}x`),
  replaceWord: (text, all, at, what) => withWord(text, at, () => pick(all.match(WORD) ?? [], what) ?? ''),
  addBlankLine: (text, _, at) => withLines(text, at, (line) => ['', line]),
  dropLine: (text, _, at) => withLines(text, at, () => []),
  copyLine: (text, _, at, what) =>
    withLines(text, at, (line) => [line, /^\s*/.exec(line)![0] + pick(text.split('\n'), what)!.trim()]),
};

function withWord(text: string, at: number, change: (word: string) => string) {
  const found = pick([...text.matchAll(WORD)], at);
  return found ? text.slice(0, found.index) + change(found[0]) + text.slice(found.index + found[0].length) : text;
}

function withLines(text: string, at: number, change: (line: string) => string[]) {
  return text
    .split('\n')
    .flatMap((line, index, lines) => (index === at % lines.length ? change(line) : line))
    .join('\n');
}

/** fast-check favours the ends of a range, and so would edit mostly first and last lines. */
const choice = fc.noBias(fc.nat(1_000_000));
const step = fc.record(
  {
    edit: fc.constantFrom(...Object.keys(EDITS), 'misspell', 'replaceWord', 'undo', 'undo'),
    how: fc.constantFrom(...Array<string>(8).fill('typed'), 'typed in a burst', 'saved', 'deleted'),
    file: choice,
    at: choice,
    what: choice,
  },
  { noNullPrototype: true },
);

for (const [name, files] of Object.entries(PROJECTS)) {
  test(`after any edits to ${name}, the results are those of a fresh check`, async () => {
    const all = Object.values(files).join('\n');
    const property = fc.asyncProperty(fc.array(step, { minLength: 1, maxLength: 8, size: 'max' }), async (steps) => {
      const root = folderWith(files);
      const edited = await openWorkspace(root);
      const texts = new Map(Object.entries(files).map(([file, text]) => [join(root, file), text]));
      await everythingIn(edited);
      let last: string | undefined;
      for (const { edit, how, file, at, what } of steps) {
        // Most edits follow one another in one file, and an undo brings back what earlier ones broke.
        const path = last && (edit === 'undo' || file % 3 === 0) ? last : pick([...texts.keys()], file >> 2)!;
        const text =
          EDITS[edit]?.(texts.get(path)!, all, at, what) ?? files[relative(root, path).replaceAll('\\', '/')]!;
        texts.set(path, text);
        last = path;
        if (how.startsWith('typed')) edited.setDocument(path, text);
        else {
          const wasThere = edited.index.isOnDisk(path);
          edited.setDocument(path, undefined);
          if (how === 'saved') writeFiles(root, { [relative(root, path)]: text });
          else rmSync(path, { force: true });
          if (edited.noteChange(path, wasThere && how === 'saved')) await edited.load();
        }
        if (how === 'typed in a burst') continue;
        const fresh = new Workspace(await sharedEngine(), root, { checksOnce: true }, assert.fail);
        for (const each of texts.keys()) if (edited.index.document(each)) fresh.setDocument(each, texts.get(each));
        await fresh.load();
        assert.deepEqual(await everythingIn(edited), await everythingIn(fresh));
      }
    });
    await fc.assert(property, { ...runs(12), endOnFailure: true });
  });
}
