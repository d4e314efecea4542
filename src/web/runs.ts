// The runs that lie on the plot: each follows its job's events, and offers what can be done with it.
import type { Schemas } from '../client/index.js';
import { cancelJob, client, columnsOf, download } from './api.js';
import { button, byId, figure, handler, make, statusLabel } from './dom.js';
import { showFields } from './fields.js';
import { type Curve, drawCurves } from './plot.js';

const COLOURS = ['#2a6fe0', '#e0752a', '#1f9d63', '#b34bc4', '#d6403c', '#159fb0', '#8a8f1f', '#7a6ff0'];
const runs = new Map<string, Run>();

function redraw(): void {
  drawCurves([...runs.values()].map(({ curve }) => curve));
  byId('no-runs').hidden = runs.size > 0;
}

function describeResult(job: Schemas['SolveJob'] | Schemas['ControlJob']): {
  name: string;
  figures: string;
  notes: string[];
} {
  const result = job.result!;
  const seconds = `${(result.timings.setupSeconds + result.timings.solveSeconds).toFixed(3)} s`;
  const notes = [...(result.diagnosis ? [result.diagnosis] : []), ...result.warnings];
  if ('optimality' in result) {
    const figures = `${result.iterations} outer, ${result.innerIterations} inner · objective ${result.objective?.toPrecision(6) ?? 'unknown'} · ${seconds}`;
    return { name: result.method.type, figures, notes };
  }
  const name = [result.method.type, result.preconditioner.type].filter((type) => type !== 'none').join(' + ');
  return {
    name,
    figures: `${result.iterations} ${result.iterations === 1 ? 'step' : 'steps'} · residual ${figure(result.relativeResidual)} · ${seconds}`,
    notes,
  };
}

class Run {
  readonly curve: Curve;
  private readonly item = make('li');
  private readonly figures = make('span', { className: 'figures' });
  private readonly stop = new AbortController();
  private stage = '';

  constructor(
    private readonly id: string,
    private name: string,
  ) {
    const taken = [...runs.values()].map(({ curve }) => curve.colour);
    this.curve = {
      colour: COLOURS.find((colour) => !taken.includes(colour)) ?? COLOURS[runs.size % COLOURS.length],
      steps: [],
      residuals: [],
    };
    // A figure that changes twenty times a second is not for reading aloud.
    this.figures.ariaLive = 'off';
    byId('runs').append(this.item);
  }

  async follow(): Promise<void> {
    const cancel = button('Cancel', () => cancelJob(this.id));
    try {
      for await (const { event, data } of client().events(this.id, { signal: this.stop.signal })) {
        if (event === 'state') this.show(data.state, [cancel]);
        else if (event === 'progress') this.advance(data);
        else if (data.kind !== 'analyze') await this.finish(data);
      }
    } catch (error) {
      if (!this.stop.signal.aborted) this.show('lost', [], [(error as Error).message]);
    }
  }

  private show(status: string, actions: HTMLElement[], notes: string[] = []): void {
    const swatch = make('span', { className: 'swatch' });
    swatch.style.background = this.curve.colour;
    const remove = button('Remove', () => {
      this.stop.abort();
      this.item.remove();
      runs.delete(this.id);
      redraw();
    });
    const texts = notes.map((text) => make('p', { className: 'hint' }, text));
    this.item.replaceChildren(
      swatch,
      make('strong', {}, this.name),
      statusLabel(status),
      this.figures,
      ...actions,
      remove,
      ...texts,
    );
  }

  /** Plots the outermost loop, and starts afresh with each new attempt, column or phase. */
  private advance(progress: Schemas['Progress']): void {
    const { curve } = this;
    const loops = [...(progress.outer ?? []), progress];
    const [{ iteration, residual, attempt, column, phase }] = loops;
    const stage = JSON.stringify([attempt, column, phase]);
    if (stage !== this.stage || iteration < curve.steps.at(-1)!)
      curve.steps.length = curve.residuals.length = 0;
    this.stage = stage;
    if (iteration !== curve.steps.at(-1)) {
      curve.steps.push(iteration);
      curve.residuals.push(residual);
    }
    this.figures.textContent = loops
      .map((step) => `${step.phase ?? 'step'} ${step.iteration}: ${figure(step.residual)}`)
      .join(' › ');
    redraw();
  }

  private async finish(job: Schemas['SolveJob'] | Schemas['ControlJob']): Promise<void> {
    if (!job.result) return this.show(job.state, [], job.error ? [job.error.detail] : []);
    const { name, figures, notes } = describeResult(job);
    [this.name, this.figures.textContent] = [name, figures];
    this.show(
      job.result.status,
      [this.downloads(job.arrays ?? [], job.result.details?.mesh !== undefined)],
      notes,
    );
    if (job.kind === 'control') await showFields(job);
    if (!job.arrays?.includes('history')) return;
    const columns = await columnsOf(this.id, 'history');
    this.curve.residuals = columns[0].map((_, step) => Math.max(...columns.map((column) => column[step])));
    this.curve.steps = columns[0].map((_, step) => step);
    redraw();
  }

  private downloads(arrays: string[], hasMesh: boolean): HTMLElement {
    const answers = arrays.filter((name) => ['x', 'state', 'control', 'adjoint'].includes(name));
    const files = answers.flatMap((name) => ['npy', 'csv', 'mtx'].map((format) => `${name}.${format}`));
    if (hasMesh) files.push('state.vtu');
    const select = make(
      'select',
      { ariaLabel: 'File to download' },
      ...files.map((file) => new Option(file)),
    );
    return make(
      'span',
      {},
      select,
      ' ',
      button('Download', () => download(this.id, ...(select.value.split('.') as [string, string]))),
    );
  }
}

/** Lays a job over the plot, unless it is there. `name` serves until its result says what ran. */
export function watchJob(id: string, name: string, onEnd: () => unknown): void {
  if (runs.has(id)) return;
  const run = new Run(id, name);
  runs.set(id, run);
  redraw();
  handler(() => run.follow().then(onEnd))();
}

redraw();
