// Target, state and control as heat maps, with sliders for the slice and the time step.
import type { Schemas } from '../client/index.js';
import { columnsOf } from './api.js';
import { byId, make } from './dom.js';
import { gridSampler, meshSampler, type Sampling } from './sampling.js';

interface MeshDetails {
  dimension: number;
  nodes: number;
  nodesPerSide?: number[];
}

interface Field {
  name: string;
  /** A column for each time step. */
  columns: number[][];
  range: [number, number];
}

/** From dark violet to yellow, evenly in lightness, so that it reads without colour too. */
const RAMP = [
  [68, 1, 84],
  [59, 82, 139],
  [33, 145, 140],
  [94, 201, 98],
  [253, 231, 37],
];
const SLICES = 100;
/** The fields of a group share a scale, so that one sees how near a state comes to its target. */
const GROUPS = {
  usual: [['target', 'state'], ['control']],
  species: [['target', 'u'], ['v-target', 'v'], ['control']],
};

function paint(
  canvas: HTMLCanvasElement,
  width: number,
  height: number,
  shareAt: (pixel: number) => number | undefined,
): void {
  const image = new ImageData(width, height);
  for (let pixel = 0; pixel < width * height; pixel++) {
    const share = shareAt(pixel);
    if (share === undefined) continue;
    const along = Math.max(0, Math.min(0.9999, share)) * (RAMP.length - 1);
    const [from, to] = RAMP.slice(Math.floor(along));
    image.data.set(
      [...from.map((level, channel) => level + (along % 1) * (to[channel] - level)), 255],
      4 * pixel,
    );
  }
  Object.assign(canvas, { width, height }).getContext('2d')!.putImageData(image, 0, 0);
}

function drawField(
  canvas: HTMLCanvasElement,
  { columns, range: [low, high] }: Field,
  sampling: Sampling,
  step: number,
): void {
  const values = columns[Math.min(step, columns.length - 1)];
  const { width, height, nodes, weights } = sampling;
  paint(canvas, width, height, (pixel) => {
    if (nodes[4 * pixel] < 0) return undefined;
    let value = 0;
    for (let k = 4 * pixel; k < 4 * pixel + 4; k++) value += weights[k] * values[nodes[k]];
    return (value - low) / (high - low || 1);
  });
}

function figureOf({ name, range }: Field, canvas: HTMLCanvasElement): HTMLElement {
  const [low, high] = range.map((value) => String(Number(value.toPrecision(3))));
  const ramp = make('canvas');
  paint(ramp, 64, 1, (pixel) => pixel / 63);
  Object.assign(canvas, { role: 'img', ariaLabel: `The ${name}, from ${low} to ${high}` });
  return make(
    'figure',
    {},
    make('figcaption', {}, name),
    canvas,
    make('div', { className: 'scale' }, low, ramp, high),
  );
}

function rangeOf(...arrays: number[][]): [number, number] {
  const extreme = (pick: typeof Math.min): number =>
    pick(...arrays.map((values) => values.reduce((a, b) => pick(a, b))));
  return [extreme(Math.min), extreme(Math.max)];
}

/** A vector field, whose components come one after another, is shown by its length. */
async function loadField(id: string, name: string, { nodes, dimension }: MeshDetails): Promise<Field[]> {
  const given = await columnsOf(id, name).catch(() => [[]]);
  const lengths = (values: number[]): number[] =>
    Array.from({ length: nodes }, (_, node) =>
      Math.hypot(...Array.from({ length: dimension }, (_, axis) => values[axis * nodes + node])),
    );
  const columns = given[0].length === dimension * nodes ? given.map(lengths) : given;
  return columns[0].length === nodes ? [{ name, columns, range: rangeOf(...columns) }] : [];
}

async function loadGroup(id: string, names: string[], mesh: MeshDetails): Promise<Field[]> {
  const fields = (await Promise.all(names.map((name) => loadField(id, name, mesh)))).flat();
  const range = rangeOf(...fields.map((field) => field.range));
  return fields.map((field) => ({ ...field, range }));
}

function slider(text: string, last: number, value: number, onInput: () => void): HTMLInputElement {
  const input = make('input', {
    type: 'range',
    min: '0',
    max: `${last}`,
    value: `${value}`,
    oninput: onInput,
  });
  if (last > 0) byId('sliders').append(make('label', {}, text, input));
  return input;
}

export async function showFields({ id, result }: Schemas['ControlJob']): Promise<void> {
  const mesh = result?.details?.mesh as MeshDetails | undefined;
  byId('fields').hidden = !mesh;
  if (!mesh) return;
  const groups = GROUPS[result?.method.type === 'sqp' ? 'species' : 'usual'];
  const fields = (await Promise.all(groups.map((names) => loadGroup(id, names, mesh)))).flat();
  const sampler = mesh.nodesPerSide
    ? gridSampler(mesh.nodesPerSide)
    : meshSampler(await columnsOf(id, 'points'), await columnsOf(id, 'cells'));

  const canvases = fields.map(() => make('canvas'));
  const draw = (): void =>
    fields.forEach((field, k) => drawField(canvases[k], field, sampling, time.valueAsNumber));
  const slice = (): Sampling => sampler(depth.valueAsNumber / SLICES);
  byId('maps').replaceChildren(...fields.map((field, k) => figureOf(field, canvases[k])));
  byId('sliders').replaceChildren();
  const steps = Math.max(...fields.map(({ columns }) => columns.length)) - 1;
  const time = slider('Time step', steps, Math.floor(steps / 2), draw);
  const depth = slider('Slice along z', mesh.dimension === 3 ? SLICES : 0, SLICES / 2, () => {
    sampling = slice();
    draw();
  });
  let sampling = slice();
  draw();
}
