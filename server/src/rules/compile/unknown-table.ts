import { basename } from 'node:path';
import { quoteLike, unquote } from '../../sql/names';
import { visibleName } from '../../sql/outline';
import { nearestNames } from '../../sql/similar';
import { type Edit, remove, replace } from '../../text/edits';
import { RACING } from '../shared/examples';
import type { Fix, Rule } from '../shared/rule';
import { code, didYouMean, listOf } from '../shared/wording';

export const unknownTable: Rule = {
  code: 'unknown-table',
  severity: 'error',
  anyDialect: true,
  docs: {
    summary: 'No table or view has this name.',
    details:
      'It is silent where a table may exist unseen: with no schema at all, after ATTACH, beside an ORM, where tables ' +
      'are named at run time, in migration code, and on a connection to a database that the workspace knows nothing of.',
    fixes: ['Change it to the nearest name'],
    given: RACING,
    wrong: { 'report.sql': 'SELECT seconds FROM laps;' },
    right: { 'report.sql': 'SELECT seconds FROM lap;' },
  },
  explains: { kinds: ['table'], yieldsTo: ['syntax-error'] },
  explain({ kind, token, qualifier, span }, { statement, chosenSchema }) {
    if (kind !== 'table' || !token) return undefined;
    const name = unquote(token);
    if (qualifier) {
      const message = `No database is attached as ${code(unquote(qualifier))}. In SQLite, the name before a table is a database's, not a schema's.`;
      const edits = [remove({ start: qualifier.start, end: token.start })];
      return [{ span, message, fixes: () => [{ title: `Remove ${qualifier.text}.`, safe: false, edits }] }];
    }
    const index = statement.indexAt(token.start);
    const { relations, positions } = statement.outline;
    const tables = chosenSchema.catalog.tables();
    const isQualifier = statement.key(index + 1) === '.';
    const own = isQualifier
      ? relations.flatMap((each) => visibleName(each) ?? [])
      : (positions[index]?.block.commonTables.map((each) => each.name) ?? []);
    const nearest = nearestNames(name, [
      ...own.map(unquote),
      ...(isQualifier ? [] : tables.map((table) => table.name)),
    ]);
    const sources = [...new Set(tables.map(({ source }) => basename(source.path)))];
    const where = isQualifier
      ? " among this query's tables"
      : sources.length > 0
        ? ` in ${listOf(sources, 'or', 3)}`
        : '';
    const rename = (to: string): Fix => {
      const qualifiers = statement.tokens.filter(
        (each, at) => each.text === token.text && each !== token && statement.key(at + 1) === '.',
      );
      const edits: Edit[] = [token, ...qualifiers].map((each) => replace(each, quoteLike(each, to, statement.dialect)));
      return { title: `Change it to ${to}`, safe: false, edits };
    };
    return [
      {
        span,
        message: `There is no table ${code(name)}${where}.${didYouMean(nearest)}`,
        fixes: () => nearest.map(rename),
      },
    ];
  },
};
