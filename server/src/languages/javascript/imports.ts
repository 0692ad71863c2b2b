import type { Span } from '../../text/span';
import { type AssignNode, exportName, type Node, WHOLE_EXPORT } from '../../analysis/ir/nodes';
import { block, declare, memberOf, named } from '../../analysis/ir/build';
import { at, childOfType, childrenOf, type Lowering } from '../../analysis/ir/lowering';
import type { Syntax } from '../../analysis/ir/syntax';

function importOf(span: Span, module: string, name?: string): Node {
  const imported: Node = { kind: 'import', start: span.start, end: span.end, module };
  return name === undefined ? imported : memberOf(span, imported, name);
}

function exported(span: Span, name: string, value: Node | undefined): AssignNode {
  return { ...declare(span, named(span, name), value), declares: 'function' };
}

export function lowerImport(syntax: Syntax, lower: Lowering): Node {
  const required = childOfType(syntax, 'import_require_clause');
  const module = lower.fieldSource(required ?? syntax, 'source').slice(1, -1);
  const bind = (item: Syntax, local: string, name?: string): Node =>
    exported(at(item), local, importOf(at(item), module, name));
  const bindings = (required ? [required] : childrenOf(childOfType(syntax, 'import_clause'))).flatMap((clause) => {
    if (clause.type === 'identifier') return [bind(clause, lower.source(clause), 'default')];
    if (clause.type !== 'named_imports') return [bind(clause, lower.source(clause.namedChild(0)))];
    return childrenOf(clause).map((item) => {
      const name = lower.fieldSource(item, 'name');
      return bind(item, lower.fieldSource(item, 'alias') || name, name);
    });
  });
  return bindings.length > 0 ? block(at(syntax), bindings) : importOf(at(syntax), module);
}

/** Every top-level variable counts as exported, so only renames such as `export { a as b }` add anything. */
export function lowerExport(syntax: Syntax, lower: Lowering): Node {
  const span = at(syntax);
  const declaration = lower.optional(syntax, 'declaration');
  if (declaration) {
    const isDefault = /^export\s+default\b/.test(lower.text.slice(span.start, declaration.start));
    return isDefault ? exported(span, exportName('default'), declaration) : declaration;
  }
  const value = lower.optional(syntax, 'value');
  if (value) return exported(span, exportName('default'), value);
  const module = lower.fieldSource(syntax, 'source').slice(1, -1);
  const namespace = childOfType(syntax, 'namespace_export');
  if (namespace) return exported(span, exportName(lower.source(namespace.namedChild(0))), importOf(span, module));
  const clause = childOfType(syntax, 'export_clause');
  if (!clause)
    return module ? { kind: 'import', ...span, module, all: true } : exported(span, WHOLE_EXPORT, lower.first(syntax));
  const bindings = childrenOf(clause).flatMap((item) => {
    const name = lower.fieldSource(item, 'name');
    const alias = lower.fieldSource(item, 'alias');
    if (!module && !alias) return [];
    return [
      exported(at(item), exportName(alias || name), module ? importOf(at(item), module, name) : named(at(item), name)),
    ];
  });
  return block(span, bindings);
}

const isModuleExports = (node: Node): boolean =>
  node.kind === 'member' && node.name === 'exports' && node.object.kind === 'name' && node.object.name === 'module';

/** Turns an assignment to `module.exports` or to one of its members into an export. */
export function withCommonJs(node: Node): Node {
  if (node.kind !== 'assign' || node.operator || node.target.kind !== 'member') return node;
  const { object, name } = node.target;
  if (isModuleExports(node.target)) return exported(node, WHOLE_EXPORT, node.value);
  const isExport = isModuleExports(object) || (object.kind === 'name' && object.name === 'exports');
  return isExport ? exported(node, exportName(name), node.value) : node;
}
