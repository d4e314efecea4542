// Compares the BLAS of KRYLOVD_BLAS with the WebAssembly kernel. It is a process of its own, since a library that
// misjudges the processor may crash. It prints what is wrong, and ends with 1.
import { widthOf } from '../src/data/scalar.js';

const [ROWS, COLS, DEPTH] = [150, 170, 96];
/** A product this shallow never goes to the library. */
const SHALLOW = 16;

try {
  const { denseZeros } = await import('../src/numerics/dense/array.js');
  const { addProduct, adjointView, viewOf } = await import('../src/numerics/dense/product.js');
  const { RandomStream } = await import('../src/numerics/random.js');
  const stream = new RandomStream();
  for (const field of ['real', 'complex'] as const) {
    const [A, B] = [denseZeros(DEPTH, ROWS, field), denseZeros(DEPTH, COLS, field)];
    for (const { data } of [A, B]) stream.fillSigned(data);
    const C = denseZeros(ROWS, COLS, field);
    addProduct(1, adjointView(viewOf(A)), viewOf(B), viewOf(C));
    for (let t = 0; t < DEPTH; t += SHALLOW)
      addProduct(-1, adjointView(viewOf(A, t, 0, SHALLOW)), viewOf(B, t, 0, SHALLOW), viewOf(C));
    if (C.data.every((gap) => Math.abs(gap) < 1e-13 * DEPTH * widthOf(field))) continue;
    throw new Error(
      `KRYLOVD_BLAS=${process.env.KRYLOVD_BLAS} gives a wrong ${field} product on this machine. Use another build, or leave the setting out.`,
    );
  }
} catch (error) {
  console.log((error as Error).message);
  process.exitCode = 1;
}
