// Reads each file of a JSON list of [path, grammar], parses once those that hold SQL, and prints how many those were.
import { readFileSync } from 'node:fs';
import treeSitter from '@vscode/tree-sitter-wasm';

const STATEMENT =
  /\bselect\s[^;]{0,600}?\bfrom\b|\binsert\s+(?:or\s+\w+\s+)?into\b|\bdelete\s+from\b|\bupdate\s+\S+\s+set\b|\b(?:create|alter)\s+table\b/i;

await treeSitter.Parser.init();
const parser = new treeSitter.Parser();
const grammars = new Map();
let parsed = 0;
for (const [path, grammar] of JSON.parse(readFileSync(process.argv[2], 'utf8'))) {
  const text = readFileSync(path, 'utf8');
  if (!grammar || !STATEMENT.test(text)) continue;
  if (!grammars.has(grammar)) grammars.set(grammar, await treeSitter.Language.load(readFileSync(grammar)));
  parser.setLanguage(grammars.get(grammar)).parse(text).delete();
  parsed++;
}
console.log(parsed);
