import { InputError } from '../../data/errors.js';
import { looksElliptic } from '../../numerics/absolute/companion.js';
import { absoluteBlocks, absoluteLdl, NAME } from '../../numerics/absolute/dense.js';
import { magnitudes } from '../../numerics/kernels/wrappers.generated.js';
import { detectBlockSize } from '../../numerics/multigrid/sampling.js';
import { diagonalOperator } from '../../numerics/operators/algebra.js';
import type { Operator } from '../../numerics/operators/operator.js';
import { equalBlocks } from '../../numerics/preconditioners/block-jacobi.js';
import { inverseDiagonal } from '../../numerics/preconditioners/jacobi.js';
import type { SparseMatrix } from '../../numerics/sparse/matrix.js';
import { float64 } from '../../runtime/arena.js';
import type { BuildContext, BuiltPreconditioner, PreconditionerBuilders } from '../context.js';
import { requireHermitian } from '../soundness.js';
import { absoluteCycle, requireDenseOrder } from './absolute-cycle.js';
import type { AbsoluteSpec } from './absolute-levels.js';
import { requireSizesToAddUp } from './basic.js';

type Form = NonNullable<AbsoluteSpec['form']>;

/** Up to these orders the dense forms take no time to speak of. */
const LARGEST_EXACT = 250;
const LARGEST_LDL = 1500;

const CYCLES: Form[] = ['algebraic', 'geometric'];

/** The options that only some forms read. The first form is the one that the option implies. */
const READERS: Partial<Record<keyof AbsoluteSpec, Form[]>> = {
  sizes: ['block-diagonal'],
  grid: ['geometric'],
  rediscretise: ['geometric'],
  coarsening: ['algebraic'],
  interpolation: ['algebraic'],
  strength: ['algebraic'],
  nearNullspace: ['algebraic'],
  prolongators: CYCLES,
  companion: CYCLES,
  shift: CYCLES,
  mass: CYCLES,
  coarsestSize: CYCLES,
  sweeps: CYCLES,
  smoother: CYCLES,
  omega: CYCLES,
  blockSize: ['block-diagonal', 'algebraic'],
};

function chooseForm(spec: AbsoluteSpec, A: SparseMatrix): Form | undefined {
  const given = Object.entries(READERS).filter(
    ([option]) => spec[option as keyof AbsoluteSpec] !== undefined,
  );
  const form = spec.form ?? given[0]?.[1][0];
  const stray = given.find(([, forms]) => !forms.includes(form));
  if (stray)
    throw new InputError(
      'conflicting-options',
      `${stray[0]} does not go with the form ${form}. Leave one out.`,
    );
  if (form) return form;
  if (spec.coarsest !== 'absolute') return 'algebraic';
  if (A.rows <= LARGEST_EXACT) return 'exact';
  if (looksElliptic(A.csr)) return 'algebraic';
  return A.rows <= LARGEST_LDL ? 'ldl' : undefined;
}

function absoluteDiagonal(A: SparseMatrix): Operator {
  const inverse = inverseDiagonal(A, `the diagonal form of ${NAME}`);
  const sizes = float64(A.rows);
  magnitudes(A.field, inverse, sizes);
  return diagonalOperator(NAME, 'real', sizes);
}

function build(spec: AbsoluteSpec & { form: Form }, context: BuildContext): BuiltPreconditioner {
  const A = context.matrix;
  const floor = (_: number, highest: number): number => (spec.floor ?? 0) * highest;
  switch (spec.form) {
    case 'diagonal':
      return { spec, operator: absoluteDiagonal(A) };
    case 'exact':
    case 'ldl':
      requireDenseOrder(A.rows, `The form ${spec.form}`, 'Leave the form out');
      return {
        spec,
        operator: spec.form === 'ldl' ? absoluteLdl(A.csr, floor) : absoluteBlocks(A.csr, [A.rows], floor),
      };
    case 'block-diagonal': {
      const blockSize = spec.sizes ? spec.blockSize : (spec.blockSize ?? detectBlockSize(A.csr));
      const sizes = spec.sizes ?? equalBlocks(A.rows, blockSize!);
      requireSizesToAddUp(sizes, A.rows);
      return { spec: { ...spec, blockSize }, operator: absoluteBlocks(A.csr, sizes, floor) };
    }
    default:
      return absoluteCycle(spec, context);
  }
}

export const absoluteValuePreconditionerBuilders: PreconditionerBuilders<'absolute-value'> = {
  'absolute-value'(spec, context, needs) {
    requireHermitian(context.matrix, NAME, 'Use gmres with ilu or direct');
    const form = chooseForm(spec, context.matrix);
    if (form) return build({ ...spec, form }, context);
    context.warn(
      `The matrix is large and not of the shifted elliptic kind, so ${NAME} only scales its rows. Send a definite ` +
        'companion, or use saddle-point or the method direct.',
    );
    return context.preconditioner({ type: 'scaling' }, needs);
  },
};
