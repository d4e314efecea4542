// POST /v1/analyze, from the validated request to its result.
import { factorisationCost } from '../../numerics/direct/factorise.js';
import { ALL_FREEDOMS, prepare } from '../../numerics/prepare/prepare.js';
import { MatrixProperties } from '../../numerics/properties/matrix-properties.js';
import { patternOf, structureOf } from '../../numerics/properties/structure.js';
import { candidates } from '../../plan/auto/candidates.js';
import { specsOf } from '../../plan/auto/method.js';
import { Builder } from '../../plan/build.js';
import type { BuildContext, Needs } from '../../plan/context.js';
import { requirePreconditioner } from '../../plan/soundness.js';
import { arenaUsage } from '../../runtime/arena.js';
import type { AnalyzeRequest, AnalyzeResult, MatrixAnalysis } from '../../schema/analyze.js';
import type { Usage } from '../../schema/job-options.js';
import type { Computed, JobEnvironment } from '../computation.js';
import { holdMatrix } from '../solve/load.js';
import { findingsOf } from './findings.js';
import { analyseSaddlePoint } from './saddle-point.js';
import { definitenessOf, spectrumOf } from './spectrum.js';

function symmetryOf({ matrix, complexSymmetric }: MatrixProperties): MatrixAnalysis['symmetry'] {
  if (matrix.hermitian) return matrix.field === 'real' ? 'symmetric' : 'hermitian';
  return complexSymmetric ? 'complex-symmetric' : 'nonsymmetric';
}

function analyseMatrix(request: AnalyzeRequest, context: BuildContext): MatrixAnalysis {
  const { matrix } = context;
  const properties = new MatrixProperties(matrix);
  const { census } = properties;
  const square = matrix.rows === matrix.cols;
  const structure = structureOf(matrix);
  const needs: Needs = { matrix: 'square', preconditioner: matrix.hermitian ? 'definite' : 'fixed' };
  const M = request.preconditioner && context.preconditioner(request.preconditioner, needs).operator;
  if (M) requirePreconditioner(M, 'an estimate of the spectrum', { ...needs, preconditioner: 'fixed' });
  const plainSpectrum = spectrumOf(matrix, undefined, request.lanczosSteps);
  const plainlySingular =
    square &&
    (structure.emptyRows.count + structure.emptyColumns.count > 0 || properties.annihilatesConstants);
  const prepared = prepare(matrix, ALL_FREEDOMS).matrix;
  const [first] = candidates(new MatrixProperties(prepared), 1, {
    singular: false,
    factorised: false,
  });
  const analysis = {
    shape: [matrix.rows, matrix.cols] as [number, number],
    nonzeros: properties.entries,
    field: matrix.field,
    symmetry: symmetryOf(properties),
    ...definitenessOf(properties, plainSpectrum, plainlySingular),
    diagonal: {
      positive: census.positiveDiagonal,
      negative: census.negativeDiagonal,
      zero: census.zeroDiagonal,
      dominantRows: census.dominant,
    },
    ...structure,
    factorisation: square
      ? factorisationCost(matrix, { bytes: arenaUsage().available }, { precision: 'auto' })
      : undefined,
    spectrum: M ? spectrumOf(matrix, M, request.lanczosSteps) : plainSpectrum,
    choice: { ...specsOf(first), reason: first.reason },
    pattern: request.patternSize > 0 ? patternOf(matrix.csr, request.patternSize) : undefined,
  };
  return { ...analysis, findings: findingsOf(analysis, square && properties.annihilatesConstants) };
}

export function analyze(
  request: AnalyzeRequest,
  environment: JobEnvironment,
): Computed<Omit<AnalyzeResult, keyof Usage>> {
  const warnings = new Set<string>();
  const held = request.matrix && holdMatrix(request.matrix, true, environment).value;
  const context =
    held && new Builder({ ...held, field: held.matrix.field, columns: 1, warnings }, environment);
  const summary = {
    ...(context && analyseMatrix(request, context)),
    ...analyseSaddlePoint(request, context),
  };
  return { summary: { ...summary, warnings: [...warnings] }, arrays: {} };
}
