import { relative, sep } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { Uri } from 'vscode';
import type { SchemaSource } from '../../server/src/lsp/protocol';
import type { SettingsStore } from './settings-store';

/** `undefined` returns the matter to Rowcall's own detection. */
export type Choice = { source: SchemaSource | undefined } | { dialect: string | undefined };

type Override = Record<string, unknown>;

// On Windows, a URI's own `path` has the drive letter in either case.
const pathIn = (store: SettingsStore, uri: Uri): string => relative(store.base.fsPath, uri.fsPath).replaceAll(sep, '/');

function valuesFor(store: SettingsStore, choice: Choice): Record<string, unknown> {
  if ('dialect' in choice) return choice;
  const { source } = choice;
  const paths = source && [pathIn(store, Uri.parse(source.uri))];
  return source?.kind === 'database'
    ? { databases: paths, schema: undefined }
    : { databases: undefined, schema: paths };
}

export async function saveForEveryFile(store: SettingsStore, choice: Choice): Promise<void> {
  for (const [key, value] of Object.entries(valuesFor(store, choice))) await store.set(key, value);
}

export async function saveForFile(store: SettingsStore, choice: Choice, file: Uri): Promise<void> {
  const files = [`./${pathIn(store, file)}`];
  const stored = store.get('overrides');
  const existing = Array.isArray(stored) ? (stored as Override[]) : [];
  const own = existing.find((override) => isDeepStrictEqual(override.files, files));
  const kept = Object.entries({ files, ...own, ...valuesFor(store, choice) }).filter(
    ([, value]) => value !== undefined,
  );
  const overrides = existing.filter((override) => override !== own);
  if (kept.length > 1) overrides.push(Object.fromEntries(kept));
  await store.set('overrides', overrides.length ? overrides : undefined);
}
