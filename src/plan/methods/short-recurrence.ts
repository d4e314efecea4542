import { bicgstab } from '../../numerics/krylov/bicgstab.js';
import type { MethodBuilders } from '../context.js';
import { iterative } from './iterative.js';

export const shortRecurrenceBuilders: MethodBuilders<'bicgstab'> = {
  bicgstab: iterative({ matrix: 'square', preconditioner: 'fixed' }, (A, M) => ({
    recurrence: bicgstab(A, M),
  })),
};
