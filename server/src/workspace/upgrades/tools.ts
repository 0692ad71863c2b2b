import { basename, dirname, join } from 'node:path';
import type { SchemaIndex } from '../index/schema-index';

/** A program that applies a folder of migrations, each in a transaction. */
interface MigrationTool {
  readonly name: string;
  /** Whether it runs this file so. `read` takes a path from the file's folder. */
  runs(file: { path: string; text: string; read: (path: string) => string; schema: SchemaIndex }): boolean;
  readonly enforcesForeignKeys?: boolean;
}

const WRANGLER_FILES = ['..', '../..'].flatMap((up) =>
  ['toml', 'json', 'jsonc'].map((ending) => `${up}/wrangler.${ending}`),
);

const TOOLS: readonly MigrationTool[] = [
  {
    name: 'D1',
    enforcesForeignKeys: true,
    runs: ({ read }) => WRANGLER_FILES.some((path) => read(path).includes('d1_databases')),
  },
  { name: 'Drizzle', runs: ({ text }) => text.includes('--> statement-breakpoint') },
  { name: 'goose', runs: ({ text }) => /\+goose up/i.test(text) && !/\+goose no transaction/i.test(text) },
  { name: 'dbmate', runs: ({ text }) => /--\s*migrate:up(?!.*transaction:false)/.test(text) },
  { name: 'sql-migrate', runs: ({ text }) => /\+migrate Up(?!.*notransaction)/.test(text) },
  { name: 'SQLDelight', runs: ({ path }) => path.endsWith('.sqm') },
  {
    name: 'Diesel',
    runs: ({ path, read }) =>
      basename(path) === 'up.sql' &&
      read('../../diesel.toml') !== '' &&
      !/run_in_transaction\s*=\s*false/.test(read('metadata.toml')),
  },
  {
    name: 'Knex',
    runs: ({ text, schema }) =>
      /\bknex\.raw\(/.test(text) &&
      !/\btransaction\s*:\s*false/.test(text) &&
      schema.inputs.search.countUses('disableTransactions') === 0,
  },
];

/** The tool that runs a migration in a transaction, as its file and the files around it show. */
export function toolFor(schema: SchemaIndex, path: string): MigrationTool | undefined {
  const { index, search } = schema.inputs;
  const read = (relative: string): string => search.textOf(join(dirname(path), relative));
  const text = index.files.get(path)?.text ?? '';
  return TOOLS.find((tool) => tool.runs({ path, text, read, schema }));
}
