import type { Dialect } from '../../sql/dialect';
import { type CallTerm, keywordOf, type Module, receiverOf, sourceOf } from '../flow/terms';
import { exactString } from '../values/text';
import { DATABASE_URL, systemOfUrl } from './database-urls';
import type { Extraction } from './extraction';
import { driversOf, type FileContext } from './file-context';
import { variantsOf } from './variants';

type Facts = Pick<
  Extraction,
  'systems' | 'functions' | 'addsUnknownFunctions' | 'makesUnseenTables' | 'enablesForeignKeys'
>;

const QUOTED_URL = new RegExp(`["'\`](${DATABASE_URL.source})`, 'g');

const LOADS_EXTENSION = /^(?:load_?extension|enable_?load_?extension)$/i;
const EXTENSION_IMPORT = /^(?:sqlite[-_](?:vec|vss|regex|ulid|zstd|spatialite)|sqlean|spatialite)/;
const ORM_IMPORT =
  /^(?:peewee|playhouse|pony|tortoise|sqlmodel|flask_sqlalchemy|alembic|dataset|sqlite_utils|sqlalchemy\.(?:orm|ext\.declarative)|django\.db|sequelize|typeorm|drizzle-orm|@prisma\/client|@mikro-orm|androidx\.room|android\.arch\.persistence|(?:javax|jakarta)\.persistence|org\.hibernate|com\.j256\.ormlite|org\.greenrobot\.greendao)(?![a-z_])/;
const MAKES_TABLES = /^(?:to_sql|create_all|create_tables?|createTable(?:IfNotExists)?|declarative_base)$/;

function systemsOf(module: Module): Dialect[] {
  const imported = module.terms.imports.flatMap(
    ({ specifier }) => module.libraries.systemImports.find(([, pattern]) => pattern.test(specifier))?.[0] ?? [],
  );
  const urls = /jdbc:|:\/\//.test(module.text) ? [...module.text.matchAll(QUOTED_URL)] : [];
  const live = urls.filter(
    ({ index }) => !/^\s*(?:#|\/\/|\*)/.test(module.text.slice(module.text.lastIndexOf('\n', index) + 1, index)),
  );
  return [
    ...new Set([
      ...driversOf(module).flatMap((row) => row.dialect ?? []),
      ...imported,
      ...live.flatMap(([, url = '']) => systemOfUrl(url) ?? []),
    ]),
  ];
}

/** Which argument names the SQL function that the call registers. */
function registeredAt(call: CallTerm): number | undefined {
  return call.module.libraries.functionRegistrars.find(
    ({ method, form }) => method.test(call.name) && (form?.test(sourceOf(call)) ?? true),
  )?.nameAt;
}

function makesTables(fileContext: FileContext, call: CallTerm): boolean {
  if (call.name === 'Table') return driversOf(fileContext.module).some((row) => row.name === 'SQLAlchemy');
  if (!MAKES_TABLES.test(call.name) || !receiverOf(call)) return false;
  // The project's own `create_tables` is plain SQL, which is seen.
  return (
    fileContext.attempt(() => {
      const object = call.callee.kind === 'member' ? fileContext.evaluator.value(call.callee.object) : undefined;
      return (
        object?.kind === 'opaque' &&
        (!/^create_?tables?$/i.test(call.name) ||
          /schema|queryInterface|queryRunner|pgm|TableUtils/i.test(sourceOf(call.callee)))
      );
    }) ?? true
  );
}

/** What a file tells about its database, apart from its statements and connections. */
export function factsOf(fileContext: FileContext): Facts {
  const { module } = fileContext;
  const { calls, imports, classes } = module.terms;
  const names = calls.flatMap((call) => {
    const index = registeredAt(call);
    if (index === undefined) return [];
    const argument = call.args[index] ?? keywordOf(call, 'name');
    return (
      (argument &&
        fileContext.attempt(() => variantsOf(fileContext, argument).map(({ value }) => exactString(value)))) ?? [
        undefined,
      ]
    );
  });
  const importsAny = (pattern: RegExp): boolean => imports.some(({ specifier }) => pattern.test(specifier));
  const isModel = classes.some(
    ({ scope, bases }) =>
      scope.variables.has('__tablename__') || bases.some((base) => /^(?:db|models)\.Model$/.test(sourceOf(base))),
  );
  return {
    systems: systemsOf(module),
    functions: [...new Set(names.filter((name) => name !== undefined))],
    addsUnknownFunctions:
      names.includes(undefined) || importsAny(EXTENSION_IMPORT) || calls.some(({ name }) => LOADS_EXTENSION.test(name)),
    makesUnseenTables: isModel || importsAny(ORM_IMPORT) || calls.some((call) => makesTables(fileContext, call)),
    enablesForeignKeys:
      /\.pragma\(\s*["'`]foreign_keys|setForeignKeyConstraintsEnabled|enforceForeignKeys|SQLITE_DBCONFIG_ENABLE_FKEY|[?&]_?foreign_keys=|["']foreign_keys["']/.test(
        module.text,
      ),
  };
}
