// Runs in a copy of examples/racing whose only schema is the database.
import './diagnostics';
import './diagram';
import './fixes';
import './formatting';
import './navigation';
import './rename';
import './strings';
import './workbench';

export { run } from './harness';
