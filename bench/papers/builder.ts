import { sourcesOf } from '../../src/compute/in-process.js';
import { SparseMatrix } from '../../src/numerics/sparse/matrix.js';
import { Builder } from '../../src/plan/build.js';
import { loadMatrix } from '../../src/plan/loader.js';
import { Matrix } from '../../src/schema/matrix.js';
import { validate } from '../../src/schema/validate.js';

/** Builds operators for a request's matrix in the current scope, for what no result shows, such as a spectrum. */
export function builderFor(spec: object): Builder {
  const sources = sourcesOf({});
  const { csr, hints } = loadMatrix(validate(Matrix, spec), 'matrix', sources);
  return new Builder(
    { matrix: new SparseMatrix(csr), hints, field: csr.field, columns: 1, warnings: new Set() },
    { sources },
  );
}
