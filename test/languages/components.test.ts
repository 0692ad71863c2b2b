import assert from 'node:assert/strict';
import { test } from 'node:test';
import { testTexts } from '../support/extraction';
import { startClient } from '../support/lsp-client';
import { check, problems } from '../support/project';

const SCHEMA = { 'schema.sql': 'CREATE TABLE book (id INTEGER PRIMARY KEY, title TEXT);' };
const query = (sql: string) => `db.prepare(${sql});`;

testTexts({
  'both scripts of a Vue file share their names, and the markup is not read': [
    {
      'A.vue': [
        "<template><p>Don't {{ 'SELECT a FROM markup' }}</p></template>",
        `<!-- <script>${query('"SELECT a FROM comment"')}</script> -->`,
        '<script>const TABLE = "book"</script>',
        `<script setup lang="ts" generic="T extends Map<A, B>">${query('`SELECT id FROM ${<string>TABLE}`')}</script>`,
        '<style>p { content: "SELECT a FROM style" }</style>',
      ].join('\n'),
    },
    'SELECT id FROM book',
  ],
  'a script may hold JSX': [
    { 'A.vue': `<script lang="tsx">const a = <p>it's</p>; ${query('"SELECT 1 FROM book"')}</script>` },
    'SELECT 1 FROM book',
  ],
  'data and other languages are passed over': [
    {
      'A.svelte': `<script type="application/ld+json">["SELECT a FROM b"]</script><script src="a.js" />
        <script>${query('"SELECT 1 FROM book"')}`,
    },
    'SELECT 1 FROM book',
  ],
  'what the markup or a parent may set is a hole': [
    {
      'A.svelte': `<script>export let table = ''; let column = '', order = '', limit = 5;
        function load() { ${query('`SELECT ${column} FROM ${table} ORDER BY ${order} LIMIT ${limit}`')} }</script>
        <input bind:value={column}><button on:click={() => order = 'id'}>Sort</button>`,
    },
    'SELECT § FROM § ORDER BY § LIMIT 5',
  ],
  "Astro's frontmatter and its scripts have separate names": [
    {
      'tables.ts': 'export const TABLE = "book";',
      'A.astro': `---\r\nimport { TABLE } from './tables';\r\nconst f = () => ${query('`SELECT id FROM ${TABLE}`')}\r\n---\r\n<h1>It's</h1>
        <script>const TABLE = 'loan'; ${query('`SELECT 1 FROM ${TABLE}`')}</script>`,
    },
    'SELECT id FROM book',
    'SELECT 1 FROM loan',
  ],
});

test('a fix is escaped for its literal, and leaves the markup alone', async () => {
  const text = (column: string) => `<p>é</p>\n<script>\n${query(`"SELECT ${column} FROM shelf"`)}\n</script>\n`;
  const [finding] = await check({ 'a.sql': 'CREATE TABLE shelf ("order" INT);', 'A.svelte': text('ordr') });
  assert.equal(finding!.fixes[0]!.files['A.svelte'], text('\\"order\\"'));
});

test('a table that a component creates is known elsewhere, and ignore comments work', async () => {
  const files = {
    'A.vue': `<script>\n${query('"CREATE TABLE note (body TEXT)"')}\n// rowcall-ignore\n${query('"SELECT x FROM note"')}\n</script>`,
    'b.ts': query('"SELECT bdy FROM note"'),
  };
  assert.deepEqual(await problems(files), ['b.ts unknown-column bdy']);
});

test('the editor checks, explains and completes SQL in a component as it is edited', async (t) => {
  const client = await startClient(t, SCHEMA);
  await client.openReady('A.vue', `<template/>\n<script>\n${query('"SELECT titel FROM book"')}\n</script>`, 'vue');
  await client.diagnostics('A.vue', ['unknown-column']);
  await client.replace('A.vue', '<template/>', '<template>\n<p/></template>');
  const [finding] = await client.diagnostics('A.vue', ['unknown-column']);
  assert.equal(client.textAt('A.vue', finding!.range), 'titel');
  assert.match((await client.hover('A.vue', 'bo|ok'))!, /title +TEXT/);
  const items = await client.request<{ label: string }[]>('textDocument/completion', client.at('A.vue', 'tit|el'));
  assert.ok(items.some(({ label }) => label === 'title'));
  const [fix] = await client.actions('A.vue', 'tit|el');
  assert.match(client.after('A.vue', fix!), /SELECT title FROM/);
});
