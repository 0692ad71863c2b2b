import type { Doubt } from '../../schema/model/doubt';
import type { Place } from '../../text/span';

/** The fault lies in a view or trigger, and is reported where that is defined. */
export function brokenViewOrTrigger(message: string, cause: Place | undefined): Doubt {
  return {
    code: 'broken-view',
    reason: `a view or trigger that it uses fails with "${message}"; mend that first`,
    cause,
  };
}
