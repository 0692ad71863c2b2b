import { isAscii, isUtf8 } from 'node:buffer';
import { type CodePage, codePage } from './code-pages';
import { applyEdits, type Edit } from './edits';
import { type EncodingGuess, guessEncoding } from './guess-encoding';

export interface Decoded {
  /** Without its byte-order mark. */
  readonly text: string;
  readonly guess?: EncodingGuess;
  /** Why the text can't be trusted at all. */
  readonly problem?: string;
  /** Spells a text as the file does, with its mark. Absent when that can't be done. */
  readonly encode?: (text: string) => Buffer;
}

const MARKS: readonly (readonly [encoding: string, bytes: readonly number[]])[] = [
  ['utf-8', [0xef, 0xbb, 0xbf]],
  ['utf-32le', [0xff, 0xfe, 0, 0]],
  ['utf-32be', [0, 0, 0xfe, 0xff]],
  ['utf-16le', [0xff, 0xfe]],
  ['utf-16be', [0xfe, 0xff]],
];
/** As in Python, it is a comment on the first line, or on the second when the first holds no code. */
const DECLARATION = /^(?:[ \t\f]*(?:(?:#|--).*)?(?:\r\n?|\n))??[ \t\f]*(#|--).*?coding[:=][ \t]*([-\w.]+)/;
const UTF8_NAME = /^(?:utf[-_]?8(?:[-_].*)?|u8|utf|cp65001)$/i;
const UTF8: CodePage = { decode: (bytes) => bytes.toString('utf8'), encode: (text) => Buffer.from(text) };
const SAMPLE_SIZE = 400;
/** ISO 2022 and HZ use ASCII bytes only, and switch to other characters with these. */
const SHIFTS = ['\x1b', '~{'];

/** Source code is mostly ASCII, so in UTF-16 every other byte is zero. */
function unmarkedUtf16(bytes: Buffer): string | undefined {
  const sample = bytes.subarray(0, SAMPLE_SIZE);
  if (!sample.includes(0)) return undefined;
  const zerosAt = (parity: number): number => sample.filter((byte, index) => byte === 0 && index % 2 === parity).length;
  const [even, odd] = [zerosAt(0), zerosAt(1)];
  return Math.abs(even - odd) < sample.length / 4 ? undefined : odd > even ? 'utf-16le' : 'utf-16be';
}

export function decode(bytes: Buffer): Decoded {
  const [marked, mark = []] = MARKS.find(([, each]) => each.every((byte, index) => bytes[index] === byte)) ?? [];
  const body = bytes.subarray(mark.length);
  const readAs = ({ decode, encode }: CodePage): Decoded => ({
    text: decode(body),
    encode: encode && ((text) => Buffer.concat([Buffer.from(mark), encode(text)])),
  });
  const wide = marked && marked !== 'utf-8' ? marked : unmarkedUtf16(body);
  const widePage = wide && codePage(wide);
  if (widePage) return readAs(widePage);

  const [, comment, label = 'utf-8'] = (!marked && DECLARATION.exec(body.toString('latin1', 0, SAMPLE_SIZE))) || [];
  const isValid = isUtf8(body);
  // Python obeys the comment whatever the bytes are. No database does, so there it may be out of date.
  const isOutdated = comment === '--' && isValid && !isAscii(body);
  if (!UTF8_NAME.test(label) && !isOutdated) {
    const page = /^(?:utf|u|ucs)[-_]?(?:16|32|2|4)/i.test(label) ? undefined : codePage(label);
    const decoded = page && readAs(page);
    if (decoded && !decoded.text.includes('\ufffd')) return decoded;
    if (!page && comment === '#' && (!isValid || SHIFTS.some((shift) => body.includes(shift))))
      return { text: UTF8.decode(body), problem: `it declares the encoding ${label}, which Rowcall can't read` };
  }
  if (isValid) return readAs(UTF8);
  // Binary data has no encoding to guess, though its file may be named like code.
  return body.subarray(0, SAMPLE_SIZE).includes(0)
    ? { text: body.toString('latin1') }
    : guessEncoding(body, marked !== undefined);
}

/** The file's bytes after the edits. Undefined when its encoding can't spell the new text, or other bytes would change. */
export function editBytes(bytes: Buffer, edits: readonly Edit[]): Buffer | undefined {
  const { text, encode } = decode(bytes);
  if (!encode?.(text).equals(bytes)) return undefined;
  const edited = applyEdits(text, edits);
  const result = encode(edited);
  return decode(result).text === edited ? result : undefined;
}
