import { closeSync, fstatSync, openSync, readSync, realpathSync, statSync } from 'node:fs';
import { withCommas } from '../text/numbers';
import { Database, RESULT } from './database';
import { Journal } from './journal';
import { DATABASE_NAME, type ReadOnlyVfs, VFS_NAME } from './read-only-vfs';
import type { Runtime } from './runtime';
import type { SchemaRow } from './sandbox';

export type SchemaRead =
  | { readonly rows: readonly SchemaRow[]; readonly bytesRead: number }
  /** `busy`: a writer kept changing the file, so the failure says nothing about it. */
  | { readonly problem: string; readonly busy: boolean };

const HEADER_SIZE = 100;
const SMALLEST_PAGE = 512;
const ATTEMPTS = 8;
const PAUSE_MILLISECONDS = 15;

/** Changes whenever the database or one of its logs is written to. */
export function fingerprint(path: string): string {
  return ['', '-wal', '-journal']
    .map((suffix) => statSync(path + suffix, { bigint: true, throwIfNoEntry: false }))
    .map((stats) => (stats ? `${stats.ino}:${stats.size}:${stats.mtimeNs}` : '-'))
    .join();
}

/** This build of SQLite has no UTF-16, and gives such text as it is stored. The row's type shows the encoding. */
function decodeRow(hex: readonly string[]): string[] {
  const fields = hex.map((digits) => Buffer.from(digits, 'hex'));
  const [first, second] = fields[0] ?? [];
  const decoder = new TextDecoder(first === 0 ? 'utf-16be' : second === 0 ? 'utf-16le' : 'utf-8');
  return fields.map((bytes) => decoder.decode(bytes));
}

/** Says so when the file is shorter than its header promises. With `writable_schema`, SQLite reads zeros there. */
function findTruncation({ path, journal }: ReadOnlyVfs): string | undefined {
  const header = Buffer.alloc(HEADER_SIZE);
  const descriptor = openSync(path, 'r');
  try {
    if (!journal?.read(header, 0)) readSync(descriptor, header, 0, HEADER_SIZE, 0);
    const size = journal?.databaseSize ?? fstatSync(descriptor).size;
    // The transaction that created the database was never committed.
    if (size === 0) return undefined;
    const pageSize = header.readUInt16BE(16) === 1 ? 65536 : Math.max(header.readUInt16BE(16), SMALLEST_PAGE);
    // The count holds only if the last writer kept it up to date, and a checkpoint may leave pages in the log alone.
    const isCounted = header.readUInt32BE(24) === header.readUInt32BE(92);
    const hasLog = (statSync(`${path}-wal`, { throwIfNoEntry: false })?.size ?? 0) > 0;
    const expected = pageSize * Math.max(1, isCounted && !hasLog ? header.readUInt32BE(28) : 1);
    return size < expected ? `it is damaged (cut short after ${withCommas(size)} bytes)` : undefined;
  } finally {
    closeSync(descriptor);
  }
}

function readCommitted(runtime: Runtime, vfs: ReadOnlyVfs): SchemaRead {
  vfs.journal = Journal.open(vfs.path);
  try {
    const problem = findTruncation(vfs);
    return problem === undefined ? readOnce(runtime, vfs) : { problem, busy: false };
  } finally {
    vfs.journal?.close();
    vfs.journal = undefined;
  }
}

function readOnce(runtime: Runtime, vfs: ReadOnlyVfs): SchemaRead {
  vfs.lastError = undefined;
  vfs.bytesRead = 0;
  const database = new Database(runtime, { name: DATABASE_NAME, vfs: VFS_NAME });
  const rows: SchemaRow[] = [];
  const failure =
    // With the exclusive mode, SQLite keeps the log's index in memory and needs no -shm file.
    database.run('PRAGMA locking_mode = EXCLUSIVE') ??
    // This lets it list a schema that it can't parse in full.
    database.run('PRAGMA writable_schema = ON') ??
    database.run('SELECT hex(type), hex(name), hex(tbl_name), hex(sql) FROM sqlite_schema', (row) => {
      const [type = '', name = '', table = '', sql = ''] = decodeRow(row);
      if (sql !== '' && !name.startsWith('sqlite_')) rows.push({ type, name, table, sql, temporary: false });
    });
  database.close();
  if (!failure) return { rows, bytesRead: vfs.bytesRead };
  if (vfs.lastError instanceof Error) return { problem: vfs.lastError.message, busy: false };
  const isDamaged = failure.code === RESULT.corrupt || failure.code === RESULT.notADatabase;
  return { problem: isDamaged ? `it is damaged (${failure.message})` : failure.message, busy: false };
}

/** Reads a database's schema. Without locks a writer can tear a read, so it is repeated until it can be trusted. */
export function readSchema(runtime: Runtime, vfs: ReadOnlyVfs, path: string): SchemaRead {
  // SQLite keeps the log beside the file that a link points to.
  vfs.path = realpathSync(path);
  let previous: string | undefined;
  for (let attempt = 0; attempt < ATTEMPTS; attempt++) {
    const before = fingerprint(vfs.path);
    const read = readCommitted(runtime, vfs);
    const rows = 'rows' in read ? JSON.stringify(read.rows) : undefined;
    if (rows !== undefined && (rows === previous || before === fingerprint(vfs.path))) return read;
    previous = rows;
    if (rows !== undefined) continue;
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, PAUSE_MILLISECONDS);
    if (before === fingerprint(vfs.path)) return read;
  }
  return { problem: 'it is in the middle of being written', busy: true };
}
