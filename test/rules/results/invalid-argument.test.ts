import { BEES, harmAndCure, python } from '../../support/real-drivers';
import { ruleTest } from '../../support/rule-test';

const DIARY = "CREATE VIRTUAL TABLE diary USING fts5(entry);\nINSERT INTO diary VALUES ('bee-bread');\n";
const select = (expression: string) => `SELECT ${expression} FROM sting`;
const changed = (template: string, from: string, to?: string) => ({
  code: template.replace('@', () => from),
  at: from,
  fixes: to === undefined ? [] : [template.replace('@', () => to)],
});

ruleTest('invalid-argument', {
  given: BEES,
  valid: [
    select("datetime(day, 'unixepoch', 'localtime'), date('now', 'start of month', '+1 month', '-1 day', 'weekday 0')"),
    select("strftime('%s', 'now'), strftime('%Y-%m-%dT%H:%M:%fZ'), time('12:00'), datetime('1700000000', 'unixepoch')"),
    select("date(day, '-' || ? || ' days'), date(day, ?), unixepoch('subsec'), date('')"),
    select(`json_extract(day, '$.a[0]."b c"', '$[#-1]', '$'), json_set(day, '$.a', 'plain'), day ->> 'key'`),
    select("day LIKE 'a' ESCAPE '\\'"),
    `${DIARY}SELECT 1 FROM diary WHERE diary MATCH 'entry: "bee-bread" OR NEAR(wax comb, 2)'`,
    {
      file: 'a.py',
      code: python(`def f(n, unit): db.execute(f"SELECT date('now', '-{int(n)} days', 'start of {unit}')")`),
    },
    { file: 'a.py', code: python('db.create_function("date", 2, max)', `db.execute("SELECT date('now', 'fiscal')")`) },
  ],
  invalid: [
    changed(select('date(day, @)'), "'2 weeks ago'", "'-14 days'"),
    changed(select('date(day, @)'), "'+7days'", "'+7 days'"),
    changed(select('date(day, @)'), "'-1 day +2 hrs'", "'-1 days', '+2 hours'"),
    changed(select('date(day, @)'), "'local'", "'localtime'"),
    changed(select("date(day, 'localtime', @)"), "'unixepoch'"),
    changed(select("date(day, '-' || ? || @)"), "' weeks'"),
    changed(select('date(@)'), "'2024/5/1'", "'2024-05-01'"),
    changed(select('date(@)'), "'day'", 'day'),
    changed(select('strftime(@, day)'), "'%H:%i'", "'%H:%M'"),
    changed(select('strftime(@, day)'), "'yyyy-MM-dd HH:mm'", "'%Y-%m-%d %H:%M'"),
    changed(select('strftime(@, day)'), "'%B'"),
    { code: select("strftime(day, '%Y')"), at: "'%Y'", fixes: [select("strftime('%Y', day)")] },
    changed(select('json_extract(day, @)'), "'$.a[-1]'", "'$.a[#-1]'"),
    changed(select('day ->> @'), "'$.a[*]'"),
    changed(select("day LIKE 'a' ESCAPE @"), "'\\\\'", "'\\'"),
    changed(`${DIARY}SELECT 1 FROM diary(@)`, "'a.b*'", `'"a.b"*'`),
    {
      file: 'a.py',
      code: python(`db.execute("SELECT date('now', ?)", ("-1 week",))`),
      at: '"-1 week"',
      message: /-7 days/,
    },
  ],
});

harmAndCure('invalid-argument', 'a modifier', {
  given: BEES,
  code: select("date(day, '-1 week')"),
  harm: '[[null]]',
  cure: '[["2024-05-01"]]',
});
harmAndCure('invalid-argument', 'a path', {
  code: `SELECT json_extract('{"hour": 9}', 'hour')`,
  harm: /JSON path/,
  cure: '[[9]]',
});
harmAndCure('invalid-argument', 'a search', {
  code: `${DIARY}SELECT rowid FROM diary WHERE diary MATCH 'bee-bread'`,
  harm: /no such column: bread/,
  cure: '[[1]]',
});
