import type { Doubt } from '../../schema/model/doubt';

/** A hole could make right what the database refuses: `SELECT id FROM note ${joins} WHERE tag = 1`. */
export const RUN_TIME_SQL: Doubt = {
  code: 'run-time-sql',
  reason: 'part of it is known only at run time; a constant or a placeholder there would settle it',
};

/** Nothing that was tried in its holes lets it parse. */
export const RUN_TIME_SYNTAX: Doubt = { ...RUN_TIME_SQL };

export const RUN_TIME_START: Doubt = {
  ...RUN_TIME_SQL,
  reason: 'its start is known only at run time; SQL that is written in the workspace would settle it',
};

export const RUN_TIME_TABLE_NAME: Doubt = {
  ...RUN_TIME_SQL,
  reason: 'its table is named at run time; a constant name would settle it',
};
