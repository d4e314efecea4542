import { type DenseArray, shapeText } from '../data/arrays.js';
import { InputError } from '../data/errors.js';
import type { Field } from '../data/scalar.js';
import { joinColumns } from '../numerics/dense/join.js';
import { inField } from '../numerics/operators/algebra.js';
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
} from './context.js';
import { loadMatrix, loadVectors, type Sources } from './loader.js';
import { methodBuilders } from './methods.js';
import { preconditionerBuilders } from './preconditioners.js';
import { requireSquare } from './soundness.js';

interface Subject extends Pick<BuildContext, 'matrix' | 'hints' | 'field' | 'columns' | 'warnings'> {
  /** Is handed to whoever asks for its very specification. */
  ready?: BuiltPreconditioner;
}

/** A cached plan may build further parts in a later job, and then reads that job's `sources`. */
interface Surroundings {
  readonly sources: Sources;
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

  with(changes: Partial<Subject>): BuildContext {
    return new Builder(
      { ...this.subject, ...(changes.matrix && { hints: {} }), ...changes },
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
    requireSquare(this.matrix, `the preconditioner ${spec.type}`);
    return this.building(() => {
      const build = preconditionerBuilders[spec.type] as PreconditionerBuilder<PreconditionerSpec>;
      const built = build(spec, spec.matrix ? this.withOwnMatrix(spec.matrix) : this, needs);
      if (built.operator.field === 'complex' && this.field === 'real') {
        throw new InputError(
          'field-mismatch',
          `The preconditioner ${spec.type} is complex, but the system is real. Build it from real data.`,
        );
      }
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
