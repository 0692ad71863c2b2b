import { ruleTest } from '../../support/rule-test';
import { CLUB } from '../../support/schemas';

ruleTest('compile-error', {
  given: CLUB,
  valid: [
    'CREATE TABLE visit (a); CREATE TABLE IF NOT EXISTS visit (b); SELECT a FROM visit',
    'ALTER TABLE member ADD COLUMN plan TEXT',
    'CREATE TABLE a (x); CREATE TABLE i (x); SELECT * FROM i; DROP TABLE i; CREATE UNIQUE INDEX i ON a (x); INSERT INTO a (x) VALUES (1) ON CONFLICT (x) DO NOTHING',
    'CREATE TABLE a (x CHECK (x <> "text")); CREATE INDEX i ON a ("y"); SELECT x FROM a',
  ],
  invalid: [
    { code: 'SELECT id FROM visit WHERE count(*) > 1', at: 'count', message: /use HAVING/ },
    { code: 'CREATE TABLE t (a); CREATE TABLE t (b)', at: 't', message: /already exists/ },
    { code: 'CREATE TABLE t (a, b, A)', at: 'A', message: /duplicate column/ },
    { code: 'CREATE TABLE sqlite_sequence(name,seq)', at: 'sqlite_sequence', severity: 'warning', message: /--nosys/ },
    { code: 'SELECT 1 UNION SELECT 1, 2', at: 'UNION' },
    { code: 'SELECT substr(name) FROM member', at: 'substr' },
    { code: "INSERT INTO member (name) VALUES ('a') ON CONFLICT (name) DO NOTHING", at: 'ON CONFLICT' },
    { code: 'CREATE TABLE t (a); CREATE VIEW v AS SELECT a FROM t; DROP TABLE t; SELECT * FROM v', at: 'v' },
  ],
});
