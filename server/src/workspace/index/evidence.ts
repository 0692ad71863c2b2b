import type { Evidence } from '../../doubts/schema/context';
import type { UpgradeEvidence } from '../../doubts/schema/older-schema';
import { isForAllTables, UpgradeCode } from '../../doubts/upgrade-code';
import { haveSameItems, isEqual } from '../../incremental/equality';
import { memoized, memoizedByName } from '../../incremental/memo';
import type { Table } from '../../schema/model/table';
import type { ProjectRelation, TestRole } from '../../schema/visibility/viewpoint';
import type { Connection, Snippet } from '../../snippet/snippet';
import type { UnreadSchema } from '../../snippet/unread-schema';
import { DIALECTS } from '../../sql/dialect';
import { HOLE } from '../../sql/tokens';
import { relativePath } from '../../text/paths';
import { SoughtNames } from '../../text/word-filter';
import type { Project } from '../config/projects';
import { NameOrigins } from './name-origins';
import type { SchemaIndex } from './schema-index';

/** Where the evidence lies is asked again whenever it is shown, so its moving is no change. */
const isSameEvidence = (a: readonly UpgradeEvidence[], b: readonly UpgradeEvidence[]): boolean =>
  isEqual(a, b, (part) => ('start' in part ? true : undefined));

const databaseIdOf = ({ connection, handle }: Snippet): string | undefined => connection?.fileId ?? handle;

/** Answers the doubts' questions about the workspace. */
export class WorkspaceEvidence implements Evidence {
  readonly upgradeEvidenceFor = memoized(
    (snippet: Snippet): readonly UpgradeEvidence[] => this.upgradeCode.evidenceFor(snippet),
    isSameEvidence,
  );
  readonly isUpgradeCode = memoized((snippet: Snippet): boolean =>
    this.upgradeEvidenceFor(snippet).some(isForAllTables),
  );
  private readonly upgradeCode: UpgradeCode;
  private readonly origins: NameOrigins;
  private readonly unreadNear = memoized((project: Project) => this.findUnreadSchema(project), isEqual);
  private readonly snippetsOnDatabase = memoizedByName(
    (id) =>
      [...this.schema.inputs.index.files.values()].flatMap(({ snippets }) =>
        snippets.filter((snippet) => databaseIdOf(snippet) === id),
      ),
    haveSameItems,
  );

  constructor(private readonly schema: SchemaIndex) {
    const { index, root, search } = schema.inputs;
    this.origins = new NameOrigins(index, [...search.otherCode, ...search.dataFiles]);
    this.upgradeCode = new UpgradeCode({
      get files() {
        return index.files;
      },
      shorten: (path) => relativePath(root, path),
      isTest: (path) => !!this.testRole(path),
      isUsedElsewhere: memoizedByName((name) =>
        index
          .otherPathsWith(new SoughtNames([name]))
          .some((path) => !this.testRole(path) && index.read(path)?.includes(`${name}(`)),
      ),
    });
  }

  relationBetween(from: string, to: string): ProjectRelation {
    return this.schema.relationBetween(from, to);
  }

  testRole(path: string): TestRole {
    return this.schema.testRole(path);
  }

  databaseOf(connection: Connection): string | undefined {
    return this.schema.databaseOf(connection);
  }

  get connections(): readonly Connection[] {
    return this.schema.connections;
  }

  snippetsOf(file: string): readonly Snippet[] {
    return this.schema.snippetsOf(file);
  }

  snippetsBeside(snippet: Snippet): readonly Snippet[] {
    const id = databaseIdOf(snippet);
    return id === undefined ? [] : this.snippetsOnDatabase(id);
  }

  unreadSchemaNear(file: string): readonly UnreadSchema[] {
    const near = this.unreadNear(this.schema.inputs.projects.of(file));
    return this.testRole(file) ? near : near.filter(({ place }) => !this.testRole(place.file));
  }

  definitionsOf(table: string): readonly Table[] {
    return DIALECTS.flatMap((dialect) => this.schema.workspaceTables(dialect).candidates(table));
  }

  hasOrigin(name: string, snippet: Snippet, table?: Table): boolean {
    return this.origins.has(name, snippet, table);
  }

  private findUnreadSchema(project: Project): UnreadSchema[] {
    const { projects, search } = this.schema.inputs;
    const inSources = this.schema.files.flatMap((file) =>
      file.problem === undefined
        ? (file.found('unreadTables') ?? [])
        : { place: { file: file.path, start: 0, end: 0 }, table: HOLE },
    );
    // A table's name is evidence anywhere, since projects in other languages may share the database.
    return [...inSources, ...search.unreadSchema].filter(
      ({ place, table }) => table !== HOLE || projects.areRelated(project, projects.of(place.file)),
    );
  }
}
