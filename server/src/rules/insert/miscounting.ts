import { codeTypeOf } from '../../languages/index';
import type { Statement } from '../../sql/statement';
import type { Token } from '../../sql/tokens';
import type { StatementContext } from '../shared/rule';

const STARTS_TEMPLATE = new Set(['<', '.', '$', '%', '&']);
/** Quotes and type arguments that only some of the other systems have, and that may hide a comma. */
const FOREIGN_QUOTING = /\\['"]|\bn?q'|\$\w*\$|'''|"""|\b(?:struct|map|array)\s*</i;

const known = new WeakMap<Statement, boolean>();

function isTemplate(token: Token, previous: Token | undefined): boolean {
  if (token.kind === 'illegal' || token.key === '{' || token.key === '…') return true;
  // pg-promise writes `$1:list`, and PostgreSQL expands `(row).*`.
  if (token.kind === 'parameter') return previous?.kind === 'parameter' && previous.end === token.start;
  if (token.key === '*') return previous?.key === '.';
  return STARTS_TEMPLATE.has(token.key) && (previous?.key === '(' || previous?.key === ',');
}

/** Some libraries turn one placeholder into as many values as its array has. */
function hasListPlaceholder({ statement, snippet }: StatementContext): boolean {
  const parameters = statement.insert?.values?.rows[0]?.items.flatMap(({ tokens }) =>
    tokens.filter(({ kind }) => kind === 'parameter'),
  );
  const [only, another] = parameters ?? [];
  if (!only || another) return false;
  return (
    only.text.startsWith(':') ||
    (only.text === '?' &&
      statement.dialect === 'mysql' &&
      codeTypeOf(snippet.expression.file)?.language.calls.listsFillPlaceholders === true)
  );
}

/** No parser has seen the statement, and something in it may make its lists longer or shorter than they look. */
export function mayBeMiscounted(context: StatementContext): boolean {
  const { statement } = context;
  const { tokens, text, dialect } = statement;
  let isUnsure = known.get(statement);
  if (isUnsure === undefined) {
    isUnsure =
      tokens.some((token, index) => isTemplate(token, tokens[index - 1])) ||
      hasListPlaceholder(context) ||
      (dialect === 'mysql' && /#\{|\?\?/.test(text)) ||
      (dialect === 'other' && FOREIGN_QUOTING.test(text));
    known.set(statement, isUnsure);
  }
  return isUnsure;
}
