import { isEqual } from '../../incremental/equality';
import { Memo, Signal } from '../../incremental/memo';
import type { Module } from './terms';

/** What results can depend on in one file of code. It outlasts the modules that are made of the file's versions. */
export class FileWatch {
  /** All but the bodies of its functions, and what those bodies do to the variables that they share. */
  readonly outline = new Signal();
  readonly anything = new Signal();
  /** Its text in turn: what stands before the first function, that function, what stands before the next, and so on. */
  private readonly stretches: Signal[] = [];
  private readonly answers = new Map<string, Memo<unknown>>();

  constructor(private readonly currentModule: () => Module | undefined) {}

  stretch(index: number): Signal {
    return (this.stretches[index] ??= new Signal());
  }

  answer<T>(key: string, question: (module: Module) => T): T {
    let memo = this.answers.get(key);
    if (!memo) {
      memo = new Memo<unknown>(() => {
        this.outline.read();
        const module = this.currentModule();
        return module && question(module);
      }, isEqual);
      this.answers.set(key, memo);
    }
    return memo.get() as T;
  }

  /** The edit has left the outline as it was. */
  changeStretches(indexes: Iterable<number>): void {
    for (const index of indexes) this.stretch(index).change();
    this.anything.change();
  }

  changeAll(): void {
    this.answers.clear();
    this.outline.change();
    this.anything.change();
  }
}
