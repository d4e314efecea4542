// The problem type time-periodic.
import type { ResultArray } from '../../data/arrays.js';
import { InputError } from '../../data/errors.js';
import { Complex } from '../../data/scalar.js';
import { assessEquality, type EqualityProblem } from '../../numerics/control/problems/equality.js';
import type { Iterate } from '../../numerics/control/shared/monitor.js';
import { joinColumns } from '../../numerics/dense/join.js';
import { addMatrices, scaleMatrix } from '../../numerics/sparse/algebra.js';
import { SparseMatrix } from '../../numerics/sparse/matrix.js';
import { float64 } from '../../runtime/arena.js';
import type { NodalSpec } from '../../schema/control/define.js';
import type { VectorsSpec } from '../../schema/vector.js';
import { loadVectors, type Sources } from '../loader.js';
import { Discretisation } from './discretisation.js';
import type { ControlContext, ControlProblemOf, Posed, ProblemType } from './family.js';

type Spec = ControlProblemOf<'time-periodic'>;
type Parts = [real: Float64Array, imag: Float64Array];

const partsOf = (values: Float64Array): Parts => [
  values.filter((_, k) => k % 2 === 0),
  values.filter((_, k) => k % 2 === 1),
];

function joined([real, imag]: Float64Array[]): Float64Array {
  const values = float64(2 * real.length);
  real.forEach((value, k) => values.set([value, imag[k]], 2 * k));
  return values;
}

const complexArray = (parts: Float64Array[]): ResultArray => ({
  rows: parts[0].length,
  cols: 1,
  field: 'complex',
  data: joined(parts),
});

function readParts(
  given: NodalSpec | VectorsSpec,
  place: string,
  { read }: Discretisation,
  sources: Sources,
): Parts {
  if (typeof given !== 'object') return [read.values(given, place), new Float64Array(read.count)];
  const array = loadVectors(given, place, sources, read.count);
  if (array.cols > 1) throw new InputError('size-mismatch', `${place} has ${array.cols} columns. Send one.`);
  return partsOf(joinColumns([array], 'complex').data);
}

function pose(spec: Spec, { sources }: ControlContext): Posed<EqualityProblem> {
  const nodes = new Discretisation(spec, sources);
  const { K, M, B, isLumped } = nodes.operators;
  const target = readParts(spec.target, 'problem.target', nodes, sources);
  nodes.read
    .values(spec.targetImag ?? 0, 'problem.targetImag')
    .forEach((value, k) => (target[1][k] += value));
  // A prescribed amplitude is real.
  const prescribed = [nodes.prescribed(), new Float64Array(nodes.read.count)];
  const tracking = target.map((part, k) => nodes.tracking(part, prescribed[k]));
  const inertia = nodes.massLift(prescribed[0]).map((value) => spec.frequency * value);
  // Complex also at the frequency 0, since the target may be.
  const shifted = addMatrices(1, K.csr, spec.frequency, scaleMatrix(new Complex(0, 1), M.csr));
  const model: EqualityProblem = {
    K: new SparseMatrix(shifted, 'stiffness'),
    M,
    target: joined(tracking.map((part) => part.target)),
    load: joined(tracking.map((part) => part.load)),
    constant: tracking[0].constant + tracking[1].constant,
    source: joined([nodes.source(), inertia]),
    controlCost: spec.controlCost,
  };
  const names = ['state', 'control', 'adjoint'] as const;
  const eachArray = <T>(make: (name: keyof Iterate) => T): Record<keyof Iterate, T> =>
    Object.fromEntries(names.map((name) => [name, make(name)])) as Record<keyof Iterate, T>;
  const { mesh } = nodes.space;
  return {
    model,
    features: [
      ...(isLumped ? [] : ['consistentMass' as const]),
      ...(B === M ? [] : ['controlMatrix' as const]),
    ],
    start: (given) =>
      eachArray((name) =>
        joined(
          readParts(given[name] ?? 0, `start.${name}`, nodes, sources).map((part) => nodes.restrict(part)),
        ),
      ),
    assess: (point) => assessEquality(model, point),
    present: (point) => ({
      arrays: eachArray((name) =>
        complexArray(
          partsOf(point[name]).map((part, k) =>
            nodes.extend(part, name === 'state' ? prescribed[k] : undefined),
          ),
        ),
      ),
    }),
    geometry: mesh && { mesh, domain: spec.domain, downloads: { target: complexArray(target) } },
  };
}

export const timePeriodic: ProblemType<EqualityProblem, Iterate, Spec> = {
  type: 'time-periodic',
  pose,
};
