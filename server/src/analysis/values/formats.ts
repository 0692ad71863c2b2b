import type { CallTerm, Origin, Term } from '../flow/terms';
import { doubling } from '../ir/literals';
import { evaluateList, evaluateRecord } from './collections';
import type { Evaluator } from './evaluator';
import { halved, holeAt, inSlot, replaceMatches, type Replacement } from './text';
import type { List, Part, Text } from './value';

/** From here on, a fix must write these characters twice. */
function asTemplate(text: Text, characters: '{}' | '%'): Text {
  return {
    ...text,
    parts: text.parts.map((part) => (part.literal ? { ...part, literal: doubling(part.literal, characters) } : part)),
  };
}

export function argumentList(evaluator: Evaluator, origin: Origin, items: readonly Term[]): List {
  return evaluateList(evaluator, { kind: 'list', module: origin.module, start: origin.start, end: origin.end, items });
}

function filling(
  evaluator: Evaluator,
  argument: Term | undefined,
  conversion: string,
  fallback: Origin,
): readonly Part[] {
  if (argument && /^[sdi]?$/.test(conversion)) {
    const parts = evaluator.parts(argument);
    if (conversion === 's' || conversion === '' || !parts.some((part) => part.hole)) return parts;
  }
  return [holeAt(argument ?? fallback, /[dif]$/.test(conversion) ? 'value' : 'unknown')];
}

function fill(
  evaluator: Evaluator,
  argument: Term | undefined,
  conversion: string,
  fallback: Origin,
): Replacement['by'] {
  const parts = filling(evaluator, argument, conversion, fallback);
  return (directive) =>
    inSlot(parts, directive.length === 1 && /^[sd]?$/.test(conversion) ? directive[0]?.source : undefined);
}

/** Python's `template % values`. */
export function percentFormat(evaluator: Evaluator, template: Text, values: Term, origin: Origin): Text {
  const given = evaluator.value(values);
  const directives = /%(?:\(([^)]*)\))?([-#0 +]*[\d*]*(?:\.[\d*]+)?[a-zA-Z%])/g;
  const items = given.kind === 'list' ? given.items : [values];
  let next = 0;
  const by = ([, name, conversion = '']: RegExpExecArray): Replacement['by'] => {
    if (conversion === '%') return halved;
    const argument =
      name === undefined ? items[next++] : given.kind === 'fields' ? given.fields.get(name)?.value : undefined;
    return fill(evaluator, argument, conversion, values);
  };
  return replaceMatches(asTemplate(template, '%'), directives, by, origin);
}

/** Java's `String.format` and Node's `util.format`. */
export function printfFormat(evaluator: Evaluator, template: Text, args: readonly Term[], call: CallTerm): Text {
  const [only] = args;
  const array =
    only && args.length === 1 && call.module.language.semantics.arraysFillVarargs ? evaluator.value(only) : undefined;
  const { items } = array?.kind === 'list' ? array : argumentList(evaluator, call, args);
  let next = 0;
  let last = 0;
  const by = ([, position, conversion = '']: RegExpExecArray): Replacement['by'] => {
    if (conversion === '%') return halved;
    if (conversion === 'n') return (old) => old.slice(0, 1).map((part) => ({ ...part, text: '\n' }));
    last = position === '<' ? last : position ? parseInt(position) - 1 : next++;
    return fill(evaluator, items[last], conversion, call);
  };
  return replaceMatches(asTemplate(template, '%'), /%(\d+\$|<)?([-#+ 0,(]*\d*(?:\.\d+)?[tT]?[a-zA-Z%])/g, by, call);
}

/** Python's `template.format(…)`. */
export function braceFormat(evaluator: Evaluator, template: Text, call: CallTerm, mapping?: Term): Text {
  const { items } = argumentList(evaluator, call, call.args);
  const { fields } = evaluateRecord(
    evaluator,
    call,
    mapping
      ? [{ ...mapping, key: undefined, value: mapping }]
      : call.keywords.toSorted((a, b) => Number(!b.key) - Number(!a.key)),
  );
  let next = 0;
  const by = ([, name, rest = '']: RegExpExecArray): Replacement['by'] => {
    if (name === undefined) return halved;
    const argument = /^\d*$/.test(name) ? items[name ? Number(name) : next++] : fields.get(name)?.value;
    return fill(evaluator, argument, rest.replace(/^[!:]/, ''), call);
  };
  return replaceMatches(asTemplate(template, '{}'), /\{\{|\}\}|\{(\w*)((?:[^{}]|\{\w*\})*)\}/g, by, call);
}
