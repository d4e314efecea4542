// Where the command has its job done.
import type { Content } from '../../workers/protocol.js';
import type { Schemas } from '../client/index.js';
import type { ArrayFormat } from '../schema/job.js';
import type { KindName } from '../schema/kinds.js';

export type OutputFormat = ArrayFormat | 'zip';

export interface Task {
  kind: KindName;
  /** As a multipart request would have them. */
  parts: Record<string, Content>;
  /** Whether the job stays on its server. It lasts until its output is fetched in any case. */
  keep: boolean;
  onProgress(progress: Schemas['Progress']): void;
  cancel: AbortSignal;
}

export interface Done {
  /** Without its `id` and times if no server ran it. */
  job: Pick<Schemas['Job'], 'state' | 'result'>;
  /** An archive has all arrays, whatever the name. */
  output(name: string, format: OutputFormat): Promise<Uint8Array>;
  /** Deletes the job from its server, unless it is to be kept. */
  forget?(): Promise<unknown>;
}

/** Throws an error with a user's message if the job is refused or fails. */
export type Engine = (task: Task) => Promise<Done>;
