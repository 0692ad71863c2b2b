import { fold } from '../../sql/names';
import { HOLE } from '../../sql/tokens';
import { LIMITS } from '../../text/limits';
import { readFromDisk } from '../files/read-file';
import type { SourceIndex } from './source-index';

const CREATE =
  /\bcreate\s+(?:(?:temp\w*|virtual)\s+)?(?:table|view)\s+(?:if\s+not\s+exists\s+)?[\\"'`[]*([\p{L}\w]*)(?=([$%{]|#\{|["']\s*[+.,])?)/giu;
/** Room, SQLDelight, Rails, GORM and Entity Framework make tables from models. */
const MODELS = /@Entity\b|\bcreate_table\b|\bAutoMigrate\(|\bDbSet</;

/** Answers from the plain text of files, for the rare questions that decide whether a finding is certain. */
export class TextSearch {
  private knownTables?: ReadonlySet<string>;
  private readonly spelled = new Map<string, boolean>();

  constructor(
    private readonly index: SourceIndex,
    private readonly otherCode: readonly string[],
  ) {}

  /** The tables that code in other languages creates. HOLE stands for those whose names can't be read. */
  get tablesInOtherCode(): ReadonlySet<string> {
    this.knownTables ??= new Set([
      ...this.tablesInBundles(),
      ...this.otherCode.flatMap((path) => {
        const text = this.index.read(path) ?? '';
        const names = [...text.matchAll(CREATE)].map(([, name = '', more]) =>
          name === '' || more ? HOLE : fold(name),
        );
        return MODELS.test(text) ? [...names, HOLE] : names;
      }),
    ]);
    return this.knownTables;
  }

  /** A bundle also holds its libraries, so a name that can't be read there says nothing about the project. */
  private tablesInBundles(): string[] {
    return [...this.index.bundles].flatMap((path) =>
      [...(readFromDisk(path, LIMITS.scriptSize).text ?? '').matchAll(CREATE)].flatMap(([, name, more]) =>
        name && !more ? fold(name) : [],
      ),
    );
  }

  /** A string starts with the name and at most a type follows, or an object has it as a key. */
  isSpelledInCode(name: string): boolean {
    let found = this.spelled.get(name);
    if (found === undefined) {
      const word = name.replace(/[^\p{L}\w]/gu, '.');
      const pattern = new RegExp(
        `["'\`]${word}(?:["'\`]|\\s+(?:int|text|real|blob|num|bool|date|time|var|char|float|double|json|big))|\\b${word}\\s*:\\s*["'\`]`,
        'iu',
      );
      found = [...this.index.files.values()].some(({ isScript, text }) => !isScript && pattern.test(text));
      this.spelled.set(name, found);
    }
    return found;
  }

  forgetSpellings(): void {
    this.spelled.clear();
  }

  /** How often an identifier stands in the code, outside imports. */
  countUses(identifier: string): number {
    const pattern = new RegExp(`(?<![\\w$])${identifier.replace(/[^\w]/g, '\\$&')}(?![\\w$])`, 'g');
    const imports =
      /^\s*(?:from\s+\S+\s+import\s+(?:\([^)]*\)|.*)|(?:import|export)\s+(?:type\s+)?\{[^}]*\}|import\s.*)/gm;
    return this.index
      .paths()
      .map((path) => this.index.read(path) ?? '')
      .filter((text) => text.includes(identifier))
      .reduce((count, text) => count + (text.replace(imports, '').match(pattern)?.length ?? 0), 0);
  }
}
