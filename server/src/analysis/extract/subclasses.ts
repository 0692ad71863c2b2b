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

const DECLARATION = /\b(?:class|interface|object|enum|record|package)\s+([\w$:]+)|(?<![\w$])([\w$]+)\s*=\s*class\b/g;

/** The names that a file may give to classes, and a few more. */
function declaredNames(text: string): string[] {
  return [...text.matchAll(DECLARATION)].flatMap(([, after, before = '']) => [
    after ?? before,
    ...(after?.split(':') ?? []),
  ]);
}

/** The files as one extraction sees them. What it reads or opens becomes its dependency. */
export interface SubclassSearch {
  readonly home: Module;
  mentions(path: string, word: string): boolean;
  open(path: string): Module | undefined;
}

/** Which classes extend which, by name alone. */
export class Subclasses {
  private readonly bases: NameIndex;
  private readonly declared: NameIndex;

  constructor(files: SourceFiles, languageOf: (path: string) => HostLanguage | undefined) {
    this.bases = new NameIndex(files, (path) => {
      const language = languageOf(path);
      return language && ((text) => namesInHeaders(text, language));
    });
    this.declared = new NameIndex(files, () => declaredNames);
  }

  /** Whether a subclass defines or assigns the member. */
  override(base: ClassTerm, member: string, search: SubclassSearch): boolean {
    const family = new Set([base]);
    const overridesIn = (module: Module | undefined, parent: ClassTerm): boolean =>
      (module?.terms.classes ?? []).some((child) => {
        if (!mayExtend(child, parent) || family.has(child)) return false;
        family.add(child);
        const defines = child.scope.variables.has(member) || child.methods.some(({ name }) => name === member);
        return defines || child.module.terms.assignedMembers.has(member);
      });
    const mentions = new Map<string, boolean>();
    // A file is worth parsing when it has the member's name, or may lead to a subclass in a file that has.
    const isWorthOpening = (start: string): boolean => {
      const paths = new Set([start]);
      for (const path of paths) {
        if (!mentions.has(path)) mentions.set(path, search.mentions(path, member));
        if (mentions.get(path) || path === search.home.path) return true;
        for (const name of this.declared.namesIn(path))
          for (const other of this.bases.filesWith(name)) paths.add(other);
      }
      return false;
    };
    for (const parent of family) {
      if (overridesIn(parent.module, parent) || overridesIn(search.home, parent)) return true;
      const paths = this.bases.filesWith(parent.node.name);
      if (paths.some((path) => isWorthOpening(path) && overridesIn(search.open(path), parent))) return true;
    }
    return false;
  }

  forget(path: string): void {
    this.bases.forget(path);
    this.declared.forget(path);
  }
}
