import { node, python } from '../../support/real-drivers';
import { ruleTest } from '../../support/rule-test';
import { after, exec, harmAndCureOfStep, helper, rebuild, ROWS, SAME, START, STEP, VISITS } from './support';

const COLUMNS = 'id INTEGER PRIMARY KEY, site TEXT, queen TEXT';
const SWAPPED = 'id INTEGER PRIMARY KEY, queen TEXT, site TEXT';
const INDEX = 'CREATE INDEX hive_site ON hive (site);';
const TRIGGER =
  "CREATE TRIGGER no_cellar BEFORE INSERT ON hive WHEN new.site = 'cellar' BEGIN SELECT RAISE(ABORT, 'no'); END;";
const RENAMED_FIRST = `ALTER TABLE hive RENAME TO old;\nCREATE TABLE hive (${COLUMNS});\nINSERT INTO hive SELECT * FROM old;\nDROP TABLE old;`;
const inAndroid = (script: string) => script.split(/;\n?/).filter(Boolean).map(exec).join(' ');
const inNode = (...lines: string[]) =>
  node(`db.exec(\`${VISITS.replace('TABLE', 'TABLE IF NOT EXISTS')}\`);`, ...lines);

ruleTest('rebuild-loses-data', {
  given: after(START),
  file: STEP,
  valid: [
    {
      file: 'app.js',
      code: node(`db.exec(\`${SAME}\`);`),
      given: { ...after(START, VISITS), 'later.js': node("db.exec('ALTER TABLE visit ADD note TEXT');") },
    },
    SAME,
    RENAMED_FIRST,
    rebuild('id INTEGER PRIMARY KEY, place TEXT, queen TEXT', 'SELECT * FROM hive'),
    rebuild('id INTEGER PRIMARY KEY, site TEXT', '(id, site) SELECT id, site FROM hive'),
    rebuild(COLUMNS, 'SELECT id, site, site FROM hive'),
    `${rebuild(COLUMNS, '(id, site) SELECT id, site FROM hive')}\nUPDATE hive SET queen = 'new';`,
    { code: `${SAME}\nCREATE INDEX by_site ON hive (site, id);`, given: after(START, INDEX) },
    { code: `DROP INDEX hive_site;\n${SAME}`, given: after(START, INDEX) },
    { code: SAME, given: { ...after(START, INDEX), 'migrations/3_index.sql': INDEX } },
    { code: rebuild('id INTEGER PRIMARY KEY', 'SELECT id FROM hive'), given: after(START, INDEX, TRIGGER) },
    { code: SAME, given: after(START, VISITS) },
    {
      file: 'app.js',
      code: inNode(
        `const run = db.transaction(() => db.exec(\`${SAME}\`));`,
        "db.pragma('foreign_keys = OFF');",
        'run();',
      ),
    },
    { file: 'app.py', code: python(`db.executescript("""${SAME}""")`), given: after(START, VISITS) },
    {
      file: 'Store.java',
      code: helper(
        exec(`CREATE TABLE hive (${COLUMNS})`),
        `if (from < 2) { ${inAndroid(rebuild(COLUMNS, '(id) SELECT id FROM hive'))} }`,
      ),
    },
  ],
  invalid: [
    {
      code: rebuild(SWAPPED, 'SELECT id, site, queen FROM hive'),
      at: 'id, site, queen',
      message: /`site` into `queen` and `queen` into `site`/,
      fixes: [rebuild(SWAPPED, '(id, site, queen) SELECT id, site, queen FROM hive')],
    },
    {
      code: rebuild(COLUMNS, '(id, site) SELECT id, site FROM hive'),
      at: '(id, site)',
      message: /leaves out `queen`/,
      fixes: [rebuild(COLUMNS, '(id, site, queen) SELECT id, site, queen FROM hive')],
    },
    {
      code: SAME,
      given: after(START, INDEX),
      at: 'hive',
      message: /the index `hive_site`/,
      fixes: [`${SAME}\n${INDEX}`],
    },
    { code: RENAMED_FIRST, given: after(START, TRIGGER), at: 'old', fixes: [`${RENAMED_FIRST}\n${TRIGGER}`] },
    {
      code: `CREATE TABLE kept AS SELECT * FROM hive;\nDROP TABLE hive;\nCREATE TABLE hive (${SWAPPED});\nINSERT INTO hive SELECT kept.* FROM kept;`,
      at: 'kept.*',
    },
    {
      code: SAME,
      given: { ...after(START, VISITS), 'wrangler.toml': '[[d1_databases]]' },
      at: 'hive',
      message: /deletes every row of `visit`/,
    },
    { file: 'app.js', code: inNode(`db.transaction(() => db.exec(\`${SAME}\`))();`), at: 'hive', message: /`visit`/ },
    {
      file: 'Store.java',
      code: helper(
        exec(`CREATE TABLE hive (${COLUMNS})`),
        `if (from < 2) ${exec('ALTER TABLE hive ADD site TEXT')} if (from < 3) { ${inAndroid(SAME.replace('*', 'hive.*'))} }`,
      ),
      at: 'hive.*',
      message: /`site` into `queen`/,
    },
  ],
});

harmAndCureOfStep('rebuild-loses-data', 'a copy by position', {
  start: START,
  rows: ROWS,
  code: rebuild(SWAPPED, 'SELECT * FROM hive'),
  query: 'SELECT site FROM hive',
  harm: /^\[\["Bea"\],\[null\]\]$/,
  cure: '[["roof"],["meadow"]]',
});

harmAndCureOfStep('rebuild-loses-data', 'a unique index that is not made again', {
  start: `${START}\nCREATE UNIQUE INDEX hive_site ON hive (site);`,
  rows: ROWS,
  code: SAME,
  query: "INSERT OR IGNORE INTO hive (site) VALUES ('roof') RETURNING id",
  harm: /^\[\[3\]\]$/,
  cure: '[]',
});
