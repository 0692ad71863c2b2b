import { HOLE } from '../../sql/tokens';
import { type CallTerm, receiverOf, type Term } from '../../analysis/flow/terms';
import type { Evaluator } from '../../analysis/values/evaluator';
import { libraryName, type Part } from '../../analysis/values/value';

/** Stands for one path segment that is known only at run time. HOLE stands for any text, slashes included. */
export const SOME_SEGMENT = '\uFDD1';
/** Stands for a number that is known only at run time. */
export const SOME_NUMBER = '\uFDD2';

const KEEPS_PATH = /^(?:build|buildUpon|appendQueryParameter|clearQuery|fragment|normalizeScheme)$/;

const PART_OF_URI: Readonly<Record<string, RegExp>> = {
  toString: /.*/,
  getPath: /(?<=^\w+:\/\/[^/]+)\/.*/,
  getAuthority: /(?<=^\w+:\/\/)[^/]+/,
};

/** `BASE + "/plants"`, where `BASE` is a `Uri`, or `BASE.getPath()`. */
function textTakenFromUri(evaluator: Evaluator, term: Term): string | undefined {
  const made = evaluator.asOpaque(term)?.term;
  const part = made?.kind === 'call' && Object.hasOwn(PART_OF_URI, made.name) ? PART_OF_URI[made.name] : undefined;
  const uri = part && made?.kind === 'call' ? receiverOf(made) : term;
  const text = uri && textOfUri(evaluator, uri);
  return text && part ? part.exec(text)?.[0] : text;
}

function spell(evaluator: Evaluator, { hole, text, source }: Part): string {
  if (!hole) return text;
  const term = 'kind' in source ? (source as Term) : undefined;
  const ofUri = term && textTakenFromUri(evaluator, term);
  if (ofUri !== undefined) return ofUri;
  const name = term && libraryName(evaluator.value(term));
  // The build fills these in, with the same text for the provider and for its callers.
  if (name?.startsWith('BuildConfig.')) return `{${name}}`;
  if (name === 'SearchManager.SUGGEST_URI_PATH_QUERY') return 'search_suggest_query';
  if (name === 'ContentResolver.SCHEME_CONTENT') return 'content';
  return hole === 'value' ? SOME_NUMBER : HOLE;
}

/** A string as a part of a URI. */
export function uriText(evaluator: Evaluator, term: Term | undefined): string {
  const parts = term ? evaluator.parts(term) : [];
  return parts.map((part) => spell(evaluator, part)).join('');
}

/** The result of a method of `Uri` or `Uri.Builder`. */
function afterMethod(before: string, name: string, given: string): string | undefined {
  if (KEEPS_PATH.test(name)) return before;
  if (name === 'appendPath') return `${before}/${/[/\uFDD0]/.test(given) ? SOME_SEGMENT : given}`;
  if (name === 'appendEncodedPath') return `${before}/${given}`;
  if (name === 'scheme') return before === '' ? `${given}://` : undefined;
  if (name === 'authority') return before.endsWith('://') ? before + given : undefined;
  const root = name === 'path' ? /^\w+:\/\/[^/]+/.exec(before)?.[0] : undefined;
  return root && `${root}/${given}`;
}

function madeBy(evaluator: Evaluator, call: CallTerm): string | undefined {
  const [first, second] = call.args;
  const extended = (segment: string): string | undefined => {
    const base = first && textOfUri(evaluator, first);
    return base && `${base}/${segment}`;
  };
  switch (libraryName(evaluator.value(call.callee))) {
    case 'Uri.parse':
      return uriText(evaluator, first).replace(/[?#].*/, '');
    case 'Uri.Builder':
      return '';
    case 'Uri.withAppendedPath':
      return extended(uriText(evaluator, second));
    case 'ContentUris.withAppendedId':
    case 'ContentUris.appendId':
      return extended(SOME_NUMBER);
    default: {
      const receiver = receiverOf(call);
      // A builder in a variable may have been changed by statements of their own.
      if (!receiver || (receiver.kind !== 'call' && call.name !== 'buildUpon')) return undefined;
      const before = textOfUri(evaluator, receiver);
      return before === undefined ? undefined : afterMethod(before, call.name, uriText(evaluator, first));
    }
  }
}

function textOfUri(evaluator: Evaluator, term: Term): string | undefined {
  const made = evaluator.asOpaque(term)?.term;
  return made?.kind === 'call' ? evaluator.once(made, () => madeBy(evaluator, made)) : undefined;
}

/** The authority of a `content://` URI, and then the segments of its path. Undefined unless the authority is known. */
export function segmentsOf(evaluator: Evaluator, uri: Term): readonly string[] | undefined {
  const text = evaluator.in(undefined, () => textOfUri(evaluator, uri));
  const segments = text?.startsWith('content://') ? text.split('/').filter(Boolean).slice(1) : [];
  return segments[0] === undefined || segments[0].includes(HOLE) ? undefined : segments;
}

/** A path as a message shows it. */
export function showPath(segments: readonly string[]): string {
  return segments.slice(1).join('/').replaceAll(SOME_NUMBER, '#').replaceAll(SOME_SEGMENT, '*');
}
