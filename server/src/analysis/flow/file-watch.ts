import { isEqual } from '../../incremental/equality';
import { Memo, Signal } from '../../incremental/memo';
import type { Module } from './terms';

export interface ChangedParts {
  readonly stretches: readonly number[];
  readonly bodies: readonly number[];
}

/** What results can depend on in one file of code. It outlasts the modules that are made of the file's versions. */
export class FileWatch {
  /** All but the bodies of its functions, and what those bodies do to the variables that they share. */
  readonly outline = new Signal();
  readonly anything = new Signal();
  /** Its text in turn: what stands before the first function, that function, what stands before the next, and so on. */
  private readonly stretches: Signal[] = [];
  /** The terms of each function, which blanks and comments don't change. */
  private readonly bodies: Signal[] = [];
  private readonly answers = new Map<string, Memo<unknown>>();

  constructor(private readonly currentModule: () => Module | undefined) {}

  stretch(index: number): Signal {
    return (this.stretches[index] ??= new Signal());
  }

  body(index: number): Signal {
    return (this.bodies[index] ??= new Signal());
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
  changeParts({ stretches, bodies }: ChangedParts): void {
    for (const index of stretches) this.stretch(index).change();
    for (const index of bodies) this.body(index).change();
    this.anything.change();
  }

  changeAll(): void {
    this.answers.clear();
    this.outline.change();
    this.anything.change();
  }
}
