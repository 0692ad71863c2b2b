import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import tseslint from 'typescript-eslint';
import { noFolderCycle } from './scripts/lint-imports.mjs';

// A layer may import only the layers after it. Folders that share a row may not import each other.
const LAYERS = [
  ['cli', 'lsp'],
  ['workspace'],
  ['features'],
  ['check'],
  ['rules'],
  ['verdict'],
  ['doubts'],
  ['schema'],
  ['libraries'],
  ['languages'],
  ['analysis'],
  ['snippet'],
  ['dialects'],
  ['engine'],
  ['sql'],
  ['incremental'],
  ['text'],
];

// Libraries that a single folder wraps for all the others.
const WRAPPERS = {
  '@sqlite.org/sqlite-wasm': 'engine',
  '@vscode/tree-sitter-wasm': 'analysis',
  'node-sql-parser': 'dialects',
  'sql-formatter': 'features',
  'vscode-languageserver': 'lsp',
};

const SERVER = join(import.meta.dirname, 'server/src');
const LANGUAGES = readdirSync(join(SERVER, 'languages')).filter((name) => !name.includes('.'));
const LANGUAGE_NAME = `Literal[value=/^(?:${[...LANGUAGES, 'typescript', 'tsx'].join('|')})$/]`;
const ASK_THE_LANGUAGE = 'Only languages/ tells languages apart. Add what differs to HostLanguage.';

const forbid = (files, patterns) => ({ files, rules: { 'no-restricted-imports': ['error', { patterns }] } });

const importDirection = LAYERS.flatMap((row, depth) =>
  row.map((layer) => {
    const above = LAYERS.slice(0, depth + 1)
      .flat()
      .filter((other) => other !== layer);
    const wrapped = Object.entries(WRAPPERS).filter(([, wrapper]) => wrapper !== layer);
    return forbid(
      [`server/src/${layer}/**`],
      [
        { regex: `^(\\.\\./)+(${above.join('|')}|client)/`, message: 'Imports point down the list of layers.' },
        ...(layer === 'languages' ? [] : [{ regex: '/languages/[^/]+/', message: ASK_THE_LANGUAGE }]),
        ...wrapped.map(([library, wrapper]) => ({ regex: `^${library}`, message: `Only ${wrapper}/ uses it.` })),
      ],
    );
  }),
);

export default defineConfig(
  { ignores: ['dist', '.cache', 'examples'] },
  js.configs.recommended,
  tseslint.configs.strict,
  { rules: { 'no-undef': 'off' } },
  {
    files: ['client/src/**', 'server/src/**'],
    extends: [tseslint.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/consistent-type-imports': 'error',
    },
  },
  importDirection,
  {
    files: ['server/src/**'],
    plugins: { local: { rules: { 'no-folder-cycle': noFolderCycle(SERVER) } } },
    rules: { 'local/no-folder-cycle': 'error' },
  },
  {
    files: ['server/src/**'],
    ignores: ['server/src/languages/**'],
    rules: {
      'no-restricted-syntax': [
        'error',
        ...[
          // A library lists the languages that it serves.
          `${LANGUAGE_NAME}:not(Property[key.name='languages'] > ArrayExpression > Literal)`,
          "BinaryExpression > MemberExpression[property.name='name']:matches([object.name='language'], [object.property.name='language'])",
        ].map((selector) => ({ selector, message: ASK_THE_LANGUAGE })),
      ],
    },
  },
  forbid(
    ['client/src/**'],
    [{ regex: '/server/src/(?!lsp/protocol$)', message: 'The client knows the server only by its protocol.' }],
  ),
  { files: ['test/**'], rules: { '@typescript-eslint/no-non-null-assertion': 'off' } },
);
