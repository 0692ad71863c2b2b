import type { Column } from '../../sql/column';
import { onlyToken } from '../../sql/lists';
import { unquote } from '../../sql/names';
import { HOLE } from '../../sql/tokens';
import { spanning } from '../../text/span';
import { RACING } from '../shared/examples';
import type { Rule } from '../shared/rule';
import { code, forFirstRows } from '../shared/wording';
import { cellsOf, isSound } from './cells';

const DECLARED_LENGTH = /CHAR[\w\s]*\(\s*([1-9]\d*)\s*\)/i;

const limitOf = ({ type }: Column): number => Number(DECLARED_LENGTH.exec(type)?.[1] ?? Infinity);

export const unenforcedLength: Rule = {
  code: 'unenforced-length',
  severity: 'warning',
  docs: {
    summary: "A literal is longer than the column's `CHAR(n)`, which SQLite doesn't enforce.",
    details:
      'SQLite stores the whole text, where other systems refuse it or cut it. A CHECK on `length()` does enforce a limit.',
    fixes: [],
    given: RACING,
    wrong: { 'add.sql': "INSERT INTO driver (name, country) VALUES ('Ada', 'Sweden');" },
    right: { 'add.sql': "INSERT INTO driver (name, country) VALUES ('Ada', 'SE');" },
  },
  inspects: 'writes',
  inspect(context) {
    const { target } = context;
    if (!target || !isSound(context)) return undefined;
    const tooLong = cellsOf(context, ({ type }) => type.endsWith(')')).flatMap(({ column, value }) => {
      const token = onlyToken(value);
      const mayBeTooLong = token?.kind === 'string' && token.text.length - 2 > limitOf(column);
      const length = mayBeTooLong ? [...unquote(token).replaceAll(HOLE, '')].length : 0;
      return length > limitOf(column) ? { column, value, length } : [];
    });
    return forFirstRows(tooLong, ({ column, value, length }) => ({
      span: spanning(value),
      message: `This text has ${length} characters, but ${code(column.name)} is ${code(column.type)}. SQLite ignores that length and stores it all; to enforce it, add ${code(`CHECK (length(${column.name}) <= ${limitOf(column)})`)}.`,
      group: `${target.name}.${column.name}`,
      related: { table: target, column: column.name },
    }));
  },
};
