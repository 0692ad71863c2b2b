import { posix } from 'node:path';
import { followCall } from '../../../analysis/extract/call-paths';
import { type FileContext, routineOf } from '../../../analysis/extract/file-context';
import type { Library, LibraryReader } from '../../../analysis/extract/library';
import { type CallTerm, type Module, placeOf, type RoutineInfo } from '../../../analysis/flow/terms';
import { directoryOf } from '../../../analysis/ir/source-paths';
import { enter, nameOrigin } from '../../../analysis/values/objects';
import type { Snippet } from '../../../snippet/snippet';
import { HOLE } from '../../../sql/tokens';
import { contains, type Place } from '../../../text/span';
import { frameworkTables, modelSnippet, type ModelStatement } from '../ddl';
import { Declarations } from './declarations';
import { KNEX } from './knex';
import { KYSELY } from './kysely';
import { OTHER_BUILDERS } from './other-builders';
import { type SchemaBuilder, underCondition } from './schema-builder';
import { QUERY_INTERFACE } from './sequelize-migrations';
import { QUERY_RUNNER } from './typeorm-migrations';

const BUILDERS: readonly SchemaBuilder[] = [QUERY_RUNNER, QUERY_INTERFACE, KYSELY, KNEX, OTHER_BUILDERS];
const USES_BUILDER = /\.schema\b|\.(?:create|alter)Table\(|\bquery(?:Interface|Runner)\b|[sS]equelize/;
const HAS_UP = /(?:\.up\s*=|\bup\s*[(:]|\b(?:const|let|var)\s+up\b)/;

interface Change {
  readonly builder: SchemaBuilder;
  readonly statements: readonly ModelStatement[];
}

const isUnknown = (statement: ModelStatement): boolean =>
  statement.some((part) => typeof part !== 'string' && 'text' in part && part.text.includes(HOLE));

/** TypeORM sorts by the time in the name of the class. The others sort file names as text, so 10 comes before 2. */
function idOf({ path, text }: Module): string {
  const time = /\bclass\s+\w*?(\d{13})\s+implements\s+MigrationInterface/.exec(text)?.[1];
  return (time ?? path.slice(directoryOf(path).length + 1)).replace(/\d/g, '$& ');
}

/** Finds the calls of schema builders in a file, and the migrations that they belong to. */
class MigrationReader implements LibraryReader {
  private readonly read: Declarations;
  private readonly module: Module;
  /** The file's functions that were read with the arguments of their callers. */
  private readonly followed: Place[] = [];

  constructor(private readonly fileContext: FileContext) {
    this.read = new Declarations(fileContext);
    this.module = fileContext.module;
  }

  remainingSnippets(): readonly Snippet[] {
    const { calls } = this.module.terms;
    const routines = [...new Set(calls.flatMap(({ context }) => context.routine ?? []))];
    const [ups, downs] = ['up', 'down'].map((name) => routines.filter((routine) => routine.name === name));
    const steps = (ups ?? []).flatMap((up, index, all) =>
      this.step(up, downs?.length === all.length ? downs[index] : undefined, all.length > 1 ? index : undefined),
    );
    const callsBuilder = calls.some(({ name }) => BUILDERS.some(({ methods }) => methods.has(name)));
    const others = (callsBuilder ? calls : [])
      .filter(({ context: { routine } }) => steps.length === 0 || !/^(?:up|down)$/.test(routine?.name ?? ''))
      .flatMap((call) => this.snippetsAt(call, false).snippets);
    return [
      ...steps,
      ...others.filter(({ expression }) => !this.followed.some((place) => contains(place, expression))),
    ];
  }

  /** `index` is set when one file holds several migrations. */
  private step(up: RoutineInfo, down: RoutineInfo | undefined, index: number | undefined): Snippet[] {
    const { module } = this;
    const [forward, back] = [this.run(up), this.run(down)];
    const builder = forward.builder ?? back.builder ?? BUILDERS.find(({ sign }) => sign?.test(module.text));
    if (!builder) return [];
    const place = { file: module.path, start: up.start, end: up.start };
    const migration = {
      // The path keeps its own separators.
      folder: index === undefined ? module.path.slice(0, directoryOf(module.path).length) : module.path,
      id: index === undefined ? idOf(module) : String(up.start),
      up: [place, ...forward.places],
      down: back.places,
    };
    const first = modelSnippet(place, [frameworkTables(place, builder.ownTables)], { migration });
    return [first, ...forward.snippets, ...back.snippets];
  }

  private run(routine: RoutineInfo | undefined): { places: Place[]; snippets: Snippet[]; builder?: SchemaBuilder } {
    const calls = routine ? this.module.terms.calls.filter(({ context }) => context.routine === routine) : [];
    const results = calls.map((call) => ({ call, ...this.snippetsAt(call, true) }));
    return {
      places: results.flatMap(({ call, helpers }) => [placeOf(call), ...helpers]),
      snippets: results.flatMap(({ snippets }) => snippets),
      builder: results.find(({ builder }) => builder)?.builder,
    };
  }

  /** What one call does to the schema, itself or through the project's functions. `helpers` are those in this file. */
  private snippetsAt(
    start: CallTerm,
    isInMigration: boolean,
  ): { snippets: readonly Snippet[]; helpers: Place[]; builder?: SchemaBuilder } {
    const { read, module } = this;
    const helpers: Place[] = [];
    let builder: SchemaBuilder | undefined;
    const statementsOf = (): ModelStatement[] => {
      const reached = followCall<Change>(read.evaluator, start, {
        targetAt: (call, { entered }) => this.changeBy(call, entered.at(-1)?.calls ?? module.terms.calls),
        enter: (call) => {
          const entered = isInMigration || this.isOwnHelper(call) ? enter(read.evaluator, call) : undefined;
          if (entered?.callee.module === module) helpers.push(placeOf(entered.callee));
          return entered;
        },
      });
      builder ??= reached?.[0]?.target.builder;
      return (reached ?? []).flatMap(({ target, condition }) =>
        underCondition(read, start, condition, target.statements),
      );
    };
    const snippets = read.snippetsOf(start, () => {
      const statements = read.forEachItem(statementsOf);
      if (statements.length === 0 || (!isInMigration && this.isReadAtCallers(start, statements))) return [];
      // The calls of a chain all start at one offset, so each is placed from its own name on.
      const expression = placeOf({ ...nameOrigin(start), end: start.end });
      return [modelSnippet(expression, statements, { routine: routineOf(start.context) })];
    });
    if (snippets.length > 0) this.followed.push(...helpers);
    return { snippets, helpers, builder };
  }

  private changeBy(call: CallTerm, neighbours: readonly CallTerm[]): Change | undefined {
    for (const builder of BUILDERS) {
      const isOfLibrary = builder.methods.has(call.name) && this.read.value(call.callee)?.kind === 'opaque';
      const statements = isOfLibrary ? builder.statementsOf(this.read, call, neighbours) : undefined;
      if (statements) return { builder, statements };
    }
    return undefined;
  }

  /** Outside migrations, only a function of this file is followed, and only if it has a builder's call and arguments. */
  private isOwnHelper(call: CallTerm): boolean {
    const callee = call.args.length > 0 ? this.fileContext.localEvaluator.value(call.callee) : undefined;
    if (callee?.kind !== 'function' || contains(callee.term, call)) return false;
    return USES_BUILDER.test(callee.term.module.text.slice(callee.term.start, callee.term.end));
  }

  /** `addColumn(knex, table, name)` in a file of helpers is read in the migrations that call it. */
  private isReadAtCallers({ context: { routine } }: CallTerm, statements: readonly ModelStatement[]): boolean {
    if (!routine?.name || !statements.some(isUnknown)) return false;
    const stem = posix.parse(this.module.path.replaceAll('\\', '/')).name;
    return this.read.evaluator.moduleGraph
      .matching(HAS_UP)
      .some(({ text }) => text.includes(`${routine.name}(`) && (stem === 'index' || text.includes(stem)));
  }
}

export const SCHEMA_BUILDERS: Library = {
  languages: ['javascript'],
  mentions: [
    /\.schema\s*\.\s*\w+\(|\.(?:add|rename)Columns?\(\s*['"]|\.(?:create|alter)Table\(|\bquery(?:Interface|Runner)\b/,
    /\bup\b[^;]{0,40}\b(?:[kK]nex|Kysely)\b/,
  ],
  reader: {
    appliesTo: ({ text }) => USES_BUILDER.test(text) || HAS_UP.test(text),
    create: (fileContext) => new MigrationReader(fileContext),
  },
};
