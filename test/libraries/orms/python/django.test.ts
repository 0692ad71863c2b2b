import assert from 'node:assert/strict';
import { test } from 'node:test';
import { check, problems } from '../../../support/project';
import { assertLikeOrm } from './support';

const settings = (apps, more = '') => `SECRET_KEY = "test"
SITE_ID = 1
DATABASES = {"default": {"ENGINE": "django.db.backends.sqlite3", "NAME": "made.db"}}
INSTALLED_APPS = ["django.contrib.auth", "django.contrib.contenttypes", "django.contrib.sessions", "django.contrib.admin"] + ${apps}
${more}`;

const manage = (...commands) => `import django, os
from django.core.management import call_command
os.environ["DJANGO_SETTINGS_MODULE"] = "settings"
django.setup()
${commands.map((each) => `call_command(${each}, verbosity=0, skip_checks=True)`).join('\n')}`;

const STUDIO = `from django.conf import settings
from django.db import models
class Stamped(models.Model):
    made = models.DateTimeField(auto_now_add=True)
    note = models.TextField()
    class Meta:
        abstract = True
class Shade(models.CharField):
    pass
class Potter(Stamped):
    note = None
    name = Shade(max_length=40, db_column="full_name", unique=True)
    account = models.OneToOneField(settings.AUTH_USER_MODEL, models.CASCADE, null=True)
    friends = models.ManyToManyField("self")
    objects = models.Manager()
class Glaze(models.Model):
    code = models.CharField(max_length=4, primary_key=True)
    class Meta:
        db_table = "glazes"
class Pot(Stamped):
    potter = models.ForeignKey(Potter, on_delete=models.CASCADE)
    height = models.PositiveIntegerField(default=1)
    glazes = models.ManyToManyField("Glaze")
    fans = models.ManyToManyField(settings.AUTH_USER_MODEL, db_table="fans")
    judges = models.ManyToManyField(Potter, through="Verdict", related_name="judged")
    class Meta:
        unique_together = ("potter", "height")
class Vase(Pot):
    neck = models.FloatField(null=True)
class TallPot(Pot):
    class Meta:
        proxy = True
class Verdict(models.Model):
    pot = models.ForeignKey(TallPot, models.CASCADE)
    judge = models.ForeignKey("studio.Potter", models.CASCADE, db_column="judge")
    class Meta:
        order_with_respect_to = "pot"
        constraints = [models.UniqueConstraint(fields=["pot", "judge"], name="once")]
`;

test("models and Django's own tables", () =>
  assertLikeOrm(
    {
      'settings.py': settings(
        '["studio", "django.contrib.sites", "django.contrib.flatpages", "django.contrib.redirects"]',
      ),
      'studio/__init__.py': '',
      'studio/models.py': STUDIO,
    },
    manage('"migrate", run_syncdb=True'),
    { anyOrder: true },
  ));

test('a user model of its own, a labelled app and a package of models', () =>
  assertLikeOrm(
    {
      'settings.py': settings('["apps.people.apps.PeopleConfig"]', 'AUTH_USER_MODEL = "crew.Member"'),
      'apps/__init__.py': '',
      'apps/people/__init__.py': '',
      'apps/people/apps.py':
        'from django.apps import AppConfig\nclass PeopleConfig(AppConfig):\n    name = "apps.people"\n    label = "crew"\n',
      'apps/people/models/__init__.py': 'from .member import Member\nfrom .club import Club\n',
      'apps/people/models/member.py':
        'from django.contrib.auth.models import AbstractUser\nclass Member(AbstractUser):\n    pass\n',
      'apps/people/models/club.py': `from django.contrib.auth import get_user_model
from django.db import models
class Club(models.Model):
    members = models.ManyToManyField(get_user_model())
`,
    },
    manage('"makemigrations", "crew"', '"migrate"'),
    { anyOrder: true },
  ));

test('cursors and raw() are checked, and what packages add is not', async () => {
  const files = {
    'settings.py': settings('["studio", "taggit"]'),
    'studio/__init__.py': '',
    'studio/models.py': `${STUDIO}from djmoney.models.fields import MoneyField
from model_utils.models import TimeStampedModel
class Sale(models.Model):
    price = MoneyField()
class Visit(TimeStampedModel):
    day = models.DateField()
class Ledger(models.Model):
    class Meta:
        managed = False
`,
    'studio/reports.py': `from django.db import connection
from .models import Pot
def report():
    with connection.cursor() as cursor:
        cursor.execute("SELECT potter_id, md5(note) FROM studio_pot WHERE note LIKE '%%a' AND id = %s", [1])
        cursor.execute("SELECT price_currency, modified, total, slug FROM studio_sale, studio_visit, studio_ledger, taggit_tag")
        cursor.execute("SELECT potter FROM studio_pot")
        cursor.execute("SELECT id FROM studio_pots")
    return Pot.objects.raw("SELECT id, width FROM studio_pot WHERE id = %s", [1])
`,
  };
  assert.deepEqual(await problems(files), [
    'studio/reports.py unknown-column potter',
    'studio/reports.py unknown-table studio_pots',
    'studio/reports.py unknown-column width',
  ]);
});

test("a relation's name is corrected to its column", async () => {
  const app = 'from django.db import connection\nconnection.cursor().execute("SELECT potter FROM studio_pot")\n';
  const [{ fixes }] = await check({ 'studio/models.py': STUDIO, 'app.py': app });
  assert.deepEqual(
    fixes.map(({ title }) => title),
    ['Change it to potter_id'],
  );
});

test('ENGINE tells the database system', async () => {
  const app = `from django.db import connection
connection.cursor().execute("SELECT id FROM studio_pot WHERE made > now()")
connection.cursor().execute("INSERT INTO studio_pot (width) VALUES (1)")
`;
  const on = (engine) =>
    problems({ 'settings.py': settings('[]').replace('sqlite3', engine), 'studio/models.py': STUDIO, 'app.py': app });
  assert.deepEqual(await on('postgresql'), ['app.py unknown-column width']);
  assert.ok((await on('sqlite3')).some((each) => each.includes('now')));
});
