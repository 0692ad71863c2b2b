import type { Evidence } from '../../doubts/schema/context';
import type { UpgradeEvidence } from '../../doubts/schema/older-schema';
import { UpgradeCode } from '../../doubts/upgrade-code';
import type { Table } from '../../schema/model/table';
import type { ProjectRelation, TestRole } from '../../schema/visibility/viewpoint';
import type { Connection, Snippet } from '../../snippet/snippet';
import type { UnreadSchema } from '../../snippet/unread-schema';
import { DIALECTS } from '../../sql/dialect';
import { HOLE } from '../../sql/tokens';
import { relativePath } from '../../text/paths';
import type { Project } from '../config/projects';
import { NameOrigins } from './name-origins';
import type { SchemaIndex } from './schema-index';

/** Answers the doubts' questions about the workspace. */
export class WorkspaceEvidence implements Evidence {
  private known: { upgradeCode?: UpgradeCode; origins?: NameOrigins; connections?: readonly Connection[] } = {};
  private readonly unread = new Map<Project, readonly UnreadSchema[]>();

  constructor(private readonly schema: SchemaIndex) {}

  /** Call it when any file changes. */
  forgetText(): void {
    this.known = {};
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
    return (this.known.connections ??= this.schema.connections);
  }

  snippetsOf(file: string): readonly Snippet[] {
    return this.schema.snippetsOf(file);
  }

  snippetsOn({ fileId }: Connection): readonly Snippet[] {
    const files = [...this.schema.inputs.index.files.values()];
    return files.flatMap(({ snippets }) => snippets.filter(({ connection }) => connection?.fileId === fileId));
  }

  isUpgradeCode(snippet: Snippet): boolean {
    return this.upgradeCode.includes(snippet);
  }

  upgradeEvidenceFor(snippet: Snippet): readonly UpgradeEvidence[] {
    return this.upgradeCode.evidenceFor(snippet);
  }

  unreadSchemaNear(file: string): readonly UnreadSchema[] {
    const { projects, search } = this.schema.inputs;
    const project = projects.of(file);
    let near = this.unread.get(project);
    if (!near) {
      const inSources = this.schema.files.flatMap(({ path, problem, extraction }) =>
        problem === undefined
          ? (extraction?.unreadTables ?? [])
          : { place: { file: path, start: 0, end: 0 }, table: HOLE },
      );
      // A table's name is evidence anywhere, since projects in other languages may share the database.
      near = [...inSources, ...search.unreadSchema].filter(
        ({ place, table }) => table !== HOLE || this.relationBetween(file, place.file) !== 'apart',
      );
      this.unread.set(project, near);
    }
    return this.testRole(file) ? near : near.filter(({ place }) => !this.testRole(place.file));
  }

  definitionsOf(table: string): readonly Table[] {
    return DIALECTS.flatMap((dialect) => this.schema.workspaceTables(dialect).candidates(table));
  }

  hasOrigin(name: string, snippet: Snippet, table?: Table): boolean {
    const { index, search } = this.schema.inputs;
    return (this.known.origins ??= new NameOrigins(index, [...search.otherCode, ...search.dataFiles])).has(
      name,
      snippet,
      table,
    );
  }

  private get upgradeCode(): UpgradeCode {
    const { index, root } = this.schema.inputs;
    return (this.known.upgradeCode ??= new UpgradeCode({
      files: index.files,
      shorten: (path) => relativePath(root, path),
      isTest: (path) => !!this.testRole(path),
      isUsedElsewhere: (name) => {
        const isCall = (line: string): boolean => line.includes(`${name}(`);
        return index
          .paths()
          .some((path) => !index.files.has(path) && !this.testRole(path) && isCall(index.read(path) ?? ''));
      },
    }));
  }
}
