import { ruleTest } from '../../support/rule-test';
import { CLUB } from '../../support/schemas';

ruleTest('default-in-values', {
  given: { ...CLUB, 'more.db': 'CREATE TABLE odd (a DEFAULT word, b)' },
  valid: ["INSERT INTO member (name) VALUES ('DEFAULT')"],
  invalid: [
    {
      code: "INSERT INTO member (plan, /* who */ name) VALUES (DEFAULT, 'a')",
      at: 'DEFAULT',
      fixes: [
        "INSERT INTO member ( /* who */ name) VALUES ('a')",
        "INSERT INTO member (plan, /* who */ name) VALUES ('free', 'a')",
      ],
    },
    {
      code: 'insert into visit values (default, ?, ?, ?)',
      at: 'default',
      fixes: ['insert into visit (member, day, "order") values (?, ?, ?)', 'insert into visit values (null, ?, ?, ?)'],
    },
    {
      code: 'INSERT INTO odd VALUES (DEFAULT, 1), (2, DEFAULT)',
      at: 'DEFAULT',
      fixes: ["INSERT INTO odd VALUES ('word', 1), (2, NULL)"],
    },
    { code: 'UPDATE visit SET day = DEFAULT', at: 'DEFAULT', fixes: ['UPDATE visit SET day = CURRENT_DATE'] },
    {
      code: 'INSERT INTO visit (id) VALUES (1) ON CONFLICT DO UPDATE SET day = DEFAULT',
      at: 'DEFAULT',
      fixes: ['INSERT INTO visit (id) VALUES (1) ON CONFLICT DO UPDATE SET day = CURRENT_DATE'],
    },
    { code: 'UPDATE visit SET id = DEFAULT', at: 'DEFAULT' },
    { code: 'INSERT INTO member (name) VALUES (DEFAULT)', at: 'DEFAULT', message: /`name` has no default/ },
  ],
});
