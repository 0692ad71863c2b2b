import { join, resolve } from 'node:path';
import { folderWith, runSql } from '../support/project';
import { repeat, schemaOf, scriptOf, workspaceOf } from './inputs';
import { QUICK_START, rowcall, sideBySide } from './measure';

const time = (seconds: number) => `${seconds.toFixed(2)} s`;

export function againstPeer() {
  const runs = [
    [20_000, 200, 9, false],
    [20_000, 200, 9, true],
    [1, 1, 21, false],
  ] as const;
  for (const [statements, tables, rounds, allShapesDiffer] of runs) {
    const cwd = folderWith({
      'schema.sql': schemaOf(tables),
      'queries.sql': scriptOf(statements, tables, allShapesDiffer),
    });
    const script = (name: string, flags: string[] = []) => ({
      cwd,
      args: [...flags, resolve('test/bench', name)],
      expected: /^0\n$/,
    });
    const [own, peer, floor] = sideBySide(
      [rowcall(cwd, statements + tables), script('peer.mjs'), script('floor.mjs', QUICK_START)],
      rounds,
    ).map(({ seconds }) => seconds);
    console.log(
      `${statements} statements, ${tables} tables${allShapesDiffer ? ', no two of one shape' : ''}: Rowcall ${time(own!)}, syntaqlite ${time(peer!)}, bare SQLite ${time(floor!)};`,
      `ratio ${(own! / peer!).toFixed(2)}, floor ${(floor! / peer!).toFixed(2)}`,
    );
  }
}

export function largeWorkspace() {
  const [run] = sideBySide([rowcall(folderWith(workspaceOf(2000)), 2500)], 3);
  console.log(`500,000 lines in 2,000 files: ${time(run!.seconds)}, ${run!.megabytes.toFixed(0)} MB`);
}

export function scaling() {
  const inputs: Record<string, [number, (size: number) => string]> = {
    statements: [10_000, (n) => folderWith({ 'schema.sql': schemaOf(200), 'queries.sql': scriptOf(n, 200) })],
    files: [400, (n) => folderWith(workspaceOf(n))],
    tables: [500, (n) => folderWith({ 'schema.sql': schemaOf(n), 'queries.sql': scriptOf(n, n) })],
    rows: [
      10_000,
      (n) =>
        folderWith({
          'schema.sql': schemaOf(1),
          'q.sql': `INSERT INTO t0 (id, name) VALUES ${repeat(n, (k) => `(${k}, 'row ${k}')`, ',')}`,
        }),
    ],
  };
  for (const [name, [size, make]] of Object.entries(inputs)) {
    const [small, large] = sideBySide([rowcall(make(size)), rowcall(make(size * 10))], 3);
    console.log(
      `${size} to ${size * 10} ${name}: time x${(large!.seconds / small!.seconds).toFixed(1)} (${time(large!.seconds)}),`,
      `memory x${(large!.megabytes / small!.megabytes).toFixed(1)} (${large!.megabytes.toFixed(0)} MB)`,
    );
  }
}

export function databaseSize() {
  const folders = [1, 10_000].map((rows) => {
    const cwd = folderWith({ 'q.sql': scriptOf(20, 20) });
    const fill = `WITH RECURSIVE n(k) AS (SELECT 1 UNION ALL SELECT k + 1 FROM n WHERE k < ${rows}) INSERT INTO t0 (name) SELECT zeroblob(${rows === 1 ? 1e4 : 1e5}) FROM n`;
    runSql(join(cwd, 'app.db'), `PRAGMA journal_mode = OFF; PRAGMA synchronous = OFF; ${schemaOf(20)} ${fill}`);
    return cwd;
  });
  const [small, large] = sideBySide(
    folders.map((cwd) => rowcall(cwd, 20)),
    9,
  );
  console.log(
    `a 1 GB database against a 100 KB one: time x${(large!.seconds / small!.seconds).toFixed(2)}, memory x${(large!.megabytes / small!.megabytes).toFixed(2)}`,
  );
}
