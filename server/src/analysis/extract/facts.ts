import type { Dialect } from '../../sql/dialect';
import { annotationsOf } from '../flow/annotations';
import { spanning } from '../../text/span';
import { type BodyTerms, type CallTerm, keywordOf, type Module, sourceOf } from '../flow/terms';
import { exactString } from '../values/text';
import { Connections } from './connections';
import { systemOfUrl } from './database-urls';
import type { Extraction } from './extraction';
import { driversOf, type FileContext } from './file-context';
import type { Tasks } from './tasks';
import { tablesMadeFromData, unreadModelsIn } from './unread-tables';
import { signsOfDefinitions, signsOfHandlers, signsOfTests } from './upgrade-signs';
import { variantsOf } from './variants';

type Facts = Pick<
  Extraction,
  | 'systems'
  | 'connections'
  | 'functions'
  | 'addsUnknownFunctions'
  | 'unreadTables'
  | 'routines'
  | 'upgradeSigns'
  | 'enablesForeignKeys'
>;

const LOADS_EXTENSION = /^(?:load_?extension|enable_?load_?extension)$/i;
const EXTENSION_IMPORT = /^(?:sqlite[-_](?:vec|vss|regex|ulid|zstd|spatialite)|sqlean|spatialite)/;

function systemsOf(module: Module): Dialect[] {
  const imported = module.terms.imports.flatMap(
    ({ specifier }) => module.libraries.systemImports.find(([, pattern]) => pattern.test(specifier))?.[0] ?? [],
  );
  return [
    ...new Set([
      ...driversOf(module).flatMap((row) => row.dialect ?? []),
      ...imported,
      ...module.libraries.systemSettings.flatMap(([system, pattern]) => (module.has(pattern) ? system : [])),
      ...[...module.terms.urls].flatMap((url) => systemOfUrl(url) ?? []),
    ]),
  ];
}

/** Which argument names the SQL function that the call registers. */
function registeredAt(call: CallTerm): number | undefined {
  return call.module.libraries.functionRegistrars.find(
    ({ method, form }) => method.test(call.name) && (form?.test(sourceOf(call)) ?? true),
  )?.nameAt;
}

/** The SQL functions that decorators register, as `@db.func()` does. */
function registeredByDecorators(fileContext: FileContext): (string | undefined)[] {
  const { terms, libraries } = fileContext.module;
  const registrars = libraries.functionRegistrars.filter(({ decorates }) => decorates);
  return (registrars.length > 0 ? [...terms.functions, ...terms.classes] : []).flatMap((term) =>
    annotationsOf(term).flatMap((call) => {
      const registrar = registrars.find(
        ({ method, form }) => method.test(call.name) && (form?.test(sourceOf(call)) ?? true),
      );
      const argument = registrar && (call.args[registrar.nameAt] ?? keywordOf(call, 'name'));
      if (!argument) return registrar ? [term.node.name] : [];
      return [fileContext.attempt(() => exactString(fileContext.evaluator.value(argument)))];
    }),
  );
}

/** What the calls of one section tell. A function's name is undefined when it can't be read. */
interface SectionFacts extends Pick<Extraction, 'connections' | 'unreadTables'> {
  readonly functions: readonly (string | undefined)[];
  readonly tests: Extraction['upgradeSigns'];
  readonly handlers: Extraction['upgradeSigns'];
}

function factsOfSection(fileContext: FileContext, tasks: Tasks, terms: BodyTerms): SectionFacts {
  const { calls } = terms;
  const functions = calls.flatMap((call) => {
    if (LOADS_EXTENSION.test(call.name)) return [undefined];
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
  return {
    functions,
    connections: tasks.intern(new Connections(fileContext).among(calls)),
    unreadTables: tasks.intern(tablesMadeFromData(fileContext, calls)),
    tests: signsOfTests(fileContext, terms),
    handlers: signsOfHandlers(fileContext.module, terms),
  };
}

/** What a file tells about its database, apart from its statements. */
export function factsOf(fileContext: FileContext, tasks: Tasks): Facts {
  const { module } = fileContext;
  const { imports } = module.terms;
  const sections = module.sections.map((section, index) =>
    tasks.run(fileContext, `facts ${index}`, (context) => factsOfSection(context, tasks, section.terms)),
  );
  const names = [...sections.flatMap(({ functions }) => functions), ...registeredByDecorators(fileContext)];
  const importsAny = (pattern: RegExp): boolean => imports.some(({ specifier }) => pattern.test(specifier));
  return {
    systems: systemsOf(module),
    functions: [...new Set(names.filter((name) => name !== undefined))],
    addsUnknownFunctions: names.includes(undefined) || importsAny(EXTENSION_IMPORT),
    connections: sections.flatMap(({ connections }) => connections),
    unreadTables: [...sections.flatMap(({ unreadTables }) => unreadTables), ...tasks.intern(unreadModelsIn(module))],
    routines: module.terms.functions.flatMap((term) => (term.name ? { name: term.name, span: spanning(term) } : [])),
    upgradeSigns: [
      ...signsOfDefinitions(module),
      ...sections.flatMap(({ tests }) => tests),
      ...sections.flatMap(({ handlers }) => handlers),
    ],
    enablesForeignKeys:
      /\.pragma\(\s*["'`]foreign_keys|setForeignKeyConstraintsEnabled|\bForeignKey\(\s*entity\b|enforceForeignKeys|SQLITE_DBCONFIG_ENABLE_FKEY|[?&]_?foreign_keys=|["']foreign_keys["']/.test(
        module.text,
      ),
  };
}
