import { NameResolver } from '../../schema/model/name-resolver';
import { unquote } from '../../sql/names';
import { visibleName } from '../../sql/outline';
import { insertAt } from '../../text/edits';
import { RACING } from '../shared/examples';
import type { Rule } from '../shared/rule';
import { code, listOf } from '../shared/wording';

export const ambiguousColumn: Rule = {
  code: 'ambiguous-column',
  severity: 'error',
  docs: {
    summary: 'Two tables in the query have a column of this name.',
    details: "SQLite doesn't pick one, even when a join makes them equal. Only USING and NATURAL merge two columns.",
    fixes: ['Qualify it, with one fix for each table'],
    given: RACING,
    wrong: { 'report.sql': 'SELECT id, name FROM lap JOIN driver ON driver.id = lap.driver;' },
    right: { 'report.sql': 'SELECT lap.id, name FROM lap JOIN driver ON driver.id = lap.driver;' },
  },
  explains: { kinds: ['ambiguous'], yieldsTo: ['syntax-error'] },
  explain({ kind, token, qualifier, span }, { engine, statement, chosenSchema }) {
    if (kind !== 'ambiguous' || !token) return undefined;
    if (qualifier) {
      return [
        {
          span,
          message: `Two tables in this query are called ${code(unquote(qualifier))}. Give each an alias of its own with AS.`,
        },
      ];
    }
    const block = statement.outline.positions[statement.indexAt(token.start)]?.block;
    const matches = new NameResolver(engine, statement, chosenSchema).resolve(token).map(({ relation }) => relation);
    const nearest = matches.filter((relation) => block?.relations.includes(relation));
    const owners = (nearest.length > 1 ? nearest : matches).flatMap((relation) => visibleName(relation) ?? []);
    const tables = owners.length > 1 ? listOf(owners.map((owner) => code(unquote(owner)))) : 'More than one table';
    return [
      {
        span,
        message: `${tables} ${owners.length > 1 ? 'each have' : 'has'} a column ${code(unquote(token))}. Put the table's name before it to say which is meant.`,
        fixes: () =>
          owners.map(({ text }) => ({
            title: `Use ${text}.${token.text}`,
            safe: false,
            edits: [insertAt(token.start, `${text}.`)],
          })),
      },
    ];
  },
};
