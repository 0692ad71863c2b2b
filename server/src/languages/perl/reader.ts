import type { FunctionNode, Node } from '../../analysis/ir/nodes';
import { Scanner } from './scanner';

/** What a package has besides its plain functions. */
export interface Package {
  readonly name: string;
  readonly bases: Node[];
  readonly methods: FunctionNode[];
}

/** The class of the package `Shop::Db` is called `Db`. */
export const classNameOf = (packageName: string): string => packageName.replace(/.*::/, '');

/** The scanner, with what the file has declared so far. */
export class Reader extends Scanner {
  /** The names from `use constant`, which take no arguments: `LIMIT / 2` starts no pattern. */
  readonly constants = new Set<string>();
  readonly packages = new Map<string, Package>();
  package: Package;

  constructor(text: string) {
    super(text);
    this.package = this.packageNamed('main');
    for (const [, name = ''] of text.matchAll(/^[ \t{]*package\s+([\w:]+)/gm)) this.packageNamed(name);
  }

  packageNamed(name: string): Package {
    const found = this.packages.get(name) ?? { name, bases: [], methods: [] };
    this.packages.set(name, found);
    return found;
  }
}
