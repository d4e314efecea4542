import { minres } from '../../numerics/krylov/minres.js';
import type { MethodBuilders } from '../context.js';
import { iterative } from './iterative.js';

export const minresBuilders: MethodBuilders<'minres'> = {
  minres: iterative({ matrix: 'hermitian', preconditioner: 'definite' }, (A, M) => ({
    recurrence: minres(A, M),
  })),
};
