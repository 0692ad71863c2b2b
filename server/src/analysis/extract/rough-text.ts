import { HOLE } from '../../sql/tokens';
import { receiverOf, type Term } from '../flow/terms';

const LONGEST = 20_000;

function piecesOf(term: Term): readonly (Term | string)[] {
  switch (term.kind) {
    case 'literal': {
      let slot = 0;
      return term.node.parts.map((part) => (part.kind === 'run' ? part.text : (term.slots[slot++] ?? HOLE)));
    }
    case 'read':
      return [term.value ?? term.variable.value ?? HOLE];
    case 'operation':
      return term.operands;
    case 'list':
      return term.items.flatMap((item) => [item, ' ']);
    case 'choice':
      return [term.then.mayBeSql || !term.otherwise.mayBeSql ? term.then : term.otherwise];
    case 'element':
      return [term.source];
    case 'widened':
      return [term.before, HOLE];
    case 'changed':
      return [term.before, ...(term.call?.args ?? [HOLE])];
    case 'call':
      return [receiverOf(term), ...term.args].flatMap((part) => (part?.mayBeSql ? part : []));
    default:
      return [HOLE];
  }
}

/** The literals that a string is made of, in order. It evaluates nothing, so it works for a string past any limit. */
export function roughTextOf(root: Term, mostTerms = Infinity): string {
  const seen = new Set<Term>();
  const pending: (Term | string)[] = [root];
  let text = '';
  for (let next; text.length < LONGEST && seen.size < mostTerms && (next = pending.pop()) !== undefined;) {
    if (typeof next === 'string') text += next;
    else if (!seen.has(next)) {
      seen.add(next);
      for (const piece of piecesOf(next).toReversed()) pending.push(piece);
    }
  }
  return text;
}
