import type { Doubt } from '../../schema/model/doubt';

export function failedRule(rule: string, error: unknown): Doubt {
  return { code: 'rule-failure', reason: `Rowcall's rule ${rule} failed on it (${String(error)}); please report this` };
}
