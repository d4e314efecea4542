// The plot, and under it a line for each run, the newest first.
import type { VNode } from 'preact';
import { differences, planOf, subjectOf } from '../model/naming.js';
import { counted, figure } from '../model/text.js';
import { access } from '../state/connection.js';
import { nameOf } from '../state/draft.js';
import { cancelJob, isUnfinished } from '../state/jobs.js';
import {
  addressOf,
  removeRun,
  type Run,
  type RunJob,
  runs,
  selectedRun,
  trueResidual,
} from '../state/runs.js';
import { Action, Card, Fault, reveal, Status } from './controls.js';
import { colourOf, Plot } from './plot.js';

export const runSubject = ({ id, job, request, names }: Run): string =>
  job?.label || (request ? subjectOf(request, (stored) => nameOf(stored, names)) : `job ${id.slice(0, 8)}`);

function runPlan({ job, request }: Run): string {
  const source = (job?.result ?? request ?? {}) as Record<string, { type: string } | undefined>;
  return source.method ? planOf(source.method, source.preconditioner) : '';
}

function figuresOf(job: RunJob): string {
  const { iterations, timings, warnings } = job.result!;
  const residual = trueResidual(job);
  return [
    counted(iterations, 'step'),
    residual !== undefined &&
      `${job.kind === 'control' ? 'optimality' : 'true residual'} ${figure(residual)}`,
    `${(timings.setupSeconds + timings.solveSeconds).toFixed(3)} s`,
    warnings.length > 0 && counted(warnings.length, 'warning'),
  ]
    .filter(Boolean)
    .join(' · ');
}

function RunItem({ run }: { run: Run }): VNode {
  const { id, job, request, fault } = run;
  const others = runs.value.flatMap((other) => (other !== run && other.request ? [other.request] : []));
  const traits = [
    ...(job?.unknowns === undefined ? [] : [counted(job.unknowns, 'unknown')]),
    ...(request ? differences(request, others, (stored) => nameOf(stored, run.names)) : []),
  ];
  const isUnderWay = job && isUnfinished(job);
  const state = job?.result?.status ?? job?.state ?? (fault ? 'unavailable' : 'loading');
  const trouble = fault ?? job?.error?.detail;
  return (
    <li aria-current={run === selectedRun.value}>
      <div class="run">
        <a href={addressOf(id)} onClick={() => reveal('run')}>
          <span class="swatch" style={{ background: colourOf(run) }} />
          {run.number}. {[runSubject(run), runPlan(run)].filter(Boolean).join(': ')}
        </a>
        <span aria-live="polite">
          <Status>{isUnderWay && access.value === 'away' ? 'waiting' : state}</Status>
        </span>
        <span class="figures">{job?.result ? figuresOf(job) : run.progress}</span>
        {traits.length > 0 && <p class="hint">{traits.join(' · ')}</p>}
        {trouble && <Fault>{trouble}</Fault>}
      </div>
      {isUnderWay ? (
        <Action key="cancel" run={() => cancelJob(id)}>
          Cancel
        </Action>
      ) : (
        (job || fault) && (
          <Action key="remove" run={() => removeRun(id)}>
            Remove
          </Action>
        )
      )}
    </li>
  );
}

export function Convergence(): VNode {
  const ended = runs.value.filter(({ job, fault }) => fault || (job && !isUnfinished(job)));
  const clear = ended.length > 1 && (
    <Action run={() => ended.forEach(({ id }) => removeRun(id))}>Remove all that ended</Action>
  );
  return (
    <Card id="convergence" title="Convergence" tools={clear}>
      <Plot />
      <p class="hint">
        {runs.value.length > 0
          ? 'A line is the method’s own estimate. A dot is the true residual, recomputed from the answer.'
          : 'Press Solve to watch the residual fall. Each run is laid over the earlier ones.'}
      </p>
      <ul id="runs">
        {runs.value.toReversed().map((run) => (
          <RunItem key={run.id} run={run} />
        ))}
      </ul>
    </Card>
  );
}
