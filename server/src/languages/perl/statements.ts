import { block, declare, eachLoop, named, nothing, operation, scoped } from '../../analysis/ir/build';
import { type Node, withoutGroups } from '../../analysis/ir/nodes';
import type { Span } from '../../text/span';
import { asList, container, flattened, unknown } from './contexts';
import { changed, readExpression, readList, rewritten } from './expressions';
import { packageNode } from './functions';
import type { Reader } from './reader';
import { plainText } from './strings';
import { readSubroutine } from './subroutines';
import { WORD } from './variables';

type Block = Extract<Node, { kind: 'block' }>;

const KEYWORD =
  /(?:if|unless|while|until|for|foreach|package|use|no)\b(?!\s*=>)|(?=(?:AUTOLOAD|DESTROY)\s*\{)|(?:my\s+)?(?:sub|method|func?)(?=\s+[\w:]+\s*[({:;#])/y;
const MODIFIER = /(?:if|unless|while|until|for|foreach)\b/y;
/** A label, or a word before a block that changes nothing here. */
const PREFIX = /[A-Z_][A-Z_\d]*\s*:(?!:)|(?:BEGIN|END|INIT|CHECK|UNITCHECK|continue|defer)(?=\s*\{)/y;
const BLOCK_START = /\{(?!\s*(?:\w+|'[^']*'|"[^"]*")\s*=>)/y;
const REPORT_FORMAT = /format\s+\w*\s*=[ \t]*\r?\n[^]*?^\.\r?$/my;

const global = (span: Span, name: string, value: Node): Node => ({
  ...declare(span, named(span, name), value),
  declares: 'function',
});

function testFor(keyword: string, condition: Node): Node {
  const test = container(condition);
  return keyword === 'unless' || keyword === 'until' ? operation(test, 'not', [test]) : test;
}

function readCondition(reader: Reader, keyword: string): Node {
  reader.take('(');
  const condition = readExpression(reader);
  reader.take(')');
  return testFor(keyword, condition);
}

function readIf(reader: Reader, start: number, keyword: string): Node {
  const test = readCondition(reader, keyword);
  const then = readBlock(reader);
  const next = reader.start;
  const word = reader.take(/els(?:if|e)\b/y);
  const otherwise = word === 'elsif' ? readIf(reader, next, word) : word ? readBlock(reader) : undefined;
  return { kind: 'if', ...reader.since(start), test, then, otherwise };
}

/** The variable of `for` is an alias of each item, so `for ($sql) { s/a/b/ }` changes `$sql`. */
function forEach(reader: Reader, span: Span, name: string, list: Node, body: Node): Node {
  const assignment = `\\${name}\\s*(?:\\.?=[^=~>]|=~\\s*(?:s|tr|y)\\b)`;
  const implicit = name === '$_' ? String.raw`|(?<![\w$@%~]|~\s)(?:s|tr|y)[/{|#!]` : '';
  const isChanged = new RegExp(assignment + implicit).test(reader.text.slice(body.start, body.end));
  const aliased = isChanged
    ? flattened([withoutGroups(list)])
        .map(container)
        .filter(({ kind }) => kind === 'name')
    : [];
  return scoped(span, [
    eachLoop(span, named({ start: span.start, end: span.start }, name), asList(list, [list]), body),
    ...aliased.map((item) => changed(span, item, rewritten(span, item))),
  ]);
}

function readFor(reader: Reader, start: number): Node {
  reader.take(/(?:my|our|state)\b/y);
  const name = reader.take(/\$\w+/y) ?? '$_';
  const isBracketed = reader.take('(') !== undefined;
  const first = readExpression(reader);
  if (isBracketed && reader.take(';')) {
    const test = container(readExpression(reader));
    reader.take(';');
    const step = readExpression(reader);
    reader.take(')');
    const body = readBlock(reader);
    const span = reader.since(start);
    return scoped(span, [first, { kind: 'loop', ...span, test, body: block(body, [body, step]) }]);
  }
  reader.take(')');
  const body = readBlock(reader);
  return forEach(reader, reader.since(start), name, first, body);
}

function readConstants(reader: Reader, span: Span, items: readonly Node[]): Node {
  const [first, ...values] = items;
  const [only] = values;
  const value = only && values.length === 1 ? container(only) : asList(span, values);
  const constants = (first?.kind === 'record' ? first.entries : [{ key: first, value }]).flatMap((entry) => {
    const name = plainText(entry.key);
    if (name !== undefined) reader.constants.add(name);
    return name === undefined ? entry.value : global(span, name, entry.value);
  });
  return block(span, constants);
}

function readUse(reader: Reader, start: number): Node {
  const module = reader.take(WORD) ?? '';
  reader.take(/v?[\d._]+/y);
  const items = flattened(readList(reader));
  const span = reader.since(start);
  const names = items
    .flatMap((item) => plainText(item) ?? [])
    .filter((name) => /^[$@%&]?[\w:]+$/.test(name) && name[0] !== ':');
  if (module === 'constant') return readConstants(reader, span, items);
  if (/^(?:parent|base|Mojo::Base)$/.test(module)) {
    reader.package.bases.push(...names.map((name) => packageNode(reader, start, name)));
    return nothing(span);
  }
  if (!/^[A-Z]/.test(module)) return nothing(span);
  return { kind: 'import', ...span, module, all: true };
}

function readPackage(reader: Reader, start: number): Node {
  const outer = reader.package;
  reader.package = reader.packageNamed(reader.take(WORD) ?? 'main');
  reader.take(/v?[\d._]+/y);
  if (reader.next !== '{') return nothing(reader.since(start));
  const content = readBlock(reader);
  reader.package = outer;
  return content;
}

function readCompound(reader: Reader, start: number, keyword: string): Node {
  if (keyword === 'if' || keyword === 'unless') {
    const choice = readIf(reader, start, keyword);
    return scoped(choice, [choice]);
  }
  if (keyword === 'while' || keyword === 'until') {
    const test = readCondition(reader, keyword);
    const body = readBlock(reader);
    return scoped(reader.since(start), [{ kind: 'loop', ...reader.since(start), test, body }]);
  }
  if (keyword.startsWith('for')) return readFor(reader, start);
  if (keyword === 'package') return readPackage(reader, start);
  if (keyword === 'use' || keyword === 'no') return readUse(reader, start);
  const subroutine = readSubroutine(reader, start, reader.take(WORD) ?? '');
  if (subroutine.role !== 'method') return global(subroutine, subroutine.name, subroutine);
  reader.package.methods.push(subroutine);
  return nothing(subroutine);
}

function readStatement(reader: Reader): Node {
  reader.take(PREFIX);
  const { start } = reader;
  if (reader.take(REPORT_FORMAT)) return nothing(reader.since(start));
  if (reader.sees(BLOCK_START)) {
    const outer = reader.package;
    const content = readBlock(reader);
    reader.package = outer;
    return content;
  }
  const keyword = reader.take(KEYWORD);
  if (keyword !== undefined) return readCompound(reader, start, keyword);
  const body = readExpression(reader);
  const modifier =
    reader.end > start && body.kind !== 'try' ? reader.take(MODIFIER) : reader.take(/(?:if|unless)\b(?!\s*\()/y);
  if (modifier === undefined) return body;
  const operand = readExpression(reader);
  const span = reader.since(start);
  if (modifier.startsWith('for')) return forEach(reader, span, '$_', operand, body);
  const test = testFor(modifier, operand);
  const isLoop = modifier === 'while' || modifier === 'until';
  return isLoop
    ? { kind: 'loop', ...span, test, body }
    : { kind: 'if', ...span, test, then: body, otherwise: undefined };
}

/** The statements up to a closing brace or the end of the code. A character that starts nothing is passed over. */
export function readStatements(reader: Reader): Node[] {
  const statements: Node[] = [];
  while (reader.next !== '' && reader.next !== '}') {
    const { start } = reader;
    if (reader.take(';')) continue;
    const statement = readStatement(reader);
    if (reader.end > start) statements.push(statement);
    else reader.moveTo(start + 1);
  }
  return statements;
}

export function readBlock(reader: Reader): Block {
  const { start } = reader;
  const body = reader.take('{') ? reader.nested(() => readStatements(reader)) : undefined;
  if (body) reader.take('}');
  return { kind: 'block', ...reader.since(start), body: body ?? [], isScope: true };
}

/** `do { … }` and `@{ … }`. Only a block of one expression has a known value. */
export function readBlockValue(reader: Reader): Node {
  const content = readBlock(reader);
  const [only, other] = content.body;
  return only && !other ? only : unknown(content, [content]);
}
