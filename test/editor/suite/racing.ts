// Runs in a copy of examples/racing whose only schema is the database.
import './diagnostics';
// Before the diagram: after its tests, `editor.action.sourceAction` applies nothing in the web editor.
import './fixes';
import './diagram';
import './formatting';
import './navigation';
import './rename';
import './strings';
import './workbench';

export { run } from './harness';
