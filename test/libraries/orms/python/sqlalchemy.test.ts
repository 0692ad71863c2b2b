import assert from 'node:assert/strict';
import { test } from 'node:test';
import { definitionsIn, referencesTo } from '../../../../server/src/workspace/editor/navigation';
import { tablesOf } from '../../../support/orm-oracle';
import { folderWith, openWorkspace, problems } from '../../../support/project';
import { assertLikeOrm, unlessInstalled } from './support';

const createAll = (metadata) =>
  `import sqlalchemy, models\nmodels.${metadata}.create_all(sqlalchemy.create_engine("sqlite:///made.db"))`;
const running = (...sql) =>
  `import sqlite3\ndb = sqlite3.connect("a.db")\n${sql.map((each) => `db.execute("${each}")\n`).join('')}`;

const KILN = `from sqlalchemy import *
try:
    from sqlalchemy.orm import declarative_base
except ImportError:
    from sqlalchemy.ext.declarative import declarative_base
Base = declarative_base()
class Kiln(Base):
    __tablename__ = "kiln"
    id = Column(Integer, primary_key=True)
    heat = Column("top_heat", Integer, nullable=False, default=900)
`;

test('declarative classes with mixins and both kinds of inheritance', () =>
  assertLikeOrm(
    {
      'base.py': `import sqlalchemy as sa
from sqlalchemy.orm import declarative_base, declared_attr
class Common:
    @declared_attr
    def __tablename__(cls):
        return f"{cls.__name__.lower()}s"
Base = declarative_base(cls=Common)
class Stamped:
    made = sa.Column(sa.DateTime, nullable=False, server_default=sa.func.now())
    @declared_attr
    def potter_id(cls):
        return sa.Column(sa.ForeignKey("potters.id", ondelete="cascade"))
class Keyed(Base):
    __abstract__ = True
    id = sa.Column(sa.Integer, primary_key=True)
class Shade(sa.TypeDecorator):
    impl = sa.String(7)
def required(kind):
    return sa.Column(kind, nullable=False)
`,
      'models.py': `from sqlalchemy import *
from sqlalchemy.orm import deferred, relationship, synonym
from base import Base, Keyed, Shade, Stamped, required
class Potter(Keyed):
    name = Column("full_name", String(40), unique=True)
    alias = synonym("name")
    town = required(Text)
    story = deferred(Column(Text))
    pots = relationship("Pot")
class Pot(Stamped, Keyed):
    kind = Column(String, nullable=False, default="pot")
    shade = Column(Shade, server_default="#fff")
    area = Column(Float, Computed("1 + 1"))
    __table_args__ = (UniqueConstraint("kind", "shade"), {"sqlite_autoincrement": True})
    __mapper_args__ = {"polymorphic_on": kind}
class Jug(Pot):
    __tablename__ = None
    litres = Column(Float)
class Vase(Pot):
    id = Column(Integer, ForeignKey("pots.id"), primary_key=True)
    neck = Column(Integer)
Table("firing", Base.metadata, Column("pot", ForeignKey("pots.id"), primary_key=True), Column("day", Date, primary_key=True),
      Column("note", Text), Index("one_note", "note", unique=True))
for side in ("left", "right"):
    Table(side + "_shelf", Base.metadata, Column("id", BigInteger, primary_key=True))
`,
    },
    createAll('Base.metadata'),
    { anyOrder: true },
  ));

const MAPPED = `import enum
from datetime import datetime
from typing import Annotated, ClassVar, Optional
from sqlalchemy import ForeignKey, String, text
from sqlalchemy.orm import DeclarativeBase, Mapped, mapped_column, relationship
Key = Annotated[int, mapped_column(primary_key=True)]
Stamp = Annotated[Optional[datetime], mapped_column(server_default=text("CURRENT_TIMESTAMP"))]
class Finish(enum.Enum):
    MATT = 1
class Base(DeclarativeBase):
    pass
class Stamped:
    made: Mapped[Stamp]
class Potter(Stamped, Base):
    __tablename__ = "potter"
    limit: ClassVar[int] = 3
    id: Mapped[Key]
    name: Mapped[str] = mapped_column("full_name", String(40), unique=True)
    town: Mapped[str | None]
    age: Mapped[int] = mapped_column(nullable=True)
    pots: Mapped[list["Pot"]] = relationship()
class Pot(Base):
    __tablename__ = "pot"
    id: Mapped[Key] = mapped_column("pot_id")
    potter_id: Mapped[Optional[int]] = mapped_column(ForeignKey(Potter.id))
    finish: Mapped[Finish]
`;

test('Mapped annotations', async () => {
  assert.deepEqual(
    (await tablesOf({ 'models.py': MAPPED })).map(({ structure }) =>
      structure.columns.map(({ name, type, notNull }) => `${name} ${type}${notNull ? '!' : ''}`).join(', '),
    ),
    [
      'id INTEGER!, full_name VARCHAR(40)!, town VARCHAR, age INTEGER, made DATETIME',
      'pot_id INTEGER!, potter_id INTEGER, finish VARCHAR!',
    ],
  );
});

test('Mapped annotations, against SQLAlchemy', { skip: unlessInstalled('sqlalchemy', 2) }, () =>
  assertLikeOrm({ 'models.py': MAPPED }, createAll('Base.metadata')),
);

test('Flask-SQLAlchemy', () =>
  assertLikeOrm(
    {
      'extensions.py': 'from flask_sqlalchemy import SQLAlchemy\ndb = SQLAlchemy()\n',
      'models.py': `from extensions import db
tags = db.Table("tags", db.Column("order_id", db.Integer, db.ForeignKey("http_order.id")), db.Column("tag", db.Text))
class HTTPOrder(db.Model):
    id = db.Column(db.Integer, primary_key=True)
    total = db.Column(db.Numeric(8, 2), nullable=False)
    lines = db.relationship("OrderLine")
class RushOrder(HTTPOrder):
    due = db.Column(db.Date)
class OrderLine(db.Model):
    order_id = db.Column(db.ForeignKey("http_order.id"), primary_key=True)
    number = db.Column(db.Integer, primary_key=True)
`,
    },
    createAll('db.metadata'),
  ));

const SQLMODEL = `from typing import ClassVar, Optional
from sqlalchemy import JSON, Column
from sqlmodel import Field, Relationship, SQLModel
class PotBase(SQLModel):
    glaze: str = Field(unique=True)
    height: int | None = None
class Pot(PotBase, table=True):
    limit: ClassVar[int] = 3
    id: Optional[int] = Field(default=None, primary_key=True)
    shelf_id: int = Field(foreign_key="wall_shelf.id")
    marks: dict = Field(sa_column=Column("mark_list", JSON))
    fired: bool = Field(default=False, sa_column_kwargs={"server_default": "0"})
    shelf: Optional["Shelf"] = Relationship()
class PotRead(PotBase):
    id: int
class Shelf(SQLModel, table=True):
    __tablename__ = "wall_shelf"
    id: int = Field(primary_key=True)
`;

test('SQLModel', async () => {
  assert.deepEqual(
    (await tablesOf({ 'models.py': SQLMODEL })).map(
      ({ name, structure }) => `${name}: ${structure.columns.map((each) => each.name + (each.notNull ? '!' : ''))}`,
    ),
    ['pot: glaze!,height,id!,shelf_id!,mark_list,fired!', 'wall_shelf: id!'],
  );
});

test('SQLModel, against itself', { skip: unlessInstalled('sqlmodel') }, () =>
  assertLikeOrm({ 'models.py': SQLMODEL }, createAll('SQLModel.metadata')),
);

test("raw SQL meets the table, without the ORM's own names and defaults", async () => {
  const app = running('SELECT top_heat FROM kiln', 'SELECT heat FROM kiln', 'INSERT INTO kiln (id) VALUES (1)');
  const found = await problems({ 'models.py': KILN, 'app.py': app });
  assert.deepEqual(
    found.map((each) => each.split(' ')[1]),
    ['unknown-column', 'missing-required-column'],
  );
});

test('what is not worked out leaves only its own table unchecked', async () => {
  const models = `${KILN}from vendor import Audited, money_column
class Sale(Audited, Base):
    __tablename__ = "sale"
class Refund(Base):
    __tablename__ = "refund"
    amount = money_column()
class Stock(Base):
    __tablename__ = "stock"
Stock.count = Column(Integer)
class Label(Base):
    __tablename__ = "label"
    text = Column(settings.TEXT_COLUMN, String)
class Price(Base):
    __tablename__ = "price"
    amount = Column(Integer) if IN_CENTS else Column(Float)
class Week(Base):
    __tablename__ = "week"
    for day in DAYS:
        locals()[day] = Column(Integer)
Table("legacy", Base.metadata, autoload_with=engine)
`;
  const app = running(
    ...['sale', 'refund', 'stock', 'label', 'price', 'week', 'legacy', 'kiln'].map(
      (table) => `SELECT of_${table} FROM ${table}`,
    ),
  );
  assert.deepEqual(await problems({ 'models.py': models, 'app.py': app }), ['app.py unknown-column of_kiln']);
});

test('a reflected table yields to its DDL', async () => {
  const files = {
    'models.py': 'from sqlalchemy import Table\nTable("legacy", metadata, autoload_with=engine)\n',
    'schema.sql': 'CREATE TABLE legacy (id);',
    'app.py': running('SELECT colour FROM legacy'),
  };
  assert.deepEqual(await problems(files), ['app.py unknown-column colour']);
});

test("a subclass in another file adds to its parent's table", async () => {
  const gas =
    'from sqlalchemy import Column, Float\nfrom models import Kiln\nclass GasKiln(Kiln):\n    flow = Column(Float)\n';
  const app = running('SELECT flow, top_heat FROM kiln', 'SELECT watts FROM kiln');
  assert.deepEqual(await problems({ 'models.py': KILN, 'gas.py': gas, 'app.py': app }), [
    'app.py unknown-column watts',
  ]);
});

for (const driver of ['psycopg2', 'pymysql']) {
  test(`with ${driver}, only the names of the models count`, async () => {
    const app = `import ${driver}
cur = ${driver}.connect().cursor()
cur.execute("INSERT INTO kiln (top_heat) VALUES (%s)", [1])
cur.execute("SELECT id FROM kiln WHERE top_heat > now()")
cur.execute("INSERT INTO kiln (colour) VALUES (1)")
`;
    assert.deepEqual(await problems({ 'models.py': KILN, 'app.py': app }), ['app.py unknown-column colour']);
  });
}

test('Go to Definition lands on the class and the field', async () => {
  const app = running('SELECT top_heat FROM kiln');
  const workspace = await openWorkspace(folderWith({ 'models.py': KILN, 'app.py': app }));
  const path = `${workspace.root}/app.py`;
  const shown = ({ file, start, end }) => workspace.index.read(file).slice(start, end);
  await workspace.run((snapshot) => {
    assert.deepEqual(definitionsIn(snapshot, path, app.indexOf('top_heat')).map(shown), ['heat']);
    assert.deepEqual(definitionsIn(snapshot, path, app.indexOf('kiln')).map(shown), ['Kiln']);
    assert.deepEqual(referencesTo(snapshot, path, app.indexOf('top_heat'), true).map(shown), ['top_heat', 'heat']);
  });
});

test('an open table lists the columns that are known', async () => {
  const [{ open, structure }] = await tablesOf({ 'models.py': `${KILN}Kiln.door = Column(Text)\n` });
  assert.deepEqual([open, ...structure.columns.map(({ name }) => name)], [true, 'id', 'top_heat']);
});
