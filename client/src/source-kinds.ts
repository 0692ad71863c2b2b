import type { SchemaSource } from '../../server/src/lsp/protocol';

export const SOURCE_KINDS: Record<SchemaSource['kind'], { name: string; icon: string }> = {
  database: { name: 'database', icon: 'database' },
  script: { name: 'script', icon: 'file' },
  migrations: { name: 'migrations', icon: 'history' },
  code: { name: 'in code', icon: 'code' },
  model: { name: 'models', icon: 'symbol-class' },
};
