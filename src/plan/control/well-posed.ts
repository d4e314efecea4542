// Placements that leave a problem without an optimum, or with one that can hardly be meant.
import { InputError } from '../../data/errors.js';
import { floatingNode, hasZeroSum } from '../../numerics/control/problems/floating.js';
import { largest } from '../../numerics/kernels/vector.js';
import type { Discretisation } from './discretisation.js';
import type { ControlContext } from './family.js';

type Warn = ControlContext['warn'];

/** It is no error: under state bounds the cheapest control that meets them may be what is wanted. */
export function examineObservation({ operators, space, spec }: Discretisation, warn: Warn): void {
  if (!space.Q || largest(operators.Q.diagonal()) > 0) return;
  const remedy =
    space.mesh && !spec.boundary
      ? ' By default the state is 0 on the whole boundary: send problem.boundary without that part.'
      : '';
  warn(
    `problem.${space.mesh ? 'observation' : 'observationMatrix'} sees no node whose state is free, so the target has no effect.${remedy}`,
  );
}

/** For a steady problem. On a body that floats, the control must balance the source and the objective must set the level. */
export function examineBodies({ operators, space, free }: Discretisation, warn: Warn): void {
  const { K, Q, B, isDistributed } = operators;
  if (isDistributed || floatingNode(K.csr) === undefined) return;
  const singular = (node: number): string =>
    `K is singular on the body of node ${free[node]} (counting from 0)`;
  const { indptr } = B.csr;
  const adrift = floatingNode(K.csr, (i) => indptr[i + 1] > indptr[i]);
  if (adrift !== undefined)
    throw new InputError(
      'singular-state-equation',
      `The state equation has no unique solution: ${singular(adrift)}, and no control acts there. ` +
        (space.mesh
          ? 'Join it to the rest of the mesh, or give it a Dirichlet or Robin part in problem.boundary.'
          : 'Correct problem.stiffness, or hold one of its nodes by problem.fixed.'),
    );
  const unseen = floatingNode(K.csr, (i) => !hasZeroSum(Q.csr, i));
  if (unseen !== undefined)
    warn(`${singular(unseen)}, whose level is not observed. The state there is found only up to a constant.`);
}
