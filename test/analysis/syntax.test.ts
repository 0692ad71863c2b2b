import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { test } from 'node:test';
import type { Node } from '@vscode/tree-sitter-wasm';
import type { Syntax } from '../../server/src/analysis/ir/syntax';
import { loadGrammar, parse, rootOf } from '../../server/src/analysis/ir/tree-sitter';
import { standardGrammar } from '../../server/src/analysis/ir/tree-sitter-parser';
import { GRAMMAR as KOTLIN } from '../../server/src/languages/kotlin/grammar';

const read = (path: string) => readFileSync(path, 'utf8');
const SAMPLES = {
  [standardGrammar('python')]: read('examples/racing/laps.py'),
  [standardGrammar('java')]: read('examples/racing/Results.java'),
  [standardGrammar('javascript')]: read('scripts/test.mjs'),
  [standardGrammar('typescript')]: read('server/src/analysis/ir/lowering.ts'),
  [standardGrammar('tsx')]: 'export const Lap = ({ n }: Props) => <td title="🏁">{n /* laps */ + 1}</td>;',
  [KOTLIN]: 'class Laps(val db: Db) {\n  // All of them.\n  fun all(n: Int = 1) = db.rawQuery("SELECT $n 🏁", null)\n}',
};

const factsOf = ({ type, startIndex, endIndex, isNamed, hasError, parent }: Node | Syntax) => ({
  ...{ type, startIndex, endIndex, isNamed, hasError },
  parent: parent?.id,
});
const namedIds = (nodes: readonly (Node | Syntax | null)[]) => nodes.flatMap((node) => (node?.isNamed ? node.id : []));

function assertSame(ours: Syntax, theirs: Node, fields: readonly string[]) {
  assert.deepEqual(factsOf(ours), factsOf(theirs));
  const { children } = ours;
  assert.equal(children.length, theirs.childCount);
  for (const field of children.length > 0 ? fields : []) {
    assert.equal(ours.childForFieldName(field)?.id, theirs.childForFieldName(field)?.id);
    assert.deepEqual(namedIds(ours.childrenForFieldName(field)), namedIds(theirs.childrenForFieldName(field)));
  }
  children.forEach((child, index) => assertSame(child, theirs.child(index)!, fields));
}

for (const [grammar, whole] of Object.entries(SAMPLES)) {
  test(`a tree is read from memory as tree-sitter itself reads it: ${grammar}`, async () => {
    await loadGrammar(grammar);
    const middle = whole.length >> 1;
    for (const text of [whole, whole.slice(0, middle) + whole.slice(middle + 15), whole.replace(')', '')]) {
      const tree = parse(grammar, text);
      const fields = tree.language.fields.filter((field) => field !== null);
      assertSame(rootOf(tree), tree.rootNode, fields);
      tree.delete();
    }
  });
}
