import { findOutsideBrackets } from './lists';
import { isName, isNameOrString, nameKey, readQualifiedName } from './names';
import type { Token } from './tokens';

export type ObjectKind = 'table' | 'view' | 'index' | 'trigger';

export type Alteration =
  | { readonly action: 'rename-table'; readonly to: Token }
  | { readonly action: 'rename-column'; readonly column: Token; readonly to: Token }
  | { readonly action: 'add-column' | 'drop-column'; readonly column: Token }
  | { readonly action: 'other' };

/** The head of a CREATE, DROP or ALTER. */
export interface Ddl {
  readonly verb: 'CREATE' | 'DROP' | 'ALTER';
  readonly object: ObjectKind;
  readonly schema?: Token;
  readonly name: Token;
  /** The index of the token after the name. */
  readonly next: number;
  readonly temporary: boolean;
  readonly virtual: boolean;
  readonly unique: boolean;
  /** It says IF EXISTS or IF NOT EXISTS. */
  readonly conditional: boolean;
  /** The table that an index or a trigger is created on. */
  readonly on?: Token;
  /** The index of the first token of the query in `CREATE TABLE … AS` and `CREATE VIEW`. */
  readonly query?: number;
  readonly alteration?: Alteration;
}

const OBJECTS: Readonly<Record<string, ObjectKind>> = {
  TABLE: 'table',
  VIEW: 'view',
  INDEX: 'index',
  TRIGGER: 'trigger',
};
const MODIFIERS = new Set([
  ...['TEMP', 'TEMPORARY', 'VIRTUAL', 'UNIQUE'],
  ...['OR', 'REPLACE', 'ALTER', 'GLOBAL', 'LOCAL', 'UNLOGGED', 'FOREIGN', 'MATERIALIZED', 'CLUSTERED', 'NONCLUSTERED'],
]);

function readAlteration(tokens: readonly Token[], index: number): Alteration {
  const action = tokens[index]?.key;
  const at = index + (tokens[index + 1]?.key === 'COLUMN' ? 2 : 1);
  const [column, following, to] = tokens.slice(at, at + 3);
  if (action === 'RENAME' && column?.key === 'TO' && isNameOrString(following)) {
    return { action: 'rename-table', to: following };
  }
  if (!isNameOrString(column)) return { action: 'other' };
  if (action === 'RENAME' && isNameOrString(to)) return { action: 'rename-column', column, to };
  if (action === 'ADD') return { action: 'add-column', column };
  return action === 'DROP' ? { action: 'drop-column', column } : { action: 'other' };
}

/** Reads the head of the statement that starts at `start`. */
export function readDdl(tokens: readonly Token[], start = 0): Ddl | undefined {
  const verb = tokens[start]?.key;
  if (verb !== 'CREATE' && verb !== 'DROP' && verb !== 'ALTER') return undefined;
  let index = start + 1;
  const modifiers = new Set<string>();
  for (let key; MODIFIERS.has((key = tokens[index]?.key ?? '')); index++) modifiers.add(key);
  const object = OBJECTS[tokens[index++]?.key ?? ''];
  const conditional = tokens[index]?.key === 'IF' && ['NOT', 'EXISTS'].includes(tokens[index + 1]?.key ?? '');
  if (conditional) index += tokens[index + 1]?.key === 'NOT' ? 3 : 2;
  const isOnly = tokens[index]?.key === 'ONLY' && isName(tokens[index + 1]) && tokens[index + 1]?.key !== 'RENAME';
  if (verb === 'ALTER' && isOnly) index++;
  const qualified = readQualifiedName(tokens, index);
  if (!object || !qualified) return undefined;
  const { schema, name, next } = qualified;
  const creates = verb === 'CREATE';
  const isIndexOrTrigger = object === 'index' || object === 'trigger';
  const link = creates ? findOutsideBrackets(tokens, next, (key) => key === (isIndexOrTrigger ? 'ON' : 'AS')) : -1;
  return {
    verb,
    object,
    schema,
    name,
    next,
    temporary: modifiers.has('TEMP') || modifiers.has('TEMPORARY') || (!!schema && nameKey(schema) === 'temp'),
    virtual: modifiers.has('VIRTUAL'),
    unique: modifiers.has('UNIQUE'),
    conditional,
    on: isIndexOrTrigger && link >= 0 ? readQualifiedName(tokens, link + 1)?.name : undefined,
    query: !isIndexOrTrigger && link >= 0 ? link + 1 : undefined,
    alteration: verb === 'ALTER' ? readAlteration(tokens, next) : undefined,
  };
}
