// The fields of a problem in time, step by step. Steps count from 0 here, so step i ends at (i + 1) timeStep.
import { InputError, locating } from '../../data/errors.js';
import { checkSize } from '../../data/size-limits.js';
import { columnOf, stackSteps } from '../../numerics/control/problems/evolution.js';
import type { Bounds } from '../../numerics/control/problems/linear-quadratic.js';
import { restrictVector } from '../../numerics/fem/dirichlet.js';
import { float64 } from '../../runtime/arena.js';
import type { BoundsSpec, NodalSpec } from '../../schema/control/define.js';
import type { ControlProblemOf } from './family.js';
import { NodalReader, requireReal } from './nodal.js';

type Spec = ControlProblemOf<'time-dependent'>;
type Timed = Spec['target'];

/** Columns without a null have become typed arrays. */
const hasGaps = (side: unknown): side is { columns: (number | null)[][] } =>
  Array.isArray((side as { columns?: unknown[] } | undefined)?.columns?.[0]);

export class Timeline {
  /** A step has `rows` unknowns of the state. */
  constructor(
    private readonly spec: Pick<Spec, 'steps' | 'timeStep'>,
    private readonly read: NodalReader,
    rows = read.count,
  ) {
    const size = { rows: rows * spec.steps, cols: spec.steps, entries: rows * spec.steps };
    locating('problem.steps', () => checkSize(size, read.sources.limits));
  }

  timeOf(i: number): number {
    return (i + 1) * this.spec.timeStep;
  }

  byStep(given: Timed, place: string, read = this.read): (i: number) => NodalSpec | undefined {
    if (typeof given !== 'object') return () => given;
    const array = read.array(given, place);
    requireReal(array, place);
    this.requireColumns(array.cols, place);
    return (i) => columnOf(array, i);
  }

  private requireColumns(count: number, place: string): void {
    if (count === 1 || count === this.spec.steps) return;
    throw new InputError(
      'size-mismatch',
      `${place} has ${count} columns. Send one, or one for each of the ${this.spec.steps} steps.`,
    );
  }

  values(given: Timed, place: string, read = this.read): (i: number) => Float64Array {
    const at = this.byStep(given, place, read);
    return (i) => read.values(at(i) ?? 0, place, this.timeOf(i));
  }

  /** The values at some nodes, one step after the other. */
  stacked(given: Timed, place: string, nodes: Int32Array, read = this.read): Float64Array {
    const at = this.values(given, place, read);
    return stackSteps(this.spec.steps, nodes.length, (i) => restrictVector(at(i), nodes));
  }

  /** `ofStep` reads the bounds of one step, which have `rows` values. */
  bounds(
    given: Spec['controlBounds'],
    place: string,
    rows: number,
    ofStep: (given: BoundsSpec, i: number) => Bounds | undefined,
    read = this.read,
  ): Bounds | undefined {
    if (given?.lower === undefined && given?.upper === undefined) return undefined;
    const [lowerAt, upperAt] = (['lower', 'upper'] as const).map((side) => {
      const values = given[side];
      if (Array.isArray(values)) return () => values;
      if (!hasGaps(values)) return this.byStep(values, `${place}.${side}`, read);
      this.requireColumns(values.columns.length, `${place}.${side}`);
      return (i: number) => values.columns[i % values.columns.length];
    });
    const upper = float64(rows * this.spec.steps);
    const lower = stackSteps(this.spec.steps, rows, (i) => {
      const step = ofStep({ lower: lowerAt(i), upper: upperAt(i) }, i)!;
      upper.set(step.upper, i * rows);
      return step.lower;
    });
    return { lower, upper };
  }
}
