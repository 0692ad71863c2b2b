import type { CallTerm } from '../flow/terms';
import type { DriverSpec } from '../ir/driver-spec';
import { libraryName, type Opaque, type Value } from '../values/value';

/** What the origin of an object shows. */
export interface Trace {
  readonly driver?: DriverSpec | undefined;
  /** The call that opened its database. */
  readonly opening?: CallTerm | undefined;
  /** It comes from a library that is no driver. */
  readonly isForeign?: boolean;
}

const FOREIGN_GLOBALS = /^(?:RegExp|Map|WeakMap|Set|Promise|Reflect|Runtime|document|window|URLSearchParams|Headers)$/;
const traces = new WeakMap<Opaque, Trace>();

function traceRoot(root: Opaque): Trace {
  const { term, name } = root;
  if (name === undefined || (term.kind !== 'import' && term.kind !== 'free')) return {};
  const { libraries, language, terms } = term.module;
  if (term.kind === 'import') {
    const driver = libraries.driverImportedAs(name);
    return { driver, isForeign: !driver && !/^[.~#]|^@\//.test(name) };
  }
  // `Connection` is JDBC's only after `import java.sql.*`.
  const isInScope = (row: DriverSpec): boolean =>
    language.imports.names !== 'class' ||
    terms.imports.some(({ specifier, all }) => all && libraries.driverImportedAs(specifier) === row);
  const driver = libraries.drivers.find((row) => row.globals?.includes(name) && isInScope(row));
  return { driver, isForeign: FOREIGN_GLOBALS.test(name) };
}

function agreed(options: readonly Trace[]): Trace {
  const drivers = new Set(options.map(({ driver }) => driver).filter(Boolean));
  const [first] = options;
  const isOneOpening = options.every(
    ({ opening }) => opening?.start === first?.opening?.start && opening?.module === first?.opening?.module,
  );
  return {
    driver: drivers.size === 1 ? [...drivers][0] : undefined,
    opening: isOneOpening ? first?.opening : undefined,
  };
}

function traceStep(value: Opaque): Trace {
  const { from, term, alternatives } = value;
  if (alternatives) return agreed(alternatives.map(trace));
  if (!from) return traceRoot(value);
  const before = trace(from);
  if (term.kind !== 'call') return before;
  // `import django` is no driver, and `django.db` is.
  const driver = before.driver ?? term.module.libraries.driverImportedAs(libraryName(from) ?? '');
  const name = from.term.kind === 'import' ? 'default' : (from.name ?? '');
  const opens =
    driver?.opens?.includes(name) && (term.args.length > 0 || term.keywords.length > 0 || name === 'default');
  return opens && !before.opening ? { driver, opening: term } : before;
}

/** Follows an object back to the library that made it. */
export function trace(value: Value | undefined): Trace {
  if (value?.kind !== 'opaque') return {};
  let result = traces.get(value);
  if (!result) {
    result = traceStep(value);
    const declared = result.driver ? undefined : trace(value.type);
    if (declared?.driver ?? declared?.isForeign) result = declared;
    traces.set(value, result);
  }
  return result;
}
