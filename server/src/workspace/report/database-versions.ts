import { needsNewerSqlite } from '../../rules/compile/needs-newer-sqlite';
import { missingFeature } from '../../rules/releases/index';
import { code } from '../../rules/shared/wording';
import { Statement } from '../../sql/statement';
import { type Diagnostic, unreadableSource } from './diagnostic';
import type { SchemaIndex } from '../index/schema-index';
import { oldestSqliteFor, ProjectFactsIndex } from '../index/project-facts';

/** One finding for each table, view, index and trigger in a database file that is too new for the oldest SQLite. */
export function tooNewInDatabase(schema: SchemaIndex, path: string): Diagnostic[] {
  const tables = schema.databaseFiles.find(({ source }) => source.path === path)?.tables ?? [];
  const oldest = tables.length > 0 ? oldestSqliteFor(schema, path) : undefined;
  const level = schema.inputs.configuration.for(path).severities[needsNewerSqlite.code];
  if (!oldest || level === 'off') return [];
  const projectFacts = new ProjectFactsIndex(schema);
  const names = {
    isRegistered: (name: string) => projectFacts.registeredFunctions().names.has(name),
    tables: (name: string) => tables.filter(({ key }) => key === name),
  };
  return tables
    .flatMap((table) => [table, ...table.indexesAndTriggers])
    .flatMap(({ kind, name, definition }) => {
      const missing = missingFeature(new Statement(definition), oldest, names);
      if (!missing) return [];
      const message = `In the ${kind === 'virtual' ? 'table' : kind} ${code(name)}: ${missing.message}`;
      const atStart = unreadableSource({ file: path, start: 0, end: 0 }, message);
      return { ...atStart, code: needsNewerSqlite.code, severity: level ?? missing.severity };
    });
}
