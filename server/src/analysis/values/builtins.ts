import { type CallTerm, constantAt, sourceOf, type Term } from '../flow/terms';
import type { FunctionOperation, MappingOperation } from '../ir/standard-library';
import { evaluateRecord, itemsOf, listOf, openList, recordMethod } from './collections';
import { join } from './join';
import type { Evaluator } from './evaluator';
import { argumentList, printfFormat } from './formats';
import { joinPath, numberOf, repeat } from './operations';
import { dedent, strip } from './strings';
import { textOf } from './text';
import { keyOf, libraryName, opaque, type Value } from './value';

/** Gives the result of a call, given the value of its first argument, or undefined when that isn't known. */
type Builtin = (evaluator: Evaluator, call: CallTerm, first: Value | undefined) => Value | undefined;

export function lengthOf(value: Value | undefined, term: Term): Value {
  if (value?.kind === 'list' && !value.isOpen) return { kind: 'constant', origin: term, value: value.items.length };
  if (value?.kind === 'fields' && !value.isOpen) return { kind: 'constant', origin: term, value: value.fields.size };
  if (value?.kind === 'text' && !value.parts.some((part) => part.hole)) {
    return { kind: 'constant', origin: term, value: value.parts.reduce((sum, part) => sum + part.text.length, 0) };
  }
  // With the key of its object, a length is true exactly when the object is.
  const key = value?.kind === 'opaque' ? value.key : value && 'origin' in value ? keyOf(value.origin) : keyOf(term);
  return opaque(term, { key, isNumber: true });
}

const same: Builtin = (_, __, first) => first;
const number: Builtin = (_, call, first) => (numberOf(first) === undefined ? opaque(call, { isNumber: true }) : first);
const string: Builtin = (evaluator, call) => call.args[0] && textOf(call, [evaluator.parts(call.args[0])]);
const path: Builtin = (evaluator, call) => joinPath(evaluator, call, call.args);
const copy: Builtin = (_, call, first) =>
  !first || numberOf(first) !== undefined ? listOf(call, []) : { ...itemsOf(first, call), isTuple: false };
const items: Builtin = (evaluator, call, first) =>
  first?.kind === 'list' && call.args.length === 1 ? first : argumentList(evaluator, call, call.args);
const ofRecord =
  (operation: MappingOperation): Builtin =>
  (_, call, first) =>
    first?.kind === 'fields' ? recordMethod(first, operation, call) : openList(call);
const emptyMap: Builtin = (evaluator, call, first) => (first ? undefined : evaluateRecord(evaluator, call, []));

const builder: Builtin = (evaluator, call, first) => {
  const isCapacity = !first || first.kind === 'constant' || (first.kind === 'opaque' && first.isNumber);
  return { ...textOf(call, isCapacity ? [] : call.args.map((arg) => evaluator.parts(arg))), isBuilder: true };
};

const format: Builtin = (evaluator, call, first) => {
  const hasLocale = first?.kind === 'opaque' && /locale/i.test(sourceOf(call.args[0] ?? call));
  const [template, ...args] = call.args.slice(hasLocale ? 1 : 0);
  const text = template && evaluator.value(template);
  return text?.kind === 'text' ? printfFormat(evaluator, text, args, call) : undefined;
};

const joined: Builtin = (evaluator, call) => {
  const [separator, only, ...more] = call.args;
  if (!separator || !only) return undefined;
  const list = more.length > 0 ? listOf(call, [only, ...more]) : itemsOf(evaluator.value(only), only);
  return join(evaluator, list, evaluator.parts(separator), call);
};

const dedented: Builtin = (_, call, first) => (first?.kind === 'text' ? dedent(first, call) : undefined);

/** The kind of value that each of the language's own classes makes. */
const KIND_MADE_BY: Partial<Record<FunctionOperation, Value['kind']>> = {
  string: 'text',
  'copy-list': 'list',
  'mapping-of-arguments': 'fields',
};

const isPlainData = (value: Value | undefined): value is Value =>
  value?.kind === 'text' || value?.kind === 'list' || value?.kind === 'fields';

/** `isinstance(sql, (list, tuple))`. A test of a tuple against only one of the two stays open. */
const isInstance: Builtin = (evaluator, call, first) => {
  const classes = call.args[1] && evaluator.value(call.args[1]);
  if (!isPlainData(first) || !classes) return undefined;
  const { functions } = call.module.language.standardLibrary;
  const kinds = (classes.kind === 'list' ? classes.items.map((item) => evaluator.value(item)) : [classes]).map(
    (type) => {
      const operation = functions.get(libraryName(type) ?? '');
      return operation && KIND_MADE_BY[operation];
    },
  );
  const value = kinds.includes(first.kind);
  const isUnsure = value ? first.kind === 'list' && first.isTuple && kinds.length < 2 : kinds.includes(undefined);
  return isUnsure ? undefined : { kind: 'constant', origin: call, value };
};

/** The standard functions that SQL and file names are built with. Each language has its own names for them. */
export const BUILTINS: Readonly<Record<FunctionOperation, Builtin>> = {
  same,
  number,
  string,
  length: (_, call, first) => lengthOf(first, call),
  'is-list': (_, call, first) =>
    isPlainData(first) ? { kind: 'constant', origin: call, value: first.kind === 'list' } : undefined,
  'is-instance': isInstance,
  'join-path': path,
  'copy-list': copy,
  'list-of-arguments': items,
  'list-of-length': (_, call, first) =>
    call.args.length === 1 ? repeat(listOf(call, [constantAt(call, null)]), numberOf(first), call) : undefined,
  'repeat-item': (_, call, first) => repeat(listOf(call, call.args.slice(1)), numberOf(first), call),
  keys: ofRecord('keys'),
  values: ofRecord('values'),
  entries: ofRecord('entries'),
  'empty-mapping': emptyMap,
  'mapping-of-arguments': (evaluator, call) =>
    evaluateRecord(evaluator, call, [
      ...call.args.map((value) => ({ start: value.start, end: value.end, key: undefined, value })),
      ...call.keywords,
    ]),
  'string-builder': builder,
  'printf-format': format,
  join: joined,
  dedent: dedented,
  'dedent-and-trim': (_, call, first) =>
    first?.kind === 'text' ? strip(dedent(first, call, true), call, 'both') : undefined,
};
