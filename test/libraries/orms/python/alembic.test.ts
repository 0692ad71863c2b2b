import assert from 'node:assert/strict';
import { test } from 'node:test';
import { problems } from '../../../support/project';
import { assertLikeOrm } from './support';

const revision = (id, follows, up, down = 'pass', rest = '') => `import sqlalchemy as sa
from alembic import op
revision = "${id}"
down_revision = ${follows}
def upgrade():
    ${up.replaceAll('\n', '\n    ')}
def downgrade():
    ${down.replaceAll('\n', '\n    ')}
${rest}`;

// The names of the files sort against the order of the revisions.
const FIRST = revision(
  'z1',
  'None',
  `op.create_table("potter", sa.Column("id", sa.Integer(), nullable=False), sa.PrimaryKeyConstraint("id"))
op.create_table("pot", sa.Column("id", sa.Integer, primary_key=True), sa.Column("title", sa.String(20)),
    sa.Column("old", sa.Text), sa.Column("potter_id", sa.Integer), sa.ForeignKeyConstraint(["potter_id"], ["potter.id"]))
op.create_index(op.f("ix_pot_old"), "pot", ["old"], unique=True)
op.create_table("scratch", sa.Column("x", sa.Text))`,
  'op.drop_table("pot")',
);

test('revisions, branches, batches, helpers, loops and raw SQL', () =>
  assertLikeOrm(
    {
      'db/env.py': `from alembic import context
from sqlalchemy import create_engine
with create_engine("sqlite:///made.db").begin() as connection:
    context.configure(connection=connection)
    context.run_migrations()
`,
      'db/versions/z1.py': FIRST,
      'db/versions/m2.py': revision(
        'm2',
        '"z1"',
        `with op.batch_alter_table("pot") as batch:
    batch.drop_index("ix_pot_old")
    batch.drop_column("old")
    batch.alter_column("title", new_column_name="caption", nullable=False, server_default="none")
    batch.add_column(sa.Column("code", sa.Text, nullable=False))
with op.batch_alter_table("pot") as batch:
    batch.create_unique_constraint("one_code", ["code"])`,
      ),
      'db/versions/k2.py': revision(
        'k2',
        '"z1"',
        `for table in ("potter", "scratch"):
    stamp(table)
op.execute("ALTER TABLE potter ADD COLUMN town TEXT")`,
        'op.execute("ALTER TABLE potter DROP COLUMN town")',
        'def stamp(table):\n    op.add_column(table, sa.Column("made", sa.DateTime))\n',
      ),
      'db/versions/a3.py': revision('a3', '("m2", "k2")', 'op.rename_table("scratch", "sketch")'),
    },
    `from alembic import command, config
settings = config.Config()
settings.set_main_option("script_location", "db")
command.upgrade(settings, "head")`,
  ));

test('raw SQL sees the tables as they are at its step', async () => {
  const files = {
    'versions/z1.py': FIRST,
    'versions/a2.py': revision(
      'a2',
      '"z1"',
      `op.add_column("pot", sa.Column("caption", sa.Text))
op.execute("UPDATE pot SET caption = title")
op.drop_column("pot", "title")
op.execute("UPDATE pot SET caption = upper(title)")`,
      `op.add_column("pot", sa.Column("title", sa.Text))
op.execute("UPDATE pot SET title = caption")
op.drop_column("pot", "caption")`,
    ),
    'app.py': 'import sqlite3\ndb = sqlite3.connect("a.db")\ndb.execute("SELECT caption, title FROM pot")\n',
  };
  assert.deepEqual(await problems(files), ['app.py unknown-column title', 'versions/a2.py unknown-column title']);
});

test("a revision's own sketch of a table is not its definition", async () => {
  const files = {
    'versions/z1.py': FIRST,
    'versions/a2.py': revision('a2', '"z1"', 'pots = sa.Table("pot", sa.MetaData(), sa.Column("id", sa.Integer))'),
    'app.py': 'import sqlite3\ndb = sqlite3.connect("a.db")\ndb.execute("SELECT title, colour FROM pot")\n',
  };
  assert.deepEqual(await problems(files), ['app.py unknown-column colour']);
});
