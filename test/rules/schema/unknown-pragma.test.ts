import { ruleTest } from '../../support/rule-test';

ruleTest('unknown-pragma', {
  valid: [
    "PRAGMA main.journal_mode = WAL; PRAGMA key = 'x'; PRAGMA cipher_version; PRAGMA busy_timeout(5); PRAGMA mmap_size; PRAGMA wal_checkpoint(FULL)",
  ],
  invalid: [
    { code: 'PRAGMA FOREIGN_KEY = ON', at: 'FOREIGN_KEY', fixes: ['PRAGMA FOREIGN_KEYS = ON'] },
    { code: 'PRAGMA strict = ON', at: 'strict', message: /write STRICT after/ },
  ],
});
