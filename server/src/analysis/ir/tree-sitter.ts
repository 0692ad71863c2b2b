import type * as TreeSitter from '@vscode/tree-sitter-wasm';
import type { Language, Parser, Point, Tree } from '@vscode/tree-sitter-wasm';
import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { assetPath } from '../../text/assets';
import type { TextChange } from '../../text/changes';
import { LimitReached, MAX_PARSE_READS, MAX_PARSE_STEPS, MAX_RECOVERY_STEPS } from './limits';
import { Grammar, type Memory, Syntax } from './syntax';

export type { Tree } from '@vscode/tree-sitter-wasm';

// The WebAssembly module is one per process, and so is everything that lives in it.
let runtime: Promise<typeof TreeSitter> | undefined;
let createParser: (() => Parser) | undefined;
let parser: Parser | undefined;
const loading = new Map<string, Promise<void>>();
const grammars = new Map<string, Language>();
const tables = new Map<Language, Grammar>();
/** Emscripten adds its views of the memory to the options that it is given. */
const options = { locateFile: () => assetPath('tree-sitter.wasm') };

async function startRuntime(): Promise<typeof TreeSitter> {
  const imported: typeof TreeSitter & { default?: typeof TreeSitter } = await import('@vscode/tree-sitter-wasm');
  const library = imported.default ?? imported;
  await library.Parser.init(options);
  createParser = () => new library.Parser();
  return library;
}

async function readGrammar(name: string): Promise<void> {
  const library = await (runtime ??= startRuntime());
  const language = await library.Language.load(readFileSync(assetPath(basename(name))));
  const { 0: address } = language as Language & { 0: number };
  tables.set(language, new Grammar(options as typeof options & Memory, address, language.types, language.fields));
  grammars.set(name, language);
}

export function loadGrammar(name: string): Promise<void> {
  // Grammars are linked into one memory, so they load one after another.
  const loaded = loading.get(name) ?? Promise.all(loading.values()).then(() => readGrammar(name));
  loading.set(name, loaded);
  return loaded;
}

/** Each read is copied into WebAssembly memory, and a parse that skips unchanged code reads in many places. */
function reader(text: string, length: number): (offset: number) => string {
  const isInsidePair = (offset: number): boolean => (text.charCodeAt(offset) & 0xfc00) === 0xdc00;
  return (offset) => text.slice(offset, offset + length + Number(isInsidePair(offset + length)));
}

/** How often tree-sitter reports its progress. */
const STEPS_BETWEEN_REPORTS = 100;

/** Counts the work of one parse. A clock would give other findings on a busy machine. */
class Meter {
  passed?: LimitReached;
  private steps = 0;
  private recoverySteps = 0;
  private reads = 0;
  private isStopped = false;

  constructor(private readonly mostSteps: number) {}

  /** Past a limit the text ends, since a scanner that looks ahead reports no progress. */
  read(chunk: string): string {
    if (!this.isStopped) this.check((this.reads += chunk.length), MAX_PARSE_READS, 'characters read');
    return this.passed ? '' : chunk;
  }

  /** True stops the parser. */
  progress(state: object): boolean {
    this.check((this.steps += STEPS_BETWEEN_REPORTS), this.mostSteps, 'steps');
    if ('hasError' in state && state.hasError)
      this.check(
        (this.recoverySteps += STEPS_BETWEEN_REPORTS),
        MAX_RECOVERY_STEPS,
        'steps to recover from syntax errors',
      );
    return this.passed !== undefined;
  }

  stop(): void {
    this.isStopped = true;
  }

  private check(count: number, limit: number, unit: string): void {
    if (count > limit) this.passed ??= new LimitReached('Parsing this file', limit, unit);
  }
}

/** Parses the text. A previous tree must have been told of the change with `applyChange`. */
export function parse(name: string, text: string, previous?: Tree): Tree {
  const grammar = grammars.get(name);
  if (!grammar || !createParser) throw new Error(`The ${name} grammar is not loaded.`);
  const current = (parser ??= createParser());
  const meter = new Meter(MAX_PARSE_STEPS * (1 + Math.floor(text.length / 100_000)));
  const read = reader(text, previous ? 128 : 4096);
  // A parser that trapped or was stopped holds half a parse, so only one that finishes is used again.
  parser = undefined;
  const tree = current
    .setLanguage(grammar)
    .parse((offset) => meter.read(read(offset)), previous, { progressCallback: (state) => meter.progress(state) });
  if (!tree || meter.passed) {
    tree?.delete();
    current.delete();
    throw meter.passed ?? new Error('The parser gave no tree.');
  }
  parser = current;
  // The tree reads the text of its nodes through the same function.
  meter.stop();
  return tree;
}

export function rootOf(tree: Tree): Syntax {
  const grammar = tables.get(tree.language);
  if (!grammar) throw new Error('The grammar of this tree is not loaded.');
  return Syntax.root(grammar, tree.rootNode);
}

export function applyChange(tree: Tree, before: string, after: string, change: TextChange): void {
  tree.edit({
    startIndex: change.start,
    oldEndIndex: change.oldEnd,
    newEndIndex: change.newEnd,
    startPosition: pointAt(before, change.start),
    oldEndPosition: pointAt(before, change.oldEnd),
    newEndPosition: pointAt(after, change.newEnd),
  });
}

function pointAt(text: string, offset: number): Point {
  let row = 0;
  let lineStart = 0;
  for (let at = text.indexOf('\n'); at >= 0 && at < offset; at = text.indexOf('\n', at + 1)) {
    row++;
    lineStart = at + 1;
  }
  return { row, column: offset - lineStart };
}
