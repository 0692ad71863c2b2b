import { createRequire } from 'node:module';
import type * as Iconv from 'iconv-lite';
import { assetPath } from './assets';

export interface CodePage {
  readonly decode: (bytes: Buffer) => string;
  /** Absent when it can only be read. */
  readonly encode?: (text: string) => Buffer;
}

/** The names that Python takes and iconv-lite does not, without punctuation. */
const ALIASES: readonly (readonly [spellings: RegExp, name: string])[] = [
  [/^(?:(?:iso)?latin1(?:unix|dos|mac)?|iso88591(?:unix|dos|mac|1987)|latin|8859|iso8859|charmap)$/, 'latin1'],
  [/^(?:646|ansix341968|ansix341986|iso646irv1991)$/, 'ascii'],
  [/^(?:s|shift)jisx?(?:2004|0213)$/, 'shiftjis'],
  [/^(?:ujis|eucjis2004|eucjisx0213|jisx0213)$/, 'eucjp'],
  [/^(?:euccn|eucgb2312cn|gb23121980)$/, 'gbk'],
  [/^gb180302000$/, 'gb18030'],
  [/^(?:uhc|ksx1001)$/, 'cp949'],
  [/^(?:big5tw|hkscs)$/, 'big5hkscs'],
  [/^(?:cs)?iso2022jp(?:\d+|ext)?$/, 'iso-2022-jp'],
  [/^(?:maclatin2|maccentraleurope)$/, 'maccenteuro'],
  [/^(?:tis6200|tis62025290|tis62025291|isoir166)$/, 'tis620'],
  [/^(?:csptcp154|ptcp154|cp154|cyrillicasian)$/, 'pt154'],
  [/^macromanian$/, 'macromania'],
  [/^kz1048$/, 'rk1048'],
  [/^(?:r8|roman8|cp1051|ibm1051)$/, 'hproman8'],
  [/^(?:cp866u|ruscii)$/, 'cp1125'],
  [/^cpis$/, 'cp861'],
  [/^cpgr$/, 'cp869'],
  [/^u7$/, 'utf7'],
];

/** Undefined for a name that is unknown. The tables are loaded on the first call. */
export function codePage(label: string): CodePage | undefined {
  const bare = label.toLowerCase().replace(/[^a-z\d]/g, '');
  const name =
    ALIASES.find(([spellings]) => spellings.test(bare))?.[1] ?? bare.replace(/^(iso8859\d+?)(?:19|20)\d\d$/, '$1');
  if (name === 'iso-2022-jp') return { decode: (bytes) => new TextDecoder(name).decode(bytes) };
  const iconv = createRequire(__filename)(assetPath('iconv-lite.js')) as typeof Iconv;
  // iconv-lite also takes these, as in a comment that says "encoding: base64".
  if (/^(?:base64|hex|binary)$/.test(name) || !iconv.encodingExists(name)) return undefined;
  return {
    decode: (bytes) => iconv.decode(bytes, name, { stripBOM: false }),
    encode: (text) => iconv.encode(text, name, { addBOM: false }),
  };
}
