import type { Span } from '../../text/span';
import type { HostLanguage } from '../extract/extraction';
import { MAX_REPAIRS } from './limits';
import type { Located, Node } from './nodes';
import { Lowering, type LoweringTable, type Unit } from './lowering';
import { applyChange, changeBetween, parse, type Tree } from './tree-sitter';
import { closings, firstError, type Insertion } from './repair';
import { Shift } from './shift';

/** A file's IR, with what the next parse needs to take over its unchanged parts. The owner deletes the tree. */
export interface ParsedFile {
  readonly language: HostLanguage;
  readonly text: string;
  readonly tree: Tree;
  readonly units: readonly Unit[];
  readonly body: readonly Node[];
  readonly tooDeep: readonly Span[];
  readonly ignoreComments: readonly Span[];
}

const COMMENT_BEFORE_COMMENT = /^[ \t]*#.*\r?\n(?:[ \t]*\r?\n)*(?=[ \t]*#(.*))/gm;

/**
 * After each comment, Python's grammar looks past all those that follow, which takes quadratic time. So it is shown a
 * run of them as one line. Inside a string that changes nothing, because strings are decoded from the real text.
 */
function joinCommentLines(text: string): string {
  return text.replace(COMMENT_BEFORE_COMMENT, (line, next: string) =>
    line.trimEnd().endsWith('\\') || (line + next).includes('rowcall-ignore') ? line : line.replace(/[\r\n]/g, ' '),
  );
}

/** The grammars know neither a lone CR as a line end nor a no-break space as a space. The length stays the same. */
function forParser(language: HostLanguage, text: string): string {
  const plain = (text.includes('\r') ? text.replace(/\r(?!\n)/g, '\n') : text).replaceAll('\u00a0', ' ');
  return language === 'python' ? joinCommentLines(plain) : plain;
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
function reparse(language: HostLanguage, tree: Tree, before: string, after: string): Tree {
  const edited = tree.copy();
  try {
    applyChange(edited, before, after, changeBetween(before, after));
    return parse(language, after, edited);
  } finally {
    edited.delete();
  }
}

/** A string or bracket that is left open swallows the code after it, so the parser is shown it closed. */
function repair(
  language: HostLanguage,
  broken: Tree,
  source: string,
): { tree: Tree; insertion: Insertion } | undefined {
  const error = firstError(broken.rootNode);
  if (error === undefined) return undefined;
  for (const insertion of closings(source, error.statement, language === 'python')) {
    const tree = reparse(language, broken, source, inserted(source, insertion));
    if ((firstError(tree.rootNode)?.start ?? Infinity) > insertion.offset + insertion.text.length)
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
    if (unit.start <= offset + text.length && unit.end >= offset) unit.typeId = -1;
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

function repaired(language: HostLanguage, tree: Tree, text: string, made: Tree[]): Shown {
  let shown: Shown = { tree, text, insertions: [] };
  while (shown.insertions.length < MAX_REPAIRS) {
    const step = shown.tree.rootNode.hasError && repair(language, shown.tree, forParser(language, shown.text));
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

/** Parses and lowers a file. A previous version is used up: its tree is deleted and its nodes are moved. */
export function parseFile(language: HostLanguage, rules: LoweringTable, text: string, old?: ParsedFile): ParsedFile {
  const source = forParser(language, text);
  const previous = old?.language === language ? old : undefined;
  const made: Tree[] = old ? [old.tree] : [];
  const own = (tree: Tree): Tree => (made.push(tree), tree);
  let kept: Tree | undefined;
  try {
    let tree = own(
      previous ? reparse(language, previous.tree, forParser(language, previous.text), source) : parse(language, source),
    );
    let shown = repaired(language, tree, text, made);
    if (previous && shown.tree.rootNode.hasError) {
      // How the parser recovers from an error depends on the edits that led there, and the result must not.
      tree = own(parse(language, source));
      shown = repaired(language, tree, text, made);
    }
    const lower = new Lowering(
      shown.text,
      rules,
      previous && { units: previous.units, change: changeBetween(previous.text, shown.text) },
    );
    const body = lower.statements(shown.tree.rootNode);
    const { units, tooDeep } = lower;
    const ignoreComments = findIgnoreComments(shown.tree, shown.text);
    for (const insertion of shown.insertions) withdraw(insertion, body, units, [...tooDeep, ...ignoreComments]);
    kept = tree;
    return { language, text, tree, units, body, tooDeep, ignoreComments };
  } finally {
    for (const tree of made) if (tree !== kept) tree.delete();
  }
}
