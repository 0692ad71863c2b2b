import { ruleNamed, RULES } from '../rules/index';
import { documentRule } from '../rules/documentation';
import { didYouMean } from '../rules/shared/wording';
import { nearestNames } from '../sql/similar';
import { UsageError } from './failure';

export function explain([code, ...rest]: readonly string[]): number {
  const codes = RULES.map((rule) => rule.code).sort();
  if (code === undefined || rest.length > 0)
    throw new UsageError(`Name one rule:\n${codes.map((each) => `  ${each}`).join('\n')}`);
  const rule = ruleNamed(code);
  if (!rule)
    throw new UsageError(
      `There is no rule ${code}.${didYouMean(nearestNames(code, codes)) || ' `rowcall explain` lists them.'}`,
    );
  process.stdout.write(`${documentRule(rule)}\n`);
  return 0;
}
