import assert from 'node:assert/strict';
import { join } from 'node:path';
import { test } from 'node:test';
import { findingsIn, folderWith, openWorkspace, problems, summarize } from '../../support/project';

test('a statement that was right is judged again when its table changes', async () => {
  const workspace = await openWorkspace(folderWith({ 'schema.sql': 'CREATE TABLE t (a)', 'q.sql': '' }));
  const after = async (name: string, text: string) => {
    workspace.setDocument(join(workspace.root, name), text);
    return summarize(await findingsIn(workspace));
  };
  assert.deepEqual(await after('q.sql', 'SELECT a FROM t WHERE a > 1'), []);
  assert.deepEqual(await after('q.sql', 'ALTER TABLE t RENAME a TO b; SELECT a FROM t WHERE a > 1'), [
    'q.sql unknown-column a',
    'q.sql unknown-column a',
  ]);
  assert.deepEqual(await after('q.sql', 'SELECT a FROM t WHERE a > 1'), []);
  assert.equal((await after('schema.sql', 'CREATE TABLE t (b)')).length, 2);
});

test('a statement is not taken for an earlier one where a value makes the difference', async () => {
  const pairs = [
    ['SELECT a FROM t ORDER BY 1', 'SELECT a FROM t ORDER BY 2'],
    ['SELECT a FROM t ORDER BY +1', 'SELECT a FROM t ORDER BY +2'],
    ["SELECT 1 FROM t WHERE a = 't'.a", "SELECT 1 FROM t WHERE a = 'u'.a"],
    ['SELECT 1 FROM t WHERE a = 1', 'SELECT 1 FROM t WHERE a = 0x11111111111111111'],
    ['INSERT INTO t (a) VALUES (1)', "INSERT INTO t (a) VALUES (-1), ('x')"],
    ['INSERT INTO t (a) VALUES (2)', 'INSERT INTO t (a) VALUES (9)'],
  ];
  for (const pair of pairs) {
    const found = await problems({ 'a.db': 'CREATE TABLE t (a CHECK (a < 9))', 'q.sql': pair.join(';') });
    assert.equal(found.length, 1, pair[1]);
  }
});

const GARDEN = {
  'schema.sql': 'CREATE TABLE pot (id, name);\nCREATE TABLE bed (id, width);\n',
  'a.py': `import sqlite3
db = sqlite3.connect("a.db")
def column():
    return "name"
def pots():
    db.execute("SELECT id FROM pot")
def names():
    db.execute("SELECT " + column() + " FROM pot")
def beds():
    db.execute("SELECT width FROM bed")
`,
  'b.py': 'import a\ndef more():\n    a.db.execute("SELECT id, " + a.column() + " FROM pot")\n',
};

/** The statements that an edit has checked again. A result that is kept is the same object. */
async function checkedAfter(name: keyof typeof GARDEN, old: string, text: string) {
  const workspace = await openWorkspace(folderWith(GARDEN));
  const results = () =>
    workspace.run((snapshot) =>
      snapshot.schema.files.flatMap((file) => (file.isScript ? [] : [...snapshot.resultsOf(file)])),
    );
  const before = new Set((await results()).map(([, result]) => result));
  workspace.setDocument(join(workspace.root, name), GARDEN[name].replace(old, text));
  return (await results()).filter(([, result]) => !before.has(result)).map(([{ text }]) => text);
}

test('an edit has only the statements checked again that it can affect', async () => {
  assert.deepEqual(await checkedAfter('a.py', 'def column', '\n# Moves all.\ndef column'), []);
  assert.deepEqual(await checkedAfter('a.py', 'id FROM pot', 'id, name FROM pot'), ['SELECT id, name FROM pot']);
  assert.deepEqual(await checkedAfter('a.py', '"name"', '"id"'), ['SELECT id FROM pot', 'SELECT id, id FROM pot']);
  assert.deepEqual(await checkedAfter('schema.sql', 'width', 'width, depth'), ['SELECT width FROM bed']);
});

test('a file is extracted again only when the edit is in a function that it ran', async () => {
  const workspace = await openWorkspace(folderWith(GARDEN));
  const [a, b] = ['a.py', 'b.py'].map((name) => join(workspace.root, name));
  const factsAfter = (text: string) => {
    workspace.setDocument(a!, text);
    return workspace.run(() => workspace.index.files.get(b!)!.extraction!.helpers);
  };
  const before = await factsAfter(GARDEN['a.py']);
  assert.equal(await factsAfter(GARDEN['a.py'].replace('width', 'id')), before);
  assert.notEqual(await factsAfter(GARDEN['a.py'].replace('"name"', '"id"')), before);
});

test('a subclass that is typed into a file which was never opened makes a field unknown', async () => {
  const workspace = await openWorkspace(
    folderWith({
      'schema.sql': 'CREATE TABLE pot (id)',
      'a.py':
        'import sqlite3\nclass Base:\n    table = "pots"\n    def all(self): sqlite3.connect("a.db").execute(f"SELECT id FROM {self.table}")',
      'b.py': '',
    }),
  );
  assert.deepEqual(summarize(await findingsIn(workspace)), ['a.py unknown-table pots']);
  workspace.setDocument(join(workspace.root, 'b.py'), 'from a import Base\nclass Pots(Base):\n    table = "pot"');
  assert.deepEqual(summarize(await findingsIn(workspace)), []);
});
