import assert from 'node:assert/strict';
import { test } from 'node:test';
import { problems } from '../../../support/project';
import { assertLikeOrm } from './support';

const FILES = {
  'base.py': `from peewee import *
db = SqliteDatabase("made.db")
class BaseModel(Model):
    class Meta:
        database = db
`,
  'models.py': `from base import *
from playhouse.sqlite_ext import FTS5Model, RowIDField, SearchField
class ClayBody(BaseModel):
    name = CharField(unique=True, column_name="full_name")
    code = CharField(primary_key=True)
class Pot(BaseModel):
    body = ForeignKeyField(ClayBody, backref="pots")
    lid_id = ForeignKeyField("self", null=True)
    height = IntegerField(default=1)
    made = DateTimeField(constraints=[SQL("DEFAULT CURRENT_TIMESTAMP")])
    slips = ManyToManyField(ClayBody, backref="slipped")
    class Meta:
        table_name = "pots"
        indexes = ((("body", "height"), True), (("made",), False))
class TallPot(Pot):
    neck = FloatField(null=True)
    slips = None
    class Meta:
        legacy_table_names = False
class Firing(BaseModel):
    pot = ForeignKeyField(Pot)
    day = DateField()
    class Meta:
        primary_key = CompositeKey("pot", "day")
        table_function = lambda model: model.__name__.lower() + "_log"
class PotText(FTS5Model):
    rowid = RowIDField()
    story = SearchField()
    class Meta:
        database = db
`,
};

test('models', () =>
  assertLikeOrm(
    FILES,
    'from models import *\ndb.create_tables([ClayBody, Pot, TallPot, Firing, PotText, Pot.slips.get_through_model()])',
  ));

test('execute_sql() and raw() are checked', async () => {
  const app = `from models import Pot, db
db.execute_sql("SELECT body_id, width FROM pots WHERE id = ?", (1,))
Pot.raw("SELECT body FROM pots WHERE id = ?", 1)
`;
  assert.deepEqual(await problems({ ...FILES, 'app.py': app }), [
    'app.py unknown-column width',
    'app.py unknown-column body',
  ]);
});

test('decorators register SQL functions', async () => {
  const app = `from models import db
@db.func()
def shrink(height): return height * 0.9
@db.aggregate("tallest")
class Tallest: pass
db.execute_sql("SELECT tallest(shrink(height)), grow(height) FROM pots")
`;
  assert.deepEqual(await problems({ ...FILES, 'app.py': app }), ['app.py unknown-function grow']);
});

test("the database's class tells the system", async () => {
  const files = {
    ...FILES,
    'app.py': 'from models import db\ndb.execute_sql("SELECT id FROM pots WHERE made > now()")\n',
  };
  assert.equal((await problems(files)).length, 1);
  assert.deepEqual(await problems({ ...files, 'base.py': FILES['base.py'].replace('Sqlite', 'Postgresql') }), []);
});
