// The input and output tasks that load no computation, so that the event loop may run them on small data.
import { prepareJob } from './intake.js';
import { renderArray, renderMembers } from './rendering.js';

export const lightTasks = { prepareJob, renderArray, renderMembers };

export type LightTaskName = keyof typeof lightTasks;
