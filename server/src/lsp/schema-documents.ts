import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, dirname, join } from 'node:path';
import { URI } from 'vscode-uri';
import { canonicalPath } from '../text/paths';
import { type InitializationOptions, SCHEMA_SCHEME } from './protocol';

const SUFFIX = '.sql';
const copies = new Map<string, { path: string; text: string }>();
let folder: string | undefined;

function temporaryFolder(): string {
  if (folder === undefined) {
    const made = (folder = mkdtempSync(join(tmpdir(), 'rowcall-')));
    process.once('exit', () => rmSync(made, { recursive: true, force: true }));
  }
  return folder;
}

/** Where a database's schema can be read: under our own scheme, or for other clients in a read-only temporary file. */
export function schemaUri(database: string, text: string, { schemaDocuments }: InitializationOptions): string {
  if (schemaDocuments)
    return URI.file(database + SUFFIX)
      .with({ scheme: SCHEMA_SCHEME })
      .toString();
  const known = copies.get(database);
  const path = known?.path ?? join(temporaryFolder(), String(copies.size), basename(database) + SUFFIX);
  if (known?.text !== text) {
    mkdirSync(dirname(path), { recursive: true });
    rmSync(path, { force: true });
    writeFileSync(path, text, { mode: 0o444 });
    copies.set(database, { path, text });
  }
  return URI.file(path).toString();
}

export function databaseBehind(uri: string): string {
  return canonicalPath(URI.parse(uri).with({ scheme: 'file' }).fsPath.slice(0, -SUFFIX.length));
}
