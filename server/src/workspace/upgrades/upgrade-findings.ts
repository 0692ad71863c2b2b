import type { SnippetFinding } from '../../check/snippet';
import { checkUpgrade, type FindingInUpgrade } from '../../check/upgrade';
import { RULES } from '../../rules/index';
import type { Upgrade } from '../../schema/upgrades/upgrade';
import type { Snippet } from '../../snippet/snippet';
import { contains } from '../../text/span';
import type { Snapshot } from '../index/snapshot';
import type { SourceFile } from '../index/source-index';
import { findUpgrades, snippetsOf } from './find-upgrades';

/** Checks each upgrade once, when a file of it is first asked about. It lasts until any file changes. */
export class UpgradeFindings {
  private byFile?: Map<string, Upgrade[]>;
  private readonly results = new Map<Upgrade, readonly FindingInUpgrade[]>();

  constructor(
    private readonly snapshot: Snapshot,
    private readonly log: (message: string) => void,
  ) {}

  in(file: SourceFile): FindingInUpgrade[] {
    // Only a file that changes a table, sets a pragma or is followed from an upgrade can have any.
    const mayHaveAny =
      file.extraction?.upgradePlans.length ||
      file.snippets.some(({ text }) => /\b(?:alter|create|drop|insert|update|pragma)\b/i.test(text));
    const upgrades = mayHaveAny ? (this.upgrades.get(file.path) ?? []) : [];
    return upgrades
      .flatMap((upgrade) => this.check(upgrade))
      .filter(
        ({ snippet, found }) =>
          snippet.expression.file === file.path &&
          snippet.evidence !== 'model' &&
          !this.isReported(file, snippet, found),
      );
  }

  private get upgrades(): ReadonlyMap<string, readonly Upgrade[]> {
    if (this.byFile) return this.byFile;
    const byFile = new Map<string, Upgrade[]>();
    for (const upgrade of findUpgrades(this.snapshot.schema))
      for (const path of new Set([...snippetsOf(upgrade.routes)].map(({ expression }) => expression.file)))
        byFile.set(path, [...(byFile.get(path) ?? []), upgrade]);
    return (this.byFile = byFile);
  }

  private check(upgrade: Upgrade): readonly FindingInUpgrade[] {
    const findings =
      this.results.get(upgrade) ?? checkUpgrade(this.snapshot.schema.inputs.engine, upgrade, RULES, this.log);
    this.results.set(upgrade, findings);
    return findings;
  }

  /** One fault gives one finding, and a statement with an error fails on every database. */
  private isReported(file: SourceFile, snippet: Snippet, { statement }: SnippetFinding): boolean {
    const findings = this.snapshot.resultsOf(file).get(snippet)?.findings ?? [];
    return findings.some((other) => other.severity === 'error' && contains(statement, other.statement));
  }
}
