// The problem type time-periodic.
import { InputError } from '../../data/errors.js';
import { assessEquality, type EqualityProblem } from '../../numerics/control/problems/equality.js';
import {
  complexArray,
  type ComplexParts,
  joinComplex,
  periodicProblem,
  splitComplex,
} from '../../numerics/control/problems/periodic.js';
import { eachPart, type Iterate } from '../../numerics/control/shared/monitor.js';
import { joinColumns } from '../../numerics/dense/join.js';
import { axpy } from '../../numerics/kernels/vector.js';
import { float64From } from '../../runtime/arena.js';
import type { NodalSpec } from '../../schema/control/define.js';
import type { VectorsSpec } from '../../schema/vector.js';
import { Discretisation } from './discretisation.js';
import type { ControlContext, ControlProblemOf, Posed, ProblemType } from './family.js';
import { NodalReader } from './nodal.js';

type Spec = ControlProblemOf<'time-periodic'>;
function readParts(given: NodalSpec | VectorsSpec, place: string, read: NodalReader): ComplexParts {
  if (typeof given !== 'object') return [read.values(given, place), new Float64Array(read.count)];
  const array = read.array(given, place);
  if (array.cols > 1) throw new InputError('size-mismatch', `${place} has ${array.cols} columns. Send one.`);
  return splitComplex(joinColumns([array], 'complex').data);
}

function pose(spec: Spec, { sources }: ControlContext): Posed<EqualityProblem> {
  const nodes = new Discretisation(spec, sources);
  const { read, operators } = nodes;
  const { M, B, isLumped } = operators;
  const [real, imag] = readParts(spec.target, 'problem.target', read).map(float64From);
  axpy(1, float64From(read.values(spec.targetImag ?? 0, 'problem.targetImag')), imag);
  const target = [real, imag];
  const prescribed = [nodes.prescribed(), new Float64Array(read.count)];
  const tracking = target.map((part, k) => nodes.tracking(part, undefined, prescribed[k]));
  const model = periodicProblem(operators, spec, tracking, [
    nodes.source(),
    nodes.lift(nodes.mass, prescribed[0]),
  ]);
  const { mesh } = nodes.space;
  return {
    model,
    features: [
      ...(isLumped ? [] : ['consistentMass' as const]),
      ...(B === M ? [] : ['controlMatrix' as const]),
    ],
    start: (given) =>
      eachPart((name) =>
        joinComplex(readParts(given[name] ?? 0, `start.${name}`, read).map((part) => nodes.restrict(part))),
      ),
    assess: (point) => assessEquality(model, point),
    present: (point) => ({
      arrays: eachPart((name) =>
        complexArray(
          splitComplex(point[name]).map((part, k) =>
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
