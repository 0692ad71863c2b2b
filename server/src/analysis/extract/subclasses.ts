import type { SourceFiles } from './extraction';
import type { ClassTerm, Module } from '../flow/terms';
import type { HostLanguage } from '../ir/host-language';
import { lastName } from '../ir/nodes';
import { NameIndex } from './name-index';

function extendsNamed({ node }: ClassTerm, name: string): boolean {
  return node.bases.some((base) => lastName(base.kind === 'index' ? base.object : base) === name);
}

function namesInHeaders(text: string, { semantics }: HostLanguage): string[] {
  return [...text.matchAll(semantics.classHeader)].flatMap(([, ...groups]) => groups.join(' ').match(/[\w$]+/g) ?? []);
}

/** Which classes extend which, by name alone. */
export class Subclasses {
  private readonly bases: NameIndex;

  constructor(files: SourceFiles, languageOf: (path: string) => HostLanguage | undefined) {
    this.bases = new NameIndex(files, (path) => {
      const language = languageOf(path);
      return language && ((text) => namesInHeaders(text, language));
    });
  }

  /** Whether a subclass defines or assigns the member. `open` gives the modules to look in for those files. */
  override(
    base: ClassTerm,
    member: string,
    open: (files: readonly string[]) => readonly (Module | undefined)[],
  ): boolean {
    const family = new Set([base]);
    for (const { node, module } of family) {
      const classes = [module, ...open(this.bases.filesWith(node.name))].flatMap((each) => each?.terms.classes ?? []);
      for (const child of classes.filter((each) => extendsNamed(each, node.name) && !family.has(each))) {
        const defines = child.scope.variables.has(member) || child.methods.some(({ name }) => name === member);
        if (defines || child.module.terms.assignedMembers.has(member)) return true;
        family.add(child);
      }
    }
    return false;
  }

  forget(path: string): void {
    this.bases.forget(path);
  }
}
