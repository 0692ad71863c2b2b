import type { SourceFiles } from './extraction';
import type { ClassTerm, Module } from '../flow/terms';
import { lastName } from '../ir/nodes';

const HEADER =
  /\bclass\s+([\w$]+)\s*(?:\(([^)]{1,500})\)|(?:<[^{]{0,200}?>)?\s*(?:extends|implements)\s([^{]{1,500}))|\bnew\s+([\w$.]+)(?:<[^(]{0,100}>)?\([^(){};]{0,200}\)\s*\{/g;

function extendsNamed({ node }: ClassTerm, name: string): boolean {
  return node.bases.some((base) => lastName(base.kind === 'index' ? base.object : base) === name);
}

/** Which files extend which classes, by name alone. It reads the text, so that no file is parsed to find out. */
export class Subclasses {
  private readonly basesByFile = new Map<string, readonly string[]>();
  private readonly filesByBase = new Map<string, Set<string>>();
  private readonly stale = new Set<string>();
  private paths: readonly string[] | undefined;

  constructor(private readonly files: SourceFiles) {}

  /** Whether a subclass defines or assigns the member. `open` gives the modules to look in for those files. */
  override(
    base: ClassTerm,
    member: string,
    open: (files: readonly string[]) => readonly (Module | undefined)[],
  ): boolean {
    const family = new Set([base]);
    for (const { node, module } of family) {
      const classes = [module, ...open(this.filesExtending(node.name))].flatMap((each) => each?.terms.classes ?? []);
      for (const child of classes.filter((each) => extendsNamed(each, node.name) && !family.has(each))) {
        const defines = child.scope.variables.has(member) || child.methods.some(({ name }) => name === member);
        if (defines || child.module.terms.assignedMembers.has(member)) return true;
        family.add(child);
      }
    }
    return false;
  }

  private filesExtending(name: string): readonly string[] {
    const paths = this.files.paths();
    if (paths !== this.paths) for (const path of paths) if (!this.basesByFile.has(path)) this.stale.add(path);
    this.paths = paths;
    for (const path of this.stale) this.scan(path);
    this.stale.clear();
    return [...(this.filesByBase.get(name) ?? [])];
  }

  forget(path: string): void {
    for (const base of this.basesByFile.get(path) ?? []) this.filesByBase.get(base)?.delete(path);
    this.basesByFile.delete(path);
    if (this.paths) this.stale.add(path);
  }

  private scan(path: string): void {
    const text = this.files.read(path);
    if (text === undefined) return;
    const bases = [...text.matchAll(HEADER)].flatMap(
      (match) => (match[2] ?? match[3] ?? match[4])?.match(/[\w$]+/g) ?? [],
    );
    // A substring would keep the whole text of the file alive.
    const names = [...new Set(bases)].map((name) => Buffer.from(name).toString());
    this.basesByFile.set(path, names);
    for (const name of names) this.filesByBase.set(name, (this.filesByBase.get(name) ?? new Set<string>()).add(path));
  }
}
