import type { Dialect } from '../../sql/dialect';
import type { Project, Projects } from '../config/projects';

/** The database systems that one kind of evidence shows in each project. What only tests show counts only for tests. */
export class ProjectSystems {
  private readonly shown = new Map<Project, { readonly live: Set<Dialect>; readonly all: Set<Dialect> }>();
  private readonly related = new Map<Project, readonly Project[]>();

  constructor(private readonly projects: Projects) {}

  /** Changes whenever an answer might. */
  get signature(): string {
    return this.projects.all
      .map((project) => [false, true].map((isTest) => this.within(project, isTest).sort().join()).join('/'))
      .join(';');
  }

  addToProject(project: Project, systems: Iterable<Dialect>, isTest = false): void {
    const shown = this.shown.get(project) ?? { live: new Set(), all: new Set() };
    this.shown.set(project, shown);
    for (const system of systems) {
      shown.all.add(system);
      if (!isTest) shown.live.add(system);
    }
  }

  add(path: string, systems: Iterable<Dialect>): void {
    this.addToProject(this.projects.of(path), systems, !!this.projects.testRole(path));
  }

  /** Those of the path's own project. */
  at(path: string): Dialect[] {
    return this.within(this.projects.of(path), !!this.projects.testRole(path));
  }

  /** Those of the projects that may share a database with the path's, its own included. */
  around(path: string): Dialect[] {
    const { projects } = this;
    const own = projects.of(path);
    const related = this.related.get(own) ?? projects.all.filter((project) => projects.areRelated(own, project));
    this.related.set(own, related);
    return [...new Set(related.flatMap((project) => this.within(project, !!projects.testRole(path))))];
  }

  private within(project: Project, isTest: boolean): Dialect[] {
    return [...(this.shown.get(project)?.[isTest ? 'all' : 'live'] ?? [])];
  }
}
