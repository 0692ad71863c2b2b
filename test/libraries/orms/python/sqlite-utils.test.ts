import assert from 'node:assert/strict';
import { test } from 'node:test';
import { problems } from '../../../support/project';
import { assertLikeOrm, unlessInstalled } from './support';

const skip = process.env.ORM_PYTHON !== undefined && unlessInstalled('sqlite-utils');
const OPEN = 'import sqlite_utils\ndb = sqlite_utils.Database("made.db")\n';

const STEPS = `STEPS = []
migration = STEPS.append
@migration
def first(db):
    db["note"].create({"title": str, "old": str, "weight": str})
    db.create_table("potter", {"name": str}, pk="id", not_null={"name"}, defaults={"name": "nobody"})
    db["potter"].create_index(["name"], unique=True)
@migration
def second(db):
    db["note"].transform(pk="id", rename={"title": "caption"}, drop={"old"}, types={"weight": float})
    db.execute("alter table note rename to pot")
    for name, kind in (("height", int), ("photo", bytes)):
        db["pot"].add_column(name, kind)
    db["pot"].transform(column_order=("id", "height"), not_null={"caption"})
    db.execute("update pot set height = weight")
@migration
def third(db):
    pots = db["pot"]
    pots.add_column("fired", int, not_null_default=0)
    pots.enable_fts(["caption"])
    db["sale"].create({"pot": int, "day": str}, pk=("pot", "day"), foreign_keys=[("pot", "pot", "id")])
    db["sale"].transform(pk="day")
    db.create_view("tall", "select id from pot where height > 9")
`;

test('migrations in the order of their file', { skip }, () =>
  assertLikeOrm({ 'steps.py': STEPS }, `${OPEN}from steps import STEPS\nfor step in STEPS: step(db)\ndb.conn.commit()`),
);

test('tables that the first records make', { skip }, () =>
  assertLikeOrm(
    {
      'load.py': `${OPEN}db["pot"].insert({"id": 1, "glaze": "ash"}, pk="id")
db.table("shelf", pk="code").insert_all([{"code": "a"}, {"code": "b", "load": 1.5}])
db["mark"].upsert({"text": "x"}, hash_id="hash")
`,
    },
    'import load',
  ),
);

test('query() and execute() are checked, with their values', async () => {
  const app = `${OPEN}def save(record):
    db["pot"].insert(record)
    db["visit"].insert(record)
db.query("select caption, title from pot")
db.execute("select id from pot where id = ?", [1, 2])
db.query("select anything from visit")
`;
  const found = await problems({ 'steps.py': STEPS, 'app.py': app });
  assert.deepEqual(found, ['app.py unknown-column title', 'app.py binding-count [1, 2]']);
});

test('alter=True adds the keys of its record', async () => {
  const app = `${OPEN}db["pot"].create({"id": int})
db["pot"].insert({"id": 1, "glaze": "ash"}, alter=True)
db.query("select glaze, width from pot")
`;
  assert.deepEqual(await problems({ 'app.py': app }), ['app.py unknown-column width']);
});
