import { posix } from 'node:path';

const slashed = (path: string): string => path.replaceAll('\\', '/');
const fileName = (path: string): string => path.slice(path.lastIndexOf('/') + 1);

export function directoryOf(path: string): string {
  const plain = slashed(path);
  return plain.slice(0, Math.max(0, plain.lastIndexOf('/')));
}

/** `db` and `store` for `src/db/store.test.js`. */
export function lastNamesOf(path: string): { folder: string; stem: string } {
  const [file = '', folder = ''] = slashed(path).split('/').reverse();
  return { folder, stem: file.replace(/\..*/, '') };
}

/** Keeps what stands before the first name, such as `//server` or `scheme://host`. */
export function resolvePath(directory: string, relative: string): string {
  const root = /^(?:[\w+.-]+:)?\/*/.exec(directory)?.[0] ?? '';
  return root + posix.join('/', directory.slice(root.length), relative).slice(1).replace(/\/$/, '');
}

/** How many names two paths share at their start. */
export function sharedFolders(a: string, b: string): number {
  const other = slashed(b).split('/');
  const names = slashed(a).split('/');
  const differing = names.findIndex((name, index) => name !== other[index]);
  return differing < 0 ? names.length : differing;
}

/** The one of these files that is nearest to `from`. Undefined when two are equally near. */
export function nearestTo(from: string, candidates: readonly string[]): string | undefined {
  const nearness = candidates.map((path) => sharedFolders(directoryOf(path), directoryOf(from)));
  const best = Math.max(...nearness);
  const [only, other] = candidates.filter((_, index) => nearness[index] === best);
  return other === undefined ? only : undefined;
}

/** The source files, found by paths with `/` on any system. Results are spelled as the workspace spells them. */
export class Paths {
  private readonly byPath = new Map<string, string>();
  private readonly byName = new Map<string, string[]>();

  constructor(readonly all: readonly string[]) {
    for (const path of all) {
      const plain = slashed(path);
      this.byPath.set(plain, path);
      const namesakes = this.byName.get(fileName(plain));
      if (namesakes) namesakes.push(plain);
      else this.byName.set(fileName(plain), [plain]);
    }
  }

  first(candidates: readonly string[]): string | undefined {
    return this.byPath.get(candidates.find((candidate) => this.byPath.has(candidate)) ?? '');
  }

  /** The file nearest to `from` whose path ends in one of the forms. Undefined when two are equally near. */
  nearest(
    from: string,
    forms: readonly string[],
    accepts: (path: string, root: string) => boolean,
  ): string | undefined {
    let best: { readonly path: string; readonly root: string; readonly nearness: number }[] = [];
    for (const form of forms) {
      for (const plain of this.byName.get(fileName(form)) ?? []) {
        const path = this.byPath.get(plain) ?? plain;
        const root = plain.slice(0, -form.length - 1);
        if (!plain.endsWith(`/${form}`) || !accepts(path, root)) continue;
        const nearness =
          sharedFolders(root, directoryOf(from)) * 2 + Number(`${directoryOf(from)}/`.startsWith(`${root}/`));
        if (nearness > (best[0]?.nearness ?? -1)) best = [];
        if (nearness >= (best[0]?.nearness ?? -1)) best.push({ path, root, nearness });
      }
    }
    return best.every(({ root }) => root === best[0]?.root) ? best[0]?.path : undefined;
  }
}
