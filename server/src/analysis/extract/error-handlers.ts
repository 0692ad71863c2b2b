import { contains, type Place, type Span } from '../../text/span';
import { type BodyTerms, type CallTerm, type Module, termsAround } from '../flow/terms';

/** The `try` statements among a file's terms, each with the text of its handlers. */
export function triesIn(module: Module, terms: BodyTerms): { body: Span; handlers: Place; source: string }[] {
  return terms.tries.map(({ body, handlers }) => ({
    body,
    handlers: { file: module.path, ...handlers },
    source: module.slice(handlers.start, handlers.end),
  }));
}

/** A handler that only cleans up and throws again tolerates nothing. */
export function isCaught(call: CallTerm): boolean {
  return triesIn(call.module, termsAround(call)).some(
    ({ body, source }) =>
      contains(body, call) && (!/\b(?:throw|raise|die)\b/.test(source) || /\b(?:if|unless)\b/.test(source)),
  );
}

const CATCHES_ANY =
  /^\s*(?:except(?:\s+(?:Base)?Exception(?:\s+as\s+\w+)?)?\s*:|catch\s*(?:\(\s*(?:Exception\s+)?\w+(?:\s*:\s*\w+)?\s*\))?\s*\{)/;
/** A comment, or a line that does nothing that a user would see. */
const IDLE_LINE = /^\s*(?:$|#|\/[/*]|\*|\}|(?:pass|continue)\b|[\w.]+\.(?:debug|trace|d|v)\()/;

/** `except Exception: pass` expects its code to fail at times. A handler that reports the error need not. */
export function ignoresAnyError(handlers: string): boolean {
  const head = CATCHES_ANY.exec(handlers)?.[0];
  if (head === undefined) return /\bsuppress\(Exception\)/.test(handlers);
  const lines = handlers
    .slice(head.length)
    .split(/\bfinally\b/)[0]
    ?.split('\n');
  return !!lines?.every((line) => IDLE_LINE.test(line));
}
