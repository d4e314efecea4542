// The native BLAS that KRYLOVD_BLAS names. The kernels offer it each large tile of a dense product.
import { baseOf, loadLibrary, type NativeLibrary } from './native.js';

/** C += alpha A B, by addresses and by strides in values. Returns 0 if it leaves the product to the kernel. */
export type NativeProduct = (
  complex: number,
  rows: number,
  cols: number,
  depth: number,
  alpha: number,
  a: number,
  aRow: number,
  aCol: number,
  aConjugated: number,
  b: number,
  bRow: number,
  bCol: number,
  bConjugated: number,
  c: number,
  stride: number,
) => number;

const [ROW_MAJOR, PLAIN, TRANSPOSED, ADJOINT] = [101, 111, 112, 113];
const declarationOf = (name: string, scalar: string): string =>
  `void ${name}(int, int, int, int, int, int, ${scalar}, uintptr_t, int, uintptr_t, int, ${scalar}, uintptr_t, int)`;

/** The team brings the threads, so the library must bring none. */
function useOneThread(library: NativeLibrary): void {
  for (const name of ['openblas_set_num_threads', 'MKL_Set_Num_Threads', 'bli_thread_set_num_threads']) {
    try {
      return void library.func(`void ${name}(long)`)(1);
    } catch {
      // It is another library's function.
    }
  }
}

function formOf(
  rowStride: number,
  colStride: number,
  conjugated: boolean,
): [form: number, leading: number] | undefined {
  if (colStride === 1 && !conjugated) return [PLAIN, rowStride];
  return rowStride === 1 ? [conjugated ? ADJOINT : TRANSPOSED, colStride] : undefined;
}

function bind(path: string, memory: WebAssembly.Memory): NativeProduct {
  const library = loadLibrary(path);
  const [real, complex] = [
    library.func(declarationOf('cblas_dgemm', 'double')),
    library.func(declarationOf('cblas_zgemm', 'const double *')),
  ];
  useOneThread(library);
  const base = baseOf(memory);
  return (
    isComplex,
    rows,
    cols,
    depth,
    alpha,
    a,
    aRow,
    aCol,
    aConjugated,
    b,
    bRow,
    bCol,
    bConjugated,
    c,
    stride,
  ) => {
    const left = formOf(aRow, aCol, Boolean(isComplex && aConjugated));
    const right = formOf(bRow, bCol, Boolean(isComplex && bConjugated));
    if (!left || !right) return 0;
    const scalar = (value: number): number | Float64Array => (isComplex ? Float64Array.of(value, 0) : value);
    const [A, B, C] = [a, b, c].map((address) => base + (address >>> 0));
    (isComplex ? complex : real)(
      ROW_MAJOR,
      left[0],
      right[0],
      rows,
      cols,
      depth,
      scalar(alpha),
      A,
      left[1],
      B,
      right[1],
      scalar(1),
      C,
      stride,
    );
    return 1;
  };
}

export function nativeProduct(memory: WebAssembly.Memory, path = process.env.KRYLOVD_BLAS): NativeProduct {
  if (!path) return () => 0;
  try {
    return bind(path, memory);
  } catch (error) {
    throw new Error(
      `KRYLOVD_BLAS=${path} cannot be used: ${(error as Error).message.split('\n')[0]}. Give the path of a shared library with cblas_dgemm and ` +
        'cblas_zgemm and 32-bit integers, such as OpenBLAS, and install the optional package koffi. Or leave the setting out.',
      { cause: error },
    );
  }
}
