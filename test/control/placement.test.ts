// Controls and observations that are not everywhere, against dense solutions and manufactured ones.
import { describe, expect, it } from 'vitest';
import { SetupCache } from '../../src/compute/setup-cache.js';
import { control } from '../support/control.js';
import {
  combined,
  denseOptimum,
  dot,
  edgeMassOf,
  massOf,
  overSteps,
  samplingOf,
  stiffnessOf,
  times,
  triangulation,
  zeros,
} from '../support/dense-control.js';
import { dense } from '../support/solve.js';

const { domain, where } = triangulation(4);
const { points, regions } = domain;
const nodes = points.map((_, i) => i);
const within = (cells) => (c) => Number(cells.includes(c));
const M = massOf(domain);
const ROBIN = edgeMassOf(domain, 'top');
const K = combined(
  [1, stiffnessOf(domain, (c) => (regions.steel.includes(c) ? 4 : 0.5))],
  [1, massOf(domain, (c) => c / 40)],
  [3, ROBIN],
);
const SOURCE = nodes.map(
  (i) =>
    dot(
      massOf(domain, within(regions.foam))[i],
      nodes.map(() => 0.4),
    ) +
    3 *
      0.1 *
      dot(
        ROBIN[i],
        nodes.map(() => 1),
      ),
);
const RIGHT = nodes.filter((i) => points[i][0] === 1);
const TARGET = points.map(([x, y]) => Math.sin(4 * y) - x / 2);
const SENSORS = [
  [0.1, 0.2],
  [0.45, 0.9],
  [0.9, 0.5],
  [0, 0.7],
];
const C = SENSORS.map((point) => samplingOf(domain, point));

const ON_MESH = {
  domain,
  coefficients: {
    diffusion: { regions: { steel: 4, foam: 0.5 } },
    reaction: { cells: domain.cells.map((_, c) => c / 40) },
  },
  boundary: [
    { type: 'dirichlet', on: ['right'], value: 0.05 },
    { type: 'robin', on: ['top'], coefficient: 3, value: 0.1 },
  ],
  source: { regions: { foam: 0.4 } },
};
const OWN = { stiffness: dense(K), mass: dense(M), source: SOURCE, fixed: { nodes: RIGHT, values: 0.05 } };

const strip = massOf(domain, within(where((_x, y) => y > 0.25 && y < 0.75)));
const atSensors = nodes.map((i) => nodes.map((j) => C.reduce((sum, row) => sum + row[i] * row[j], 0)));
const [wall, core] = [edgeMassOf(domain, 'left'), massOf(domain, within(regions.core))];
const heaters = M.map((row) =>
  [0, 1, 2].map((k) =>
    dot(
      row,
      points.map(([, y]) => Number(Math.floor(2.99 * y) === k)),
    ),
  ),
);
const heaterMass = [
  [0.4, 0.05, 0],
  [0.05, 0.3, 0],
  [0, 0, 0.2],
];

/** The fields of the request, and Q, B and R. */
const FORMS = {
  'a heated wall and a watched strip': [
    { ...ON_MESH, control: { on: ['left'] }, observation: { where: 'y > 0.25 && y < 0.75' } },
    strip,
    wall,
    wall,
  ],
  'a heated region and sensors': [
    { ...ON_MESH, control: { in: ['core'] }, observation: { points: SENSORS } },
    atSensors,
    core,
    core,
  ],
  'a control everywhere and a watched wall': [{ ...ON_MESH, observation: { on: ['left'] } }, wall, M, M],
  'three heaters as matrices': [
    {
      ...OWN,
      observationMatrix: dense(strip),
      controlMatrix: dense(heaters),
      controlMass: dense(heaterMass),
    },
    strip,
    heaters,
    heaterMass,
  ],
};
const CONSTRAINTS = {
  nothing: {},
  'control bounds and sparsity': { controlBounds: { lower: -3, upper: 4 }, sparsityCost: 1e-3 },
  'both bounds': { controlBounds: { lower: -3, upper: 4 }, stateBounds: { upper: 0.1 } },
};
const IN_TIME = {
  type: 'time-dependent',
  steps: 3,
  timeStep: 0.2,
  initialState: 0.05,
  terminalTarget: 0.3,
  terminalWeight: 0.5,
};
const COST = 1e-3;

const flat = (array) => array.columns?.flat() ?? array;
const expectNear = (found, exact, scale = Math.max(...exact.map(Math.abs))) =>
  expect(Math.max(...exact.map((value, i) => Math.abs(found[i] - value)))).toBeLessThanOrEqual(1e-6 * scale);

/** Solves densely with the result's active sets. That is the optimum if it is feasible and its multipliers have the right signs. */
function expectOptimal(problem, [Q, B, R], result) {
  const { steps = 1, timeStep: dt, sparsityCost = 0, controlBounds = {}, stateBounds = {} } = problem;
  const [weights, each] = dt
    ? [[dt / 2, dt, dt / 2], (value) => [value, value, value]]
    : [[1], (value) => [value]];
  const [y, u] = [flat(result.state), flat(result.control)];
  const [running, terminal, cost] = [
    overSteps(weights, Q),
    overSteps(dt ? [0, 0, 0.5] : [0], Q),
    overSteps(weights, R),
  ];
  const [target, last] = [each(TARGET).flat(), y.map(() => 0.3)];
  const kinks = cost.map(
    (row) =>
      sparsityCost *
      dot(
        row,
        u.map(() => 1),
      ),
  );
  const isAbsent = (j) => cost[j][j] === 0 || (R.length === nodes.length && RIGHT.includes(j % R.length));
  const isAt = (value, bound) => Math.abs(value - bound) < 1e-9;
  const heldControls = new Map(
    [...u.entries()]
      .filter(
        ([j, value]) =>
          isAbsent(j) ||
          (sparsityCost && value === 0) ||
          Object.values(controlBounds).some((bound) => isAt(value, bound)),
      )
      .map(([j, value]) => [j, isAbsent(j) ? 0 : value]),
  );
  const exact = denseOptimum({
    K: dt ? overSteps(each(1), combined([1, M], [dt, K]), M) : K,
    B: overSteps(each(dt ?? 1), B),
    Q: combined([1, running], [1, terminal]),
    R: cost,
    cost: COST,
    load: times(running, target).map((value, k) => value + dot(terminal[k], last)),
    source: y.map(
      (_, k) =>
        (dt ?? 1) * SOURCE[k % nodes.length] +
        (dt && k < nodes.length
          ? dot(
              M[k],
              nodes.map(() => 0.05),
            )
          : 0),
    ),
    slopes: u.map((value, j) => kinks[j] * Math.sign(value)),
    fixedStates: new Map([...y.keys()].filter((k) => RIGHT.includes(k % nodes.length)).map((k) => [k, 0.05])),
    heldStates: new Map([...y.entries()].filter(([, value]) => isAt(value, stateBounds.upper))),
    heldControls,
  });
  expect(y).toHaveLength(steps * nodes.length);
  expectNear(y, exact.state);
  expectNear(u, exact.control);
  const scale = Math.max(...times(running, target).map(Math.abs));
  if (problem.controlBounds) {
    const multipliers = exact.ofControl.map((slope, j) => (heldControls.has(j) && u[j] !== 0 ? slope : 0));
    expectNear(flat(result.controlMultipliers), multipliers, 1e-2 * scale);
    expect(u.every((value, j) => value >= -3 && value <= 4 && value * multipliers[j] <= 0)).toBe(true);
    expect(
      u.every((value, j) => value !== 0 || isAbsent(j) || Math.abs(exact.ofControl[j]) <= kinks[j]),
    ).toBe(true);
  }
  if (problem.stateBounds) {
    const multipliers = exact.ofState.map((slope, k) => (isAt(y[k], 0.1) ? slope : 0));
    expectNear(flat(result.stateMultipliers), multipliers, scale);
    expect(Math.min(...multipliers)).toBeLessThan(0);
    expect(y.every((value, k) => value <= 0.1 && multipliers[k] <= 0)).toBe(true);
  }
  const half = (A, x, from) => {
    const miss = x.map((value, k) => value - (from?.[k] ?? 0));
    return dot(miss, times(A, miss)) / 2;
  };
  const terms = {
    tracking: half(running, y, target),
    control: COST * half(cost, u),
    ...(sparsityCost && { sparsity: dot(kinks, u.map(Math.abs)) }),
    ...(dt && { terminal: half(terminal, y, last) }),
  };
  expect(result.objectiveTerms).toEqual(
    Object.fromEntries(Object.entries(terms).map(([name, value]) => [name, expect.closeTo(value, 11)])),
  );
  expect(Object.values(result.objectiveTerms).reduce((a, b) => a + b)).toBe(result.objective);
}

describe.each(Object.entries(FORMS))('%s', (_name, [fields, ...matrices]) => {
  describe.each([
    ['steady', { type: 'linear-quadratic' }],
    ['in time', IN_TIME],
  ])('%s', (_when, time) => {
    it.each(Object.entries(CONSTRAINTS))('has the dense optimum under %s', (_, constraints) => {
      const problem = { ...fields, ...time, ...constraints, target: TARGET, controlCost: COST };
      const methods = [
        { type: 'auto' },
        { type: 'interior-point', preconditioner: 'reduced-hessian' },
        ...(constraints.stateBounds
          ? []
          : [
              { type: 'semismooth-newton', innerSolver: 'direct' },
              { type: 'semismooth-newton', stiffnessPreconditioner: { type: 'ilu' } },
            ]),
      ];
      for (const method of methods) {
        const result = control({ problem, method, tolerance: 1e-10 });
        expect([method, result.status, result.warnings]).toEqual([method, 'converged', []]);
        expectOptimal(problem, matrices, result);
      }
    });
  });
});

const WALL = {
  type: 'linear-quadratic',
  ...FORMS['a heated wall and a watched strip'][0],
  target: TARGET,
  controlCost: COST,
};

describe('other ways to say the same', () => {
  it('takes a reading for each sensor as the target', () => {
    const problem = { ...WALL, observation: { points: SENSORS } };
    const [nodal, read] = [TARGET, times(C, TARGET)].map((target) =>
      control({ problem: { ...problem, target } }),
    );
    expectNear(read.control, nodal.control);
    expect(read.objective).toBeCloseTo(nodal.objective, 10);
  });

  it('takes a coefficient and a source by node', () => {
    const byNodes = { nodes: points.map(([x, y]) => 1 + x + 2 * y) };
    const [nodal, formula] = [byNodes, '1 + x + 2*y'].map((field) =>
      control({ problem: { ...WALL, coefficients: { diffusion: field }, source: field } }),
    );
    expectNear(nodal.control, formula.control);
  });

  it('needs no mass where Q, B and R are given', () => {
    const problem = {
      type: 'linear-quadratic',
      ...FORMS['three heaters as matrices'][0],
      target: TARGET,
      controlCost: COST,
    };
    expectNear(control({ problem: { ...problem, mass: undefined } }).control, control({ problem }).control);
  });

  it('tracks the last step alone without a target', () => {
    const problem = { ...WALL, ...IN_TIME, target: undefined };
    const [alone, outweighed] = [
      problem,
      { ...problem, target: 0, terminalWeight: 0.5e9, controlCost: 1e9 * COST },
    ].map((own) => control({ problem: own }));
    expect(alone.objectiveTerms.tracking).toBe(0);
    expectNear(flat(alone.control), flat(outweighed.control));
  });

  it.each(['direct', 'block-triangular'])(
    'adds a terminal term to a distributed problem under %s',
    (preconditioner) => {
      const problem = {
        ...ON_MESH,
        ...IN_TIME,
        ...CONSTRAINTS['control bounds and sparsity'],
        target: TARGET,
        controlCost: COST,
      };
      expectOptimal(
        problem,
        [M, M, M],
        control({ problem, method: { type: 'interior-point', preconditioner }, tolerance: 1e-10 }),
      );
    },
  );

  it('heats a body that floats, whose K is singular', () => {
    const { status, state } = control({
      problem: { ...WALL, coefficients: {}, source: 0, boundary: [], target: 2 },
    });
    expect(status).toBe('converged');
    expectNear(
      state,
      state.map(() => 2),
    );
  });
});

// Each has the optimum y, with u = p / controlCost where the control acts, for a cost of 1 and a diffusion of 1.
const MANUFACTURED = {
  // y = exp(x) cos(pi y), p = (1 - x)^2 (1 + 2 x) cos(pi y): dp/dn = 0 on the left, where the flux is p - 2 cos(pi y).
  'a flux through a wall': {
    fields: {
      control: { on: ['left'] },
      boundary: [
        { type: 'dirichlet', on: ['right'], value: 'exp(1)*cos(pi*y)' },
        { type: 'neumann', on: ['left'], flux: '-2*cos(pi*y)' },
      ],
      source: '(pi^2 - 1)*exp(x)*cos(pi*y)',
      target: '(exp(x) + 6 - 12*x + pi^2*(1 - x)^2*(1 + 2*x))*cos(pi*y)',
    },
    state: (x, y) => Math.exp(x) * Math.cos(Math.PI * y),
    control: (x, y) => (x === 0 ? Math.cos(Math.PI * y) : 0),
  },
  // y = x, p = 1 - x^2 / 3 left of the middle and linear right of it, with p' + 4 p / 9 = 0 at x = 1.
  'regions and a Robin wall': {
    fields: {
      control: { where: 'x > 0.5' },
      observation: { where: 'x < 0.5' },
      boundary: [
        { type: 'robin', on: ['right'], coefficient: 4 / 9, value: 13 / 4 },
        { type: 'neumann', on: ['left'], flux: -1 },
      ],
      source: '-(x > 0.5)*(13/12 - x/3)',
      target: 'x + 2/3',
    },
    state: (x) => x,
    control: (x) => (x >= 0.5 ? 13 / 12 - x / 3 : 0),
    isNodallyExact: true,
  },
  // y = cosh(x), p = cosh(x) / 2 with a reaction of 1: the miss on the right is dp/dn, and u = p everywhere.
  'a watched wall': {
    fields: {
      observation: { on: ['right'] },
      coefficients: { reaction: 1 },
      boundary: [{ type: 'neumann', on: ['right'], flux: Math.sinh(1) }],
      source: '-(exp(x) + exp(-x))/4',
      target: Math.cosh(1) + Math.sinh(1) / 2,
    },
    state: (x) => Math.cosh(x),
    control: (x) => Math.cosh(x) / 2,
  },
};

describe('a manufactured optimum', () => {
  const errorOf = ({ fields, ...exact }, cells, element) => {
    const result = control({
      problem: {
        type: 'linear-quadratic',
        domain: { type: 'box', cells: [cells, cells], element },
        controlCost: 1,
        ...fields,
      },
    });
    const at = (k) => [(k % (cells + 1)) / cells, Math.floor(k / (cells + 1)) / cells];
    return ['state', 'control'].map((name) =>
      Math.max(...result[name].map((value, k) => Math.abs(value - exact[name](...at(k))))),
    );
  };

  it.each(Object.entries(MANUFACTURED))('with %s is met at second order', (_, manufactured) => {
    const [coarse, fine] = [16, 32].map((cells) => errorOf(manufactured, cells, 'quadrilateral'));
    if (manufactured.isNodallyExact) expect(Math.max(...coarse, ...fine)).toBeLessThan(1e-7);
    else for (const k of [0, 1]) expect(Math.log2(coarse[k] / fine[k])).toBeCloseTo(2, 1);
  });

  it('with a sensor is met at second order', () => {
    // On a strip one cell wide the problem is one of x alone.
    const [coarse, fine] = [8, 16].map((cells) => {
      const { state } = control({
        problem: {
          type: 'linear-quadratic',
          domain: { type: 'box', cells: [cells, 1] },
          coefficients: { reaction: 1 },
          boundary: [{ type: 'dirichlet', on: ['left', 'right'] }],
          observation: { points: [[0.5, 0.5]] },
          target: 1,
          controlCost: 0.01,
        },
      });
      // The Green's function g at the sensor gives y(0.5) = s / (s + cost), where s is the integral of g^2.
      const s = (Math.sinh(1) - 1) / (8 * Math.cosh(0.5) ** 2);
      return Math.abs(state[cells / 2] - s / (s + 0.01));
    });
    expect(Math.log2(coarse / fine)).toBeCloseTo(2, 1);
  });

  it('with a terminal target is met at first order in time', () => {
    // With no flux the state is uniform: y' = u, so u = 1 / (cost + 1) throughout, and y(1) is as much.
    const [coarse, fine] = [20, 40].map((steps) => {
      const { state } = control({
        problem: {
          type: 'time-dependent',
          domain: { type: 'box', cells: [1, 1] },
          boundary: [],
          steps,
          timeStep: 1 / steps,
          terminalTarget: 1,
          controlCost: 1,
        },
      });
      return Math.abs(state.columns.at(-1)[0] - 0.5);
    });
    expect(Math.log2(coarse / fine)).toBeCloseTo(1, 0);
  });
});

describe('the reduced Hessian', () => {
  const heatedWall = (cells, changes) => ({
    type: 'linear-quadratic',
    domain: { type: 'box', cells: [cells, cells] },
    boundary: [{ type: 'dirichlet', on: ['right'] }],
    control: { on: ['left'] },
    observation: { where: 'x > 0.2 && x < 0.4' },
    target: '0.3 + 0.2*sin(3*pi*y)',
    controlBounds: { lower: -2, upper: 2 },
    ...changes,
  });

  it.each([1e-2, 1e-8])('takes few steps and a low rank on any mesh at a cost of %d', (controlCost) => {
    for (const cells of [40, 120]) {
      const { status, iterations, innerIterations, details } = control({
        problem: heatedWall(cells, { controlCost }),
      });
      expect([status, iterations <= 5, innerIterations <= 10, details.hessianRank <= 32]).toEqual([
        'converged',
        true,
        true,
        true,
      ]);
    }
  });

  it('is taken from an earlier job by one with a start, if the matrices are the same', () => {
    const cache = new SetupCache(2 ** 28);
    const problem = {
      type: 'linear-quadratic',
      domain: { type: 'box', cells: [20, 20] },
      control: { where: 'x < 0.5' },
      target: 'x*y',
      controlCost: 1e-7,
      controlBounds: { lower: -20, upper: 25 },
    };
    const { state, control: u, adjoint } = control({ problem }, { cache });
    const held = cache.reclaimableBytes();
    const bytesAfter = (changes) => {
      const request = { problem: { ...problem, ...changes }, start: { state, control: u, adjoint } };
      expect(control(request, { cache })).toMatchObject({
        status: 'converged',
        control: control(request).control,
      });
      return cache.reclaimableBytes();
    };
    expect(held).toBeGreaterThan(0);
    expect(bytesAfter({ target: 'x*y + 0.01*x' })).toBe(held);
    expect(bytesAfter({ coefficients: { diffusion: 1.01 } })).toBeGreaterThan(held);
  });

  it('gives way to factors where K is singular but for rounding', () => {
    // Nothing holds the state where the wind enters, so it answers a load with a gain of exp(100).
    const problem = heatedWall(40, {
      control: { where: 'x < 0.6' },
      coefficients: { diffusion: 0.01, wind: [1, 0.3] },
      controlCost: 1e-4,
    });
    const exact = control({ problem, method: { type: 'interior-point', preconditioner: 'direct' } });
    expect(control({ problem }).objective / exact.objective).toBeCloseTo(1, 6);
  });

  it('agrees with factors under a wind, with many controls, and with multigrid for K', () => {
    const problem = heatedWall(40, {
      control: { where: 'x < 0.6' },
      boundary: [{ type: 'dirichlet', on: ['left'] }],
      coefficients: { diffusion: 0.01, wind: [1, 0.3] },
      controlCost: 1e-4,
    });
    const exact = control({ problem, method: { type: 'interior-point', preconditioner: 'direct' } });
    for (const type of ['direct', 'amg']) {
      const result = control({
        problem,
        method: { type: 'semismooth-newton', stiffnessPreconditioner: { type } },
      });
      expect([result.status, result.warnings]).toEqual(['converged', []]);
      expectNear(result.control, exact.control, 20);
    }
  });
});

it('goes on with barrier steps after a polish that fixes too much', () => {
  const problem = {
    type: 'time-dependent',
    steps: 6,
    timeStep: 50,
    initialState: 293,
    domain: { type: 'box', cells: [14, 14] },
    coefficients: { diffusion: 1e-3 },
    boundary: [{ type: 'dirichlet', on: ['right'], value: 293 }],
    control: { on: ['left', 'top'] },
    observation: { where: 'x > 0.4 && x < 0.7' },
    target: '293 + 0.3 + 0.3*sin(5*y + x)',
    controlCost: 0.01,
    sparsityCost: 1,
    stateBounds: { upper: 293.4 },
  };
  expect(control({ problem })).toMatchObject({ status: 'converged', boundViolation: 0 });
});

describe('a fault is refused with its field', () => {
  const own = {
    type: 'linear-quadratic',
    ...FORMS['three heaters as matrices'][0],
    target: 1,
    controlCost: 1,
  };
  const twoBodies = combined(
    [1, stiffnessOf(domain, (c) => Number(regions.core.includes(c)))],
    [1, zeros(25).map((row, i) => row.with(i, Number(core[i][i] === 0)))],
  );
  it.each([
    [{ ...WALL, control: { in: ['cor'] } }, 'unknown-region', /problem\.control\.in.*"steel"/],
    [{ ...WALL, observation: { on: ['lft'] } }, 'unknown-boundary', /problem\.observation\.on/],
    [{ ...WALL, observation: { where: 'x > 2' } }, 'empty-region', /problem\.observation\.where/],
    [
      {
        ...WALL,
        observation: {
          points: [
            [0.5, 0.5],
            [1.01, 0.5],
          ],
        },
      },
      'outside-mesh',
      /problem\.observation\.points\[1\]/,
    ],
    [{ ...WALL, observation: { points: [[0.5, 0.5, 0]] } }, 'size-mismatch', /problem\.observation\.points/],
    [{ ...WALL, control: { on: ['right'] } }, 'nothing-to-control', /problem\.control/],
    [
      { ...WALL, coefficients: { diffusion: { regions: { steel: 1 } } } },
      'invalid-request',
      /diffusion\.regions.*"foam"/,
    ],
    [
      { ...WALL, coefficients: { diffusion: { regions: { steel: 1, foam: 0 } } } },
      'not-elliptic',
      /diffusion/,
    ],
    [
      { ...WALL, source: { regions: { steel: 1, core: 2 } } },
      'conflicting-options',
      /problem\.source\.regions.*share/,
    ],
    [
      { ...WALL, source: { cells: [1, 2] } },
      'size-mismatch',
      /problem\.source\.cells.*32, one for each cell/,
    ],
    [
      {
        ...WALL,
        observation: {
          points: [
            [0.5, 0.5],
            [0.2, 0.5],
          ],
        },
        target: [1, 2, 3],
      },
      'size-mismatch',
      /problem\.target.*2, one for each sensor, or 25/,
    ],
    [
      { ...WALL, boundary: [{ type: 'robin', coefficient: -1 }] },
      'not-elliptic',
      /boundary\[0\]\.coefficient/,
    ],
    [{ ...WALL, controlMass: dense(M) }, 'conflicting-options', /problem\.controlMass/],
    [{ ...own, observation: { where: 1 } }, 'conflicting-options', /problem\.observation needs a domain/],
    [{ ...own, observationMatrix: dense(combined([-1, strip])) }, 'not-convex', /problem\.observationMatrix/],
    [
      { ...own, observationMatrix: dense(combined([1, stiffnessOf(domain, () => 1)], [-1, M])) },
      'not-convex',
      /negative eigenvalue/,
    ],
    [{ ...own, observationMatrix: dense(heaterMass) }, 'size-mismatch', /problem\.observationMatrix/],
    [{ ...own, controlMass: undefined }, 'size-mismatch', /problem\.controlMass, 3 x 3/],
    [
      {
        ...own,
        controlMass: dense([
          [1, 2, 0],
          [2, 1, 0],
          [0, 0, 1],
        ]),
      },
      'not-positive-definite',
      /problem\.controlMass/,
    ],
    [
      { ...own, controlBounds: { upper: [1, 2] } },
      'size-mismatch',
      /problem\.controlBounds\.upper.*3, one for each control/,
    ],
    [
      { type: 'quasilinear', domain, boundary: ON_MESH.boundary, target: 1, controlCost: 1 },
      'unsupported-problem',
      /boundary\[1\]/,
    ],
  ])('%#', (problem, code, message) => {
    expect(() => control({ problem })).toThrow(
      expect.objectContaining({ code, message: expect.stringMatching(message) }),
    );
  });

  it('as is a singular K, by the reduced Hessian alone', () => {
    const problem = { ...own, stiffness: dense(twoBodies) };
    expect(() =>
      control({ problem, method: { type: 'semismooth-newton', innerSolver: 'reduced-hessian' } }),
    ).toThrow(
      expect.objectContaining({
        code: 'singular-state-equation',
        message: expect.stringMatching(/problem\.stiffness/),
      }),
    );
    expect(control({ problem }).status).toBe('converged');
  });

  it.each([
    { type: 'all-at-once' },
    { type: 'active-set' },
    { type: 'moreau-yosida' },
    { type: 'presb' },
    { type: 'sequential-homotopy' },
    { type: 'semismooth-newton', formulation: 'reduced' },
    { type: 'interior-point', preconditioner: 'block-triangular' },
  ])('and %j with the methods that can', (method) => {
    expect(() => control({ problem: WALL, method })).toThrow(
      /not everywhere.*Use interior-point.*semismooth-newton/,
    );
  });
});

describe('two bodies that do not touch', () => {
  // Two bars of 300 nodes, of which only the first is cooled.
  const [length, shape] = [300, (cols) => [2 * length, cols]];
  const entries = Array.from({ length: 2 * length - 1 }, (_, i) => i)
    .filter((i) => i !== length - 1)
    .flatMap((i) => [
      [i, i, 1],
      [i + 1, i + 1, 1],
      [i, i + 1, -1],
      [i + 1, i, -1],
    ]);
  const sparse = (cols, list) => {
    const [row, col, data] = [0, 1, 2].map((k) => list.map((entry) => entry[k]));
    return { format: 'coo', shape: shape(cols), row, col, data };
  };
  const bars = (heated, watched) => ({
    type: 'linear-quadratic',
    stiffness: sparse(2 * length, [...entries, [0, 0, 1]]),
    controlMatrix: sparse(
      2,
      heated.map((node, j) => [node, j, 1]),
    ),
    controlMass: dense([
      [1, 0],
      [0, 1],
    ]),
    observationMatrix: sparse(
      2 * length,
      watched.map((node) => [node, node, 1]),
    ),
    source: Array.from({ length: 2 * length }, (_, i) => (i === 400 ? -3 : 0)),
    target: 4,
    controlCost: 1,
  });

  it('are solved by auto where a heater balances the one that floats', () => {
    const { status, state, control: u, warnings } = control({ problem: bars([0, 500], [0, 450]) });
    expect([status, warnings]).toEqual(['converged', []]);
    [u[0], u[1], state[450], state[500]].forEach((value, k) =>
      expect(value).toBeCloseTo([2, 3, 4, 154][k], 6),
    );
  });

  it('get a warning where nothing sets its level', () => {
    const { control: u, warnings } = control({ problem: bars([0, 500], [0]) });
    expect(warnings).toEqual([expect.stringMatching(/singular on the body of node 300/)]);
    expect(u[1]).toBeCloseTo(3, 6);
  });

  it('are refused where no control reaches it', () => {
    expect(() => control({ problem: bars([0, 5], [0, 450]) })).toThrow(
      expect.objectContaining({
        code: 'singular-state-equation',
        message: expect.stringMatching(/node 300.*problem\.stiffness/),
      }),
    );
  });
});

it.each([{}, { type: 'time-dependent', steps: 2, timeStep: 1 }])(
  'warns of an observation on a prescribed boundary, in %j',
  (kind) => {
    const problem = {
      type: 'linear-quadratic',
      domain,
      observation: { on: ['top'] },
      target: 1,
      controlCost: 1,
      ...kind,
    };
    expect(control({ problem }).warnings).toEqual([
      expect.stringMatching(/problem\.observation sees no node.*problem\.boundary/),
    ]);
  },
);
