import type { Library } from '../../../analysis/extract/library';
import { Declarations } from './declarations';
import { PythonModels } from './models';

const MENTIONS = [
  /\b(?:(?:flask_)?sqlalchemy|sqlmodel|alembic|peewee|playhouse|sqlite_utils)\b/,
  /\bdjango\.(?:db|contrib\.\w+\.(?:db|models|base_user))\b|^INSTALLED_APPS\b|\.objects\b.*\.raw\(/m,
  // A file may get all of these names from the project's own modules.
  /\b(?:__tablename__|db\.(?:Model|Column|Table)|mapped_column|table\s*=\s*True)\b|=\s*(?:models\.)?\w+(?:Field|ForeignKey)\(/,
  /(?:db|database)(?:\[[^\]\n]+\]|\.table\(|\.create_(?:table|view)\()/i,
];

const ON_DATABASE = /^[\w.]*(?:db|database)\.\w+(?:\(|$)/i;

/** Django's `ENGINE`, or the class with which peewee opens a database, in a line that is no comment. */
function setting(backends: string, classes: string): RegExp {
  return new RegExp(
    String.raw`(?:["']django\.(?:contrib\.gis\.)?db\.backends\.(?:${backends})|(?:${classes})\w{0,9}Database\()(?<!#.*)`,
  );
}

export const PYTHON_ORMS: Library = {
  languages: ['python'],
  mentions: MENTIONS,
  systemSettings: [
    ['sqlite', setting('sqlite3|spatialite', 'Sqlite|APSW')],
    ['postgresql', setting('postgres|postgis', 'Postgresql')],
    ['mysql', setting('mysql', 'MySQL|MariaDB')],
    ['other', setting('oracle', 'Cockroach')],
  ],
  functionRegistrars: [
    { method: /^register_(?:(?:window_)?function|aggregate)$/, nameAt: 1, form: ON_DATABASE, decorates: true },
    { method: /^(?:func|aggregate|window_function)$/, nameAt: 0, form: ON_DATABASE, decorates: true },
  ],
  reader: {
    appliesTo: ({ text }) => MENTIONS.some((pattern) => pattern.test(text)),
    create: (fileContext) => ({
      remainingSnippets: () => new PythonModels(new Declarations(fileContext)).snippets(),
    }),
  },
};
