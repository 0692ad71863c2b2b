import type { Catalog } from '../schema/model/catalog';
import type { Doubt } from '../schema/model/doubt';
import { findOutsideBrackets, spanOf } from '../sql/lists';
import { nameKey } from '../sql/names';
import { Statement } from '../sql/statement';
import { contains, type Span } from '../text/span';
import { checkStatement, type RuleFinding, type CheckInput } from './statement';

/** A finding, and the setting of the statement or the part of one that it is about. */
export interface FindingWithInput extends RuleFinding {
  readonly checkInput: CheckInput;
}

/** The query of a view, or the condition and the steps of a trigger. */
export function bodiesOf({ ddl, tokens, text }: Statement): Span[] {
  if (ddl?.verb !== 'CREATE') return [];
  const query = ddl.object === 'view' ? tokens[ddl.query ?? -1] : undefined;
  if (query) return [{ start: query.start, end: text.length }];
  const begin =
    ddl.on && ddl.object === 'trigger'
      ? findOutsideBrackets(
          tokens,
          tokens.indexOf(ddl.on) + 1,
          (key, at) => key === 'BEGIN' && tokens[at - 1]?.key !== '.',
        )
      : -1;
  if (begin < 0) return [];
  const when = tokens.findIndex(({ key }, index) => key === 'WHEN' && index < begin);
  const spans = when < 0 ? [] : [spanOf(tokens.slice(when, begin))];
  let first = begin + 1;
  tokens.forEach(({ key }, index) => {
    if (key !== ';' || index < first) return;
    if (index > first) spans.push(spanOf(tokens.slice(first, index)));
    first = index + 1;
  });
  return spans;
}

export function checkInputForBody(checkInput: CheckInput, span: Span, catalog: Catalog): CheckInput {
  const { statement } = checkInput;
  const on = statement.ddl?.on;
  const candidates = on ? [...catalog.lookup(nameKey(on), true), ...catalog.lookup(nameKey(on))] : [];
  // NEW and OLD may have any column that one of the definitions has.
  const table = candidates.reduce<(typeof candidates)[number] | undefined>(
    (widest, each) =>
      widest && (widest.open || widest.structure.columns.length >= each.structure.columns.length) ? widest : each,
    undefined,
  );
  return {
    ...checkInput,
    statement: new Statement(statement.textOf(span), statement.dialect),
    offset: checkInput.offset + span.start,
    catalog,
    trigger: on && { table },
    holeShape: (offset) => checkInput.holeShape(offset + span.start),
  };
}

function locatedIn(checkInput: CheckInput): FindingWithInput[] {
  return checkStatement(checkInput).found.map((found) => ({ ...found, checkInput }));
}

/**
 * SQLite doesn't look inside a view or trigger until it is used, so a fault there is a warning, and only when it is
 * one both now and in the last schema that the view or trigger lives in.
 */
export function checkBodies(
  checkInput: CheckInput,
  own: readonly FindingWithInput[],
  lastCatalog: () => Catalog,
): readonly FindingWithInput[] {
  const bodies = bodiesOf(checkInput.statement);
  if (bodies.length === 0 || checkInput.statement.dialect !== 'sqlite') return own;
  const refused = own.find(({ severity }) => severity === 'error');
  if (refused) {
    // The rules say more about a step when they see it as a statement.
    const body = bodies.find((span) => contains(span, refused.finding.span));
    const inner = body
      ? locatedIn(checkInputForBody(checkInput, body, checkInput.catalog)).filter(
          ({ severity }) => severity === 'error',
        )
      : [];
    return inner.length > 0 ? inner : own;
  }
  const inner = bodies.flatMap((span) => {
    const now = locatedIn(checkInputForBody(checkInput, span, checkInput.catalog));
    if (now.every(({ severity }) => severity === 'hint')) return now;
    const last = locatedIn(checkInputForBody(checkInput, span, lastCatalog()));
    const wasFailing = now.some(({ severity }) => severity === 'error');
    const isSame = (a: FindingWithInput, b: FindingWithInput): boolean =>
      a.rule === b.rule && a.finding.span.start === b.finding.span.start;
    return last.filter(
      (each) => now.some((other) => isSame(each, other)) || (wasFailing && each.rule.code !== 'unknown-table'),
    );
  });
  const isRepeat = ({ rule }: FindingWithInput): boolean => own.some((each) => each.rule === rule);
  return [
    ...own,
    ...inner
      .filter((each) => !isRepeat(each))
      .map((each): FindingWithInput => (each.severity === 'error' ? { ...each, severity: 'warning' } : each)),
  ];
}

/** Why a part of a view or trigger is not checked in full, in the last schema that it lives in. */
export function doubtOnBodies(checkInput: CheckInput, lastCatalog: () => Catalog): Doubt | undefined {
  const bodies = checkInput.statement.dialect === 'sqlite' ? bodiesOf(checkInput.statement) : [];
  if (bodies.length === 0) return undefined;
  const catalog = lastCatalog();
  for (const span of bodies) {
    const { skipped } = checkStatement(checkInputForBody(checkInput, span, catalog)).verdict;
    if (skipped) return skipped;
  }
  return undefined;
}
