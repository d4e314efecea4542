// The pixels of a field's picture.
import type { Sampling } from './sampling.js';

/** Where the control acts or the state is observed. */
export interface Region {
  name: 'control' | 'observation';
  /** 1 at its nodes, and else 0. */
  mask: number[];
  isBoundary: boolean;
}

/** From dark violet to yellow, evenly in lightness, so that it reads without colour too. */
const RAMP = [
  [68, 1, 84],
  [59, 82, 139],
  [33, 145, 140],
  [94, 201, 98],
  [253, 231, 37],
];
const OUTLINES = { control: [255, 64, 48], observation: [255, 120, 235] };
const OUTLINE_PIXELS = 3;
const DASH_PIXELS = 8;
const DIRECTIONS = [
  [1, 0],
  [-1, 0],
  [0, 1],
  [0, -1],
];
/** A mask's 1, less rounding. */
const FULL = 0.999;

export const RAMP_GRADIENT = `linear-gradient(to right, ${RAMP.map((colour) => `rgb(${colour})`)})`;
export const outlineColour = (name: Region['name']): string => `rgb(${OUTLINES[name]})`;

function colourAt(share: number): number[] {
  const along = Math.max(0, Math.min(0.9999, share)) * (RAMP.length - 1);
  const [from, to] = RAMP.slice(Math.floor(along));
  return from.map((level, channel) => level + (along % 1) * (to[channel] - level));
}

/** NaN outside the mesh. */
export function sample(
  { width, height, nodes, weights }: Sampling,
  values: number[],
  x: number,
  y: number,
): number {
  const first = 4 * (y * width + x);
  if (x < 0 || y < 0 || x >= width || y >= height || nodes[first] < 0) return NaN;
  // Summing differences keeps a large offset, such as 293 K, clear of the weights' rounding.
  const base = values[nodes[first]];
  let value = base;
  for (let k = first + 1; k < first + 4; k++) value += weights[k] * (values[nodes[k]] - base);
  return value;
}

/** Within a region's cells its mask is 1. A boundary has no cells: its mask rises to 1 towards the mesh's edge. */
function isOnOutline(sampling: Sampling, { mask, isBoundary, name }: Region, x: number, y: number): boolean {
  const here = sample(sampling, mask, x, y);
  if (!(here > (isBoundary ? 0 : FULL))) return false;
  if (name === 'observation' && Math.floor((x + y) / DASH_PIXELS) % 3 === 0) return false;
  return DIRECTIONS.some(([dx, dy]) => {
    const at = (steps: number): number => sample(sampling, mask, x + steps * dx, y + steps * dy);
    const [ahead, behind] = [at(OUTLINE_PIXELS), at(-OUTLINE_PIXELS)];
    if (!isBoundary) return !(ahead > FULL);
    return Number.isNaN(ahead) && (behind === 0 || 2 * here - behind > FULL);
  });
}

export function heatMap(
  sampling: Sampling,
  values: number[],
  [low, high]: number[],
  region?: Region,
): ImageData {
  const { width, height } = sampling;
  const image = new ImageData(width, height);
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++) {
      const value = sample(sampling, values, x, y);
      if (Number.isNaN(value)) continue;
      const colour =
        region && isOnOutline(sampling, region, x, y)
          ? OUTLINES[region.name]
          : colourAt(high > low ? (value - low) / (high - low) : 0.5);
      image.data.set([...colour, 255], 4 * (y * width + x));
    }
  }
  return image;
}
