import { dirname } from 'node:path';
import { readTableName } from '../dialects/ddl/words';
import type { Snippet } from '../snippet/snippet';
import { findOtherDialectTable } from '../schema/model/other-dialect-lookup';
import type { Table } from '../schema/model/table';
import { nameKey } from '../sql/names';
import type { Statement } from '../sql/statement';
import type { Token } from '../sql/tokens';
import type { CompileInput } from './verdict';

const ENTERS_DATABASE = /^[ \t]*(?:USE|\\c(?:onnect)?)[ \t]+[[`"]?([\w-]+)/gim;
const knownDatabases = new WeakMap<Snippet, readonly string[]>();

/** The databases that a script works in. SQL Server's scripts visit `master` only to create theirs. */
export function databasesOf(snippet: Snippet): readonly string[] {
  const names =
    knownDatabases.get(snippet) ??
    [...snippet.text.matchAll(ENTERS_DATABASE)]
      .map(([, name = '']) => name.toLowerCase())
      .filter((name) => name !== 'master');
  knownDatabases.set(snippet, names);
  return names;
}

/** A script that names its database is tied only to DDL that names the same one, or that lies beside it and names none. */
function isInAnotherDatabase({ history: [creation] }: Table, snippet: Snippet): boolean {
  const own = databasesOf(snippet);
  if (!creation || own.length === 0) return false;
  const its = databasesOf(creation.snippet);
  return its.length > 0
    ? !own.some((name) => its.includes(name))
    : dirname(creation.snippet.expression.file) !== dirname(snippet.expression.file);
}

/** JPQL and its like look like SQL, and name classes and their fields: `SELECT o FROM Owner o`. */
export function mayBeClassName({ evidence }: Snippet, name: Token): boolean {
  return evidence === 'looks-like-sql' && /^[A-Z][a-z]/.test(name.text);
}

/** The table whose name ends with the token, when all its columns are known. */
export function otherDialectTableAt(
  { statement, chosenSchema, snippet }: CompileInput,
  token: Token,
): Table | undefined {
  const { tokens } = statement;
  const index = statement.indexAt(token.start);
  const isQualified = statement.key(index - 1) === '.';
  const wanted = readTableName(tokens, isQualified ? index - 2 : index);
  // A name with a database before its schema may be any database's. One that touches a symbol is part of a template.
  const isElsewhere = isQualified && statement.key(index - 3) === '.';
  const following = tokens[index + 1];
  const isPart = following?.start === token.end && !['(', ')', ','].includes(following.key);
  if (statement.dialect === 'other' || wanted?.next !== index + 1 || isElsewhere || isPart) return undefined;
  const table = findOtherDialectTable(chosenSchema, wanted, statement.dialect);
  const mayBeClass = mayBeClassName(snippet, token) && token.text !== table?.name;
  return mayBeClass || (table && isInAnotherDatabase(table, snippet)) ? undefined : table;
}

const knownTargets = new WeakMap<CompileInput, Table | undefined>();

function findTarget(compileInput: CompileInput): Table | undefined {
  const { statement, chosenSchema } = compileInput;
  const { insert } = statement;
  const name = writtenTableName(statement);
  const table = name && otherDialectTableAt(compileInput, name);
  if (!table || table.structure.dialectFacts?.derived) return undefined;
  const certainty = chosenSchema.catalog.certainty(table);
  return certainty === 'exact' || (certainty === 'growing' && (!insert || insert.columns)) ? table : undefined;
}

/** The table that an INSERT or UPDATE writes to, when its columns and their constraints are known for sure. */
export function otherDialectTargetOf(compileInput: CompileInput): Table | undefined {
  if (!knownTargets.has(compileInput)) knownTargets.set(compileInput, findTarget(compileInput));
  return knownTargets.get(compileInput);
}

/** The name of the one table that is written to. MySQL's UPDATE may join others, and SQL Server's may name an alias. */
export function writtenTableName(statement: Statement): Token | undefined {
  const { insert, update, dialect } = statement;
  const name = (insert ?? update)?.table;
  if (!name || dialect === 'postgresql' || (insert && statement.key(0) !== 'WITH')) return name;
  const { relations, positions } = statement.outline;
  const standIns = [
    ...relations.map(({ alias }) => alias),
    ...(positions[0]?.block.commonTables.map((each) => each.name) ?? []),
  ];
  if (standIns.some((token) => token && nameKey(token) === nameKey(name))) return undefined;
  return insert || statement.key(statement.indexAt(name.end)) === 'SET' ? name : undefined;
}
