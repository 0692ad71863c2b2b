import { basename } from 'node:path';
import type { Referent } from '../../features/references';
import { mayBeColumn, originOf, type RenameTarget } from '../../features/rename/names';
import { meaningOf } from '../../features/shared/meaning';
import { resultBlockOf, resultsOf } from '../../features/shared/results';
import { type StatementView, viewAt, viewOfStep } from '../../features/shared/statement-view';
import type { ResolvedColumn } from '../../schema/model/name-resolver';
import type { Table } from '../../schema/model/table';
import type { ResultRead } from '../../snippet/call';
import { placeOf } from '../../snippet/mapping';
import type { Snippet } from '../../snippet/snippet';
import { sameName, unquote } from '../../sql/names';
import { hasSymbol } from '../../sql/symbols';
import { hasHole, type Token } from '../../sql/tokens';
import { shifted, type Span, touches } from '../../text/span';
import { cursorAt } from '../editor/cursor';
import { sameTableAs } from '../editor/navigation';
import type { SchemaIndex } from '../index/schema-index';
import type { Snapshot } from '../index/snapshot';
import type { SourceFile } from '../index/source-file';
import { RenameRefusal } from './draft';

interface Found {
  readonly view: StatementView;
  readonly table: Table;
  readonly column?: ResolvedColumn['column'];
  /** Where the name stands in the file. */
  readonly span: Span;
}

/** The name without its quotes. */
export const innerSpan = (token: Token): Span =>
  token.kind === 'word' ? token : { start: token.start + 1, end: token.end - 1 };

export function isPast(schema: SchemaIndex, snippet: Snippet): boolean {
  const { file } = snippet.expression;
  return schema.chainOf(file)?.versionAt(snippet) !== undefined || schema.evidence.isUpgradeCode(snippet);
}

/** The result column that code reads by name. */
export function columnBehind(view: StatementView, read: ResultRead): ResolvedColumn | undefined {
  const block = resultBlockOf(view.statement);
  return block && resultsOf(view, block).find(({ column }) => sameName(column.name, String(read.column)));
}

function foundAtToken(view: StatementView, index: number, span: Span): Found | undefined {
  const meaning = meaningOf(view, index);
  const token = view.statement.tokens[index];
  if (!token || !meaning || meaning.kind === 'function' || !meaning.table) return undefined;
  if (meaning.kind === 'relation') return meaning.declaration ? undefined : { view, table: meaning.table, span };
  // `rowid` stands for the key column without being its name.
  const isNamed =
    sameName(meaning.column.name, unquote(token)) && !meaning.column.hidden && mayBeColumn(view.statement, index);
  return isNamed ? { view, table: meaning.table, column: meaning.column, span } : undefined;
}

/** A constant's own name, or a variable's, belongs to the host language's rename. */
function inSql(snapshot: Snapshot, path: string, offset: number): Found | undefined {
  const cursor = cursorAt(snapshot, path, offset);
  const view = cursor && !cursor.reference ? viewAt(cursor.resolved, cursor.offset) : undefined;
  const index = cursor && view?.tokenAt(cursor.offset);
  const token = view?.statement.tokens[index ?? -1];
  if (!view || !token || index === undefined) return undefined;
  const place = placeOf(view.resolved.snippet, shifted(innerSpan(token), view.checkInput.offset));
  const found = foundAtToken(
    view,
    index,
    place.file === path && touches(place, offset) ? place : { start: offset, end: offset },
  );
  if (!found) throw new RenameRefusal('Only a table or a column that is in the schema can be renamed.');
  return found;
}

function inRowRead(snapshot: Snapshot, file: SourceFile, offset: number): Found | undefined {
  for (const snippet of file.snippets) {
    const read = snippet.call?.reads?.find(
      ({ rename }) => rename?.place.file === file.path && touches(rename.place, offset),
    );
    const resolved = read && snapshot.resolve(file, snippet);
    const view = resolved?.steps[0] && viewOfStep(resolved, resolved.steps[0]);
    const { table, column } = (read && view && columnBehind(view, read)) ?? {};
    if (view && table && read?.rename) return { view, table, column, span: read.rename.place };
  }
  return undefined;
}

/** A string in an ORM's declaration, such as `db_column="title"`. Of several tokens with that name, the nearest is meant. */
function inModel(snapshot: Snapshot, file: SourceFile, offset: number): Found | undefined {
  const before = /(["'`])([^"'`\n]*)$/.exec(file.text.slice(Math.max(0, offset - 200), offset));
  const after = /^([^"'`\n]*)(["'`])/.exec(file.text.slice(offset, offset + 200));
  if (!before || !after || before[1] !== after[2]) return undefined;
  const span = { start: offset - (before[2] ?? '').length, end: offset + (after[1] ?? '').length };
  const name = file.text.slice(span.start, span.end);
  const candidates = file.models
    .filter(({ text }) => text.includes(name))
    .flatMap((snippet) => {
      const resolved = snapshot.resolve(file, snippet);
      return resolved.steps.flatMap((step) => {
        const view = viewOfStep(resolved, step);
        return (view?.statement.tokens ?? []).flatMap((token, index) => {
          const found =
            view && token.kind === 'quoted' && unquote(token) === name ? foundAtToken(view, index, span) : undefined;
          const place = placeOf(snippet, shifted(token, step.start));
          const isNear =
            place.file === file.path &&
            (touches(place, offset) ||
              touches(snippet.expression, offset) ||
              !/\n/.test(file.text.slice(Math.min(place.start, offset), Math.max(place.start, offset))));
          return found && isNear ? { found, distance: Math.abs(place.start - offset) } : [];
        });
      });
    });
  return candidates.sort((a, b) => a.distance - b.distance)[0]?.found;
}

/** The file that the table is created in, when code names one. */
function databaseNameOf({ history: [created] }: Table): string | undefined {
  const path = basename(created?.snippet.connection?.path ?? '');
  return /^[^:]+\.\w+$/.test(path) && !hasHole({ text: path }) ? path : undefined;
}

function renameTargetOf({ schema }: Snapshot, view: StatementView, referent: Referent): RenameTarget {
  const { table, column } = referent;
  const rivals = view.chosenSchema.catalog.lookup(table.key);
  const isRelated = sameTableAs(schema, table, rivals);
  const isElsewhere = (other: Table): boolean => {
    const [own, others] = [databaseNameOf(table), databaseNameOf(other)];
    const isInTest = [table, other].some(({ source }) => schema.testRole(source.path));
    return !!own && !!others && own !== others && !isInTest && !rivals.includes(other);
  };
  return {
    ...referent,
    name: column ?? table.name,
    isTable: (other) => other.key === table.key && isRelated(other) && !isElsewhere(other),
    isPast: (snippet) => isPast(schema, snippet),
  };
}

/** The table or column at a position, and where its name stands. Undefined when the position is the host language's. */
export function renameTargetAt(
  snapshot: Snapshot,
  path: string,
  offset: number,
): { target: RenameTarget; span: Span } | undefined {
  const { schema } = snapshot;
  const file = schema.inputs.index.files.get(path);
  const found =
    inSql(snapshot, path, offset) ?? (file && (inRowRead(snapshot, file, offset) ?? inModel(snapshot, file, offset)));
  if (!found) return undefined;
  const { view, column, span } = found;
  const table =
    (column && originOf(view, { column, table: found.table }, (snippet) => isPast(schema, snippet)).table) ??
    found.table;
  if (hasSymbol(table.name) || hasHole({ text: table.name }))
    throw new RenameRefusal("The table's name is known only at run time.");
  if (column && table.kind === 'view')
    throw new RenameRefusal(`The view ${table.name} names this column itself. Only a table's columns can be renamed.`);
  return { target: renameTargetOf(snapshot, view, { table, column: column?.name }), span };
}
