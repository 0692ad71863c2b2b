import { basename } from 'node:path';
import type { EncodingGuess } from '../../text/guess-encoding';
import type { Place } from '../../text/span';
import { type Diagnostic, unreadableSource } from './diagnostic';
import type { SourceIndex } from '../index/source-index';

const COMMENT = /--.*|\/\*[^]*?\*\//g;
const DEFINITION = /\b(?:CREATE|ALTER)\b[^;]*/gi;

function hasGuessedText(text: string, { characters }: EncodingGuess): boolean {
  return (text.match(/\P{ASCII}/gu) ?? []).some((character) => character === '\ufffd' || characters.has(character));
}

/** Finds the findings that a wrong guess at an encoding could have caused. It lasts until any file changes. */
export class EncodingDoubts {
  private knownSchemaFiles?: string[];

  constructor(private readonly index: SourceIndex) {}

  /** The findings that stand whatever the encoding is, and one notice in place of the others. */
  sift<T extends Diagnostic>(diagnostics: readonly T[]): { certain: T[]; notice?: Diagnostic } {
    const certain: T[] = [];
    let notice: Diagnostic | undefined;
    for (const diagnostic of diagnostics) {
      const cause = this.causeOf(diagnostic);
      if (cause === undefined) certain.push(diagnostic);
      else notice ??= this.noticeAt(diagnostic.place, cause);
    }
    return { certain, notice };
  }

  /** The file whose encoding the finding rests on. */
  private causeOf({ code, severity, place, statement }: Diagnostic): string | undefined {
    const { index } = this;
    if (index.guesses.size === 0 || (severity !== 'error' && severity !== 'warning')) return undefined;
    // In Shift-JIS, the second byte of 表 is a backslash. Misread, it moves the end of a string.
    const { start, end } = code === 'syntax-error' ? statement : place;
    const text = index.read(place.file)?.slice(start, end) ?? '';
    const own = index.guesses.get(place.file);
    if (own && hasGuessedText(text, own)) return place.file;
    return code !== 'syntax-error' && /\P{ASCII}/u.test(text) ? this.schemaFiles[0] : undefined;
  }

  /** The files with guessed text in a definition, where it may be a name that other files use. */
  private get schemaFiles(): string[] {
    return (this.knownSchemaFiles ??= [...this.index.guesses]
      .filter(([path, guess]) =>
        this.index.files
          .get(path)
          ?.snippets.some(({ text }) =>
            hasGuessedText(text.replace(COMMENT, '').match(DEFINITION)?.join() ?? '', guess),
          ),
      )
      .map(([path]) => path)
      .sort());
  }

  private noticeAt(place: Place, cause: string): Diagnostic {
    const subject = cause === place.file ? 'This file' : `\`${basename(cause)}\``;
    return unreadableSource(
      place,
      `${subject} is not UTF-8. It looks like ${this.index.guesses.get(cause)?.encoding}, but that is a guess, so text outside ASCII is not checked here. Save it as UTF-8.`,
    );
  }
}
