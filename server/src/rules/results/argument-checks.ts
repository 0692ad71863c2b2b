import type { Engine } from '../../engine/engine';
import { alwaysQuote, quoteString } from '../../sql/names';
import { nearestNames } from '../../sql/similar';
import { RecentResults } from '../../text/recent-results';

/** A kind of text that SQLite reads only when the statement runs. */
export interface ArgumentKind {
  /** What SQLite does with the text, as the end of a sentence. Undefined when the text is fine. */
  faultOf(engine: Engine, text: string): string | undefined;
  /** What may have been meant, the likeliest first. Each is a list of arguments, and is tried before it is offered. */
  guesses(text: string): string[][];
  readonly advice: string;
}

const MOMENT = "'2020-06-15 10:30:00'";
/** `unixepoch`, `julianday` and `auto` need a number before them. */
const NUMBER = '2459000';
const UNITS = ['seconds', 'minutes', 'hours', 'days', 'months', 'years'];
const SHORT_UNITS: Readonly<Record<string, string>> = {
  s: 'seconds',
  sec: 'seconds',
  min: 'minutes',
  h: 'hours',
  hr: 'hours',
  d: 'days',
  mon: 'months',
  y: 'years',
  yr: 'years',
};
const LONG_UNITS: Readonly<Record<string, readonly [number, string]>> = {
  week: [7, 'days'],
  w: [7, 'days'],
  quarter: [3, 'months'],
};
const NAMED_MODIFIERS = [
  'localtime',
  'utc',
  'unixepoch',
  'julianday',
  'start of day',
  'start of month',
  'start of year',
];
const WEEKDAYS = ['sunday', 'monday', 'tuesday', 'wednesday', 'thursday', 'friday', 'saturday'];
const OTHER_MODIFIERS: Readonly<Record<string, string[]>> = {
  local: ['localtime'],
  unix: ['unixepoch'],
  epoch: ['unixepoch'],
  'start of week': ['start of day', 'weekday 0', '-6 days'],
  'end of week': ['weekday 0'],
};
const OTHER_MOMENTS: Readonly<Record<string, string[]>> = {
  today: ['now'],
  'now()': ['now'],
  yesterday: ['now', '-1 day'],
  tomorrow: ['now', '+1 day'],
  localtime: ['now', 'localtime'],
};
const OTHER_FIELDS: Readonly<Record<string, string>> = { '%y': '%Y', '%i': '%M', '%h': '%H', '%D': '%d' };
const PATTERN_FIELDS: Readonly<Record<string, string>> = {
  yyyy: '%Y',
  mm: '%m',
  dd: '%d',
  hh: '%H',
  hh24: '%H',
  mi: '%M',
  ss: '%S',
};

/** Most programs ask about `datetime('now')` hundreds of times. */
const nullAnswers = new RecentResults<boolean>(100_000);

function isNull(engine: Engine, expression: string): boolean {
  return nullAnswers.get(expression, () => {
    let answer = false;
    engine.trials.run(`SELECT (${expression}) IS NULL`, ([value]) => (answer = value === '1'));
    return answer;
  });
}

function refusalOf(engine: Engine, query: string): string | undefined {
  const failure = engine.trials.run(query);
  return failure && `SQLite fails with "${failure.message}" when this runs`;
}

/** `-1 week`, `7day` or `2 hrs ago`, as SQLite writes it. */
function shiftOf(text: string): string | undefined {
  const [, sign = '', amount, word = '', ago] = /^([-+]?)\s*(\d+(?:\.\d+)?)\s*([a-z]+)(\s+ago)?$/.exec(text) ?? [];
  const singular = word.replace(/(?<=.)s$/, '');
  const [factor, unit] = LONG_UNITS[singular] ?? [
    1,
    SHORT_UNITS[singular] ?? UNITS.find((each) => each === `${singular}s`) ?? nearestNames(word, UNITS)[0],
  ];
  return amount === undefined || unit === undefined
    ? undefined
    : `${ago ? '-' : sign}${Number(amount) * factor} ${unit}`;
}

function modifierGuesses(written: string): string[][] {
  const text = written.trim().toLowerCase();
  const shifts = text.split(/,\s*|(?<=[a-z])\s+(?=[-+\d])/).map(shiftOf);
  if (shifts.every((shift) => shift !== undefined)) return [shifts];
  const weekday = WEEKDAYS.indexOf(text.replace(/^weekday /, ''));
  const other = weekday >= 0 ? [`weekday ${weekday}`] : OTHER_MODIFIERS[text];
  return other ? [other] : nearestNames(text, NAMED_MODIFIERS, 1).map((name) => [name]);
}

/** A modifier that follows these others, which are known to be fine. */
export function modifierAfter(earlier: readonly string[]): ArgumentKind {
  const fails = (engine: Engine, modifiers: readonly string[]): boolean =>
    [MOMENT, NUMBER].every((moment) =>
      isNull(engine, `julianday(${[moment, ...modifiers.map(quoteString)].join(', ')})`),
    );
  return {
    faultOf(engine, text) {
      if (fails(engine, [text])) return 'SQLite has no such modifier, so the result is always NULL';
      return earlier.length > 0 && fails(engine, [...earlier, text])
        ? 'It must be the first modifier, so here the result is always NULL'
        : undefined;
    },
    guesses: modifierGuesses,
    advice: "A modifier looks like `'-7 days'`, `'start of month'` or `'localtime'`.",
  };
}

export const TIME_VALUE: ArgumentKind = {
  faultOf: (engine, text) =>
    text !== '' && isNull(engine, `coalesce(julianday(${quoteString(text)}), julianday(${quoteString(text)}, 'auto'))`)
      ? "SQLite can't read it as a time, so the result is always NULL"
      : undefined,
  guesses(text) {
    const [, year, month = '', day = '', rest = ''] = /^(\d{4})[-/.](\d\d?)[-/.](\d\d?)(.*)$/.exec(text) ?? [];
    if (year) return [[`${year}-${month.padStart(2, '0')}-${day.padStart(2, '0')}${rest}`]];
    const [, modifier] = /^(?:now[,\s]*)?([-+].*)$/i.exec(text) ?? [];
    const other = OTHER_MOMENTS[text.toLowerCase()];
    return modifier ? modifierGuesses(modifier).map((guess) => ['now', ...guess]) : other ? [other] : [];
  },
  advice: "A time is `'now'`, or looks like `'2024-05-01 09:30'`.",
};

export const DATE_FORMAT: ArgumentKind = {
  faultOf(engine, text) {
    if (!text.includes('%'))
      return /yyyy|hh(?:24)?:m/i.test(text)
        ? 'It has no `%` field, so SQLite gives this very text for every date'
        : undefined;
    const unknown = text.match(/%.?/g)?.find((field) => isNull(engine, `strftime(${quoteString(field)}, ${MOMENT})`));
    return unknown && `SQLite has no field \`${unknown}\`, so the result is always NULL`;
  },
  guesses: (text) => [
    [
      text.includes('%')
        ? text.replace(/%./g, (field) => OTHER_FIELDS[field] ?? field)
        : text
            .replace(/(?<=:)mm/gi, 'mi')
            .replace(/yyyy|hh24|mm|dd|hh|mi|ss/gi, (field) => PATTERN_FIELDS[field.toLowerCase()] ?? field),
    ],
  ],
  advice: 'The usual fields are `%Y`, `%m`, `%d`, `%H`, `%M` and `%S`.',
};

export const JSON_PATH: ArgumentKind = {
  // SQLite reads only as much of a path as the document has, but `json_set` makes what is missing.
  faultOf: (engine, text) =>
    refusalOf(engine, `SELECT json_set('{}', ${quoteString(text)}, 1), json_set('[]', ${quoteString(text)}, 1)`),
  guesses(text) {
    const steps = text
      .replace(/^\$?[./]*/, '')
      .replaceAll('/', '.')
      .replace(/\[-(?=\d)/g, '[#-')
      .replace(/\[['"](\w+)['"]\]/g, '.$1');
    return [[/^[[.]/.test(steps) ? `$${steps}` : `$.${steps}`]];
  },
  advice: "A path looks like `'$.laps[0].seconds'`, and has no wildcards.",
};

export const ESCAPE_CHARACTER: ArgumentKind = {
  faultOf: (engine, text) => refusalOf(engine, `SELECT like('a', 'a', ${quoteString(text)})`),
  guesses: (text) => [[text.charAt(0) || '\\']],
  advice: 'SQL itself gives a backslash no meaning, so it is written once.',
};

const SEARCH_TABLE = 'rowcall search';

/** A query for an FTS5 table with these columns. */
export function searchOver(columns: readonly string[]): ArgumentKind {
  const name = alwaysQuote(SEARCH_TABLE);
  const sql = `CREATE VIRTUAL TABLE ${name} USING fts5(${columns.map(alwaysQuote).join(', ')})`;
  // A phrase, a filter by a column, or a word with what FTS5 allows around it stays as it is.
  const quoteTerm = (term: string): string => {
    const [, filter = '', word = '', star = ''] = /^(\w+:)?(.*?)(\*?)$/.exec(term) ?? [];
    const isColumn = columns.some((column) => `${column}:`.toLowerCase() === filter.toLowerCase());
    const [head, body] = isColumn ? [filter, word] : ['', filter + word];
    return /^(?:".*"|\^?[\w\u0080-\uffff]*)$/.test(body) ? term : `${head}${alwaysQuote(body)}${star}`;
  };
  return {
    faultOf(engine, text) {
      const script = { name: SEARCH_TABLE, temporary: false, isView: false, sql, indexesAndTriggers: [] };
      if (engine.trials.hold(SEARCH_TABLE, false, script)) return undefined;
      return refusalOf(engine, `SELECT 1 FROM ${name}(${quoteString(text)})`);
    },
    guesses: (text) => [[text.replace(/(?:"[^"]*"|[^\s()])+/g, quoteTerm)]],
    advice: 'In a search, a word with punctuation goes in double quotes.',
  };
}
