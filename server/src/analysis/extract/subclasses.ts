import type { SourceFiles } from './extraction';
import type { ClassTerm, Module } from '../flow/terms';
import type { HostLanguage } from '../ir/host-language';
import { lastName, type Node } from '../ir/nodes';
import { NameIndex } from './name-index';

/** `extends RecyclerView.ViewHolder` is about no `ViewHolder` in a file that lacks a class `RecyclerView`. */
function isInAnotherClass(written: Node, { module }: ClassTerm): boolean {
  const outer = written.kind === 'member' && module.language.imports.names === 'class' ? lastName(written.object) : '';
  const isPackage = module.terms.imports.some(({ all, specifier }) => all && specifier.endsWith(`.${outer}`));
  return /^[A-Z]/.test(outer) && !module.terms.classes.some(({ node }) => node.name === outer) && !isPackage;
}

function mayExtend({ node }: ClassTerm, parent: ClassTerm): boolean {
  return node.bases.some(
    (base) =>
      lastName(base.kind === 'index' ? base.object : base) === parent.node.name && !isInAnotherClass(base, parent),
  );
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
    for (const parent of family) {
      const { node, module } = parent;
      const classes = [module, ...open(this.bases.filesWith(node.name))].flatMap((each) => each?.terms.classes ?? []);
      for (const child of classes.filter((each) => mayExtend(each, parent) && !family.has(each))) {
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
