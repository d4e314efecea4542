// What the command shows a person.
import type { Schemas } from '../client/index.js';

const VALUES_SHOWN = 12;

const figure = (value: number): string => value.toExponential(1);

/** One line that is rewritten in place, on a terminal alone. */
export function showProgress({ outer = [], ...step }: Schemas['Progress']): void {
  if (!process.stderr.isTTY) return;
  const line = [...outer, step]
    .map(({ phase, iteration, residual }) => `${phase ?? 'step'} ${iteration}: ${figure(residual)}`)
    .join('  >  ');
  process.stderr.write(`\r\x1b[K${line.slice(0, (process.stderr.columns || 80) - 1)}`);
}

export function clearProgress(): void {
  if (process.stderr.isTTY) process.stderr.write('\r\x1b[K');
}

type Ended = Pick<Schemas['SolveResult'], 'diagnosis' | 'warnings' | 'timings'>;

function closingLines({ diagnosis, warnings, timings }: Ended): string[] {
  const times = `set-up ${timings.setupSeconds.toFixed(3)} s, solve ${timings.solveSeconds.toFixed(3)} s`;
  return [times, ...(diagnosis ? [diagnosis] : []), ...warnings.map((text) => `warning: ${text}`)];
}

export function solveLines(result: Schemas['SolveResult']): string[] {
  const { status, iterations, relativeResidual, method, preconditioner, x } = result;
  const values = Array.isArray(x)
    ? [
        `x = ${x.slice(0, VALUES_SHOWN).join(' ')}${x.length > VALUES_SHOWN ? ' ... (-o FILE writes it all)' : ''}`,
      ]
    : [];
  return [
    `${status}: relative residual ${figure(relativeResidual)} after ${iterations} iteration${iterations === 1 ? '' : 's'}`,
    `method ${method.type}, preconditioner ${preconditioner.type}`,
    ...closingLines(result),
    ...values,
  ];
}

export function controlLines(result: Schemas['ControlResult']): string[] {
  const { status, objective, iterations, innerIterations, method, optimality } = result;
  return [
    `${status}: objective ${objective ?? 'unknown'} after ${iterations} outer and ${innerIterations} inner iterations`,
    `method ${method.type}; optimality: ${Object.entries(optimality)
      .map(([name, value]) => `${name} ${figure(Number(value))}`)
      .join(', ')}`,
    ...closingLines(result),
  ];
}

export function analysisLines({
  shape,
  nonzeros,
  findings = [],
  choice,
  spectrum,
}: Schemas['AnalyzeResult']): string[] {
  if (!shape || !choice) return ['The request has no matrix. Use --json to see the result.'];
  return [
    `${shape.join(' x ')}, ${nonzeros} nonzeros`,
    ...findings,
    ...(spectrum
      ? [
          `Its ${spectrum.of.replace('-', ' ')} span at least ${spectrum.extent.map(figure).join(' to ')} (an estimate).`,
        ]
      : []),
    `auto would begin with the method ${choice.method.type} and the preconditioner ${choice.preconditioner.type}. ${choice.reason}`,
  ];
}
