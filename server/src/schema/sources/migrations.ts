import { basename, dirname } from 'node:path';
import type { Span } from '../../text/span';

/** Scripts that run in order on one database. */
export interface MigrationChain {
  readonly folder: string;
  readonly files: readonly string[];
  /** Each file that undoes a migration, and the migration. */
  readonly undoes: ReadonlyMap<string, string>;
  /** The files that make the whole schema anew, in place of all before them. */
  readonly baselines: ReadonlySet<string>;
}

const MIGRATION_FOLDER = /migrat|evolutions|changelog|upgrade|^drizzle$|^versions$|^patches$/i;
const NUMBERED = /^[VUB]?\d/i;
const SQLDELIGHT_MIGRATION = /\.sqm$/i;
const REPEATABLE = /^R__/;

const DIRECTION = /(^|[._-])(?:(down|undo|rollback|revert)|up|do)$/i;
const FLYWAY = /^([VUB])(\d[\d._]*?__)/;
const POSTGRATOR = /^(\d+)\.(un)?do(?:\.|$)/;
const SECTION =
  /^[ \t]*(?:--|#)[ \t-]*(?:migrate:|\+goose |\+migrate |!|\/\/ ?@)?(up|down|undo)s?\b[ \t-]*(?:transaction:\w+|notransaction)?[ \t]*$/gim;

const stem = (path: string): string => basename(path).replace(/\.[^.]*$/, '');

/** Compares runs of digits by their value, so 2 comes before 10, and V1 before V1.1 and V1_1. */
export function naturalOrder(a: string, b: string): number {
  const parts = (text: string): string[] =>
    text
      .toLowerCase()
      .replace('__', '\0')
      .replace(/(?<=\d)_(?=\d)/g, '.')
      .match(/\d+|\D/g) ?? [];
  const [left, right] = [parts(a), parts(b)];
  for (const [index, part] of left.entries()) {
    const other = right[index];
    if (other === undefined) return 1;
    const [x, y] = /\d/.test(part) && /\d/.test(other) ? [BigInt(part), BigInt(other)] : [part, other];
    if (x !== y) return x < y ? -1 : 1;
  }
  return left.length - right.length;
}

interface Migration {
  readonly path: string;
  /** Its name without the direction: the same for a migration and the file that undoes it. */
  readonly id: string;
  /** `unsure`: its name ends in a word such as "down", as both `2_votes_down` and `2_add_thumbs_down` do. */
  readonly role: 'forward' | 'up' | 'baseline' | 'down' | 'unsure';
}

function readName(name: string): Omit<Migration, 'path'> {
  const [, letter, version = ''] = FLYWAY.exec(name) ?? [];
  if (letter) return { id: version, role: letter === 'U' ? 'down' : letter === 'B' ? 'baseline' : 'forward' };
  if (REPEATABLE.test(name)) return { id: name, role: 'forward' };
  const [, number, un] = POSTGRATOR.exec(name) ?? [];
  if (number) return { id: number, role: un ? 'down' : 'up' };
  const [ending, separator, down] = DIRECTION.exec(name) ?? [];
  const id = name.replace(DIRECTION, '').replace(/^v(?=\d)/i, '');
  if (!down) return { id, role: ending ? 'up' : 'forward' };
  return { id, role: separator === '' || separator === '.' ? 'down' : 'unsure' };
}

function readMigration(path: string, folder: string): Migration {
  const { id, role } = readName(stem(path));
  return { path, id: dirname(path) === folder ? id : `${basename(dirname(path))}/${id}`, role };
}

const versionOf = (id: string): string => /^(?:[^/]*\/|\d+(?:[._-]\d+)*)/.exec(id)?.[0] ?? id;

/** The migration that a file undoes by its name: `2_votes_down` and `2_down` undo `2_votes` or `2_votes_up`. */
function partnerOf({ id }: Migration, all: readonly Migration[]): Migration | undefined {
  const version = versionOf(id);
  const candidates = all.filter(
    (each) => (each.role === 'forward' || each.role === 'up') && versionOf(each.id) === version,
  );
  return (
    candidates.find((each) => each.id === id) ??
    candidates.find((each) => each.role === 'up' || id === version || each.id === version)
  );
}

function chainOf(folder: string, migrations: readonly Migration[]): MigrationChain {
  const isDown = (each: Migration): boolean =>
    each.role === 'down' || (each.role === 'unsure' && partnerOf(each, migrations) !== undefined);
  const isRepeatable = ({ id }: Migration): number => Number(REPEATABLE.test(id));
  const isBaseline = ({ role }: Migration): number => Number(role === 'baseline');
  const ups = migrations
    .filter((each) => !isDown(each))
    .sort((a, b) => isRepeatable(a) - isRepeatable(b) || naturalOrder(a.id, b.id) || isBaseline(a) - isBaseline(b));
  const upFor = (down: Migration): string =>
    (partnerOf(down, ups) ?? ups.findLast((up) => naturalOrder(up.id, down.id) <= 0))?.path ?? '';
  return {
    folder,
    files: ups.map(({ path }) => path),
    undoes: new Map(migrations.filter(isDown).map((down) => [down.path, upFor(down)])),
    baselines: new Set(ups.filter(isBaseline).map(({ path }) => path)),
  };
}

/** The folder whose chain the script would be in. Prisma and Diesel give each migration a folder of its own. */
function chainFolder(path: string): string | undefined {
  const folder = dirname(path);
  if (SQLDELIGHT_MIGRATION.test(path) || NUMBERED.test(basename(path)) || REPEATABLE.test(basename(path)))
    return folder;
  const isStep = /^(?:migration|up|down)$/i.test(stem(path)) || MIGRATION_FOLDER.test(basename(dirname(folder)));
  if (NUMBERED.test(basename(folder)) && isStep) return dirname(folder);
  return MIGRATION_FOLDER.test(basename(folder)) && /\d/.test(stem(path)) ? folder : undefined;
}

export function findMigrationChains(scripts: readonly string[]): MigrationChain[] {
  const folders = new Map<string, Migration[]>();
  for (const path of scripts) {
    const folder = chainFolder(path);
    if (folder === undefined) continue;
    const migrations = folders.get(folder) ?? [];
    migrations.push(readMigration(path, folder));
    folders.set(folder, migrations);
  }
  return [...folders]
    .filter(
      ([folder, migrations]) =>
        migrations.length > 1 ||
        SQLDELIGHT_MIGRATION.test(migrations[0]?.path ?? '') ||
        MIGRATION_FOLDER.test(basename(folder)),
    )
    .map(([folder, migrations]) => chainOf(folder, migrations));
}

/** The parts of a script that undo the rest of it. */
export function downSections(text: string): Span[] {
  const markers = [...text.matchAll(SECTION)];
  return markers.flatMap((marker, index) =>
    marker[1]?.toLowerCase() === 'up' ? [] : [{ start: marker.index, end: markers[index + 1]?.index ?? text.length }],
  );
}
