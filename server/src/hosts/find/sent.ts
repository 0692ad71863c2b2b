import type { Dialect } from '../../sql/dialect';
import { HOLE } from '../../sql/tokens';
import { contains } from '../../text/span';
import type { Driver } from '../call';
import { NEUTRAL } from '../drivers/driver';
import { COMMON_NAMES } from '../drivers/index';
import { type CallTerm, type Origin, placeOf, sourceOf, type Term } from '../flow/terms';
import { isOtherLanguage, readsLikeStatement, startsWithStatement } from '../reading';
import { describeCall, type Sent } from '../site/describe';
import { Uses } from '../site/uses';
import type { Snippet } from '../snippet';
import type { StringNode } from '../syntax/ir';
import { punchHoles, replaceMatches, stringOf, textOf } from '../values/text';
import type { Text } from '../values/value';
import type { Connections } from './connections';
import { DriverOptions } from './options';
import { piecesOf } from './pieces';
import type { Routines } from './routines';
import type { Search } from './search';
import { holdsSql, type Send, sendsOf } from './sends';
import { isForOtherSystem } from './systems';
import { PASTED_IN_BRACES, useOfTag } from './tags';
import { isReachable, type Variant, variantsOf } from './variants';

const UNNAMED: Driver = { ...NEUTRAL, name: 'The driver' };

/** Whether the text is SQL, given how sure it is that the call is a driver's. */
function isSql(text: string, { call, certainty, driver }: Send): boolean {
  if (call.node.form === 'tag') return certainty !== 'traced' || call.name === 'sql' || startsWithStatement(text);
  if (certainty === 'traced') return !driver?.takesFragments || startsWithStatement(text);
  if (isOtherLanguage(text)) return false;
  const isPlainName = !COMMON_NAMES.has(call.name) && call.name !== 'query';
  if (certainty === 'named' && isPlainName && (driver ?? /^$|^\s*[A-Z]{2}/.test(text))) return true;
  if (!startsWithStatement(text)) return isPlainName && driver?.family === 'java' && call.name !== 'execute';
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
    ...old.slice(0, 1).map(({ source, trail }) => ({ text: ';', source, trail })),
    ...old,
  ]);
}

/** The text as the library hands it to the database. */
function asSent(text: Text, { call, driver, method }: Send): Text {
  if (call.node.form === 'tag') return punchHoles(text, PASTED_IN_BRACES);
  if (method.runs === 'lines') return endingAtLines(text);
  return driver?.expands ? punchHoles(text, driver.expands) : text;
}

/** Makes the snippets of the SQL that reaches drivers. */
export class SentSnippets {
  /** The literals that these snippets are made of. */
  readonly covered = new Set<StringNode>();
  private readonly uses: Uses;
  private readonly options: DriverOptions;
  private readonly drivers = new Map<string, Driver>();

  constructor(
    private readonly search: Search,
    private readonly connections: Connections,
    private readonly routines: Routines,
  ) {
    this.uses = new Uses(search);
    this.options = new DriverOptions(search.evaluator);
  }

  of(call: CallTerm): Snippet[] {
    const argument = holdsSql(call) ?? call.args[0] ?? call;
    const reached = sendsOf(this.search, call).flatMap((found) => {
      const send = { ...found, driver: found.driver && this.options.rowFor(found.driver, found.call, found.opening) };
      const variants =
        send.call === call ? variantsOf(this.search, send.sql, send.condition) : this.passedOn(send, argument);
      return variants.length > 0 ? [{ send, variants }] : [];
    });
    // A wrapper that may pass the values on in several ways chooses by tests that aren't followed.
    const ways = new Set(
      reached.length > 1
        ? reached.map(({ send }) =>
            sourceOf(send.call).slice(send.call.callee.end - send.call.start - send.call.name.length),
          )
        : [],
    );
    return reached.flatMap(({ send, variants }) =>
      variants.flatMap((variant) => {
        const text = this.textIn(variant, send);
        if (!text || !isSql(stringOf(text), send)) return [];
        const sent = { outer: call, send, variant, text, isOnlyWay: ways.size <= 1 };
        return [this.snippet(sent, send.call === call ? send.sql : argument)];
      }),
    );
  }

  /** The variants that hold the caller's text. A wrapper's own statements are found where they are written. */
  private passedOn(send: Send, argument: Term): Variant[] {
    const { search } = this;
    const nodesOf = ({ value }: Variant): (StringNode | undefined)[] => {
      if (value.kind === 'list') return value.items.flatMap((item) => variantsOf(search, item).flatMap(nodesOf));
      return value.kind === 'text' ? value.parts.map(({ node }) => node) : [];
    };
    const given = new Set(variantsOf(search, argument).flatMap(nodesOf));
    return variantsOf(search, send.sql).filter(
      (variant) =>
        nodesOf(variant).some((node) => node && given.has(node)) && isReachable(search, variant, send.condition),
    );
  }

  private textIn({ value }: Variant, send: Send): Text | undefined {
    if (value.kind === 'text') return asSent(value, send);
    // A wrapper's parameter is checked at its callers, and a library's statement object where it is made.
    const isUnread =
      value.kind === 'opaque' &&
      value.term.kind !== 'parameter' &&
      !(value.term.kind === 'call' && value.term.args[0]?.mayBeSql);
    const isSure =
      send.driver && !send.driver.takesFragments && (send.certainty === 'traced' || !COMMON_NAMES.has(send.call.name));
    return isUnread && isSure ? textOf(send.sql, [[{ text: HOLE, source: send.sql, hole: 'unknown' }]]) : undefined;
  }

  private snippet(sent: Sent, argument: Term): Snippet {
    const { outer: call, send, text, variant } = sent;
    for (const { node } of text.parts) if (node) this.covered.add(node);
    const opened = send.driver && send.opening && this.connections.openedBy(send.opening, send.driver);
    const use = send.call.node.form === 'tag' ? useOfTag(send.call, stringOf(text)) : 'sent';
    const driver = this.driver(sent, opened?.dialect);
    // Without a call, the text is not held to be a whole statement. Another system's driver must still be told.
    const isLoose = use === 'part' && (driver?.dialect ?? 'sqlite') === 'sqlite';
    return {
      text: stringOf(text),
      pieces: piecesOf(text),
      site: placeOf(siteOf(argument, text, variant)),
      evidence: use === 'sent' ? 'sent' : 'marked',
      call: isLoose ? undefined : describeCall(this.search, this.uses, sent, driver),
      connection: opened?.connection,
      routine: this.routines.of(call.context),
      isUnconditional: !call.condition && !send.condition && !variant.world,
      expectsFailure: call.context.expectsFailure,
    };
  }

  private driver({ send, outer, variant }: Sent, opened: Dialect | undefined): Driver | undefined {
    const isSure = send.certainty === 'traced' && (opened ?? send.driver?.dialect) !== undefined;
    const isForOther = !isSure && isForOtherSystem(outer.context, send.condition, variant.branches);
    const known = opened ?? send.driver?.dialect;
    const dialect = isForOther && (known ?? 'sqlite') === 'sqlite' ? 'other' : known;
    const row: Driver | undefined = send.driver ?? (isForOther ? UNNAMED : undefined);
    if (!row) return undefined;
    const { name, doubleQuotedStrings, adds } = row;
    const key = `${name} ${dialect} ${doubleQuotedStrings}`;
    // A driver for several systems leaves SQLite's own default in place.
    const foreignKeys = opened === 'sqlite' && !row.dialect && row.foreignKeys === 'unknown' ? 'off' : row.foreignKeys;
    const driver = this.drivers.get(key) ?? { name, dialect, doubleQuotedStrings, foreignKeys, adds };
    this.drivers.set(key, driver);
    return driver;
  }
}

/** The statements of a list that a loop sends all run, so each is a site of its own rather than a variant. */
function siteOf(argument: Origin, text: Text, { item }: Variant): Origin {
  const isWrittenHere = text.parts.some(
    ({ source }) => source.module === argument.module && contains(argument, source),
  );
  return item && !isWrittenHere && item.module === argument.module ? item : argument;
}
