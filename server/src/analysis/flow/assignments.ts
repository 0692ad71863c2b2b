import { type AssignNode, type NameNode, type Node, withoutGroups } from '../ir/nodes';
import { leavesAlone } from './field-access';
import { defineFunction } from './functions';
import type { Interpreter } from './interpreter';
import { widened } from './state';
import {
  baseOf,
  type CallTerm,
  constantAt,
  type Entry,
  type MemberTerm,
  operationAt,
  type Origin,
  type ReadTerm,
  type Term,
} from './terms';
import { type Mutation, Variable, worse } from './variables';

const isLocal = (code: Interpreter, variable: Variable): boolean => variable.scope.run === code.scope.run;
const objectOfCall = (code: Interpreter): Term | undefined => (code.pending ? undefined : code.frame.self);

function noteEffect(code: Interpreter, { name, scope }: Variable, effect: string): void {
  const isShared = scope.run === code.module.scope.run;
  if (isShared && code.scope.run !== scope.run) code.terms.effects.add(`${effect} ${scope.owner?.node.name} ${name}`);
}

function readVariable(code: Interpreter, declared: Variable, { start, end }: Pick<Origin, 'start' | 'end'>): ReadTerm {
  const variable = code.shadows.get(declared) ?? declared;
  const value = isLocal(code, variable) ? code.state.read(variable) : undefined;
  const inCallbackAt =
    code.frame.isCallback && variable.writtenAt <= code.frame.enteredAt ? code.state.clock : undefined;
  const mayBeSql = (value ?? variable.value)?.mayBeSql;
  const self = variable.scope.owner && objectOfCall(code);
  return { kind: 'read', module: code.module, start, end, variable, value, inCallbackAt, mayBeSql, self };
}

export function readName(code: Interpreter, node: NameNode): Term {
  const { name, start, end } = node;
  const variable = node.isMethod ? undefined : code.scope.find(name);
  if (variable?.value?.kind === 'self') return variable.value;
  if (variable) return readVariable(code, variable, node);
  const { module, scope } = code;
  return { kind: 'free', module, start, end, name, scope, isCalled: node.isMethod ?? false, self: objectOfCall(code) };
}

/** A field of `this` that the running function has written itself. */
export function readField(code: Interpreter, member: MemberTerm): Term | undefined {
  const field = member.object.kind === 'self' ? member.object.owner.scope.variables.get(member.name) : undefined;
  return field && code.shadows.has(field) ? readVariable(code, field, member) : undefined;
}

/** The variable that an expression names: a name, or a field of `this`. */
export function variableOf(code: Interpreter, expression: Node): Variable | undefined {
  const node = withoutGroups(expression);
  if (node.kind === 'name') return code.scope.find(node.name);
  if (node.kind !== 'member') return undefined;
  const self =
    node.object.kind === 'this'
      ? code.frame.self
      : node.object.kind === 'name'
        ? code.scope.find(node.object.name)?.value
        : undefined;
  if (self?.kind !== 'self') return undefined;
  if (!code.pending) return self.owner.scope.variables.get(node.name);
  const field = self.owner.scope.own(node.name);
  if (!field.value) noteEffect(code, field, 'declare');
  return field;
}

/** A local copy of a field or outer variable, which tracks this function's own writes to it. */
function shadowOf(code: Interpreter, variable: Variable, target: Node): Variable {
  let shadow = code.shadows.get(variable);
  if (!shadow) {
    shadow = new Variable(variable.name, code.frame.scope);
    shadow.type = variable.type;
    shadow.value = sharedValue(code, variable, target);
    code.shadows.set(variable, shadow);
  }
  return shadow;
}

function sharedValue(code: Interpreter, variable: Variable, { start, end }: Pick<Origin, 'start' | 'end'>): Term {
  const { module, frame } = code;
  // A field may be inherited, so it is looked up from the instance.
  if (frame.self?.kind === 'self' && frame.self.owner.scope === variable.scope) {
    return { kind: 'member', module, start, end, object: frame.self, name: variable.name, isCalled: false };
  }
  return { kind: 'read', module, start, end, variable, value: undefined, mayBeSql: variable.value?.mayBeSql };
}

/** After a call of the project's own code, fields and outer variables may hold anything again. */
export function forgetShadows(code: Interpreter, call: CallTerm): void {
  for (const [variable, shadow] of code.shadows) {
    const held = leavesAlone(call, variable, code.terms.classes) ? code.state.read(shadow) : undefined;
    // That rests on the code of other methods.
    if (held) noteEffect(code, variable, `keep through ${call.name}`);
    if (!held) {
      code.state.write(shadow, sharedValue(code, variable, call), 'set');
      code.shadows.delete(variable);
    } else if (call.args.some((arg) => arg.kind === 'read' && arg.variable === shadow))
      code.state.write(shadow, widened(held, shadow, held, 'escape'), 'escape');
  }
}

/** Gives a variable the value that `make` derives from its present one. */
export function update(
  code: Interpreter,
  variable: Variable,
  target: Node,
  change: Mutation,
  make: (before: Term) => Term,
): void {
  const own = isLocal(code, variable) ? variable : shadowOf(code, variable, target);
  const value = make(code.state.read(own) ?? code.unknown(target));
  code.state.write(own, value, change);
  if (own === variable) return;
  if (!code.pending) return void code.terms.fields.set(variable, value);
  noteEffect(code, variable, change);
  if (change !== 'set') return void (variable.elsewhere = worse(variable.elsewhere, change));
  variable.assignments.push({ value, inConstructor: code.frame.isConstructor, offset: target.start });
  code.terms.kept.push(value);
  code.terms.shared.push(value);
}

/** Notes that other code now has the object in a local variable, and may change it: `fill(columns)`. */
export function escape(code: Interpreter, node: Node): void {
  const variable = node.kind === 'name' ? code.scope.find(node.name) : undefined;
  const value = variable && isLocal(code, variable) ? code.state.read(variable) : undefined;
  if (!variable || !value || (value.kind === 'widened' && value.change === 'escape')) return;
  if (['literal', 'constant', 'function', 'class', 'import', 'parameter', 'self'].includes(value.kind)) return;
  code.state.write(variable, widened(value, variable, value, 'escape'), 'escape');
}

/** Notes a change to something inside an object, as in `options.columns.push(…)`. */
export function changeInside(code: Interpreter, expression: Node): void {
  for (let node = withoutGroups(expression); node.kind === 'member' || node.kind === 'index';) {
    if (node.kind === 'member') code.terms.assignedMembers.add(node.name);
    node = withoutGroups(node.object);
    const variable = variableOf(code, node);
    if (variable && isContainer(variable.value)) {
      return update(code, variable, node, 'mutate', (before) =>
        widened(code.origin(expression), variable, before, 'mutate'),
      );
    }
  }
}

function isContainer(term: Term | undefined): boolean {
  const kind = term && baseOf(term).kind;
  return kind === 'list' || kind === 'record';
}

function assignInside(code: Interpreter, target: Extract<Node, { kind: 'member' | 'index' }>, value: Term): void {
  code.terms.kept.push(value);
  const key = target.kind === 'member' ? constantAt(code.origin(target), target.name) : code.run(target.index);
  const variable = variableOf(code, target.object);
  if (target.kind === 'member') code.terms.assignedMembers.add(target.name);
  if (!variable) return changeInside(code, target.object);
  if (variable.value?.kind === 'class' || variable.value?.kind === 'import') return;
  const entry: Entry = { start: target.start, end: target.end, key, value };
  update(code, variable, target.object, 'mutate', (before) => ({
    kind: 'changed',
    ...code.origin(target),
    before,
    base: baseOf(before),
    entry,
  }));
}

type Declaration = Pick<AssignNode, 'declares' | 'type'>;

function assignName(
  code: Interpreter,
  target: NameNode,
  value: Term,
  { declares, type }: Declaration,
  change: Mutation,
): void {
  const { frame, state } = code;
  if (!declares || frame.outerNames.includes(target.name)) {
    const found = (frame.outerNames.includes(target.name) ? frame.scope.parent : code.scope)?.find(target.name);
    // A name that no enclosing scope declares is a global or an inherited field.
    if (!found) code.terms.assignedMembers.add(target.name);
    const variable =
      found ??
      (frame.outerNames.includes(target.name) && code.pending ? code.module.scope : frame.scope).own(target.name);
    return update(code, variable, target, change, () => value);
  }
  const scope = declares === 'function' ? frame.scope : code.scope;
  const variable = scope.own(target.name);
  if (type) variable.type = code.type(type);
  if (variable.value || (scope === frame.scope && !frame.isCallback)) return state.write(variable, value, change);
  // A block's variable ends with the block, so no branch or loop around it has anything to merge.
  variable.value = value;
  variable.writtenAt = ++state.clock;
}

/** Assigns to a target of any form, taking lists and records apart. */
export function bind(
  code: Interpreter,
  pattern: Node,
  value: Term,
  declaration: Declaration,
  change: Mutation = 'set',
): void {
  const target = withoutGroups(pattern);
  const { declares } = declaration;
  switch (target.kind) {
    case 'name':
      return assignName(code, target, value, declaration, change);
    case 'member':
    case 'index': {
      const field = target.kind === 'member' ? variableOf(code, target) : undefined;
      if (field && declaration.type && code.pending) field.type = code.type(declaration.type);
      return field ? update(code, field, target, change, () => value) : assignInside(code, target, value);
    }
    case 'list': {
      const rest = target.items.findIndex((item) => item.kind === 'spread');
      return target.items.forEach((item, index) => {
        const origin = code.origin(item);
        const part: Term = { kind: 'index', ...origin, object: value, index: constantAt(origin, index) };
        bind(code, item, rest >= 0 && index >= rest ? code.unknown(item) : code.noteRead(part), { declares });
      });
    }
    case 'record':
      for (const { key, value: item } of target.entries) {
        if (key?.kind !== 'constant') bind(code, item, code.unknown(item), { declares });
        else {
          const part: MemberTerm = {
            kind: 'member',
            ...code.origin(key),
            object: value,
            name: String(key.value),
            isCalled: false,
          };
          bind(code, item, item.kind === 'assign' ? part : code.noteRead(part), { declares });
        }
      }
      return;
    case 'assign':
      return bind(
        code,
        target.target,
        target.value ? operationAt(value, '??', [value, code.run(target.value)]) : value,
        { declares },
      );
    case 'spread':
      return bind(code, target.value, value, { declares });
    default:
  }
}

/** Whether the value is the target with something added, as in `sql = sql + …`. */
function extendsTarget(code: Interpreter, target: Node, value: Node): boolean {
  const first = value.kind === 'operation' && value.operator === '+' ? value.operands[0] : undefined;
  const written = ({ start, end }: Node): string => code.module.slice(start, end).replace(/\s/g, '');
  return first?.kind === target.kind && written(first) === written(target);
}

export function assign(code: Interpreter, node: AssignNode): Term {
  const { target, operator } = node;
  let value: Term;
  if (!node.value) value = constantAt(code.origin(node), null);
  else if (operator) {
    const operands = [code.run(target), code.run(node.value)];
    value = operationAt(code.origin(node), operator, operands);
    if (operator === '+' || operator === '%') code.sqlStrings.combine(value, operands);
  } else if (node.value.kind === 'function') value = defineFunction(code, node.value, lastWord(target));
  else {
    // After `b = a`, a change through `b` is not tracked in `a`.
    if (code.scope.parent) escape(code, node.value);
    value = code.run(node.value);
  }
  const grows = operator ? operator === '+' : node.value !== undefined && extendsTarget(code, target, node.value);
  bind(code, target, value, node, grows ? 'append' : 'set');
  return value;
}

function lastWord(target: Node): string {
  return target.kind === 'name' || target.kind === 'member' ? target.name.replace('export ', '') : '';
}
