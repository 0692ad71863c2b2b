import { nameKey, readQualifiedName, unquote } from '../../sql/names';
import { nearestNames } from '../../sql/similar';
import { hasHole } from '../../sql/tokens';
import { replace } from '../../text/edits';
import { spanning } from '../../text/span';
import type { Rule } from '../shared/rule';
import { code, didYouMean } from '../shared/wording';

/** Deprecated, debugging and platform pragmas, and those of encrypting builds. This build doesn't list them. */
const IN_OTHER_BUILDS = new Set(
  `count_changes data_store_directory default_cache_size empty_result_callbacks full_column_names short_column_names
  temp_store_directory case_sensitive_like legacy_file_format lock_proxy_file lock_status parser_trace sql_trace stats
  key rekey hexkey hexrekey textkey textrekey activate_extensions cipher legacy legacy_page_size rekey_cipher mmap_size
  wal_checkpoint wal_autocheckpoint encoding threads memory_security plaintext_header_size`.split(/\s+/),
);

export const unknownPragma: Rule = {
  code: 'unknown-pragma',
  severity: 'warning',
  docs: {
    summary: "SQLite doesn't know the pragma, and ignores it without an error.",
    details:
      'So a misspelt `foreign_keys` leaves them off. The pragmas of SQLCipher and of other common builds count as known.',
    fixes: ['Change it to the nearest name'],
    wrong: { 'setup.sql': 'PRAGMA foriegn_keys = ON;' },
    right: { 'setup.sql': 'PRAGMA foreign_keys = ON;' },
  },
  inspect({ statement, engine }) {
    const token = statement.key(0) === 'PRAGMA' ? readQualifiedName(statement.tokens, 1)?.name : undefined;
    if (!token || hasHole(token)) return undefined;
    const name = nameKey(token);
    if (
      engine.pragmaNames.has(name) ||
      IN_OTHER_BUILDS.has(name) ||
      /^(?:cipher|kdf|hmac|vdbe|mc|fast_kdf)_/.test(name)
    )
      return undefined;
    const nearest = nearestNames(name, engine.pragmaNames);
    const advice =
      name === 'strict'
        ? ' To have types enforced, write STRICT after the brackets of each CREATE TABLE.'
        : didYouMean(nearest);
    return [
      {
        span: spanning(token),
        message: `There is no pragma ${code(unquote(token))}. SQLite ignores it without an error, so this does nothing.${advice}`,
        fixes: () =>
          nearest.map((each) => ({
            title: `Change it to ${each}`,
            safe: false,
            edits: [replace(token, token.text === token.key ? each.toUpperCase() : each)],
          })),
      },
    ];
  },
};
