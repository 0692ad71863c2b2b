import { viewAt } from '../../features/shared/statement-view';
import { type Meaning, meaningOf } from '../../features/shared/meaning';
import { mayMention, type Referent, referencesIn } from '../../features/references';
import { type SqlSymbol, symbolsOf } from '../../features/symbols';
import { piecesIn, placeOf } from '../../snippet/mapping';
import type { Snippet } from '../../snippet/snippet';
import { definitionOf } from '../../schema/sources/definitions';
import type { Table } from '../../schema/model/table';
import { contains, type Place, placeKey, shifted, type Span } from '../../text/span';
import type { Snapshot } from '../index/snapshot';
import { cursorAt, placeIn } from './cursor';

interface Found {
  readonly referent?: Referent;
  /** Other definitions that may be the one in force. */
  readonly rivals: readonly Table[];
  /** Where the statement itself declares the name. */
  readonly local?: Place;
}

function referentOf(meaning: Meaning | undefined): Referent | undefined {
  if (!meaning || meaning.kind === 'function' || !meaning.table) return undefined;
  return { table: meaning.table, column: meaning.kind === 'column' ? meaning.column.name : undefined };
}

function nameAt(snapshot: Snapshot, path: string, offset: number): Found | undefined {
  const cursor = cursorAt(snapshot, path, offset);
  const view = cursor && viewAt(cursor.resolved, cursor.offset);
  if (!view) return undefined;
  const index = view.tokenAt(cursor.offset) ?? -1;
  const meaning = meaningOf(view, index);
  const referent = referentOf(meaning);
  const declaration =
    meaning?.kind === 'function' || meaning?.declaration === view.statement.tokens[index]
      ? undefined
      : meaning?.declaration;
  return {
    referent,
    rivals: referent ? view.chosenSchema.catalog.lookup(referent.table.key) : [],
    local: declaration && placeOf(cursor.resolved.snippet, shifted(declaration, view.checkInput.offset)),
  };
}

const distinct = (places: readonly Place[]): Place[] => [
  ...new Map(places.map((place) => [placeKey(place), place])).values(),
];

function definitionsOf({ schema }: Snapshot, { referent, rivals }: Found): Place[] {
  if (!referent) return [];
  const { table, column } = referent;
  const all = [table, ...rivals.filter((rival) => column === undefined || rival.column(column))];
  // DDL can be edited, so it is of more use than the view of a database.
  const written = all.filter(({ history }) => history.length > 0);
  return distinct((written.length > 0 ? written : all).map((each) => definitionOf(each, column, schema.databaseFiles)));
}

export function definitionsIn(snapshot: Snapshot, path: string, offset: number): Place[] {
  const found = nameAt(snapshot, path, offset);
  return found?.local ? [found.local] : found ? definitionsOf(snapshot, found) : [];
}

/** A name that comes from a constant is used where the constant is. */
function useOf(snippet: Snippet, span: Span): Place {
  const [piece] = piecesIn(snippet, span);
  return (piece && contains(span, piece) ? piece.via[0] : undefined) ?? placeOf(snippet, span);
}

/** Tells whether another definition with the table's name is of the same table, and not of one in another database. */
export function sameTableAs(
  schema: Snapshot['schema'],
  table: Table,
  rivals: readonly Table[],
): (other: Table) => boolean {
  const own = table.source;
  return ({ source, dialect }) => {
    const isOtherDatabase =
      source.kind === 'database' &&
      own.kind === 'database' &&
      source.path !== own.path &&
      !rivals.some((rival) => rival.source.path === source.path);
    return dialect === table.dialect && !isOtherDatabase && schema.relationBetween(own.path, source.path) !== 'apart';
  };
}

export function referencesTo(snapshot: Snapshot, path: string, offset: number, withDeclarations: boolean): Place[] {
  const found = nameAt(snapshot, path, offset);
  const referent = found?.referent;
  if (!referent) return [];
  const { schema } = snapshot;
  const isSame = sameTableAs(schema, referent.table, found.rivals);
  const uses = [...schema.inputs.index.files.values()].flatMap((file) =>
    file.allSnippets
      .filter(({ text }) => mayMention(text, referent))
      .flatMap((snippet) =>
        referencesIn(snapshot.resolve(file, snippet), referent)
          .filter(({ table, isDeclaration }) => isSame(table) && (withDeclarations || !isDeclaration))
          .map((reference) => useOf(snippet, reference)),
      ),
  );
  const stored = withDeclarations
    ? definitionsOf(snapshot, found).filter(({ file }) => !schema.inputs.index.has(file))
    : [];
  return distinct([...stored, ...uses]);
}

/** The tables, views, indexes and triggers that a file creates, with spans of that file. */
export function symbolsIn({ schema }: Snapshot, path: string): SqlSymbol[] {
  const file = schema.inputs.index.files.get(path);
  const placed = (snippet: Snippet, symbol: SqlSymbol): SqlSymbol[] => {
    const nameSpan = placeIn(path, snippet, symbol.nameSpan);
    const whole = placeIn(path, snippet, symbol.span);
    if (!nameSpan || symbol.name.trim() === '') return [];
    const span = whole && contains(whole, nameSpan) ? whole : nameSpan;
    return [{ ...symbol, nameSpan, span, children: symbol.children.flatMap((child) => placed(snippet, child)) }];
  };
  const symbols =
    file?.snippets.flatMap((snippet) =>
      symbolsOf(snippet, schema.dialectOf(file, snippet)).flatMap((symbol) => placed(snippet, symbol)),
    ) ?? [];
  return [...new Map(symbols.map((symbol) => [`${symbol.nameSpan.start} ${symbol.name}`, symbol])).values()];
}
