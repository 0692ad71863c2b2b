import type { CaseNode, EntryNode, Located, Node, ParameterNode, RunNode, SlotNode } from './nodes';

type Piece = Node | CaseNode | EntryNode | ParameterNode | RunNode | SlotNode;

type Compound =
  | 'index'
  | 'entry'
  | 'assign'
  | 'parameter'
  | 'function'
  | 'class'
  | 'if'
  | 'loop'
  | 'switch'
  | 'case'
  | 'try'
  | 'with';

/** Moves every offset after `from` by a distance, but not to before `from`. */
export class Shift {
  constructor(
    private readonly from: number,
    private readonly by: number,
  ) {}

  span(span: Located): void {
    if (span.start > this.from) span.start = Math.max(this.from, span.start + this.by);
    if (span.end > this.from) span.end = Math.max(this.from, span.end + this.by);
  }

  all(nodes: readonly (Piece | undefined)[]): void {
    for (const node of nodes) this.node(node);
  }

  /** Moves a node and all that it holds. */
  node(node: Piece | undefined): void {
    if (!node) return;
    this.span(node);
    switch (node.kind) {
      case 'run':
      case 'name':
      case 'constant':
      case 'this':
      case 'import':
      case 'outer':
        return;
      case 'member':
        return this.node(node.object);
      case 'slot':
      case 'spread':
      case 'group':
      case 'exit':
        return this.node(node.value);
      case 'string':
      case 'other':
        return this.all(node.parts);
      case 'operation':
        return this.all(node.operands);
      case 'list':
        return this.all(node.items);
      case 'record':
        return this.all(node.entries);
      case 'block':
        return this.all(node.body);
      case 'call':
        this.node(node.callee);
        this.all(node.args);
        return this.all(node.keywords);
      default:
        if ('annotations' in node) this.all(node.annotations ?? []);
        return this.all(childrenOf(node));
    }
  }
}

function childrenOf(node: Extract<Piece, { kind: Compound }>): (Piece | undefined)[] {
  switch (node.kind) {
    case 'index':
      return [node.object, node.index];
    case 'entry':
      return [node.key, node.value];
    case 'assign':
      return [node.target, node.value, node.type];
    case 'parameter':
      return [node.target, node.type, node.fallback];
    case 'function':
      return [node.returnType, ...node.parameters, ...node.body];
    case 'class':
      return [...node.bases, ...node.methods, ...node.body];
    case 'if':
      return [node.test, node.then, node.otherwise];
    case 'loop':
      return [node.each, node.test, node.body];
    case 'switch':
      return [node.subject, ...node.cases];
    case 'case':
      return [...node.tests, ...node.body];
    case 'try':
      return [node.body, node.cleanup, ...node.handlers];
    case 'with':
      return [node.body, ...node.resources];
  }
}
