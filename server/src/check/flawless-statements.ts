import type { Catalog } from '../schema/model/catalog';
import { Questions, type Subject } from './questions';
import { type CheckInput, checkStatement, type StatementResult } from './statement';

/** The statements of a script that had no fault at its last check, by their text, and what each of them asked. */
export class FlawlessStatements {
  private last = new Map<string, Questions>();
  private current = new Map<string, Questions>();
  /** The thousands of INSERTs in a dump all ask the same, and share one list of questions. */
  private shared = new WeakMap<Catalog, Map<string, Questions>>();
  private confirmedIn = new WeakMap<Questions, Catalog>();

  /** Forgets the statements that the last check didn't meet. */
  startCheck(): void {
    this.last = this.current;
    this.current = new Map();
    this.shared = new WeakMap();
    this.confirmedIn = new WeakMap();
  }

  has(key: string, subject: Subject): boolean {
    const questions = this.current.get(key) ?? this.last.get(key);
    if (!questions) return false;
    if (this.confirmedIn.get(questions) !== subject.catalog && !questions.haveSameAnswers(subject, false)) return false;
    this.confirmedIn.set(questions, subject.catalog);
    this.current.set(key, questions);
    return true;
  }

  /** Checks a statement. `keep` is for the caller to call when it turns out to be flawless. */
  check(key: string, checkInput: CheckInput): { result: StatementResult; keep: () => void } {
    const questions = new Questions({ ...checkInput, laterCatalog: checkInput.finalCatalog() });
    const { catalog, laterCatalog = catalog, projectFacts } = questions.noting;
    const mayRegister = (name: string): boolean =>
      projectFacts.registeredFunctions().names.size > 0 && checkInput.mayRegister(name);
    const result = checkStatement({
      ...checkInput,
      catalog,
      finalCatalog: () => laterCatalog,
      projectFacts,
      mayRegister,
    });
    const keep = (): void => {
      const alike = this.shared.get(checkInput.catalog) ?? new Map<string, Questions>();
      const kept = alike.get(questions.signature) ?? questions;
      this.shared.set(checkInput.catalog, alike.set(questions.signature, kept));
      this.current.set(key, kept);
      questions.finish();
    };
    return { result, keep };
  }
}
