import type { DriverOption, DriverSpec } from '../ir/driver-spec';
import { type CallTerm, keywordOf, type Term } from '../flow/terms';
import type { Evaluator } from '../values/evaluator';

type State = 'on' | 'off' | 'unknown';

function stateOf(evaluator: Evaluator, term: Term | undefined): State {
  if (!term) return 'off';
  const value = evaluator.value(term);
  if (value.kind !== 'constant') return 'unknown';
  return value.value ? 'on' : 'off';
}

/** What the call that opens a database says of an option. `hidden`: its options aren't all known. */
function stateIn(evaluator: Evaluator, opening: CallTerm, key: string): State | 'hidden' {
  const keyword = keywordOf(opening, key);
  if (keyword) return stateOf(evaluator, keyword);
  if (opening.keywords.some((entry) => entry.key?.kind !== 'constant')) return 'hidden';
  const options = opening.args[1] && evaluator.value(opening.args[1]);
  if (options?.kind !== 'fields') return options?.kind === 'opaque' ? 'hidden' : 'off';
  const field = options.fields.get(key);
  return !field && options.isOpen ? 'hidden' : stateOf(evaluator, field?.value);
}

/** Tells how one file's connections are set up. */
export class DriverOptions {
  constructor(private readonly evaluator: Evaluator) {}

  /** The driver's row, with the changes of the options that hold for a call. */
  rowFor(row: DriverSpec, call: CallTerm, opening: CallTerm | undefined): DriverSpec {
    const active = row.options?.filter((option) => this.holds(option, call, opening)) ?? [];
    return active.reduce((changed, { changes }) => ({ ...changed, ...changes }), row);
  }

  private holds({ key, setBy, when }: DriverOption, call: CallTerm, opening: CallTerm | undefined): boolean {
    const { evaluator } = this;
    const state = opening ? evaluator.in(undefined, () => stateIn(evaluator, opening, key)) : 'hidden';
    if (state === 'on' || when === 'certain') return state === 'on';
    const isInCode = (text: RegExp | string): boolean => [call, opening ?? call].some(({ module }) => module.has(text));
    if (state === 'unknown' || (setBy && isInCode(setBy))) return true;
    return state === 'hidden' && (when === 'possible' || opening !== undefined || isInCode(key));
  }
}
