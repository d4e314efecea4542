// Model problems with square blocks, by bilinear or trilinear elements on the interior nodes of the unit square or cube.
import type { CsrMatrix, DenseArray } from '../../data/arrays.js';
import { Complex } from '../../data/scalar.js';
import { checkpoint } from '../../runtime/supervision.js';
import { sparsityPattern } from '../fem/assembly.js';
import { boxMesh } from '../fem/box.js';
import { freeNodes, restrictMatrix, restrictVector } from '../fem/dirichlet.js';
import { ELEMENTS } from '../fem/element.js';
import { massMatrix, transportMatrix } from '../fem/forms.js';
import { interpolate } from '../fem/mesh.js';
import { addMatrices, joinBlocks, scaleMatrix } from '../sparse/algebra.js';
import { adjointOf } from '../sparse/csr.js';
import { type GalleryProblem, timesReal } from './problem.js';

interface Grid {
  n: number;
  dimension: 2 | 3;
  /** Along x. */
  wind?: number;
}

interface Operators {
  K: CsrMatrix;
  M: CsrMatrix;
  target: DenseArray;
}

const vectorOf = (data: Float64Array): DenseArray => ({ rows: data.length, cols: 1, field: 'real', data });

function assemble({ n, dimension, wind = 0 }: Grid): Operators {
  const element = dimension === 2 ? ELEMENTS.quadrilateral : ELEMENTS.hexahedron;
  const mesh = boxMesh({ cells: Array<number>(dimension).fill(n + 1), element }, checkpoint);
  const [pattern, free] = [sparsityPattern(mesh), freeNodes(mesh)];
  const bump = (at: number): number => Math.min(0, 2 * at - 1) ** 2;
  const transport = { diffusion: 1, wind: wind === 0 ? undefined : [wind, 0, 0].slice(0, dimension) };
  return {
    K: restrictMatrix(transportMatrix(pattern, transport), free),
    M: restrictMatrix(massMatrix(pattern), free),
    target: vectorOf(
      restrictVector(
        interpolate(mesh, (x, y, z) => bump(x) * bump(y) * bump(z)),
        free,
      ),
    ),
  };
}

/** With the right-hand side (M target, 0). */
function twoByTwo({ K, M, target }: Operators, blocks: CsrMatrix[][]): GalleryProblem {
  const blockSizes = [M.rows, M.rows];
  const rhs = (): DenseArray => {
    const data = new Float64Array(2 * M.rows);
    data.set(timesReal(M, target).data);
    return vectorOf(data);
  };
  return {
    matrix: joinBlocks(blocks, blockSizes, blockSizes),
    rhs,
    blockSizes,
    parts: { stiffness: () => K, mass: () => M, target: () => target },
  };
}

/** [M, -s G'; s G, M] or [M, G'; G, -M / s^2], with G = K + i frequency M and s^2 = controlCost. */
export function timeHarmonicControl(
  options: Grid & { controlCost: number; frequency: number; form: 'balanced' | 'hermitian' },
): GalleryProblem {
  const operators = assemble(options);
  const { K, M } = operators;
  const G = addMatrices(1, K, new Complex(0, options.frequency), M);
  if (options.form === 'hermitian')
    return twoByTwo(operators, [
      [M, adjointOf(G)],
      [G, scaleMatrix(-1 / options.controlCost, M)],
    ]);
  const s = Math.sqrt(options.controlCost);
  return twoByTwo(operators, [
    [M, scaleMatrix(-s, adjointOf(G))],
    [scaleMatrix(s, G), M],
  ]);
}

/** [M, -a (K - delta M / sqrt(a b)); b K, M] */
export function phaseField(options: Grid & { a: number; b: number; delta: number }): GalleryProblem {
  const { a, b, delta } = options;
  const operators = assemble(options);
  const { K, M } = operators;
  return twoByTwo(operators, [
    [M, addMatrices(-a, K, delta * Math.sqrt(a / b), M)],
    [scaleMatrix(b, K), M],
  ]);
}

/** (K + i frequency M) x = M 1 */
export function timeHarmonicDiffusion(options: Grid & { frequency: number }): GalleryProblem {
  const { K, M } = assemble(options);
  return {
    matrix: addMatrices(1, K, new Complex(0, options.frequency), M),
    rhs: () => timesReal(M, vectorOf(new Float64Array(M.rows).fill(1))),
    parts: { stiffness: () => K, mass: () => M },
  };
}
