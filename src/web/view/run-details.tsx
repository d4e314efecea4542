// All that is known of the selected run.
import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { Schemas } from '../../client/index.js';
import { pretty } from '../model/json.js';
import { planOf } from '../model/naming.js';
import { counted, figure } from '../model/text.js';
import { download } from '../state/arrays.js';
import { meshOf } from '../state/fields.js';
import type { Run, RunJob } from '../state/runs.js';
import { reopen } from '../state/sending.js';
import { Action, Card, Disclosure, reveal } from './controls.js';
import { FieldMaps } from './field-maps.js';
import { runSubject } from './run-list.js';

type Facts = Record<string, string | undefined>;

const FORMATS = ['npy', 'mat', 'csv', 'mtx', 'json'];

const ifKnown = <T,>(value: T | undefined, write: (value: T) => string): string | undefined =>
  value === undefined ? undefined : write(value);

const listed = (figures: Record<string, number | undefined>): string =>
  Object.entries(figures)
    .map(([name, value]) => `${name} ${figure(value!)}`)
    .join(', ');

function solveFacts(result: Schemas['SolveResult']): Facts {
  return {
    'True residual': figure(result.relativeResidual),
    'With rows scaled': ifKnown(result.scaledResidual, figure),
    'Error estimate': ifKnown(result.errorEstimate, figure) ?? 'none can be had',
    'Stopping rule': ifKnown(result.stoppingRule, ({ type, value }) => `${type} ${figure(value)}`),
    Preparation: result.preparation?.map(({ type }) => type).join(', '),
    Reuse: ifKnown(
      result.reuse,
      ({ setup, guess }) => `set-up ${setup}${guess ? ', earlier solutions used' : ''}`,
    ),
  };
}

function controlFacts(result: Schemas['ControlResult']): Facts {
  return {
    Objective: result.objective?.toPrecision(6),
    'Its terms': ifKnown(result.objectiveTerms, listed),
    Optimality: listed(result.optimality),
    'Bound violation': ifKnown(result.boundViolation, figure),
  };
}

function Result({ job }: { job: RunJob }): VNode {
  const { diagnosis, warnings, timings, iterations, innerIterations } = job.result!;
  const facts: Facts = {
    ...(job.kind === 'solve' ? solveFacts(job.result!) : controlFacts(job.result!)),
    Steps: `${iterations}${innerIterations ? `, and ${innerIterations} inner` : ''}`,
    Time: `${timings.setupSeconds.toFixed(3)} s set-up, ${timings.solveSeconds.toFixed(3)} s solve`,
  };
  const attempts = (job.kind === 'solve' && job.result!.attempts) || [];
  return (
    <>
      {[...(diagnosis ? [diagnosis] : []), ...warnings].map((text) => (
        <p class="warning">{text}</p>
      ))}
      <dl>
        {Object.entries(facts).map(
          ([name, text]) =>
            text && (
              <div>
                <dt>{name}</dt>
                <dd>
                  {text.split(/(?<=, )/).map((part) => (
                    <span>{part}</span>
                  ))}
                </dd>
              </div>
            ),
        )}
      </dl>
      {attempts.length > 0 && (
        <>
          <h3>What auto tried</h3>
          <ol>
            {attempts.map(({ method, preconditioner, reason, outcome, iterations }) => (
              <li>
                <strong>{planOf(method, preconditioner)}</strong>, {counted(iterations, 'step')}: {outcome}
                <p class="hint">{reason}</p>
              </li>
            ))}
          </ol>
        </>
      )}
    </>
  );
}

function Downloads({ run, job }: { run: Run; job: RunJob }): VNode {
  const arrays = job.arrays!;
  const [name, setName] = useState(arrays.find((array) => array === 'x' || array === 'state') ?? arrays[0]);
  const [format, setFormat] = useState(FORMATS[0]);
  const formats = job.kind === 'control' && meshOf(job) ? [...FORMATS, 'vtu'] : FORMATS;
  return (
    <>
      <select
        aria-label="Array to download"
        value={name}
        onChange={({ currentTarget }) => setName(currentTarget.value)}
      >
        {arrays.map((array) => (
          <option value={array}>{array}</option>
        ))}
      </select>
      <select
        aria-label="Format"
        value={format}
        onChange={({ currentTarget }) => setFormat(currentTarget.value)}
      >
        {formats.map((ending) => (
          <option value={ending}>.{ending}</option>
        ))}
      </select>
      <Action run={() => download(job.id, name, format, runSubject(run))}>Download</Action>
    </>
  );
}

export function RunDetails({ run }: { run: Run }): VNode | null {
  const { job, request } = run;
  if (!job) return null;
  const tools = (
    <div class="tools">
      {!!job.arrays?.length && <Downloads run={run} job={job} />}
      {request && <Action run={() => reopen(request).then(() => reveal('request'))}>Reopen</Action>}
    </div>
  );
  return (
    <Card id="run" title={`Run ${run.number}: ${runSubject(run)}`} tools={tools}>
      {job.kind === 'control' && meshOf(job) && <FieldMaps job={job} request={request} />}
      {job.result && <Result job={job} />}
      {request && (
        <Disclosure summary="Its request, as it was understood">
          <pre tabIndex={0}>{pretty(request)}</pre>
        </Disclosure>
      )}
    </Card>
  );
}
