import { describe, expect, it } from 'vitest';
import { reactorProblem } from '../../bench/papers/tables/reactors.js';
import { sourcesOf } from '../../src/compute/in-process.js';
import { NewtonSystem } from '../../src/numerics/control/kkt/reaction/linearisation.js';
import { BlockPreconditioner } from '../../src/numerics/control/kkt/reaction/preconditioner.js';
import { ActiveSet } from '../../src/numerics/control/methods/reaction/active-set.js';
import {
  adjointDefect,
  objectiveOf,
  split,
  stateDefect,
  unknownCount,
} from '../../src/numerics/control/problems/reaction/problem.js';
import { realDot } from '../../src/numerics/kernels/vector.js';
import { jacobi } from '../../src/numerics/preconditioners/jacobi.js';
import { RandomStream } from '../../src/numerics/random.js';
import { reactionDiffusion } from '../../src/plan/control/reacting-species.js';
import { loadVectors } from '../../src/plan/loader.js';
import { float64, scoped } from '../../src/runtime/arena.js';
import { ControlProblem } from '../../src/schema/control.js';
import { validate } from '../../src/schema/validate.js';
import { Vectors } from '../../src/schema/vector.js';
import { control } from '../support/control.js';

// A rod with a drift, so that K is not symmetric. No two rates or weights are the same.
const K = [
  [3, -3, 0, 0],
  [-4, 7, -3, 0],
  [0, -4, 7, -3],
  [0, 0, -4, 4],
];
const m = [0.2, 0.3, 0.35, 0.15];
const rod = {
  type: 'reaction-diffusion',
  stiffness: { format: 'dense', data: K },
  mass: { format: 'dense', data: m.map((mass, i) => m.map((_, j) => (i === j ? mass : 0))) },
  controlledNodes: [3, 0],
  surfaceMass: [1, 0.5],
  timeStep: 0.2,
  steps: 3,
  u: {
    diffusion: 0.7,
    decay: 0.4,
    reaction: 1.1,
    weight: 2,
    finalWeight: 0.6,
    initial: [0.1, 0.2, 0.3, 0.1],
    target: {
      columns: [
        [1, 0.5, 0, 0],
        [1, 1, 0.5, 0],
        [0, 1, 1, 2],
      ],
    },
    finalTarget: [1, 0, 1, 0],
  },
  v: {
    diffusion: 0.2,
    decay: 0.1,
    reaction: 0.8,
    weight: 0.5,
    finalWeight: 0.3,
    initial: [1, 1.5, 1, 0.5],
    target: { columns: Array(3).fill([0.2, 0.2, 0.4, 0.4]) },
    finalTarget: [0, 0, 0.1, 0.1],
  },
  controlCost: 0.01,
};
const controlBounds = { lower: 0.5, upper: 2 };

const square = (changes = {}) => ({
  type: 'reaction-diffusion',
  domain: { type: 'box', cells: [5, 5] },
  timeStep: 0.1,
  steps: 5,
  u: { reaction: 0.5, target: 't*x' },
  v: { reaction: 0.5, initial: 1 },
  controlCost: 1e-3,
  ...changes,
});

const sqp = (problem, options = {}, rest = {}) =>
  control({ problem, method: { type: 'sqp', ...options }, ...rest });

/** Marches the rod by nonlinear Gauss-Seidel, with none of the product's code. */
function simulate(flux) {
  const { timeStep, controlCost, controlledNodes, surfaceMass, u, v } = rod;
  const y = [[...u.initial], [...v.initial]];
  let objective = 0;
  const states = flux.map((c, i) => {
    const loads = y.map((before) => before.map((value, j) => (m[j] * value) / timeStep));
    controlledNodes.forEach((node, k) => {
      loads[0][node] += surfaceMass[k] * c[node];
      objective += (timeStep * controlCost * surfaceMass[k] * c[node] ** 2) / 2;
    });
    for (let sweep = 0; sweep < 200; sweep++) {
      [u, v].forEach(({ diffusion, decay, reaction }, s) =>
        K.forEach((row, j) => {
          const others = row.reduce((sum, entry, l) => (l === j ? sum : sum + entry * y[s][l]), 0);
          y[s][j] =
            (loads[s][j] - diffusion * others) /
            (diffusion * row[j] + m[j] * (1 / timeStep + decay + reaction * y[1 - s][j]));
        }),
      );
    }
    [u, v].forEach(({ weight, target, finalWeight, finalTarget }, s) =>
      y[s].forEach((value, j) => {
        objective += (timeStep * weight * m[j] * (value - target.columns[i][j]) ** 2) / 2;
        if (i === flux.length - 1) objective += (finalWeight * m[j] * (value - finalTarget[j]) ** 2) / 2;
      }),
    );
    return y.flat();
  });
  return { states, objective };
}

function expectClose(ours, truth, digits = 7) {
  expect(ours.length).toBe(truth.length);
  truth.forEach((value, k) => expect(ours[k]).toBeCloseTo(value, digits));
}

describe('a forward simulation', () => {
  it.each([undefined, controlBounds])(
    'reproduces state and objective, and finds no better control, with bounds %o',
    (bounds) => {
      const result = control({ problem: { ...rod, controlBounds: bounds } });
      expect(result).toMatchObject({ status: 'converged', method: { type: 'sqp' } });
      const flux = result.control.columns;
      const { states, objective } = simulate(flux);
      expectClose(result.state.columns.flat(), states.flat());
      expect(result.objective).toBeCloseTo(objective, 7);
      expect(result.u.columns.map((column, i) => [...column, ...result.v.columns[i]])).toEqual(
        result.state.columns,
      );
      const sides = flux.flatMap((column, i) =>
        rod.controlledNodes.map((node) => {
          const [up, down] = [1e-4, -1e-4].map(
            (h) => simulate(flux.with(i, column.with(node, column[node] + h))).objective,
          );
          const slope = (up - down) / 2e-4;
          const side = column[node] === bounds?.lower ? 1 : column[node] === bounds?.upper ? -1 : 0;
          if (side === 0) expect(slope).toBeCloseTo(0, 7);
          else expect(Math.sign(slope)).toBe(side);
          return side;
        }),
      );
      expect(new Set(sides).size).toBe(bounds ? 3 : 1);
    },
  );
});

describe('the operators', () => {
  const penalty = 30;
  const onRod = (action) =>
    scoped(() => {
      const spec = validate(ControlProblem, { ...rod, controlBounds });
      const { model } = reactionDiffusion.pose(spec, { sources: sourcesOf({}) });
      const stream = new RandomStream(5);
      const zeros = () => float64(unknownCount(model));
      const random = () => {
        const x = zeros();
        x.forEach((_, k) => (x[k] = 0.4 + stream.signed()));
        return x;
      };
      const x = random();
      const activeSet = new ActiveSet(model, penalty);
      activeSet.observe(split(model, x));
      const system = new NewtonSystem(model, activeSet.curvature);
      system.linearise(split(model, x), false);
      action({ model, activeSet, system, x, random, zeros });
    });

  it('have the gradient and the Hessian that finite differences give the Lagrangian', () =>
    onRod(({ model, activeSet, system, x, zeros }) => {
      expect(activeSet.count).toBeGreaterThan(0);
      const evaluate = (k, h) => {
        const [moved, gradient] = [zeros(), zeros()];
        moved.set(x);
        moved[k] += h;
        const [point, parts] = [split(model, moved), split(model, gradient)];
        adjointDefect(model, point, parts.state);
        stateDefect(model, point, parts.adjoint);
        activeSet.residual(point, parts.control);
        parts.control.set(parts.control.map((value) => -value));
        return {
          gradient,
          value: objectiveOf(model, point, penalty) + realDot(point.adjoint, parts.adjoint),
        };
      };
      x.forEach((_, k) => {
        const [up, here, down] = [1e-5, 0, -1e-5].map((h) => evaluate(k, h));
        expect(here.gradient[k]).toBeCloseTo((up.value - down.value) / 2e-5, 7);
        const [unit, column] = [zeros(), zeros()];
        unit[k] = 1;
        system.apply(unit, column);
        expectClose(
          column,
          up.gradient.map((value, l) => (value - down.gradient[l]) / 2e-5),
        );
      });
    }));

  it.each([
    {},
    { form: 'diagonal' },
    { schur: 'nonsymmetric' },
    { uzawaSteps: 3 },
    { blockSolver: 'coupled' },
  ])('have a true transpose of the preconditioner %o', (changes) =>
    onRod(({ system, random, zeros }) => {
      const options = {
        form: 'triangular',
        schur: 'matching',
        blockSolver: 'uzawa',
        uzawaSteps: 1,
        sharing: 0.25,
      };
      const P = new BlockPreconditioner(system, { ...options, invert: jacobi, ...changes });
      P.update();
      const [a, b, Pa, Ptb] = [random(), random(), zeros(), zeros()];
      P.apply(a, Pa);
      P.applyAdjoint(b, Ptb);
      expect(realDot(b, Pa) / realDot(a, Ptb)).toBeCloseTo(1, 11);
    }),
  );
});

describe('sqp', () => {
  const bounded = square({ controlBounds: { lower: 0, upper: '0.2+t*y' } });

  it.each([
    { hessian: 'gauss-newton' },
    { activeSets: 'merged' },
    { solver: 'bicg', uzawaSteps: 2 },
    { solver: 'bicg', blockSolver: 'coupled' },
    { form: 'diagonal', surfaceScale: 0.2 },
    { schur: 'nonsymmetric', surfaceScale: 0.2 },
    { schur: 'stiffness' },
    { blockPreconditioner: { type: 'amg' }, sharing: 0 },
    { innerTolerance: 1e-2 },
  ])('reaches the same optimum within the bounds by %o', (options) => {
    const result = sqp(bounded, options);
    expect(result).toMatchObject({ status: 'converged', boundViolation: 0, details: { solved: 'bounded' } });
    expectClose(result.control.columns.flat(), sqp(bounded).control.columns.flat(), 5);
  });

  it('says that it solved the penalised problem, whose violation falls with the penalty', () => {
    const [mild, stiff] = [1e-2, 1e-4].map((penalty) => sqp(bounded, { penalty }));
    expect(mild).toMatchObject({ status: 'converged', details: { solved: 'penalised' } });
    expect(mild.warnings[0]).toMatch(/penalised problem/);
    expect(mild.boundViolation / stiff.boundViolation).toBeCloseTo(100, -1);
    expect(mild.objective).toBeLessThan(sqp(bounded).objective);
  });

  it.each(['nested', 'merged'])(
    'does not call the answer of loose solves converged, with %s active sets',
    (activeSets) => {
      const loose = {
        innerStart: 'zero',
        innerTolerance: 1e-4,
        penalty: 1e-6,
        stepTolerance: 1e-4,
        safeguard: false,
      };
      const result = sqp(bounded, { ...loose, activeSets });
      expect(result.status).toBe('stagnated');
      expect(result.diagnosis).toMatch(/innerTolerance/);
    },
  );

  it('leads cycling active sets to rest, which without the safeguard it reports', () => {
    const problem = square({
      u: { diffusion: 30, target: '1+sin(6*t+4*y)' },
      v: {},
      timeStep: 1,
      steps: 2,
      controlCost: 1e-7,
      controlBounds: { lower: -1, upper: 1 },
    });
    expect(sqp(problem, { safeguard: false }).diagnosis).toMatch(/active sets did not come to rest/);
    expect(sqp(problem).status).toBe('converged');
  });

  it('solves a strong reaction by default, with Gauss-Newton steps on the way', () => {
    const result = control({ problem: reactorProblem({ n: 1, reaction: 100 }) });
    expect(result.status).toBe('converged');
    expect(result.details.steps.map(({ hessian }) => hessian)).toContain('gauss-newton');
  });

  it.each([
    ['is at its target', { u: { initial: 1, target: 1 }, v: {} }],
    ['may not be fed', { controlBounds: { upper: 0 } }],
    ['has equal bounds', { controlBounds: { lower: 0, upper: 0 } }],
  ])('leaves the control at 0 where u %s', (_, changes) => {
    const result = sqp(square(changes));
    expect(result.status).toBe('converged');
    expectClose(result.control.columns.flat(), Array(180).fill(0));
  });

  it('shares set-ups between time steps', () => {
    const setups = (sharing) => sqp(square(), { sharing }).details.steps.at(-1).setups;
    expect(setups(0.25)).toBeLessThan(setups(0) / 4);
  });

  it('needs no step from its own result', () => {
    const { state, control: flux, adjoint } = sqp(bounded);
    const again = sqp(bounded, {}, { start: { state, control: flux, adjoint } });
    expect(again).toMatchObject({ status: 'converged', iterations: 0 });
  });

  it('reports three levels of progress, and stops when it is cancelled', () => {
    const paths = new Set();
    const onProgress = ({ outer = [], phase }) =>
      paths.add([...outer.map((step) => step.phase), phase].join());
    const interruption = () => (paths.has('sqp,active-set,gmres') ? 'cancelled' : undefined);
    const result = control({ problem: bounded }, { supervisor: { onProgress, interruption } });
    expect(result.status).toBe('cancelled');
  });
});

describe('the problem', () => {
  it('is fed through the named boundary alone, and keeps what flows in', () => {
    const fed = { controlledBoundary: ['left'], u: {}, v: {}, controlBounds: { lower: 2, upper: 2 } };
    const { u, control: flux } = sqp(square(fed));
    expect(flux.columns[0]).toEqual(Array.from({ length: 36 }, (_, node) => (node % 6 === 0 ? 2 : 0)));
    const side = (i) => (i % 5 === 0 ? 0.1 : 0.2);
    const amount = u.columns[4].reduce(
      (sum, value, node) => sum + side(node % 6) * side(Math.floor(node / 6)) * value,
      0,
    );
    expect(amount).toBeCloseTo(1, 7);
  });

  it.each([
    ['l-shape', 7, 24],
    [
      'cylindrical-shell',
      14 * Math.sin(Math.PI / 14) * 0.36 * 3,
      56 * Math.sin(Math.PI / 28) * 5.4 + 28 * Math.sin(Math.PI / 14) * 0.36,
    ],
  ])('%s has the volume and the surface of its polyhedron', (name, volume, surface) => {
    const total = (part) =>
      scoped(() => {
        const spec = validate(Vectors, { format: 'gallery', name, part });
        return loadVectors(spec, part, sourcesOf({})).data.reduce((sum, value) => sum + value);
      });
    expect(total('mass')).toBeCloseTo(volume, 10);
    expect(total('surface-mass')).toBeCloseTo(surface, 10);
  });

  it.each([
    [{ ...rod, controlledNodes: [0, 4] }, {}, /controlledNodes\[1\] is 4/],
    [{ ...rod, controlledNodes: [1, 1] }, {}, /Name each node once/],
    [{ ...rod, surfaceMass: [1, -1] }, {}, /surfaceMass\[1\] is -1/],
    [{ ...rod, surfaceMass: 0 }, {}, /No node is controlled/],
    [{ ...rod, surfaceMass: undefined }, {}, /surfaceMass is missing/],
    [{ ...rod, mass: rod.stiffness }, {}, /mass is not positive definite/],
    [{ ...rod, steps: 4 }, {}, /u.target has 3 columns/],
    [{ ...rod, controlledBoundary: ['left'] }, {}, /needs a domain/],
    [square({ controlledBoundary: ['lid'] }), {}, /no boundary "lid"/],
    [square({ controlBounds: { lower: 't', upper: 0.25 } }), {}, /in step 3, above upper/],
    [square({ u: { finalTarget: 1 } }), {}, /without a finalWeight/],
    [square({ u: { target: 1e200 } }), {}, /beyond the range/],
    [square({ controlBounds }), { innerStart: 'zero' }, /only with a penalty/],
    [square(), { activeSets: 'merged', safeguard: true }, /needs nested/],
    [square(), { blockSolver: 'coupled', uzawaSteps: 2 }, /uzawaSteps does not go/],
  ])('is refused with the place of the fault, %#', (problem, options, message) => {
    expect(() => sqp(problem, options)).toThrow(message);
  });
});
