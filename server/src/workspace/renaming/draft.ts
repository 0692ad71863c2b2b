import type { RenameTarget } from '../../features/rename/names';
import type { FileEdit } from '../../text/edits';
import { LineIndex } from '../../text/lines';
import { relativePath } from '../../text/paths';
import { overlaps, type Place } from '../../text/span';
import type { Snapshot } from '../index/snapshot';
import type { SourceFile } from '../index/source-file';

/** Why the rename can't be done, in words for the user. */
export class RenameRefusal extends Error {}

/** A place that the user has to look at. */
export interface OpenPlace {
  readonly place: Place;
  readonly reason: string;
  /** What to write there if it is a use. */
  readonly edit?: FileEdit;
}

/** Places by file. */
export class PlaceSet<T extends Place = Place> {
  readonly byFile = new Map<string, T[]>();

  add(place: T): void {
    const own = this.byFile.get(place.file) ?? [];
    // A snippet's own places move when the rename is tried out.
    own.push({ ...place });
    this.byFile.set(place.file, own);
  }

  meeting(place: Place): T | undefined {
    return this.byFile.get(place.file)?.find((each) => overlaps(each, place));
  }
}

/** A rename while its parts are being gathered. */
export class RenameDraft {
  readonly edits = new PlaceSet<FileEdit>();
  /** The places whose meaning is known, so that a search for possible uses passes them over. */
  readonly understood = new PlaceSet();
  /** Statements and reads that are wrong until the user has finished the rename by hand. */
  readonly unfinished = new PlaceSet();
  /** How often the SQL of each file must still have the old name. */
  readonly namesakes = new Map<string, number>();
  /** The files whose SQL has either name. */
  readonly concerned = new Set<string>();
  /** A database that exists by now has the old name, whatever is edited. */
  needsAlter = false;
  private readonly opened: OpenPlace[] = [];

  constructor(
    readonly snapshot: Snapshot,
    readonly target: RenameTarget,
    readonly newName: string,
  ) {}

  /** The files that are not excluded. */
  get files(): readonly SourceFile[] {
    return this.snapshot.schema.files;
  }

  /** Each place once, unless it has been edited after all. */
  get openPlaces(): OpenPlace[] {
    const seen = new PlaceSet();
    return this.opened.filter(({ place, edit }) => {
      const isNew = !seen.meeting(place) && !(edit && this.edits.meeting(edit));
      if (isNew) seen.add(place);
      return isNew;
    });
  }

  textOf(path: string): string {
    return this.snapshot.schema.inputs.index.read(path) ?? '';
  }

  sourceAt({ file, start, end }: Place): string {
    return this.textOf(file).slice(start, end);
  }

  describe({ file, start }: Place): string {
    const line = new LineIndex(this.textOf(file)).positionAt(start).line + 1;
    return `${relativePath(this.snapshot.schema.inputs.root, file)}:${line}`;
  }

  refuse(place: Place, problem: string): never {
    throw new RenameRefusal(`Nothing was renamed. At ${this.describe(place)}, ${problem.replace(/\.?$/, '.')}`);
  }

  edit(edit: FileEdit): void {
    const known = this.edits.meeting(edit);
    if (!known) this.edits.add(edit);
    else if (known.start !== edit.start || known.end !== edit.end || known.text !== edit.text)
      this.refuse(
        edit,
        'statements that share this text need the new name in different forms. Choose one that needs no quotes',
      );
  }

  leaveOpen(place: Place, reason: string, edit?: FileEdit): void {
    this.opened.push({ place: { ...place }, reason, edit: edit && { ...edit } });
  }

  /** The constants whose value is the name, and changes: `TITLE` for `TITLE = "title"`. With the files that declare them. */
  get renamedConstants(): { name: string; place: Place }[] {
    return [...this.edits.byFile].flatMap(([file, edits]) => {
      const text = this.textOf(file);
      return edits.flatMap(({ start, end }) => {
        const before = text.slice(Math.max(0, start - 200), start);
        const [all = '', name] = /(?<![\w$])([\w$]+)\s*(?::\s*\w+\s*)?=>?\s*["'`]$/.exec(before) ?? [];
        const at = start - all.length;
        return name && /["'`]/.test(text.charAt(end))
          ? { name, place: { file, start: at, end: at + name.length } }
          : [];
      });
    });
  }

  keepNamesake(path: string): void {
    this.namesakes.set(path, (this.namesakes.get(path) ?? 0) + 1);
  }
}
