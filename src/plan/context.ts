// The contract between the tables of methods and preconditioners and the code that builds a plan from them.
import type { DenseArray } from '../data/arrays.js';
import type { Field } from '../data/scalar.js';
import type { Factors } from '../numerics/direct/factors.js';
import type { GalleryProblem } from '../numerics/gallery/problem.js';
import type { Recurrence } from '../numerics/monitor/recurrence.js';
import type { Outcome, SolveTask } from '../numerics/monitor/solver.js';
import type { Transfer } from '../numerics/multigrid/hierarchy.js';
import type { RigidBody } from '../numerics/multigrid/rigid-body.js';
import type { Operator } from '../numerics/operators/operator.js';
import type { SparseMatrix } from '../numerics/sparse/matrix.js';
import type { Details } from '../schema/job-options.js';
import type { MatrixSpec } from '../schema/matrix.js';
import type { MethodSpec } from '../schema/method.js';
import type { AnySpec } from '../schema/nested.js';
import type { PreconditionerSpec } from '../schema/preconditioner.js';
import type { Attempt } from '../schema/solve.js';
import type { VectorsSpec } from '../schema/vector.js';

/** What is known of a matrix from the form in which it came. A user's own matrix may have none of it. */
export interface Hints extends Pick<GalleryProblem, 'blockSizes' | 'grid' | 'parts'> {
  rigidBody?: RigidBody;
}

/** What a method asks of its matrix and its preconditioner. */
export interface Needs {
  matrix: 'definite' | 'hermitian' | 'square' | 'any';
  /** `definite` is also Hermitian and fixed. */
  preconditioner: 'definite' | 'fixed' | 'any';
}

export const NO_NEEDS: Needs = { matrix: 'square', preconditioner: 'any' };

/** All that a builder allocates, in the current scope, lives as long as the plan, which may serve many jobs. */
export interface BuildContext {
  /** The matrix to build for. It may be real while the vectors are complex. */
  readonly matrix: SparseMatrix;
  readonly hints: Hints;
  /** The field of the vectors that the plan will be given. */
  readonly field: Field;
  /** The number of right-hand sides. */
  readonly columns: number;
  /** Where `warn` puts its texts. */
  readonly warnings: Set<string>;
  /** Keeps what `preconditioner` builds for this matrix. Absent for a part of another preconditioner. */
  readonly store?: SetupStore;
  /** What was built by the same specification for a like matrix, to refresh rather than to build anew. */
  readonly previous?: BuiltPreconditioner;
  /** The same context for another matrix, such as a block, or for vectors of another kind. */
  with(
    changes: Partial<Pick<BuildContext, 'matrix' | 'hints' | 'field' | 'columns' | 'warnings'>>,
  ): BuildContext;

  /** `place` names the option in messages. */
  loadMatrix(spec: MatrixSpec, place: string): SparseMatrix;
  /** Vectors of `rows` values, in the arena. */
  loadVectors(spec: VectorsSpec, place: string, rows: number): DenseArray;

  /** Validates a specification, fills in its defaults and builds it. `needs` guides `auto`, and is not enforced. */
  preconditioner(spec: AnySpec, needs?: Needs): BuiltPreconditioner;
  plan(method: AnySpec, preconditioner: AnySpec | BuiltPreconditioner): Plan;
  /** Goes into the result of every solve with this plan. */
  warn(text: string): void;
}

export interface BuiltPreconditioner {
  /** A builder may return a real one; `BuildContext.preconditioner` returns it in the context's field. */
  operator: Operator;
  /** What was built, with every choice filled in: sent back, it builds the same. */
  spec: PreconditionerSpec;
  details?: Details;
  /** It was built for an earlier matrix of a sequence. */
  isStale?: boolean;
  /** Of `direct`. */
  factors?: Factors;
  /** Of `amg`, which keeps them when it is refreshed. */
  transfers?: readonly Transfer[];
}

/** The set-up of one matrix, which serves any method, number of columns and field, and the adjoint too. */
export interface SetupStore {
  /** Finds the preconditioner or has it built. Its warnings go to `warnings` either way. */
  obtain(
    spec: PreconditionerSpec,
    needs: Needs,
    warnings: Set<string>,
    build: BuildInStore,
  ): BuiltPreconditioner;
  /** Frees all that it holds. */
  clear(): void;
  /** The plan by which `auto` last got its answer. */
  choice?: { method: AnySpec; preconditioner: AnySpec; reason: string };
}

export type BuildInStore = (given: Pick<BuildContext, 'warnings' | 'previous'>) => BuiltPreconditioner;

/** A method with its preconditioner, set up for one matrix. */
export interface Plan {
  solve(task: SolveTask): Report;
  /** The bare iteration, if the method has one that can serve as an inner solve, and what it was built from. */
  readonly iteration?: { recurrence: Recurrence; method: MethodSpec; preconditioner: BuiltPreconditioner };
}

export interface Report {
  /** One for each column. */
  outcomes: Outcome[];
  method: MethodSpec;
  preconditioner: PreconditionerSpec;
  details?: { method?: Details; preconditioner?: Details };
  attempts?: Attempt[];
  warnings?: string[];
  /** An approximate inverse of the matrix. */
  inverse?: Operator;
  /** Whether that comes from factors of this very matrix, so that a further step gains all digits. */
  isDirect?: boolean;
}

export type MethodOf<Type extends MethodSpec['type']> = Extract<MethodSpec, { type: Type }>;
export type PreconditionerOf<Type extends PreconditionerSpec['type']> = Extract<
  PreconditionerSpec,
  { type: Type }
>;

export type MethodBuilder<Spec> = (
  spec: Spec,
  preconditioner: PreconditionerSpec,
  context: BuildContext,
) => Plan;

/** The context's matrix is square, and is the specification's own `matrix` if it has one. */
export type PreconditionerBuilder<Spec> = (
  spec: Spec,
  context: BuildContext,
  needs: Needs,
) => BuiltPreconditioner;

export type MethodBuilders<Types extends MethodSpec['type'] = MethodSpec['type']> = {
  [Type in Types]: MethodBuilder<MethodOf<Type>>;
};

export type PreconditionerBuilders<Types extends PreconditionerSpec['type'] = PreconditionerSpec['type']> = {
  [Type in Types]: PreconditionerBuilder<PreconditionerOf<Type>>;
};
