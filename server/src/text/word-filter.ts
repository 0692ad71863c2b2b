const UNDERSCORE = 95;
const CHARACTERS_PER_BYTE = 16;

/** For each ASCII letter or digit, a number that is the same in both cases. */
const FOLDED = Uint8Array.from({ length: 128 }, (_, code) =>
  /[a-z\d]/i.test(String.fromCharCode(code)) ? code | 32 : 0,
);

/** Visits a hash of each run of ASCII letters, digits and underscores. Case and underscores make no difference to it. */
function forEachWord(text: string, visit: (hash: number) => void): void {
  let hash = 0;
  for (let index = 0; index < text.length; index++) {
    const code = text.charCodeAt(index);
    const folded = code < FOLDED.length ? FOLDED[code] : 0;
    if (folded) hash = (Math.imul(hash, 0x01000193) + folded) | 0;
    else if (hash !== 0 && code !== UNDERSCORE) {
      visit(hash);
      hash = 0;
    }
  }
  if (hash !== 0) visit(hash);
}

/** Names to look for in many texts. */
export class SoughtNames {
  /** For each name, the hashes of its words. */
  readonly hashes: readonly (readonly number[])[];

  constructor(names: Iterable<string>) {
    this.hashes = Array.from(names, (name) => {
      const hashes: number[] = [];
      forEachWord(name, (hash) => hashes.push(hash));
      return hashes;
    });
  }
}

/** A Bloom filter of a text's words. It spares reading and searching a file that lacks a name. */
export class WordFilter {
  private readonly bits: Uint8Array;

  constructor(text: string) {
    const bits = (this.bits = new Uint8Array(8 + Math.floor(text.length / CHARACTERS_PER_BYTE)));
    forEachWord(text, (hash) => {
      const index = (hash >>> 1) % bits.length;
      bits[index] = (bits[index] ?? 0) | maskOf(hash);
    });
  }

  /** False when the text has none of the names as a whole word, in any case and with or without underscores. */
  mayHaveAny({ hashes }: SoughtNames): boolean {
    return hashes.some((words) => words.every((hash) => this.mayHave(hash)));
  }

  private mayHave(hash: number): boolean {
    const mask = maskOf(hash);
    return ((this.bits[(hash >>> 1) % this.bits.length] ?? 0) & mask) === mask;
  }
}

/** Two bits of a byte. */
function maskOf(hash: number): number {
  const mixed = Math.imul(hash, 0x2c1b3c6d);
  return (1 << (mixed >>> 29)) | (1 << ((mixed >>> 26) & 7));
}
