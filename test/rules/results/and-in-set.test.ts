import { BEES, harmAndCure } from '../../support/real-drivers';
import { ruleTest } from '../../support/rule-test';

ruleTest('and-in-set', {
  given: BEES,
  valid: [
    "UPDATE hive SET site = 'a', queen = 'b' WHERE id = 1 AND site = 'c'",
    "UPDATE hive SET site = id > 1 AND queen = 'Bea'",
    "UPDATE hive SET site = site AND queen = 'Bea'",
    "UPDATE hive SET site = (id = 1) AND queen = 'Bea'",
    "UPDATE hive SET site = CASE WHEN id AND queen = 'Bea' THEN 1 END",
    'UPDATE hive SET site = 1 BETWEEN 0 AND id',
  ],
  invalid: [
    {
      code: 'UPDATE hive SET site = ? AND queen = ? AND id = ? WHERE id = ?',
      at: 'AND',
      message: /.queen. and .id. are not set/,
      fixes: ['UPDATE hive SET site = ?, queen = ?, id = ? WHERE id = ?'],
      safe: [false],
    },
    {
      code: "update hive set site = 'a' and id = 1",
      at: 'and',
      fixes: ["update hive set site = 'a' where id = 1", "update hive set site = 'a', id = 1"],
    },
    {
      code: 'INSERT INTO hive (id) VALUES (1) ON CONFLICT (id) DO UPDATE SET site = excluded.site AND queen = 2',
      at: 'AND',
      fixes: ['INSERT INTO hive (id) VALUES (1) ON CONFLICT (id) DO UPDATE SET site = excluded.site, queen = 2'],
    },
  ],
});

harmAndCure('and-in-set', 'the first column gets 0, and the second nothing', {
  given: BEES,
  code: "UPDATE hive SET site = 'wood' AND queen = 'May' WHERE id = 2;\nSELECT site, queen FROM hive WHERE id = 2",
  harm: '[["0","Bea"]]',
  cure: '[["wood","May"]]',
});
