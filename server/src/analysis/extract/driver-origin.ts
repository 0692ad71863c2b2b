import type { CallTerm } from '../flow/terms';
import { libraryName, type Opaque, type Value } from '../values/value';
import type { DriverSpec } from '../ir/driver-spec';
import { driverImportedAs, DRIVERS, familyOf } from '../../libraries/drivers/index';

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
  const family = familyOf(term.module.language);
  if (term.kind === 'import') {
    const driver = driverImportedAs(family, name);
    return { driver, isForeign: !driver && !/^[.~#]|^@\//.test(name) };
  }
  const isInReach = (row: DriverSpec): boolean =>
    family !== 'java' ||
    term.module.terms.imports.some(({ specifier, all }) => all && driverImportedAs(family, specifier) === row);
  const driver = DRIVERS.find((row) => row.family === family && row.globals?.includes(name) && isInReach(row));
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
  const driver = before.driver ?? driverImportedAs(familyOf(term.module.language), libraryName(from) ?? '');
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
