// Reads the progress of jobs. A browser has six connections to a host for all its tabs, so no stream is held for
// long: the runs take turns, and each turn resumes where the last one stopped.
import type { Schemas } from '../../client/index.js';
import { figure } from '../model/text.js';
import { client } from './connection.js';

export interface Curve {
  steps: number[];
  residuals: number[];
}

const MOST_STREAMS = 2;
const TURN_MS = 700;
const REDRAW_MS = 80;

let streams = 0;
const waiting: (() => void)[] = [];

async function inTurn(action: () => Promise<void>): Promise<void> {
  if (streams < MOST_STREAMS) streams++;
  else await new Promise<void>((resolve) => waiting.push(resolve));
  try {
    await action();
  } finally {
    if (waiting.length > 0) waiting.shift()!();
    else streams--;
  }
}

export class ProgressReader {
  private curve: Curve = { steps: [], residuals: [] };
  private text = '';
  private stage = '';
  private lastEvent = 0;

  constructor(
    private readonly id: string,
    private readonly publish: (progress: { curve: Curve; progress: string }) => void,
    private readonly stop: AbortSignal,
  ) {}

  /** Reads for one turn, or all the rest if the job has ended. */
  read(hasEnded: boolean): Promise<void> {
    return inTurn(async () => {
      const signal = hasEnded ? this.stop : AbortSignal.any([this.stop, AbortSignal.timeout(TURN_MS)]);
      let published = this.lastEvent;
      const flush = (): void => {
        if (published === this.lastEvent || this.stop.aborted) return;
        published = this.lastEvent;
        this.publish({ curve: structuredClone(this.curve), progress: this.text });
      };
      const timer = setInterval(flush, REDRAW_MS);
      try {
        for await (const { id, event, data } of client().events(this.id, { after: this.lastEvent, signal })) {
          this.lastEvent = id;
          if (event === 'progress') this.advance(data);
        }
      } catch (error) {
        if (!signal.aborted) throw error;
      } finally {
        clearInterval(timer);
        flush();
      }
    });
  }

  /** Plots the outermost loop, and starts afresh with each new attempt, column or phase. */
  private advance(progress: Schemas['Progress']): void {
    const loops = [...(progress.outer ?? []), progress];
    const [{ iteration, residual, attempt, column, phase }] = loops;
    const stage = JSON.stringify([attempt, column, phase]);
    if (stage !== this.stage || iteration < this.curve.steps.at(-1)!)
      this.curve = { steps: [], residuals: [] };
    this.stage = stage;
    if (iteration !== this.curve.steps.at(-1)) {
      this.curve.steps.push(iteration);
      this.curve.residuals.push(residual);
    }
    this.text = loops
      .map((step) => `${step.phase ?? 'step'} ${step.iteration}: ${figure(step.residual)}`)
      .join(' › ');
  }
}
