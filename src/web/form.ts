// The form on the left: what it shows, and the job that it describes.
import { client, dataOf, type Draft } from './api.js';
import { byId } from './dom.js';
import { Picker, valueOf } from './picker.js';

const form = byId<HTMLFormElement>('request');
const pickers = {
  gallery: new Picker('gallery', true),
  method: new Picker('method'),
  preconditioner: new Picker('preconditioner'),
};
const fileInputs = { matrix: byId<HTMLInputElement>('matrix-file'), rhs: byId<HTMLInputElement>('rhs-file') };
const controlText = byId<HTMLTextAreaElement>('control-request');
const sourceButtons = (): RadioNodeList => form.elements.namedItem('source') as RadioNodeList;

function showSource(): void {
  for (const part of document.querySelectorAll<HTMLElement>('[data-for]'))
    part.hidden = !part.dataset.for!.includes(sourceButtons().value);
}

function offerControlExamples(examples: { type: string; description: string; example: object }[]): void {
  const select = byId<HTMLSelectElement>('control-example');
  if (select.length > 0) return;
  select.replaceChildren(...examples.map(({ type }) => new Option(type)));
  const show = (): void => {
    const { description, example } = examples[select.selectedIndex];
    byId('control-description').textContent = description;
    // Lists of numbers read better on one line.
    controlText.value = JSON.stringify(example, null, 2).replace(/\[[^[\]{}"]*\]/g, (list) =>
      list.replace(/\s+/g, ' '),
    );
  };
  select.addEventListener('change', show);
  show();
}

export async function loadCatalogue(): Promise<void> {
  const [lists, { problems }] = await Promise.all([
    dataOf(client().GET('/v1/methods')),
    dataOf(client().GET('/v1/gallery')),
  ]);
  pickers.gallery.fill(problems.map((problem) => ({ ...problem, options: problem.parameters })));
  pickers.method.fill(lists.methods.map((entry) => ({ ...entry, name: entry.type })));
  pickers.preconditioner.fill(lists.preconditioners.map((entry) => ({ ...entry, name: entry.type })));
  offerControlExamples([
    ...lists.controlProblems,
    ...lists.controlMethods.map((entry) => ({ ...entry, type: `the method ${entry.type}` })),
  ]);
}

/** The matrix alone, if there is one yet. */
export function matrixDraft(): Omit<Draft, 'kind'> | undefined {
  const { gallery } = pickers;
  const file = fileInputs.matrix.files?.[0];
  if (sourceButtons().value === 'files') return file && { request: {}, files: { matrix: file } };
  if (sourceButtons().value === 'control' || !gallery.name) return undefined;
  return {
    request: { matrix: { format: 'gallery', name: gallery.name, parameters: gallery.options } },
    files: {},
  };
}

export function draft(): Draft {
  if (sourceButtons().value === 'control') {
    try {
      return { kind: 'control', request: JSON.parse(controlText.value), files: {} };
    } catch (cause) {
      throw new Error(`The request is not valid JSON: ${(cause as Error).message}`, { cause });
    }
  }
  const matrix = matrixDraft();
  if (!matrix) throw new Error('Choose a matrix first.');
  const rhs = matrix.files.matrix && fileInputs.rhs.files?.[0];
  const specOf = ({ name, options }: Picker): object => ({ type: name, ...options });
  const tolerance = valueOf(byId<HTMLInputElement>('tolerance').value);
  const request = {
    ...matrix.request,
    method: specOf(pickers.method),
    preconditioner: specOf(pickers.preconditioner),
    tolerance,
  };
  return { kind: 'solve', request, files: { ...matrix.files, ...(rhs && { rhs }) } };
}

/** Of two files the larger is the matrix, unless a name says otherwise. One file fills the place that it is named for. */
function takeDropped(files: File[]): void {
  const isRhs = ({ name }: File): number => Number(/(^|[_\W])(b|rhs)\d*\./i.test(name));
  const [first, second] = files.toSorted((a, b) => isRhs(a) - isRhs(b) || b.size - a.size);
  const placed = second ? { matrix: first, rhs: second } : isRhs(first) ? { rhs: first } : { matrix: first };
  for (const [part, file] of Object.entries(placed)) {
    const transfer = new DataTransfer();
    transfer.items.add(file);
    fileInputs[part as 'matrix' | 'rhs'].files = transfer.files;
  }
  sourceButtons().value = 'files';
  form.dispatchEvent(new Event('change'));
}

export function watchForm(onChange: () => void): void {
  form.addEventListener('change', () => {
    showSource();
    onChange();
  });
  document.addEventListener('dragover', (event) => {
    event.preventDefault();
    document.body.classList.add('dragging');
  });
  document.addEventListener('dragleave', () => document.body.classList.remove('dragging'));
  document.addEventListener('drop', (event) => {
    event.preventDefault();
    document.body.classList.remove('dragging');
    if (event.dataTransfer?.files.length) takeDropped([...event.dataTransfer.files]);
  });
  showSource();
}
