import { ruleTest } from '../../support/rule-test';
import { CLUB } from '../../support/schemas';

ruleTest('empty-values', {
  given: CLUB,
  valid: ['INSERT INTO visit DEFAULT VALUES', 'INSERT INTO visit (day) VALUES (date())'],
  invalid: [
    { code: 'INSERT INTO visit VALUES ()', at: 'VALUES ()', fixes: ['INSERT INTO visit DEFAULT VALUES'], safe: [true] },
    {
      code: 'insert or ignore into visit()values()returning id',
      at: 'values()',
      fixes: ['insert or ignore into visit default values returning id'],
    },
    {
      code: 'INSERT INTO visit /* a */ () VALUES (/* b */)',
      at: 'VALUES (/* b */)',
      fixes: ['INSERT INTO visit /* a */ DEFAULT VALUES /* b */'],
    },
    {
      code: 'INSERT INTO visit VALUES (), ()',
      at: 'VALUES ()',
      fixes: ['INSERT INTO visit (id) VALUES (NULL), (NULL)'],
    },
    {
      code: 'CREATE TRIGGER t AFTER DELETE ON member BEGIN INSERT INTO visit VALUES (); END',
      at: 'VALUES ()',
      fixes: ['CREATE TRIGGER t AFTER DELETE ON member BEGIN INSERT INTO visit (id) VALUES (NULL); END'],
    },
    { code: 'INSERT OR IGNORE INTO member VALUES ()', at: 'VALUES ()', message: /`name` must be given a value/ },
    { code: 'SELECT * FROM (VALUES ())', at: 'VALUES ()', fixes: ['SELECT * FROM (SELECT NULL WHERE 0)'] },
  ],
});
