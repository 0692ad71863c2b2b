import { memoizedByName, observe } from '../../incremental/memo';
import type { UnreadSchema } from '../../snippet/unread-schema';
import { fold } from '../../sql/names';
import { HOLE } from '../../sql/tokens';
import { LIMITS } from '../../text/limits';
import { escapeRegExp } from '../../text/patterns';
import { SoughtNames } from '../../text/word-filter';
import { readFromDisk } from '../files/read-file';
import type { SourceIndex } from './source-index';

const TABLE_DDL =
  /\b(?:create\s+(?:(?:temp\w*|virtual)\s+)?(?:table|view)\s+(?:if\s+not\s+exists\s+)?|alter\s+table\s+)[\\"'`[]*([\p{L}\w]*)(?=([$%{]|#\{|["']\s*[+.,])?)/giu;
/** Many times quicker than a pattern that knows Unicode. */
const MAY_HAVE_DDL = /(?:create|alter)\s+(?:\w+\s+)?(?:table|view)\s/i;
/** Rails, GORM, Entity Framework and Laravel make tables from models and builders. */
const MODELS = /@Entity\b|\bcreate_table\b|\bAutoMigrate\(|\bDbSet<|\bSchema::create\(/;

function ddlIn(file: string, text: string): UnreadSchema[] {
  if (!MAY_HAVE_DDL.test(text)) return [];
  return [...text.matchAll(TABLE_DDL)].map(({ 0: whole, 1: name = '', 2: more, index }) => ({
    place: { file, start: index, end: index + whole.length },
    table: fold(name) + (name === '' || more ? HOLE : ''),
  }));
}

/** Answers from the plain text of files, for the rare questions that decide whether a finding is certain. */
export class TextSearch {
  /** How often an identifier stands in the code, outside imports. */
  readonly countUses = memoizedByName((identifier) => this.findUses(identifier));
  /** For small files that are asked for again and again. Empty when there is none. */
  readonly textOf = memoizedByName((path) => this.index.read(path) ?? '');
  private knownSchema?: readonly UnreadSchema[];

  constructor(
    private readonly index: SourceIndex,
    readonly otherCode: readonly string[],
    readonly dataFiles: readonly string[],
  ) {}

  /** The DDL and the models in files that aren't parsed. */
  get unreadSchema(): readonly UnreadSchema[] {
    const inOtherCode = (file: string): UnreadSchema[] => {
      const text = this.index.read(file) ?? '';
      const start = text.search(MODELS);
      return [...ddlIn(file, text), ...(start < 0 ? [] : [{ place: { file, start, end: start }, table: HOLE }])];
    };
    // A bundle also holds its libraries and an old copy of the project, so only the plain names in it count.
    const inBundle = (file: string): UnreadSchema[] =>
      ddlIn(file, readFromDisk(file, LIMITS.scriptSize).text ?? '').flatMap((each) =>
        each.table.includes(HOLE) ? [] : { ...each, isCopy: true },
      );
    return (this.knownSchema ??= [
      ...this.otherCode.flatMap(inOtherCode),
      ...[...this.index.bundles].flatMap(inBundle),
    ]);
  }

  private findUses(identifier: string): number {
    const pattern = new RegExp(`(?<![\\w$])${escapeRegExp(identifier)}(?![\\w$])`, 'g');
    const imports =
      /^\s*(?:from\s+\S+\s+import\s+(?:\([^)]*\)|.*)|(?:import|export)\s+(?:type\s+)?\{[^}]*\}|import\s.*)/gm;
    const sought = new SoughtNames([identifier]);
    const usesIn = (path: string): number => {
      const text = (this.index.mayHave(path, sought) && this.index.read(path)) || '';
      return text.includes(identifier) ? (text.replace(imports, '').match(pattern)?.length ?? 0) : 0;
    };
    return this.index.paths().reduce((count, path) => count + observe(() => usesIn(path)), 0);
  }
}
