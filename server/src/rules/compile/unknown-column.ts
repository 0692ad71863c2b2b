import { NameResolver } from '../../schema/model/name-resolver';
import { nameKey, quoteLike, quoteString, unquote } from '../../sql/names';
import { resultName, visibleName } from '../../sql/outline';
import { nearestNames } from '../../sql/similar';
import type { Statement } from '../../sql/statement';
import { hasHole, type Token } from '../../sql/tokens';
import { replace } from '../../text/edits';
import { spanning } from '../../text/span';
import { RACING } from '../shared/examples';
import type { Finding, Fix, Rule, StatementContext } from '../shared/rule';
import { code, didYouMean, listOf, namesOf } from '../shared/wording';

const COMPARISONS = new Set(['=', '==', '<>', '!=', 'LIKE', 'GLOB', 'THEN', 'ELSE']);

/** It stands where people write text: among VALUES, in an IN list, or on the right of a comparison. */
function standsAsValue(statement: Statement, token: Token): boolean {
  const index = statement.indexAt(token.start);
  const clause = statement.outline.positions[index]?.clause;
  const list = statement.tokens.findLastIndex(({ key }, at) => at < index && key === '(');
  const isListed = ['(', ','].includes(statement.key(index - 1)) && statement.key(list - 1) === 'IN';
  return (
    token.kind === 'word' &&
    clause !== 'on' &&
    (clause === 'values' || isListed || COMPARISONS.has(statement.key(index - 1)))
  );
}

/** The columns, and the aliases, that a name may be a misspelling of. */
export function nearestColumns(
  { engine, statement, chosenSchema }: StatementContext,
  token: Token,
  qualifier?: Token,
): string[] {
  const index = statement.indexAt(token.start);
  const position = statement.outline.positions[index];
  const columns = new NameResolver(engine, statement, chosenSchema)
    .columnsAt(index, qualifier)
    .map(({ column }) => column.name);
  const aliases =
    qualifier || position?.clause === 'select'
      ? []
      : (position?.block.results.flatMap((item) => resultName(item) ?? []) ?? []);
  return nearestNames(unquote(token), [...columns, ...aliases.map(unquote)]);
}

export function renameFixes({ dialect }: Statement, token: Token, names: readonly string[]): Fix[] {
  return names.map((name) => ({
    title: `Change it to ${name}`,
    safe: false,
    edits: [replace(token, quoteLike(token, name, dialect))],
  }));
}

function unknownQualifier(
  { statement }: StatementContext,
  resolver: NameResolver,
  token: Token,
  qualifier: Token,
): Finding {
  const relations = resolver.relationsAt(statement.indexAt(token.start));
  const renamed = relations.find(({ name, alias }) => alias && name && nameKey(name) === nameKey(qualifier))?.alias;
  const owners = resolver.resolve(token).flatMap(({ relation }) => visibleName(relation) ?? []);
  const message = renamed
    ? `${code(unquote(qualifier))} has the alias ${code(unquote(renamed))} in this query, and only the alias can be used.`
    : `No table or alias here is called ${code(unquote(qualifier))}, so ${code(statement.textOf(spanning(qualifier, token)))} is not a column.`;
  return {
    span: spanning(qualifier, token),
    message,
    fixes: () => renameFixes(statement, qualifier, (renamed ? [renamed] : owners).map(unquote)),
  };
}

function explainColumn(context: StatementContext, token: Token, qualifier?: Token): Finding {
  const { engine, statement, chosenSchema, trigger } = context;
  const name = unquote(token);
  const resolver = new NameResolver(engine, statement, chosenSchema);
  const relations = resolver.relationsAt(statement.indexAt(token.start), qualifier);
  const row =
    qualifier && relations.length === 0 && ['new', 'old'].includes(nameKey(qualifier)) ? trigger?.table : undefined;
  if (qualifier && relations.length === 0 && !row) return unknownQualifier(context, resolver, token, qualifier);
  if (relations.length > 0 && relations.every((each) => each.name && hasHole(each.name)))
    return { span: spanning(token), message: `No table has a column ${code(name)}.` };

  const nearest = row
    ? nearestNames(
        name,
        row.structure.columns.map((column) => column.name),
      )
    : nearestColumns(context, token, qualifier);
  const tables = row ? [row] : relations.flatMap((relation) => resolver.tableOf(relation) ?? []);
  const owners = row
    ? [code(row.name)]
    : [...new Set(relations.flatMap((each) => each.name ?? each.alias ?? []).map((each) => code(unquote(each))))];
  const mayBeText = !qualifier && standsAsValue(statement, token);
  const [only] = relations.length > 1 ? [] : tables;
  const visible = only?.structure.columns.filter(({ hidden }) => !hidden) ?? [];
  const problem =
    owners.length === 0
      ? `${code(name)} is read as a column here, and there is none of that name.`
      : owners.length === 1
        ? `${owners.join('')} has no column ${code(name)}.`
        : `There is no column ${code(name)} in ${listOf(owners, 'or')}.`;
  const advice =
    didYouMean(nearest) ||
    (mayBeText
      ? ` If it is meant as text, it needs single quotes: ${code(quoteString(name))}.`
      : visible.length > 0
        ? ` It has ${namesOf(visible)}.`
        : '');
  const asText = {
    title: `Make it text: ${quoteString(name)}`,
    safe: false,
    edits: [replace(token, quoteString(name))],
  };
  return {
    span: spanning(token),
    message: problem + advice,
    related: tables[0] && { table: tables[0] },
    group: owners.length === 0 ? 'bare word' : undefined,
    fixes: () => [...renameFixes(statement, token, nearest), ...(mayBeText ? [asText] : [])],
  };
}

export const unknownColumn: Rule = {
  code: 'unknown-column',
  severity: 'error',
  anyDialect: true,
  docs: {
    summary: 'None of the tables in scope has this column.',
    details:
      'Every unknown column in a statement is reported. It is silent when a table with unknown columns or another ' +
      'definition of the table could supply the name. Where a join or the table itself is known only at run time, a ' +
      'name that nothing in the workspace has is a warning.',
    fixes: ['Change it to the nearest name', 'Quote a bare word that is meant as text'],
    given: RACING,
    wrong: { 'report.sql': 'SELECT min(secnds) FROM lap;' },
    right: { 'report.sql': 'SELECT min(seconds) FROM lap;' },
  },
  explains: { kinds: ['column'], yieldsTo: ['values-column-name'] },
  explain({ kind, token, qualifier }, context) {
    return kind === 'column' && token ? [explainColumn(context, token, qualifier)] : undefined;
  },
};
