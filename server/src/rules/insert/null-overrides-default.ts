import { hasDefault } from '../../schema/model/structure';
import { spanning } from '../../text/span';
import { RACING } from '../shared/examples';
import type { Fix, Rule } from '../shared/rule';
import { code } from '../shared/wording';
import { boundNullOf, cellsOf, isNull, isSound } from './cells';
import { boundNullFixes, leaveOut } from './edits';

export const nullOverridesDefault: Rule = {
  code: 'null-overrides-default',
  severity: 'warning',
  docs: {
    summary: "An explicit NULL is stored as NULL; it doesn't ask for the default.",
    details:
      'A literal null that the code binds counts too. It is silent in data dumps: a script with 50 INSERTs or more, or an INSERT with 20 rows or more.',
    fixes: ['Leave the column out'],
    given: RACING,
    wrong: { 'add.sql': "INSERT INTO driver (name, country) VALUES ('Ada', NULL);" },
    right: { 'add.sql': "INSERT INTO driver (name) VALUES ('Ada');" },
  },
  inspects: 'writes',
  inspect(context) {
    const { statement, target, isBulk } = context;
    if (!target || !statement.insert || isBulk || !isSound(context)) return undefined;
    const cells = cellsOf(context, (column) => hasDefault(column) && !column.notNull && !column.autoNumbered);
    const nulls = cells.filter(({ value }) => isNull(value) || boundNullOf(context, value));
    return nulls
      .filter((cell) => nulls.find(({ column }) => column === cell.column) === cell)
      .map(({ column, value, index }) => ({
        span: boundNullOf(context, value)?.place ?? spanning(value),
        message: `This stores NULL in ${code(column.name)}, not its default ${code(column.defaultValue ?? '')}. To get the default, leave the column out.`,
        related: { table: target, column: column.name },
        fixes: (): Fix[] => {
          if (!isNull(value)) return boundNullFixes(context, { column, value, index });
          const isAlwaysNull = cells.every((cell) => cell.column !== column || isNull(cell.value));
          const edits = isAlwaysNull ? leaveOut(context, new Set([index])) : undefined;
          return edits ? [{ title: `Leave ${column.name} out, so that it gets its default`, safe: false, edits }] : [];
        },
      }));
  },
};
