import { fitsPattern } from '../../schema/model/timeline';
import { piecesIn } from '../../snippet/mapping';
import type { RunTimeName, Snippet } from '../../snippet/snippet';
import { withSymbols } from '../../snippet/symbols';
import { fold } from '../../sql/names';
import { symbolFor } from '../../sql/symbols';
import { HOLE } from '../../sql/tokens';

const NAME = String.raw`[$\w${HOLE}]+`;
const QUOTE = String.raw`["'\x60[]?`;
const CREATED = new RegExp(
  String.raw`\bcreate\s+(?:\w+\s+)?(?:table|view)\s+(?:if\s+not\s+exists\s+)?${QUOTE}(${NAME})(?=["'\x60\]]?(?:\s*\(\s*[^\s${HOLE}]|\s+(?:using|as)\b))`,
  'gi',
);
/** After a keyword that a table follows, or as a qualifier. */
const USED = new RegExp(
  String.raw`(?<=\b(from|join|into|update|table|view|exists|references|on)\s{1,80}${QUOTE})${NAME}|(?<![$\w${HOLE}])${NAME}(?=["\x60\]]?\.)`,
  'gi',
);

/** A table's name with holes in it. */
interface Pattern {
  /** Folded, such as `§block`. */
  readonly shape: string;
  readonly holes: readonly (RunTimeName & { readonly offset: number })[];
}

type Definition = Pattern & { readonly symbols: readonly string[] };

interface Created {
  readonly patterns: readonly Pattern[];
  readonly names: readonly string[];
}

function patternAt(snippet: Snippet, start: number, name: string): Pattern | undefined {
  const pieces = piecesIn(snippet, { start, end: start + name.length }).filter(({ hole }) => hole);
  const holes = pieces.flatMap(({ runTimeName, start: offset }) => (runTimeName ? { ...runTimeName, offset } : []));
  return holes.length > 0 && holes.length === pieces.length ? { shape: fold(name), holes } : undefined;
}

const knownCreated = new WeakMap<Snippet, Created>();

function createdIn(snippet: Snippet): Created {
  let created = knownCreated.get(snippet);
  if (!created) {
    const matches = [...snippet.text.matchAll(CREATED)];
    const patterns = matches.flatMap(
      ({ 0: all, 1: name = '', index }) => patternAt(snippet, index + all.length - name.length, name) ?? [],
    );
    const names = matches.flatMap(([, name = '']) => (name.includes(HOLE) ? [] : fold(name)));
    knownCreated.set(snippet, (created = { patterns, names }));
  }
  return created;
}

const writtenPartOf = ({ shape }: Pattern): string => shape.replaceAll(HOLE, '');
const agree = (a: Pattern, b: Pattern, by: 'id' | 'label'): boolean =>
  a.holes.every((hole, index) => hole[by] === b.holes[index]?.[by]);

export const hasRunTimeNames = ({ pieces }: Snippet): boolean => pieces.some(({ runTimeName }) => runTimeName);

/**
 * The tables whose names are known only at run time, such as `${this.table}` or `prefix + "block"`. Each gets a symbol,
 * and so does the same name in other statements. From then on it is a table like any other.
 */
export class TableSymbols {
  /** Equal for two of these that give the same symbols. */
  readonly signature: string;
  private readonly defined: Definition[] = [];
  private readonly rivals: readonly string[];
  private readonly applied = new WeakMap<Snippet, Snippet>();

  constructor(snippets: readonly Snippet[] = []) {
    const { defined } = this;
    for (const pattern of snippets.filter(hasRunTimeNames).flatMap((snippet) => createdIn(snippet).patterns)) {
      const alike = defined.filter(({ shape }) => shape === pattern.shape);
      if (alike.some((other) => agree(other, pattern, 'id'))) continue;
      // The `this.table` of two classes are two tables.
      const count = alike.filter((other) => agree(other, pattern, 'label')).length;
      const own = pattern.holes.map(({ label }) => symbolFor(count > 0 ? `${label}${count + 1}` : label));
      defined.push({ ...pattern, symbols: (writtenPartOf(pattern) && alike[0]?.symbols) || own });
    }
    this.rivals = defined.length > 0 ? [...new Set(snippets.flatMap((snippet) => createdIn(snippet).names))] : [];
    const described = defined.map(({ shape, holes }) => [shape, holes.map(({ id, label }) => id + label)]);
    this.signature = JSON.stringify([described, this.rivals]);
  }

  /** The snippet with a symbol in each name of such a table. */
  applyTo(snippet: Snippet): Snippet {
    if (this.defined.length === 0 || !hasRunTimeNames(snippet)) return snippet;
    const applied = this.applied.get(snippet) ?? this.withSymbols(snippet);
    this.applied.set(snippet, applied);
    return applied;
  }

  private withSymbols(snippet: Snippet): Snippet {
    const symbols = new Map<number, string>();
    for (const { 0: name, 1: keyword = '', index } of snippet.text.matchAll(USED)) {
      const pattern = name.includes(HOLE) ? patternAt(snippet, index, name) : undefined;
      if (!pattern) continue;
      const isQueried = /^(?:from|join|into|update)$/i.test(keyword) && snippet.text[index + name.length] !== '.';
      const found = this.symbolsOf(pattern) ?? (isQueried ? this.prefixOf(pattern) : undefined);
      for (const [at, { offset }] of pattern.holes.entries()) if (found?.[at]) symbols.set(offset, found[at]);
    }
    return symbols.size > 0 ? withSymbols(snippet, symbols) : snippet;
  }

  private symbolsOf(pattern: Pattern): readonly string[] | undefined {
    const written = writtenPartOf(pattern);
    // `prefix` and `config.tablePrefix` before `block` are taken for one, unless another table ends in `block`.
    const isTelling = /[a-z]{3}/.test(written) && !this.hasRival(pattern);
    const isSame = (other: Pattern): boolean =>
      other.shape === pattern.shape &&
      (isTelling || agree(other, pattern, 'id') || (written !== '' && agree(other, pattern, 'label')));
    return this.defined.find(isSame)?.symbols;
  }

  /** A prefix that several tables have also stands before a name that none has: `prefix + "blokc"`. */
  private prefixOf(pattern: Pattern): readonly string[] | undefined {
    const isPrefixed = ({ shape }: Pattern): boolean => shape.length > 1 && shape.lastIndexOf(HOLE) === 0;
    if (!isPrefixed(pattern) || this.hasRival(pattern)) return undefined;
    const family = this.defined.filter((other) => isPrefixed(other) && agree(other, pattern, 'label'));
    return new Set(family.map(({ shape }) => shape)).size > 1 ? family[0]?.symbols : undefined;
  }

  private hasRival({ shape }: Pattern): boolean {
    return this.rivals.some((name) => fitsPattern(shape, name));
  }
}
