import type { Column } from '../../sql/column';
import type { Dialect } from '../../sql/dialect';
import { words } from '../../sql/keywords';
import { closerOf, findOutsideBrackets, spanOf } from '../../sql/lists';
import type { Statement } from '../../sql/statement';
import type { Token } from '../../sql/tokens';
import { nameAt, says } from './words';

/** The words that end a column's type or its default. */
const ATTRIBUTES = words(`
  NOT NULL DEFAULT PRIMARY UNIQUE KEY CHECK REFERENCES FOREIGN CONSTRAINT COLLATE GENERATED AS IDENTITY AUTO_INCREMENT
  COMMENT ON CHARSET FIRST AFTER INVISIBLE VISIBLE ROWGUIDCOL SPARSE FOR
`);
const SERIAL = /^(?:big|small)?serial[248]?$/i;
const PLAIN_TYPE =
  /^(?:(?:tiny|small|big)?int(?:eger|[248])?|n?(?:var)?char(?:acter)?|n?text|citext|bool(?:ean)?|bit|numeric|decimal|real|double|float[48]?|(?:small)?money|date|time(?:stamp)?(?:tz)?|(?:small)?datetime(?:2|offset)?|interval|uuid|uniqueidentifier|jsonb?|xml|bytea|(?:var)?binary|image|inet|cidr|tsvector)\b/i;

function fillsItself(dialect: Dialect, type: string): boolean {
  // MySQL takes an ENUM's first value, and by its settings may give a TIMESTAMP the current time.
  if (dialect === 'mysql') return /^(?:enum|timestamp)\b/i.test(type);
  // A domain or an alias type may have a default. SQL Server's `timestamp` is its row version.
  return !PLAIN_TYPE.test(type) || (dialect === 'sqlserver' && /^timestamp$/i.test(type));
}

function nextAttribute(tokens: readonly Token[], from: number): number {
  const index = findOutsideBrackets(tokens, from, (key, at) => ATTRIBUTES.has(key) && tokens[at - 1]?.key !== '.');
  return index < 0 ? tokens.length : index;
}

/** The default whose first token is at the index. One that draws from a sequence numbers the column. */
export function readDefault(
  statement: Statement,
  tokens: readonly Token[],
  index: number,
): Pick<Column, 'defaultValue'> & { autoNumbered?: true } {
  const first = tokens[index]?.key === '(' ? closerOf(tokens, index) : index;
  const defaultValue = statement.textOf(spanOf(tokens.slice(index, nextAttribute(tokens, first + 1))));
  return /^\(*nextval\s*\(/i.test(defaultValue) ? { defaultValue, autoNumbered: true } : { defaultValue };
}

/** The index of a phrase outside brackets, from the second token on; else -1. */
export function findPhrase(tokens: readonly Token[], phrase: string): number {
  const [first] = phrase.split(' ');
  return findOutsideBrackets(tokens, 1, (key, at) => key === first && says(tokens, at, phrase));
}

/** Reads `name type attributes…`. Undefined when it is something else. */
export function readColumn(statement: Statement, tokens: readonly Token[]): Column | undefined {
  const { dialect } = statement;
  const name = nameAt(tokens, 0);
  if (name === undefined || !['word', 'quoted'].includes(tokens[1]?.kind ?? '')) return undefined;
  const has = (phrase: string): boolean => findPhrase(tokens, phrase) >= 0;
  const type = statement.textOf(spanOf(tokens.slice(1, nextAttribute(tokens, 1)))).replace(/\[(\w+)\]/g, '$1');
  const isIdentity = has('IDENTITY');
  const isSerial = SERIAL.test(type) || has('SERIAL DEFAULT VALUE');
  const byDefault = findOutsideBrackets(
    tokens,
    1,
    (key, at) => key === 'DEFAULT' && !['BY', 'SET', 'SERIAL'].includes(tokens[at - 1]?.key ?? ''),
  );
  // The columns of a period are filled in like generated ones, but have rules of their own.
  const isPeriod = has('ALWAYS AS') && !isIdentity && !has('ALWAYS AS (');
  return {
    name,
    type,
    notNull: has('NOT NULL') || has('PRIMARY KEY') || isIdentity || isSerial,
    primaryKey: false,
    autoNumbered: isIdentity || isSerial || has('AUTO_INCREMENT'),
    generated: has('AS') && !isIdentity && !isPeriod,
    hidden: has('INVISIBLE') || has('HIDDEN'),
    refusesNumbers: isIdentity && (dialect === 'sqlserver' || has('ALWAYS')),
    fillsItself: isPeriod || fillsItself(dialect, type),
    ...(byDefault < 0 ? {} : readDefault(statement, tokens, byDefault + 1)),
  };
}
