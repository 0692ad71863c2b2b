// Tokenizes as the editor does: its TextMate engine, its host grammars, and the injections that the manifest lists.
import { readFileSync } from 'node:fs';
import { loadWASM, OnigScanner, OnigString } from 'vscode-oniguruma';
import { INITIAL, type IRawGrammar, Registry } from 'vscode-textmate';
import manifest from '../../package.json';

const HOSTS = {
  typescript: 'source.ts',
  tsx: 'source.tsx',
  javascript: 'source.js',
  jsx: 'source.js.jsx',
  python: 'source.python',
  java: 'source.java',
  kotlin: 'source.kotlin',
};

export type Host = keyof typeof HOSTS;

export interface Token {
  text: string;
  scopes: string[];
}

const INJECTIONS = manifest.contributes.grammars;
const PATHS = new Map([
  ['source.sql', require.resolve('tm-grammars/grammars/sql.json')],
  ...Object.entries(HOSTS).map(
    ([host, scope]) => [scope, require.resolve(`tm-grammars/grammars/${host}.json`)] as const,
  ),
  ...INJECTIONS.map(({ scopeName, path }) => [scopeName, path] as const),
]);

const onigLib = loadWASM(readFileSync(require.resolve('vscode-oniguruma/release/onig.wasm'))).then(() => ({
  createOnigScanner: (patterns: string[]) => new OnigScanner(patterns),
  createOnigString: (text: string) => new OnigString(text),
}));

function tokenizer(injections: typeof INJECTIONS): (host: Host | 'sqldelight', code: string) => Promise<Token[][]> {
  const registry = new Registry({
    onigLib,
    loadGrammar: async (scope) => {
      const path = PATHS.get(scope);
      return path ? (JSON.parse(readFileSync(path, 'utf8')) as IRawGrammar) : null;
    },
    getInjections: (scope) => injections.filter(({ injectTo }) => injectTo?.includes(scope)).map((it) => it.scopeName),
  });
  return async (host, code) => {
    const grammar = (await registry.loadGrammar(host === 'sqldelight' ? 'source.sqldelight' : HOSTS[host]))!;
    let state = INITIAL;
    return code.split('\n').map((line) => {
      const { tokens, ruleStack } = grammar.tokenizeLine(line, state);
      state = ruleStack;
      return tokens.map(({ startIndex, endIndex, scopes }) => ({ text: line.slice(startIndex, endIndex), scopes }));
    });
  };
}

export const tokenize = tokenizer(INJECTIONS);
export const tokenizeWithoutRowcall = tokenizer([]);
