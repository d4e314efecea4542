// The contract between POST /v1/control and the families of problem types and methods.
import type { ResultArray } from '../../data/arrays.js';
import type { Field } from '../../data/scalar.js';
import type {
  Assessment,
  ControlMonitor,
  Ending,
  Iterate,
  Run,
} from '../../numerics/control/shared/monitor.js';
import type { Patch } from '../../numerics/fem/mesh.js';
import type { SparseMatrix } from '../../numerics/sparse/matrix.js';
import type { ControlMethodSpec, ControlProblemSpec, WarmStartSpec } from '../../schema/control.js';
import type { DomainSpec } from '../../schema/domain.js';
import type { Details } from '../../schema/job-options.js';
import type { AnySpec } from '../../schema/nested.js';
import type { BuildContext } from '../context.js';
import type { Sources } from '../loader.js';

export type ControlProblemOf<Type> = Extract<ControlProblemSpec, { type: Type }>;
export type ControlMethodOf<Type> = Extract<ControlMethodSpec, { type: Type }>;

/** What a problem may have and a method may be unable to treat, each in the words of a message. */
export const FEATURES = {
  controlBounds: 'controlBounds',
  stateBounds: 'stateBounds',
  sparsityCost: 'a sparsityCost',
  consistentMass: 'a mass matrix that is not diagonal (lumpMass makes it so)',
  placement:
    'an observation or a control that is not everywhere (observation, control, observationMatrix, controlMass, or a terminalTarget alone)',
  controlMatrix: 'a controlMatrix, or a stabilised wind (setting supg to false avoids that)',
};

export type Feature = keyof typeof FEATURES;

export interface ControlContext {
  readonly sources: Sources;
  warn(text: string): void;
  /** What this owner's jobs have left under the key in the set-up cache, or else what `build` makes and leaves there. */
  cached<T>(key: string, build: () => T): T;
  /** Builds preconditioners and plans for a matrix, in the current scope. */
  builder(matrix: SparseMatrix, field?: Field): BuildContext;
}

/** A mesh, and the arrays on it that can be downloaded besides those of the result. */
export interface Geometry {
  mesh: Patch;
  domain?: DomainSpec;
  downloads: Record<string, ResultArray>;
}

/** A problem that has been loaded and checked. `model` is what its methods work on. */
export interface Posed<Model, Point extends Iterate = Iterate> {
  model: Model;
  features: Feature[];
  /** The first iterate, from what there is of a warm start. */
  start(given: WarmStartSpec): Point;
  /** Recomputes all from the iterate, and leaves nothing allocated. */
  assess(point: Point): Assessment;
  /** The arrays of the result, and any further fields of it. */
  present(point: Point): { arrays: Record<string, ResultArray>; fields?: object };
  geometry?: Geometry;
}

export interface ProblemType<Model = unknown, Point extends Iterate = Iterate, Spec = never> {
  type: ControlProblemSpec['type'];
  pose(spec: Spec, context: ControlContext): Posed<Model, Point>;
}

export interface ControlTask<Point extends Iterate = Iterate> extends ControlContext {
  /** The method's to change. The result is the best iterate that the monitor has seen. */
  readonly point: Point;
  /** The parts of `point` that the user gave. */
  readonly given: WarmStartSpec;
  /** Makes a first iterate from other arrays. */
  start(given: WarmStartSpec): Point;
  readonly monitor: ControlMonitor<Point>;
  /** Goes into the result as it stands at the end, also after a cancel. */
  readonly details: Details;
}

/** The task, with a list of steps that the result shows. */
export function withSteps<Step, Point extends Iterate = Iterate>(
  task: ControlTask<Point>,
  name = 'steps',
): ControlTask<Point> & Run<Step, Point> {
  return { ...task, steps: (task.details[name] = []) };
}

/** The first of these options that a specification has. */
export const givenAmong = (options: object, spec: object): string | undefined =>
  Object.keys(options).find((name) => name in spec);

/** How one method solves one type of problem. */
export interface Treatment<Model = unknown, Point extends Iterate = Iterate, Spec = ControlMethodSpec> {
  /** A problem with any other feature is refused. */
  treats(spec: Spec): readonly Feature[];
  /** Sentences that say why it cannot treat a feature. */
  reasons?: Partial<Record<Feature, string>>;
  /** Makes the choices that the user left open. It runs before `treats`. */
  fill?(spec: Spec, model: Model): Spec;
  /** Runs inside a loop that is open for `monitor.step`. It may let `Interrupted` pass. */
  solve(model: Model, spec: Spec, task: ControlTask<Point>): Ending | undefined;
}

export interface ControlFamily {
  problems: ProblemType[];
  treatments: (Treatment & { problem: string; method: string })[];
  /** Each may go on where a method on its problem type has given up. */
  rescues?: { problem: string; rescue(model: never, task: ControlTask): void }[];
  /** `auto` asks the families in turn, and takes the first answer. */
  choices: { problem: string; choose(posed: Posed<unknown>): AnySpec | undefined }[];
}

/** Any family may treat any problem type with any method, once. */
export function treatment<Model, Point extends Iterate, Method extends ControlMethodSpec['type']>(
  { type }: ProblemType<Model, Point>,
  method: Method,
  how: Treatment<Model, Point, ControlMethodOf<Method>>,
): ControlFamily['treatments'][number] {
  return { ...(how as unknown as Treatment), problem: type, method };
}

export function choice<Model, Point extends Iterate>(
  { type }: ProblemType<Model, Point>,
  choose: (posed: Posed<Model, Point>) => AnySpec | undefined,
): ControlFamily['choices'][number] {
  return { problem: type, choose: (posed) => choose(posed as Posed<Model, Point>) };
}
