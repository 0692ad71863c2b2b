import type { MigrationStep, Snippet } from '../../snippet/snippet';
import { contains, type Place } from '../../text/span';
import { naturalOrder } from './migrations';
import type { ChainStep } from './source-schema';

/** Migrations written in code that run in order on one database. */
export interface CodeChain {
  readonly folder: string;
  readonly files: readonly string[];
  readonly steps: readonly ChainStep[];
}

interface Member extends MigrationStep {
  readonly file: string;
  readonly snippets: readonly Snippet[];
}

/** Each after those that it follows, and otherwise by their ids. */
function inRunOrder(members: readonly Member[]): Member[] {
  const byId = new Map(members.map((member) => [member.id, member]));
  const ordered: Member[] = [];
  const seen = new Set<Member>();
  const visit = (member: Member | undefined): void => {
    if (!member || seen.has(member)) return;
    seen.add(member);
    for (const id of member.follows ?? []) visit(byId.get(id));
    ordered.push(member);
  };
  members.toSorted((a, b) => naturalOrder(a.id, b.id)).forEach(visit);
  return ordered;
}

function snippetsIn(places: readonly Place[], snippets: readonly Snippet[]): Snippet[] {
  const inside = (place: Place): Snippet[] =>
    snippets.filter(({ expression }) => expression.file === place.file && contains(place, expression));
  return [...new Set(places.flatMap(inside))].filter(
    ({ expectsFailure, isFallback }) => !expectsFailure && !isFallback,
  );
}

/** `files` gives each file's snippets, those of models among them, in the order of the file. */
export function findCodeChains(files: ReadonlyMap<string, readonly Snippet[]>): CodeChain[] {
  const folders = new Map<string, Member[]>();
  for (const [file, snippets] of files) {
    for (const migration of new Set(snippets.flatMap((snippet) => snippet.migration ?? []))) {
      const members = folders.get(migration.folder) ?? [];
      members.push({ ...migration, file, snippets });
      folders.set(migration.folder, members);
    }
  }
  return [...folders].map(([folder, members]) => ({
    folder,
    files: [...new Set(members.map(({ file }) => file))],
    steps: inRunOrder(members).map(({ up, down, snippets, isBaseline }) => ({
      isBaseline,
      up: snippetsIn(up, snippets),
      down: snippetsIn(down, snippets),
    })),
  }));
}
