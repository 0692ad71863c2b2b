import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { test } from 'node:test';
import { check, type Files, folderWith, Sqlite } from './project';

/** Runs a script with better-sqlite3, or a program with Python or Node. Gives its last output, or the error that ends it. */
function run(files: Files, file: string, query?: string) {
  const root = folderWith(files);
  const db = () => new Sqlite(join(root, Object.keys(files).find((name) => name.endsWith('.db')) ?? 'new.db'));
  const rows = (connection, sql: string) => JSON.stringify(connection.prepare(sql).raw().all());
  if (file.endsWith('.sql')) {
    const statements = readFileSync(join(root, file), 'utf8').split(/;\s*\n/);
    const last = query ?? statements.pop()!;
    try {
      return rows(db().exec(statements.join(';\n')), last);
    } catch (error) {
      return String(error);
    }
  }
  const command = file.endsWith('.py') ? (process.platform === 'win32' ? 'python' : 'python3') : process.execPath;
  const env = { ...process.env, NODE_PATH: resolve('node_modules') };
  const { status, stdout, stderr, error } = spawnSync(command, [file], { cwd: root, env, encoding: 'utf8' });
  if (error) throw error;
  if (status !== 0) return stderr;
  return query ? rows(db(), query) : stdout.trim();
}

interface Proof {
  given?: Files;
  file?: string;
  code: string;
  /** Reads the database afterwards. Left out, the program's output counts, or the rows of a script's last statement. */
  query?: string;
  harm: string | RegExp;
  cure: string;
}

/** Runs the faulty code with the real driver, and then the code as the rule's first fix leaves it. */
export function harmAndCure(rule: string, title: string, { given, file = 'q.sql', code, query, harm, cure }: Proof) {
  test(`${rule}, run for real: ${title}`, async () => {
    const files = { ...given, [file]: code };
    const finding = (await check(files)).find((each) => each.code === rule);
    assert.ok(finding?.fixes[0], 'There is no finding with a fix.');
    const before = run(files, file, query);
    if (typeof harm === 'string') assert.equal(before, harm);
    else assert.match(before, harm);
    assert.equal(run({ ...files, ...finding.fixes[0].files }, file, query), cure);
  });
}

export const python = (...lines: string[]) => ['import sqlite3', 'db = sqlite3.connect("bees.db")', ...lines].join('\n');
export const node = (...lines: string[]) => ["const db = require('better-sqlite3')('bees.db');", ...lines].join('\n');

export const BEES = {
  'bees.db': `
    CREATE TABLE hive (id INTEGER PRIMARY KEY, site TEXT, queen TEXT);
    CREATE TABLE sting (hive_id INTEGER, day TEXT);
    INSERT INTO hive VALUES (1, 'roof', NULL), (2, 'meadow', 'Bea');
    INSERT INTO sting VALUES (1, '2024-05-08');`,
};
