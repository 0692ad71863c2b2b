import { type FunctionTerm, type Module, sourceOf, type Term } from '../flow/terms';
import { lastName } from '../ir/nodes';
import type { Callable } from './value';

const CONVERSION = /^to(String|\w+Array)$/;

/** The name of an argument's static type, where the argument itself shows it. */
function typeNameOf(argument: Term): string | undefined {
  if (argument.kind === 'literal') return sourceOf(argument).startsWith('"') ? 'String' : undefined;
  if (argument.kind === 'call')
    return argument.node.form === 'new' ? argument.name : CONVERSION.exec(argument.name)?.[1];
  const type = argument.kind === 'read' ? argument.variable.type : undefined;
  return type && /[\w$]+(?=<|$)/.exec(sourceOf(type))?.[0];
}

function parameterType({ node }: FunctionTerm, index: number): string | undefined {
  const type = node.parameters[index]?.type;
  return type && lastName(type);
}

/** With variable arguments or defaults. */
function canTake({ node: { parameters } }: FunctionTerm, count: number): boolean {
  const required = parameters.filter(({ gathers, fallback }) => !gathers && !fallback).length;
  return required <= count && (count <= parameters.length || parameters.some(({ gathers }) => gathers));
}

/** The one of these methods, all of one name, that a call with these arguments runs. */
export function overloadFor(methods: readonly FunctionTerm[], args: readonly Term[]): FunctionTerm | undefined {
  const count = args.length;
  const fixed = methods.filter(({ node }) => node.parameters.length === count && !node.parameters.at(-1)?.gathers);
  const fitting = fixed.length > 0 ? fixed : methods.filter((method) => canTake(method, count));
  if (fitting.length < 2) return fitting[0];
  // Subtypes aren't followed, so wherever the overloads differ, the argument must have exactly the parameter's type.
  const [only, other] = fitting.filter((method) =>
    args.every((argument, index) => {
      const type = parameterType(method, index);
      return fitting.every((each) => parameterType(each, index) === type) || (!!type && type === typeNameOf(argument));
    }),
  );
  return other ? undefined : only;
}

/** The same among the functions at the top level of a file. */
export function topLevelOverload(
  module: Module,
  name: string,
  args: readonly Term[] | undefined,
): Callable | undefined {
  const named = args
    ? module.terms.outerFunctions.filter((each) => each.name === name && each.scope === module.scope)
    : [];
  const term = args && overloadFor(named, args);
  return term && { kind: 'function', term };
}
