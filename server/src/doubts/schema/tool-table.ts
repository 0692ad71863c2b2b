import { placeOfTable } from '../../schema/model/table';
import type { SchemaDoubt } from './context';

/** Tables that SQLite, its extensions, Android and migration tools make for themselves. */
export const MADE_BY_TOOLS =
  /^(?:sqlite_|pragma_|_cf_|_litestream|android_metadata$|room_master_table$|alembic_version$|flyway_schema_history$|goose_db_version$|databasechangelog|schema_versions?$|generate_series$)|(?:^|_)migrations(?:_lock)?$/;

/** Scope: those names, and the storage of a virtual table, such as `note_content` for the FTS table `note`. */
export const toolTable: SchemaDoubt = {
  onTable(name, { visible }) {
    const prefixes = [...name.matchAll(/_/g)].map(({ index }) => name.slice(0, index));
    const owner = prefixes
      .flatMap((prefix) => visible.workspaceTables.candidates(prefix))
      .find(({ kind }) => kind === 'virtual');
    if (!owner && !(visible.isClosed ? name.startsWith('sqlite_') : MADE_BY_TOOLS.test(name))) return undefined;
    const reason = `\`${name}\` is made by SQLite or a tool, with columns that aren't known; a database file would settle it`;
    return { code: 'tool-table', reason, cause: owner && placeOfTable(owner), explainsName: true };
  },
};
