// The library: the service's computations as plain calls on the caller's thread. All that is exported here is
// a promise to its users, so it is little.
import type { components } from '../openapi/types.js';
import { computations } from './compute/computations.js';
import { minimization } from './compute/control/minimize.js';
import { callOnThisThread } from './compute/library-call.js';
import type { CallOptions } from './compute/library-types.js';
import type { NumericArray } from './data/arrays.js';
import { DEFAULT_SIZE_LIMITS as limits } from './data/size-limits.js';
import { toInlineArray, toInlineMatrix } from './formats/inline.js';
import { readArrayFile } from './formats/read.js';
import type { Trial } from './numerics/control/methods/homotopy/loop.js';
import { toDense, toSparse } from './numerics/sparse/assemble.js';
import type { Callbacks } from './plan/control/callback-types.js';
import { MinimizeRequest } from './schema/control/minimize.js';
import { FileOptions } from './schema/file-options.js';
import { jobKinds } from './schema/kinds.js';
import { validate } from './schema/validate.js';

export { InputError } from './data/errors.js';
export type { CallOptions };

type Schemas = components['schemas'];

/** Wherever JSON has a list of numbers, a typed array will do. */
type OrTyped<T> = T extends number[]
  ? number[] extends T
    ? T | Float64Array | Int32Array
    : T
  : T extends object
    ? { [Key in keyof T]: OrTyped<T[Key]> }
    : T;

export type Matrix = OrTyped<Schemas['MatrixInput']>;
export type Vectors = OrTyped<Schemas['VectorsInput']>;
export type SolveRequest = OrTyped<Schemas['SolveRequestInput']>;
export type ControlRequest = OrTyped<Schemas['ControlRequestInput']>;
export type AnalyzeRequest = OrTyped<Schemas['AnalyzeRequestInput']>;
export type SolveResult = Schemas['SolveResult'];
export type ControlResult = Schemas['ControlResult'];
export type AnalyzeResult = Schemas['AnalyzeResult'];

/** Minimise `objective` where `constraints` are 0, within `lower` and `upper`. */
export interface MinimizeProblem extends Callbacks<Matrix> {
  start: number[] | Float64Array;
  /** Of the constraints, to start from. */
  multipliers?: number[] | Float64Array;
  /** Measures steps in x: positive definite, and diagonal where x has bounds. By default the identity. */
  innerProduct?: Matrix;
  multiplierInnerProduct?: Matrix;
}

type StepOption =
  | 'initialLambda'
  | 'minLambda'
  | 'augmentation'
  | 'maxContraction'
  | 'targetContraction'
  | 'proportionalGain'
  | 'integralGain';

/** As in a control request, and in its method sequential-homotopy. */
export type MinimizeOptions = CallOptions &
  Partial<Record<StepOption | 'tolerance' | 'maxIterations' | 'timeLimitSeconds' | 'threads', number>>;

export interface MinimizeResult extends Pick<
  ControlResult,
  'status' | 'diagnosis' | 'iterations' | 'optimality' | 'threads' | 'memoryBytes'
> {
  x: number[];
  multipliers: number[];
  objective: number;
  trials: Trial[];
}

/** As POST /v1/solve. Bad input throws an `InputError`; a solve that does not converge says so in `status`. */
export function solve(request: SolveRequest, options?: CallOptions): SolveResult {
  return callOnThisThread(computations.solve, jobKinds.solve.request, request, options);
}

/** As POST /v1/control. */
export function control(request: ControlRequest, options?: CallOptions): ControlResult {
  return callOnThisThread(computations.control, jobKinds.control.request, request, options);
}

/** As POST /v1/analyze. */
export function analyze(request: AnalyzeRequest, options?: CallOptions): AnalyzeResult {
  return callOnThisThread(computations.analyze, jobKinds.analyze.request, request, options);
}

/** Finds a point that meets the first-order optimality conditions, by the sequential homotopy method. */
export function minimize(
  problem: MinimizeProblem,
  { onProgress, ...options }: MinimizeOptions = {},
): MinimizeResult {
  const { start, multipliers, innerProduct, multiplierInnerProduct } = problem;
  const request = { ...options, start, multipliers, innerProduct, multiplierInnerProduct };
  return callOnThisThread(minimization(problem), MinimizeRequest, request, {
    onProgress,
  });
}

/** The file options of the service. Without `onWarning`, warnings go to `process.emitWarning`. */
type ReadOptions = FileOptions & { onWarning?: (warning: string) => void };

function readArray(
  file: Uint8Array,
  role: 'matrix' | 'rhs',
  { onWarning, ...options }: ReadOptions,
): NumericArray {
  const warn = onWarning ?? ((warning: string): void => process.emitWarning(warning));
  return readArrayFile(file, { ...validate(FileOptions, options), limits, role, warn });
}

/** The matrix in a file of any format that the service reads. */
export function readMatrix(file: Uint8Array, options: ReadOptions): Matrix;
export function readMatrix(file: Uint8Array): Matrix;
export function readMatrix(file: Uint8Array, options: ReadOptions = {}): Matrix {
  return toInlineMatrix(toSparse(readArray(file, 'matrix', options)));
}

/** The vector, or the columns, in such a file. */
export function readVectors(file: Uint8Array, options: ReadOptions): Vectors;
export function readVectors(file: Uint8Array): Vectors;
export function readVectors(file: Uint8Array, options: ReadOptions = {}): Vectors {
  return toInlineArray(toDense(readArray(file, 'rhs', options)));
}
