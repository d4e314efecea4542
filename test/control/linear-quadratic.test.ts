import { describe, expect, it } from 'vitest';
import { heatedSquare } from '../../src/schema/control/define.js';
import { control } from '../support/control.js';
import { dense, relativeDistance } from '../support/solve.js';

const BOUNDED = heatedSquare({
  domain: { type: 'box', cells: [8, 8] },
  controlBounds: { lower: -20, upper: 20 },
});
const IDENTITY = dense([
  [1, 0],
  [0, 1],
]);
const PAIR = {
  type: 'linear-quadratic',
  stiffness: dense([
    [2, -1],
    [-1, 2],
  ]),
  mass: IDENTITY,
  target: [1, 2],
  controlCost: 0.1,
};

describe('a problem on a domain', () => {
  it.each(['triangle', 'quadrilateral'])(
    'has the linear state of its boundary data and source on %s cells',
    (element) => {
      const exact = '1 + 2*x + y';
      const { state, objective } = control({
        problem: {
          type: 'linear-quadratic',
          domain: { type: 'box', cells: [3, 2], element },
          coefficients: { diffusion: 0.01, wind: [1, 'x'], reaction: 3 },
          boundary: [
            { type: 'dirichlet', on: ['left', 'bottom'], value: exact },
            { type: 'neumann', on: ['right'], flux: 0.02 },
            { type: 'neumann', on: ['top'], flux: 0.01 },
          ],
          source: `2 + x + 3*(${exact})`,
          target: exact,
          controlCost: 1,
          controlBounds: { lower: 0, upper: 0 },
        },
      });
      expect(
        relativeDistance(
          state,
          state.map((_, node) => 1 + (2 * (node % 4)) / 3 + Math.floor(node / 4) / 2),
        ),
      ).toBeLessThan(1e-9);
      expect(objective).toBeLessThan(1e-15);
    },
  );

  it('needs no Dirichlet part, although K is then singular', () => {
    const problem = heatedSquare({ boundary: [], target: 'cos(pi*x)', controlCost: 1e-2 });
    for (const type of ['auto', 'all-at-once'])
      expect(control({ problem, method: { type } }).state[0]).toBeCloseTo(1 / (1 + 1e-2 * Math.PI ** 4), 2);
  });

  it('takes few steps at a cost of 1e-8, with multigrid', () => {
    const problem = {
      ...BOUNDED,
      domain: { type: 'box', cells: [60, 60] },
      controlCost: 1e-8,
      lumpMass: true,
    };
    const { status, iterations, method } = control({ problem });
    expect([status, method.stiffnessPreconditioner.type]).toEqual(['converged', 'amg']);
    expect(iterations).toBeLessThan(30);
  });

  it('hands over to the interior point method where a tiny cost makes it crawl', () => {
    const problem = heatedSquare({
      domain: { type: 'box', cells: [24, 24] },
      coefficients: { diffusion: 0.01, wind: ['y - 0.5', '0.5 - x'] },
      controlCost: 1e-10,
      controlBounds: { lower: -1, upper: 1 },
    });
    const { status, iterations, warnings, objective } = control({ problem });
    expect([status, warnings]).toEqual(['converged', [expect.stringMatching(/interior-point took over/)]]);
    expect(iterations).toBeLessThan(50);
    expect(objective).toBeCloseTo(control({ problem, method: { type: 'interior-point' } }).objective, 10);
  });

  it('has no control matrix where the mesh resolves the wind', () => {
    const windy = (speed) =>
      heatedSquare({ type: 'time-periodic', frequency: 1, coefficients: { wind: [speed, 0] } });
    expect(control({ problem: windy(1) }).status).toBe('converged');
    expect(() => control({ problem: windy(1000) })).toThrow(/supg to false.*No other method/);
  });

  it.each(['auto', 'active-set'])(
    '%s: is infeasible if insulated walls keep in a heat that cannot be turned off',
    (type) => {
      const problem = { ...BOUNDED, boundary: [], controlBounds: { lower: 1, upper: 3 } };
      expect(() => control({ problem, method: { type } })).toThrow(
        expect.objectContaining({ code: 'infeasible' }),
      );
    },
  );
});

describe('own matrices', () => {
  it('give one answer whether fixed nodes are listed, are identity rows or were eliminated', () => {
    const whole = {
      ...PAIR,
      mass: dense([
        [1, 0, 0],
        [0, 1, 0],
        [0, 0, 1],
      ]),
      target: [5, 1, 2],
    };
    const rows = [
      [-1, 2, -1],
      [0, -1, 2],
    ];
    const listed = control({
      problem: { ...whole, stiffness: dense([[1, -1, 0], ...rows]), fixed: { nodes: [0], values: [5] } },
    });
    const marked = control({
      problem: {
        ...whole,
        stiffness: dense([[2, 0, 0], ...rows]),
        source: [10, 0, 0],
        fixed: { nodes: 'identity-rows' },
      },
    });
    const condensed = control({ problem: { ...PAIR, source: [5, 0] } });
    for (const { state, objective } of [listed, marked]) {
      expect(relativeDistance(state, [5, ...condensed.state])).toBeLessThan(1e-12);
      expect(objective).toBeCloseTo(condensed.objective, 12);
    }
  });

  it.each([{}, { type: 'time-dependent', timeStep: 1, steps: 2 }])(
    'leave a node free whose bound is null: %j',
    (time) => {
      const [gaps, wide] = [null, 1e3].map((far) =>
        control({
          problem: {
            ...PAIR,
            ...time,
            controlBounds: { upper: [far, 1] },
            stateBounds: { upper: [0.5, far] },
          },
        }),
      );
      expect(gaps.objective).toBeCloseTo(wide.objective, 8);
      expect(gaps.objective).toBeGreaterThan(control({ problem: { ...PAIR, ...time } }).objective + 0.1);
    },
  );

  it('take the load of the target in its place', () => {
    const loaded = control({ problem: { ...PAIR, target: undefined, targetLoad: [1, 2] } });
    expect(loaded.objective).toBeCloseTo(control({ problem: PAIR }).objective - 2.5, 12);
  });
});

describe('bounds on the state', () => {
  const problem = heatedSquare({ domain: { type: 'box', cells: [8, 8] }, stateBounds: { upper: 0.3 } });

  it.each([true, false])('are passed under a penalty, which says so (lumped: %s)', (lumpMass) => {
    const [exact, penalised] = [{}, { penalty: 1e-5, levels: 2 }].map((options) =>
      control({ problem: { ...problem, lumpMass }, method: { type: 'moreau-yosida', ...options } }),
    );
    expect([exact.status, penalised.status]).toEqual(['converged', 'converged']);
    expect(exact.boundViolation).toBeLessThan(1e-8);
    expect(penalised.boundViolation).toBe(Math.max(...penalised.state) - 0.3);
    expect(penalised.boundViolation).toBeGreaterThan(1e-6);
    expect(penalised.warnings.join()).toMatch(/penalised problem/);
    expect(penalised.details.penalisedObjective).toBeLessThan(exact.objective);
    expect(penalised.details.penalisedObjective).toBeGreaterThan(0.999 * exact.objective);
  });

  it('name the kink of a consistent penalty, if the sets cycle on it', () => {
    const { status, diagnosis } = control({
      problem: { ...problem, domain: { type: 'box', cells: [32, 32] } },
      method: { type: 'moreau-yosida', levels: 3 },
    });
    expect([status, diagnosis]).toEqual(['stagnated', expect.stringMatching(/cycle.*lumpMass/)]);
  });

  it('are nested on own levels', () => {
    const coarse = { ...PAIR, stateBounds: { upper: 0.5 } };
    const coarseLevels = [{ problem: coarse, prolongation: IDENTITY }];
    const { iterations, details } = control({
      problem: coarse,
      method: { type: 'moreau-yosida', coarseLevels },
    });
    expect([iterations, details.coarseLevels.length]).toEqual([1, 1]);
  });

  it('are called infeasible if the control cannot meet them', () => {
    const unreachable = { ...PAIR, controlBounds: { upper: 1 }, stateBounds: { lower: 2 } };
    expect(control({ problem: unreachable, method: { type: 'moreau-yosida' } }).diagnosis).toMatch(
      /infeasible/,
    );
  });
});

describe.each(['active-set', 'semismooth-newton', 'moreau-yosida'])('%s', (type) => {
  const request = { problem: BOUNDED, method: { type } };

  it('goes on from a warm start', () => {
    const { state, control: u, adjoint, iterations } = control(request);
    expect(control({ ...request, start: { state, control: u, adjoint } }).iterations).toBe(0);
    expect(control({ ...request, start: { control: u } }).iterations).toBeLessThan(iterations);
  });

  it('returns an iterate on a cancel, and shows inner steps within outer ones', () => {
    const seen = [];
    const interruption = () =>
      seen.some(({ outer, phase }) => !outer && phase === type) ? 'cancelled' : undefined;
    const result = control(request, { supervisor: { interruption, onProgress: (step) => seen.push(step) } });
    expect([result.status, result.iterations, result.state.length]).toEqual(['cancelled', 1, 81]);
    expect(seen[0]).toMatchObject({ outer: [{ phase: type }] });
  });

  it('stops at maxIterations, and at what rounding allows', () => {
    expect(control({ ...request, maxIterations: 1 })).toMatchObject({
      status: 'max-iterations',
      iterations: 1,
    });
    expect(control({ ...request, tolerance: 1e-30 }).status).toBe('stagnated');
  });
});

describe('a start from a target that differs by 1%', () => {
  const share = (problem) => {
    const { state, control: u, adjoint } = control({ problem });
    const nearby = { ...problem, target: `1.01*(${problem.target})` };
    const [cold, warm] = [undefined, { state, control: u, adjoint }].map((start) =>
      control({ problem: nearby, start }),
    );
    expect(
      relativeDistance(...[warm, cold].map(({ control: own }) => own.columns?.flat() ?? own)),
    ).toBeLessThan(1e-6);
    return warm.innerIterations / cold.innerIterations;
  };
  const domain = { type: 'box', cells: [24, 24] };

  it('needs no step without bounds', () => expect(share(heatedSquare({ domain }))).toBe(0));

  it('needs less than half the steps in time', () => {
    const problem = { ...BOUNDED, domain, type: 'time-dependent', steps: 6, timeStep: 0.05 };
    expect(share(problem)).toBeLessThan(0.5);
  });
});

it('names a cycle of active sets, which the defaults get past', () => {
  const problem = heatedSquare({
    domain: { type: 'box', cells: [8, 8] },
    target: 'x*y',
    controlCost: 1e-8,
    controlBounds: { lower: -5, upper: 5 },
  });
  expect(control({ problem, method: { type: 'active-set', multiplierWeight: 1e12 } }).diagnosis).toMatch(
    /cycle/,
  );
  expect(control({ problem, method: { type: 'active-set' } }).status).toBe('converged');
});

it.each([
  ['crossed-bounds', { ...PAIR, controlBounds: { lower: [0, 2], upper: 1 } }],
  ['size-mismatch', { ...PAIR, target: [1, 2, 3] }],
  [
    'not-symmetric',
    {
      ...PAIR,
      mass: dense([
        [1, 0.5],
        [0, 1],
      ]),
    },
  ],
  [
    'not-positive-definite',
    {
      ...PAIR,
      mass: dense([
        [1, 2],
        [2, 1],
      ]),
    },
  ],
  ['field-mismatch', { ...PAIR, target: { real: [1, 2], imag: [0, 1] } }],
  ['unknown-variable', { ...PAIR, target: 'x' }],
  ['unknown-variable', heatedSquare({ source: 't' })],
  ['index-out-of-range', { ...PAIR, fixed: { nodes: [2] } }],
  ['overflow', { ...PAIR, target: [1e300, 1] }],
  ['conflicting-options', heatedSquare({ mass: IDENTITY })],
  ['unknown-boundary', heatedSquare({ boundary: [{ type: 'dirichlet', on: ['inlet'] }] })],
  ['not-elliptic', heatedSquare({ coefficients: { diffusion: 'x - 0.5' } })],
  ['infeasible', heatedSquare({ stateBounds: { lower: 0.1 } })],
])('refuses with %s', (code, problem) => {
  expect(() => control({ problem })).toThrow(expect.objectContaining({ code }));
});
