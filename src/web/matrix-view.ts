// The sparsity pattern and the diagnosis of the chosen matrix.
import type { Schemas } from '../client/index.js';
import { deleteJob, type Draft, submit } from './api.js';
import { byId, make } from './dom.js';

const PATTERN_SIZE = 104;

let shown: { key: string; stop: AbortController; rows: Promise<number | undefined> } | undefined;

function drawPattern(cells: number[][] = [[0]]): void {
  const canvas = Object.assign(byId<HTMLCanvasElement>('pattern'), {
    width: cells[0].length,
    height: cells.length,
  });
  const context = canvas.getContext('2d')!;
  const fullest = Math.max(...cells.flat());
  context.fillStyle = getComputedStyle(canvas).color;
  cells.forEach((row, i) =>
    row.forEach((count, j) => {
      context.globalAlpha = count && 0.35 + (0.65 * Math.log1p(count)) / Math.log1p(fullest);
      context.fillRect(j, i, 1, 1);
    }),
  );
}

function showText(text: string): void {
  drawPattern();
  byId('findings').replaceChildren(make('p', { className: 'hint' }, text));
}

async function analyse(
  { request, files }: Omit<Draft, 'kind'>,
  signal: AbortSignal,
): Promise<number | undefined> {
  showText('Examining the matrix…');
  try {
    const draft: Draft = { kind: 'analyze', request: { ...request, patternSize: PATTERN_SIZE }, files };
    const { id, result } = await submit<Schemas['AnalyzeJob']>(draft, undefined, signal);
    // The user did not ask for this job, so it is kept out of the list.
    await deleteJob(id);
    const { shape, nonzeros, findings, choice, pattern } = result!;
    const size = `${shape!.map((side) => side.toLocaleString('en')).join(' × ')}, ${nonzeros!.toLocaleString('en')} nonzeros`;
    const plan = [choice!.method.type, choice!.preconditioner.type]
      .filter((type) => type !== 'none')
      .join(' with ');
    drawPattern(pattern);
    byId('findings').replaceChildren(
      make('p', {}, make('strong', {}, size)),
      ...findings!.map((text) => make('p', {}, text)),
      make('p', {}, 'auto begins with ', make('strong', {}, plan), `. ${choice!.reason}`),
    );
    return shape![0];
  } catch (error) {
    if (!signal.aborted) showText((error as Error).message);
    return undefined;
  }
}

/** Analyses the matrix unless it is the one that is shown. Resolves to its number of rows. */
export async function showMatrix(
  matrix: Omit<Draft, 'kind'> | undefined,
  again = false,
): Promise<number | undefined> {
  const file = matrix?.files.matrix;
  const key = JSON.stringify([matrix?.request, file?.name, file?.size, file?.lastModified]);
  if (key === shown?.key && !again) return shown.rows;
  shown?.stop.abort();
  const stop = new AbortController();
  shown = { key, stop, rows: matrix ? analyse(matrix, stop.signal) : Promise.resolve(undefined) };
  if (!matrix) showText('Choose a matrix to see its pattern and diagnosis.');
  return shown.rows;
}
