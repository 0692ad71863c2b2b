import type { SchemaDoubt, ScopedDoubt } from './context';

const NO_SCHEMA: ScopedDoubt = {
  code: 'no-schema',
  reason: 'no schema was found; a database file, a CREATE TABLE or the `schema` setting would settle it',
  explainsName: true,
};

/** Scope: every table. */
export const noSchema: SchemaDoubt = {
  onTable: (_, { visible }) => (visible.knownNames.length === 0 ? NO_SCHEMA : undefined),
};
