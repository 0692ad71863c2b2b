import { harmAndCure, node, python } from '../../support/real-drivers';
import { ruleTest } from '../../support/rule-test';

const given = {
  'bees.db': `
    CREATE TABLE hive (id INTEGER PRIMARY KEY, site TEXT);
    CREATE TABLE visit (hive INTEGER REFERENCES hive ON DELETE CASCADE);
    CREATE TABLE jar (code TEXT UNIQUE, grams INT, note TEXT, filled TEXT DEFAULT CURRENT_TIMESTAMP);
    CREATE TABLE lid (code TEXT UNIQUE ON CONFLICT REPLACE, size INT, colour TEXT);
    INSERT INTO hive VALUES (1, 'roof');
    INSERT INTO visit VALUES (1);
    INSERT INTO jar (code, note) VALUES ('a', 'gift');`,
};
const ON = 'PRAGMA foreign_keys = ON;\n';
const SAVE = "INSERT OR REPLACE INTO hive (id, site) VALUES (1, 'meadow')";

ruleTest('replace-deletes', {
  given,
  valid: [
    { file: 'a.py', code: python(`db.execute("${SAVE}")`) },
    `${ON}PRAGMA foreign_keys = OFF;\n${SAVE}`,
    `${ON}REPLACE INTO hive (site) VALUES ('meadow')`,
    `${ON}REPLACE INTO hive VALUES (NULL, 'meadow')`,
    "REPLACE INTO jar (code, grams, note) VALUES ('a', 1, '')",
  ],
  invalid: [
    {
      code: `${ON}REPLACE INTO hive SELECT grams, note FROM jar RETURNING id`,
      at: 'REPLACE',
      severity: 'warning',
      message: /CASCADE deletes its rows in .visit/,
      fixes: [
        `${ON}INSERT INTO hive SELECT grams, note FROM jar WHERE 1 ON CONFLICT (id) DO UPDATE SET site = excluded.site RETURNING id`,
      ],
      safe: [false],
    },
    { code: ON + SAVE, given: { 'rowcall.json': '{ "sqliteVersion": "3.22.0" }' }, at: 'INSERT OR REPLACE' },
    {
      code: "INSERT INTO lid (code) VALUES ('a')",
      at: 'lid',
      severity: 'hint',
      message: /.size. and .colour. lose their values/,
      fixes: ["INSERT INTO lid (code) VALUES ('a') ON CONFLICT (code) DO NOTHING"],
    },
  ],
});

harmAndCure('replace-deletes', 'the children go', {
  given,
  file: 'a.js',
  code: node(`db.prepare("${SAVE}").run();`),
  query: 'SELECT site, (SELECT count(*) FROM visit) FROM hive',
  harm: '[["meadow",0]]',
  cure: '[["meadow",1]]',
});
harmAndCure('replace-deletes', 'a column is reset', {
  given,
  code: "REPLACE INTO jar (code, grams) VALUES ('a', 250);\nSELECT grams, note FROM jar",
  harm: '[[250,null]]',
  cure: '[[250,"gift"]]',
});
