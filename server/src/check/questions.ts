import { isEqual } from '../incremental/equality';
import { readEverything } from '../incremental/memo';
import type { ProjectFacts } from '../rules/shared/rule';
import type { Catalog } from '../schema/model/catalog';
import type { Doubt } from '../schema/model/doubt';
import { type PlacedStatement, Table } from '../schema/model/table';
import { Statement } from '../sql/statement';

/** What a check can ask about the world outside its own text. */
export interface Subject {
  readonly catalog: Catalog;
  readonly laterCatalog?: Catalog | undefined;
  readonly projectFacts: ProjectFacts;
}

type Question<Of, Answer = unknown> = (of: Of) => Answer;
type Ask<Of> = <Answer>(key: string, question: Question<Of, Answer>) => Answer;

/** The signature of an open table leaves out the columns and indexes that are known. */
function substanceOf({ signature, definition, indexesAndTriggers, structure, open, source }: Table): unknown {
  const known = open
    ? [structure.columns.map(({ name }) => name), indexesAndTriggers.map((each) => each.definition)]
    : [];
  return [signature, definition, source, known];
}

function isSameTable(a: Table, b: Table, isSameStep: (a: PlacedStatement, b?: PlacedStatement) => boolean): boolean {
  return (
    isEqual(substanceOf(a), substanceOf(b)) &&
    a.history.length === b.history.length &&
    a.history.every((step, index) => isSameStep(step, b.history[index]))
  );
}

const isSameStatement = (a: PlacedStatement, b?: PlacedStatement): boolean =>
  a.snippet === b?.snippet && a.offset === b.offset;
const isWrittenAlike = ({ snippet }: PlacedStatement, b?: PlacedStatement): boolean =>
  snippet.routine?.name === b?.snippet.routine?.name && snippet.connection?.path === b?.snippet.connection?.path;

function askingCatalog(ask: Ask<Catalog>): Catalog {
  const lookup: Catalog['lookup'] = (name, temporary = false) =>
    ask(`lookup ${temporary} ${name}`, (catalog) => catalog.lookup(name, temporary));
  const numbers = new Map<object | undefined, number>();
  const numberOf = (argument?: object): number => numbers.get(argument) ?? numbers.set(argument, numbers.size).size - 1;
  /** Another catalog is asked about its own definition in the same position. */
  const about = <Answer>(table: Table, key: string, question: (catalog: Catalog, table: Table) => Answer): Answer => {
    const index = lookup(table.key).indexOf(table);
    return ask(`${key} ${numberOf(table)}`, (catalog) => question(catalog, catalog.lookup(table.key)[index] ?? table));
  };
  /** The evidence for a doubt can move or be replaced while its substance stays. */
  const withCause = <Answer extends Doubt | undefined>(doubt: Answer): Answer => {
    if (doubt?.cause) readEverything();
    return doubt;
  };
  return {
    lookup,
    tables: () => [...ask('tables', (catalog) => catalog.tables())],
    ownerOf: (name) => ask(`owner ${name}`, (catalog) => catalog.ownerOf(name)),
    doubtOnTable: (name, own) =>
      ask(`table ${numberOf(own)} ${name}`, (catalog) => withCause(catalog.doubtOnTable(name, own))),
    doubtOnDatabases: (own) => ask(`databases ${numberOf(own)}`, (catalog) => withCause(catalog.doubtOnDatabases(own))),
    doubtOnColumn: (table, column) =>
      about(table, `column ${JSON.stringify(column)}`, (catalog, own) => withCause(catalog.doubtOnColumn(own, column))),
    knowsOfColumn: (name) => ask(`knows ${name}`, (catalog) => catalog.knowsOfColumn(name)),
    certainty: (table) => about(table, 'certainty', (catalog, own) => catalog.certainty(own)),
    doubtOnStaleColumns: (table, names) =>
      ask(`stale ${JSON.stringify([table, names])}`, (catalog) => withCause(catalog.doubtOnStaleColumns(table, names))),
    hasTemporaryTables: ask('temporary', (catalog) => catalog.hasTemporaryTables),
    isSchemaWritable: ask('writable', (catalog) => catalog.isSchemaWritable),
    closed: ask('closed', (catalog) => catalog.closed),
  };
}

function askingFacts(ask: Ask<ProjectFacts>): ProjectFacts {
  return {
    oldestSqlite: ask('oldest', (facts) => facts.oldestSqlite),
    isComplete: ask('complete', (facts) => facts.isComplete),
    registeredFunctions: () => ask('functions', (facts) => facts.registeredFunctions()),
    changesTo: (table) => ask(`changes ${table}`, (facts) => facts.changesTo(table)),
    enablesForeignKeys: () => ask('keys', (facts) => facts.enablesForeignKeys()),
    setsIdentityInsert: () => ask('identity', (facts) => facts.setsIdentityInsert()),
    registersAdapters: () => ask('adapters', (facts) => facts.registersAdapters()),
    commitsElsewhere: () => ask('commits', (facts) => facts.commitsElsewhere()),
    usageOf: (table) => ask(`usage ${table}`, (facts) => facts.usageOf(table)),
  };
}

const catalogOf = ({ catalog }: Subject): Catalog => catalog;
const laterCatalogOf = ({ catalog, laterCatalog }: Subject): Catalog => laterCatalog ?? catalog;
const factsOf = ({ projectFacts }: Subject): ProjectFacts => projectFacts;

/** What a check has asked, with the answers. While they stay the same, so does its result. */
export class Questions {
  /** The subject, with each question to it noted here. */
  readonly noting: Subject;
  private readonly asked = new Map<string, { readonly question: Question<Subject>; readonly answer: unknown }>();
  private subject: Subject | undefined;

  constructor(subject: Subject) {
    this.subject = subject;
    this.noting = {
      catalog: askingCatalog(this.asking('catalog', catalogOf)),
      laterCatalog: subject.laterCatalog && askingCatalog(this.asking('later', laterCatalogOf)),
      projectFacts: askingFacts(this.asking('facts', factsOf)),
    };
  }

  get answers(): unknown[] {
    return Array.from(this.asked.values(), ({ answer }) => answer);
  }

  /** Equal for the same questions. */
  get signature(): string {
    return [...this.asked.keys()].join('\0');
  }

  /** Lets go of the subject, which would keep a whole outdated schema alive. */
  finish(): void {
    this.subject = undefined;
  }

  /** A result that `pointsAtDefinitions` needs the very same statements to define its tables. Others need their like. */
  haveSameAnswers(subject: Subject, pointsAtDefinitions: boolean): boolean {
    const isSameStep = pointsAtDefinitions ? isSameStatement : isWrittenAlike;
    const special = (a: object, b: object): boolean | undefined => {
      if (a instanceof Table && b instanceof Table) return isSameTable(a, b, isSameStep);
      return a instanceof Statement && b instanceof Statement ? a.text === b.text : undefined;
    };
    for (const { question, answer } of this.asked.values())
      if (!isEqual(answer, question(subject), special)) return false;
    return true;
  }

  private asking<Of>(name: string, partOf: (subject: Subject) => Of): Ask<Of> {
    return <Answer>(key: string, question: Question<Of, Answer>): Answer => {
      let known = this.asked.get(name + key);
      if (!known) {
        if (!this.subject) throw new Error(`A check that is over asks for ${key}.`);
        known = { question: (subject) => question(partOf(subject)), answer: question(partOf(this.subject)) };
        this.asked.set(name + key, known);
      }
      return known.answer as Answer;
    };
  }
}
