import { existsSync } from 'node:fs';
import { basename, dirname, extname, join } from 'node:path';
import type { RenameTarget } from '../../features/rename/names';
import type { Table } from '../../schema/model/table';
import { findMigrationChains } from '../../schema/sources/migrations';
import { quoteName, quoteString } from '../../sql/names';
import type { RenameDraft } from './draft';

export interface NewFile {
  readonly path: string;
  readonly text: string;
}

const UP_MARKER = /^(?:--|#)[ \t-]*(?:migrate:|\+goose |\+migrate |!)ups?\b.*/im;

export function alterStatement({ table, column }: RenameTarget, from: string, to: string): string {
  const quoted = (name: string): string => quoteName(name, table.dialect);
  if (table.dialect === 'sqlserver')
    return `EXEC sp_rename ${quoteString(column === undefined ? from : `${table.name}.${from}`)}, ${quoteString(to)}${column === undefined ? '' : ", 'COLUMN'"};`;
  return column === undefined
    ? `ALTER TABLE ${quoted(from)} RENAME TO ${quoted(to)};`
    : `ALTER TABLE ${quoted(table.name)} RENAME COLUMN ${quoted(from)} TO ${quoted(to)};`;
}

/** After `007_add_tags` comes `008_<title>`, after `V2__tags` comes `V3__<title>`, and after `4` comes `5`. */
function nameAfter(last: string, title: string): string | undefined {
  const [, letter = '', digits, rest = ''] = /^(V?)(\d+)(.*)$/i.exec(last) ?? [];
  if (digits === undefined || /^[._-]\d/.test(rest)) return undefined;
  const now = digits.length === 14 ? BigInt(new Date().toISOString().replace(/\D/g, '').slice(0, 14)) : 0n;
  const number = now > BigInt(digits) ? now : BigInt(digits) + 1n;
  const separator = /^[._-]+/.exec(rest)?.[0];
  return letter + String(number).padStart(digits.length, '0') + (separator ? separator + title : '');
}

/** The next migration of a chain of scripts, named and laid out like the last. None where a tool writes them from models. */
export function nextMigration(draft: RenameDraft, definitions: readonly Table[]): NewFile[] {
  const {
    snapshot: { schema },
    target,
    newName,
  } = draft;
  const scripts = schema.files.filter(({ isScript }) => isScript).map(({ path }) => path);
  const chains = findMigrationChains(scripts).filter(({ folder }) =>
    definitions.some(({ source }) => source.kind === 'migrations' && source.path === folder),
  );
  const [chain, another] = chains;
  const last = chain?.files.findLast((path) => !basename(path).startsWith('R__'));
  if (
    !chain ||
    another ||
    !last ||
    definitions.some(({ source }) => source.kind === 'model') ||
    existsSync(join(chain.folder, 'meta', '_journal.json'))
  )
    return [];

  const title = `rename_${target.name}_to_${newName}`.toLowerCase().replace(/[^a-z0-9]+/g, '_');
  const isInOwnFolder = dirname(last) !== chain.folder;
  const endingOf = (path: string): string => /(?:[._-](?:up|down|do|undo))?\.\w+$/i.exec(path)?.[0] ?? extname(path);
  const name = nameAfter(isInOwnFolder ? basename(dirname(last)) : basename(last, endingOf(last)), title);
  if (name === undefined) return [];
  const pathLike = (path: string): string =>
    isInOwnFolder ? join(chain.folder, name, basename(path)) : join(chain.folder, name + endingOf(path));
  const [up, down] = [alterStatement(target, target.name, newName), alterStatement(target, newName, target.name)];
  const marker = UP_MARKER.exec(draft.textOf(last))?.[0];
  const downMarker = marker?.replace(/up/i, (word) => (word === 'up' ? 'down' : 'Down'));
  const undo = [...chain.undoes].find(([path, undone]) => undone === last && pathLike(path) !== pathLike(last))?.[0];
  const files = [
    { path: pathLike(last), text: marker ? `${marker}\n${up}\n\n${downMarker}\n${down}\n` : `${up}\n` },
    ...(undo ? [{ path: pathLike(undo), text: `${down}\n` }] : []),
  ];
  return files.some(({ path }) => existsSync(path) || schema.inputs.index.has(path)) ? [] : files;
}
