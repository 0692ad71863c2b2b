import { ruleTest } from '../../support/rule-test';
import { CLUB } from '../../support/schemas';

ruleTest('quoted-column', {
  given: CLUB,
  valid: [
    "SELECT 'day', 'x' = 1 FROM visit WHERE day = 'day' OR 'day' = day OR ? = 'day' OR 'nope' = 1",
    "SELECT id FROM visit WHERE day BETWEEN 'a' AND 'day' AND day NOT IN ('day', 'id') ORDER BY coalesce(day, 'day')",
  ],
  invalid: [
    { code: "SELECT id FROM visit WHERE 'day' LIKE ?", at: "'day'", fixes: ['SELECT id FROM visit WHERE day LIKE ?'] },
    { code: "DELETE FROM visit WHERE ('member')", at: "'member'", fixes: ['DELETE FROM visit WHERE (member)'] },
    {
      code: "SELECT id FROM visit ORDER BY id, 'order' DESC",
      at: "'order'",
      fixes: ['SELECT id FROM visit ORDER BY id, "order" DESC'],
    },
  ],
});
