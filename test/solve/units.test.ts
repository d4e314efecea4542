// Random penalties, identity rows and units must change neither the verdict nor x. The solution is chosen first.
import { expect, it } from 'vitest';
import { sourcesOf } from '../../src/compute/in-process.js';
import { RandomStream } from '../../src/numerics/random.js';
import { loadMatrix } from '../../src/plan/loader.js';
import { scoped } from '../../src/runtime/arena.js';
import { Matrix } from '../../src/schema/matrix.js';
import { gallery, solve } from '../support/solve.js';
import { add, csr, emptyRows, errorOf, laplacian, mapEntries, rowsOf, times } from '../support/sparse.js';

const RUNS = Number(process.env.FUZZ_RUNS ? 40 : 4);
const N = 125;

const fromGallery = (name, parameters) =>
  scoped(() => rowsOf(loadMatrix(Matrix.parse(gallery(name, parameters)), name, sourcesOf({})).csr));

/** Two species that diffuse and exchange. */
function coupled(wind) {
  const rows = emptyRows(2 * N * N);
  laplacian(N, wind).forEach((row, i) => {
    for (const own of [0, N * N]) {
      row.forEach((value, j) => add(rows, own + i, own + j, value + (i === j ? 0.01 : 0)));
      add(rows, own + i, N * N - own + i, -0.01);
    }
  });
  return rows;
}

/** A pressure that is held by a small term, so that it is unique. */
function stokes() {
  const rows = fromGallery('stokes', { n: 20, dimension: 3 });
  const isPressure = rows.map((row, i) => !row.get(i));
  rows.forEach((_, i) => isPressure[i] && i % 20 === 0 && add(rows, i, i, -1));
  return { rows, fieldOf: (i) => Number(isPressure[i]), mayBeHeld: (i) => !isPressure[i] && i % 97 === 0 };
}

const onLeft = (i) => i % N === 0;
const halves = (i) => Number(i >= N * N);
const KINDS = {
  diffusion: () => ({
    rows: laplacian(N, 0, (i, j) => 2 + Math.sin(i / 9) * Math.cos(j / 7)),
    fieldOf: () => 0,
    mayBeHeld: onLeft,
  }),
  convection: () => ({ rows: laplacian(N, 0.3), fieldOf: () => 0, mayBeHeld: onLeft }),
  'two diffusing species': () => ({ rows: coupled(0), fieldOf: halves, mayBeHeld: onLeft }),
  'two convected species': () => ({ rows: coupled(0.05), fieldOf: halves, mayBeHeld: onLeft }),
  elasticity: () => ({
    rows: fromGallery('elasticity', { n: 15 }),
    fieldOf: (i) => i % 3,
    mayBeHeld: (i) => i % 45 < 2,
  }),
  'saddle point': stokes,
  complex: () => ({ rows: laplacian(N), damping: 0.05, fieldOf: () => 0, mayBeHeld: onLeft }),
};

function disguise({ rows: plain, fieldOf, mayBeHeld, damping }, stream, run) {
  const power = (from, to) => 10 ** (from + (to - from) * stream.uniform());
  const penalty = power(6, 30);
  const isIdentity = (i) => mayBeHeld(i) && (run + Math.floor(i / 1000)) % 2 === 0;
  const held = plain.map((row, i) =>
    isIdentity(i) ? new Map([[i, 1]]) : mayBeHeld(i) ? new Map([...row, [i, penalty * row.get(i)]]) : row,
  );
  const [unknownUnits, equationUnits] = [0, 1].map(() => [0, 1, 2].map(() => power(-15, 15)));
  const rowUnit = plain.map(
    (_, i) => [unknownUnits[fieldOf(i)], equationUnits[fieldOf(i)], power(-15, 15), 1][run % 4],
  );
  const inUnits = (value, i, j) => rowUnit[i] * value * unknownUnits[fieldOf(j)];
  const real = mapEntries(held, inUnits);
  const imag = damping && mapEntries(held, (_, i, j) => inUnits(i === j ? damping : 0, i, j));
  const x = plain.map((_, i) => (Math.sin(i / 700) + stream.uniform()) / unknownUnits[fieldOf(i)]);
  return {
    x,
    request: {
      matrix: csr(real, real.length, imag),
      rhs: imag ? { real: times(real, x), imag: times(imag, x) } : times(real, x),
    },
  };
}

it.each(Object.keys(KINDS))('%s converges to the right x in any units', (name) => {
  const system = KINDS[name]();
  const stream = new RandomStream(Number(process.env.FUZZ_SEED ?? 16) % 2 ** 30);
  for (let run = 0; run < RUNS; run++) {
    const { x, request } = disguise(system, stream, run);
    const result = solve({ ...request, inline: true });
    expect(result.status, `run ${run}: ${result.diagnosis}`).toBe('converged');
    for (const field of new Set(x.map((_, i) => system.fieldOf(i)))) {
      const part = (values) => values.filter((_, i) => system.fieldOf(i) === field);
      expect(errorOf(part(result.x.real ?? result.x), part(x)), `run ${run}, field ${field}`).toBeLessThan(
        1e-5,
      );
    }
  }
});
