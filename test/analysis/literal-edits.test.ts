import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { Extractor } from '../../server/src/analysis/extract/extractor';
import { codeTypeOf } from '../../server/src/languages/index';
import { SUPPORT } from '../../server/src/libraries/index';
import { afterRetyping } from '../../server/src/analysis/extract/literal-edits';
import { runs } from '../support/runs';

const PROGRAMS: [string, string, string][] = [
  [
    'python',
    'a.py',
    `import sqlite3
db = sqlite3.connect("a.db")
def first(name):
    for row in db.execute("SELECT a, b FROM t WHERE c = ? AND d <> 'x\\n' LIMIT 1", (name,)):  # rowcall-ignore
        print(row["a"])
    db.execute("""UPDATE t
        SET a = :a""", {"a": 1})
    db.execute("SELECT a FROM t WHERE a".replace("WHERE a", ""))
def second(n):
    sqlite3.connect(":memory:").execute(f"DELETE FROM t WHERE a = '{n}'")`,
  ],
  [
    'typescript',
    'a.ts',
    "import Database from 'better-sqlite3';\nconst db = new Database('a.db');\ndb.prepare(`SELECT a FROM t WHERE b = $b`).get({ b: 1 }).a;\ndb.prepare('DELETE FROM t WHERE a = ?').run(1);",
  ],
  [
    'java',
    'A.java',
    'import java.sql.*;\nclass A { void f(Connection c) { var p = c.prepareStatement("SELECT a FROM t WHERE b = ?"); p.setInt(1, 2); p.executeQuery().getInt("a"); } }',
  ],
];

for (const [language, path, text] of PROGRAMS) {
  test(`typing in a ${language} literal gives what reading the file again gives`, async () => {
    const extractor = new Extractor({ paths: () => [], read: () => undefined }, SUPPORT);
    const type = codeTypeOf(path)!;
    await extractor.load(type.language);
    const extraction = extractor.extract(path, type, text);
    const edit = fc.tuple(
      fc.nat(text.length),
      fc.nat(3),
      fc.constantFrom('', 'x', ' ', '?', ', b', '(', "'", '{', '\\', 'version'),
    );
    let shortcuts = 0;
    for (const [at, removed, added] of fc.sample(edit, runs(1500))) {
      const edited = text.slice(0, at) + added + text.slice(at + removed);
      const quick = afterRetyping(path, extraction, text, edited, extractor.librariesOf(type.language));
      if (!quick) continue;
      shortcuts++;
      assert.deepEqual(
        JSON.parse(JSON.stringify(quick)),
        JSON.parse(JSON.stringify(extractor.extract(path, type, edited))),
        edited,
      );
    }
    assert.ok(shortcuts > 30, `${shortcuts} edits took the shortcut`);
  });
}
