import { says, skip } from '../../../dialects/ddl/words';
import { closerOf } from '../../../sql/lists';
import { nameKey } from '../../../sql/names';
import type { Statement } from '../../../sql/statement';
import { type Edit, insertAt, remove, replace } from '../../../text/edits';
import { endOfType, nationalString } from './expressions';
import { between, MYSQL, type Translation, POSTGRESQL, removeTokens, SQL_SERVER, withArguments } from './translation';

/** A column's definition, by the indexes of its name and its last token. */
export interface Definition {
  readonly first: number;
  readonly last: number;
}

/** Recognises a construct that starts at a token after the column's name. */
type ColumnRecogniser = (statement: Statement, at: number, column: Definition) => Translation | undefined;

const CLOCKS = /^(?:NOW|GETDATE|GETUTCDATE|SYSDATETIME|SYSUTCDATETIME|UTC_TIMESTAMP|CURRENT_TIMESTAMP)$/;

function dropped(
  statement: Statement,
  first: number,
  last: number,
  translation: Omit<Translation, 'span' | 'edits'>,
): Translation {
  return { ...translation, span: between(statement, first, last), edits: [removeTokens(statement, first, last)] };
}

function addCheck(statement: Statement, { first, last }: Definition, condition: string): Edit {
  const name = statement.textOf(between(statement, first));
  return insertAt(between(statement, last).end, ` ${statement.keywords('CHECK')} (${name} ${condition})`);
}

const enumeration: ColumnRecogniser = (statement, at, column) => {
  if (at !== column.first + 1 || !says(statement.tokens, at, 'ENUM (')) return undefined;
  const last = withArguments(statement, at);
  const span = between(statement, at, last);
  const allowed = `${statement.keywords('IN')} ${statement.textOf(between(statement, at + 1, last))}`;
  const edits = [replace(span, statement.keywords('TEXT')), addCheck(statement, column, allowed)];
  return { span, systems: [MYSQL], construct: '`ENUM`', advice: 'In SQLite, use TEXT with a CHECK constraint.', edits };
};

const setOfWords: ColumnRecogniser = (statement, at, { first }) => {
  if (at !== first + 1 || !says(statement.tokens, at, 'SET (')) return undefined;
  const span = between(statement, at, withArguments(statement, at));
  return {
    span,
    systems: [MYSQL],
    construct: 'The type `SET`',
    advice: 'In SQLite, use TEXT, or a table with a row for each member.',
    edits: [replace(span, statement.keywords('TEXT'))],
    loses: `the list of members for ${statement.textOf(between(statement, first))}`,
  };
};

const unsigned: ColumnRecogniser = (statement, at, column) => {
  if (statement.key(at) !== 'UNSIGNED' || statement.key(at - 1) !== ')') return undefined;
  const last = skip(statement.tokens, at + 1, 'ZEROFILL') - 1;
  const isNumbered = statement.tokens.slice(at, column.last + 1).some(({ key }) => key === 'AUTO_INCREMENT');
  const edits = [removeTokens(statement, at, last), ...(isNumbered ? [] : [addCheck(statement, column, '>= 0')])];
  return {
    span: between(statement, at, last),
    systems: [MYSQL],
    advice: 'In SQLite, a CHECK constraint keeps out negative numbers.',
    edits,
  };
};

const size: ColumnRecogniser = (statement, at) => {
  const { tokens } = statement;
  if (says(tokens, at, '( MAX )'))
    return dropped(statement, at, at + 2, {
      systems: [SQL_SERVER],
      advice: 'SQLite sets no limit to begin with, so leave the size out.',
    });
  const close = statement.key(at) === '(' ? closerOf(tokens, at) : -1;
  if (close < 0 || skip(tokens, close + 1, 'WITH TIME ZONE', 'WITHOUT TIME ZONE') === close + 1) return undefined;
  const advice = 'In SQLite, a size can only end a type.';
  return {
    span: between(statement, at, close + 3),
    systems: [POSTGRESQL],
    advice,
    edits: [remove(between(statement, at, close))],
  };
};

const characterSet: ColumnRecogniser = (statement, at) => {
  const name = skip(statement.tokens, at, 'CHARACTER SET', 'CHARSET');
  return name === at
    ? undefined
    : dropped(statement, at, name, { systems: [MYSQL], advice: 'All text is Unicode in SQLite.' });
};

const collation: ColumnRecogniser = (statement, at) => {
  const name = statement.key(at) === 'COLLATE' ? statement.tokens[at + 1] : undefined;
  if (!name || !/_(?:ci|cs|bin2?)(?:_|$)|^pg_catalog$/.test(nameKey(name))) return undefined;
  const last = statement.key(at + 2) === '.' ? at + 3 : at + 1;
  const systems = [last > at + 1 ? POSTGRESQL : /_(?:ci|cs)_a|_bin2/.test(nameKey(name)) ? SQL_SERVER : MYSQL];
  const advice = 'SQLite compares text byte by byte, or with `COLLATE NOCASE` without the case of ASCII letters.';
  const translation = dropped(statement, at, last, { systems, advice });
  return /_ci(?:_|$)/.test(nameKey(name))
    ? { ...translation, edits: [replace(name, statement.keywords('NOCASE'))] }
    : translation;
};

const comment: ColumnRecogniser = (statement, at) => {
  const text = statement.tokens[at + 1];
  if (statement.key(at) !== 'COMMENT' || text?.kind !== 'string') return undefined;
  const span = between(statement, at, at + 1);
  const edits = [replace(span, `/* ${text.text.slice(1, -1).replaceAll("''", "'").replaceAll('*/', '* /')} */`)];
  return {
    span,
    systems: [MYSQL],
    construct: '`COMMENT`',
    advice: 'SQLite keeps an ordinary comment with the table.',
    edits,
  };
};

const onUpdate: ColumnRecogniser = (statement, at, { first }) => {
  if (!says(statement.tokens, at, 'ON UPDATE') || !CLOCKS.test(statement.key(at + 2))) return undefined;
  return dropped(statement, at, withArguments(statement, at + 2), {
    systems: [MYSQL],
    advice: 'In SQLite, that takes a trigger, or an assignment in each UPDATE.',
    loses: `the ON UPDATE of ${statement.textOf(between(statement, first))}`,
  });
};

const defaultCall: ColumnRecogniser = (statement, at) => {
  const name = statement.key(at);
  const isBare = statement.key(at - 1) === 'DEFAULT';
  if (statement.key(at + 1) !== '(' || !(isBare || says(statement.tokens, at - 2, 'DEFAULT ('))) return undefined;
  const span = between(statement, at, withArguments(statement, at));
  if (CLOCKS.test(name)) {
    const systems = /^(?:GET|SYS)/.test(name) ? [SQL_SERVER] : [MYSQL, POSTGRESQL];
    const advice = 'SQLite writes `CURRENT_TIMESTAMP`, which is in UTC.';
    return { span, systems, advice, edits: [replace(span, statement.keywords('CURRENT_TIMESTAMP'))] };
  }
  const system = /^(?:GEN_RANDOM_UUID|UUID_GENERATE_V4)$/.test(name)
    ? POSTGRESQL
    : name === 'NEWID'
      ? SQL_SERVER
      : undefined;
  const advice = 'SQLite makes no UUIDs. Pass one from your code, or write `(lower(hex(randomblob(16))))`.';
  return system && { span, systems: [system], advice };
};

const defaultCast: ColumnRecogniser = (statement, at) => {
  if (statement.key(at) !== '::' || statement.key(at - 2) !== 'DEFAULT') return undefined;
  return dropped(statement, at, endOfType(statement, at + 1), {
    systems: [POSTGRESQL],
    advice: 'In SQLite, a default needs no cast.',
  });
};

const placement: ColumnRecogniser = (statement, at, { first, last }) => {
  const isPlacement =
    statement.verb === 'ALTER' &&
    at > first + 1 &&
    statement.key(at) === (at === last ? 'FIRST' : at === last - 1 && 'AFTER');
  const translation = {
    systems: [MYSQL],
    advice: 'SQLite always adds a column at the end.',
    loses: "the column's place",
  };
  return isPlacement ? dropped(statement, at, last, translation) : undefined;
};

const uniqueKey: ColumnRecogniser = (statement, at) =>
  says(statement.tokens, at, 'UNIQUE KEY')
    ? {
        span: between(statement, at, at + 1),
        systems: [MYSQL],
        advice: 'SQLite writes `UNIQUE`.',
        edits: [removeTokens(statement, at + 1)],
      }
    : undefined;

export const COLUMN_TRANSLATIONS: readonly ColumnRecogniser[] = [
  enumeration,
  setOfWords,
  unsigned,
  size,
  characterSet,
  collation,
  comment,
  onUpdate,
  defaultCall,
  defaultCast,
  placement,
  uniqueKey,
  nationalString,
];
