import { closeSync, fstatSync, openSync, readSync, statSync } from 'node:fs';
import type { Journal } from './journal';
import type { Pointer, Runtime } from './runtime';

const [OK, READ_ONLY, NOT_FOUND, CANT_OPEN, READ_ERROR, SHORT_READ] = [0, 8, 12, 14, 266, 522];
const OPEN_READ_ONLY = 1;

/** SQLite knows the database by this name, so no path, however odd or long, goes through it. */
export const DATABASE_NAME = 'database';
export const VFS_NAME = 'rowcall-read-only';

/** Lets SQLite read one database file and its -wal. It can't write, create or lock anything. */
export class ReadOnlyVfs {
  /** The file that DATABASE_NAME stands for. */
  path = '';
  /** What an unfinished transaction has overwritten in that file. */
  journal?: Journal;
  /** Why the last open or read failed. */
  lastError: unknown;
  bytesRead = 0;
  private readonly descriptors = new Map<Pointer, number>();
  private databaseFile?: Pointer;

  constructor(private readonly runtime: Runtime) {
    const { capi, wasm, vfs } = runtime.library;
    const succeed = (): number => OK;
    const refuse = (): number => READ_ONLY;
    const answer = (output: Pointer, value: number): number => (wasm.poke32(output, value), OK);
    const io = new capi.sqlite3_io_methods();
    Object.assign(io, { $iVersion: 1 });
    const files = new capi.sqlite3_vfs();
    files.$iVersion = 1;
    files.$szOsFile = 8;
    files.$mxPathname = 64;
    const ioMethods = {
      xClose: (file: Pointer) => this.close(file),
      xRead: (file: Pointer, buffer: Pointer, size: number, offset: bigint) => this.read(file, buffer, size, offset),
      xFileSize: (file: Pointer, output: Pointer) => {
        const descriptor = this.descriptors.get(file);
        const size = descriptor === undefined ? 0 : (this.journalOf(file)?.databaseSize ?? fstatSync(descriptor).size);
        wasm.poke64(output, BigInt(size));
        return OK;
      },
      xWrite: refuse,
      xTruncate: refuse,
      xSync: succeed,
      xLock: succeed,
      xUnlock: succeed,
      xCheckReservedLock: (_file: Pointer, output: Pointer) => answer(output, 0),
      xFileControl: () => NOT_FOUND,
      xSectorSize: () => 4096,
      xDeviceCharacteristics: () => 0,
    };
    const vfsMethods = {
      xOpen: (_vfs: Pointer, name: Pointer, file: Pointer, _flags: number, outputFlags: Pointer) => {
        const opened = this.open(name, file);
        wasm.pokePtr(file, opened ? io.pointer : 0);
        if (outputFlags) answer(outputFlags, OPEN_READ_ONLY);
        return opened ? OK : CANT_OPEN;
      },
      xDelete: succeed,
      xAccess: (_vfs: Pointer, name: Pointer, _flags: number, output: Pointer) =>
        answer(output, this.hasLog(name) ? 1 : 0),
      xFullPathname: (_vfs: Pointer, name: Pointer, size: number, output: Pointer) => (
        wasm.cstrncpy(output, name, size),
        OK
      ),
    };
    type Installation = Parameters<typeof vfs.installVfs>[0];
    vfs.installVfs({
      io: { struct: io, methods: ioMethods },
      vfs: { struct: files, methods: vfsMethods, name: VFS_NAME },
    } as unknown as Installation);
  }

  private realPath(name: Pointer): string {
    return this.path + this.runtime.read(name).slice(DATABASE_NAME.length);
  }

  private journalOf(file: Pointer): Journal | undefined {
    return file === this.databaseFile ? this.journal : undefined;
  }

  /** SQLite is never shown a rollback journal, which it would try to play back into the file. */
  private hasLog(name: Pointer): boolean {
    const path = this.realPath(name);
    return path === `${this.path}-wal` && (statSync(path, { throwIfNoEntry: false })?.size ?? 0) > 0;
  }

  private open(name: Pointer, file: Pointer): boolean {
    const path = this.realPath(name);
    if (path === this.path) this.databaseFile = file;
    try {
      // A database in WAL mode has no -wal while it is closed. That reads as an empty log.
      if (path === this.path || this.hasLog(name)) this.descriptors.set(file, openSync(path, 'r'));
      return true;
    } catch (error) {
      this.lastError = error;
      return false;
    }
  }

  private read(file: Pointer, buffer: Pointer, size: number, offset: bigint): number {
    const descriptor = this.descriptors.get(file);
    const { memory } = this.runtime;
    try {
      if (this.journalOf(file)?.read(memory.subarray(buffer, buffer + size), Number(offset))) return OK;
      const count = descriptor === undefined ? 0 : readSync(descriptor, memory, buffer, size, offset);
      this.bytesRead += count;
      memory.fill(0, buffer + count, buffer + size);
      return count < size ? SHORT_READ : OK;
    } catch (error) {
      this.lastError = error;
      return READ_ERROR;
    }
  }

  private close(file: Pointer): number {
    const descriptor = this.descriptors.get(file);
    this.descriptors.delete(file);
    if (descriptor !== undefined) closeSync(descriptor);
    return OK;
  }
}
