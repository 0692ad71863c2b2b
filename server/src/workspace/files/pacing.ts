import { setImmediate } from 'node:timers/promises';

const SLICE_MILLISECONDS = 10;
/** Reading a message, queuing it and writing the answer each take a turn of the event loop. */
const TURNS_FOR_A_REQUEST = 6;

/** Lets a long job give way to requests now and then. */
export class Pacer {
  private lastPause = performance.now();

  get isDue(): boolean {
    return performance.now() - this.lastPause > SLICE_MILLISECONDS;
  }

  async pause(): Promise<void> {
    for (let turn = 0; turn < TURNS_FOR_A_REQUEST; turn++) await setImmediate();
    this.lastPause = performance.now();
  }
}
