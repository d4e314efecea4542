// Where the state is tracked and where the control acts: Q, B and R on all nodes, from matrices or from places on a mesh.
import { type CsrMatrix, realArray, type ResultArray, shapeText } from '../../data/arrays.js';
import { InputError, locating } from '../../data/errors.js';
import { patchMass, type Place, stabilisedControl } from '../../numerics/control/problems/assembly.js';
import { indefiniteEntry, lumped, SINGLE_ROUNDING } from '../../numerics/control/problems/mass.js';
import { isSemidefinite } from '../../numerics/control/problems/quadratic-program.js';
import { nodesOf } from '../../numerics/fem/dirichlet.js';
import type { Transport } from '../../numerics/fem/forms.js';
import { boundaryPatch, type Mesh, nodeMask } from '../../numerics/fem/mesh.js';
import { cellPatch, centreMask, regionMask } from '../../numerics/fem/regions.js';
import { samplingMatrix } from '../../numerics/fem/sensors.js';
import { SparseMatrix } from '../../numerics/sparse/matrix.js';
import { multiplyMatrices } from '../../numerics/sparse/product.js';
import { scoped } from '../../runtime/arena.js';
import type { DiscretisationSpec, PlaceSpec } from '../../schema/control/define.js';
import type { Sources } from '../loader.js';
import { isCheapToCheck } from './factorise-or-iterate.js';
import { NodalReader, realMatrix, requireSymmetric } from './nodal.js';

/** A matrix that is absent is M. */
export interface Placement {
  Q?: CsrMatrix;
  B?: CsrMatrix;
  R?: CsrMatrix;
  /** The nodes that have a control, if not all do. */
  controlled?: Int32Array;
  /** C, with Q = C' C, if the state is tracked at points. */
  sensors?: SparseMatrix;
  /** For drawing: the points of the sensors, and for each region an array that is 1 at its nodes. */
  marks?: Record<string, ResultArray>;
}

function requireSemidefinite(Q: SparseMatrix): void {
  requireSymmetric(Q, 'problem.observationMatrix');
  const fault =
    indefiniteEntry(Q) ??
    (isCheapToCheck(Q) && !isSemidefinite(Q, SINGLE_ROUNDING) ? 'it has a negative eigenvalue' : undefined);
  if (fault)
    throw new InputError(
      'not-convex',
      `problem.observationMatrix is not positive semidefinite: ${fault}. Send a matrix such as C' C, where C samples the state.`,
    );
}

export function ownPlacement(spec: DiscretisationSpec, nodes: number, sources: Sources): Placement {
  const load = (
    name: 'observationMatrix' | 'controlMatrix' | 'controlMass',
    rows: number,
    cols?: number,
  ): CsrMatrix | undefined => spec[name] && realMatrix(spec[name], `problem.${name}`, sources, rows, cols);
  const [Q, B] = [load('observationMatrix', nodes, nodes), load('controlMatrix', nodes)];
  if (Q) scoped(() => requireSemidefinite(new SparseMatrix(Q)));
  const controls = B?.cols ?? nodes;
  if (controls === nodes || spec.controlMass) return { Q, B, R: load('controlMass', controls, controls) };
  throw new InputError(
    'size-mismatch',
    `problem.controlMatrix is ${shapeText(B!)}. Make it ${nodes} x ${nodes}, or in a linear-quadratic or time-dependent problem send problem.controlMass, ${controls} x ${controls}.`,
  );
}

function placeOf(spec: Exclude<PlaceSpec, { points: unknown }>, field: string, read: NodalReader): Place {
  const mesh = read.mesh!;
  const mask =
    'in' in spec
      ? locating(`${field}.in`, () => regionMask(mesh, spec.in))
      : 'where' in spec
        ? centreMask(mesh, read.formula(spec.where, `${field}.where`))
        : undefined;
  const patch =
    'on' in spec ? locating(`${field}.on`, () => boundaryPatch(mesh, spec.on)) : cellPatch(mesh, mask!);
  if (patch.cells.length > 0) return { patch, mask };
  throw new InputError(
    'empty-region',
    `${field}.${'on' in spec ? 'on names no facet' : 'where holds at the centre of no cell'}. Widen it, or refine the mesh.`,
  );
}

function sensorsAt(points: Float64Array[], mesh: Mesh): SparseMatrix {
  const field = 'problem.observation.points';
  if (points[0].length !== mesh.dimension)
    throw new InputError(
      'size-mismatch',
      `The rows of ${field} have ${points[0].length} coordinates. Give each ${mesh.dimension}.`,
    );
  const outside = (k: number): Error =>
    new InputError(
      'outside-mesh',
      `${field}[${k}], (${points[k].join(', ')}), lies in no cell of the mesh. Move it inside.`,
    );
  return new SparseMatrix(samplingMatrix(mesh, points, outside));
}

/** `stabilised` is B for a control everywhere, if a wind makes it differ from M. */
export function meshPlacement(
  { observation, control, lumpMass }: DiscretisationSpec,
  read: NodalReader,
  transport: Transport,
  stabilised?: CsrMatrix,
): Placement {
  const massOf = ({ patch }: Place): CsrMatrix => (lumpMass ? lumped(patchMass(patch)) : patchMass(patch));
  const isEverywhere = ({ mask }: Place): boolean => mask?.includes(0) === false;
  const markOf = ({ patch }: Place): ResultArray => realArray(Float64Array.from(nodeMask(patch)));
  const marks: Placement['marks'] = {};
  const placement: Placement = { B: stabilised, marks };
  if (observation && 'points' in observation) {
    const C = (placement.sensors = sensorsAt(observation.points, read.mesh!));
    placement.Q = multiplyMatrices(C.adjoint().csr, C.csr);
    marks.sensors = realArray(
      Float64Array.from(observation.points.flatMap((point) => [...point])),
      read.mesh!.dimension,
    );
  } else if (observation) {
    const place = placeOf(observation, 'problem.observation', read);
    if (!isEverywhere(place)) [placement.Q, marks['observation-region']] = [massOf(place), markOf(place)];
  }
  const place = control && placeOf(control, 'problem.control', read);
  if (!place || isEverywhere(place)) return placement;
  const R = massOf(place);
  marks['control-region'] = markOf(place);
  return {
    ...placement,
    R,
    B: stabilised && place.mask ? stabilisedControl(read.mesh!, transport, place.mask) : R,
    controlled: nodesOf(place.patch),
  };
}
