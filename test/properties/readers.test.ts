import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { test } from 'node:test';
import fc from 'fast-check';
import { Extractor } from '../../server/src/analysis/extract/extractor';
import { SUPPORT } from '../../server/src/libraries/index';
import { structureOf } from '../../server/src/schema/model/structure';
import { DIALECTS } from '../../server/src/sql/dialect';
import { splitStatements } from '../../server/src/dialects/split/index';
import { Statement } from '../../server/src/sql/statement';
import { applyEdits, composeEdits, type Edit } from '../../server/src/text/edits';
import { Sqlite } from '../support/project';
import { runs } from '../support/runs';

const joined = (parts: fc.Arbitrary<string>, separator = '', maxLength = 6) =>
  fc.array(parts, { maxLength }).map((all) => all.join(separator));
const tricky = joined(fc.constantFrom(';', ',', '(', ')', '--', '/*', ' END;', '\n', 'é', '🙂', '\\'));
const gap = fc.oneof(
  fc.constantFrom(' ', '\r\n', '\t'),
  tricky.map((text) => `/* ${text.replaceAll('/*', '')} */`),
  fc.constant(" -- ; ' \n"),
);
const { value } = fc.letrec<{ value: string }>((tie) => ({
  value: fc.oneof(
    { maxDepth: 3 },
    fc.constantFrom('1', '-1.5e3', 'NULL', "x'00'", '.5', '0x1F'),
    tricky.map((text) => `'${text}''${text}'`),
    fc.tuple(tie('value'), gap, tie('value')).map(([a, between, b]) => `coalesce(${a},${between}${b})`),
    tie('value').map((inner) => `CASE WHEN 1 THEN (SELECT ${inner} AS "a;""b") END`),
  ),
}));

test('the splitter finds the statements that SQLite runs', () => {
  const db = new Sqlite(':memory:').exec('CREATE TABLE t (a, [b;])');
  const statement = fc.oneof(
    fc.tuple(gap, value).map(([between, each]) => `SELECT ${between}${each}`),
    fc
      .tuple(value, gap)
      .map(
        ([each, between]) =>
          `CREATE TEMP TRIGGER x AFTER INSERT ON t BEGIN UPDATE t SET [b;] = ${each};${between}SELECT 1; END`,
      ),
  );
  const property = fc.property(fc.array(fc.tuple(gap, statement, gap)), (parts) => {
    const script = parts.map((part) => part.join('')).join(';');
    const found = splitStatements(script, 'sqlite').map(({ start, end }) => script.slice(start, end));
    assert.deepEqual(
      found,
      parts.map(([, text]) => text),
    );
    // It throws unless the text is exactly one statement.
    for (const text of found) db.prepare(text);
  });
  fc.assert(property, runs(300));
});

test('the INSERT reader finds each value of each row', () => {
  const rows = fc.array(fc.array(fc.tuple(gap, value, gap), { minLength: 1, maxLength: 4 }), {
    minLength: 1,
    maxLength: 3,
  });
  const head = fc.constantFrom(
    'INSERT INTO t',
    'WITH c(n) AS (VALUES (1)) REPLACE INTO main."t" AS x (a)',
    'insert or ignore into [t]',
  );
  const property = fc.property(
    head,
    rows,
    fc.constantFrom('', ' ON CONFLICT (a) DO NOTHING', ' RETURNING a, b'),
    (start, all, tail) => {
      const statement = new Statement(
        `${start} VALUES ${all.map((row) => `(${row.map((cell) => cell.join('')).join(',')})`).join(',')}${tail}`,
      );
      const read = statement.insert!.values!.rows.map(({ items }) => items.map((item) => statement.textOf(item)));
      assert.deepEqual(
        read,
        all.map((row) => row.map(([, text]) => text)),
      );
    },
  );
  fc.assert(property, runs(300));
});

test('no run of tokens makes a reader throw or leave the text', () => {
  const words =
    'INSERT INTO VALUES ( ) , ; . \' " [ ` $$ /* -- \n WITH AS SELECT FROM JOIN ON SET UPDATE CREATE TABLE TRIGGER BEGIN END ALTER ADD DEFAULT REFERENCES CONSTRAINT GO DELIMITER t 1 * ='.split(
      ' ',
    );
  const property = fc.property(
    fc.array(fc.constantFrom(...words), { maxLength: 14, size: 'max' }),
    fc.constantFrom(...DIALECTS),
    (parts, dialect) => {
      const text = parts.join(' ');
      let position = 0;
      for (const { start, end } of splitStatements(text, dialect, true)) {
        assert.ok(position <= start && start < end && end <= text.length);
        position = end;
        const statement = new Statement(text.slice(start, end), dialect);
        assert.equal(statement.tokens.filter((_, index) => !statement.outline.positions[index]).length, 0);
        if (statement.tableBody) structureOf(statement, statement.tableBody);
      }
    },
  );
  fc.assert(property, runs(3000));
});

test("a table's structure is what SQLite makes of its definition", () => {
  const type = fc.constantFrom('', 'INTEGER', 'integer', 'INT', 'VARCHAR(10)', 'UNSIGNED BIG INT', 'DECIMAL(5, 2)');
  const constraints = [
    'PRIMARY KEY',
    'PRIMARY KEY DESC',
    'NOT NULL ON CONFLICT IGNORE',
    'CONSTRAINT "default" UNIQUE',
    'DEFAULT -1',
    "DEFAULT 'NOT NULL'",
    'DEFAULT NULL',
    'CHECK (1 NOT NULL)',
    'COLLATE NOCASE',
    'REFERENCES p (x) ON DELETE SET NULL NOT DEFERRABLE',
    'REFERENCES p ON UPDATE SET DEFAULT',
    'AS (1)',
    'NULL',
  ];
  const column = fc.tuple(type, fc.shuffledSubarray(constraints, { maxLength: 3 }));
  const tail = fc.constantFrom(
    ')',
    ', PRIMARY KEY (c0))',
    ', PRIMARY KEY (C0 DESC)) WITHOUT ROWID',
    ', FOREIGN KEY (c0) REFERENCES p)',
  );
  const property = fc.property(fc.array(column, { minLength: 1, maxLength: 3 }), tail, (columns, end) => {
    const sql = `CREATE TABLE t (${columns.map(([own, more], at) => `c${at} ${own} ${more.join(' ')}`).join(', ')}${end}`;
    const db = new Sqlite(':memory:');
    try {
      db.exec(sql);
    } catch {
      fc.pre(false);
    }
    const hasKeyIndex = db.pragma('index_list(t)').some(({ origin }: { origin: string }) => origin === 'pk');
    const real = db
      .pragma('table_xinfo(t)')
      .map(({ name, notnull, dflt_value, pk, hidden }: Record<string, never>) => [
        name,
        !!notnull,
        dflt_value ?? undefined,
        !!pk,
        !!pk && !hasKeyIndex,
        !!hidden,
      ]);
    db.close();
    const statement = new Statement(sql);
    const read = structureOf(statement, statement.tableBody!).columns;
    assert.deepEqual(
      read.map((each) => [
        each.name,
        each.notNull,
        each.defaultValue,
        each.primaryKey,
        each.autoNumbered,
        each.generated,
      ]),
      real,
    );
  });
  fc.assert(property, runs(300));
});

test('string literals are decoded as their languages do', async () => {
  const typeOf = (id: string) => SUPPORT.codeTypes.find(({ editorIds }) => editorIds.includes(id))!;
  const extractor = new Extractor({ paths: () => [], read: () => undefined }, SUPPORT);
  await Promise.all([extractor.load(typeOf('python').language), extractor.load(typeOf('javascript').language)]);
  const body = joined(
    fc.constantFrom(
      'a',
      ' ',
      'é',
      '🙂',
      '\\n',
      '\\\\',
      "\\'",
      '\\"',
      '\\x41',
      '\\u00e9',
      '\\\n',
      '\\\r\n',
      '\\q',
      '{{',
      '}}',
      '%',
      '$ ',
      '\\t',
      '\\0 ',
    ),
    '',
    8,
  );
  const literals = (openers: string[]) =>
    fc
      .sample(fc.tuple(fc.constantFrom(...openers), body), runs(200))
      .map(([opener, text]) => `${opener}SELECT ${text} ${opener.replace(/^\w+/, '')}`);
  const decoded = (language: 'python' | 'javascript', literal: string) =>
    extractor.extract(language, typeOf(language), `db.execute(${literal})`).snippets[0]?.text;

  for (const literal of literals(["'", '"', '`']))
    assert.equal(decoded('javascript', literal), new Function(`return ${literal}`)(), literal);
  const python = literals(["'", '"""', 'r"', "f'", 'rf"""', "u'"]);
  const script = 'import json, sys; print(json.dumps([eval(each) for each in json.load(sys.stdin.buffer)]))';
  const real = JSON.parse(
    spawnSync('python3', ['-W', 'ignore', '-c', script], {
      input: JSON.stringify(python),
      encoding: 'utf8',
      maxBuffer: 1e9,
    }).stdout,
  );
  python.forEach((literal, index) => assert.equal(decoded('python', literal), real[index], literal));
});

test('composed edits do what the edits do one after the other', () => {
  const shapes = fc.array(fc.tuple(fc.nat(3), fc.nat(3), fc.string({ maxLength: 3 })), { maxLength: 4 });
  const fit = (text: string, all: [number, number, string][]) => {
    let end = 0;
    return all
      .map(([skip, length, added]): Edit => ({ start: (end += skip), end: (end += length), text: added }))
      .filter((edit) => edit.end <= text.length);
  };
  const property = fc.property(fc.string(), shapes, shapes, (text, a, b) => {
    const first = fit(text, a);
    const middle = applyEdits(text, first);
    const second = fit(middle, b);
    assert.equal(applyEdits(text, composeEdits(text, first, second)), applyEdits(middle, second));
  });
  fc.assert(property, runs(500));
});
