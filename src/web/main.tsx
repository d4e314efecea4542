// The workbench. `state/` holds all that it knows, `view/` draws that, and `model/` has what needs neither.
import { render } from 'preact';
import { startSession } from './state/session.js';
import { Workbench } from './view/workbench.js';

render(<Workbench />, document.body);
void startSession();
