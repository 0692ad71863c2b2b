import { ruleTest } from '../../support/rule-test';
import { better, fixed, nodeSqlite, pymysql, python, SONGS, sqlite3 } from './programs';

const query = (placeholder: string): string => `"SELECT id FROM song WHERE title = ${placeholder}"`;
const NAMED = query(':title');

ruleTest('binding-name', {
  given: SONGS,
  valid: [
    python(`db.execute(${NAMED}, dict(title="a", spare=1))`),
    python(`db.execute(${NAMED}, {"year": 1, **rest})`),
    python(`values = {}\nvalues.update(rest)\ndb.execute(${NAMED}, values)`),
    python(`def f(key):\n  values = {}\n  values[key] = 1\n  db.execute(${NAMED}, values)`),

    better(`db.prepare(${NAMED}).get({ ...rest }); db.prepare(${NAMED}).get(song);`),
    better(`const v = {}; if (a) v.title = a; db.prepare(${NAMED}).get(v);`),
    nodeSqlite(`db.prepare(${NAMED}).get({});`),
    sqlite3(`db.get(${NAMED}, {}); db.get(${NAMED}, { ':title': 1 });`),
  ],
  invalid: [
    {
      ...fixed(
        python,
        `db.execute(${NAMED}, {'titel': 1})`,
        `db.execute(${NAMED}, {'title': 1})`,
        `db.execute(${query(':titel')}, {'titel': 1})`,
        `db.execute(${NAMED}, {'title': None, 'titel': 1})`,
      ),
      at: "{'titel': 1}",
      message: /needs `:title`, but the values have no key `title`\. Did you mean `titel`\?/,
    },
    {
      ...fixed(
        better,
        `db.prepare(${NAMED}).get({ titel });`,
        `db.prepare(${NAMED}).get({ title: titel });`,
        `db.prepare(${query(':titel')}).get({ titel });`,
        `db.prepare(${NAMED}).get({ title: null, titel });`,
      ),
      at: '{ titel }',
    },
    { ...better(`db.prepare(${NAMED}).get();`), at: 'get()', message: /no values are given by name/ },
    { ...fixed(python, `SHARED = {"year": 1}\ndef f(): db.execute(${NAMED}, SHARED)`, `SHARED = {"title": None, "year": 1}\ndef f(): db.execute(${NAMED}, SHARED)`), at: 'SHARED' },
    {
      ...fixed(sqlite3, `db.get(${query('$title')}, { title: 1 });`, `db.get(${query('$title')}, { $title: 1 });`),
      at: '{ title: 1 }',
    },
    {
      ...fixed(pymysql, 'cur.execute("SELECT %(a)s", {"b": 1})', 'cur.execute("SELECT %(a)s", {"a": None, "b": 1})'),
      at: '{"b": 1}',
    },
  ],
});
