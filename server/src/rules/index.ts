import { CALL_RULES } from './calls/index';
import { ambiguousColumn } from './compile/ambiguous-column';
import { compileError } from './compile/compile-error';
import { needsNewerSqlite } from './compile/needs-newer-sqlite';
import { syntaxError } from './compile/syntax-error';
import { unknownColumn } from './compile/unknown-column';
import { unknownFunction } from './compile/unknown-function';
import { unknownTable } from './compile/unknown-table';
import { foreignSyntax } from './dialects/foreign-syntax';
import { identityInsert } from './dialects/identity-insert';
import { columnCount } from './insert/column-count';
import { constraintViolation } from './insert/constraint-violation';
import { defaultInValues } from './insert/default-in-values';
import { emptyValues } from './insert/empty-values';
import { generatedColumn } from './insert/generated-column';
import { implicitColumnList } from './insert/implicit-column-list';
import { missingRequiredColumn } from './insert/missing-required-column';
import { nullOverridesDefault } from './insert/null-overrides-default';
import { raggedValues } from './insert/ragged-values';
import { unenforcedLength } from './insert/unenforced-length';
import { valuesColumnName } from './insert/values-column-name';
import { RESULT_RULES } from './results/index';
import { barewordDefault } from './schema/bareword-default';
import { doubleQuotedString } from './schema/double-quoted-string';
import { foreignKeyTarget } from './schema/foreign-key-target';
import { foreignKeysOff } from './schema/foreign-keys-off';
import { invalidAutoincrement } from './schema/invalid-autoincrement';
import { needlessAutoincrement } from './schema/needless-autoincrement';
import { notRowidAlias } from './schema/not-rowid-alias';
import { quotedColumn } from './schema/quoted-column';
import { schemaDrift } from './schema/schema-drift';
import { surprisingAffinity } from './schema/surprising-affinity';
import { unknownPragma } from './schema/unknown-pragma';
import type { Rule } from './shared/rule';
import { unreadableSource } from './unreadable-source';
import { UPGRADE_RULES } from './upgrades/index';

/** In the order of the manual. It has no bearing on the findings. */
export const RULES: readonly Rule[] = [
  ...CALL_RULES,
  ...RESULT_RULES,
  ...UPGRADE_RULES,
  emptyValues,
  defaultInValues,
  foreignSyntax,
  invalidAutoincrement,
  syntaxError,
  valuesColumnName,
  unknownTable,
  unknownColumn,
  ambiguousColumn,
  unknownFunction,
  doubleQuotedString,
  raggedValues,
  generatedColumn,
  columnCount,
  compileError,
  needsNewerSqlite,
  missingRequiredColumn,
  identityInsert,
  constraintViolation,
  nullOverridesDefault,
  unenforcedLength,
  implicitColumnList,
  notRowidAlias,
  needlessAutoincrement,
  surprisingAffinity,
  barewordDefault,
  foreignKeyTarget,
  foreignKeysOff,
  schemaDrift,
  unknownPragma,
  quotedColumn,
  unreadableSource,
];

export function ruleNamed(code: string): Rule | undefined {
  return RULES.find((rule) => rule.code === code);
}
