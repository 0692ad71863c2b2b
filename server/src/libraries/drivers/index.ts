import type { DriverSpec } from '../../analysis/ir/driver-spec';
import type { LibraryFacts } from '../../analysis/ir/library-set';
import { names } from '../../analysis/ir/standard-library';
import type { ValueFacts } from '../../analysis/ir/value-makers';
import { JAVA_DRIVERS } from './java';
import { JAVASCRIPT_DRIVERS } from './javascript';
import { PERL_DRIVER_LIBRARY } from './perl';
import { PYTHON_DRIVERS } from './python';
import { SYSTEM_IMPORTS } from './system-imports';
import { BINDING_TAGS } from './tags';
import { JAVASCRIPT_VALUES, JVM_VALUES, PYTHON_VALUES } from './value-types';

/** What the drivers of all languages have in common. */
const SHARED: Omit<LibraryFacts, 'languages'> = {
  mentions: [
    // Most drivers, their methods and their URLs have one of these in their names.
    /sql|jdbc|postgres|psycopg|asyncpg|odbc|oracle|mariadb|duckdb/i,
    /\.(?:queryFor\w+|\$(?:query|execute)Raw\w*)\s*[(<`]/,
    /(?:[dD][bB]|[dD]atabase|conn\w*|pool|client)\.(?:run|get|all|each|exec|query|function|aggregate|pragma|(?:run|get\w+|exec)A?[sS]ync)\s*[(<]/,
    /create_(?:\w+_)?(?:function|aggregate)|load_?[eE]xtension|D1Database|["'](?:pg|pg-pool|pg-promise|tedious)["']/,
  ],
  systemImports: SYSTEM_IMPORTS,
  functionRegistrars: [
    {
      method:
        /^(?:create_?(?:scalar_?|aggregate_?|window_?)?function|create_?aggregate|addCustomFunction|setCustom(?:Scalar|Aggregate)Function)$/i,
      nameAt: 0,
    },
  ],
  effects: {
    runsStatement: names('execute executemany executescript'),
    // These change the form of a prepared statement's rows.
    alters: names('pluck raw expand setReturnArrays'),
    keepsArguments: names(
      'execute executemany run get all iterate bind query runAsync getAllAsync getFirstAsync executeSql',
    ),
  },
};

/** `.executeQuery(sql)` is a sign of a driver. `.executeTask(name)`, `.execute()` and `.execute(() -> …)` are none. */
function callOfSqlMethod(drivers: readonly DriverSpec[]): RegExp {
  const methods = drivers.flatMap(({ methods, statementMethods }) => Object.keys({ ...methods, ...statementMethods }));
  const telling = new Set(methods.filter((name) => /^(?:execute|prepare)/.test(name)));
  return new RegExp(`\\.(?:${[...telling].join('|')})\\s*(?:[<\`]|\\((?!\\(?\\)))`);
}

const withShared = (own: Omit<LibraryFacts, 'mentions'>): LibraryFacts => ({
  ...SHARED,
  ...own,
  mentions: [...SHARED.mentions, callOfSqlMethod(own.drivers ?? [])],
  functionRegistrars: [...(SHARED.functionRegistrars ?? []), ...(own.functionRegistrars ?? [])],
});

const taking = (values: ValueFacts, drivers: readonly DriverSpec[]): DriverSpec[] =>
  drivers.map((driver) => ({ ...driver, values }));

export const DRIVER_LIBRARIES: readonly LibraryFacts[] = [
  withShared({ languages: ['python'], drivers: taking(PYTHON_VALUES, PYTHON_DRIVERS) }),
  withShared({
    languages: ['javascript'],
    drivers: taking(JAVASCRIPT_VALUES, JAVASCRIPT_DRIVERS),
    tags: BINDING_TAGS,
    functionRegistrars: [
      { method: /^function$/, nameAt: 0, form: /\.function\([^]*,/ },
      { method: /^aggregate$/, nameAt: 0, form: /\.aggregate\(\s*["'`][^]*,/ },
    ],
  }),
  withShared({
    languages: ['java', 'kotlin'],
    drivers: taking(JVM_VALUES, JAVA_DRIVERS),
    functionRegistrars: [{ method: /^create$/, nameAt: 1, form: /^(?:[\w.]*\.)?Function\.create\([^]*,/ }],
  }),
  PERL_DRIVER_LIBRARY,
];
