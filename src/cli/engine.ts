// Where the command has its job done.
import type { Content } from '../../workers/protocol.js';
import type { Schemas } from '../client/index.js';
import type { ArrayFormat } from '../schema/job.js';
import type { KindName } from '../schema/kinds.js';

export interface Task {
  kind: KindName;
  /** As a multipart request would have them. */
  parts: Record<string, Content>;
  onProgress(progress: Schemas['Progress']): void;
  cancel: AbortSignal;
}

export interface Done {
  /** Without its `id` and times if no server ran it. */
  job: Pick<Schemas['Job'], 'state' | 'result'>;
  array(name: string, format: ArrayFormat): Promise<Uint8Array>;
}

/** Throws an error with a user's message if the job is refused or fails. */
export type Engine = (task: Task) => Promise<Done>;
