import { isUtf8 } from 'node:buffer';
import { createRequire } from 'node:module';
import type * as Chardet from 'chardet';
import { assetPath } from './assets';
import { codePage } from './code-pages';

/** How a file was read that is not UTF-8 and doesn't say what it is. */
export interface EncodingGuess {
  readonly encoding: string;
  /** The characters that another guess would have read differently. */
  readonly characters: ReadonlySet<string>;
}

// These patterns match bytes, which are held as Latin-1 text.
const WORD = /[\x80-\xff][\x40-\x7e\x80-\xff]*/g;
const UTF8_OR_STRAY = /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}|[\x80-\xff]/g;
/** Accented letters stand among plain ones, and signs such as € stand alone. */
const LATIN =
  /(?<=[a-z])[\x8a-\xff]{1,3}(?![\x80-\xff])|(?<![\x80-\xff])(?:[\xc0-\xff]{1,2}(?=[a-z])|[\x80\x85\x91-\x97\xa0-\xff](?![\x40-\x7e\x80-\xff]))/gi;
/** Whole words in another alphabet, in one case after the first letter. */
const ALPHABET = /(?<![a-zA-Z\x80-\xff])(?:[\xa8\xc0-\xdf]?[\xb8\xe0-\xff]+|[\xa8\xc0-\xdf]+)(?![a-zA-Z\x80-\xff])/g;

/** Each encoding with the bytes of its everyday characters, and chardet's name for it. The commoner ones come first. */
const CANDIDATES: readonly (readonly [encoding: string, everyday: RegExp, detected: RegExp])[] = [
  ['Windows-1252', LATIN, /1252|8859-1$/],
  ['Shift_JIS', /[\x81-\x83\x88-\x98][\x40-\x7e\x80-\xfc]/g, /Shift_JIS/],
  ['GBK', /[\xa1\xa3\xb0-\xd7][\xa1-\xfe]/g, /GB18030/],
  ['Windows-1251', ALPHABET, /1251/],
  ['EUC-KR', /[\xa1\xb0-\xc8][\xa1-\xfe]/g, /EUC-KR/],
  ['EUC-JP', /[\xa1\xa4\xa5\xb0-\xcf][\xa1-\xfe]/g, /EUC-JP/],
  ['Big5', /[\xa1\xa4-\xc6][\x40-\x7e\xa1-\xfe]/g, /Big5/],
  ['Windows-1250', LATIN, /1250|8859-2/],
  ['Windows-1254', LATIN, /1254|8859-9/],
  ['KOI8-R', ALPHABET, /KOI8-R/],
  ['Windows-1253', ALPHABET, /1253|8859-7/],
];
/** On a few words, chardet favours these by chance. They need a clear lead over the commoner one of their shape. */
const RARER = new Set(['Windows-1250', 'Windows-1254', 'KOI8-R', 'Windows-1253']);
const CLEAR_LEAD = 30;
/** Scales chardet's confidence, 0 to 100, to a quarter of the score for everyday characters. */
const CONFIDENCE_PER_FIT = 400;
const SAMPLE_LINES = 500;
/** chardet gives up to this to anything that it can't rule out. */
const NO_CONFIDENCE = 20;

const bytesOf = (latin1: string): Buffer => Buffer.from(latin1, 'latin1');
const highBytesIn = (latin1: string): number => latin1.replace(/[^\x80-\xff]+/g, '').length;
const read = (encoding: string, bytes: Buffer): string => codePage(encoding)?.decode(bytes) ?? '';

/** Source code is mostly ASCII, which misleads chardet. So it only chooses among the encodings that fit best. */
function likeliestCodePage(sample: string): string {
  const chardet = createRequire(__filename)(assetPath('chardet.js')) as typeof Chardet;
  const words = sample.split(/[^\x40-\x7e\x80-\xff]+/).filter(highBytesIn);
  const matches = chardet.analyse(bytesOf(words.join(' '))).filter(({ confidence }) => confidence > NO_CONFIDENCE);
  const ranked = CANDIDATES.map(([encoding, everyday, detected]) => {
    const unreadable = read(encoding, bytesOf(sample)).split('\ufffd').length - 1;
    const fit = (highBytesIn(sample.match(everyday)?.join('') ?? '') - 2 * unreadable) / highBytesIn(sample);
    const confidence = matches.find(({ name }) => detected.test(name))?.confidence ?? 0;
    return { encoding, score: fit + (confidence - (RARER.has(encoding) ? CLEAR_LEAD : 0)) / CONFIDENCE_PER_FIT };
  });
  return ranked.reduce((best, each) => (each.score > best.score ? each : best)).encoding;
}

function readUtf8WithStrays(latin1: string): { text: string; guess: EncodingGuess } {
  const characters = new Set<string>();
  const western = read('Windows-1252', Buffer.from(Array.from({ length: 256 }, (_, byte) => byte)));
  const text = latin1.replace(UTF8_OR_STRAY, (sequence) => {
    if (sequence.length > 1) return bytesOf(sequence).toString('utf8');
    const character = western.charAt(sequence.charCodeAt(0));
    characters.add(character);
    return character;
  });
  return { text, guess: { encoding: 'UTF-8 mixed with Windows-1252', characters } };
}

/** `isMarkedUtf8`: the file says that it is UTF-8, so what is not must be stray bytes. */
export function guessEncoding(bytes: Buffer, isMarkedUtf8: boolean): { text: string; guess: EncodingGuess } {
  const latin1 = bytes.toString('latin1');
  const lines = latin1.split(/[\r\n]/).filter((line) => /[\x80-\xff]/.test(line));
  const sample = lines.slice(0, SAMPLE_LINES).map((line) => line.substr(Math.max(0, line.search(WORD) - 20), 400));
  const words = sample.join('\n').match(WORD) ?? [];
  const inUtf8 = highBytesIn(words.filter((word) => isUtf8(bytesOf(word))).join(''));
  // In a code page, a short word is now and then valid UTF-8 by chance, but never most of the text.
  if (isMarkedUtf8 || 2 * inUtf8 > highBytesIn(words.join(''))) return readUtf8WithStrays(latin1);
  const encoding = likeliestCodePage(sample.join('\n'));
  if (encoding === 'Windows-1252' && inUtf8 > 0) return readUtf8WithStrays(latin1);
  const text = read(encoding, bytes);
  return { text, guess: { encoding, characters: new Set(text.replace(/\p{ASCII}+/gu, '')) } };
}
