import assert from 'node:assert/strict';
import { test } from 'node:test';
import { runCli } from '../support/cli';
import { folderWith } from '../support/project';

test('the schema as Mermaid has keys and cardinalities, and names that it cannot spell do no harm', () => {
  const folder = folderWith({
    'schema.sql': `CREATE TABLE driver (id INTEGER PRIMARY KEY, name VARCHAR (20) UNIQUE);
      CREATE TABLE "<b>""lap" (driver INT NOT NULL REFERENCES driver, "1st sector" DOUBLE PRECISION, pk);`,
  });
  assert.deepEqual(runCli(folder, ['schema', '--format', 'mermaid']).stdout.split('\n'), [
    'erDiagram',
    '  "driver" {',
    '    INTEGER id PK',
    '    VARCHAR(20) name UK',
    '  }',
    '  "_b__lap" {',
    '    INT driver FK',
    '    DOUBLE_PRECISION _1st_sector "1st sector"',
    '    ANY _pk "pk"',
    '  }',
    '  "driver" ||--o{ "_b__lap" : "driver"',
    '',
  ]);
});
