import { basename } from 'node:path';
import { isEqual } from '../incremental/equality';
import { Memo, memoized, memoizedByName, observe, readEverything } from '../incremental/memo';
import { readStatement, segmentsOf } from '../schema/sources/steps';
import { placeOf } from '../snippet/mapping';
import type { Connection, Routine, Snippet } from '../snippet/snippet';
import type { UpgradeSign } from '../snippet/upgrade-sign';
import { fold, nameKey } from '../sql/names';
import { contains, type Place, type Span } from '../text/span';
import type { UpgradeEvidence } from './schema/older-schema';

/** A source file, as the search for upgrade code sees it. */
export interface UpgradeFile {
  readonly path: string;
  readonly text: string;
  readonly snippets: readonly Snippet[];
  readonly extraction?:
    | {
        readonly routines: readonly Routine[];
        readonly upgradeSigns: readonly UpgradeSign[];
        readonly connections: readonly Connection[];
      }
    | undefined;
}

export interface UpgradeFiles {
  /** Those that have to do with SQL. */
  readonly files: ReadonlyMap<string, UpgradeFile>;
  /** The path from the workspace's root. */
  shorten(path: string): string;
  isTest(path: string): boolean;
  /** A file that is not among `files` has the word. */
  isUsedElsewhere(word: string): boolean;
}

/** Such a word supports evidence, and is none by itself: `upgrade_plan` may sell a subscription. */
const UPGRADE_WORD = /(?<![a-zA-Z])(?:migrat|upgrad|downgrad|patch(?:es)?\b|MIGRAT|UPGRAD)|Migrat|Upgrad|Downgrad/;
/** `0003_tags`, `m012_add_tags`, `Migration_9_10` and `v1_to_v2`. */
const NUMBERED =
  /^[_vVm]*\d+[._-]|\d_\d|\d_?[tT]o_?[vV]?\d|[tT]o_?(?:[vV](?:ersion)?)?_?\d|(?:igrat|pgrad)[a-z]*_?[vV]?\d|_[vV]\d+$/;
const ASKS_FOR_COLUMNS = /table_x?info|column|^sql$/;
const MOST_CALLERS_DEEP = 5;

const FINDINGS: Readonly<Record<UpgradeSign['kind'], string>> = {
  'entry-point': 'it runs in an upgrade',
  'numbered-step': 'it is one of a series of upgrade steps',
  'version-test': "a test of the schema's version controls it",
  'schema-test': 'a test of the schema controls it',
  'failed-probe': 'it changes the schema after the driver has refused a statement',
  'caught-error': "the code catches the driver's error",
  'ignored-error': 'the code ignores any error',
};

const isFromTry = (kind: UpgradeSign['kind']): boolean => kind === 'caught-error' || kind === 'ignored-error';

interface Region extends UpgradeEvidence {
  readonly span: Span;
}

/** An ALTER TABLE or DROP TABLE. */
interface TableChange {
  readonly at: Span;
  readonly routine: Routine | undefined;
  readonly cause: Place;
  readonly tables: readonly string[];
  readonly action: 'adds' | 'drops' | 'reshapes';
}

const positionOf = ({ call, expression }: Snippet): Place => call?.place ?? expression;

type ChangeInText = Pick<TableChange, 'tables' | 'action'> & { readonly segment: Span };

const changesInText = memoized((snippet: Snippet): ChangeInText[] => {
  if (snippet.evidence === 'model' || !/\b(?:alter|drop)\s+table\b/i.test(snippet.text)) return [];
  const created = new Set<string>();
  return segmentsOf(snippet, 'sqlite').flatMap((segment): ChangeInText[] => {
    const isDdl = /^(?:alter|drop|create)/i.test(snippet.text.slice(segment.start, segment.start + 6));
    const statement = isDdl ? readStatement(snippet, segment, 'sqlite') : '';
    const ddl = typeof statement === 'string' ? undefined : statement.ddl;
    if (ddl?.object !== 'table') return [];
    if (ddl.verb === 'CREATE') return (created.add(nameKey(ddl.name)), []);
    const { alteration } = ddl;
    const renamed = alteration?.action === 'rename-table' ? [nameKey(alteration.to)] : [];
    if (created.has(nameKey(ddl.name)) && renamed.length === 0) return [];
    const action = !alteration ? 'drops' : alteration.action === 'add-column' ? 'adds' : 'reshapes';
    return [{ segment, tables: [nameKey(ddl.name), ...renamed], action }];
  });
});

function changesIn(snippet: Snippet): TableChange[] {
  return changesInText(snippet).map(({ segment, tables, action }) => ({
    at: positionOf(snippet),
    routine: snippet.routine,
    cause: placeOf(snippet, segment),
    tables,
    action,
  }));
}

/** What one file shows by itself. */
function regionsOf({ path, text, snippets, extraction }: UpgradeFile, shortPath: string, isTest: boolean): Region[] {
  const changes = snippets.flatMap(changesIn);
  const { routines = [], upgradeSigns = [] } = extraction ?? {};
  const whole = { start: 0, end: text.length };
  const step = (span: Span, cause: Place): Region => ({
    span,
    cause,
    finding: FINDINGS['numbered-step'],
    isConclusive: true,
  });
  const [hasWord, isNumbered] = [UPGRADE_WORD.test(shortPath), NUMBERED.test(basename(path))];
  const support =
    changes.find(({ action }) => hasWord || action !== 'drops') ??
    upgradeSigns.find(({ kind }) => hasWord && !isFromTry(kind) && kind !== 'failed-probe');
  if ((hasWord && isNumbered) || ((hasWord || isNumbered) && support))
    return [step(whole, support?.cause ?? { file: path, start: 0, end: 0 })];

  // `LegacyReader` opens a file of its own and creates nothing in it.
  const [opened] = extraction?.connections ?? [];
  if (
    opened &&
    (hasWord || /legacy/i.test(shortPath)) &&
    !snippets.some(({ text: sql }) => /\bcreate\s+table\b/i.test(sql))
  )
    return [
      {
        span: whole,
        cause: opened.place,
        finding: 'its file opens a database to carry its data over',
        isConclusive: true,
      },
    ];

  const changesWithin = (span: Span): TableChange[] => changes.filter(({ at }) => contains(span, at));
  const steps = routines.flatMap(({ name, span }) => {
    const [named, numbered] = [UPGRADE_WORD.test(name), NUMBERED.test(name)];
    if (!named && !numbered) return [];
    const own = changesWithin(span)[0] ?? upgradeSigns.find((sign) => named && contains(span, sign.span));
    return own || (named && numbered)
      ? step(span, own?.cause ?? { file: path, start: span.start, end: span.start })
      : [];
  });
  const signs = upgradeSigns.flatMap(({ kind, span, cause, isConclusive, words }): Region[] => {
    const region = { span, cause, finding: FINDINGS[kind] };
    const around = kind.endsWith('-test') ? (innermost(routines, span.start)?.span ?? whole) : span;
    const isSupported = !isFromTry(kind) && changesWithin(around).some(({ action }) => action !== 'drops');
    if (isConclusive || isSupported) return [{ ...region, isConclusive: true }];
    if (kind === 'schema-test')
      return [
        {
          ...region,
          tables: words,
          isConclusive: true,
          isAboutExistence: !words?.some((word) => ASKS_FOR_COLUMNS.test(word)),
        },
        { ...region, isConclusive: false },
      ];
    return isFromTry(kind) ? [{ ...region, isConclusive: false, isAboutReads: kind === 'ignored-error' }] : [];
  });
  // A function that creates a table without IF NOT EXISTS can't meet an older form of it.
  const isCreatedBefore = ({ routine, at, tables }: TableChange): boolean =>
    snippets.some(
      (other) =>
        other.routine?.span.start === routine?.span.start &&
        positionOf(other).start < at.start &&
        fold(/^\s*create\s+table\s+\W?(\w+)/i.exec(other.text)?.[1] ?? '') === tables[0],
    );
  const rebuilds = changes
    .filter((change) => !(change.action === 'adds' && isTest) && (change.tables.length > 1 || !isCreatedBefore(change)))
    .map(({ routine, at, cause, tables, action }): Region => ({
      // Once a table is dropped, no older form of it is left.
      span: routine ? { ...routine.span, ...(action === 'drops' && { end: at.end }) } : extraction ? at : whole,
      cause,
      tables,
      finding:
        action === 'adds' ? 'the same code adds columns to the table' : 'the same code rebuilds or drops the table',
      isConclusive: action !== 'adds',
    }));
  return [...steps, ...signs, ...rebuilds];
}

function innermost(routines: readonly Routine[], offset: number): Routine | undefined {
  const around = routines.filter(({ span }) => span.start <= offset && offset < span.end);
  return around.reduce<Routine | undefined>(
    (best, each) => (best && best.span.start > each.span.start ? best : each),
    undefined,
  );
}

export const isForAllTables = ({ isConclusive, tables }: UpgradeEvidence): boolean => isConclusive && !tables;
const wordsIn = ({ text }: UpgradeFile, spans: readonly Span[]): Set<string> =>
  new Set(spans.flatMap(({ start, end }) => text.slice(start, end).match(/[\w$]+/g) ?? []));
const routineNamesIn = memoized(
  ({ extraction }: UpgradeFile) => (extraction?.routines ?? []).map(({ name }) => name),
  isEqual,
);
const wordsOfRoutinesIn = memoized((file: UpgradeFile) =>
  memoizedByName(
    (name) => wordsIn(file, file.extraction?.routines.flatMap((each) => (each.name === name ? each.span : [])) ?? []),
    isEqual,
  ),
);

/** Where the file has the name as a word, apart from imports, exports and comments. */
function usesIn({ text }: UpgradeFile, name: string): number[] {
  const uses: number[] = [];
  for (let index = text.indexOf(name); index >= 0; index = text.indexOf(name, index + name.length)) {
    if (/[\w$]/.test(text.charAt(index - 1) + text.charAt(index + name.length))) continue;
    const line = text.slice(text.lastIndexOf('\n', index) + 1, index);
    const isMention =
      /^\s*(?:import|from|export|#|\/?\*|\/\/)|\bexports\b|^\s*$/.test(line) && text[index + name.length] !== '(';
    if (!isMention && !/^\s*(?:#|\*|\/\/)/.test(line)) uses.push(index);
  }
  return uses;
}

const usesInFile = memoized((file: UpgradeFile) => memoizedByName((name) => usesIn(file, name)));

/** Finds the code that is written for an older schema, by its structure. */
export class UpgradeCode {
  private readonly byCallers = new Memo(() => (readEverything(), new Map<Routine, UpgradeEvidence | undefined>()));
  /** The names of all functions that upgrade code may lead to. Only these are worth a search for their callers. */
  private readonly callees = new Memo(() => this.findCallees());
  private readonly regionsIn = memoized((file: UpgradeFile) =>
    regionsOf(file, this.workspace.shorten(file.path), this.workspace.isTest(file.path)),
  );
  private readonly wordsOfRegionsIn = memoized((file: UpgradeFile) => {
    const regions = file.extraction ? this.regionsIn(file).filter(isForAllTables) : [];
    return wordsIn(
      file,
      regions.map(({ span }) => span),
    );
  }, isEqual);
  private readonly filesWith = memoizedByName((name) =>
    [...this.workspace.files.values()].filter((file) => observe(() => file.text.includes(name))),
  );

  constructor(private readonly workspace: UpgradeFiles) {}

  evidenceFor(snippet: Snippet): UpgradeEvidence[] {
    const position = positionOf(snippet);
    // A loop may run the SQL of a list of steps that is written elsewhere.
    const written = snippet.pieces[0]?.source;
    const listed = written && !contains(position, written) ? this.regionsAt(written).filter(isForAllTables) : [];
    return [...this.evidenceAt(position, 0), ...listed];
  }

  private regionsAt({ file: path, start }: Place): Region[] {
    const file = this.workspace.files.get(path);
    return file ? this.regionsIn(file).filter(({ span }) => span.start <= start && start < span.end) : [];
  }

  private evidenceAt(place: Place, depth: number): UpgradeEvidence[] {
    const own = this.regionsAt(place);
    const routine = own.some(isForAllTables)
      ? undefined
      : innermost(this.workspace.files.get(place.file)?.extraction?.routines ?? [], place.start);
    // A name such as `db` or `c` is more often some variable's.
    if (!routine || routine.name.length < 3 || depth > MOST_CALLERS_DEEP || !this.callees.get().has(routine.name))
      return own;
    const byCallers = this.byCallers.get();
    if (!byCallers.has(routine)) {
      // Functions that call each other find this entry, which ends the search.
      byCallers.set(routine, undefined);
      byCallers.set(routine, this.evidenceOfCallers(routine, place.file, depth));
    }
    const inherited = byCallers.get(routine);
    return inherited ? [inherited, ...own] : own;
  }

  /** A function that live code also calls is live code. Calls are matched by name, so a namesake's callers count too. */
  private evidenceOfCallers({ name, span }: Routine, home: string, depth: number): UpgradeEvidence | undefined {
    let evidence: UpgradeEvidence | undefined;
    for (const file of this.filesWith(name)) {
      const { path, text } = file;
      if (path !== home && this.workspace.isTest(path)) continue;
      for (const index of usesInFile(file)(name)) {
        if (path === home && index < span.end && !text.slice(index, span.start).includes('\n')) continue;
        const cause = { file: path, start: index, end: index + name.length };
        if (!this.evidenceAt(cause, depth + 1).some(isForAllTables)) return undefined;
        evidence ??= { cause, finding: 'only upgrade code calls its function', isConclusive: true };
      }
    }
    return evidence && !this.workspace.isUsedElsewhere(name) ? evidence : undefined;
  }

  private findCallees(): ReadonlySet<string> {
    const names = new Set<string>();
    // A name that several functions have has live callers too, so it gets no home.
    const homes = new Map<string, UpgradeFile | undefined>();
    for (const file of this.workspace.files.values()) {
      for (const name of routineNamesIn(file)) homes.set(name, homes.has(name) ? undefined : file);
      for (const word of this.wordsOfRegionsIn(file)) names.add(word);
    }
    for (const name of names) {
      const home = homes.get(name);
      if (home) for (const word of wordsOfRoutinesIn(home)(name)) names.add(word);
    }
    return names;
  }
}
