import { basename, dirname } from 'node:path';
import { type Module, placeOf, type Term } from '../../../analysis/flow/terms';
import { alwaysQuote } from '../../../sql/names';
import { HOLE } from '../../../sql/tokens';
import type { Place } from '../../../text/span';
import { createTable, frameworkTables, type ModelStatement } from '../ddl';
import { ownValue } from './classes';
import type { Declarations } from './declarations';

export const SETS_APPS = /^INSTALLED_APPS\b[^=\n]*=/m;
const SETS_USER_MODEL = /^AUTH_USER_MODEL\b[^=\n]*=/m;
const DEFAULT_USER_MODEL = 'auth.User';
const MOST_FOLDERS_BELOW_APP = 4;

const ID = 'id integer NOT NULL PRIMARY KEY AUTOINCREMENT';
const table = (name: string, ...items: readonly string[]): string =>
  `CREATE TABLE ${name} (\n  ${items.join(',\n  ')}\n)`;
const link = (name: string, parent: string): string => `${name}_id integer NOT NULL REFERENCES ${parent} (id)`;
const joinTable = (name: string, from: string, fromTable: string, to: string, toTable: string): string =>
  table(name, ID, link(from, fromTable), link(to, toTable), `UNIQUE (${from}_id, ${to}_id)`);

// Their columns are in the order that Django's own migrations leave them in on SQLite.
const USER_TABLES = [
  table(
    'auth_user',
    ID,
    'password varchar(128) NOT NULL',
    'last_login datetime',
    'is_superuser bool NOT NULL',
    'username varchar(150) NOT NULL UNIQUE',
    'last_name varchar(150) NOT NULL',
    'email varchar(254) NOT NULL',
    'is_staff bool NOT NULL',
    'is_active bool NOT NULL',
    'date_joined datetime NOT NULL',
    'first_name varchar(150) NOT NULL',
  ),
  joinTable('auth_user_groups', 'user', 'auth_user', 'group', 'auth_group'),
  joinTable('auth_user_user_permissions', 'user', 'auth_user', 'permission', 'auth_permission'),
];

/** What `startproject` installs. Settings often take their list from elsewhere, so these count in any project. */
const USUAL_TABLES = [
  table(
    'django_migrations',
    ID,
    'app varchar(255) NOT NULL',
    'name varchar(255) NOT NULL',
    'applied datetime NOT NULL',
  ),
  table(
    'django_content_type',
    ID,
    'app_label varchar(100) NOT NULL',
    'model varchar(100) NOT NULL',
    'UNIQUE (app_label, model)',
  ),
  table(
    'django_session',
    'session_key varchar(40) NOT NULL PRIMARY KEY',
    'session_data text NOT NULL',
    'expire_date datetime NOT NULL',
  ),
  table(
    'auth_permission',
    ID,
    link('content_type', 'django_content_type'),
    'codename varchar(100) NOT NULL',
    'name varchar(255) NOT NULL',
    'UNIQUE (content_type_id, codename)',
  ),
  table('auth_group', ID, 'name varchar(150) NOT NULL UNIQUE'),
  joinTable('auth_group_permissions', 'group', 'auth_group', 'permission', 'auth_permission'),
];

const adminLog = (userTable: string): string =>
  table(
    'django_admin_log',
    ID,
    'action_time datetime NOT NULL',
    'object_id text',
    'object_repr varchar(200) NOT NULL',
    'change_message text NOT NULL',
    'content_type_id integer REFERENCES django_content_type (id)',
    userTable.includes(HOLE) ? 'user_id NOT NULL' : link('user', alwaysQuote(userTable)),
    'action_flag smallint unsigned NOT NULL',
  );

const OPTIONAL_TABLES: Readonly<Record<string, readonly string[]>> = {
  'django.contrib.sites': [
    table('django_site', ID, 'name varchar(50) NOT NULL', 'domain varchar(100) NOT NULL UNIQUE'),
  ],
  'django.contrib.redirects': [
    table(
      'django_redirect',
      ID,
      link('site', 'django_site'),
      'old_path varchar(200) NOT NULL',
      'new_path varchar(200) NOT NULL',
      'UNIQUE (site_id, old_path)',
    ),
  ],
  'django.contrib.flatpages': [
    table(
      'django_flatpage',
      ID,
      'url varchar(100) NOT NULL',
      'title varchar(200) NOT NULL',
      'content text NOT NULL',
      'enable_comments bool NOT NULL',
      'template_name varchar(70) NOT NULL',
      'registration_required bool NOT NULL',
    ),
    joinTable('django_flatpage_sites', 'flatpage', 'django_flatpage', 'site', 'django_site'),
  ],
};

/** As `app.Model`. */
export function userModelOf(code: Declarations): string {
  const values = code.evaluator.moduleGraph
    .matching(SETS_USER_MODEL)
    .map(({ scope }) => scope.variables.get('AUTH_USER_MODEL')?.value);
  const names = [...new Set(values.flatMap((value) => code.textOf(value) ?? []))];
  return names.length > 1 ? HOLE : (names[0] ?? DEFAULT_USER_MODEL);
}

/** The label of the app that a file belongs to: what its AppConfig says, or else the name of its folder. */
export function appLabelOf(code: Declarations, module: Module): string {
  const sibling = (up: number, name: string): Module | undefined =>
    code.evaluator.moduleGraph.resolve(module, `${'.'.repeat(up + 1)}${name}`);
  for (let up = 0, folder = dirname(module.path); up < MOST_FOLDERS_BELOW_APP; up++, folder = dirname(folder)) {
    const config = sibling(up, 'apps');
    const isConfig = config && /\bAppConfig\b/.test(config.text);
    const label = isConfig
      ? config.terms.classes.map((each) => code.textOf(ownValue(each, 'label'))).find(Boolean)
      : undefined;
    if (isConfig || (basename(folder) !== 'models' && sibling(up, 'models'))) return label ?? basename(folder);
  }
  return basename(dirname(module.path).replace(/[\\/]models(?:[\\/][^\\/]+)?$/, ''));
}

export function contribTables(code: Declarations, place: Place): ModelStatement[] {
  const userTable = userModelOf(code).toLowerCase().replace('.', '_');
  const tables = [...USUAL_TABLES, ...(userTable === 'auth_user' ? USER_TABLES : []), adminLog(userTable)];
  return tables.map((ddl) => frameworkTables(place, ddl));
}

/** The tables that a file of settings brings in. */
export function tablesOfSettings(code: Declarations, apps: Term): ModelStatement[] {
  const { module, evaluator } = code;
  const unread = (text: string, term: Term): ModelStatement =>
    createTable({ name: { text, place: placeOf(term) }, columns: [] });
  // The list is often added up from others, such as `THIRD_PARTY_APPS`, under conditions.
  const lists = [...module.scope.variables].flatMap(([name, { value }]) =>
    name.endsWith('APPS') && value ? value : [],
  );
  const ofApps = lists
    .flatMap((list) => code.itemsOf(list).items)
    .flatMap((app) => {
      const path = code.textOf(app)?.replace(/\.apps\.\w+$|\.[A-Z]\w*Config$/, '') ?? HOLE;
      if (path.startsWith('django.'))
        return (OPTIONAL_TABLES[path] ?? []).map((ddl) => frameworkTables(placeOf(app), ddl));
      if (path.includes(HOLE) || [path, `${path}.models`].some((each) => evaluator.moduleGraph.resolve(module, each)))
        return [];
      // Of a package's app, only the start of its tables' names is known.
      return [unread(`${path.slice(path.lastIndexOf('.') + 1)}_${HOLE}`, app)];
    });
  const caches = [...(code.mappingOf(module.scope.variables.get('CACHES')?.value)?.fields.values() ?? [])].flatMap(
    ({ value }) => {
      const cache = code.mappingOf(value)?.fields;
      const location = code.textOf(cache?.get('BACKEND')?.value)?.endsWith('.DatabaseCache')
        ? cache?.get('LOCATION')?.value
        : undefined;
      return location ? [unread(code.textOf(location) ?? HOLE, location)] : [];
    },
  );
  return [...contribTables(code, placeOf(apps)), ...ofApps, ...caches];
}
