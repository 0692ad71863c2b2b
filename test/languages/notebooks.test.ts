import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { runCli } from '../support/cli';
import { startClient } from '../support/lsp-client';
import { folderWith, problems } from '../support/project';

const SALES = { 'sales.db': 'CREATE TABLE sale (id INTEGER PRIMARY KEY, total REAL, "order" INT);' };
const CONNECT = 'import sqlite3\ncon = sqlite3.connect("sales.db")\nTABLE = "sale"';

const code = (source: string) => ({ cell_type: 'code', metadata: {}, outputs: [], source: source.split(/(?<=\n)/) });
const notebook = (cells: (string | object)[], language = 'python') =>
  JSON.stringify(
    {
      cells: cells.map((cell) => (typeof cell === 'string' ? code(cell) : cell)),
      metadata: { kernelspec: { language } },
    },
    null,
    1,
  );
const problemsIn = (...cells: (string | object)[]) => problems({ ...SALES, 'a.ipynb': notebook([CONNECT, ...cells]) });
const FAULT = 'con.execute(f"SELECT totl FROM {TABLE}")';
const FOUND = ['a.ipynb unknown-column totl'];

test('names carry from cell to cell, and only code cells are read', async () => {
  const markdown = { cell_type: 'markdown', source: ['con.execute("SELECT no FROM sale")'] };
  assert.deepEqual(await problemsIn(markdown, { cell_type: 'code', source: FAULT }), FOUND);
});

for (const magic of [
  "%matplotlib inline\n!echo it's (open\n",
  'files = !ls "a\nlen?\n??len\n',
  'if TABLE:\n    %cd data \\\n  more(\n',
  '%%time\n',
  '%time ',
  'rows = %time ',
  'a = (1\n  % 2\n  != 3)\n',
])
  test(`a finding stays after ${JSON.stringify(magic)}`, async () =>
    assert.deepEqual(await problemsIn(magic + FAULT), FOUND));

test('a cell in another language, or one left open, hides nothing in the next', async () => {
  assert.deepEqual(await problemsIn(`%%bash\n${FAULT}`, 'text = """open(', FAULT), FOUND);
});

test('%sql magics are checked when they go to SQLite', async () => {
  const cells = ['%%sql\nSELECT totl FROM sale WHERE id = {n}', 'r = %sql SELECT idd FROM sale WHERE id = :n'];
  assert.deepEqual(await problemsIn('%sql sqlite:///sales.db', ...cells), [...FOUND, 'a.ipynb unknown-column idd']);
  assert.deepEqual(await problemsIn('%sql postgresql://localhost/shop', ...cells), []);
});

test('%sql names the database, and pastes variables', async () => {
  const other = { ...SALES, 'other.db': 'CREATE TABLE sale (totl)' };
  const cells = (file: string) => ({
    'a.ipynb': notebook([`T = "sale"\n%sql sqlite:///${file}`, '%sql SELECT totl FROM {T}']),
  });
  assert.deepEqual(await problems({ ...other, ...cells('sales.db') }), FOUND);
  assert.deepEqual(await problems({ ...other, ...cells('other.db') }), []);
});

test('ignore comments work in cells', async () => {
  assert.deepEqual(await problemsIn(`# rowcall-ignore\n${FAULT}`, FAULT), FOUND);
});

test('a notebook that is broken, or has SQL in another language, is reported', () => {
  const root = folderWith({
    'broken.ipynb': '{\n"cells": [',
    'empty.ipynb': '',
    'plain.ipynb': notebook(['x <- 1'], 'R'),
    'r.ipynb': notebook(['dbGetQuery(con, "SELECT * FROM sale")'], 'R'),
  });
  const { diagnostics } = JSON.parse(runCli(root, ['check', '--format', 'json']).stdout);
  assert.deepEqual(
    diagnostics.map(({ file, message }: Record<string, string>) => `${file}: ${message}`),
    [
      'broken.ipynb: This file is not checked: it is not valid JSON (line 2).',
      "r.ipynb: This file is not checked: its kernel's language is r, not Python.",
    ],
  );
});

const stored = (column: string) =>
  notebook([CONNECT, `# é😀\ncon.execute("SELECT ${column} FROM sale")`])
    .replace('é😀', '\\u00e9\\ud83d\\ude00')
    .replaceAll('\n', '\r\n');

test("positions are the file's, and the excerpt is the cell's", () => {
  const root = folderWith({ ...SALES, 'a.ipynb': stored('ordr') });
  const [{ range, cell }] = JSON.parse(runCli(root, ['check', '--format', 'json']).stdout).diagnostics;
  const line = stored('ordr').split('\n')[range.start.line - 1]!;
  assert.equal(line.slice(range.start.column - 1, range.end.column - 1), 'ordr');
  assert.equal(cell, 2);
  assert.match(
    runCli(root, ['check']).stdout,
    /in cell 2\n {2}2 \| con\.execute\("SELECT ordr FROM sale"\)\n +\| {21}\^{4}\n/,
  );
});

test('--fix changes only the bytes of the fix, escaped for Python and for JSON', () => {
  const root = folderWith({ ...SALES, 'a.ipynb': stored('ordr') });
  const flags = ['check', '--fix', '--unsafe-fixes'];
  const piped = runCli(root, [...flags, '--stdin-filename', 'b.ipynb'], { input: stored('ordr') });
  assert.equal(piped.stdout, stored('\\"order\\"'));
  assert.equal(runCli(root, flags).status, 0);
  assert.equal(readFileSync(join(root, 'a.ipynb'), 'utf8'), stored('\\"order\\"'));
});

test('the editor checks a notebook as a whole, and answers for each cell', async (t) => {
  const client = await startClient(t, { ...SALES, 'a.ipynb': notebook([]) });
  const uri = client.uri('a.ipynb');
  const [first, second] = ['A', 'B'].map((id) => `${uri.replace('file://', 'vscode-notebook-cell:')}#${id}`) as [
    string,
    string,
  ];
  await client.openNotebook('a.ipynb', { [first]: `%pip install x\n${CONNECT}`, [second]: `# Sales\n${FAULT}` });
  const [finding] = await client.diagnostics(second, ['unknown-column']);
  await client.diagnostics(first, []);
  assert.equal(client.textAt(second, finding!.range), 'totl');
  const [fix] = await client.actions(second, 'to|tl');
  assert.equal(client.after(second, fix!), `# Sales\n${FAULT.replace('totl', 'total')}`);
  assert.match((await client.hover(first, '"sa|le"'))!, /total +REAL/);
  const items = await client.request<{ label: string }[]>('textDocument/completion', client.at(second, 'to|tl'));
  assert.ok(items.some(({ label }) => label === 'total'));
  const { tokens } = await client.request('rowcall/highlights', { uri: second });
  assert.deepEqual(
    tokens.map(({ range }: never) => client.textAt(second, range)),
    ['SELECT', 'totl', 'FROM'],
  );

  const structure = { array: { start: 0, deleteCount: 1 }, didClose: [{ uri: first }] };
  await client.notify('notebookDocument/didChange', {
    notebookDocument: { uri, version: 2 },
    change: { cells: { structure } },
  });
  await client.diagnostics(second, []);
});
