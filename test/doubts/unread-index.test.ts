import assert from 'node:assert/strict';
import { test } from 'node:test';
import { lines, outcomes } from './support';

const upsert = (target: string) =>
  `db.execute("INSERT INTO member (id, email) VALUES (1, 'a') ON CONFLICT ${target} DO NOTHING")`;
const MODELS = {
  Django: lines(
    'from django.db import models',
    'from django.db.models.functions import Lower',
    'class Member(models.Model):',
    '    email = models.TextField()',
    '    class Meta:',
    '        db_table = "member"',
    '        constraints = [models.UniqueConstraint(Lower("email"), name="one_email")]',
  ),
  SQLAlchemy: lines(
    'from sqlalchemy import Column, Index, Integer, Text, func',
    'from sqlalchemy.orm import declarative_base',
    'class Member(declarative_base()):',
    '    __tablename__ = "member"',
    '    id = Column(Integer, primary_key=True)',
    '    email = Column(Text)',
    'Index("one_email", func.lower(Member.email), unique=True)',
  ),
};
const run = (schema: Record<string, string>, target: string) =>
  outcomes({ ...schema, 'app.py': lines('import sqlite3', 'db = sqlite3.connect(":memory:")', upsert(target)) });

for (const [orm, model] of Object.entries(MODELS)) {
  test(`an upsert may match an index on an expression in a ${orm} model`, async () => {
    const schema = { 'club/models.py': model };
    for (const target of ['(lower(email))', '(email) WHERE id > 0'])
      assert.deepEqual(await run(schema, target), ['skipped unread-schema (club/models.py:3)']);
    assert.match((await run(schema, '(id, email)')).join(), /^error /);
  });
}

test('a script shows all of its indexes', async () => {
  const schema = { 'schema.sql': 'CREATE TABLE member (id INTEGER PRIMARY KEY, email TEXT);' };
  assert.match((await run(schema, '(lower(email))')).join(), /^error /);
});

test('a missing index hides no other fault, and is none on a table that is named at run time', async () => {
  const program = (table: string) => ({
    'app.py': lines(
      'import sqlite3',
      'def run(db, prefix):',
      `    db.execute(f"CREATE TABLE ${table} (id INTEGER)")`,
      `    db.execute(f"SELECT id FROM ${table} INDEXED BY recent WHERE colour = 1")`,
    ),
  });
  const errors = async (table: string) => (await outcomes(program(table))).filter((each) => each.startsWith('error'));
  assert.deepEqual(await errors('visit'), ['error recent', 'error colour']);
  assert.deepEqual(await errors('{prefix}visit'), ['error colour']);
});
