import { SoughtNames } from '../../text/word-filter';

const STARTS_WORD = /(?<=(?<![\p{L}\w])_*)/uy;
const FOLLOWS_CLASS = /(?<=\bclass )/iy;
const ENDS_WORD = /(?![\p{L}\w])/uy;

function holdsAt(assertion: RegExp, text: string, offset: number): boolean {
  assertion.lastIndex = offset;
  return assertion.test(text);
}

const spelled = (word: string): string =>
  [...word.replaceAll('_', '')].map((letter) => letter.replace(/[^\p{L}\d]/u, '.')).join('_?');

/** `laps` and `race_laps` may be the tables of a class `Lap`. */
function classNamesFor(table: string): string[] {
  return [table, table.replace(/^[^_]+_/, '')].flatMap((each) => [
    each,
    each.replace(/ies$/, 'y').replace(/(?:(?<=[sxh])e)?s$/, ''),
  ]);
}

/**
 * Finds `paid_at`, `paidAt` and `PAID_AT`. For a table, also the class that an ORM would name it after. What surrounds
 * a match is tested apart, since a pattern that knows Unicode's letters takes long to compile and to run.
 */
export class NamePattern {
  /** What a text must have for a match. */
  readonly words: SoughtNames;
  private readonly candidates: RegExp;

  constructor(name: string, isTable: boolean) {
    const names = [name, ...new Set(isTable ? classNamesFor(name) : [])].filter(
      (each, at) => at === 0 || each !== name,
    );
    const [own, ...classes] = names.map(spelled);
    const isPlain = /^\w+$/.test(name);
    this.candidates = new RegExp(`(?:${[`(${own})`, ...classes].join('|')})(?!\\w)`, isPlain ? 'gi' : 'giu');
    this.words = new SoughtNames(isPlain ? names : ['']);
  }

  /** Whether the text has a match at an offset that counts. */
  isIn(text: string, counts: (offset: number) => boolean = () => true): boolean {
    const { candidates } = this;
    candidates.lastIndex = 0;
    for (let match = candidates.exec(text); match; match = candidates.exec(text)) {
      const { 0: whole, 1: own, index } = match;
      const isStart = holdsAt(own === undefined ? FOLLOWS_CLASS : STARTS_WORD, text, index);
      if (isStart && holdsAt(ENDS_WORD, text, index + whole.length) && counts(index)) return true;
      candidates.lastIndex = index + ((text.codePointAt(index) ?? 0) > 0xffff ? 2 : 1);
    }
    return false;
  }
}
