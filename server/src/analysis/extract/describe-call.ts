import type { BoundPosition, Call, Driver, ResultRead } from '../../snippet/call';
import { type CallTerm, placeOf, receiverOf } from '../flow/terms';
import type { DriverSpec, Method } from '../ir/driver-spec';
import { numberOf } from '../values/operations';
import type { Text } from '../values/value';
import { bindingsOf, gapsIn, type ValuePassing, whereValuesAre } from './bindings';
import { boundValueOf } from './bound-values';
import type { DriverCall } from './driver-calls';
import { edit } from './edit-slots';
import type { FileContext } from './file-context';
import { pastesIn } from './pastes';
import { RESHAPES_ROWS, type ResultUses, type Use } from './result-uses';
import type { Variant } from './variants';

/** One variant of the SQL that a call in this file passes to a driver. */
export interface DriverCallVariant {
  readonly outer: CallTerm;
  readonly driverCall: DriverCall;
  readonly variant: Variant;
  readonly text: Text;
  /** No other call in a wrapper may run it instead. */
  readonly isOnlyWay: boolean;
}

/** The call of a statement's method that follows the preparing call directly, as in `prepare(…).run()`. */
const chainedTo = (call: CallTerm, uses: readonly Use[]): CallTerm | undefined =>
  uses.find((use) => receiverOf(use.call) === call)?.call;

function singleOf({ driverCall, outer }: DriverCallVariant, driver: DriverSpec, uses: readonly Use[]): Call['single'] {
  const { call, method } = driverCall;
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

function conventionOf({ convention }: DriverSpec, { ignoresExtraValues }: Method): Call['convention'] {
  if (!convention || !ignoresExtraValues) return convention;
  return { ...convention, refuses: convention.refuses.filter((mismatch) => mismatch !== 'too many') };
}

/** The call with the driver and method as they are for this connection's options and system. */
function onSystem(
  callVariant: DriverCallVariant,
  spec: DriverSpec,
  named: Driver | undefined,
): [DriverCallVariant, DriverSpec] {
  if (!spec.onOtherSystems) return [callVariant, spec];
  const { driverCall } = callVariant;
  const driver = named?.dialect === 'sqlite' ? spec : { ...spec, ...spec.onOtherSystems };
  const method = driver.methods[driverCall.call.name] ?? driverCall.method;
  return [{ ...callVariant, driverCall: { ...driverCall, driver, method } }, driver];
}

/** A `factory` puts the project's own class in the driver's place, and that may rewrite the SQL. */
function isDriverCertain({ certainty, opening, call }: DriverCall): boolean {
  return certainty === 'traced' && !!opening && ![opening, call].some(({ module }) => module.has(/\bfactory\s*=/));
}

/** Describes the call of one variant. The evaluator must hold that variant's choices. */
class Describer {
  private readonly uses: readonly Use[];

  constructor(
    private readonly fileContext: FileContext,
    private readonly allUses: ResultUses,
    private readonly callVariant: DriverCallVariant,
    private readonly driver: DriverSpec,
  ) {
    const { call, method } = callVariant.driverCall;
    this.uses = method.takes !== 'later' ? [] : call === callVariant.outer ? allUses.of(call) : this.usesInWrapper();
  }

  describe(named: Driver | undefined): Call {
    const { callVariant, driver, uses } = this;
    const { call, method } = callVariant.driverCall;
    const passings = callVariant.isOnlyWay ? this.passings() : [];
    const only = passings[0];
    const isEditable =
      call === callVariant.outer &&
      passings.length === 1 &&
      (only?.call === call || only?.call === chainedTo(call, uses));
    const pastes = pastesIn(
      callVariant.text,
      callVariant.driverCall.sql,
      isEditable ? call : undefined,
      this.fileContext.evaluator,
    );
    return {
      driver: named,
      isDriverCertain: isDriverCertain(callVariant.driverCall),
      method: call.name,
      place: placeOf(callVariant.outer),
      convention: named?.dialect === 'other' ? undefined : conventionOf(driver, method),
      bindings: passings.flatMap((passing) => bindingsOf(this.fileContext.evaluator, passing)),
      positions: this.positions(),
      newValue: only && isEditable && pastes.length > 0 ? gapsIn(only) : undefined,
      pastes: method.takes === 'nothing' ? pastes.map((paste) => ({ ...paste, removal: undefined })) : pastes,
      reads: call === callVariant.outer ? this.reads() : [],
      runsByLine: method.runs === 'lines',
      single: callVariant.isOnlyWay ? singleOf(callVariant, driver, uses) : undefined,
    };
  }

  /** The one call that runs the statement in the wrapper that prepares it. Among several, tests would choose. */
  private usesInWrapper(): Use[] {
    const { call, neighbours = [] } = this.callVariant.driverCall;
    const uses = neighbours.flatMap((other): Use[] => {
      const receiver = this.driver.statementMethods?.[other.name]?.takes === 'rest' ? receiverOf(other) : undefined;
      const statement = receiver && this.fileContext.evaluator.asOpaque(receiver);
      return statement?.term === call ? [{ call: other, isAltered: statement.isAltered === true }] : [];
    });
    return uses.length === 1 ? uses : [];
  }

  private passings(): ValuePassing[] {
    const { driver, uses } = this;
    const { outer, driverCall } = this.callVariant;
    if (driverCall.method.takes !== 'later')
      return [{ call: driverCall.call, outer, driver, ...whereValuesAre(driverCall.call, driverCall.method) }];
    const isBound = driverCall.call.args.length > 1 || uses.some(({ call }) => call.name === 'bind');
    return uses.flatMap(({ call, isAltered }): ValuePassing[] => {
      const isRest = driver.statementMethods?.[call.name]?.takes === 'rest';
      const mayBeBound = call.args.length === 0 && call.name !== 'bind' && (isBound || isAltered);
      return isRest && !mayBeBound
        ? [{ call, outer: driverCall.call === outer ? call : outer, driver, takes: 'rest', skipped: 0 }]
        : [];
    });
  }

  private positions(): BoundPosition[] {
    return this.uses.flatMap(({ call }) => {
      const method = this.driver.statementMethods?.[call.name];
      const [index, given] = method?.takes === 'position' ? call.args : [];
      const position = index && numberOf(this.fileContext.evaluator.value(index));
      if (!index || position === undefined) return [];
      const reader = { evaluator: this.fileContext.evaluator, outer: call, facts: this.driver.values };
      const value = method?.bindsNull
        ? ({ place: placeOf(call), type: 'null' } as const)
        : given && boundValueOf(reader, given);
      return [{ place: placeOf(index), position, value }];
    });
  }

  private reads(): ResultRead[] {
    const { allUses, driver, uses } = this;
    const { call, method } = this.callVariant.driverCall;
    if (method.takes !== 'later') return allUses.columnsReadFrom(call, method.gives, driver.takesCallback ?? false);
    if (
      uses.some(
        (use) =>
          RESHAPES_ROWS.test(use.call.name) || (use.isAltered && call.module.language.calls.rowAccess !== 'getter'),
      )
    )
      return [];
    return uses.flatMap((use) =>
      allUses.columnsReadFrom(use.call, driver.statementMethods?.[use.call.name]?.gives, false),
    );
  }
}

/** What the code around a driver call says about the values that go in and the rows that come out. */
export function describeCall(
  fileContext: FileContext,
  uses: ResultUses,
  callVariant: DriverCallVariant,
  named: Driver | undefined,
): Call {
  const { driver, call, sql } = callVariant.driverCall;
  const isTag = call.node.form === 'tag';
  if (driver && !isTag)
    return fileContext.evaluator.in(callVariant.variant.choices, () =>
      new Describer(fileContext, uses, ...onSystem(callVariant, driver, named)).describe(named),
    );
  return {
    driver: named,
    method: call.name,
    place: placeOf(callVariant.outer),
    pastes: isTag
      ? []
      : fileContext.evaluator.in(callVariant.variant.choices, () =>
          pastesIn(callVariant.text, sql, undefined, fileContext.evaluator),
        ),
  };
}
