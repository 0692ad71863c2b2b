import assert from 'node:assert/strict';
import { test } from 'node:test';
import { extract, pathOf, Sources, testTexts, textsOf } from '../support/extraction';

const USE = 'import sqlite3\ndb.execute("DELETE FROM " + T)\n';

testTexts({
  'Python: relative, absolute and starred': [
    {
      'src/p/__init__.py': 'from .names import *\nfrom p import more',
      'src/p/names.py': 'A = "a"',
      'src/p/more.py': 'class K:\n    B = "b"',
      'src/p/q/use.py':
        'import p.more\nfrom .. import A, more\nfrom ..more import K as L\ndb.execute(f"SELECT {A}, {more.K.B}, {p.more.K.B}, {L.B}")',
    },
    'SELECT a, b, b, b',
  ],
  'Python: the nearer of two modules': [
    { 'x/names.py': 'T = "x"', 'y/names.py': 'T = "y"', 'y/use.py': `from names import T\n${USE}` },
    'DELETE FROM y',
  ],
  'Python: two modules equally near': [
    { 'x/names.py': 'T = "x"', 'y/names.py': 'T = "y"', 'use.py': `from names import T\n${USE}` },
    'DELETE FROM §',
  ],
  'Python: a subclass in another file overrides': [
    {
      'child.py': 'from base import Base\nclass Middle(Base): pass\nclass Child(Middle):\n    T = "b"',
      'base.py':
        'class Base:\n    T = "a"\n    C = "c"\n    def f(self, db): db.execute(f"SELECT {self.C} FROM {self.T}")',
    },
    'SELECT c FROM §',
  ],
  'Windows paths': [
    { 'C:\\p\\db\\names.py': 'T = "a"', 'C:\\p\\db\\use.py': `from .names import T\n${USE}` },
    'DELETE FROM a',
  ],
  'an untitled file': [{ 'untitled:1.py': `from .names import T\n${USE}` }, 'DELETE FROM §'],
  'scripts: re-exports, defaults and aliases': [
    {
      'src/lib/names.ts': "export const A = 'a'; const b = 'b'; export { b as B }; export default { C: 'c' };",
      'src/lib/index.ts': "export * from './names.js'; export { default as D } from './names';",
      'src/use.tsx':
        "import { A, B as X, D } from './lib'; import * as all from '@/lib/names';\ndb.prepare(`SELECT ${A}, ${X}, ${D.C}, ${all.A}`);",
    },
    'SELECT a, b, c, a',
  ],
  'scripts: CommonJS': [
    {
      'a.cjs': "const A = 'a'; module.exports = { A };",
      'b.js': "exports.B = 'b';",
      'use.js': "const { A } = require('./a.cjs'); db.prepare(`SELECT ${A}, ${require('./b').B}`);",
    },
    'SELECT a, b',
  ],
  'Java: imports, the package and inherited constants': [
    {
      'src/x/Names.java':
        'package x; public class Names { public static final String A = "a"; public interface Inner { String B = "b"; } }',
      'src/y/Near.java': 'package y; interface Near extends android.provider.BaseColumns { String C = "c"; }',
      'src/y/Use.java':
        'package y; import static x.Names.A; import x.*; class Use implements Near { void f(java.sql.Statement s) { s.executeQuery("SELECT " + A + Names.Inner.B + C + _ID + Near._COUNT); } }',
    },
    'SELECT abc_id_count',
  ],
  'Java: a method that a subclass overrides': [
    {
      'Child.java': 'class Child extends Base { String table() { return "b"; } }',
      'Base.java':
        'class Base { String table() { return "a"; } void f(java.sql.Statement s) { s.executeQuery("DELETE FROM " + table()); } }',
    },
    'DELETE FROM §',
  ],
});

test('text from another file names its source and the uses that led there', async () => {
  const files = { 'names.py': 'A = "a"\nT = A', 'use.py': `from names import T\n${USE}` };
  const { snippets, dependencies } = await extract(files);
  const { source, via } = snippets[0].pieces[1];
  assert.deepEqual(source, { file: pathOf('names.py'), start: 5, end: 6 });
  assert.deepEqual(via[0], { file: pathOf('names.py'), start: 12, end: 13 });
  assert.equal(via.at(-1)!.start, files['use.py'].lastIndexOf('T'));
  assert.deepEqual(dependencies, [pathOf('names.py')]);
});

test('an import that no SQL needs is not read', async () => {
  const { dependencies } = await extract({
    'other.py': 'def go(): pass',
    'use.py': 'from other import go\ngo()\ndb.execute("SELECT 1")',
  });
  assert.deepEqual(dependencies, []);
});

test('a forgotten file is read again', async () => {
  const sources = new Sources({ 'names.py': 'T = "a"', 'use.py': `from names import T\n${USE}` });
  assert.deepEqual(textsOf(await sources.extract('use.py')), ['DELETE FROM a']);
  sources.write('names.py', 'T = "b"');
  assert.deepEqual(textsOf(await sources.extract('use.py')), ['DELETE FROM b']);
});
