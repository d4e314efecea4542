// Control problems of every kind, each of which can be posed in any units. `units` has the factors on K, M and the state.
const triplets = (n, entries) => ({
  format: 'coo',
  shape: [n, n],
  row: entries.map(([i]) => i),
  col: entries.map(([, j]) => j),
  data: entries.map(([, , value]) => value),
});

/** The five-point matrix of a square grid with these entries. */
export function stencil(side, centre, beside, wind = 0) {
  const entries = [];
  for (let i = 0; i < side * side; i++) {
    const [x, y] = [i % side, Math.floor(i / side)];
    entries.push([i, i, typeof centre === 'function' ? centre(x, y) : centre]);
    const neighbours = [
      [x > 0, -1, wind],
      [x < side - 1, 1, -wind],
      [y > 0, -side, 0],
      [y < side - 1, side, 0],
    ];
    for (const [exists, step, skew] of neighbours)
      if (exists && beside !== 0) entries.push([i, i + step, beside * (1 + skew)]);
  }
  return triplets(side * side, entries);
}

export const onGrid = (side, f) =>
  Array.from({ length: side * side }, (_, i) =>
    f(((i % side) + 1) / (side + 1), (Math.floor(i / side) + 1) / (side + 1)),
  );

const wave = (x, y) => Math.sin(2 * Math.PI * x) * Math.sin(Math.PI * y) + x * y;

/** Three heaters, and a watched third of the grid. */
function placement(side, area) {
  const n = side * side;
  const heaters = Array.from({ length: n }, (_, i) => i).filter((i) => i % side < side / 2);
  return {
    observationMatrix: stencil(side, (x) => (x > side / 3 ? area : 0), 0),
    controlMatrix: {
      format: 'coo',
      shape: [n, 3],
      row: heaters,
      col: heaters.map((i) => Math.floor((3 * i) / n)),
      data: heaters.map(() => area),
    },
    controlMass: triplets(
      3,
      [0, 1, 2].map((j) => [j, j, (area * n) / 6]),
    ),
  };
}

function ownMatrices(
  { K, M, state },
  { side = 12, lumped, bounded, sparse, stateBounded, wind, placed, cost = 1e-4 },
) {
  const [area, control] = [M / (side + 1) ** 2, (K * state) / M];
  const problem = {
    type: 'linear-quadratic',
    stiffness: stencil(side, 4 * K, -K, wind),
    mass: lumped ? stencil(side, area, 0) : stencil(side, 0.6 * area, 0.1 * area),
    target: onGrid(side, (x, y) => state * wave(x, y)),
    controlCost: cost * (M / K) ** 2,
    ...(placed && placement(side, area)),
    ...(sparse && { sparsityCost: (2e-3 * state * M) / K }),
    ...(bounded && { controlBounds: { lower: -15 * control, upper: (placed ? 3 : 25) * control } }),
    ...(stateBounded && { stateBounds: { upper: (placed ? 0.05 : 0.4) * state } }),
  };
  return { problem, control };
}

function reactionDiffusion({ K, M, state }, { bounded, cost = 1e-3 }) {
  // M stands for the unit of time, and K for the weight of the whole objective.
  const control = state / M;
  const species = { diffusion: 1 / M, reaction: 1 / (M * state), weight: K };
  const problem = {
    type: 'reaction-diffusion',
    domain: { type: 'box', cells: [4, 4] },
    timeStep: 0.1 * M,
    steps: 4,
    u: { ...species, target: `${state / M}*t*(1 - x*y)` },
    v: { ...species, initial: state },
    controlCost: cost * K * M * M,
    ...(bounded && { controlBounds: { lower: 0, upper: 0.3 * control } }),
  };
  return { problem, control };
}

const KINDS = {
  'linear-quadratic': ownMatrices,
  'time-dependent'(units, options) {
    const { problem, control } = ownMatrices(units, { side: 8, ...options });
    return {
      problem: { ...problem, type: 'time-dependent', steps: 4, timeStep: (0.02 * units.M) / units.K },
      control,
    };
  },
  'time-periodic'(units, options) {
    const { problem, control } = ownMatrices(units, options);
    return { problem: { ...problem, type: 'time-periodic', frequency: (30 * units.K) / units.M }, control };
  },
  flow({ K, state }, { cost = 1e-4 }) {
    const target = [`${state}*sin(pi*x)^2*sin(2*pi*y)`, `${state}*x*y`];
    const problem = {
      type: 'flow',
      domain: { type: 'box', cells: [4, 4] },
      viscosity: K,
      wind: [5 * K, 0],
      target,
      controlCost: cost / K ** 2,
    };
    return { problem, control: K * state };
  },
  quasilinear({ K, M, state }, { bounded, cost = 1e-4 }) {
    // M is the area of the square.
    const [side, control] = [Math.sqrt(M), (K * state) / M];
    const problem = {
      type: 'quasilinear',
      domain: { type: 'box', cells: [6, 6], upper: [side, side] },
      diffusion: 0.1 * K,
      nonlinearity: (10 * K) / state ** 2,
      target: `${0.75 * state}*sin(pi*x/${side})*sin(pi*y/${side})`,
      controlCost: cost * (M / K) ** 2,
      ...(bounded && { controlBounds: { upper: 10 * control } }),
    };
    return { problem, control };
  },
  'reaction-diffusion': reactionDiffusion,
};

/** The problem, and the factor that the units put on its control. */
export const posedIn = (units, kind, options) => KINDS[kind](units, options);

const LQ = 'linear-quadratic';

/** Kind, options and method. */
export const CASES = [
  [LQ, {}, { type: 'auto' }],
  [LQ, { side: 24, bounded: true, sparse: true, wind: 0.3 }, { type: 'auto' }],
  [LQ, { bounded: true, stateBounded: true }, { type: 'auto' }],
  [LQ, { stateBounded: true }, { type: 'moreau-yosida' }],
  [LQ, { stateBounded: true, lumped: true }, { type: 'moreau-yosida', penalty: 1e-4 }],
  [LQ, {}, { type: 'all-at-once' }],
  [LQ, {}, { type: 'all-at-once', solver: 'bramble-pasciak-cg' }],
  [LQ, { bounded: true }, { type: 'active-set' }],
  [LQ, {}, { type: 'presb' }],
  [LQ, { bounded: true, sparse: true, lumped: true }, { type: 'semismooth-newton', formulation: 'reduced' }],
  [
    LQ,
    { bounded: true, sparse: true, lumped: true },
    { type: 'semismooth-newton', formulation: 'augmented' },
  ],
  ...['block-diagonal', 'block-triangular', 'reordered-triangular'].map((preconditioner) => [
    LQ,
    { side: 8, bounded: true, sparse: true },
    { type: 'interior-point', preconditioner },
  ]),
  [LQ, { side: 8, bounded: true }, { type: 'sequential-homotopy' }],
  [LQ, { side: 8, bounded: true }, { type: 'sequential-homotopy', innerSolver: 'matching' }],
  ['time-dependent', {}, { type: 'auto' }],
  ['time-dependent', { bounded: true, stateBounded: true }, { type: 'auto' }],
  ['time-periodic', {}, { type: 'auto' }],
  ['flow', {}, { type: 'auto' }],
  ['flow', {}, { type: 'presb', pressure: 'triangular' }],
  ['flow', {}, { type: 'presb', pressure: 'schur' }],
  ['quasilinear', { bounded: true }, { type: 'auto' }],
  ['reaction-diffusion', {}, { type: 'auto' }],
  ['reaction-diffusion', { bounded: true }, { type: 'auto' }],
  [LQ, { placed: true }, { type: 'auto' }],
  [LQ, { placed: true, bounded: true, sparse: true, wind: 0.3 }, { type: 'auto' }],
  [LQ, { placed: true, stateBounded: true }, { type: 'interior-point', preconditioner: 'reduced-hessian' }],
  ['time-dependent', { placed: true, bounded: true }, { type: 'auto' }],
  ['time-dependent', { placed: true, bounded: true, stateBounded: true }, { type: 'auto' }],
];
