import type { CallTerm, ClassTerm, FunctionTerm, ImportTerm, MemberTerm, Module, Term } from '../flow/terms';
import type { Scope } from '../flow/variables';
import { exportName, WHOLE_EXPORT } from '../ir/nodes';
import { lengthOf } from './builtins';
import { taken } from './collections';
import { enumMember } from './enums';
import type { Evaluator } from './evaluator';
import { extensionOn } from './extensions';
import { overloadFor, topLevelOverload } from './overloads';
import { objectOf } from './instances';
import { textOf, through } from './text';
import {
  type Callable,
  type ClassValue,
  selfTerm,
  keyOf,
  known,
  libraryName,
  type Opaque,
  opaque,
  type Value,
} from './value';
import { fieldOfInstance, isAssigned, isReplaceable, sharedValue, withType } from './variables';

/** A member or a free name, with the arguments when it is being called. */
type Use = (MemberTerm | Extract<Term, { kind: 'free' }>) & { readonly args?: readonly Term[] };

function libraryMember(object: Opaque, use: Use): Value {
  const member = opaque(use, { from: object, name: use.name, key: `${object.key}.${use.name}` });
  const constant = use.name.startsWith('_') ? use.module.libraries.constants.get(libraryName(member) ?? '') : undefined;
  return constant ? textOf(use, [[{ text: constant, source: use }]]) : member;
}

function methodOf(owner: ClassTerm, use: Use): FunctionTerm | undefined {
  const named = owner.methods.filter(({ name, node }) => name === use.name && node.role !== 'constructor');
  if (!owner.module.language.semantics.hasOverloads)
    return named.find(({ node }) => node.role === 'getter') ?? named.at(-1);
  if (!use.isCalled) return named.find(({ node }) => node.role === 'getter');
  return use.args && overloadFor(named, use.args);
}

/** Looks a member up in a class and its bases. The object may be of a subclass. */
function classMember(evaluator: Evaluator, owner: ClassTerm, object: ClassValue, use: Use): Value | undefined {
  const { name } = use;
  const { hasOverloads } = owner.module.language.semantics;
  const self = object.term;
  const isInstance = object.kind === 'instance';
  const method = methodOf(owner, use);
  if (method) {
    const isOpen = isInstance && method.node.role !== 'static';
    const callable: Callable = {
      kind: 'function',
      term: method,
      self: selfTerm(self, object),
      isReplaceable: () => isOpen && evaluator.moduleGraph.isOverridden(self, name),
    };
    return method.node.role === 'getter' ? propertyValue(evaluator, callable, use) : callable;
  }
  const field = hasOverloads && use.isCalled ? undefined : owner.scope.variables.get(name);
  if (field && (field.value ?? field.assignedElsewhere[0])) {
    const value = sharedValue(evaluator, field, use);
    const isFixed = isInstance
      ? !isReplaceable(evaluator, self, field, value)
      : value.kind === 'class' || !isAssigned(evaluator, owner.module, name);
    if (!isFixed) return withType(evaluator, opaque(use, { key: `${keyOf(owner)}.${name}` }), field.type);
    const own = (isInstance && fieldOfInstance(evaluator, object, field, value)) || value;
    return own.kind === 'text' ? through(own, use) : own;
  }
  const inherited = evaluator.once(owner.bases, () => inheritedMember(evaluator, owner, object, use));
  return inherited && field?.elsewhere && inherited.kind !== 'opaque' && inherited.kind !== 'instance'
    ? opaque(use)
    : inherited;
}

function inheritedMember(evaluator: Evaluator, owner: ClassTerm, object: ClassValue, use: Use): Value | undefined {
  for (const baseTerm of owner.bases) {
    const base = evaluator.value(baseTerm);
    const member =
      base.kind === 'class'
        ? classMember(evaluator, base.term, object, use)
        : base.kind === 'opaque'
          ? libraryMember(base, use)
          : undefined;
    if (member && (base.kind === 'class' || member.kind === 'text')) return member;
  }
  return undefined;
}

function propertyValue(evaluator: Evaluator, getter: Callable, use: Use): Value {
  const value = evaluator.once(getter.term, () => evaluator.value(evaluator.read(getter))) ?? opaque(use);
  if (value.kind === 'opaque' || value.kind === 'instance') return withType(evaluator, value, getter.term.returnType);
  if (getter.isReplaceable?.()) return opaque(use);
  return value.kind === 'text' ? through(value, use) : value;
}

function moduleVariable(evaluator: Evaluator, module: Module, name: string, use: Term): Value | undefined {
  const variable = module.scope.variables.get(name);
  // In a package's `__init__.py`, `from . import x` names a file, not the variable that it makes.
  if (!variable || variable.value === use) return undefined;
  const value = sharedValue(evaluator, variable, use);
  if (value.kind === 'text') return isAssigned(evaluator, module, name) ? opaque(use) : through(value, use);
  return value;
}

const mayBeInPackage = ({ language: { imports } }: Module, name: string): boolean =>
  imports.names === 'class' && (imports.packageMembers !== undefined || /^[A-Z].*[a-z]/.test(name));

/** Looks a name up in what a file imports with `*`. In Java, that includes its own package. */
function starMember(evaluator: Evaluator, module: Module, use: Use): Value | undefined {
  return evaluator.once(module.terms.imports, () => {
    for (const star of module.terms.imports) {
      if (!star.all) continue;
      const inPackage = mayBeInPackage(module, use.name)
        ? evaluator.moduleGraph.resolve(module, `${star.specifier}.${use.name}`)
        : undefined;
      const source = inPackage ? { kind: 'module' as const, module: inPackage } : evaluator.value(star);
      const member =
        source.kind === 'module'
          ? moduleMember(evaluator, source.module, use)
          : source.kind === 'class'
            ? classMember(evaluator, source.term, source, use)
            : source.kind === 'opaque' && use.name.startsWith('_')
              ? libraryMember(source, use)
              : undefined;
      if (member && (source.kind !== 'opaque' || member.kind === 'text')) return member;
    }
    return undefined;
  });
}

function moduleMember(evaluator: Evaluator, module: Module, use: Use): Value | undefined {
  const { name } = use;
  const exported = moduleVariable(evaluator, module, exportName(name), use);
  if (exported) return exported;
  const whole = moduleVariable(evaluator, module, WHOLE_EXPORT, use);
  if (whole) return name === 'default' ? whole : memberOf(evaluator, whole, use);
  const { names, packageMembers } = module.language.imports;
  if (names === 'class') {
    const isFile = (): boolean => packageMembers?.fileClassOf(module.path, module.text) === name;
    return (
      moduleVariable(evaluator, module, name, use) ??
      topLevelOverload(module, name, use.args) ??
      (isFile() ? { kind: 'module', module } : undefined)
    );
  }
  return moduleVariable(evaluator, module, name, use) ?? starMember(evaluator, module, use);
}

/** A class that is written with its package and has no import: `shop.data.Notes.TABLE`. */
function qualifiedClass(evaluator: Evaluator, object: Opaque, use: Use): Value | undefined {
  const isPackage = mayBeInPackage(use.module, use.name) && !use.isCalled && /^[a-z]\w*(?:\.\w+)+$/.test(object.key);
  const module = isPackage ? evaluator.moduleGraph.resolve(use.module, `${object.key}.${use.name}`) : undefined;
  return module && moduleMember(evaluator, module, use);
}

export function memberOf(evaluator: Evaluator, object: Value, use: Use): Value {
  const { name } = use;
  if (name === 'length' && !use.isCalled && object.kind !== 'fields' && object.kind !== 'instance')
    return lengthOf(object, use);
  switch (object.kind) {
    case 'opaque':
      return qualifiedClass(evaluator, object, use) ?? libraryMember(object, use);
    case 'fields': {
      const field = object.fields.get(name);
      return field ? taken(evaluator, field.value, use) : opaque(use);
    }
    case 'text':
      // The value of a member of a Python enum.
      return name === 'value' ? object : opaque(use);
    case 'class':
    case 'instance': {
      const member = classMember(evaluator, object.term, object, use);
      const builtIn = member || use.isCalled ? undefined : enumMember(evaluator, object, name, use);
      if (builtIn) return builtIn;
      const from = member ? undefined : object.term.bases.map((base) => evaluator.asOpaque(base)).find(Boolean);
      return member ?? opaque(use, { from, name, key: `${object.key ?? keyOf(object.term)}.${name}` });
    }
    case 'module': {
      const member = moduleMember(evaluator, object.module, use);
      if (member) return member;
      const isPackage = object.module.language.imports.isPackageFile(object.module.path);
      const module = isPackage ? evaluator.moduleGraph.resolve(object.module, `.${name}`) : undefined;
      return module ? { kind: 'module', module } : name === 'default' ? object : opaque(use);
    }
    default:
      return opaque(use);
  }
}

/** A member that is named without `this`. It is looked up from the object that the method was called on. */
function bareMember(evaluator: Evaluator, owner: ClassTerm, use: Extract<Use, { kind: 'free' }>): Value | undefined {
  const object = objectOf(evaluator, use.self, owner) ?? { kind: 'instance', term: owner };
  return classMember(evaluator, object.term, object, use);
}

export function evaluateFree(evaluator: Evaluator, use: Extract<Use, { kind: 'free' }>): Value {
  const { module, name } = use;
  for (let scope: Scope | undefined = use.scope; scope; scope = scope.parent) {
    const { owner } = scope;
    const variable = owner || use.isCalled ? undefined : scope.variables.get(name);
    const base = name === 'super' ? owner?.bases[0] : undefined;
    const value = base
      ? evaluator.value(base)
      : variable
        ? evaluator.once(use, () => sharedValue(evaluator, variable, use))
        : owner?.node.opensScope
          ? bareMember(evaluator, owner, use)
          : undefined;
    if (value) return variable && value.kind === 'text' ? through(value, use) : value;
  }
  const overload = topLevelOverload(module, name, use.args);
  if (overload) return overload;
  const imported = use.isCalled ? module.scope.variables.get(name)?.value : undefined;
  if (imported?.kind === 'import') return classImport(evaluator, imported, use);

  const sibling = mayBeInPackage(module, name) ? evaluator.moduleGraph.resolve(module, name) : undefined;
  const found = sibling
    ? moduleMember(evaluator, sibling, use)
    : module.language.imports.starBindsNames
      ? starMember(evaluator, module, use)
      : undefined;
  return found ?? opaque(use, { name, key: name });
}

/** `import static shop.Db.Notes.TABLE` names a class in a file, and then members of it. */
function classImport(evaluator: Evaluator, term: ImportTerm, called?: Use): Value {
  const names = term.specifier.split('.');
  const upTo = (index: number): string => names.slice(0, index + 1).join('.');
  const moduleAt = (index: number): Module | undefined => evaluator.moduleGraph.resolve(term.module, upTo(index));
  // A package may have a capital too, as in `shop.DAO.Notes`.
  const capitals = names.flatMap((name, index) => (/^[A-Z]/.test(name) ? [index] : []));
  // Kotlin also imports functions: `import shop.data.openNotes`.
  const last = !term.all && term.module.language.imports.packageMembers ? [names.length - 1] : [];
  const top = [...capitals, ...last].find(moduleAt) ?? capitals[0] ?? -1;
  const specifier = top < 0 ? term.specifier : upTo(top);
  const module = top < 0 ? undefined : moduleAt(top);
  const members = top < 0 ? [] : names.slice(module ? top : top + 1);
  return members.reduce<Value>(
    (object, name, index) => {
      const use: Use = { ...term, kind: 'member', object: known(term, object), name, isCalled: false };
      return memberOf(evaluator, object, index === members.length - 1 && called ? called : use);
    },
    module ? { kind: 'module', module } : opaque(term, { name: specifier, key: specifier }),
  );
}

export function evaluateImport(evaluator: Evaluator, term: ImportTerm): Value {
  if (term.module.language.imports.names === 'class') return classImport(evaluator, term);
  const module = evaluator.moduleGraph.resolve(term.module, term.specifier);
  if (!module) return opaque(term, { name: term.specifier, key: term.specifier });
  const whole = moduleVariable(evaluator, module, WHOLE_EXPORT, term);
  return whole && whole.kind !== 'fields' && whole.kind !== 'text' ? whole : { kind: 'module', module };
}

/** What a call calls. Java chooses among overloads by the arguments. */
export function calleeOf(evaluator: Evaluator, call: CallTerm): Value {
  const { callee } = call;
  if (
    !call.module.language.semantics.hasOverloads ||
    (callee.kind !== 'member' && callee.kind !== 'free') ||
    !callee.isCalled
  )
    return evaluator.value(callee);
  const args = call.keywords.length === 0 ? call.args : [...call.args, ...call.keywords.map(({ value }) => value)];
  // Every field is written out, since spreading is several times slower.
  const { module, start, end, name } = callee;
  if (callee.kind === 'free') {
    const { scope, self } = callee;
    return evaluateFree(evaluator, { kind: 'free', module, start, end, name, scope, isCalled: true, self, args });
  }
  const object = evaluator.value(callee.object);
  const member = memberOf(evaluator, object, {
    kind: 'member',
    module,
    start,
    end,
    object: callee.object,
    name,
    isCalled: true,
    args,
  });
  // A method comes before an extension of the same name. Those that the file declares or imports are lowered to calls.
  if (member.kind !== 'opaque' || !module.language.imports.packageMembers || module.libraries.sqlMethods.has(name))
    return member;
  const found = starMember(evaluator, module, { ...callee, args: [callee.object, ...args] });
  return extensionOn(callee.object, object, found, args.length) ?? member;
}
