import { contains, type Place, type Span } from '../../text/span';
import type { CallTerm, Module } from '../flow/terms';

/** The `try` statements of a file, each with the text of its handlers. */
export function triesIn({ terms, text, path }: Module): { body: Span; handlers: Place; source: string }[] {
  return terms.tries.map(({ body, handlers }) => ({
    body,
    handlers: { file: path, ...handlers },
    source: text.slice(handlers.start, handlers.end),
  }));
}

/** A handler that only cleans up and throws again tolerates nothing. */
export function isCaught(call: CallTerm): boolean {
  return triesIn(call.module).some(
    ({ body, source }) =>
      contains(body, call) && (!/\b(?:throw|raise|die)\b/.test(source) || /\b(?:if|unless)\b/.test(source)),
  );
}
