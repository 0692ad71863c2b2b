import { setImmediate } from 'node:timers/promises';

const SLICE_MILLISECONDS = 10;

/** Lets a long job give way to requests now and then. */
export class Pacer {
  private lastPause = performance.now();

  get isDue(): boolean {
    return performance.now() - this.lastPause > SLICE_MILLISECONDS;
  }

  async pause(): Promise<void> {
    await setImmediate();
    this.lastPause = performance.now();
  }
}
