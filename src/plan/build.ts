import { type DenseArray, shapeText } from '../data/arrays.js';
import { InputError } from '../data/errors.js';
import type { Field } from '../data/scalar.js';
import { joinColumns } from '../numerics/dense/join.js';
import { adjointFactors } from '../numerics/direct/factors.js';
import { adjoint, inField } from '../numerics/operators/algebra.js';
import { SparseMatrix } from '../numerics/sparse/matrix.js';
import { allOrNothing, currentScope, withScratch } from '../runtime/arena.js';
import { asSetup, checkpoint } from '../runtime/supervision.js';
import type { MatrixSpec } from '../schema/matrix.js';
import { Method, type MethodSpec } from '../schema/method.js';
import type { AnySpec } from '../schema/nested.js';
import { Preconditioner, type PreconditionerSpec } from '../schema/preconditioner.js';
import { validate } from '../schema/validate.js';
import type { VectorsSpec } from '../schema/vector.js';
import {
  type BuildContext,
  type BuiltPreconditioner,
  type Hints,
  type MethodBuilder,
  type Needs,
  NO_NEEDS,
  type Plan,
  type PreconditionerBuilder,
  type SetupStore,
} from './context.js';
import { loadMatrix, loadVectors, type Sources } from './loader.js';
import { methodBuilders } from './methods.js';
import { preconditionerBuilders } from './preconditioners.js';
import { requireSquare } from './soundness.js';

interface Subject extends Pick<
  BuildContext,
  'matrix' | 'hints' | 'field' | 'columns' | 'warnings' | 'store' | 'previous'
> {
  /** The matrix that the store's preconditioners are built for, if this one is its adjoint. */
  adjointOf?: SparseMatrix;
  /** Is handed to whoever asks for its very specification. */
  ready?: BuiltPreconditioner;
}

/** A cached plan may build further parts in a later job, and then reads that job's `sources`. */
interface Surroundings {
  readonly sources: Sources;
}

function requireReal({ operator, spec }: BuiltPreconditioner, field: Field): void {
  if (operator.field === 'complex' && field === 'real') {
    throw new InputError(
      'field-mismatch',
      `The preconditioner ${spec.type} is complex, but the system is real. Build it from real data.`,
    );
  }
}

/** Builds specifications by the tables. A build that fails leaves nothing allocated. */
export class Builder implements BuildContext {
  readonly matrix: SparseMatrix;
  readonly hints: Hints;
  readonly field: Field;
  readonly columns: number;
  readonly warnings: Set<string>;

  constructor(
    private readonly subject: Subject,
    private readonly surroundings: Surroundings,
  ) {
    ({
      matrix: this.matrix,
      hints: this.hints,
      field: this.field,
      columns: this.columns,
      warnings: this.warnings,
    } = subject);
  }

  get store(): BuildContext['store'] {
    return this.subject.store;
  }

  get previous(): BuildContext['previous'] {
    return this.subject.previous;
  }

  with(changes: Partial<Subject>): Builder {
    return new Builder(
      {
        ...this.subject,
        ...(changes.matrix && { hints: {}, store: undefined, previous: undefined, adjointOf: undefined }),
        ...changes,
      },
      this.surroundings,
    );
  }

  loadMatrix(spec: MatrixSpec, place: string): SparseMatrix {
    return new SparseMatrix(loadMatrix(spec, place, this.surroundings.sources).csr, place);
  }

  loadVectors(spec: VectorsSpec, place: string, rows: number): DenseArray {
    const home = currentScope();
    return withScratch((scratch) => {
      const vectors = scratch.run(() => loadVectors(spec, place, this.surroundings.sources, rows));
      return home.run(() => joinColumns([vectors]));
    });
  }

  preconditioner(given: AnySpec, needs: Needs = NO_NEEDS): BuiltPreconditioner {
    if (given === this.subject.ready?.spec) return this.subject.ready;
    const spec = validate(Preconditioner, given);
    if (spec.type !== 'direct' || needs.preconditioner !== 'any' || needs.matrix !== 'any')
      requireSquare(this.matrix, `the preconditioner ${spec.type}`);
    if (this.store) return this.fromStore(this.store, spec, needs);
    return this.building(() => {
      const build = preconditionerBuilders[spec.type] as PreconditionerBuilder<PreconditionerSpec>;
      const built = build(spec, spec.matrix ? this.withOwnMatrix(spec.matrix) : this, needs);
      requireReal(built, this.field);
      const filled = spec.matrix ? { ...built.spec, matrix: spec.matrix } : built.spec;
      return { ...built, spec: filled, operator: inField(built.operator, this.field) };
    });
  }

  plan(method: AnySpec, preconditioner: AnySpec | BuiltPreconditioner): Plan {
    const spec = validate(Method, method);
    const build = methodBuilders[spec.type] as MethodBuilder<MethodSpec>;
    if ('type' in preconditioner)
      return this.building(() => build(spec, validate(Preconditioner, preconditioner), this));
    return this.building(() => build(spec, preconditioner.spec, this.with({ ready: preconditioner })));
  }

  warn(text: string): void {
    this.warnings.add(text);
  }

  /** It is built in the field of the matrix unless its own data are complex, so that it serves vectors of either. */
  private fromStore(store: SetupStore, spec: PreconditionerSpec, needs: Needs): BuiltPreconditioner {
    const { adjointOf: matrix = this.matrix } = this.subject;
    const built = store.obtain(spec, needs, this.warnings, (given) => {
      const inOwn = (field: Field): BuiltPreconditioner =>
        this.with({ matrix, hints: this.hints, field, ...given }).preconditioner(spec, needs);
      try {
        return inOwn(matrix.field);
      } catch (error) {
        if (this.field === matrix.field || !(error instanceof InputError && error.code === 'field-mismatch'))
          throw error;
        return inOwn(this.field);
      }
    });
    requireReal(built, this.field);
    if (matrix === this.matrix) return { ...built, operator: inField(built.operator, this.field) };
    return {
      ...built,
      operator: inField(adjoint(built.operator), this.field),
      factors: built.factors && adjointFactors(built.factors),
    };
  }

  private building<T>(build: () => T): T {
    checkpoint();
    return asSetup(() => allOrNothing(build));
  }

  private withOwnMatrix(spec: MatrixSpec): BuildContext {
    const place = 'preconditioner.matrix';
    const { csr, hints } = loadMatrix(spec, place, this.surroundings.sources);
    if (csr.rows !== this.matrix.rows || csr.cols !== this.matrix.cols) {
      throw new InputError(
        'size-mismatch',
        `${place} is ${shapeText(csr)}, but the matrix that it serves is ${shapeText(this.matrix)}. Make them agree.`,
      );
    }
    if (csr.field === 'complex' && this.field === 'real') {
      throw new InputError('field-mismatch', `${place} is complex, but the system is real. Send a real one.`);
    }
    return this.with({
      matrix: new SparseMatrix(csr, place),
      hints: { ...this.hints, parts: undefined, ...hints },
    });
  }
}
