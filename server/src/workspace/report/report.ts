import type { SnippetResult } from '../../check/snippet';
import { ruleFailure } from '../../check/statement';
import { faultInSomeBranches } from '../../doubts/statement/exclusive-branches';
import { isOverLimit, overLimit } from '../../doubts/statement/limit';
import { NOT_RUN } from '../../doubts/statement/not-run';
import { code } from '../../rules/shared/wording';
import { definitionOf } from '../../schema/sources/definitions';
import { placeOf } from '../../snippet/mapping';
import type { Snippet } from '../../snippet/snippet';
import { type Place, placeKey } from '../../text/span';
import { isEnabled } from '../config/configuration';
import type { Snapshot } from '../index/snapshot';
import type { SourceFile } from '../index/source-file';
import type { UpgradeFindings } from '../upgrades/upgrade-findings';
import { tooNewInDatabase } from './database-versions';
import { type Diagnostic, type FileReport, type SkippedStatement, unreadableSource } from './diagnostic';
import { type FindingInFile, provedFixes } from './fixes';
import { foldRepeats, type Grouped } from './folding';
import { EncodingDoubts } from './guessed-encoding';
import { IgnoreComments, ignoreEditFor } from './ignore-comments';
import { SharedText } from './shared-text';
import { skipAt } from './skipped';

type Variants = Map<Snippet, SnippetResult>;

/** Turns the findings of snippets into the diagnostics of files. It lasts until any file changes. */
export class Reporter {
  private readonly sharedText: SharedText;
  private readonly comments: IgnoreComments;
  private readonly encodings: EncodingDoubts;
  private readonly diagnosticsByFile = new Map<SourceFile, readonly Grouped[]>();

  constructor(
    private readonly snapshot: Snapshot,
    private readonly upgrades: UpgradeFindings,
    private readonly log: (message: string) => void,
  ) {
    this.sharedText = new SharedText(snapshot);
    this.encodings = new EncodingDoubts(snapshot.schema.inputs.index);
    this.comments = new IgnoreComments((file, snippet) => snapshot.schema.dialectOf(file, snippet));
  }

  report(path: string): FileReport {
    const { index, configuration } = this.snapshot.schema.inputs;
    const settings = configuration.for(path);
    if (settings.excluded) return { path, diagnostics: [], statements: 0, skipped: [] };
    const own = index.files.get(path);
    const usesTextOfFile = (other: SourceFile): boolean =>
      !configuration.for(other.path).excluded &&
      other.snippets.some(
        ({ pieces, call }) =>
          pieces.some(({ source }) => source.file === path) || call?.reads?.some(({ place }) => place.file === path),
      );
    const unique = new Map<string, Grouped>();
    for (const file of [...(own ? [own] : []), ...index.dependantsOf(path).filter(usesTextOfFile)]) {
      for (const diagnostic of this.diagnosticsFrom(file)) {
        const key = `${diagnostic.code} ${diagnostic.place.start}`;
        if (diagnostic.place.file === path && !unique.has(key)) unique.set(key, diagnostic);
      }
    }
    const expressions = own ? this.variantsByExpression(own) : [];
    const skips = expressions.flatMap((variants) => this.skipsOf(variants));
    const unread = own?.extraction?.skipped.map(({ place, reason }) => skipAt(place, overLimit(reason))) ?? [];
    const failures = own ? this.upgrades.failuresIn(own).map(({ place, doubt }) => skipAt(place, doubt)) : [];
    const { certain, notice } = this.encodings.sift([...unique.values()]);
    const problems = [
      ...this.problemsOf(path, own),
      ...(notice ? [notice] : []),
      ...skips
        .filter(isOverLimit)
        .map(({ place, reason }) => this.limitNotice(place, `This statement is not checked: ${reason}.`)),
    ];
    const level = settings.severities['unreadable-source'] ?? 'warning';
    const isSilenced = level === 'off' || (own && this.comments.silencesFile(own, 'unreadable-source'));
    const shown = isSilenced
      ? []
      : problems.map((problem) => ({ ...problem, severity: level, group: problem.message, once: false }));
    const tooNew = tooNewInDatabase(this.snapshot.schema, path).map((each) => ({
      ...each,
      group: each.message,
      once: false,
    }));
    return {
      path,
      diagnostics: foldRepeats([...certain, ...shown, ...tooNew].sort((a, b) => a.place.start - b.place.start)),
      statements: expressions.reduce((sum, variants) => sum + ([...variants.values()][0]?.statements ?? 0), 0),
      skipped: [
        ...skips,
        ...failures,
        ...unread,
        ...(own?.extraction?.unchecked.map((place) => skipAt(place, NOT_RUN)) ?? []),
      ],
    };
  }

  /** Those of the first variant that has any. */
  private skipsOf(variants: Variants): SkippedStatement[] {
    const [snippet, result] = [...variants].find(([, { skipped }]) => skipped.length > 0) ?? [];
    if (snippet && result)
      return result.skipped.map(({ span, doubt }) =>
        skipAt(snippet.evidence === 'script' ? placeOf(snippet, span) : snippet.expression, doubt),
      );
    for (const [variant, { findings }] of variants.size > 1 ? variants : []) {
      const found = findings.find(
        (each) => each.severity === 'error' && !this.sharedText.holdsWheneverRun(variant, each, variants),
      );
      if (found) return [skipAt(variant.expression, faultInSomeBranches(found.finding.message))];
    }
    return [];
  }

  private limitNotice(place: Place, message: string): Diagnostic {
    return unreadableSource({ ...place, end: Math.min(place.end, place.start + 20) }, message);
  }

  private problemsOf(path: string, file: SourceFile | undefined): Diagnostic[] {
    const { inputs, databaseFiles } = this.snapshot.schema;
    const start = { file: path, start: 0, end: 0 };
    const database = databaseFiles.find(({ source }) => source.path === path)?.problem;
    return [
      ...(file?.problem === undefined ? [] : [unreadableSource(start, `This file is not checked: ${file.problem}.`)]),
      ...(database === undefined ? [] : [unreadableSource(start, `This database can't be read: ${database}.`)]),
      ...(file?.extraction?.skipped.map(({ place, reason }) =>
        this.limitNotice(place.file === path ? place : start, reason),
      ) ?? []),
      ...inputs.configuration.problems.flatMap(({ place, message }) =>
        typeof place === 'object' && place.file === path ? unreadableSource(place, message) : [],
      ),
    ];
  }

  private variantsByExpression(file: SourceFile): Variants[] {
    const expressions = new Map<string, Variants>();
    for (const [snippet, result] of this.snapshot.resultsOf(file)) {
      const key = placeKey(snippet.expression);
      if (!this.sharedText.isUsedElsewhere(snippet))
        expressions.set(key, (expressions.get(key) ?? (new Map() as Variants)).set(snippet, result));
    }
    return [...expressions.values()];
  }

  /** The findings of a file's snippets, each in the file where it is shown. */
  private diagnosticsFrom(file: SourceFile): readonly Grouped[] {
    let diagnostics = this.diagnosticsByFile.get(file);
    diagnostics ??= this.variantsByExpression(file)
      .flatMap((variants) =>
        [...variants].flatMap(([snippet, { findings }]) =>
          findings
            .filter((found) => variants.size === 1 || this.sharedText.holdsWheneverRun(snippet, found, variants))
            .map((found) => ({ snippet, found })),
        ),
      )
      .concat(this.upgrades.in(file))
      .flatMap((each) => this.diagnosticOf({ file, ...each }) ?? []);
    this.diagnosticsByFile.set(file, diagnostics);
    return diagnostics;
  }

  private diagnosticOf(origin: FindingInFile): Grouped | undefined {
    const { snapshot, sharedText } = this;
    const { index, configuration } = snapshot.schema.inputs;
    const { file, snippet, found } = origin;
    const { rule, finding } = found;
    const settings = configuration.for(file.path);
    if (!isEnabled(rule, settings)) return undefined;
    const reportedPlace = sharedText.placeToReport(snippet, found);
    // The snippet's own places move with later edits.
    const place = {
      ...(index.has(reportedPlace.file) && !configuration.for(reportedPlace.file).excluded
        ? reportedPlace
        : snippet.expression),
    };
    if (this.comments.silences(rule.code, snippet, found.statement, file, index.files.get(place.file) ?? file))
      return undefined;
    const statement = placeOf(snippet, found.statement);
    const level = settings.severities[rule.code];
    return {
      code: rule.code,
      severity: level === undefined || level === 'off' ? found.severity : level,
      message: finding.message,
      place,
      statement: statement.file === place.file ? { ...statement } : place,
      hidden: false,
      group: `${rule.code} ${finding.group ?? finding.message} ${finding.isGroupedByExpression ? placeKey(snippet.expression) : ''}`,
      once: finding.once === true,
      isHarmless: finding.isHarmless === true && found.severity !== 'error',
      related: () => {
        const { table, column } = finding.related ?? {};
        const name = table && code(column === undefined ? table.name : `${table.name}.${column}`);
        return (
          table && {
            place: definitionOf(table, column, snapshot.schema.databaseFiles),
            message: `${name} is defined here`,
          }
        );
      },
      fixes: () => {
        try {
          return provedFixes(snapshot, sharedText, origin);
        } catch (error) {
          ruleFailure(rule, this.log, error);
          return [];
        }
      },
      ignoreEdit: () => ignoreEditFor(file, snippet, found.statement, rule.code),
    };
  }
}
