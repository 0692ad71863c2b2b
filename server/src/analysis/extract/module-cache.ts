import { LIMITS } from '../../text/limits';
import type { Span } from '../../text/span';
import type { HostLanguage } from './extraction';
import { runModule } from '../flow/functions';
import type { Module } from '../flow/terms';
import { LANGUAGES } from '../../languages/index';
import { LimitReached, MAX_KEPT_CHARACTERS, MAX_KEPT_TREES } from '../ir/limits';
import { type ParsedFile, parseFile } from '../ir/tree-sitter-parser';

export interface LoadedFile {
  readonly module: Module;
  readonly tooDeep: readonly Span[];
  readonly ignoreComments: readonly Span[];
}

/** The files that were read last. Both maps are in the order of use, the oldest first. */
export class ModuleCache {
  private readonly loaded = new Map<string, LoadedFile>();
  private readonly parsed = new Map<string, ParsedFile>();
  private characters = 0;

  get(path: string): LoadedFile | undefined {
    const file = this.loaded.get(path);
    if (file && this.loaded.delete(path)) this.loaded.set(path, file);
    return file;
  }

  /** Only a file that may be edited keeps its tree. */
  load(path: string, language: HostLanguage, text: string, keepsTree: boolean): LoadedFile {
    const known = this.get(path);
    const old = this.parsed.get(path);
    if (known?.module.text === text && known.module.language === language) return known;
    this.forget(path);
    if (text.length > LIMITS.codeSize) throw new LimitReached('This file', LIMITS.codeSize, 'characters');
    this.parsed.delete(path);
    const parsed = parseFile(language, LANGUAGES[language].rules, text, old);
    if (keepsTree || old) this.parsed.set(path, parsed);
    else parsed.tree.delete();
    const { body, tooDeep, ignoreComments } = parsed;
    const file = { module: runModule(path, language, text, body), tooDeep, ignoreComments };
    this.loaded.set(path, file);
    this.characters += text.length;
    this.trim();
    return file;
  }

  /** The tree stays, because the next version of the file is parsed against it. */
  forget(path: string): void {
    this.characters -= this.loaded.get(path)?.module.text.length ?? 0;
    this.loaded.delete(path);
  }

  private trim(): void {
    for (const [path, { tree }] of this.parsed) {
      if (this.parsed.size <= MAX_KEPT_TREES) break;
      tree.delete();
      this.parsed.delete(path);
    }
    for (const path of this.loaded.keys()) {
      if (this.characters <= MAX_KEPT_CHARACTERS || this.loaded.size === 1) break;
      this.forget(path);
    }
  }
}
