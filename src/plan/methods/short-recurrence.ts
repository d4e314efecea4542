import { bicg } from '../../numerics/krylov/bicg.js';
import { bicgstab } from '../../numerics/krylov/bicgstab.js';
import type { MethodBuilders } from '../context.js';
import { iterative } from './iterative.js';

export const shortRecurrenceBuilders: MethodBuilders<'bicg' | 'bicgstab'> = {
  bicg: iterative({ matrix: 'square', preconditioner: 'fixed' }, (A, M) => ({ recurrence: bicg(A, M) })),
  bicgstab: iterative({ matrix: 'square', preconditioner: 'fixed' }, (A, M) => ({
    recurrence: bicgstab(A, M),
  })),
};
