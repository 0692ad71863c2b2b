import { basename, dirname } from 'node:path';
import type { Action, Route } from '../../schema/upgrades/upgrade';
import type { SchemaIndex } from '../index/schema-index';
import type { SourceFile } from '../index/source-file';
import { actionOf, resolveAction } from './routes';

interface Migration {
  readonly file: SourceFile;
  readonly from: number;
  readonly to: number;
  readonly actions: readonly Action[];
}

const DATABASE_VERSION = /@Database\b[^@]*?\bversion\s*=\s*(\w*)/;

const definitionsIn = (files: readonly SourceFile[]): Action[] =>
  files.flatMap(({ models }) => models.map((snippet) => actionOf(snippet, undefined)));

/** Room takes the longest jump that it can. */
function pathFrom(from: number, migrations: readonly Migration[]): Migration[] {
  const path: Migration[] = [];
  for (let version = from; ;) {
    const [next] = migrations.filter((each) => each.from === version).sort((a, b) => b.to - a.to);
    if (!next) return path;
    path.push(next);
    version = next.to;
  }
}

/** The routes through the migrations of one database. `around` has the files of its project. */
function routesThrough(
  migrations: readonly Migration[],
  around: readonly SourceFile[],
  isOnlyDatabase: boolean,
): Route[] {
  const exports = around.filter(({ path, models }) => /^\d+\.json$/.test(basename(path)) && models.length > 0);
  const isOneSeries = isOnlyDatabase && new Set(exports.map(({ path }) => dirname(path))).size === 1;
  const exported = (version: number): Action[] | undefined => {
    const file = isOneSeries ? exports.find(({ path }) => basename(path) === `${version}.json`) : undefined;
    return file && definitionsIn([file]);
  };
  const declared = around.flatMap(({ text }) => DATABASE_VERSION.exec(text)?.[1] ?? []);
  const entities = {
    name: 'the entity class',
    actions: definitionsIn(around.filter(({ text }) => text.includes('@Entity'))),
  };
  const installOf = (version: number): Route['install'] => {
    if (isOnlyDatabase && declared.join() === String(version) && entities.actions.length > 0) return entities;
    const actions = exported(version);
    return actions && { name: `the exported schema of version ${version}`, actions };
  };
  return [...new Set(migrations.map(({ from }) => from))]
    .sort((a, b) => a - b)
    .map((from) => {
      // An exported schema is a sure start, so a route need only lead to the next one.
      const path = pathFrom(from, migrations);
      const end = path.findIndex(({ to }) => exported(to));
      const taken = end < 0 ? path : path.slice(0, end + 1);
      const install = installOf(taken.at(-1)?.to ?? from);
      return { from, actions: taken.flatMap(({ actions }) => actions), start: exported(from), install };
    });
}

/** The routes of each Room database, with a file that holds one of its migrations. */
export function roomRoutes(schema: SchemaIndex, files: readonly SourceFile[]): { file: SourceFile; routes: Route[] }[] {
  const { index, projects } = schema.inputs;
  const byProject = new Map<string, Migration[]>();
  for (const file of files)
    for (const { between: [from, to] = [], actions } of file.found('upgradePlans') ?? []) {
      if (from === undefined || to === undefined) continue;
      const { folder } = projects.of(file.path);
      const migration = { file, from, to, actions: actions.flatMap((action) => resolveAction(index, action, to)) };
      byProject.set(folder, [...(byProject.get(folder) ?? []), migration]);
    }
  return [...byProject].flatMap(([folder, all]) => {
    const around = files.filter(({ path }) => projects.of(path).folder === folder);
    // Two databases may both have a migration from 1 to 2. Then only those in one file are known to belong together.
    const isOnlyDatabase =
      new Set(all.map(({ from, to }) => `${from} ${to}`)).size === all.length &&
      around.filter(({ text }) => /@Database\b/.test(text)).length <= 1;
    const owners = [...new Set(all.map(({ file }) => file))];
    return (isOnlyDatabase ? owners.slice(0, 1) : owners).map((file) => {
      const migrations = all.filter((each) => isOnlyDatabase || each.file === file);
      return { file, routes: routesThrough(migrations, around, isOnlyDatabase) };
    });
  });
}
