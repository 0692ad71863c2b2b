import type { BoundPosition, Call, Driver, ResultRead } from '../call';
import type { DriverRow } from '../drivers/driver';
import type { Search } from '../find/search';
import type { Send } from '../find/sends';
import type { Variant } from '../find/variants';
import { type CallTerm, placeOf, receiverOf } from '../flow/terms';
import { numberOf } from '../values/operations';
import type { Text } from '../values/value';
import { bindingsOf, gapsIn, type Passing } from './bindings';
import { edit } from './blanks';
import { pastesIn } from './pastes';
import type { Use, Uses } from './uses';

/** One variant of the SQL that a call in this file sends. */
export interface Sent {
  readonly outer: CallTerm;
  readonly send: Send;
  readonly variant: Variant;
  readonly text: Text;
  /** No other call in a wrapper may send it instead. */
  readonly isOnlyWay: boolean;
}

const RESHAPES_ROWS = /^(?:pluck|raw|expand|setReturnArrays|as)$/;

/** The call of a statement's method that follows the preparing call directly, as in `prepare(…).run()`. */
const chainedTo = (call: CallTerm, uses: readonly Use[]): CallTerm | undefined =>
  uses.find((use) => receiverOf(use.call) === call)?.call;

function singleOf({ send, outer }: Sent, driver: DriverRow, uses: readonly Use[]): Call['single'] {
  const { call, method } = send;
  if (!method.runs || method.runs === 'lines') return undefined;
  const others = method.runs === 'refuses' ? 'refused' : 'ignored';
  const script = call.name.endsWith('Sync') ? driver.script?.replace('Async', 'Sync') : driver.script;
  const { module, callee } = call;
  const hasValues =
    call.args.slice(1).some(({ kind }) => kind !== 'function') ||
    call.keywords.length > 0 ||
    call.args[0]?.kind === 'record';
  if (!script || call !== outer || hasValues || callee.kind !== 'member') return { others };
  const edits = [edit(module, callee.end - call.name.length, callee.end, script)];
  if (method.takes !== 'later')
    return {
      others,
      script: /^(?:execute|run)(?:A?[sS]ync)?$/.test(call.name) ? { method: script, edits } : undefined,
    };
  const run = chainedTo(call, uses);
  const isOnlyRun = run?.name === 'run' && run.args.length === 0;
  return {
    others,
    script: isOnlyRun ? { method: script, edits: [...edits, edit(module, call.end, run.end)] } : undefined,
  };
}

/** A `factory` puts the project's own class in the driver's place, and that may rewrite the SQL. */
function isDriverCertain({ certainty, opening, call }: Send): boolean {
  return (
    certainty === 'traced' && !!opening && ![opening, call].some(({ module }) => /\bfactory\s*=/.test(module.text))
  );
}

/** Describes the call of one variant. The evaluator must be in that variant's world. */
class Describer {
  private readonly uses: readonly Use[];

  constructor(
    private readonly search: Search,
    private readonly allUses: Uses,
    private readonly sent: Sent,
    private readonly driver: DriverRow,
  ) {
    const { call, method } = sent.send;
    this.uses = method.takes !== 'later' ? [] : call === sent.outer ? allUses.of(call) : this.usesInWrapper();
  }

  describe(named: Driver | undefined): Call {
    const { sent, driver, uses } = this;
    const { call, method } = sent.send;
    const passings = sent.isOnlyWay ? this.passings() : [];
    const only = passings[0];
    const isEditable =
      call === sent.outer && passings.length === 1 && (only?.call === call || only?.call === chainedTo(call, uses));
    const pastes = pastesIn(sent.text, sent.send.sql, isEditable ? call : undefined, this.search.evaluator);
    return {
      driver: named,
      isDriverCertain: isDriverCertain(sent.send),
      method: call.name,
      place: placeOf(sent.outer),
      convention: named?.dialect === 'other' ? undefined : driver.convention,
      bindings: passings.flatMap((passing) => bindingsOf(this.search.evaluator, passing)),
      positions: this.positions(),
      newValue: only && isEditable && pastes.length > 0 ? gapsIn(only) : undefined,
      pastes: method.takes === 'nothing' ? pastes.map((paste) => ({ ...paste, removal: undefined })) : pastes,
      reads: call === sent.outer ? this.reads() : [],
      runsByLine: method.runs === 'lines',
      single: sent.isOnlyWay ? singleOf(sent, driver, uses) : undefined,
    };
  }

  /** The one call that runs the statement in the wrapper that prepares it. Among several, tests would choose. */
  private usesInWrapper(): Use[] {
    const { call, neighbours = [] } = this.sent.send;
    const uses = neighbours.flatMap((other): Use[] => {
      const receiver = this.driver.statementMethods?.[other.name]?.takes === 'rest' ? receiverOf(other) : undefined;
      const statement = receiver && this.search.evaluator.asOpaque(receiver);
      return statement?.term === call ? [{ call: other, isAltered: statement.isAltered === true }] : [];
    });
    return uses.length === 1 ? uses : [];
  }

  private passings(): Passing[] {
    const { driver, uses } = this;
    const { outer, send } = this.sent;
    if (send.method.takes !== 'later')
      return [{ call: send.call, outer, driver, takes: send.method.takes, skipped: 1 }];
    const isBound = send.call.args.length > 1 || uses.some(({ call }) => call.name === 'bind');
    return uses.flatMap(({ call, isAltered }): Passing[] => {
      const isRest = driver.statementMethods?.[call.name]?.takes === 'rest';
      const mayBeBound = call.args.length === 0 && call.name !== 'bind' && (isBound || isAltered);
      return isRest && !mayBeBound
        ? [{ call, outer: send.call === outer ? call : outer, driver, takes: 'rest', skipped: 0 }]
        : [];
    });
  }

  private positions(): BoundPosition[] {
    return this.uses.flatMap(({ call }) => {
      const [index] = this.driver.statementMethods?.[call.name]?.takes === 'position' ? call.args : [];
      const position = index && numberOf(this.search.evaluator.value(index));
      return index && position !== undefined ? [{ place: placeOf(index), position }] : [];
    });
  }

  private reads(): ResultRead[] {
    const { allUses, driver, uses } = this;
    const { call, method } = this.sent.send;
    if (method.takes !== 'later') return allUses.columnsReadFrom(call, method.gives, driver.takesCallback ?? false);
    if (uses.some((use) => RESHAPES_ROWS.test(use.call.name) || (use.isAltered && driver.family !== 'java'))) return [];
    return uses.flatMap((use) =>
      allUses.columnsReadFrom(use.call, driver.statementMethods?.[use.call.name]?.gives, false),
    );
  }
}

/** What the code around a send says about the values that go in and the rows that come out. */
export function describeCall(search: Search, uses: Uses, sent: Sent, named: Driver | undefined): Call {
  const { driver, call, sql } = sent.send;
  const isTag = call.node.form === 'tag';
  if (driver && !isTag)
    return search.evaluator.in(sent.variant.world, () => new Describer(search, uses, sent, driver).describe(named));
  return {
    driver: named,
    method: call.name,
    place: placeOf(sent.outer),
    pastes: isTag
      ? []
      : search.evaluator.in(sent.variant.world, () => pastesIn(sent.text, sql, undefined, search.evaluator)),
  };
}
