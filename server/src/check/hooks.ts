import { ruleNamed } from '../rules/index';
import type { Rule } from '../rules/shared/rule';
import type { Dialect } from '../sql/dialect';
import { REFUSAL_KINDS, type RefusalKind } from '../verdict/verdict';

interface Hooks {
  /** For each kind of refusal, the rules to ask until one takes it. */
  readonly explain: ReadonlyMap<RefusalKind, readonly Rule[]>;
  readonly inspect: Readonly<Record<NonNullable<Rule['inspects']> | 'others', readonly Rule[]>>;
  readonly inspectSnippet: readonly Rule[];
}

const known = new WeakMap<readonly Rule[], { sqlite: Hooks; other: Hooks }>();

/** How long a chain of rules it yields to. */
function rankOf({ explains }: Rule): number {
  const { yieldsTo = [] } = explains ?? {};
  if (yieldsTo === 'all') return Number.MAX_SAFE_INTEGER;
  return Math.max(0, ...yieldsTo.flatMap((code) => ruleNamed(code) ?? []).map((other) => 1 + rankOf(other)));
}

function sort(unordered: readonly Rule[]): Hooks {
  const rules = unordered.toSorted((a, b) => rankOf(a) - rankOf(b) || (a.code < b.code ? -1 : 1));
  const explaining = (kind: RefusalKind): Rule[] => rules.filter(({ explains }) => explains?.kinds.includes(kind));
  const having = (hook: keyof Hooks): Rule[] => rules.filter((rule) => hook in rule);
  const inspecting = (kind?: Rule['inspects']): Rule[] =>
    having('inspect').filter(({ inspects }) => !inspects || inspects === kind);
  return {
    explain: new Map(REFUSAL_KINDS.map((kind) => [kind, explaining(kind)])),
    inspect: { writes: inspecting('writes'), definitions: inspecting('definitions'), others: inspecting() },
    inspectSnippet: having('inspectSnippet'),
  };
}

/** The rules that apply to a dialect, by the hooks that they have. */
export function hooksOf(rules: readonly Rule[], dialect: Dialect): Hooks {
  let hooks = known.get(rules);
  if (!hooks) {
    hooks = { sqlite: sort(rules), other: sort(rules.filter(({ anyDialect }) => anyDialect)) };
    known.set(rules, hooks);
  }
  return dialect === 'sqlite' ? hooks.sqlite : hooks.other;
}
