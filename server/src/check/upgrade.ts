import type { Engine } from '../engine/engine';
import type { Fix, Rule, UpgradeContext, UpgradeFinding } from '../rules/shared/rule';
import type { Doubt } from '../schema/model/doubt';
import { rebuildsIn } from '../schema/upgrades/rebuilds';
import { distinctRoutes, type Rehearsal, rehearse, rehearseInstall } from '../schema/upgrades/rehearsal';
import { Trials } from '../schema/upgrades/trials';
import type { Action, Route, Upgrade } from '../schema/upgrades/upgrade';
import type { Snippet } from '../snippet/snippet';
import { applyEdits } from '../text/edits';
import { shifted } from '../text/span';
import type { SnippetFinding } from './snippet';
import { ruleFailure } from './statement';

export interface FindingInUpgrade {
  readonly snippet: Snippet;
  readonly found: SnippetFinding;
}

export interface UpgradeResult {
  readonly findings: readonly FindingInUpgrade[];
  /** Set when a rule threw, so that the upgrade counts as not checked. */
  readonly failure?: Doubt;
}

interface Outcome {
  readonly findings: readonly { readonly rule: Rule; readonly finding: UpgradeFinding }[];
  readonly refusals: number;
  readonly failure?: Doubt;
}

type Log = (message: string) => void;

/** The oldest version that is hit speaks for the others. */
function outcomeOf(engine: Engine, upgrade: Upgrade, rules: readonly Rule[], log: Log): Outcome {
  const trials = Trials.of(engine);
  const installs = new Map<readonly Action[], Rehearsal>();
  const findings: Outcome['findings'][number][] = [];
  let refusals = 0;
  let failure: Doubt | undefined;
  const ask = (rule: Rule, context: UpgradeContext): readonly UpgradeFinding[] => {
    try {
      return rule.inspectUpgrade?.(context) ?? [];
    } catch (error) {
      failure = ruleFailure(rule, log, error);
      return [];
    }
  };
  for (const route of distinctRoutes(upgrade)) {
    const actions = route.install?.actions;
    const install = actions && (installs.get(actions) ?? rehearseInstall(trials, upgrade, actions));
    if (actions && install) installs.set(actions, install);
    const rehearsal = rehearse(trials, upgrade, route);
    const context: UpgradeContext = { upgrade, rehearsal, install, trials, rebuilds: rebuildsIn(rehearsal) };
    refusals += [...rehearsal.turns, ...(install?.turns ?? [])].filter(({ refusal }) => refusal !== undefined).length;
    for (const rule of rules)
      for (const finding of ask(rule, context)) {
        const { run, span } = finding;
        const isRepeat = findings.some(
          ({
            rule: other,
            finding: {
              run: { snippet, offset },
              span: { start },
            },
          }) => other === rule && snippet === run.snippet && offset === run.offset && start === span.start,
        );
        if (!isRepeat) findings.push({ rule, finding });
      }
  }
  return { findings, refusals, failure };
}

function withText(upgrade: Upgrade, snippet: Snippet, text: string): Upgrade {
  const edited = { ...snippet, text };
  const copies = new Map<Action, Action>();
  const edit = (actions: readonly Action[]): Action[] =>
    actions.map((action) => {
      if (action.snippet === snippet && !copies.has(action)) copies.set(action, { ...action, snippet: edited });
      return copies.get(action) ?? action;
    });
  const routes = upgrade.routes.map(({ install, ...route }): Route => ({
    ...route,
    actions: edit(route.actions),
    install: install && { ...install, actions: edit(install.actions) },
  }));
  return { ...upgrade, routes };
}

/** Replays the upgrade from each version, and asks the rules about it. A fix is proved by replaying it again. */
export function checkUpgrade(engine: Engine, upgrade: Upgrade, rules: readonly Rule[], log: Log): UpgradeResult {
  const before = outcomeOf(engine, upgrade, rules, log);
  const count = ({ findings }: Outcome, rule: Rule): number => findings.filter((each) => each.rule === rule).length;
  const findings = before.findings.map(({ rule, finding }): FindingInUpgrade => {
    const { snippet, offset, statement } = finding.run;
    const proves = ({ edits, definition = finding.run }: Fix): boolean => {
      const moved = edits.map((edit) => ({ ...shifted(edit, definition.offset), text: edit.text }));
      const edited = withText(upgrade, definition.snippet, applyEdits(definition.snippet.text, moved));
      const after = outcomeOf(engine, edited, rules, log);
      return !after.failure && count(after, rule) < count(before, rule) && after.refusals <= before.refusals;
    };
    const span = { start: offset, end: offset + statement.text.length };
    return {
      snippet,
      found: { rule, finding, severity: finding.severity ?? rule.severity, offset, statement: span, proves },
    };
  });
  return { findings, failure: before.failure };
}
