import type { TermIndex, Term } from './terms';

/** Collects the strings that may be SQL, and tells the whole ones from the pieces of longer ones. */
export class SqlStrings {
  constructor(
    private readonly terms: TermIndex,
    private readonly here: () => Term['writtenIn'],
    /** A second run of a function must not mark the terms that it is given. */
    private readonly isFirstRun: boolean,
  ) {}

  private add<T extends Term>(term: T): T {
    term.mayBeSql = true;
    term.writtenIn = this.here();
    this.terms.sqlStrings.push(term);
    return term;
  }

  /** Notes that a string is made out of others. */
  combine<T extends Term>(term: T, parts: readonly Term[]): T {
    if (!term.mayBeSql && !parts.some((part) => part.mayBeSql)) return term;
    for (const part of parts) this.absorb(part);
    return this.add(term);
  }

  /** Marks the strings in a term as fragments, which aren't checked by themselves. */
  absorb(root: Term): void {
    const pending = this.isFirstRun ? [root] : [];
    for (let term = pending.pop(); term; term = pending.pop()) {
      if (!term.mayBeSql || term.isAbsorbed) continue;
      term.isAbsorbed = true;
      if (term.kind === 'read' && !term.value) this.terms.effects.add(`absorb ${term.variable.name}`);
      if (term.kind === 'read') pending.push(term.value ?? term.variable.value ?? term);
      else if (term.kind === 'choice') pending.push(term.then, term.otherwise);
      else if (term.kind === 'widened' || term.kind === 'changed') pending.push(term.before);
      else if (term.kind === 'list') for (const item of term.items) pending.push(item);
      if (term.kind === 'widened' && term.change === 'append' && term.after) pending.push(term.after);
      if (term.kind === 'changed' && term.call) pending.push(...term.call.args);
    }
  }

  /** Marks text that is only shown or compared. SQL that comes out of a variable is still SQL elsewhere. */
  markProse(term: Term): void {
    if (term.kind !== 'read') this.absorb(term);
  }
}
