import { controlled } from '../control-requests.js';
import { attempt, normOf, solved } from '../requests.js';
import { atMost, type Band, type Row, type Table, within } from '../table.js';
import { AMG_INSIDE, controlSystem, COSTS, EXACT, periodicControl } from './two-by-two.js';

const FREQUENCIES = [1e-2, 1, 10, 1e2, 1e3, 1e4];
/** Stands for no convergence within as many steps. */
const NONE = 1000;
const VALUES = within({ share: 1e-6 });
const STEPS: Band = {
  text: '±1 up to 20 steps, else 5% or ±2',
  holds: (ours, reference) =>
    Math.abs(ours - reference) <=
    (reference <= 20 ? 1 : reference === NONE ? 0 : Math.max(2, 0.05 * reference)),
};

/** For each variant and control cost: the counts in 2D at h = 2^-7, and in 3D at h = 2^-4. */
const COUNTS: Record<string, number[][][]> = {
  modified: [
    [
      [9, 9, 10, 24, 246, NONE],
      [9, 9, 9, 25, 239, NONE],
    ],
    [
      [12, 12, 12, 18, 139, NONE],
      [12, 12, 12, 18, 128, NONE],
    ],
    [
      [12, 12, 12, 12, 27, 248],
      [10, 10, 10, 12, 26, 106],
    ],
    [
      [11, 11, 11, 11, 12, 27],
      [8, 8, 9, 9, 10, 17],
    ],
  ],
  standard: [
    [
      [9, 9, 9, 7, 5, 4],
      [9, 9, 9, 7, 4, 3],
    ],
    [
      [12, 12, 12, 11, 6, 4],
      [12, 12, 12, 10, 6, 4],
    ],
    [
      [12, 12, 12, 12, 10, 6],
      [10, 10, 10, 10, 10, 5],
    ],
    [
      [11, 11, 11, 11, 11, 10],
      [8, 8, 8, 9, 9, 8],
    ],
  ],
  'block-diagonal': [
    [
      [20, 20, 22, 26, 22, 22],
      [18, 18, 20, 24, 20, 18],
    ],
    [
      [56, 56, 58, 48, 26, 22],
      [51, 52, 52, 44, 20, 18],
    ],
    [
      [61, 61, 61, 62, 50, 24],
      [45, 45, 45, 45, 34, 18],
    ],
    [
      [54, 54, 54, 54, 54, 44],
      [13, 13, 13, 13, 13, 14],
    ],
  ],
  bas: [
    [
      [16, 16, 18, 54, 52, 43],
      [16, 15, 16, 48, 39, 11],
    ],
    [
      [22, 22, 22, 50, 65, 47],
      [21, 20, 22, 44, 48, 12],
    ],
    [
      [22, 22, 22, 26, 70, 57],
      [20, 20, 20, 24, 54, 15],
    ],
    [
      [22, 22, 22, 22, 26, 64],
      [18, 18, 18, 18, 20, 22],
    ],
  ],
};

const request = (matrix: object, variant: string, inner: object = EXACT): object => ({
  matrix,
  method: { type: 'gmres', restart: 20 },
  preconditioner: { type: 'presb', variant, inner },
  maxIterations: NONE,
});

function steps(...what: Parameters<typeof request>): number {
  const { status, iterations } = attempt(request(...what));
  return status === 'converged' ? iterations : NONE;
}

const mainTable = Object.entries(COUNTS).flatMap(([variant, byCost]) =>
  byCost.flatMap((byDimension, k) =>
    byDimension.map((reference, flat): Row => {
      const [dimension, level, controlCost] = flat === 0 ? [2, 7, COSTS[k]] : [3, 4, COSTS[k]];
      return {
        name: `${variant}, ${dimension}D, h = 2^-${level}, nu = ${controlCost}`,
        paper: 'the same',
        reference,
        band: STEPS,
        large: true,
        measure: () =>
          FREQUENCIES.map((frequency) =>
            steps(controlSystem(level, { controlCost, frequency, dimension }), variant),
          ),
      };
    }),
  ),
);

function refinement(level: number, reference: number[]): Row[] {
  const name = `modified, omega = 1, h = 2^-${level}, nu = 1e-2 to 1e-8`;
  const counts = (inner: object): number[] =>
    COSTS.map((controlCost) => steps(controlSystem(level, { controlCost, frequency: 1 }), 'modified', inner));
  return [
    {
      name,
      paper: level === 8 ? 'the same' : undefined,
      reference,
      band: STEPS,
      large: level > 5,
      measure: () => counts(EXACT),
    },
    {
      name: `${name}, with AMG`,
      reference,
      band: atMost(...reference.map((count) => 2 * count)),
      large: level > 4,
      measure: () => counts(AMG_INSIDE),
    },
  ];
}

function printedColumn(
  table: string,
  variant: string,
  dimension: number,
  level: number,
  frequency: number,
  reference: number[],
): Row {
  return {
    name: `${table}, ${variant}, ${dimension}D, h = 2^-${level}, omega = ${frequency}, nu = 1e-2 to 1e-8, against the paper`,
    paper: 'the same',
    reference,
    band: STEPS,
    large: true,
    measure: () =>
      COSTS.map((controlCost) => steps(controlSystem(level, { controlCost, frequency, dimension }), variant)),
  };
}

function optimum(dimension: number, level: number, frequency: number, reference: number[]): Row {
  return {
    name: `${dimension}D, h = 2^-${level}, nu = 1e-4, omega = ${frequency}: J and the norms of y and u`,
    reference,
    band: VALUES,
    large: dimension * level > 10,
    measure() {
      const result = controlled({
        problem: periodicControl(level, { controlCost: 1e-4, frequency, dimension }),
        tolerance: 1e-10,
      });
      return [result.objective!, normOf(result.state), normOf(result.control)];
    },
  };
}

const at = (frequency: number, wind = 0): object => controlSystem(5, { controlCost: 1e-4, frequency, wind });
const INNER_CG = {
  type: 'krylov',
  method: { type: 'cg' },
  preconditioner: { type: 'none' },
  tolerance: 1e-3,
};

export default {
  authors: 'O. Axelsson and D. K. Salkuyeh',
  title:
    'A modified version of the PRESB preconditioner for a class of non-Hermitian complex systems of linear equations',
  setting:
    'Time-periodic heat control by Q1 elements, exact inner solves unless AMG is named, GMRES(20) from zero to 1e-8. Six counts ' +
    `are for omega = 1e-2, 1, 10, 1e2, 1e3, 1e4, and ${NONE} stands for no convergence.`,
  rows: [
    ...mainTable,
    ...refinement(4, [9, 12, 10, 8]),
    ...[5, 6].flatMap((level) => refinement(level, [9, 12, 11, 10])),
    ...refinement(8, [9, 12, 12, 11]),
    {
      name: 'modified, 3D, h = 2^-5, nu = 1e-4, omega = 1, 1e2, 1e3',
      paper: 'the same',
      reference: [12, 18, 137],
      band: STEPS,
      large: true,
      measure: () =>
        [1, 1e2, 1e3].map((frequency) =>
          steps(controlSystem(5, { controlCost: 1e-4, frequency, dimension: 3 }), 'modified'),
        ),
    },
    printedColumn('Table 3', 'modified', 2, 9, 0.1, [9, 12, 12, 11]),
    printedColumn('Table 5', 'modified', 3, 5, 0.1, [9, 12, 11, 10]),
    printedColumn('Table 5', 'block-diagonal', 3, 5, 1, [18, 53, 55, 30]),
    optimum(2, 5, 100, [2.8194936e-3, 0.4896545, 81.871192]),
    optimum(2, 7, 10, [3.8561114e-3, 3.0530247, 344.48263]),
    optimum(3, 4, 10, [1.163305e-4, 0.19537143, 32.574543]),
    {
      name: 'h = 2^-4, omega = 10, nu = 1e-2, 1e-4, 1e-6: the largest imaginary part that the modification brings',
      paper: "Theorem 2's bound",
      reference: [0.33553999, 0.08347057, 0.00980582],
      band: VALUES,
      measure: () =>
        COSTS.slice(0, 3).map((controlCost) => {
          const { details } = solved(request(controlSystem(4, { controlCost, frequency: 10 }), 'modified'));
          return (details!.preconditioner as { skewness: number }).skewness;
        }),
    },
    {
      name: 'modified, h = 2^-5, nu = 1e-4, omega = 100, inner CG to 1e-3',
      reference: [19],
      band: STEPS,
      measure: () => [steps(at(100), 'modified', INNER_CG)],
    },
    {
      name: 'h = 2^-5, nu = 1e-4, omega = 10, wind 1, 20, 200: modified, then standard',
      reference: [12, 29, 213, 12, 12, 10],
      band: STEPS,
      measure: () =>
        ['modified', 'standard'].flatMap((variant) =>
          [1, 20, 200].map((wind) => steps(at(10, wind), variant)),
        ),
    },
    {
      name: 'The same at wind 20: the norm of the solution',
      reference: [0.81714908],
      band: VALUES,
      measure: () => [normOf(solved({ ...request(at(10, 20), 'standard'), tolerance: 1e-11 }).x)],
    },
  ],
  notReproduced: [
    'Tables 2, 3 and 5, on the finest meshes, are sampled and not run in full. The timings are not compared.',
  ],
} satisfies Table;
