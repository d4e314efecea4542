// Pairs problems with methods, by what the families declare.
import { InputError } from '../../data/errors.js';
import { ControlMethod, type ControlMethodSpec, type ControlProblemSpec } from '../../schema/control.js';
import { validate } from '../../schema/validate.js';
import { type ControlTask, FEATURES, type Posed, type ProblemType, type Treatment } from './family.js';
import { homotopyFamily } from './homotopy.js';
import { interiorPointFamily } from './interior-point.js';
import { newtonFamily } from './newton.js';
import { periodicAndFlowFamily } from './periodic-and-flow.js';
import { reactionDiffusionFamily } from './reaction-diffusion.js';

const families = [
  interiorPointFamily,
  periodicAndFlowFamily,
  homotopyFamily,
  reactionDiffusionFamily,
  newtonFamily,
];

export function problemTypeOf({ type }: ControlProblemSpec): ProblemType {
  return families.flatMap(({ problems }) => problems).find((problem) => problem.type === type)!;
}

function automaticMethod(type: string, posed: Posed<unknown>): ControlMethodSpec {
  for (const { problem, choose } of families.flatMap(({ choices }) => choices)) {
    const chosen = problem === type && choose(posed);
    if (chosen) return validate(ControlMethod, chosen);
  }
  throw new Error(`No family chooses a method for ${type}.`);
}

/** The method with its choices made, or an error that names what it cannot treat and the methods that can. */
export function pair(
  { type }: ControlProblemSpec,
  posed: Posed<unknown>,
  asked: ControlMethodSpec,
): { treatment: Treatment; method: ControlMethodSpec } {
  const treatments = families
    .flatMap((family) => family.treatments)
    .filter(({ problem }) => problem === type);
  const examine = (given: ControlMethodSpec, treatment: Treatment): [ControlMethodSpec, string[]] => {
    const method = treatment.fill ? validate(ControlMethod, treatment.fill(given, posed.model)) : given;
    const untreated = posed.features.filter((feature) => !treatment.treats(method).includes(feature));
    return [method, untreated.map((feature) => FEATURES[feature])];
  };
  const given = asked.type === 'auto' ? automaticMethod(type, posed) : asked;
  const treatment = treatments.find(({ method }) => method === given.type);
  const [method, untreated] = treatment ? examine(given, treatment) : [given, [`the problem type ${type}`]];
  if (treatment && untreated.length === 0) return { treatment, method };

  const able = treatments.filter(
    (other) => examine(validate(ControlMethod, { type: other.method }), other)[1].length === 0,
  );
  const names = able.map((other) =>
    other === treatment ? `${other.method} with its defaults` : other.method,
  );
  const remedy =
    names.length > 0
      ? `Use ${[...names, 'auto'].join(' or ')}`
      : 'No other method can, so change the problem';
  const reasons = posed.features.map((feature) => treatment?.reasons?.[feature] ?? '').filter(Boolean);
  throw new InputError(
    treatment ? 'unsupported-constraint' : 'unsupported-problem',
    `The method ${given.type} cannot treat ${untreated.join(', nor ')}. ${[...reasons, remedy].join('. ')}.`,
  );
}

export function rescue({ type }: ControlProblemSpec, model: unknown, task: ControlTask): void {
  for (const { problem, rescue } of families.flatMap(({ rescues = [] }) => rescues))
    if (problem === type && !task.monitor.finished) rescue(model as never, task);
}
