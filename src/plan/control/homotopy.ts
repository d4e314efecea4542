// The method sequential-homotopy for the problems that it treats, and its coarse-to-fine starts.
import { directStepper } from '../../numerics/control/methods/homotopy/corrector.js';
import { followHomotopy, type Trial } from '../../numerics/control/methods/homotopy/loop.js';
import { quadraticAsProgram } from '../../numerics/control/problems/nonlinear/quadratic.js';
import { linearTracking, withNaturalUnit } from '../../numerics/control/problems/nonlinear/tracking.js';
import { isWeak } from '../../numerics/control/problems/residuals.js';
import { type Ending, PARTS, type Run } from '../../numerics/control/shared/monitor.js';
import { makeFeasible, settleWeakControl } from '../../numerics/control/shared/start.js';
import { largest } from '../../numerics/kernels/vector.js';
import { asSetup } from '../../runtime/supervision.js';
import { AUGMENTATION } from '../../schema/control/homotopy.js';
import { homotopyChoice } from './factorise-or-iterate.js';
import { choice, type ControlFamily, type ControlTask, treatment, withSteps } from './family.js';
import { type HomotopySpec, trackingStepper, withInnerSolver } from './homotopy-solvers.js';
import { stiffnessSolve } from './inner-solvers.js';
import { boxLevelCount, boxLevels, coarseToFine, type Level, meshLevels } from './levels.js';
import { linearQuadratic, type LinearQuadraticModel } from './linear-quadratic.js';
import { conflict, isPiecewise } from './nodal.js';
import { quadraticProgram } from './quadratic-program.js';
import { quasilinear, type QuasilinearModel } from './quasilinear.js';

type Model = LinearQuadraticModel | QuasilinearModel;

/** A coarse level only has to come closer to its optimum than that is to the next level's. */
const COARSE_TOLERANCE = 1e-3;
/** In nodes: from where on coarse levels repay their trials, and how far down they need to go. */
const [LEVELS_FROM, COARSEST_NODES] = [3000, 1000];

/** How many levels the problem can be posed on. */
function mostLevels({ spec, discretisation: { space } }: Model): number {
  const { domain, target, source, controlBounds } = spec;
  const own = spec.type === 'linear-quadratic' ? spec : undefined;
  const { diffusion, reaction, wind = [] } = own?.coefficients ?? {};
  const isByNumber = (field: unknown): boolean => isPiecewise(field) && !('regions' in field);
  if (own?.fixed ?? own?.targetLoad ?? [source, diffusion, reaction, ...wind].some(isByNumber)) return 1;
  if (domain?.type !== 'box') return space.mesh?.element.family === 'simplex' ? Infinity : 1;
  const hasVectors = [target, source, controlBounds?.lower, controlBounds?.upper].some(
    (field) => typeof field === 'object',
  );
  return hasVectors ? 1 : boxLevelCount(domain);
}

const levelsOf = ({ spec, discretisation: { read } }: Model, count: number): Level<Model['spec']>[] =>
  spec.domain?.type === 'box' ? boxLevels(spec, count) : asSetup(() => meshLevels(spec, read, count));

/** For `auto`: down to a mesh that costs next to nothing. */
function worthwhileLevels(model: QuasilinearModel): number {
  const { spec, M } = model;
  if (spec.domain.type !== 'box' || M.rows < LEVELS_FROM) return 1;
  const halvings = Math.log2(M.rows / COARSEST_NODES) / spec.domain.cells.length;
  return Math.min(mostLevels(model), 1 + Math.round(halvings));
}

function fill(spec: HomotopySpec, model: Model): HomotopySpec {
  const { operators, space } = model.discretisation;
  const { levels } = spec;
  const most = mostLevels(model);
  if (levels > most) {
    throw conflict(
      `method.levels is ${levels}, but this problem allows ${most}: levels need a box whose cells can be halved, with formulas, or a mesh of triangles or tetrahedra, without fixed nodes or coefficients by cell or node. Lower it, or send a start.`,
    );
  }
  const { augmentation = space.mesh?.dimension === 3 ? AUGMENTATION.inSpace : AUGMENTATION.usual } = spec;
  const asksForBlocks = spec.schurPreconditioner ?? spec.matchingPreconditioner ?? spec.firstSchur;
  const innerSolver =
    spec.innerSolver ??
    (asksForBlocks
      ? 'decomposition-free'
      : operators.B === operators.M
        ? homotopyChoice(operators)
        : 'direct');
  return withInnerSolver({ ...spec, augmentation }, innerSolver);
}

function follow(model: Model, spec: HomotopySpec, run: ControlTask & Run<Trial>): Ending | undefined {
  const isNonlinear = 'energy' in model;
  if (isNonlinear && run.given.control && !run.monitor.finished) {
    makeFeasible(model, run.point, stiffnessSolve(run));
    run.monitor.offer(run.point);
  }
  if (run.monitor.finished) return undefined;
  const stepper = asSetup(() =>
    trackingStepper(
      withNaturalUnit(isNonlinear ? model : linearTracking(model), stiffnessSolve(run)),
      spec,
      run,
    ),
  );
  return followHomotopy(stepper, spec, run);
}

function solve(model: Model, spec: HomotopySpec, task: ControlTask): Ending | undefined {
  const { steps } = withSteps<Trial>(task, 'trials');
  let { initialLambda } = spec;
  const finest = coarseToFine<Model, Model['spec']>(task, {
    type: model.spec.type === 'quasilinear' ? quasilinear : linearQuadratic,
    levels: Object.values(task.given).some(Boolean) ? [] : levelsOf(model, spec.levels),
    tolerance: COARSE_TOLERANCE,
    carried: PARTS,
    solve(level, own) {
      own.details.nodes = level.discretisation.count;
      const run = withSteps<Trial>(own, 'trials');
      follow(level, { ...spec, initialLambda }, run);
      // The finer mesh has details of its own, for which the last steps of this one are too long.
      initialLambda = Math.sqrt(spec.initialLambda * (run.steps.at(-1)?.lambda ?? initialLambda));
    },
  });
  return follow(model, { ...spec, initialLambda }, { ...finest, steps });
}

/** The homotopy's norms hardly see a state that is tiny beside the target. Its equations alone give it. */
function rescueWeakControl(model: QuasilinearModel, task: ControlTask): void {
  if (!isWeak(largest(task.monitor.best.state), largest(model.target))) return;
  settleWeakControl(model, task.start({}), task.monitor, stiffnessSolve(task));
}

function fillQuadratic(spec: HomotopySpec): HomotopySpec {
  const { innerSolver = 'direct', levels, augmentation = AUGMENTATION.usual } = spec;
  if (innerSolver === 'direct' && levels === 1)
    return withInnerSolver({ ...spec, augmentation }, innerSolver);
  throw conflict(
    'A quadratic program has no mesh and no split into control and state. Leave out method.innerSolver and method.levels.',
  );
}

export const homotopyFamily: ControlFamily = {
  problems: [quasilinear],
  treatments: [
    treatment(quasilinear, 'sequential-homotopy', { treats: () => ['controlBounds'], fill, solve }),
    treatment(linearQuadratic, 'sequential-homotopy', {
      treats: ({ innerSolver }) => [
        'controlBounds',
        'consistentMass',
        ...(innerSolver === 'direct' ? ['controlMatrix' as const] : []),
      ],
      reasons: {
        stateBounds:
          'It projects onto bounds node by node, which needs a diagonal inner product, and that of the state is a stiffness matrix',
      },
      fill,
      solve,
    }),
    treatment(quadraticProgram, 'sequential-homotopy', {
      treats: () => [],
      fill: fillQuadratic,
      solve: (model, spec, task) =>
        followHomotopy(
          directStepper(quadraticAsProgram(model), spec.augmentation!),
          spec,
          withSteps(task, 'trials'),
        ),
    }),
  ],
  rescues: [{ problem: quasilinear.type, rescue: rescueWeakControl }],
  choices: [
    choice(quasilinear, ({ model }) => ({ type: 'sequential-homotopy', levels: worthwhileLevels(model) })),
  ],
};
