import { ruleTest } from '../../support/rule-test';
import { CLUB } from '../../support/schemas';

ruleTest('double-quoted-string', {
  given: CLUB,
  valid: ['SELECT "order", day AS "the day" FROM "visit" ORDER BY "the day"'],
  invalid: [
    {
      code: 'UPDATE member SET name = "O\'Neil"',
      at: '"O\'Neil"',
      severity: 'warning',
      fixes: ["UPDATE member SET name = 'O''Neil'"],
      safe: [false],
    },
    { code: 'DELETE FROM member WHERE "revokedAt" IS NOT NULL', at: '"revokedAt"' },
    { code: 'DELETE FROM member WHERE id > 1 AND "standing" NOT IN (1, 2)', at: '"standing"' },
    {
      code: 'DELETE FROM member WHERE "Annabel" = name',
      at: '"Annabel"',
      fixes: ["DELETE FROM member WHERE 'Annabel' = name"],
      safe: [false],
    },
    {
      code: 'SELECT "nmae" FROM member',
      at: '"nmae"',
      fixes: ['SELECT "name" FROM member', "SELECT 'nmae' FROM member"],
      safe: [false, false],
    },
    {
      file: 'a.js',
      code: `require('better-sqlite3')('club.db').exec('UPDATE member SET name = "Ann"')`,
      at: '"Ann"',
      severity: 'error',
      fixes: [`require('better-sqlite3')('club.db').exec('UPDATE member SET name = \\'Ann\\'')`],
    },
  ],
});
