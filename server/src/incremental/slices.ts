const SLICE_MILLISECONDS = 15;

/** Ends a slice. No `catch` may keep it. */
export class SliceEnded extends Error {}

/** When the slice under way reached its first stopping point. */
let slice: { firstStop?: number } | undefined;

/**
 * Does work whose steps are remembered, until it is time to let requests in. False when it was stopped: doing it again
 * then gets further.
 */
export function inOneSlice(work: () => void): boolean {
  slice = {};
  try {
    work();
    return true;
  } catch (error) {
    if (error instanceof SliceEnded) return false;
    throw error;
  } finally {
    slice = undefined;
  }
}

/** A step has just been done and remembered, so the work can be stopped here. */
export function stoppingPoint(): void {
  if (!slice) return;
  const now = performance.now();
  slice.firstStop ??= now;
  // The time counts from the first new step, since every slice has to find its way back to that.
  if (now - slice.firstStop > SLICE_MILLISECONDS) throw new SliceEnded();
}
