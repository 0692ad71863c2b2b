import assert from 'node:assert/strict';
import { test } from 'node:test';
import { splitStatements } from '../../server/src/dialects/split/index';
import type { Dialect } from '../../server/src/sql/dialect';

/** Each script has its statements between « and ». */
const SCRIPTS: readonly (readonly [Dialect, string])[] = [
  ['mysql', "«SELECT 'a\\';b'»; # c;\n«SELECT `;`»"],
  ['mysql', 'DELIMITER $$\n«DROP PROCEDURE p»; «CREATE PROCEDURE p() BEGIN SELECT 1; END»$$\nDELIMITER ;\n«SELECT 2»;'],
  ['mysql', 'delimiter //\n«SELECT 4 / 2»//\n«SELECT 3» //'],
  [
    'mysql',
    '«CREATE TRIGGER t BEFORE INSERT ON a FOR EACH ROW BEGIN IF 1 THEN SET @a = CASE 1 WHEN 1 THEN 2 END; END IF; END»; «SELECT 1»',
  ],
  ['mysql', '«CREATE TABLE event (begin int, end int)»; «SELECT 1»'],
  ['mysql', '/*!40101 «SET NAMES utf8» */;\nsource data.sql\n«USE shop»\n«SELECT 1»\\G'],
  ['postgresql', "«COPY a FROM stdin»;\n1\tit's; not SQL\n\\.\n«SELECT 1»;"],
  ['postgresql', "\\connect shop\n«SELECT 1» \\gset\n\\copy a from stdin\n'\n\\.\n«SELECT 2»"],
  ['postgresql', "«DO $a$ BEGIN PERFORM $$;$$; END $a$»; /* a /* b; */ c; */ «SELECT E'\\';'»"],
  [
    'postgresql',
    '«CREATE FUNCTION f() RETURNS int BEGIN ATOMIC SELECT CASE WHEN true THEN 1 END; END»; «BEGIN»; «END»',
  ],
  ['postgresql', '«CREATE RULE r AS ON INSERT TO a DO (SELECT 1; SELECT 2)»; «SELECT (1»; «SELECT 2»'],
  ['sqlserver', ':setvar a 1\n«SELECT [a]]; b], go FROM t»\ngo 2\n«INSERT a SELECT 1 UNION ALL SELECT 2» «SELECT 3»'],
  ['sqlserver', '«UPDATE a SET b = CASE WHEN 1 = 1 THEN 2 ELSE 3 END» «SET NOCOUNT ON» «DELETE a»'],
  ['sqlserver', '«IF EXISTS (SELECT 1)» «BEGIN» «DROP TABLE IF EXISTS a» «END» «ELSE» «PRINT 1»'],
  [
    'sqlserver',
    '«ALTER TABLE dbo.a DROP COLUMN b» «DROP TABLE c» «ALTER TABLE a ADD FOREIGN KEY (b) REFERENCES c ON DELETE SET NULL»',
  ],
  ['sqlserver', '«WITH x AS (SELECT 1 a) INSERT b WITH (TABLOCK) SELECT a FROM x» «INSERT b EXEC p» «EXEC q»'],
  [
    'sqlserver',
    '«MERGE a USING b ON 1 = 1 WHEN MATCHED THEN UPDATE SET c = 1 WHEN NOT MATCHED THEN INSERT VALUES (1)»;',
  ],
  ['sqlserver', '«CREATE OR ALTER PROC p AS SELECT 1; SELECT 2»\nGO\n«CREATE VIEW v AS SELECT 1 a»\nGO'],
  ['other', '«SELECT 4 / 2 FROM dual»\n/\n«SELECT 1 FROM dual»;'],
];

for (const [dialect, marked] of SCRIPTS) {
  test(`${dialect}: ${marked.replace(/\s+/g, ' ').slice(0, 80)}`, () => {
    const script = marked.replace(/[«»]/g, '');
    assert.deepEqual(
      splitStatements(script, dialect, true).map(({ start, end }) => script.slice(start, end)),
      marked.match(/(?<=«)[^»]*/g),
    );
  });
}
