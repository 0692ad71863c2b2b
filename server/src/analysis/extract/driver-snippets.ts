import type { Driver } from '../../snippet/call';
import type { Snippet } from '../../snippet/snippet';
import type { Dialect } from '../../sql/dialect';
import { HOLE } from '../../sql/tokens';
import { contains } from '../../text/span';
import { isOtherLanguage, readsLikeStatement, resemblesSql, startsWithStatement } from '../flow/looks-like-sql';
import { type CallTerm, type Origin, placeOf, sourceOf } from '../flow/terms';
import type { BindingTag } from '../ir/library-set';
import { punchHoles, replaceMatches, stringOf, textOf } from '../values/text';
import type { Text } from '../values/value';
import type { Connections } from './connections';
import { describeCall, type DriverCallVariant } from './describe-call';
import { COMMON_NAMES, type DriverCall, driverCallsOf, holdsSql } from './driver-calls';
import { DriverOptions } from './driver-options';
import { isCaught } from './error-handlers';
import { driversOf, type FileContext, routineOf } from './file-context';
import { HelperVariants } from './helper-variants';
import { piecesOf } from './pieces';
import { ResultUses } from './result-uses';
import { handleOf } from './symbols';
import { guardedSystems } from './system-guards';
import { bindingOf, PASTED_IN_BRACES, useOfTag } from './tags';
import { branchesOf, mayDefine, type Variant } from './variants';

/** Whether the text is SQL, given how sure it is that the call is a driver's. */
function isSql(text: string, { call, certainty, driver }: DriverCall): boolean {
  if (call.node.form === 'tag') return certainty !== 'traced' || call.name === 'sql' || startsWithStatement(text);
  if (certainty === 'traced') return !driver?.takesFragments || startsWithStatement(text);
  if (isOtherLanguage(text)) return false;
  const isPlainName = !COMMON_NAMES.has(call.name) && call.name !== 'query';
  if (certainty === 'named' && isPlainName && (/^$|^\s*[A-Z]{2}/.test(text) || (driver && resemblesSql(text))))
    return true;
  if (!startsWithStatement(text))
    return isPlainName && !!driver && call.module.language.semantics.isStaticallyTyped && call.name !== 'execute';
  const isShouted = /^\s*[A-Z]{3,}\s/.test(text);
  return (
    readsLikeStatement(text) ||
    (certainty === 'named' ? isPlainName || /\s/.test(text) : isShouted && !COMMON_NAMES.has(call.name))
  );
}

/** Where each line is a statement, a line break ends it as a semicolon does. */
function endingAtLines(text: Text): Text {
  const lines = stringOf(text)
    .split('\n')
    .filter((line) => line.trim());
  if (!lines.every(startsWithStatement) || lines.some((line) => line.includes('--'))) return text;
  return replaceMatches(text, /(?<=[^;\s])[ \t\r]*\n(?=\s*\S)/g, () => (old) => [
    ...old.slice(0, 1).map(({ source, useChain }) => ({ text: ';', source, useChain })),
    ...old,
  ]);
}

/** The text as the library hands it to the database. */
function asPassed(text: Text, { call, driver, method }: DriverCall, tag: BindingTag | undefined): Text {
  if (tag?.takesFragments === false)
    return { ...text, parts: text.parts.map((part) => (part.hole ? { ...part, hole: 'value' } : part)) };
  if (call.node.form === 'tag') return punchHoles(text, PASTED_IN_BRACES);
  if (method.runs === 'lines') return endingAtLines(text);
  return driver?.expands ? punchHoles(text, driver.expands) : text;
}

/** A wrapper may hold the drivers of several systems, and `if (isPostgres) query("…")` reaches only one of them. */
function isDriverGuessed(
  { driverCall, outer }: DriverCallVariant,
  driver: Driver | undefined,
  guard: Snippet['guard'],
): boolean {
  const isRuledOut = !!driver?.dialect && guard?.includes(driver.dialect) === false;
  if (driverCall.certainty === 'traced') return isRuledOut && driverCall.call !== outer;
  return isRuledOut || driversOf(outer.module).some(({ name }) => name === driver?.name);
}

/** `def test_bad_query(): page.query("UPDATE 1")`, where `query` catches the driver's error. */
function mayTestErrorHandling(outer: CallTerm, { call }: DriverCall, text: Text): boolean {
  const isInTest = /^(?:it$|test(?![a-z]))/.test(outer.context.routine?.name ?? '');
  return isInTest && call !== outer && !mayDefine(text) && isCaught(call);
}

/** Makes the snippets of the SQL that reaches drivers. */
export class DriverSnippets {
  private readonly uses: ResultUses;
  private readonly variants: HelperVariants;
  private readonly options: DriverOptions;
  private readonly drivers = new Map<string, Driver>();

  constructor(
    private readonly fileContext: FileContext,
    private readonly connections: Connections,
  ) {
    this.variants = new HelperVariants(fileContext, isSql);
    this.uses = new ResultUses(fileContext);
    this.options = new DriverOptions(fileContext.evaluator);
  }

  of(call: CallTerm): Snippet[] {
    const argument = holdsSql(call) ?? call.args[0] ?? call;
    const reached = driverCallsOf(this.fileContext, call).flatMap((found) => {
      const driverCall = {
        ...found,
        driver: found.driver && this.options.rowFor(found.driver, found.call, found.opening),
      };
      const variants = this.variants.of(call, driverCall);
      return variants.length > 0 ? [{ driverCall, variants }] : [];
    });
    // A wrapper that may pass the values on in several ways chooses by tests that aren't followed.
    const ways = new Set(
      reached.length > 1
        ? reached.map(({ driverCall }) =>
            sourceOf(driverCall.call).slice(
              driverCall.call.callee.end - driverCall.call.start - driverCall.call.name.length,
            ),
          )
        : [],
    );
    return reached.flatMap(({ driverCall, variants }) =>
      variants.flatMap((variant) => {
        const text = this.textIn(variant, driverCall);
        if (!text || !isSql(stringOf(text), driverCall)) return [];
        const callVariant = { outer: call, driverCall, variant, text, isOnlyWay: ways.size <= 1 };
        const written = driverCall.call === call ? driverCall.sql : (variant.argument ?? argument);
        return [{ ...this.snippet(callVariant, written), helper: variant.helper }];
      }),
    );
  }

  private textIn({ value }: Variant, driverCall: DriverCall): Text | undefined {
    if (value.kind === 'text')
      return asPassed(value, driverCall, bindingOf(this.fileContext.evaluator, driverCall.call));
    // A wrapper's parameter is checked at its callers, and a library's statement object where it is made.
    const isUnread =
      value.kind === 'opaque' &&
      value.term.kind !== 'parameter' &&
      !(value.term.kind === 'call' && value.term.args[0]?.mayBeSql);
    const isSure =
      driverCall.driver &&
      !driverCall.driver.takesFragments &&
      (driverCall.certainty === 'traced' || !COMMON_NAMES.has(driverCall.call.name));
    return isUnread && isSure
      ? textOf(driverCall.sql, [[{ text: HOLE, source: driverCall.sql, hole: 'unknown' }]])
      : undefined;
  }

  private snippet(callVariant: DriverCallVariant, argument: Origin): Snippet {
    const { outer: call, driverCall, text, variant } = callVariant;
    this.fileContext.cover(text);
    const opened =
      driverCall.driver && driverCall.opening && this.connections.openedBy(driverCall.opening, driverCall.driver);
    const use = driverCall.call.node.form === 'tag' ? useOfTag(driverCall.call, stringOf(text)) : 'driver-call';
    const driver = this.driver(callVariant, opened?.dialect);
    const guard = guardedSystems(call.module, call.context, driverCall.condition, variant.branches);
    // Without a call, the text is not held to be a whole statement. Another system's driver must still be told.
    const isLoose = use === 'part' && (driver?.dialect ?? 'sqlite') === 'sqlite';
    return {
      text: stringOf(text),
      pieces: piecesOf(text),
      expression: placeOf(expressionOf(argument, text, variant)),
      evidence: use === 'driver-call' ? 'driver-call' : 'marked',
      call: isLoose
        ? undefined
        : {
            ...describeCall(this.fileContext, this.uses, callVariant, driver),
            isDriverGuessed: isDriverGuessed(callVariant, driver, guard),
          },
      guard,
      connection: opened?.connection,
      // A wrapper class may hold another database in each of its objects.
      handle: opened?.connection || driverCall.through.length > 0 ? undefined : handleOf(driverCall.object),
      routine: routineOf(call.context),
      branches: branchesOf(variant, driverCall.condition),
      isUnconditional: !call.condition && !driverCall.condition && !variant.choices,
      expectsFailure: mayTestErrorHandling(call, driverCall, text) || call.context.expectsFailure,
      ...(bindingOf(this.fileContext.evaluator, driverCall.call) && { bindsValues: true }),
    };
  }

  private driver({ driverCall: { driver: row } }: DriverCallVariant, opened: Dialect | undefined): Driver | undefined {
    if (!row) return undefined;
    const dialect = opened ?? row.dialect;
    const { name, doubleQuotedStrings, adds } = row;
    const key = `${name} ${dialect} ${doubleQuotedStrings}`;
    // A driver for several systems leaves SQLite's own default in place.
    const foreignKeys = opened === 'sqlite' && !row.dialect && row.foreignKeys === 'unknown' ? 'off' : row.foreignKeys;
    const driver = this.drivers.get(key) ?? { name, dialect, doubleQuotedStrings, foreignKeys, adds };
    this.drivers.set(key, driver);
    return driver;
  }
}

/** The statements all run in `for sql in STEPS: db.execute(sql)`, so each is an expression of its own, not a variant. */
function expressionOf(argument: Origin, text: Text, { item }: Variant): Origin {
  const isWrittenHere = text.parts.some(
    ({ source }) => source.module === argument.module && contains(argument, source),
  );
  return item && !isWrittenHere && item.module === argument.module ? item : argument;
}
