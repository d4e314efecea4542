// What a control problem builds, to be held to the limits before anything is allocated.
import type { Size } from '../../data/size-limits.js';
import type { ControlRequest } from '../control.js';

export function controlSize({ problem }: ControlRequest): Size {
  const domain = 'domain' in problem ? problem.domain : undefined;
  if (domain?.type !== 'box') return { rows: 0, entries: 0 };
  const dimension = domain.cells.length;
  const nodes = domain.cells.reduce((product, count) => product * (count + 1), 1);
  // The stiffness and the mass matrix.
  const entries = 2 * 3 ** dimension * nodes;
  switch (problem.type) {
    case 'flow':
      return { rows: dimension * 2 ** dimension * nodes, entries: dimension * 3 ** dimension * entries };
    case 'reaction-diffusion':
      return { rows: 2 * nodes * problem.steps, entries };
    case 'time-dependent':
      return { rows: nodes * problem.steps, entries };
    default:
      return { rows: nodes, entries };
  }
}
