import { ruleTest } from '../../support/rule-test';
import { CLUB } from '../../support/schemas';

const registering = (call: string) => ({ 'a.py': `import sqlite3\ndb = sqlite3.connect("club.db")\ndb.${call}` });

ruleTest('unknown-function', {
  given: CLUB,
  valid: [
    "SELECT soundex(name) FROM member WHERE name REGEXP 'a'",
    {
      code: 'SELECT mid(level) OVER (), mid(id) FILTER (WHERE 1) FROM member',
      given: registering('create_aggregate("mid", 1, A)'),
    },
    { code: "SELECT upper(name, 'tr') FROM member", given: registering('create_function("upper", 2, f)') },
    { code: 'SELECT vec_length(name) FROM member', given: registering('load_extension("vec0")') },
  ],
  invalid: [
    {
      code: 'SELECT LENGHT(name) FROM member',
      at: 'LENGHT',
      severity: 'warning',
      fixes: ['SELECT LENGTH(name) FROM member'],
    },
    { code: 'update visit set day = now()', at: 'now', fixes: ['update visit set day = current_timestamp'] },
    { code: 'SELECT nvl(plan, 1) FROM member', at: 'nvl', fixes: ['SELECT ifnull(plan, 1) FROM member'] },
    {
      code: 'SELECT YEAR(day) FROM visit',
      at: 'YEAR',
      fixes: ["SELECT CAST(strftime('%Y', day) AS INTEGER) FROM visit"],
    },
    { code: 'SELECT custom(1); SELECT custom(nope)', at: ['custom', 'custom'], also: ['unknown-column'] },
  ],
});
