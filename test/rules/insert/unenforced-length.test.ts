import { ruleTest } from '../../support/rule-test';
import { CLUB } from '../../support/schemas';

ruleTest('unenforced-length', {
  given: CLUB,
  valid: ["UPDATE member SET country = '🙂''', name = 'a long name'"],
  invalid: [
    {
      code: "INSERT INTO member (name, country) VALUES ('a', 'Norway')",
      at: "'Norway'",
      message: /6 characters.*`CHAR\(2\)`/,
    },
  ],
});
