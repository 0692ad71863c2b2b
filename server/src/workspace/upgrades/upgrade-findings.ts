import type { SnippetFinding } from '../../check/snippet';
import { checkUpgrade, type FindingInUpgrade, type UpgradeResult } from '../../check/upgrade';
import { Memo, memoized } from '../../incremental/memo';
import { RULES } from '../../rules/index';
import type { Doubt } from '../../schema/model/doubt';
import type { Upgrade } from '../../schema/upgrades/upgrade';
import type { Snippet } from '../../snippet/snippet';
import { contains, type Place } from '../../text/span';
import type { Snapshot } from '../index/snapshot';
import type { SourceFile } from '../index/source-file';
import { snippetsOf, UpgradeFinder } from './find-upgrades';

const pathsOf = memoized(
  ({ routes }: Upgrade) => new Set([...snippetsOf(routes)].map(({ expression }) => expression.file)),
);

/** Checks each upgrade when a file of it is asked about. */
export class UpgradeFindings {
  private readonly upgrades: Memo<Upgrade[]>;
  private readonly check: (upgrade: Upgrade) => UpgradeResult;

  constructor(
    private readonly snapshot: Snapshot,
    log: (message: string) => void,
  ) {
    const finder = new UpgradeFinder(snapshot.schema);
    this.upgrades = new Memo(() => finder.all());
    this.check = memoized((upgrade: Upgrade) => checkUpgrade(snapshot.schema.inputs.engine, upgrade, RULES, log));
  }

  in(file: SourceFile): FindingInUpgrade[] {
    return this.upgradesIn(file)
      .flatMap((upgrade) => this.check(upgrade).findings)
      .filter(
        ({ snippet, found }) =>
          snippet.expression.file === file.path &&
          snippet.evidence !== 'model' &&
          !this.isReported(file, snippet, found),
      );
  }

  /** Each upgrade on which a rule threw, at its first SQL in the file. */
  failuresIn(file: SourceFile): { place: Place; doubt: Doubt }[] {
    return this.upgradesIn(file).flatMap((upgrade) => {
      const doubt = this.check(upgrade).failure;
      const first = doubt && [...snippetsOf(upgrade.routes)].find(({ expression }) => expression.file === file.path);
      return first ? { place: first.expression, doubt } : [];
    });
  }

  private upgradesIn(file: SourceFile): Upgrade[] {
    // Only a file that changes a table, sets a pragma or is followed from an upgrade can have any.
    const mayHaveAny =
      file.extraction?.upgradePlans.length ||
      file.snippets.some(({ text }) => /\b(?:alter|create|drop|insert|update|pragma)\b/i.test(text));
    return mayHaveAny ? this.upgrades.get().filter((upgrade) => pathsOf(upgrade).has(file.path)) : [];
  }

  /** One fault gives one finding, and a statement with an error fails on every database. */
  private isReported(file: SourceFile, snippet: Snippet, { statement }: SnippetFinding): boolean {
    const findings = this.snapshot.resultsOf(file).get(snippet)?.findings ?? [];
    return findings.some((other) => other.severity === 'error' && contains(statement, other.statement));
  }
}
