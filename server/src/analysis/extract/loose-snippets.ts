import type { Snippet } from '../../snippet/snippet';
import { endsOpen, isMarked, readsLikeStatement } from '../flow/looks-like-sql';
import { type Origin, placeOf, type Term } from '../flow/terms';
import { holeAt, punchHoles, stringOf, textOf } from '../values/text';
import type { Part, Text } from '../values/value';
import { type FileContext, routineOf } from './file-context';
import { piecesOf } from './pieces';
import { guardedSystems } from './system-guards';
import { variantsOf } from './variants';

/** What a template leaves for other code to fill in. */
const TEMPLATE_FIELD =
  /\{\{[^{}]*\}\}|\{%[^]*?%\}|%[a-z_]{2,}%|[$#]?\{[\w.!:[\]]*\}|%(?:\(\w+\)|\d+\$)?[sdrifLI](?![a-zA-Z%'])|(?<=')%[sd](?=')|\?\?|<\w+>|\$[A-Za-z_]\w*|@@?\w+@|__[A-Z_]+__|\.\.\.|(?<=\bIN\s{1,40})[:?]\w*/gi;

function withOpenEnd(text: Text): Text {
  const last = text.parts.at(-1)?.source ?? text.origin;
  return textOf(text.origin, [text.parts, [holeAt({ module: last.module, start: last.end, end: last.end })]]);
}

/** The snippets of a string that reaches no driver, but is marked as SQL or reads like it. */
export function looseSnippets(
  fileContext: FileContext,
  term: Term,
  isCovered: (literal: Origin) => boolean,
): Snippet[] {
  const { writtenIn } = term;
  if (!writtenIn || (term.kind === 'literal' && (term.node.tag !== undefined || isCovered(term)))) return [];
  const variants = variantsOf(fileContext, term, writtenIn.condition);
  // What a library's `format("INSERT INTO tag (label) VALUES %L", rows)` makes is not known, but its template is.
  const template = term.kind === 'call' && term.name === 'format' ? term.args[0] : undefined;
  if (template && variants.every(({ value }) => value.kind === 'opaque'))
    return looseSnippets(fileContext, template, isCovered);
  const isNew = ({ node, text, source: { module } }: Part): boolean =>
    !!node && text.trim() !== '' && !isCovered({ module, start: node.start, end: node.end });
  return variants.flatMap(({ value, branches }): Snippet[] => {
    if (value.kind !== 'text' || !value.parts.some(isNew)) return [];
    const text = punchHoles(value, TEMPLATE_FIELD);
    const sql = stringOf(text);
    const first = value.parts[0];
    const hasMarker = first?.node && isMarked(sql, first.source.module, first.node.start);
    if (!hasMarker && !readsLikeStatement(sql)) return [];
    const whole = !hasMarker && endsOpen(sql) ? withOpenEnd(text) : text;
    const { context } = writtenIn;
    return [
      {
        text: stringOf(whole),
        pieces: piecesOf(whole),
        expression: placeOf(term),
        evidence: hasMarker ? 'marked' : 'looks-like-sql',
        routine: routineOf(context),
        guard: guardedSystems(term.module, context, writtenIn.condition, branches),
        expectsFailure: context.expectsFailure,
      },
    ];
  });
}
