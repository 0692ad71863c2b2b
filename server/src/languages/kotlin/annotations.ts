import { asCall } from '../../analysis/ir/build';
import { childrenOf, type Lowering } from '../../analysis/ir/lowering';
import type { CallNode } from '../../analysis/ir/nodes';
import { parse, rootOf } from '../../analysis/ir/tree-sitter';
import { GRAMMAR } from './grammar';
import { simplifyKotlin } from './simplify';

const SPACE_AND_COMMENTS = /(?:\s+|\/\/.*|\/\*[^]*?\*\/)*/y;

/** The file's annotations, by the offset of the word that follows them. They are parsed apart from the code. */
export function lowerAnnotations(lower: Lowering): Map<number, CallNode[]> {
  const byNextWord = new Map<number, CallNode[]>();
  const { code, annotationCode, annotations } = simplifyKotlin(lower.text);
  if (annotations.length === 0) return byNextWord;
  const tree = parse(GRAMMAR, annotationCode);
  try {
    for (const syntax of childrenOf(rootOf(tree))) {
      const node = lower.node(syntax);
      const start = lower.text.lastIndexOf('@', node.start);
      SPACE_AND_COMMENTS.lastIndex = node.end;
      SPACE_AND_COMMENTS.test(code);
      const next = SPACE_AND_COMMENTS.lastIndex;
      byNextWord.set(next, [...(byNextWord.get(next) ?? []), { ...asCall(node), start, form: 'call' }]);
    }
  } finally {
    tree.delete();
  }
  return byNextWord;
}
