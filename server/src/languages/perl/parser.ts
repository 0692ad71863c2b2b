import { declare, named } from '../../analysis/ir/build';
import type { ParsedFile, Parser } from '../../analysis/ir/host-language';
import type { Node } from '../../analysis/ir/nodes';
import { unknown } from './contexts';
import { classNameOf, Reader } from './reader';
import { readStatements } from './statements';
import { bareString } from './strings';

const DEFINITION = /^[ \t]*(?:CREATE\s+(?:VIRTUAL\s+)?(?:TABLE|VIEW)|ALTER\s+TABLE\s+\S+\s+ADD)\s[^;]*;/gim;

/** Programs keep their schema below `__DATA__`, among text of any other kind. */
function definitionsInData({ text, start }: Reader): Node[] {
  if (!text.startsWith('__DATA__', start)) return [];
  return [...text.slice(start).matchAll(DEFINITION)].map(({ index, 0: sql }) => {
    const span = { start: start + index, end: start + index + sql.length };
    return unknown(span, [bareString(text, span)]);
  });
}

/** A package with methods is a class, and a variable of the file. */
function classesOf({ packages }: Reader): Node[] {
  return [...packages.values()].flatMap(({ name: packageName, bases, methods }) => {
    const name = classNameOf(packageName);
    const [first, last] = [methods[0], methods.at(-1)];
    if (!first || !last) return [];
    const span = { start: first.start, end: last.end };
    return declare(span, named(span, name), {
      kind: 'class',
      ...span,
      name,
      bases,
      methods,
      body: [],
      opensScope: false,
    });
  });
}

/** Reads as much of Perl as SQL is built with. Whatever else it meets has an unknown value. */
export const PERL_PARSER: Parser = {
  assets: [],
  load: () => Promise.resolve(),
  parse(text, previous): ParsedFile {
    previous?.dispose();
    const reader = new Reader(text);
    const stretches = [readStatements(reader)];
    // A brace that closes nothing.
    while (reader.take('}')) stretches.push(readStatements(reader));
    return {
      body: [...stretches.flat(), ...classesOf(reader), ...definitionsInData(reader)],
      tooDeep: [],
      ignoreComments: [...reader.ignoreComments.values()],
      dispose: () => undefined,
    };
  },
};
