import { changeBetween } from '../../text/changes';
import type { Span } from '../../text/span';
import type { ParsedFile, Parser } from './host-language';
import { MAX_REPAIRS } from './limits';
import { Lowering, type LoweringTable, type Unit } from './lowering';
import type { Located, Node } from './nodes';
import { closings, firstError, type Insertion, type Lexicon } from './repair';
import { Shift } from './shift';
import type { Syntax } from './syntax';
import { applyChange, loadGrammar, parse, rootOf, type Tree } from './tree-sitter';

/** What the next parse needs to take over the unchanged parts of a file. */
class ParsedTree implements ParsedFile {
  constructor(
    readonly parser: TreeSitterParser,
    readonly text: string,
    /** The text that the tree was made of. */
    readonly source: string,
    readonly tree: Tree,
    readonly units: readonly Unit[],
    readonly body: readonly Node[],
    readonly tooDeep: readonly Span[],
    readonly ignoreComments: readonly Span[],
  ) {}

  dispose(): void {
    this.tree.delete();
  }
}

/** The grammars know neither a lone CR as a line end nor a no-break space as a space. The length stays the same. */
function forParser({ lexicon }: TreeSitterParser, text: string): string {
  const plain = (text.includes('\r') ? text.replace(/\r(?!\n)/g, '\n') : text).replaceAll('\u00a0', ' ');
  return lexicon.simplify?.(plain) ?? plain;
}

const inserted = (text: string, { offset, text: added }: Insertion): string =>
  text.slice(0, offset) + added + text.slice(offset);

function findIgnoreComments(tree: Tree, text: string): Located[] {
  const comments = new Map<number, Located>();
  for (const { index } of text.matchAll(/rowcall-ignore/g)) {
    const node = tree.rootNode.descendantForIndex(index, index + 1);
    if (node?.type.endsWith('comment')) comments.set(node.startIndex, { start: node.startIndex, end: node.endIndex });
  }
  return [...comments.values()];
}

/** Parses a text against the tree of another, which stays as it is. */
function reparse(grammar: string, tree: Tree, before: string, after: string): Tree {
  const edited = tree.copy();
  try {
    applyChange(edited, before, after, changeBetween(before, after));
    return parse(grammar, after, edited);
  } finally {
    edited.delete();
  }
}

/** A string or bracket that is left open swallows the code after it, so the parser is shown it closed. */
function repair(
  { grammar, lexicon }: TreeSitterParser,
  broken: Tree,
  source: string,
): { tree: Tree; insertion: Insertion } | undefined {
  const error = firstError(rootOf(broken));
  if (error === undefined) return undefined;
  for (const insertion of closings(source, error.statement, lexicon)) {
    const tree = reparse(grammar, broken, source, inserted(source, insertion));
    if ((firstError(rootOf(tree))?.start ?? Infinity) > insertion.offset + insertion.text.length)
      return { tree, insertion };
    tree.delete();
  }
  return undefined;
}

/** Brings offsets back to the text without the insertion. What held the insertion is never taken over. */
function withdraw(
  { offset, text }: Insertion,
  body: readonly Node[],
  units: readonly Unit[],
  spans: readonly Located[],
): void {
  const shift = new Shift(offset, -text.length);
  const withdrawFrom = (unit: Unit): void => {
    if (unit.start <= offset + text.length && unit.end >= offset) unit.type = undefined;
    shift.span(unit);
    unit.inner.forEach(withdrawFrom);
  };
  units.forEach(withdrawFrom);
  shift.all(body.filter(({ end }) => end > offset));
  for (const span of spans) shift.span(span);
}

/** A text as the parser is shown it, with the insertions that made it, the last first. */
interface Shown {
  readonly tree: Tree;
  readonly text: string;
  readonly insertions: readonly Insertion[];
}

function repaired(parser: TreeSitterParser, tree: Tree, text: string, made: Tree[]): Shown {
  let shown: Shown = { tree, text, insertions: [] };
  while (shown.insertions.length < MAX_REPAIRS) {
    const step = shown.tree.rootNode.hasError && repair(parser, shown.tree, forParser(parser, shown.text));
    if (!step) break;
    made.push(step.tree);
    shown = {
      tree: step.tree,
      text: inserted(shown.text, step.insertion),
      insertions: [step.insertion, ...shown.insertions],
    };
  }
  return shown;
}

function parseFile(parser: TreeSitterParser, text: string, previous: ParsedTree | undefined): ParsedTree {
  const { grammar, lowering } = parser;
  const source = forParser(parser, text);

  const made: Tree[] = previous ? [previous.tree] : [];
  const own = (tree: Tree): Tree => (made.push(tree), tree);
  let kept: Tree | undefined;
  try {
    let tree = own(previous ? reparse(grammar, previous.tree, previous.source, source) : parse(grammar, source));
    let shown = repaired(parser, tree, text, made);
    if (previous && shown.tree.rootNode.hasError) {
      // How the parser recovers from an error depends on the edits that led there, and the result must not.
      tree = own(parse(grammar, source));
      shown = repaired(parser, tree, text, made);
    }
    const lower = new Lowering(
      shown.text,
      lowering,
      previous && { units: previous.units, change: changeBetween(previous.text, shown.text) },
    );
    const body = parser.lowerFile(rootOf(shown.tree), lower);
    const { units, tooDeep } = lower;
    const ignoreComments = findIgnoreComments(shown.tree, shown.text);
    for (const insertion of shown.insertions) withdraw(insertion, body, units, [...tooDeep, ...ignoreComments]);
    kept = tree;
    return new ParsedTree(parser, text, source, tree, units, body, tooDeep, ignoreComments);
  } finally {
    for (const tree of made) if (tree !== kept) tree.delete();
  }
}

/** The file of a grammar that comes with the tree-sitter runtime. */
export const standardGrammar = (name: string): string => `@vscode/tree-sitter-wasm/wasm/tree-sitter-${name}.wasm`;

/** Parses with a tree-sitter grammar, and lowers the tree by a table. */
export class TreeSitterParser implements Parser {
  constructor(
    /** The path of its .wasm file below node_modules/. */
    readonly grammar: string,
    readonly lowering: LoweringTable,
    readonly lexicon: Lexicon,
    readonly lowerFile = (root: Syntax, lower: Lowering): Node[] => lower.statements(root),
  ) {}

  get assets(): readonly string[] {
    return [this.grammar];
  }

  load(): Promise<void> {
    return loadGrammar(this.grammar);
  }

  parse(text: string, previous?: ParsedFile): ParsedFile {
    const isOwn = previous instanceof ParsedTree && previous.parser === this;
    if (!isOwn) previous?.dispose();
    return parseFile(this, text, isOwn ? previous : undefined);
  }
}
