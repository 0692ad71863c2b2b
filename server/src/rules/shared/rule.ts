import type { Catalog } from '../../schema/model/catalog';
import type { PlacedStatement, Table } from '../../schema/model/table';
import type { Rebuild } from '../../schema/upgrades/rebuilds';
import type { Rehearsal } from '../../schema/upgrades/rehearsal';
import type { RunStatement } from '../../schema/upgrades/statements';
import type { Trials } from '../../schema/upgrades/trials';
import type { Upgrade } from '../../schema/upgrades/upgrade';
import type { BoundValue } from '../../snippet/call';
import type { Snippet } from '../../snippet/snippet';
import type { WrittenValue } from '../../snippet/written-values';
import type { Dialect } from '../../sql/dialect';
import type { Statement } from '../../sql/statement';
import type { Token } from '../../sql/tokens';
import type { Edit, FileEdit } from '../../text/edits';
import type { Place, Span } from '../../text/span';
import type { CompileInput, Refusal, RefusalKind, Verdict } from '../../verdict/verdict';
import type { Extension } from './sqlite-feature';

export const SEVERITIES = ['error', 'warning', 'info', 'hint'] as const;

export type Severity = (typeof SEVERITIES)[number];

/** A proposal. It is offered only if checking its result shows the finding gone and no new error. */
export interface Fix {
  readonly title: string;
  /** The author can hardly have meant anything else, and it does no harm even if our schema is stale or the SQL is for another system. */
  readonly safe: boolean;
  /** Edits of the SQL, in the same offsets as the finding. They are escaped for their literal later. */
  readonly edits: readonly Edit[];
  /** Edits of the code around the SQL, as they are to be written. */
  readonly fileEdits?: readonly FileEdit[];
  /** The statement that `edits` are for, when that is a CREATE TABLE somewhere else. */
  readonly definition?: PlacedStatement;
  /** The edits add a statement after this one, so only the whole file can prove them. */
  readonly addsStatement?: boolean;
}

export interface Finding {
  /** A span of the SQL, or a place in the code around it. */
  readonly span: Span | Place;
  /** Where to show a finding about a span of the SQL, when that is not where the span is written. */
  readonly shownAt?: Place;
  /** Plain text, with names and SQL between backticks. */
  readonly message: string;
  /** When it differs from the rule's. */
  readonly severity?: Severity;
  /** The preferred fix first. Called only when someone wants them. */
  readonly fixes?: () => readonly Fix[];
  /** The definition that explains the finding. */
  readonly related?: { readonly table: Table; readonly column?: string };
  /** Findings in one file with the same code and group are one fault repeated. The message is the default. */
  readonly group?: string;
  /** Its group takes in only the variants of one expression. */
  readonly isGroupedByExpression?: boolean;
  /** Only the first of its group is shown. The others still offer their fixes. */
  readonly once?: boolean;
  /** The code works. When its group repeats in a file, it is shown once, with a count. */
  readonly isHarmless?: boolean;
}

export interface OldestSqlite {
  readonly version: string;
  readonly reason: string;
  readonly isEstimate: boolean;
  /** A platform's own build, with the release from which it has an extension, or false if it never does. */
  readonly build?: { readonly name: string; readonly extensions: Partial<Record<Extension, string | false>> };
}

/** What the project's statements do to one table. */
export interface TableUsage {
  readonly values: readonly WrittenValue[];
  /** Each CREATE INDEX on it. */
  readonly indexes: readonly string[];
  readonly isDeletedFrom: boolean;
}

/** What holds for the whole file that the SQL is in. */
export interface ProjectFacts {
  /** The oldest SQLite that the code must run on, and what says so. */
  readonly oldestSqlite?: OldestSqlite;
  /** The functions that the workspace registers, folded, and whether there can be no others. */
  registeredFunctions(): { readonly names: ReadonlySet<string>; readonly areAll: boolean };
  /** Every ALTER TABLE and DROP TABLE in the workspace for the table with this folded name. */
  changesTo(table: string): readonly Statement[];
  /** Some code in the project turns foreign keys on. */
  enablesForeignKeys(): boolean;
  /** Some code in the workspace speaks of SQL Server's IDENTITY_INSERT. */
  setsIdentityInsert(): boolean;
  /** Some code may teach a driver to bind further types. */
  registersAdapters(): boolean;
  /** Some other file's code speaks of committing. */
  commitsElsewhere(): boolean;
  /** The name is folded. */
  usageOf(table: string): TableUsage;
  /** The whole workspace has been read. */
  readonly isComplete: boolean;
}

/** One statement, with all that a rule may ask about it. Offsets are the statement's own. */
export interface StatementContext extends CompileInput {
  readonly verdict: Verdict;
  readonly projectFacts: ProjectFacts;
  /** Where the statement starts in the snippet. */
  readonly offset: number;
  /** The table that an INSERT or UPDATE writes to, when its columns are known for sure. */
  readonly target?: Table;
  /** The schema once the whole snippet has run. */
  readonly finalCatalog: () => Catalog;
  /** The snippet is a dump of rows rather than something a person wrote. */
  readonly isBulk: boolean;
  /** The known values that the call binds to each placeholder. */
  readonly boundValues: ReadonlyMap<Token, readonly BoundValue[]>;
}

export interface CheckedStatement {
  readonly offset: number;
  readonly statement: Statement;
  readonly verdict: Verdict;
  /** The names of its result columns under each plausible schema, the longest list first; undefined when they are not certain. */
  resultColumns(): readonly (readonly string[])[] | undefined;
  /** Those under the likeliest schema alone, which takes one compile. */
  likeliestResultColumns(): readonly string[] | undefined;
}

/** A snippet of code, for rules about the call. Offsets are the snippet's. */
export interface SnippetContext {
  readonly snippet: Snippet;
  readonly dialect: Dialect;
  readonly statements: readonly CheckedStatement[];
  readonly projectFacts: ProjectFacts;
}

/** One version's way through an upgrade, as SQLite ran it. */
export interface UpgradeContext {
  readonly upgrade: Upgrade;
  readonly rehearsal: Rehearsal;
  readonly rebuilds: readonly Rebuild[];
  /** The same for a fresh install, where other code makes that. */
  readonly install: Rehearsal | undefined;
  readonly trials: Trials;
}

/** Its offsets are those of the statement that it names. */
export interface UpgradeFinding extends Finding {
  readonly run: RunStatement;
  readonly span: Span;
}

/** A small workspace: file contents by path. A file named *.db is given as the SQL that builds it. */
export type Example = Readonly<Record<string, string>>;

export interface Rule {
  readonly code: string;
  readonly severity: Severity;
  readonly offByDefault?: boolean;
  /** It also applies to other systems than SQLite. */
  readonly anyDialect?: boolean;
  readonly docs: {
    /** One sentence. */
    readonly summary: string;
    /** Why it matters and when the rule is silent, in Markdown. */
    readonly details: string;
    readonly fixes: readonly string[];
    /** The tests check that `wrong` has this finding and `right` has none. Both get the files of `given`. */
    readonly given?: Example;
    readonly wrong: Example;
    readonly right: Example;
  };
  /** The refusals that `explain` is shown. */
  readonly explains?: {
    readonly kinds: readonly RefusalKind[];
    /** The codes of the rules that get a refusal when they take it too, because they know more of its cause. */
    readonly yieldsTo?: readonly string[] | 'all';
  };
  /** Takes a refusal as its own by returning findings, even none. */
  explain?(refusal: Refusal, context: StatementContext): readonly Finding[] | undefined;
  /** The only statements that `inspect` is shown: INSERT and UPDATE, or CREATE, ALTER and DROP. */
  readonly inspects?: 'writes' | 'definitions';
  /** Looks for what the database doesn't refuse. */
  inspect?(context: StatementContext): readonly Finding[] | undefined;
  /** Looks at SQL in code together with its call. */
  inspectSnippet?(context: SnippetContext): readonly Finding[] | undefined;
  /** Looks at a whole upgrade, once for each starting version that can show something new. */
  inspectUpgrade?(context: UpgradeContext): readonly UpgradeFinding[];
}
