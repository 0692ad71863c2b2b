import { basename, dirname, isAbsolute } from 'node:path';
import { systemsInManifest } from '../../dialects/system-names';
import { codeTypeOf } from '../../languages/index';
import type { ProjectRelation, TestRole } from '../../schema/visibility/viewpoint';
import type { Dialect } from '../../sql/dialect';
import { isWithin, relativePath } from '../../text/paths';

export interface Project {
  readonly folder: string;
  /** The text of its manifests and other notes on how it is built, by path. */
  readonly notes: ReadonlyMap<string, string>;
  readonly systems: ReadonlySet<Dialect>;
}

const TEST_FOLDER =
  /(?:^|\/)(?:tests?|__tests__|specs?|testing|e2e|fixtures?|__fixtures__|testdata|androidTest|testFixtures|benchmarks?)\//;
const TEST_CASE = /[._-](?:test|spec)\.\w+$/;

/** A package's name, where its manifest gives one. */
function namesOf({ folder, notes }: Project): string[] {
  const declared = [...notes.values()].flatMap(
    (text) => /(?:^|[{,])\s*"?name"?\s*[:=]\s*"([^"]+)"/m.exec(text)?.[1] ?? [],
  );
  return [basename(folder), ...declared];
}

/** The projects of a workspace folder. A project is a folder with a manifest, without the projects inside it. */
export class Projects {
  readonly all: readonly Project[];
  private readonly byFolder = new Map<string, Project>();
  private readonly top: Project;
  private readonly dependencies = new Map<Project, ReadonlySet<Project>>();
  private readonly roles = new Map<string, TestRole>();

  constructor(
    private readonly root: string,
    markers: readonly string[],
    notes: ReadonlyMap<string, string>,
  ) {
    const make = (folder: string): Project & { notes: Map<string, string>; systems: Set<Dialect> } => ({
      folder,
      notes: new Map(),
      systems: new Set(),
    });
    const top = make(root);
    const projects = [top, ...[...new Set(markers.map(dirname))].filter((folder) => folder !== root).map(make)];
    this.top = top;
    this.all = projects;
    for (const project of projects) this.byFolder.set(project.folder, project);
    for (const [path, text] of notes) {
      const { folder } = this.of(path);
      const project = projects.find((each) => each.folder === folder) ?? top;
      project.notes.set(path, text);
      for (const system of systemsInManifest(text)) project.systems.add(system);
    }
  }

  /** The project of a file or folder. */
  of(path: string): Project {
    let project = this.byFolder.get(path);
    if (!project) {
      project = isAbsolute(path) && isWithin(this.root, path) ? this.of(dirname(path)) : this.top;
      this.byFolder.set(path, project);
    }
    return project;
  }

  relationBetween(from: string, to: string): ProjectRelation {
    const [a, b] = [this.of(from), this.of(to)];
    return a === b ? 'same' : this.areRelated(a, b) ? 'related' : 'apart';
  }

  areRelated(a: Project, b: Project): boolean {
    return (
      isWithin(a.folder, b.folder) ||
      isWithin(b.folder, a.folder) ||
      this.dependenciesOf(a).has(b) ||
      this.dependenciesOf(b).has(a)
    );
  }

  testRole(path: string): TestRole {
    if (!this.roles.has(path)) {
      const name = basename(path);
      const { cases = TEST_CASE, support = [] } = codeTypeOf(path)?.language.testFiles ?? {};
      const isSupport = support.includes(name) || TEST_FOLDER.test(relativePath(this.root, path));
      this.roles.set(path, TEST_CASE.test(name) || cases.test(name) ? 'case' : isSupport ? 'support' : undefined);
    }
    return this.roles.get(path);
  }

  private dependenciesOf(project: Project): ReadonlySet<Project> {
    let found = this.dependencies.get(project);
    if (!found) {
      const text = [...project.notes.values()].join('\n');
      const isNamed = (name: string): boolean =>
        [`"${name}":`, `:${name}'`, `:${name}"`, `>${name}</artifactId>`, `../${name}`, `"${name}",`].some((form) =>
          text.includes(form),
        );
      found = new Set(this.all.filter((other) => other !== project && namesOf(other).some(isNamed)));
      this.dependencies.set(project, found);
    }
    return found;
  }
}
