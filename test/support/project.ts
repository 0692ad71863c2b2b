import assert from 'node:assert/strict';
import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { Engine } from '../../server/src/engine/engine';
import { applyEdits } from '../../server/src/text/edits';
import { LineIndex } from '../../server/src/text/lines';
import { relativePath } from '../../server/src/text/paths';
import { Workspace, type WorkspaceOptions } from '../../server/src/workspace/workspace';

/** Contents by path. A string for a *.db, *.sqlite, *.sqlite3 or *.db3 file is the SQL that builds it. */
export type Files = Readonly<Record<string, string | Buffer>>;

export const Sqlite = createRequire(__filename)('better-sqlite3');

const base = realpathSync(mkdtempSync(join(tmpdir(), 'rowcall-')));
process.on('exit', () => rmSync(base, { recursive: true, force: true }));

export function runSql(path: string, sql: string) {
  new Sqlite(path).exec(sql).close();
}

export function writeFiles(root: string, files: Files) {
  for (const [name, content] of Object.entries(files)) {
    const path = join(root, name);
    mkdirSync(dirname(path), { recursive: true });
    if (typeof content === 'string' && /\.(db3?|sqlite3?)$/i.test(name)) runSql(path, content);
    else writeFileSync(path, content);
  }
}

/** A new folder with these files. */
export function folderWith(files: Files) {
  const root = mkdtempSync(join(base, 'w'));
  writeFiles(root, files);
  return root;
}

const failOnLog = (message: string) => assert.fail(message);
let engine: Promise<Engine> | undefined;

export function sharedEngine() {
  return (engine ??= Engine.start(failOnLog));
}

export async function openWorkspace(root: string, options: WorkspaceOptions = {}) {
  const workspace = new Workspace(await sharedEngine(), root, options, failOnLog);
  await workspace.load();
  return workspace;
}

/** Every shown finding. Each fix comes with the files that it changes, as they are after it. */
export function findingsIn(workspace: Workspace) {
  const textOf = (path: string) => workspace.index.read(path) ?? '';
  return workspace.run(() =>
    workspace
      .reportablePaths()
      .flatMap((path) => workspace.report(path).diagnostics)
      .filter(({ hidden }) => !hidden)
      .map(({ code, severity, message, place, fixes }) => ({
        file: relativePath(workspace.root, place.file),
        line: new LineIndex(textOf(place.file)).positionAt(place.start).line + 1,
        at: textOf(place.file).slice(place.start, place.end),
        code,
        severity,
        message,
        fixes: fixes().map(({ title, safe, edits }) => ({
          title,
          safe,
          files: Object.fromEntries(
            edits.map(({ file }) => [
              relativePath(workspace.root, file),
              applyEdits(
                textOf(file),
                edits.filter((edit) => edit.file === file),
              ),
            ]),
          ),
        })),
      })),
  );
}

export async function check(files: Files, options: WorkspaceOptions = {}) {
  return findingsIn(await openWorkspace(folderWith(files), options));
}

/** The errors and warnings, each as `file code text`. */
export async function problems(files: Files, options: WorkspaceOptions = {}) {
  return summarize(await check(files, options));
}

export function summarize(findings: Awaited<ReturnType<typeof check>>) {
  return findings
    .filter(({ severity }) => severity === 'error' || severity === 'warning')
    .map(({ file, code, at }) => `${file} ${code} ${at}`.trim());
}
