import { convectionDiffusion, poisson, shiftedLaplacian } from '../numerics/gallery/elliptic.js';
import { elasticity, irregularPoisson, trilinearDiffusion } from '../numerics/gallery/finite-element.js';
import { cavityFlow, stokes } from '../numerics/gallery/flow.js';
import { controlSaddlePoint, diagonal, tridiagonal } from '../numerics/gallery/indefinite.js';
import { advectionCube, advectionSquare, gaugeLattice, honeycomb } from '../numerics/gallery/many-columns.js';
import type { GalleryProblem } from '../numerics/gallery/problem.js';
import { cylindricalShell, lShape } from '../numerics/gallery/reactors.js';
import { poroelastic, randomSaddlePoint, saddlePointChain } from '../numerics/gallery/saddle-point.js';
import {
  boundaryObservation,
  doubleSaddlePoint,
  stateConstraintDisc,
} from '../numerics/gallery/saddle-point-control.js';
import { curlCurl, gradientSaddle, neumannLaplacian } from '../numerics/gallery/singular.js';
import { phaseField, timeHarmonicControl, timeHarmonicDiffusion } from '../numerics/gallery/two-by-two.js';
import { heatStep, jumpDiffusion } from '../numerics/gallery/two-level.js';
import type { GalleryTable } from '../schema/gallery.js';

export const galleryBuilders: GalleryTable<GalleryProblem> = {
  'poisson-2d': (parameters) => poisson({ ...parameters, dimension: 2 }),
  'poisson-3d': (parameters) => poisson({ ...parameters, dimension: 3 }),
  'convection-diffusion': convectionDiffusion,
  'shifted-laplacian': shiftedLaplacian,
  tridiagonal,
  diagonal,
  'control-saddle-point': controlSaddlePoint,
  'neumann-laplacian': neumannLaplacian,
  'curl-curl': curlCurl,
  'gradient-saddle': gradientSaddle,
  'trilinear-diffusion': trilinearDiffusion,
  elasticity,
  'irregular-poisson': irregularPoisson,
  stokes,
  'cavity-flow': cavityFlow,
  'boundary-observation': boundaryObservation,
  'state-constraint-disc': stateConstraintDisc,
  'double-saddle-point': doubleSaddlePoint,
  'saddle-point-chain': saddlePointChain,
  'random-saddle-point': randomSaddlePoint,
  poroelastic,
  'time-harmonic-control': timeHarmonicControl,
  'time-harmonic-diffusion': timeHarmonicDiffusion,
  'phase-field': phaseField,
  'jump-diffusion': jumpDiffusion,
  'heat-step': heatStep,
  'advection-square': advectionSquare,
  'advection-cube': advectionCube,
  honeycomb,
  'gauge-lattice': gaugeLattice,
  'l-shape': lShape,
  'cylindrical-shell': cylindricalShell,
};
