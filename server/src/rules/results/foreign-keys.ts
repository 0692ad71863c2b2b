import type { Catalog } from '../../schema/model/catalog';
import type { Table } from '../../schema/model/table';
import { says } from '../../dialects/ddl/words';
import { nameKey } from '../../sql/names';
import type { Constraint } from '../../sql/table-body';
import type { StatementContext } from '../shared/rule';

const SETS_FOREIGN_KEYS = /\bpragma\s+foreign_keys\s*[=(]\s*['"]?(\w+)/gi;

export interface ChildKey {
  readonly child: Table;
  readonly key: Constraint;
}

/** What the key does to the child's rows when their parent is deleted. Undefined when it leaves them as they are. */
export function deleteActionOf({ tokens }: Constraint): 'CASCADE' | 'SET NULL' | 'SET DEFAULT' | undefined {
  const actions = ['CASCADE', 'SET NULL', 'SET DEFAULT'] as const;
  return actions.find((action) => tokens.some((_, at) => says(tokens, at, `ON DELETE ${action}`)));
}

/** The foreign keys that point to the table. */
export function keysPointingTo(parent: Table, catalog: Catalog): ChildKey[] {
  return catalog
    .tables()
    .filter(({ definition, dialect }) => dialect === 'sqlite' && /\breferences\b/i.test(definition))
    .flatMap((child) =>
      (child.statement.tableBody?.constraints ?? [])
        .filter((key) => key.parent && nameKey(key.parent.table) === parent.key)
        .map((key) => ({ child, key })),
    );
}

/** Whether foreign keys are enforced where the statement runs. Undefined when nothing shows who runs it. */
export function areForeignKeysOn({ snippet, offset, projectFacts }: StatementContext): boolean | undefined {
  const setting = [...snippet.text.slice(0, offset).matchAll(SETS_FOREIGN_KEYS)].at(-1)?.[1];
  if (setting !== undefined) return !/^(?:off|0|false|no)$/i.test(setting);
  const byDefault = snippet.call?.driver?.foreignKeys;
  if (byDefault === 'on' || (projectFacts.isComplete && projectFacts.enablesForeignKeys())) return true;
  return byDefault === 'off' ? false : undefined;
}
