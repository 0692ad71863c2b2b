// Prints the example's faults, and fails unless they are the ones that it was written to show.
import { spawnSync } from 'node:child_process';
import { resolve } from 'node:path';
import { assertChecksExample } from '../test/package/example';

const rowcall = resolve('dist/rowcall.js');
const { status } = spawnSync(process.execPath, [rowcall, 'check'], { cwd: 'examples/racing', stdio: 'inherit' });
if (status !== 1) throw new Error(`The check should have found errors and exited with 1, not ${status}.`);
assertChecksExample(process.execPath, rowcall);
console.log('\nThese are the faults that the example has on purpose.');
