/**
 * Reads tree-sitter's trees where they lie in WebAssembly memory. Its own `Node` crosses into WebAssembly for each
 * question, which makes a walk cost as much as the parse. The offsets below are those of `subtree.h` and `parser.h` in
 * tree-sitter 0.25, and a test compares every node of every grammar with what `Node` says.
 */

/** Emscripten's views of the memory. It replaces them when the memory grows. */
export interface Memory {
  readonly HEAPU8: Uint8Array;
  readonly HEAPU16: Uint16Array;
  readonly HEAPU32: Uint32Array;
}

/** A `Subtree` takes 8 bytes. It holds either a short token or the address of a `SubtreeHeapData`. */
const SUBTREE_SIZE = 8;
const TOKEN = { symbol: 1, padding: 6, size: 7 } as const;
const TOKEN_FLAGS = { isToken: 1, isVisible: 2, isNamed: 4, isExtra: 8, isMissing: 32 } as const;
const DATA = { padding: 4, size: 16, errorCost: 32, childCount: 36, symbol: 40, flags: 44, production: 66 } as const;
const DATA_IS_MISSING = 512;
const LANGUAGE = {
  longestProduction: 36,
  fieldSlices: 64,
  fieldEntries: 68,
  symbolFlags: 72,
  aliases: 84,
} as const;
const SYMBOL_FLAGS = { size: 3, isNamed: 1 } as const;
const FIELD_ENTRY = { size: 4, field: 0, child: 2, isInherited: 3 } as const;
const ERROR_SYMBOL = 0xffff;

/** The text is UTF-16. */
const unitsIn = (bytes: number): number => bytes >> 1;
const byteAt = (memory: Memory, address: number): number => memory.HEAPU8[address] ?? 0;
const shortAt = (memory: Memory, address: number): number => memory.HEAPU16[address >>> 1] ?? 0;
const wordAt = (memory: Memory, address: number): number => memory.HEAPU32[address >>> 2] ?? 0;

/** What one rule of a grammar says of a child. */
interface Role {
  /** The symbol that the child is shown as, or 0. */
  readonly alias: number;
  readonly fields: readonly string[];
}

const NO_FIELDS: readonly string[] = [];
const NO_ROLE: Role = { alias: 0, fields: NO_FIELDS };

/** The tables of a loaded grammar. */
export class Grammar {
  private readonly productions: (readonly Role[] | undefined)[] = [];

  constructor(
    readonly memory: Memory,
    /** The address of its `TSLanguage`. */
    private readonly address: number,
    private readonly symbolNames: readonly string[],
    private readonly fieldNames: readonly (string | null)[],
  ) {}

  nameOf(symbol: number): string {
    return symbol === ERROR_SYMBOL ? 'ERROR' : (this.symbolNames[symbol] ?? '');
  }

  isNamed(symbol: number): boolean {
    const flags = this.table(LANGUAGE.symbolFlags) + symbol * SYMBOL_FLAGS.size;
    return byteAt(this.memory, flags + SYMBOL_FLAGS.isNamed) !== 0;
  }

  /** One for each child that is not an extra, such as a comment. */
  rolesIn(production: number): readonly Role[] {
    return (this.productions[production] ??= production === 0 ? [] : this.readRoles(production));
  }

  private table(offset: number): number {
    return wordAt(this.memory, this.address + offset);
  }

  private readRoles(production: number): Role[] {
    const { memory } = this;
    const length = shortAt(memory, this.address + LANGUAGE.longestProduction);
    const aliases = this.table(LANGUAGE.aliases) + production * length * 2;
    const roles = Array.from({ length }, (_, child) => ({
      alias: shortAt(memory, aliases + child * 2),
      fields: [] as string[],
    }));
    const slice = this.table(LANGUAGE.fieldSlices) + production * 4;
    const [first, count] = [shortAt(memory, slice), shortAt(memory, slice + 2)];
    for (let index = first; index < first + count; index++) {
      const entry = this.table(LANGUAGE.fieldEntries) + index * FIELD_ENTRY.size;
      const name = this.fieldNames[shortAt(memory, entry + FIELD_ENTRY.field)];
      if (name && !byteAt(memory, entry + FIELD_ENTRY.isInherited))
        roles[byteAt(memory, entry + FIELD_ENTRY.child)]?.fields.push(name);
    }
    return roles;
  }
}

/** A node of a syntax tree. It can be asked for its children as long as the tree lives. */
export class Syntax {
  private labelled: readonly Syntax[] | undefined = undefined;

  private constructor(
    private readonly grammar: Grammar,
    /** The address of its `Subtree`. */
    readonly id: number,
    readonly parent: Syntax | null,
    readonly type: string,
    readonly isNamed: boolean,
    /** The names under which its parent holds it. */
    private readonly fields: readonly string[],
    readonly startIndex: number,
    readonly endIndex: number,
  ) {}

  /** Takes over a root from tree-sitter's own `Node`. */
  static root(grammar: Grammar, root: Pick<Syntax, 'id' | 'type' | 'startIndex' | 'endIndex'>): Syntax {
    return new Syntax(grammar, root.id, null, root.type, true, NO_FIELDS, root.startIndex, root.endIndex);
  }

  get isError(): boolean {
    return this.type === 'ERROR';
  }

  get hasError(): boolean {
    const { memory } = this.grammar;
    const word = wordAt(memory, this.id);
    if (word & TOKEN_FLAGS.isToken) return (word & TOKEN_FLAGS.isMissing) !== 0;
    return wordAt(memory, word + DATA.errorCost) > 0 || (shortAt(memory, word + DATA.flags) & DATA_IS_MISSING) !== 0;
  }

  /** They are read anew each time, so that a walk leaves nothing behind. */
  get children(): Syntax[] {
    const children: Syntax[] = [];
    const word = wordAt(this.grammar.memory, this.id);
    if (!(word & TOKEN_FLAGS.isToken)) this.collect(children, word, this.startIndex, NO_FIELDS);
    return children;
  }

  namedChild(index: number): Syntax | null {
    return this.children.filter(({ isNamed }) => isNamed)[index] ?? null;
  }

  childForFieldName(field: string): Syntax | null {
    if (this.isError) return null;
    for (const child of (this.labelled ??= this.children)) if (child.fields.includes(field)) return child;
    return null;
  }

  childrenForFieldName(field: string): Syntax[] {
    return (this.labelled ??= this.children).filter(({ fields }) => fields.includes(field));
  }

  /** Adds the visible children of a `SubtreeHeapData`, and those of its hidden ones. They lie just before it. */
  private collect(into: Syntax[], data: number, start: number, inherited: readonly string[]): void {
    const { grammar } = this;
    const { memory } = grammar;
    const count = wordAt(memory, data + DATA.childCount);
    if (count === 0) return;
    const roles = grammar.rolesIn(shortAt(memory, data + DATA.production));
    const first = data - count * SUBTREE_SIZE;
    for (let subtree = first, position = 0, end = start; subtree < data; subtree += SUBTREE_SIZE) {
      const word = wordAt(memory, subtree);
      const isToken = (word & TOKEN_FLAGS.isToken) !== 0;
      // Both forms have the same flags in the same order, apart from the first.
      const flags = isToken ? word : byteAt(memory, word + DATA.flags) << 1;
      const padding = isToken ? byteAt(memory, subtree + TOKEN.padding) : wordAt(memory, word + DATA.padding);
      const size = isToken ? byteAt(memory, subtree + TOKEN.size) : wordAt(memory, word + DATA.size);
      const from = subtree === first ? end : end + unitsIn(padding);
      end = from + unitsIn(size);
      const isExtra = (flags & TOKEN_FLAGS.isExtra) !== 0;
      const { alias, fields: own } = isExtra ? NO_ROLE : (roles[position++] ?? NO_ROLE);
      const fields = isExtra || inherited.length === 0 ? own : own.length === 0 ? inherited : own.concat(inherited);
      if (alias !== 0 || flags & TOKEN_FLAGS.isVisible) {
        const symbol =
          alias || (isToken ? byteAt(memory, subtree + TOKEN.symbol) : shortAt(memory, word + DATA.symbol));
        const isNamed = alias ? grammar.isNamed(alias) : (flags & TOKEN_FLAGS.isNamed) !== 0;
        into.push(new Syntax(grammar, subtree, this, grammar.nameOf(symbol), isNamed, fields, from, end));
      } else if (!isToken) this.collect(into, word, from, fields);
    }
  }
}
