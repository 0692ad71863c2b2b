import type { Example } from './rule';

/** The database that most rules' examples run against. */
export const RACING: Example = {
  'racing.db': [
    "CREATE TABLE driver (id INTEGER PRIMARY KEY, name TEXT NOT NULL, country CHAR(2) DEFAULT 'NO');",
    'CREATE TABLE lap (id INTEGER PRIMARY KEY, driver INTEGER, seconds REAL CHECK (seconds > 0));',
  ].join('\n'),
};
