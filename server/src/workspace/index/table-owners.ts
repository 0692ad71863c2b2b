import type { SourceSchema } from '../../schema/sources/source-schema';
import type { Dialect } from '../../sql/dialect';
import { nameKey } from '../../sql/names';
import { nearestNames } from '../../sql/similar';
import type { Projects } from '../config/projects';

/** Which database systems' sources create or alter each table. Names are folded. */
export class TableOwners {
  private readonly owners = new Map<string, { readonly dialect: Dialect; readonly path: string }[]>();

  constructor(private readonly projects: Projects) {}

  add({ source: { path }, dialect, tables, amendments }: SourceSchema): void {
    const altered = amendments.flatMap(({ statement: { ddl } }) => (ddl?.alteration ? nameKey(ddl.name) : []));
    for (const name of new Set([...tables.map(({ key }) => key), ...altered])) {
      const owners = this.owners.get(name) ?? [];
      owners.push({ dialect, path });
      this.owners.set(name, owners);
    }
  }

  /** The systems in which code at the path can meet the table, or the one that its name is a misspelling of. */
  systemsWith(table: string, viewer: string): Dialect[] {
    const { projects, owners } = this;
    const isInSight = (path: string): boolean =>
      projects.relationBetween(viewer, path) !== 'apart' && (!projects.testRole(path) || !!projects.testRole(viewer));
    const [name = ''] = owners.has(table) ? [table] : nearestNames(table, owners.keys(), 1);
    return [...new Set(owners.get(name)?.flatMap(({ dialect, path }) => (isInSight(path) ? dialect : [])))];
  }
}
