import { type AssignNode, type CallNode, type Declared, lastName, type NameNode } from '../ir/nodes';
import { Interpreter } from './interpreter';
import { type CallTerm, type ClassTerm, type FunctionTerm, TermIndex } from './terms';

/** A field as its class declares it. */
export type FieldNode = AssignNode & { readonly target: NameNode };

const annotationTerms = new WeakMap<ClassTerm | FunctionTerm, Map<CallNode, CallTerm>>();

function termOf(owner: ClassTerm | FunctionTerm, node: CallNode): CallTerm[] {
  const known = annotationTerms.get(owner) ?? new Map<CallNode, CallTerm>();
  annotationTerms.set(owner, known);
  // A run of its own keeps annotations out of the file's calls and strings: only a library knows what they mean.
  const term = known.get(node) ?? new Interpreter(owner.module, new TermIndex(), { depth: 0 }, owner.scope).run(node);
  if (term.kind !== 'call') return [];
  known.set(node, term);
  return [term];
}

/** The annotations of a class or function, or of one of its fields or parameters, as calls that can be evaluated. */
export function annotationsOf(owner: ClassTerm | FunctionTerm, declared: Declared = owner.node): CallTerm[] {
  return (declared.annotations ?? []).flatMap((node) => termOf(owner, node));
}

/** The first annotation whose name ends in `name`: both `@Entity` and `@androidx.room.Entity` for `Entity`. */
export function annotationNamed(
  name: string,
  owner: ClassTerm | FunctionTerm,
  declared: Declared = owner.node,
): CallTerm | undefined {
  const node = declared.annotations?.find(({ callee }) => lastName(callee) === name);
  return node && termOf(owner, node)[0];
}

/** The fields that a class itself declares, in the order of the source. */
export function declaredFields({ node }: ClassTerm): FieldNode[] {
  return node.body.filter(
    (member): member is FieldNode =>
      member.kind === 'assign' && !!member.declares && member.target.kind === 'name' && member.value?.kind !== 'class',
  );
}
