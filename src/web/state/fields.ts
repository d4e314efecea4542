// Loads what the heat maps of a control job show.
import type { Schemas } from '../../client/index.js';
import type { Region } from '../model/heat-map.js';
import { isObject, type JsonObject } from '../model/json.js';
import { gridSampler, meshSampler, rangeOf, type Sampler } from '../model/sampling.js';
import { loadArray } from './arrays.js';

interface MeshDetails {
  dimension: number;
  nodes: number;
  nodesPerSide?: number[];
  downloads?: string[];
}

export interface Field {
  name: string;
  /** Says so if it is a modulus or a length. */
  caption: string;
  /** A column for each time step. */
  columns: number[][];
  /** Both ends are equal if it is constant to the accuracy of the solve. */
  range: number[];
  region?: Region;
  /** The coordinates of each point at which it is observed. */
  sensors?: number[][];
}

export interface FieldSet {
  fields: Field[];
  /** The least and the greatest coordinate along each axis. */
  extents: number[][];
  sampler: Sampler;
  /** The intervals between the slices along z. */
  slices: number;
  timeStep?: number;
}

/** The fields of a group share a scale, so that one sees how near a state comes to its target. */
const STATES = {
  usual: [['target', 'state']],
  species: [
    ['target', 'u'],
    ['v-target', 'v'],
  ],
};
/** A field that varies over less of the shared scale gets its own. */
const LEAST_SHARE = 0.05;
const MESH_SLICES = 100;
/** Variation below the tolerance, kept within these, is noise. */
const NOISE = { least: 1e-13, most: 1e-8 };

export const meshOf = (job: Schemas['ControlJob']): MeshDetails | undefined =>
  job.result?.details?.mesh as MeshDetails | undefined;

const sizeOf = (range: number[]): number => Math.max(...range.map(Math.abs));

/** A vector field, whose components come one after another, is shown by its length. */
async function loadField(id: string, name: string, { nodes, dimension }: MeshDetails): Promise<Field[]> {
  const { columns: given, isComplex } = await loadArray(id, name);
  const lengths = (values: number[]): number[] =>
    Array.from({ length: nodes }, (_, node) =>
      Math.hypot(...Array.from({ length: dimension }, (_, axis) => values[axis * nodes + node])),
    );
  const isVector = given[0].length === dimension * nodes;
  const columns = isVector ? given.map(lengths) : given;
  const caption = isVector ? `length of the ${name}` : isComplex ? `modulus of the ${name}` : name;
  return columns[0].length === nodes
    ? [{ name, caption, columns, range: rangeOf(columns.flatMap(rangeOf)) }]
    : [];
}

function onOneScale(fields: Field[], noise: number): Field[] {
  const [low, high] = rangeOf(fields.flatMap(({ range }) => range));
  const middle = (low + high) / 2;
  const range = high - low <= noise * sizeOf([low, high]) ? [middle, middle] : [low, high];
  const wouldLookFlat = ({ range: own }: Field): boolean =>
    own[1] - own[0] > noise * sizeOf(own) && own[1] - own[0] < LEAST_SHARE * (range[1] - range[0]);
  return fields.map((field) => (wouldLookFlat(field) ? field : { ...field, range }));
}

/** A box needs no coordinates, which at a million nodes would be a long download. */
async function loadGeometry(
  id: string,
  { nodesPerSide }: MeshDetails,
  domain: unknown,
): Promise<Omit<FieldSet, 'fields'>> {
  if (nodesPerSide && isObject(domain)) {
    const { lower, upper } = domain as Record<string, number[] | undefined>;
    const extents = nodesPerSide.map((_, axis) => [lower?.[axis] ?? 0, upper?.[axis] ?? 1]);
    return { extents, sampler: gridSampler(nodesPerSide, extents), slices: (nodesPerSide[2] ?? 1) - 1 };
  }
  const [points, cells] = await Promise.all([loadArray(id, 'points'), loadArray(id, 'cells')]);
  const extents = points.columns.map(rangeOf);
  return {
    extents,
    sampler: meshSampler(points.columns, cells.columns),
    slices: extents.length === 3 ? MESH_SLICES : 0,
  };
}

export async function loadFields(job: Schemas['ControlJob'], request: JsonObject = {}): Promise<FieldSet> {
  const { id } = job;
  const mesh = meshOf(job)!;
  const { problem = {}, tolerance = NOISE.most } = request as { problem?: JsonObject; tolerance?: number };
  const noise = Math.max(NOISE.least, Math.min(NOISE.most, tolerance));
  const has = (name: string): boolean => [...(job.arrays ?? []), ...(mesh.downloads ?? [])].includes(name);
  const loadGroup = async (names: string[]): Promise<Field[]> =>
    onOneScale((await Promise.all(names.filter(has).map((name) => loadField(id, name, mesh)))).flat(), noise);
  const loadRegion = async (name: Region['name']): Promise<Region | undefined> => {
    if (!has(`${name}-region`)) return undefined;
    const [mask] = (await loadArray(id, `${name}-region`)).columns;
    return { name, mask, isBoundary: isObject(problem[name]) && 'on' in problem[name] };
  };

  const states = (await Promise.all(STATES[has('v') ? 'species' : 'usual'].map(loadGroup))).flat();
  const [controls, observed, controlled] = await Promise.all([
    loadGroup(['control']),
    loadRegion('observation'),
    loadRegion('control'),
  ]);
  const axes = has('sensors') ? (await loadArray(id, 'sensors')).columns : undefined;
  const sensors = axes?.[0].map((_, k) => axes.map((values) => values[k]));
  // Zero has no size to judge noise by. Beside constant states, a control is noise if its cost is, beside their squares.
  const isNoise = ({ range }: Field): boolean =>
    states.length > 0 &&
    states.every(
      ({ range: [low, high] }) =>
        low === high && Math.sqrt(Number(problem.controlCost)) * sizeOf(range) <= noise * Math.abs(low),
    );
  return {
    ...(await loadGeometry(id, mesh, problem.domain)),
    timeStep: problem.timeStep as number | undefined,
    fields: [
      ...states.map((field) => ({ ...field, region: observed, sensors })),
      ...controls.map((field) => ({
        ...field,
        region: controlled,
        range: isNoise(field) ? [0, 0] : field.range,
      })),
    ],
  };
}
