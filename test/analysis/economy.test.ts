import assert from 'node:assert/strict';
import { test } from 'node:test';
import { HelperIndex, NO_HELPERS } from '../../server/src/analysis/extract/helper-index';
import { extract, pathOf, python, Sources, textsOf } from '../support/extraction';

test('a test on the way to a call is not followed through a long function', async () => {
  const body = Array.from({ length: 2000 }, (_, n) => `    print(page, ${n})`);
  const { dependencies, ...found } = await extract({
    'far.py': 'LIMIT = 3',
    ...python(
      'import far',
      'db = sqlite3.connect("a.db")',
      'def is_ready(page):',
      ...body,
      '    return page > far.LIMIT',
      'def show(page, wet):',
      '    if is_ready(page): db.execute("SELECT id FROM " + ("wet" if wet else "dry"))',
    ),
  });
  assert.deepEqual(textsOf({ ...found, dependencies }).sort(), ['SELECT id FROM dry', 'SELECT id FROM wet']);
  assert.deepEqual(dependencies, []);
});

test('an override is found through a class that never names the member', async () => {
  const sources = new Sources({
    'middle.py': 'from a import Base\nclass Middle(Base): pass',
    'leaf.py': 'from middle import Middle\nclass Leaf(Middle): pass',
    ...python(
      'class Base:',
      '    table = "pot"',
      '    def all(self): sqlite3.connect("a.db").execute(f"SELECT id FROM {self.table}")',
    ),
  });
  const before = await sources.extract('a.py');
  assert.deepEqual(textsOf(before), ['SELECT id FROM pot']);
  assert.deepEqual(before.dependencies.toSorted(), [pathOf('leaf.py'), pathOf('middle.py')]);
  sources.write('leaf.py', 'from middle import Middle\nclass Leaf(Middle):\n    table = "lid"');
  assert.deepEqual(textsOf(await sources.extract('a.py')), ['SELECT id FROM §']);
});

test('only the files that were read before a helper was found are read again', () => {
  const helpers = new HelperIndex(() => 'find_all("pot")');
  const calling = () => ({ ...NO_HELPERS, unfollowed: new Set(['find_all']) });
  helpers.set('early.py', calling());
  helpers.set('db.py', { ...NO_HELPERS, defined: [{ name: 'find_all', owner: undefined }] });
  helpers.set('late.py', calling());
  assert.deepEqual(
    helpers.takeNewCallers(() => ['early.py', 'db.py', 'late.py', 'unparsed.py']),
    ['early.py', 'unparsed.py'],
  );
});

test("a function that only makes an object is no helper for that object's fields", async () => {
  const { helpers } = await extract(
    python(
      'class Store:',
      '    def __init__(self):',
      '        self.clear()',
      '    def clear(self): sqlite3.connect("a.db").execute(f"DELETE FROM {self.table}")',
      'def show_page(): Store()',
    ),
  );
  assert.deepEqual(
    helpers.defined.map(({ name }) => name),
    ['clear', 'Store'],
  );
});
