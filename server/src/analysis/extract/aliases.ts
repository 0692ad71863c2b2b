import { baseOf, type ClassTerm, type Module, type Term } from '../flow/terms';
import type { Variable } from '../flow/variables';
import { exportName, lastName, WHOLE_EXPORT } from '../ir/nodes';
import { lastNamesOf } from '../ir/source-paths';

/** A call of `name` runs the function or constructor that is known as `original`. */
export interface Alias {
  readonly name: string;
  readonly original: string;
  readonly isClass: boolean;
}

const EXPORTED = exportName('');

/** A default export has no name that its importers must spell, so it goes by its file's: `add-column` for `./add-column.js`. */
function nameOfFile(path: string): string {
  const { stem, folder } = lastNamesOf(path);
  return stem === 'index' ? folder : stem;
}

function nameForCallers({ name }: Variable, module: Module): string {
  if (name === WHOLE_EXPORT || name === exportName('default')) return nameOfFile(module.path);
  return name.startsWith(EXPORTED) ? name.slice(EXPORTED.length) : name;
}

/** The name of what the value refers to, if that may be a function or a class. */
function originalOf(value: Term): string | undefined {
  const held = baseOf(value);
  switch (held.kind) {
    case 'member':
      return held.name === 'default' && held.object.kind === 'import' ? nameOfFile(held.object.specifier) : held.name;
    case 'import':
      return held.module.language.imports.names === 'class'
        ? held.specifier.split('.').at(-1)
        : nameOfFile(held.specifier);
    case 'read':
      return held.variable.name;
    case 'free':
    case 'function':
      return held.name;
    case 'class':
      return held.node.name;
    default:
      return undefined;
  }
}

/** `import { addColumn as grow }`, `grow = db.add_column`, `module.exports = { grow: addColumn }`. */
function renamesIn(variable: Variable, module: Module): Alias[] {
  const held = variable.value && baseOf(variable.value);
  const named =
    held?.kind === 'record'
      ? held.entries.flatMap(({ key, value }) => (key?.kind === 'constant' ? { name: String(key.value), value } : []))
      : held
        ? [{ name: nameForCallers(variable, module), value: held }]
        : [];
  return named.flatMap(({ name, value }) => {
    const original = originalOf(value);
    return original && original !== name ? { name, original, isClass: false } : [];
  });
}

/** `class Pots(Repo): pass` makes `Pots(…)` a call of Repo's constructor. */
function inheritedConstructorsOf({ node, methods }: ClassTerm): Alias[] {
  if (!node.name || methods.some((method) => method.node.role === 'constructor')) return [];
  return node.bases.map((base) => ({
    name: node.name,
    original: lastName(base.kind === 'index' ? base.object : base),
    isClass: true,
  }));
}

/** The further names that a file gives to functions and constructors. */
export function aliasesIn(module: Module): Alias[] {
  const { calls, classes } = module.terms;
  const called = calls.flatMap(({ callee }) => (callee.kind === 'read' ? callee.variable : []));
  const variables = new Set([...module.scope.variables.values(), ...called]);
  return [...[...variables].flatMap((each) => renamesIn(each, module)), ...classes.flatMap(inheritedConstructorsOf)];
}
