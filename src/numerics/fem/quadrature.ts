import { type Element, gridIndex, range } from './element.js';

export interface Rule {
  points: number[][];
  weights: number[];
}

/** Gauss-Legendre on (0, 1), by Newton's method on the Legendre recurrence. */
function gauss(count: number): { point: number; weight: number }[] {
  return range(count).map((k) => {
    let x = Math.cos((Math.PI * (k + 0.75)) / (count + 0.5));
    let slope = 1;
    for (let step = 0; step < 8; step++) {
      let [previous, value] = [1, x];
      for (let n = 2; n <= count; n++)
        [previous, value] = [value, ((2 * n - 1) * x * value - (n - 1) * previous) / n];
      slope = (count * (x * value - previous)) / (x * x - 1);
      x -= value / slope;
    }
    return { point: (1 - x) / 2, weight: 1 / ((1 - x * x) * slope * slope) };
  });
}

function tensorRule(dimension: number, degree: number): Rule {
  const line = gauss(Math.floor(degree / 2) + 1);
  const grid = range(line.length ** dimension).map((q) =>
    range(dimension).map((axis) => line[gridIndex(q, axis, line.length)]),
  );
  return {
    points: grid.map((factors) => factors.map(({ point }) => point)),
    weights: grid.map((factors) => factors.reduce((product, { weight }) => product * weight, 1)),
  };
}

/** Duffy's map of the cube onto the simplex. */
function collapsedRule(dimension: number, degree: number): Rule {
  const { points, weights } = tensorRule(dimension, degree + dimension - 1);
  points.forEach((point, q) => {
    for (let axis = 0, room = 1; axis < dimension; room -= point[axis++]) {
      weights[q] *= room;
      point[axis] *= room;
    }
  });
  return { points, weights };
}

export const referenceVolume = ({ family, dimension }: Element): number =>
  family === 'tensor' ? 1 : 1 / [1, 1, 2, 6][dimension];

/** Exact for polynomials of the given degree: in all for a simplex, in each variable for a tensor element. */
export function quadrature(element: Element, degree: number): Rule {
  const { family, dimension } = element;
  if (family === 'tensor') return tensorRule(dimension, degree);
  if (degree > 2) return collapsedRule(dimension, degree);
  const volume = referenceVolume(element);
  if (degree < 2) return { points: [range(dimension).map(() => 1 / (dimension + 1))], weights: [volume] };
  const near = (1 - 1 / Math.sqrt(dimension + 2)) / (dimension + 1);
  const corners = range(dimension + 1);
  return {
    points: corners.map((a) =>
      range(dimension).map((axis) => (a === axis + 1 ? 1 - dimension * near : near)),
    ),
    weights: corners.map(() => volume / corners.length),
  };
}
