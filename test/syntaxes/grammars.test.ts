import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { describe, test } from 'node:test';
import manifest from '../../package.json';
import { GRAMMARS } from '../../syntaxes/grammars';
import { type Host, type Token, tokenize, tokenizeWithoutRowcall } from './tokenizer';

// Each form holds SQL at §, and is followed by host code that starts at the word `after`.
const SCRIPT_FORMS = [
  'run(sql`§`, after);',
  'run(db.sql`\n  §\n`, after);',
  'run(/* sql */ `§`, after);',
  'run(/*SQL*/"§", after);',
  "run(/* sql */ '§', after);",
  'run(`--sql\n§`, after);',
  'run(`\n  -- sql\n  §`, after);',
  'run(`/* sql */ §`, after);',
  'run(sql`a ${ready ? sql`§` : none}`, after);',
];
const TYPESCRIPT_FORMS = [...SCRIPT_FORMS, 'run(sql<Row[]>`§`, after);'];
const FORMS: Record<Host, string[]> = {
  typescript: TYPESCRIPT_FORMS,
  tsx: TYPESCRIPT_FORMS,
  javascript: SCRIPT_FORMS,
  jsx: [...SCRIPT_FORMS, 'const view = <p title={run(sql`§`, after)}>text</p>;'],
  python: [
    'run("""--sql\n§ """, after)',
    "run('''--sql\n§ ''', after)",
    'run("""\n  --sql\n  §\n""", after)',
    'run(f"""--sql\n§ """, after)',
    'run(f"""\n  --sql\n  §\n""", after)',
    'run(r"""--sql\n§ """, after)',
    'run(rf"""--sql\n§ """, after)',
    'run("/* sql */ §", after)',
    "run(f'/* sql */ §', after)",
    'run("--sql\\n§", after)',
  ],
  kotlin: [
    'fun f() { run(/* sql */ "§", after) }',
    'fun f() { run(/* language=SQL */ """\n  § """, after) }',
    'fun f() { run("""\n  --sql\n  §\n  """, after) }',
  ],
  java: [
    'class A { void f() { run(/* sql */ "§", after); } }',
    'class A { void f() { run(/* language=SQL */ """\n  § """, after); } }',
    'class A { void f() { run("""\n  --sql\n  §\n  """, after); } }',
    'class A { String query = "/* sql */ §" + after; }',
  ],
};
const UNFINISHED = [
  "SELECT \\'a",
  'SELECT \\"a',
  'SELECT /* a',
  'SELECT -- a',
  'SELECT ((a',
  'SELECT [a',
  'a \\\\',
  '',
];

const scopesOf = (lines: Token[][], text: string): string[] => lines.flat().find((it) => it.text === text)!.scopes;

function fromAfter(lines: Token[][]): string[] {
  const tokens = lines.flat();
  const start = tokens.findIndex(({ text }) => text.includes('after'));
  assert.notEqual(start, -1);
  return tokens.slice(start).map(({ text, scopes }) => `${text} ${scopes.join(' ')}`);
}

for (const [host, forms] of Object.entries(FORMS) as [Host, string[]][]) {
  describe(host, () => {
    for (const form of forms) {
      test(`colours ${JSON.stringify(form)} and nothing after it`, async () => {
        const lines = await tokenize(host, form.replace('§', 'SELECT max(seconds), 42 FROM lap WHERE id = :id\\t'));
        assert.deepEqual(
          ['SELECT', 'max', 'seconds', '42', ':id', '\\t'].map((text) => scopesOf(lines, text).at(-1)),
          [
            'keyword.other.sql',
            'support.function.sql',
            'variable.other.sql',
            'constant.numeric.sql',
            'variable.parameter.sql',
            'constant.character.escape',
          ],
        );

        const bareQuote = form.includes("§'") ? 'SELECT "a' : "SELECT 'a";
        for (const sql of [...UNFINISHED, bareQuote]) {
          const code = `${form.replace('§', sql)}\nnext(1)`;
          assert.deepEqual(
            fromAfter(await tokenize(host, code)),
            fromAfter(await tokenizeWithoutRowcall(host, code)),
            code,
          );
        }
      });
    }
  });
}

const UNTOUCHED: [Host, string][] = [
  ['typescript', 'run(`SELECT a`, "SELECT a", nosql`SELECT a`, html`<b>--sql</b>`);'],
  ['typescript', '// sql`SELECT a\nconst text = "sql`SELECT a";\nnext(1);'],
  ['typescript', 'run(/* sql */ "SELECT a\nnext(1);'],
  ['typescript', 'run("--sqlfile", `--sql_mode`);'],
  ['python', '# """--sql\nrun("SELECT a", f"{a} --sql")'],
  ['python', 'def f():\n    """Options:\n    --sql\n    select a file\n    """'],
  ['python', 'run("/* sql */ SELECT a\nnext(1)'],
  ['java', 'class A { String s = /* plain */ "SELECT a"; }'],
];

for (const [host, code] of UNTOUCHED) {
  test(`leaves ${JSON.stringify(code)} to the ${host} grammar`, async () => {
    assert.deepEqual(await tokenize(host, code), await tokenizeWithoutRowcall(host, code));
  });
}

const RUN_TIME_PIECES: [Host, string, string][] = [
  ['typescript', 'run(sql`SELECT § FROM a`)', '${pick("`", 1)}'],
  ['typescript', "run(sql`SELECT '%§%' FROM a`)", '${pick(1)}'],
  ['typescript', 'run(sql`SELECT 1 /* § */ FROM a`)', '${pick(1)}'],
  ['kotlin', 'run(/* sql */ "SELECT § FROM a")', '${pick("a", 1)}'],
  ['python', 'run(f"""--sql\nSELECT § FROM a""")', '{pick("a", 1)!r}'],
  ['python', `run(f"/* sql */ SELECT '%§%' FROM a")`, '{pick(1)}'],
];

for (const [host, form, piece] of RUN_TIME_PIECES) {
  test(`keeps the host's colours for ${piece} in ${JSON.stringify(form)}`, async () => {
    const code = form.replace('§', () => piece);
    const [ours, extractor] = [await tokenize(host, code), await tokenizeWithoutRowcall(host, code)];
    assert.equal(scopesOf(ours, 'pick').at(-1), scopesOf(extractor, 'pick').at(-1));
    assert.equal(scopesOf(ours, 'FROM').at(-1), 'keyword.other.sql');
  });
}

test('an escaped quote does not end the SQL', async () => {
  const lines = await tokenize('typescript', 'run(sql`SELECT \\`a\\`, \\${b} FROM c`)');
  assert.equal(scopesOf(lines, 'FROM').at(-1), 'keyword.other.sql');
  assert.equal(scopesOf(lines, 'b').at(-1), 'variable.other.sql');
});

test('brackets in SQL count as string text, which the editor does not pair', async () => {
  for (const [host, code] of [
    ['typescript', 'sql`SELECT [`'],
    ['python', 'a = f"/* sql */ SELECT ["'],
  ] as const) {
    const { scopes } = (await tokenize(host, code)).flat().find(({ text }) => text.includes('['))!;
    assert.match(scopes.findLast((scope) => /^(string|meta\.embedded)\./.test(scope)) ?? '', /^string/);
  }
});

test('a SQLDelight file has the colours of SQL, and its own for labels and imports', async () => {
  const lines = await tokenize('sqldelight', 'import kotlin.Boolean;\nselectAll:\nSELECT 1;');
  assert.deepEqual(
    ['import', 'selectAll', 'SELECT'].map((text) => scopesOf(lines, text).at(-1)),
    ['keyword.control.import.sqldelight', 'entity.name.function.sqldelight', 'keyword.other.DML.sql'],
  );
});

test('the manifest lists every grammar, and `npm run languages` has been run', () => {
  const written = manifest.contributes.grammars
    .filter(({ injectTo }) => injectTo)
    .map(({ path }) => [basename(path, '.tmLanguage.json'), JSON.parse(readFileSync(path, 'utf8')) as unknown]);
  assert.deepEqual(Object.fromEntries(written), GRAMMARS);
});
