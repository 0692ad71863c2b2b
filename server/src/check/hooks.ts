import type { Rule } from '../rules/shared/rule';
import type { Dialect } from '../sql/dialect';

interface Hooks {
  readonly explain: readonly Rule[];
  readonly inspect: Readonly<Record<NonNullable<Rule['inspects']> | 'others', readonly Rule[]>>;
  readonly inspectSnippet: readonly Rule[];
}

const known = new WeakMap<readonly Rule[], { sqlite: Hooks; other: Hooks }>();

function sort(rules: readonly Rule[]): Hooks {
  const having = (hook: keyof Hooks): Rule[] => rules.filter((rule) => hook in rule);
  const inspecting = (kind?: Rule['inspects']): Rule[] =>
    having('inspect').filter(({ inspects }) => !inspects || inspects === kind);
  return {
    explain: having('explain'),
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
