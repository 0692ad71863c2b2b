import { isBuiltInTable } from '../dialects/built-in-tables';
import { isObscure } from '../dialects/ddl/elements';
import { sameNamespace } from '../schema/model/other-dialect-lookup';
import { KEYWORDS, words } from '../sql/keywords';
import { nameKey } from '../sql/names';
import type { Relation } from '../sql/outline';
import type { Statement } from '../sql/statement';
import type { Token } from '../sql/tokens';
import { databasesOf, mayBeClassName } from './other-dialect-tables';
import type { CompileInput } from './verdict';

/** After a comma the outline may be wrong, as in `ON a = ARRAY[b, c]` and `FOR UPDATE OF a, b`. */
const BEFORE_TABLE = words('FROM JOIN INTO UPDATE');
/** They stand where the outline expects a table: `FROM ONLY lap`, `UPDATE LOW_PRIORITY lap`. */
const BEFORE_NAME = words('ONLY LATERAL LOW_PRIORITY QUICK OUTFILE DUMPFILE');

/** Any name before `AS (` may be a common table's, also where the outline has lost track of them. */
function isDeclaredIn(statement: Statement, name: Token): boolean {
  const key = nameKey(name);
  return statement.tokens.some(
    (token, index) =>
      token !== name &&
      nameKey(token) === key &&
      (['WITH', 'RECURSIVE', 'AS'].includes(statement.key(index - 1)) ||
        (statement.key(index - 1) === ',' && ['AS', '('].includes(statement.key(index + 1)))),
  );
}

/** The name of a stored table that is looked for in the default schema. */
function plainTableName(statement: Statement, { schema, name, commonTable, isFunction }: Relation): Token | undefined {
  if (!name || commonTable || isFunction || name.kind === 'string' || isObscure(name)) return undefined;
  if (KEYWORDS.has(name.key) || BEFORE_NAME.has(name.key) || isDeclaredIn(statement, name)) return undefined;
  if (schema && (statement.dialect !== 'postgresql' || !sameNamespace(nameKey(schema), 'public'))) return undefined;
  // A name that touches a symbol is part of a template, as in `log_%s` and `log_{{ year }}`.
  const following = statement.tokens[statement.indexAt(name.end)];
  if (following?.start === name.end && !['(', ')', ','].includes(following.key)) return undefined;
  return BEFORE_TABLE.has(statement.key(statement.indexAt((schema ?? name).start) - 1)) ? name : undefined;
}

/** The names in a statement of MySQL or PostgreSQL that no table, view or sequence has. */
export function missingTablesIn({ statement, chosenSchema, snippet }: CompileInput): Token[] {
  const { dialect, tokens } = statement;
  if (dialect !== 'mysql' && dialect !== 'postgresql') return [];

  const names = statement.outline.relations
    .flatMap((relation) => plainTableName(statement, relation) ?? [])
    .filter((name) => {
      const key = nameKey(name);
      return !chosenSchema.table(key) && !isBuiltInTable(key, dialect) && !mayBeClassName(snippet, name);
    });
  if (names.length === 0) return [];
  // A run-time piece may declare common tables, and `USE blog` may enter a database that the workspace doesn't describe.
  if ((tokens.some(isObscure) && tokens.some(({ key }) => key === 'WITH')) || databasesOf(snippet).length > 0)
    return [];
  return names.filter((name) => chosenSchema.lacks(nameKey(name)));
}
