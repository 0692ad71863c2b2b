import type { Doubt } from '../../schema/model/doubt';

/** `log.debug("SELECT id FROM note")`, or a string whose way to a driver is lost. */
export const NOT_RUN: Doubt = {
  code: 'not-run',
  reason:
    'it reads like SQL, but is only shown, compared or made into another string that is not seen to reach a driver',
};
