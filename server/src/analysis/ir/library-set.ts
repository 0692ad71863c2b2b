import type { Dialect } from '../../sql/dialect';
import type { DriverSpec } from './driver-spec';
import type { HostLanguage } from './host-language';
import type { CallEffects } from './standard-library';

/** A call that gives SQL a function of the program's own: `db.function("slug", …)`. */
export interface FunctionRegistrar {
  readonly method: RegExp;
  /** Which argument is the function's name. */
  readonly nameAt: number;
  /** For a method whose name is common: what the source of the call must look like. */
  readonly form?: RegExp;
  /** It may stand as a decorator, and then by default names the function after what it decorates. */
  readonly decorates?: boolean;
}

/** A call that makes tables from data, without DDL: `frame.to_sql("sale", con)`. */
export interface TableMaker {
  /** Matches the end of the callee's source. */
  readonly callee: RegExp;
  /** Which argument names the table, if one does. */
  readonly nameAt?: number;
}

/** The template tags of these modules make a parameter of each `${…}`. */
export interface BindingTag {
  readonly modules: readonly string[];
  /** Names that show such a tag wherever it comes from. */
  readonly ownNames?: readonly string[];
  /** What another tagged template gave is put in as SQL. */
  readonly takesFragments: boolean;
}

/** What is known of other people's code, as data. */
export interface LibraryFacts {
  /** The names of the languages that it serves. */
  readonly languages: readonly string[];
  /** Text without which a file can't be using it. A file that no library mentions, and that has no SQL, isn't parsed. */
  readonly mentions: readonly RegExp[];
  readonly drivers?: readonly DriverSpec[];
  /** Imports that show a database system without being a driver. */
  readonly systemImports?: readonly (readonly [Dialect, RegExp])[];
  /** Other code that shows one, such as a setting. Each pattern is tried on the text of a file. */
  readonly systemSettings?: readonly (readonly [Dialect, RegExp])[];
  readonly functionRegistrars?: readonly FunctionRegistrar[];
  readonly tags?: readonly BindingTag[];
  /** Its constants that name columns, by their dotted names. */
  readonly constants?: Readonly<Record<string, string>>;
  readonly effects?: Partial<CallEffects>;
  /** The methods that it calls to bring an old database up to date. */
  readonly upgradeEntryPoints?: readonly string[];
  /** The imports of ORMs whose models are not read. */
  readonly unreadModels?: RegExp;
  readonly tableMakers?: readonly TableMaker[];
}

export function isWithinModule(specifier: string, module: string): boolean {
  return specifier.startsWith(module) && /^[./]?$/.test(specifier.charAt(module.length));
}

/** The libraries that serve one language, merged for look-up. */
export class LibrarySet {
  readonly upgradeEntryPoints: ReadonlySet<string>;
  readonly unreadModels: readonly RegExp[];
  readonly tableMakers: readonly TableMaker[];
  readonly mentions: readonly RegExp[];
  readonly drivers: readonly DriverSpec[];
  /** The names of all methods that take SQL, and of all methods of prepared statements. */
  readonly sqlMethods: ReadonlySet<string>;
  readonly statementMethods: ReadonlySet<string>;
  readonly systemImports: readonly (readonly [Dialect, RegExp])[];
  readonly systemSettings: readonly (readonly [Dialect, RegExp])[];
  readonly functionRegistrars: readonly FunctionRegistrar[];
  readonly tags: readonly BindingTag[];
  readonly constants: ReadonlyMap<string, string>;
  /** The language's own are among them. */
  readonly effects: Readonly<Record<keyof CallEffects, ReadonlySet<string>>>;

  constructor(language: HostLanguage, all: readonly LibraryFacts[]) {
    const own = all.filter(({ languages }) => languages.includes(language.name));
    this.mentions = own.flatMap(({ mentions }) => mentions);
    this.upgradeEntryPoints = new Set(own.flatMap(({ upgradeEntryPoints = [] }) => upgradeEntryPoints));
    this.tableMakers = own.flatMap(({ tableMakers = [] }) => tableMakers);
    this.unreadModels = own.flatMap(({ unreadModels }) => unreadModels ?? []);
    this.drivers = own.flatMap(({ drivers = [] }) => drivers);
    this.sqlMethods = new Set(this.drivers.flatMap(({ methods }) => Object.keys(methods)));
    this.statementMethods = new Set(this.drivers.flatMap(({ statementMethods = {} }) => Object.keys(statementMethods)));
    this.systemImports = own.flatMap(({ systemImports = [] }) => systemImports);
    this.systemSettings = own.flatMap(({ systemSettings = [] }) => systemSettings);
    this.functionRegistrars = own.flatMap(({ functionRegistrars = [] }) => functionRegistrars);
    this.tags = own.flatMap(({ tags = [] }) => tags);
    this.constants = new Map(own.flatMap(({ constants = {} }) => Object.entries(constants)));
    const merged = (kind: keyof CallEffects): Set<string> =>
      new Set([language.standardLibrary, ...own].flatMap(({ effects }) => effects?.[kind] ?? []));
    this.effects = {
      runsStatement: merged('runsStatement'),
      grows: merged('grows'),
      alters: merged('alters'),
      returnsObject: merged('returnsObject'),
      keepsArguments: merged('keepsArguments'),
      makesText: merged('makesText'),
      visitsItems: merged('visitsItems'),
    };
  }

  driverImportedAs(specifier: string): DriverSpec | undefined {
    return this.drivers.find(({ modules }) => modules.some((module) => isWithinModule(specifier, module)));
  }
}
