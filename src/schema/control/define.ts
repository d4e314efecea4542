// What the problem types and methods of optimal control are declared with.
import { z } from 'zod';
import { listed, type Listing, type Tagged } from '../catalogue.js';
import { Domain, Formula } from '../domain.js';
import { IndexList, NumberRows } from '../lists.js';
import { Matrix } from '../matrix.js';
import { Vector } from '../vector.js';

export function controlProblem<Type extends string, Shape extends z.ZodRawShape>(
  type: Type,
  listing: Listing,
  fields: Shape,
): Tagged<Type, Shape> {
  return listed('ControlProblem', type, listing, fields);
}

export function controlMethod<Type extends string, Shape extends z.ZodRawShape>(
  type: Type,
  listing: Listing,
  options: Shape,
): Tagged<Type, Shape> {
  return listed('ControlMethod', type, listing, options);
}

export const Nodal = z.union([Formula, Vector]).meta({
  id: 'Nodal',
  description: 'One number for all nodes, a value for each, or with a domain a formula.',
});

/** A side of a bound that leaves some entries free. */
export const ListWithGaps = z.array(z.number().nullable()).describe('In a list, null does not bind.');

const Side = z.union([Nodal, ListWithGaps]).optional();

export const Bounds = z
  .strictObject({ lower: Side, upper: Side })
  .meta({ id: 'Bounds', description: 'A side that is absent does not bind.' });

export const ControlCost = z
  .number()
  .min(1e-100)
  .max(1e100)
  .describe('The weight of half the squared control.');

const Name = z.string().min(1).max(256);
const Names = z.array(Name).min(1).max(256);

export const PiecewiseField = z
  .union([
    z.strictObject({
      regions: z.record(Name, Formula).meta({
        id: 'RegionValues',
        description: 'A number or a formula for each named region of the mesh.',
      }),
    }),
    z.strictObject({ cells: Vector.describe('A value for each cell.') }),
    z.strictObject({ nodes: Vector.describe('A value for each node.') }),
  ])
  .meta({ id: 'PiecewiseField', description: 'With a domain: a function by region, cell or node.' });

const Coefficient = z.union([Formula, PiecewiseField]).meta({ id: 'Coefficient' });

const places = [
  z.strictObject({ where: Formula.describe('The cells at whose centres this holds, such as "x < 0.5".') }),
  z.strictObject({ in: Names.describe('Named regions of the mesh.') }),
  z.strictObject({ on: Names.describe('Named parts of the boundary.') }),
] as const;

export const ControlPlace = z.union(places).meta({
  id: 'ControlPlace',
  description: 'With a domain: where the control acts; by default everywhere. On a boundary it is a flux.',
});

export const ObservationPlace = z
  .union([
    ...places,
    z.strictObject({ points: NumberRows.describe('A row of coordinates for each sensor.') }),
  ])
  .meta({
    id: 'ObservationPlace',
    description: 'With a domain: where the state is tracked; by default everywhere.',
  });

const Parts = Names.optional().describe('Named parts of the boundary; by default all of it.');

const BoundaryCondition = z
  .discriminatedUnion('type', [
    z.strictObject({
      type: z.literal('dirichlet'),
      on: Parts,
      value: Formula.default(0).describe('The state there.'),
    }),
    z.strictObject({
      type: z.literal('neumann'),
      on: Parts,
      flux: Formula.default(0).describe('The diffusion times the outward derivative of the state.'),
    }),
    z.strictObject({
      type: z.literal('robin'),
      on: Parts,
      coefficient: Formula.describe('h in diffusion dy/dn + h (y - value) = 0. Not negative.'),
      value: Formula.default(0).describe('The state of the surroundings.'),
    }),
  ])
  .meta({ id: 'BoundaryCondition' });

const Coefficients = z
  .strictObject({
    diffusion: Coefficient.default(1).describe('Positive.'),
    wind: z.array(Coefficient).min(2).max(3).optional().describe('A component for each axis.'),
    reaction: Coefficient.default(0).describe('The factor on the state itself.'),
    supg: z.boolean().default(true).describe('Whether a wind is stabilised by streamline upwinding.'),
  })
  .meta({ id: 'Coefficients', description: 'Of -div(diffusion grad y) + wind . grad y + reaction y.' });

const FixedNodes = z
  .strictObject({
    nodes: z
      .union([IndexList, z.literal('identity-rows')])
      .describe('Counted from 0, or those whose row of the stiffness matrix holds only its diagonal entry.'),
    values: Nodal.optional().describe(
      'The state at each of them. By default 0, or for identity rows what the source makes it.',
    ),
  })
  .meta({ id: 'FixedNodes', description: 'Nodes with a prescribed state, and no control.' });

/** The operator in space: own matrices, or a domain on which they are assembled. */
export const discretisationFields = {
  stiffness: Matrix.optional().describe('K: square, and not necessarily symmetric.'),
  mass: Matrix.optional().describe('M: symmetric positive definite, consistent or diagonal.'),
  controlMatrix: Matrix.optional().describe('Takes the place of M in K y = M u + source.'),
  domain: Domain.optional().describe('Instead of the matrices: linear finite elements on this mesh.'),
  coefficients: Coefficients.optional(),
  boundary: z
    .array(BoundaryCondition)
    .max(64)
    .optional()
    .describe(
      'With a domain. Parts that it leaves out have no flux, and where two Dirichlet parts meet the later holds. ' +
        'By default the state is 0 on the whole boundary.',
    ),
  fixed: FixedNodes.optional(),
  lumpMass: z.boolean().default(false).describe('Replaces M by the diagonal matrix of its row sums.'),
};

/** Where the state is tracked and where the control acts, if not everywhere. */
export const placementFields = {
  observationMatrix: Matrix.optional().describe('Q: symmetric positive semidefinite. By default M.'),
  controlMatrix: Matrix.optional().describe('B in K y = B u + source: n x m, for m controls. By default M.'),
  controlMass: Matrix.optional().describe(
    'R: m x m, symmetric positive definite. By default M, so it is needed if m is not n.',
  ),
  observation: ObservationPlace.optional(),
  control: ControlPlace.optional(),
};

export type PiecewiseSpec = z.output<typeof PiecewiseField>;
export type PlaceSpec = z.output<typeof ObservationPlace>;
export type NodalSpec = z.output<typeof Nodal>;
export type BoundsSpec = z.output<typeof Bounds>;
export type DiscretisationSpec = z.output<
  z.ZodObject<Omit<typeof discretisationFields, 'controlMatrix'> & typeof placementFields>
>;

/** A small problem on the unit square, for examples. */
export function heatedSquare(fields: Record<string, unknown> = {}): Record<string, unknown> {
  return {
    type: 'linear-quadratic',
    domain: { type: 'box', cells: [16, 16] },
    target: 'sin(2*pi*x)*sin(pi*y)',
    controlCost: 1e-4,
    ...fields,
  };
}
