import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { test } from 'node:test';
import { runInNewContext } from 'node:vm';
import fc from 'fast-check';
import { editsInFiles } from '../../server/src/snippet/mapping';
import { applyEdits, insertAt } from '../../server/src/text/edits';
import { extract, type Files, java, python, testTexts, textsOf, typescript } from '../support/extraction';

const inPython = (expression: string): Files => python(`db.execute(${expression})`);
const inScript = (expression: string): Files => typescript(`db.exec(${expression});`);
const inJava = (expression: string): Files => java(`s.executeQuery(${expression});`);

const FORMS: Readonly<Record<string, readonly [(expression: string) => Files, string, string]>> = {
  'Python escapes': [
    inPython,
    String.raw`"SELECT '\x41\u00e9\U0001F642\101\t\d', \"zz\""`,
    'SELECT \'Aé🙂A\t\\d\', "zz"',
  ],
  'Python raw string': [inPython, String.raw`r'SELECT "\n", zz'`, 'SELECT "\\n", zz'],
  'Python triple quotes with CRLF': [inPython, '"""SELECT\r\n  🙂, \\\r\nzz"""', 'SELECT\n  🙂, zz'],
  'Python adjacent literals': [inPython, `"SELECT a, "  # why\n 'zz'`, 'SELECT a, zz'],
  'Python f-string': [inPython, `f"SELECT '{{}}', {1}, zz"`, "SELECT '{}', 1, zz"],
  'Python % format': [inPython, `"SELECT 5 %% %d, zz" % 2`, 'SELECT 5 % 2, zz'],
  'Python format method': [inPython, `"SELECT '{{', {0}, {b}, zz".format("a", b=3)`, "SELECT '{', a, 3, zz"],
  'Python dedent and strip': [inPython, 'textwrap.dedent("""\n    SELECT\n      zz\n    """).strip()', 'SELECT\n  zz'],
  'script escapes': [inScript, String.raw`'SELECT \'\x41\u00e9\u{1F642}\q\', zz'`, "SELECT 'Aé🙂q', zz"],
  'script line continuation': [inScript, '"SELECT \\\r\nzz"', 'SELECT zz'],
  'script template': [inScript, '`SELECT \\`a\\`,\r\n${"b"}, zz`', 'SELECT `a`,\nb, zz'],
  'script raw template': [inScript, 'String.raw`SELECT "\\d", zz`', 'SELECT "\\d", zz'],
  'Java escapes': [inJava, String.raw`"SELECT '\101\u00e9\s', \"zz\""`, 'SELECT \'Aé \', "zz"'],
  'Java text block': [
    inJava,
    '"""  \r\n    SELECT a, \\\r\n      b,  \r\n\r\n    zz\r\n  """',
    '  SELECT a,     b,\n\n  zz\n',
  ],
  'Java format': [inJava, 'String.format("SELECT %2$s %% %1$d,%nzz", 2, "a")', 'SELECT a % 2,\nzz'],
};

for (const [name, [wrap, expression, expected]] of Object.entries(FORMS)) {
  const files = (): Files => {
    const [[file, text]] = Object.entries(wrap(expression));
    return { [file]: file.endsWith('.py') ? `import textwrap\n${text}` : text };
  };

  test(`${name}: every piece points at its source`, async () => {
    const [source] = Object.values(files());
    const [{ text, pieces }] = (await extract(files())).snippets;
    assert.equal(text, expected);
    assert.deepEqual(
      pieces.map(({ start }) => start),
      [0, ...pieces.slice(0, -1).map(({ end }) => end)],
    );
    assert.equal(pieces.at(-1)!.end, text.length);
    for (const { start, end, source: place, literal } of pieces) {
      if (literal && end - start === place.end - place.start)
        assert.equal(source.slice(place.start, place.end), text.slice(start, end));
    }
  });

  test(`${name}: any text can be written into it, or is refused`, async () => {
    const [[file, source]] = Object.entries(files());
    const [snippet] = (await extract(files())).snippets;
    const offset = snippet.text.indexOf('zz') + 1;
    const characters = fc.constantFrom(
      '"',
      "'",
      '`',
      '\\',
      '{',
      '}',
      '%',
      '$',
      's',
      '🙂',
      ...(name.includes('dedent') ? [] : ['\n']),
    );
    const property = fc.asyncProperty(fc.string({ unit: characters, minLength: 1, maxLength: 6 }), async (added) => {
      const edits = editsInFiles(snippet, insertAt(offset, added), () => true);
      if (!edits) return assert.match(name, /raw/);
      assert.deepEqual(textsOf(await extract({ [file]: applyEdits(source, edits) })), [
        applyEdits(snippet.text, [insertAt(offset, added)]),
      ]);
    });
    await fc.assert(property, { seed: 7, numRuns: 40 });
  });
}

test('the expected texts are what Python and Node make of the literals', () => {
  const rows = (wrap: unknown): (readonly [unknown, string, string])[] =>
    Object.values(FORMS).filter(([each]) => each === wrap);
  const program = `import json, textwrap\nprint(json.dumps([${rows(inPython)
    .map(([, expression]) => `(${expression})`)
    .join(',')}]))`;
  const output = execFileSync('python3', ['-W', 'ignore', '-'], { input: program, encoding: 'utf8' });
  assert.deepEqual(
    JSON.parse(output),
    rows(inPython).map(([, , text]) => text),
  );
  for (const [, expression, text] of rows(inScript)) assert.equal(runInNewContext(expression), text);
});

test('an empty literal has one empty piece between its quotes', async () => {
  const files = inPython('""');
  const [{ pieces }] = (await extract(files)).snippets;
  const inside = files['a.py'].indexOf('""') + 1;
  assert.deepEqual(
    pieces.map(({ source }) => [source.start, source.end]),
    [[inside, inside]],
  );
});

test('text that stands in the SQL twice is not editable', async () => {
  const [{ text, pieces }] = (await extract(python('C = "a"', 'db.execute(f"SELECT {C} FROM t ORDER BY {C}")')))
    .snippets;
  assert.deepEqual(
    pieces.filter(({ literal }) => !literal).map(({ start, end }) => text.slice(start, end)),
    ['a', 'a'],
  );
});

testTexts({
  'a lone CR ends a line': [
    { 'a.py': 'import sqlite3\rdef f(db):\r    db.execute("SELECT 1")\r    db.execute("SELECT 2")\r' },
    'SELECT 1',
    'SELECT 2',
  ],
  'a no-break space indents': [python('def f(db):', '\u00a0\u00a0db.execute("SELECT 1")'), 'SELECT 1'],
  'a byte order mark is passed over': [{ 'a.js': '\uFEFFdb.prepare("SELECT 1")' }, 'SELECT 1'],
  'a conversion makes a hole': [python('T = "a"', 'db.execute(f"SELECT {T!r}, {T:>9}")'), 'SELECT §, §'],
});
