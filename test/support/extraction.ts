import assert from 'node:assert/strict';
import { test } from 'node:test';
import { Extractor } from '../../server/src/analysis/extract/extractor';
import { codeTypeOf } from '../../server/src/languages/index';
import { SUPPORT } from '../../server/src/libraries/index';
import type { Extraction } from '../../server/src/analysis/extract/extraction';
import { HOLE } from '../../server/src/sql/tokens';

export type Files = Readonly<Record<string, string>>;

/** Source files under /project, which can be edited. */
export class Sources {
  readonly extractor: Extractor;
  private readonly texts: Map<string, string>;

  constructor(files: Files) {
    this.texts = new Map(Object.entries(files).map(([name, text]) => [pathOf(name), text]));
    const paths = [...this.texts.keys()];
    this.extractor = new Extractor({ paths: () => paths, read: (path) => this.texts.get(path) }, SUPPORT);
  }

  write(name: string, text: string): void {
    this.texts.set(pathOf(name), text);
    this.extractor.noteChange(pathOf(name), codeTypeOf(name), true);
  }

  async extract(name: string): Promise<Extraction> {
    const type = codeTypeOf(name)!;
    await this.extractor.load(type.language);
    return this.extractor.extract(pathOf(name), type, this.texts.get(pathOf(name))!);
  }
}

export const pathOf = (name: string): string => (/^\w+:/.test(name) ? name : `/project/${name}`);

/** Extracts the last of the files. */
export function extract(files: Files): Promise<Extraction> {
  return new Sources(files).extract(Object.keys(files).at(-1)!);
}

/** The texts of the snippets, with § for a hole. */
export function textsOf({ snippets }: Extraction): string[] {
  return snippets.map(({ text }) => text.replaceAll(HOLE, '§'));
}

export const python = (...lines: readonly string[]): Files => ({ 'a.py': ['import sqlite3', ...lines, ''].join('\n') });

export const typescript = (...lines: readonly string[]): Files => ({
  'a.ts': ["import Database from 'better-sqlite3';", "const db = new Database('a.db');", ...lines, ''].join('\n'),
});

/** The lines are the body of a method with a statement `s`, a string `x`, a number `n` and a flag `b`. */
export const java = (...lines: readonly string[]): Files => ({
  'A.java': [
    'import java.sql.*;',
    'class A {',
    '  void run(Statement s, String x, int n, boolean b) {',
    ...lines,
    '  }',
    '}',
    '',
  ].join('\n'),
});

/** A test for each row: the last of its files gives just these texts, in any order. */
export function testTexts(rows: Readonly<Record<string, readonly [Files, ...string[]]>>): void {
  for (const [name, [files, ...expected]] of Object.entries(rows)) {
    test(name, async () => assert.deepEqual(textsOf(await extract(files)).sort(), expected.sort()));
  }
}
