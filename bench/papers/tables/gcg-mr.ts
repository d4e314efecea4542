import { timesReal } from '../../../src/numerics/gallery/problem.js';
import { heatStep } from '../../../src/numerics/gallery/two-level.js';
import { toDense, toSparse } from '../../../src/numerics/sparse/assemble.js';
import type { SolveResult } from '../../../src/schema/solve.js';
import { gallery, normOf, solved } from '../requests.js';
import { type Band, type Row, type Table, within } from '../table.js';
import { moreBy } from './upper-bands.js';

const JUMPS = [1e-3, 1, 1e3];
const SIZES = [24, 48, 96];

const twoMore: Band = { text: 'at most 2 more', holds: (ours, reference) => ours <= reference + 2 };
const sameNorm = within({ share: 1e-5 });

function run(system: object, options: object = {}, method: object = {}): SolveResult {
  return solved({
    ...system,
    method: { type: 'gcg-mr', depth: 'full', ...method },
    preconditioner: { type: 'two-level', ...options },
    tolerance: 1e-6,
  });
}

const problem = (cells: number, jump = 1e3, others: object = {}): object => ({
  matrix: gallery('jump-diffusion', { cells, jump, ...others }),
});
const outer = (result: SolveResult): number => result.iterations;
const inner = (result: SolveResult): number => result.innerIterations!;

function overJumps(name: string, cells: number, options: object, reference: number[], paper?: string): Row {
  return {
    name: `N = ${cells}, ${name}`,
    paper,
    reference,
    band: twoMore,
    large: cells > 48,
    measure: () => JUMPS.map((jump) => outer(run(problem(cells, jump), options))),
  };
}

function innerTotals(name: string, cells: number, options: object, reference: number[], paper?: string): Row {
  return {
    ...overJumps(name, cells, options, reference, paper),
    band: moreBy(25),
    measure: () => JUMPS.map((jump) => inner(run(problem(cells, jump), options))),
  };
}

function overDepths(
  name: string,
  depths: number[],
  method: object,
  reference: number[],
  band = twoMore,
): Row {
  return {
    name: `N = 48, jump 1e3, s = ${depths.join(', ')}: ${name}`,
    reference,
    band,
    measure: () => depths.map((depth) => outer(run(problem(48), {}, { ...method, depth }))),
  };
}

function overSizes(
  name: string,
  measure: (cells: number) => number,
  reference: number[],
  band = twoMore,
): Row {
  return {
    name: `N = ${SIZES.join(', ')}: ${name}`,
    reference,
    band,
    large: true,
    measure: () => SIZES.map(measure),
  };
}

const withOptions = (options: object) => (cells: number) => outer(run(problem(cells), options));
const anisotropic = (cells: number): SolveResult => run(problem(cells, 1, { anisotropy: 0.01 }));
const windy = (cells: number): SolveResult => run(problem(cells, 1, { wind: 20 }));

function tenHeatSteps(cells: number): SolveResult[] {
  const parts = heatStep({ cells }).parts!;
  const [explicit, load] = [toSparse(parts.explicit()), toDense(parts.load())];
  let state = toDense(parts.initial());
  return Array.from({ length: 10 }, () => {
    const rhs = Array.from(timesReal(explicit, state).data, (value, i) => value + load.data[i]);
    const result = run({ matrix: gallery('heat-step', { cells }), rhs });
    state = { ...state, data: Float64Array.from(result.x as number[]) };
    return result;
  });
}

function heatRow(cells: number, paper: string, reference: number[]): Row {
  const bands = [twoMore, moreBy(25), sameNorm];
  return {
    name: `Problem 2, N = ${cells}: most outer steps, mean inner steps, final norm`,
    paper,
    reference,
    band: {
      text: bands.map((band) => band.text).join('; '),
      holds: (ours, theirs, k) => bands[k].holds(ours, theirs, k),
    },
    large: cells > 40,
    measure() {
      const results = tenHeatSteps(cells);
      const total = (figure: typeof outer): number =>
        results.reduce((sum, result) => sum + figure(result), 0);
      return [Math.max(...results.map(outer)), total(inner) / total(outer), normOf(results.at(-1)!.x)];
    },
  };
}

const onDirections = { variant: 'orthogonal-directions' };

export default {
  authors: 'Axelsson, Blaheta and Neytcheva',
  title:
    'A black-box generalized conjugate gradient minimum residual method based on variable preconditioners and local element approximations',
  setting:
    'Problem 1 is `jump-diffusion` with N cells a side, and triples are the jumps 1e-3, 1 and 1e3. Problem 2 is ten ' +
    'steps of `heat-step`. Counts are outer steps of untruncated `gcg-mr` to 1e-6, with `two-level` in its defaults.',
  rows: [
    overJumps('defaults', 24, {}, [8, 8, 8], '8, 8, 9'),
    overJumps('defaults', 48, {}, [9, 9, 9], '8, 8, 9'),
    overJumps('defaults', 96, {}, [9, 9, 10], '8, 8, 9'),
    overJumps('defaults', 192, {}, [9, 9, 10], '8, 8, 9'),
    innerTotals('total inner steps', 192, {}, [53, 52, 59], '48, 48, 45'),
    overJumps('6 inner steps', 192, { innerSteps: 6 }, [9, 9, 10], '8, 8, 9'),
    overJumps('3 inner steps', 192, { innerSteps: 3 }, [10, 10, 10], '9, 9, 11'),
    overJumps('2 inner steps', 192, { innerSteps: 2 }, [10, 10, 11], '13, 13, 16'),
    overJumps('1 inner step', 192, { innerSteps: 1 }, [11, 10, 11], '22, 22, 25'),
    overJumps('inner tolerance 1e-2', 192, { innerTolerance: 1e-2 }, [10, 9, 10], '9, 9, 26'),
    {
      name: 'N = 48, norm of x',
      reference: [31.459415, 1.9798374, 1.8858767],
      band: sameNorm,
      measure: () => JUMPS.map((jump) => normOf(run(problem(48, jump)).x)),
    },
    innerTotals('total inner steps with (14)', 48, { fineInverse: 'element' }, [82, 35, 73]),
    innerTotals('total inner steps with (15)', 48, {}, [54, 52, 53]),
    overJumps('upper form', 48, { form: 'upper' }, [9, 8, 10]),
    overDepths('Algorithm 1', [1, 2, 3, 6], {}, [10, 10, 9, 9]),
    overDepths('Algorithm 2', [1, 2, 3, 6], onDirections, [32, 15, 13, 12], moreBy(25)),
    overDepths('delayed update', [2, 3, 6], { ...onDirections, delayedUpdate: true }, [10, 9, 9]),
    overSizes('upper form, S by (i)', withOptions({ form: 'upper', schur: 'product' }), [9, 10, 11]),
    overSizes('upper form, S by (ii)', withOptions({ form: 'upper', schur: 'corrected' }), [7, 8, 9]),
    overSizes('upper form, S by (iii)', withOptions({ form: 'upper', schur: 'twice-corrected' }), [6, 8, 8]),
    overSizes('no elements in Z and S', withOptions({ coupling: 'diagonal' }), [20, 39, 78], moreBy(15)),
    overSizes('anisotropy 0.01', (cells) => outer(anisotropic(cells)), [7, 9, 9]),
    overSizes(
      'anisotropy 0.01, total inner steps',
      (cells) => inner(anisotropic(cells)),
      [96, 194, 262],
      moreBy(25),
    ),
    overSizes('wind 20', (cells) => outer(windy(cells)), [8, 9, 10]),
    {
      name: 'N = 48, norm of x with anisotropy, and with wind',
      reference: [4.1634616, 0.93490879],
      band: sameNorm,
      measure: () => [anisotropic, windy].map((solve) => normOf(solve(48).x)),
    },
    heatRow(20, '7, 5', [7, 5, 0.82404618]),
    heatRow(40, '7, 5', [8, 5.5, 1.6856607]),
    heatRow(80, '8, 6', [8, 5.5, 4.0361802]),
    heatRow(160, '8, 6', [8, 5.5, 12.53439]),
  ],
  notReproduced: [
    'Its exact cases: the meshes are non-uniform and not given, nor is the source of Problem 1. Uniform meshes of about the same sizes stand in, short of its two largest.',
    'Its losses with 1 or 2 inner steps, and its 26 steps at the inner tolerance 1e-2, do not appear.',
    'Z12 as printed counts an unknown once for each macro-element that it lies in. The counts here need it weighted by each element’s share of the diagonal.',
  ],
} satisfies Table;
