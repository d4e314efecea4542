import { followDualPath } from '../../numerics/control/dual-path.js';
import { directStep, krylovStep } from '../../numerics/control/newton-step.js';
import { choice, type ControlFamily, treatment } from './family.js';
import { linearQuadratic } from './linear-quadratic.js';

export const newtonFamily: ControlFamily = {
  problems: [linearQuadratic],
  treatments: [
    treatment(linearQuadratic, 'semismooth-newton', {
      treats: () => ['controlBounds', 'sparsityCost', 'consistentMass', 'controlMatrix'],
      solve(problem, _spec, { point, monitor, builder }) {
        const solver =
          problem.size <= 500
            ? directStep
            : krylovStep((Z) => builder(Z).preconditioner({ type: 'auto' }).operator);
        return followDualPath(problem, point, solver, monitor);
      },
    }),
  ],
  choices: [choice(linearQuadratic, () => ({ type: 'semismooth-newton' }))],
};
