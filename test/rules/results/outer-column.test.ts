import { BEES, harmAndCure } from '../../support/real-drivers';
import { ruleTest } from '../../support/rule-test';

ruleTest('outer-column', {
  given: BEES,
  valid: [
    'SELECT site FROM hive WHERE id IN (SELECT hive_id FROM sting)',
    'SELECT site FROM hive WHERE id IN (SELECT id FROM hive WHERE queen IS NULL)',
    'SELECT site FROM hive WHERE EXISTS (SELECT id FROM sting WHERE hive_id = id)',
    'SELECT site FROM hive WHERE id IN (SELECT hive.id FROM sting WHERE hive_id = hive.id)',
    'SELECT site FROM hive WHERE id IN (SELECT id FROM (SELECT hive_id AS id FROM sting))',
    "SELECT site FROM hive WHERE id IN (SELECT id FROM json_each('[1]'))",
    'WITH stung (id) AS (SELECT hive_id FROM sting) SELECT site FROM hive WHERE id IN (SELECT id FROM stung)',
    'CREATE VIRTUAL TABLE far USING remote; SELECT site FROM hive WHERE id IN (SELECT id FROM far)',
  ],
  invalid: [
    {
      code: 'DELETE FROM hive WHERE id NOT IN (SELECT id FROM sting)',
      at: 'id',
      message: /no column .id. in .sting.*fails for every row.*hive_id/,
      fixes: ['DELETE FROM hive WHERE id NOT IN (SELECT hive_id FROM sting)'],
      safe: [false],
    },
    { code: 'UPDATE hive SET site = (SELECT site FROM sting WHERE hive_id = id)', at: 'site', message: /own value/ },
    { code: 'WITH late AS (SELECT day FROM sting) SELECT 1 FROM hive WHERE site IN (SELECT site FROM late)', at: 'site' },
    {
      code: 'CREATE TABLE frame (box INT REFERENCES hive); SELECT 1 FROM hive WHERE id IN (SELECT id FROM frame)',
      at: 'id',
      fixes: ['CREATE TABLE frame (box INT REFERENCES hive); SELECT 1 FROM hive WHERE id IN (SELECT box FROM frame)'],
    },
  ],
});

harmAndCure('outer-column', 'the DELETE empties the table', {
  given: BEES,
  code: 'DELETE FROM hive WHERE id IN (SELECT id FROM sting);\nSELECT site FROM hive',
  harm: '[]',
  cure: '[["meadow"]]',
});
