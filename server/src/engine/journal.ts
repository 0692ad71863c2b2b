import { closeSync, existsSync, fstatSync, openSync, readSync } from 'node:fs';
import { isSystemError } from '../text/errors';

const MAGIC = Buffer.from('d9d505f920a163d7', 'hex');
const HEADER_SIZE = 28;
const LONGEST_NAME = 4096;

const isPowerOfTwo = (size: number, least: number): boolean =>
  size >= least && size <= 65536 && (size & (size - 1)) === 0;

function readAt(descriptor: number, offset: number, length: number): Buffer {
  const buffer = Buffer.alloc(length);
  return buffer.subarray(0, readSync(descriptor, buffer, 0, length, offset));
}

function headerAt(descriptor: number, offset: number): Buffer | undefined {
  const header = readAt(descriptor, offset, HEADER_SIZE);
  return header.length === HEADER_SIZE && header.subarray(0, MAGIC.length).equals(MAGIC) ? header : undefined;
}

/** A transaction over several databases is committed once the super-journal that ends each journal is deleted. */
function isCommitted(descriptor: number, size: number): boolean {
  const trailer = readAt(descriptor, Math.max(0, size - 16), 16);
  if (!trailer.subarray(8).equals(MAGIC)) return false;
  const length = trailer.readUInt32BE(0);
  if (length > Math.min(LONGEST_NAME, size - 16)) return false;
  const name = readAt(descriptor, size - 16 - length, length).toString();
  // Looking at a network share would be a use of the network.
  return /^[\\/]{2}/.test(name) ? false : !existsSync(name);
}

function isIntact(record: Buffer, pageSize: number, nonce: number): boolean {
  if (record.length < pageSize + 8 || record.readUInt32BE(0) === 0) return false;
  let sum = nonce;
  for (let at = pageSize - 200; at > 0; at -= 200) sum += record.readUInt8(4 + at);
  return sum >>> 0 === record.readUInt32BE(4 + pageSize);
}

/**
 * The pages that an unfinished transaction has overwritten in a database, as they were before it.
 * SQLite would copy them back into the file. We read them in its place instead.
 */
export class Journal {
  /** The database's size in bytes before the transaction. */
  readonly databaseSize: number;
  private readonly pageSize: number;
  /** Where each page's content starts in the journal, by page number. */
  private readonly offsets = new Map<number, number>();

  private constructor(
    private readonly descriptor: number,
    header: Buffer,
  ) {
    this.pageSize = header.readUInt32BE(24);
    this.databaseSize = header.readUInt32BE(16) * this.pageSize;
    this.findPages(header.readUInt32BE(20));
  }

  /** Undefined when the database has no journal, or one that holds nothing to undo. */
  static open(databasePath: string): Journal | undefined {
    let descriptor, journal;
    try {
      descriptor = openSync(`${databasePath}-journal`, 'r');
      const header = headerAt(descriptor, 0);
      const isValid = header && isPowerOfTwo(header.readUInt32BE(20), 32) && isPowerOfTwo(header.readUInt32BE(24), 512);
      if (isValid && !isCommitted(descriptor, fstatSync(descriptor).size)) journal = new Journal(descriptor, header);
    } catch (error) {
      if (!isSystemError(error) || !['ENOENT', 'ENAMETOOLONG'].includes(error.code ?? '')) throw error;
    } finally {
      if (descriptor !== undefined && !journal) closeSync(descriptor);
    }
    return journal;
  }

  /** Fills the target with the committed bytes at an offset of the database. False when the file itself has them. */
  read(target: Uint8Array, offset: number): boolean {
    const start = this.offsets.get(Math.floor(offset / this.pageSize) + 1);
    if (start === undefined) return false;
    readSync(this.descriptor, target, 0, target.length, start + (offset % this.pageSize));
    return true;
  }

  close(): void {
    closeSync(this.descriptor);
  }

  /** The journal is a run of segments, each a header in a sector of its own and then records. A torn record ends it. */
  private findPages(sectorSize: number): void {
    const { descriptor, pageSize, offsets } = this;
    let offset = 0;
    for (let header; (header = headerAt(descriptor, offset)); offset = Math.ceil(offset / sectorSize) * sectorSize) {
      offset += sectorSize;
      for (let left = header.readUInt32BE(8); left > 0; left--, offset += pageSize + 8) {
        const record = readAt(descriptor, offset, pageSize + 8);
        if (!isIntact(record, pageSize, header.readUInt32BE(12))) return;
        if (!offsets.has(record.readUInt32BE(0))) offsets.set(record.readUInt32BE(0), offset + 4);
      }
    }
  }
}
