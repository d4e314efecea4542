import { z } from 'zod';
import { galleryProblem } from './define.js';

export const GCG_MR =
  'Axelsson, Blaheta and Neytcheva, "A black-box generalized conjugate gradient minimum residual method ' +
  'based on variable preconditioners and local element approximations"';

const cells = z
  .int()
  .min(4)
  .multipleOf(2)
  .default(24)
  .describe('Squares along each side: (cells - 1)^2 unknowns.');
const Ratio = z.number().min(1e-12).max(1e12);
const PARTS = 'The parts `element-nodes`, `element-matrices` and `coarse` are what two-level takes.';

export const twoLevelProblems = [
  galleryProblem(
    'jump-diffusion',
    {
      description: `Diffusion by linear elements, with a jump on [0.5, 0.75]^2 and a source of 1. ${PARTS}`,
      paper: GCG_MR,
    },
    {
      cells,
      jump: Ratio.default(1e3).describe('The coefficient on the inner square; it is 1 elsewhere.'),
      anisotropy: Ratio.default(1).describe('The factor on the diffusion along y.'),
      wind: z.number().min(-1e12).max(1e12).default(0).describe('The coefficient of du/dx.'),
    },
  ),
  galleryProblem(
    'heat-step',
    {
      description:
        'A time step of the heat equation from a hot disc, by linear elements. The right-hand side of a step from u ' +
        `is the part \`explicit\` times u plus the part \`load\`, and the first u is \`initial\`. ${PARTS}`,
      paper: GCG_MR,
    },
    { cells },
  ),
] as const;
