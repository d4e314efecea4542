import { z } from 'zod';
import { InputError } from '../data/errors.js';
import { compileFormula } from '../numerics/formula/formula.js';
import { LONGEST_FORMULA } from '../numerics/formula/tokens.js';
import { fault, IndexList, NumberRows } from './lists.js';
import { StoredId } from './matrix.js';

export const Formula = z
  .union([z.number(), z.string().max(LONGEST_FORMULA)])
  .superRefine((formula, context) => {
    try {
      compileFormula(formula);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      fault(context, [], `cannot be read. ${error.message}`);
    }
  })
  .meta({ id: 'Formula', description: 'A number, or a formula in x, y, z and t such as "sin(pi*x)*y^2".' });

const Corner = z.array(z.number().min(-1e30).max(1e30)).min(2).max(3);

const ElementName = z.enum(['triangle', 'quadrilateral', 'tetrahedron', 'hexahedron']);

const BoxDomain = z
  .strictObject({
    type: z.literal('box'),
    cells: z.array(z.int().min(1)).min(2).max(3).describe('The squares or cubes along x, y and, in 3D, z.'),
    lower: Corner.optional().describe('The corner with the smallest coordinates; by default the origin.'),
    upper: Corner.optional().describe('The opposite corner; by default 1 along each axis.'),
    element: ElementName.optional().describe('The kind of cell; by default quadrilateral or hexahedron.'),
  })
  .meta({
    id: 'BoxDomain',
    description:
      'A uniform grid, numbered x fastest, with sides left and right (x), bottom and top (y), front and back (z).',
  });

const MeshDomain = z
  .strictObject({
    type: z.literal('mesh'),
    points: NumberRows.describe('A row of 2 or 3 coordinates for each node.'),
    cells: NumberRows.describe(
      'A row of nodes for each triangle, quadrilateral, tetrahedron or hexahedron, in the order of VTK.',
    ),
    boundaries: z
      .record(z.string().min(1).max(256), NumberRows)
      .optional()
      .describe('Named parts of the boundary, each with a row of nodes for every edge (2D) or face (3D).'),
    regions: z
      .record(z.string().min(1).max(256), IndexList)
      .optional()
      .describe('Named parts of the mesh, each with the numbers of its cells.'),
    base: z.literal([0, 1]).default(0).describe('The number of the first node, and of the first cell.'),
  })
  .meta({ id: 'MeshDomain', description: 'Your own mesh, with cells of one kind.' });

const GmshDomain = z
  .strictObject({
    type: z.literal('gmsh'),
    text: z.string().min(1).describe('The content of an ASCII .msh file, version 2.2 or 4.1.'),
  })
  .meta({
    id: 'GmshDomain',
    description: 'A Gmsh mesh. Its physical groups name its regions and the parts of its boundary.',
  });

const StoredDomain = z
  .strictObject({ type: z.literal('stored'), id: StoredId })
  .meta({ id: 'StoredDomain', description: 'A mesh stored through POST /v1/matrices.' });

export const Domain = z
  .discriminatedUnion('type', [BoxDomain, MeshDomain, GmshDomain, StoredDomain])
  .meta({ id: 'Domain' });

export const MeshInfo = z
  .object({
    element: ElementName,
    nodes: z.int(),
    cells: z.int(),
    regions: z.array(z.string()),
    boundaries: z.array(z.string()),
  })
  .meta({ id: 'MeshInfo' });

export type MeshInfo = z.output<typeof MeshInfo>;
export type FormulaSpec = z.output<typeof Formula>;
export type DomainSpec = z.output<typeof Domain>;
