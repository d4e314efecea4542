// What the tables of the control papers share.
import type { ControlResult } from '../../../src/schema/control.js';
import type { Band } from '../table.js';

export function unitBox(dimension: number, cells: number): object {
  return { type: 'box', cells: Array<number>(dimension).fill(cells) };
}

/** A band for each figure in turn. */
export function each(...bands: Band[]): Band {
  return {
    text: bands.map(({ text }) => text).join('; '),
    holds: (ours, reference, index) => bands[index].holds(ours, reference, 0),
  };
}

/** At most `factor` times the reference, and two more. */
export function countWithin(factor: number): Band {
  return {
    text: `at most ${factor === 1 ? '' : `${factor} x `}reference + 2`,
    holds: (ours, reference) => ours <= factor * reference + 2,
  };
}

export const stepsOf = ({ details }: ControlResult): Record<string, number>[] =>
  details!.steps as Record<string, number>[];

export const sumOf = (steps: Record<string, number>[], figure: string): number =>
  steps.reduce((sum, step) => sum + step[figure], 0);

export const meanInner = (steps: Record<string, number>[]): number =>
  sumOf(steps, 'innerIterations') / steps.length;

/** sqrt(u' M u) for bilinear or trilinear elements on the unit box, whose mass matrix is a product over the axes. */
export function controlNorm({ control }: ControlResult, dimension: number, lumped: boolean): number {
  const u = control as number[];
  const side = Math.round(u.length ** (1 / dimension));
  const beside = lumped ? 0 : 1 / 6;
  let weighted = u;
  for (let stride = 1; stride < u.length; stride *= side) {
    weighted = weighted.map((value, node, all) => {
      const i = Math.floor(node / stride) % side;
      const cell = (other: number): number => (0.5 - beside) * value + beside * all[other];
      return ((i > 0 ? cell(node - stride) : 0) + (i < side - 1 ? cell(node + stride) : 0)) / (side - 1);
    });
  }
  return Math.sqrt(u.reduce((sum, value, node) => sum + value * weighted[node], 0));
}
