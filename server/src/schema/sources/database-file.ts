import { closeSync, openSync, readSync, statSync } from 'node:fs';
import { basename, extname } from 'node:path';
import type { Engine } from '../../engine/engine';
import { isSystemError } from '../../text/errors';
import { tablesFromRows } from '../model/stored';
import type { Source, Table } from '../model/table';

export const DATABASE_EXTENSIONS = ['.db', '.sqlite', '.sqlite3', '.db3'];

export interface DatabaseFile {
  readonly source: Source;
  readonly tables: readonly Table[];
  /** Why it can't be used. Undefined too for a file that is empty or plainly something else. */
  readonly problem?: string;
  /** A writer got in the way. Reading it later will work. */
  readonly busy?: boolean;
}

const HEADER = 'SQLite format 3\0';
const SAMPLE_SIZE = 1024;
/** Random bytes take about 251 of the 256 values in a sample. Text and structured formats take far fewer. */
const DISTINCT_BYTES_IF_ENCRYPTED = 235;
const SMALLEST_PAGE = 512;

function readSample(path: string): Buffer {
  const descriptor = openSync(path, 'r');
  try {
    const buffer = Buffer.alloc(SAMPLE_SIZE);
    return buffer.subarray(0, readSync(descriptor, buffer, 0, SAMPLE_SIZE, 0));
  } finally {
    closeSync(descriptor);
  }
}

/** What a file without SQLite's header is, when that is worth a finding. */
function diagnose(path: string, sample: Buffer, size: number, isAskedFor: boolean): string | undefined {
  const text = sample.toString('latin1');
  if (text.startsWith('version https://git-lfs')) return 'it is a Git LFS pointer; `git lfs pull` fetches the database';
  if (size % SMALLEST_PAGE === 0 && new Set(sample).size >= DISTINCT_BYTES_IF_ENCRYPTED) {
    return 'it looks encrypted (SQLCipher or the like), so its schema is out of reach';
  }
  if (text.includes('SQLite') || HEADER.startsWith(text)) return 'its header is damaged';
  const claimsToBeSqlite = extname(path).toLowerCase().startsWith('.sqlite');
  return isAskedFor || claimsToBeSqlite ? 'it is not a SQLite database' : undefined;
}

/** Reads the schema, and never a row. `isAskedFor`: configuration or code names the file as a database. */
export function readDatabaseFile(engine: Engine, path: string, isAskedFor: boolean): DatabaseFile {
  const source: Source = { kind: 'database', path };
  try {
    const { size } = statSync(path);
    if (size === 0 || (!isAskedFor && /^(eh)?thumbs\.db$/i.test(basename(path)))) return { source, tables: [] };
    const sample = readSample(path);
    if (sample.toString('latin1', 0, HEADER.length) !== HEADER) {
      return { source, tables: [], problem: diagnose(path, sample, size, isAskedFor) };
    }
    const read = engine.readSchema(path);
    return 'rows' in read ? { source, tables: tablesFromRows(read.rows, source) } : { source, tables: [], ...read };
  } catch (error) {
    if (!isSystemError(error)) throw error;
    return { source, tables: [], problem: error.message };
  }
}
