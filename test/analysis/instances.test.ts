import { java, python, testTexts, typescript } from '../support/extraction';

const PYTHON_REPO = [
  'db = sqlite3.connect("a.db")',
  'class Repo:',
  '    def __init__(self, table):',
  '        self.table = table',
  '    def all(self):',
  '        return "SELECT * FROM " + self.table',
];
const OWN = 'SELECT * FROM §';

testTexts({
  'a field holds the argument of its own constructor call': [
    python(...PYTHON_REPO, 'for repo in [Repo("pot"), Repo(table="lid")]: db.execute(repo.all())'),
    'SELECT * FROM pot',
    'SELECT * FROM lid',
  ],
  'an argument that a subclass passes to its base': [
    python(
      ...PYTHON_REPO,
      'class Pots(Repo):',
      '    def __init__(self): super().__init__("pot")',
      '    def load(self): db.execute(self.all())',
      'class Lids(Repo):',
      '    def __init__(self): Repo.__init__(self, "lid")',
      'db.execute(Lids().all())',
    ),
    'SELECT * FROM pot',
    'SELECT * FROM lid',
  ],
  'a field that is assigned again is unknown': [
    python(...PYTHON_REPO, 'repo = Repo("pot")', 'repo.table = input()', 'db.execute(Repo("pot").all())'),
    OWN,
  ],
  'a parameter property': [
    typescript(
      'class Repo { constructor(readonly table: string) {} }',
      "class Pots extends Repo { constructor(kind: string) { super('pot_' + kind); } }",
      "db.exec(`DELETE FROM ${new Pots('clay').table}`);",
    ),
    'DELETE FROM pot_clay',
  ],
  'a bare field in Java': [
    java(
      's.execute(new Repo("pot").all()); }',
      'static class Repo { final String table; Repo(String name) { table = name; }',
      'String all() { return "SELECT * FROM " + table; }',
    ),
    'SELECT * FROM pot',
  ],
  'DDL for the items that a filter may keep': [
    typescript("for (const c of ['due', 'fee'].filter(isMissing)) db.exec(`ALTER TABLE loan ADD ${c}`);"),
    'ALTER TABLE loan ADD due',
    'ALTER TABLE loan ADD fee',
  ],
  'no query of the items that a filter may drop': [
    typescript("for (const t of ['old', 'older'].filter(exists)) db.exec(`DELETE FROM ${t}`);"),
    'DELETE FROM §',
  ],
  'a test of the type of a known value': [
    python(
      'def text(sql): return " ".join(sql) if isinstance(sql, (list, tuple)) else sql',
      'sqlite3.connect("a.db").execute(text(["SELECT 1", "FROM pot"]))',
    ),
    'SELECT 1 FROM pot',
  ],
});
