import { columnReferencesIn } from '../dialects/column-references';
import { isBuiltInTable } from '../dialects/built-in-tables';
import { nameKey } from '../sql/names';
import { contains, overlaps, type Span } from '../text/span';
import type { FlawlessStatements } from './flawless-statements';
import { checkSnippet, type ResolvedSnippet, type SnippetFinding, type SnippetResult } from './snippet';

/** A snippet as it stands on one of the database systems that it may run on. */
export interface OnSystem {
  readonly resolved: ResolvedSnippet;
  /** False when none of the snippet's tables is known there. The other systems' schemas then stand for its own. */
  readonly hasSchema: boolean;
}

interface Checked extends OnSystem {
  readonly result: SnippetResult;
}

const startOf = ({ offset, finding }: SnippetFinding): number => offset + finding.span.start;

function isSame(a: SnippetFinding, b: SnippetFinding): boolean {
  return a.rule === b.rule && startOf(a) === startOf(b);
}

/** A name may be certainly missing on one system and in doubt on another. */
function mildestLike(found: SnippetFinding, all: readonly SnippetFinding[]): SnippetFinding | undefined {
  const same = all.filter((each) => isSame(each, found));
  return same.find(({ severity }) => severity !== 'error') ?? same[0];
}

/**
 * Whether a table or column that one system lacks is missing on this one too. Its own check may have said nothing only
 * because it is less thorough, so the question goes to its schema.
 */
function lacksName({ resolved, hasSchema }: OnSystem, found: SnippetFinding): boolean {
  const end = found.offset + found.finding.span.end;
  const step = resolved.steps.find((each) => contains(each, { start: startOf(found), end }));
  const statement = step && resolved.read(step);
  if (!step || typeof statement !== 'object') return false;
  const token = statement.tokens[statement.indexAt(end - 1 - step.start)];
  if (!token) return false;
  const name = nameKey(token);
  const catalog = resolved.catalogAt(step.version);
  if (found.rule.code === 'unknown-table') {
    const isQualified = statement.key(statement.indexAt(token.start) - 1) === '.';
    if (isQualified || isBuiltInTable(name, statement.dialect) || catalog.lookup(name).length > 0) return false;
    return !hasSchema || !catalog.doubtOnTable(name)?.hasOrigin;
  }
  // `INTERVAL` and `SYSDATE` are columns only to SQLite.
  const isColumn =
    statement.outline.positions[statement.indexAt(token.start)]?.clause === 'columns' ||
    columnReferencesIn(statement).some((reference) => reference.token === token);
  if (!isColumn || !hasSchema) return isColumn;
  return statement.outline.relations.every(({ name: table, commonTable }) => {
    if (!table || commonTable) return true;
    const definitions = catalog.lookup(nameKey(table));
    return (
      definitions.length > 0 &&
      definitions.every((each) => !each.open && !each.column(name) && !catalog.doubtOnColumn(each, name)?.hasOrigin)
    );
  });
}

function holdsOn(system: Checked, found: SnippetFinding): boolean {
  if (system.result.findings.some((each) => isSame(each, found))) return true;
  return (found.rule.code === 'unknown-table' || found.rule.code === 'unknown-column') && lacksName(system, found);
}

/** Checks SQL that may run on several database systems. A finding stands only if it holds on all of them. */
export function checkOnSystems(
  first: ResolvedSnippet,
  others: readonly (() => OnSystem)[],
  flawless?: FlawlessStatements,
): SnippetResult {
  const result = checkSnippet(first, flawless);
  if (others.length === 0 || (result.findings.length === 0 && result.skipped.length === 0)) return result;
  const own: Checked = { resolved: first, hasSchema: true, result };
  const rest = others.map((resolve) => resolve()).map((each) => ({ ...each, result: checkSnippet(each.resolved) }));
  const all = [own, ...rest];
  const findings = all
    .flatMap((system) => system.result.findings)
    .filter((found, _, every) => mildestLike(found, every) === found)
    .filter((found) => all.every((system) => holdsOn(system, found)));
  const isSkippedOn = ({ result: { skipped } }: Checked, span: Span): boolean =>
    skipped.some((each) => overlaps(each.span, span));
  // What the first system refuses counts as not checked, unless another one has checked it.
  const refused = result.findings.filter((found) => found.severity === 'error' && !findings.includes(found));
  const skipped = [
    ...result.skipped.filter(({ span }) => rest.every((system) => isSkippedOn(system, span))),
    ...(rest[0]?.result.skipped ?? []).filter(
      ({ span }) =>
        !isSkippedOn(own, span) &&
        refused.some(({ statement }) => overlaps(statement, span)) &&
        rest.every((system) => isSkippedOn(system, span)),
    ),
  ];
  return { ...result, findings, skipped };
}
