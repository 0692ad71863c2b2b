import { diagramOf } from '../features/diagram';
import { columnDetail } from '../features/shared/column-detail';
import { definitionOf } from '../schema/sources/definitions';
import { DIALECT_NAMES } from '../sql/dialect';
import { plain } from '../text/plain';
import type { SchemaIndex } from '../workspace/index/schema-index';
import { listSources, type SourceTables } from '../workspace/index/sources';
import { UsageError } from './failure';
import { formatMermaid } from './formats/mermaid';
import { terminalColors } from './formats/text';
import { Progress } from './progress';
import { Locator } from './formats/results';
import { logToStandardError, openTargets, type SourceFlags, type Target } from './targets';

const NO_TABLES = 'No tables were found. Name a database with --db, or DDL with --schema.';

interface ListedTable {
  readonly name: string;
  readonly kind: string;
  readonly dialect: keyof typeof DIALECT_NAMES;
  readonly source: string;
  readonly sourceKind: string;
  /** `file:line`, or the database file. */
  readonly definedAt: string;
  /** Its columns aren't all known, so no name in it is an error. */
  readonly isOpen: boolean;
  readonly columns: readonly { readonly name: string; readonly type: string; readonly detail: string }[];
}

/** The sources with the tables that the command is about. It also reports the sources that can't be used. */
function wantedSources(
  { workspace, includes, nameOf }: Target,
  schema: SchemaIndex,
  hasPaths: boolean,
): SourceTables[] {
  for (const path of workspace.problemPaths()) {
    for (const { message } of workspace.report(path).diagnostics) logToStandardError(`${nameOf(path)}: ${message}`);
  }
  const configured = schema.inputs.configuration.for(workspace.root).sources;
  const isWanted = (files: readonly string[]): boolean =>
    hasPaths ? files.some(includes) : !configured || files.some((file) => configured.has(file));
  return listSources(schema).map(({ source, dialect, tables }) => ({
    source,
    dialect,
    tables: tables.filter(({ table }) =>
      isWanted([source.path, ...table.history.map(({ snippet }) => snippet.expression.file)]),
    ),
  }));
}

async function mermaidOf(targets: readonly Target[], hasPaths: boolean): Promise<string> {
  const sources = await Promise.all(
    targets.map((target) => target.workspace.run(({ schema }) => wantedSources(target, schema, hasPaths))),
  );
  const tables = sources.flat().flatMap((source) => source.tables);
  if (tables.length === 0) logToStandardError(NO_TABLES);
  return formatMermaid(diagramOf(tables));
}

function tablesOf(target: Target, hasPaths: boolean): Promise<ListedTable[]> {
  const { workspace, nameOf } = target;
  const locator = new Locator(workspace, nameOf);
  return workspace.run(({ schema }) => {
    return wantedSources(target, schema, hasPaths).flatMap(({ source, dialect, tables }) =>
      tables.map(({ table, columns }) => ({
        name: table.name,
        kind: table.kind,
        dialect,
        source: nameOf(source.path) || '.',
        sourceKind: source.kind,
        definedAt: locator.describe(definitionOf(table, undefined, schema.databaseFiles)),
        isOpen: table.open,
        columns: columns.map((column) => ({
          name: column.name,
          type: column.type,
          detail: columnDetail(column, table),
        })),
      })),
    );
  });
}

function formatTables(tables: readonly ListedTable[]): string {
  const colors = terminalColors();
  const lines = tables.flatMap(({ name, kind, dialect, source, sourceKind, definedAt, isOpen, columns }, index) => {
    const width = Math.max(0, ...columns.map((column) => column.name.length));
    const notes = [
      ...(kind === 'table' ? [] : [kind]),
      ...(columns.length === 0 ? ['columns unknown'] : isOpen ? ['may have more columns'] : []),
      ...(definedAt === source ? [] : [definedAt]),
    ];
    return [
      ...(tables[index - 1]?.source === source
        ? []
        : [
            `${index > 0 ? '\n' : ''}${colors.bold(plain(source))} ${colors.dim(`(${sourceKind}, ${DIALECT_NAMES[dialect]})`)}`,
          ]),
      `  ${colors.cyan(plain(name))}${notes.length > 0 ? colors.dim(plain(`  ${notes.join(', ')}`)) : ''}`,
      ...columns.map((column) => plain(`    ${column.name.padEnd(width)}  ${column.detail}`).trimEnd()),
    ];
  });
  return `${lines.join('\n') || NO_TABLES}\n`;
}

export async function schema(
  paths: readonly string[],
  flags: SourceFlags & { readonly format?: string },
): Promise<number> {
  const { format = 'text' } = flags;
  if (format !== 'text' && format !== 'json' && format !== 'mermaid')
    throw new UsageError(`--format must be text, json or mermaid here, not ${format}.`);
  const progress = new Progress();
  const targets = await openTargets(paths, flags, progress).finally(() => progress.clear());
  if (format === 'mermaid') return (process.stdout.write(await mermaidOf(targets, paths.length > 0)), 0);
  const tables = (await Promise.all(targets.map((target) => tablesOf(target, paths.length > 0)))).flat();
  process.stdout.write(format === 'json' ? `${JSON.stringify({ tables })}\n` : formatTables(tables));
  return 0;
}
