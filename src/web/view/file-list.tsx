// The tab's files: what each holds, what it is for, and the questions that it leaves open.
import type { VNode } from 'preact';
import type { Schemas } from '../../client/index.js';
import { counted, shapeText } from '../model/text.js';
import { catalogue } from '../state/catalogue.js';
import { changeFile, draft, filesOf, type InputFile, kindOf, roleOf, tab } from '../state/draft.js';
import {
  addFiles,
  assign,
  canReread,
  removeFile,
  rhsCandidates,
  setOptions,
  takeArray,
} from '../state/files.js';
import { onesNeeded } from '../state/sending.js';
import { Action, Disclosure, Fault } from './controls.js';
import { FileButton, ValueInput } from './inputs.js';

const UNUSED = '$unused';
const ROLE_NAMES: Record<string, string> = {
  matrix: 'matrix A',
  rhs: 'right-hand side b',
  x0: 'initial guess x0',
  'problem.domain': 'mesh',
};

export function describeStored({ mesh, shape, nonzeros, field }: Schemas['StoredMatrixInfo']): string {
  if (mesh)
    return `mesh of ${counted(mesh.nodes, 'node')} and ${counted(mesh.cells, `${mesh.element} cell`)}`;
  return `${shapeText(shape)}, ${field}${Math.min(...shape) > 1 ? `, ${counted(nonzeros, 'nonzero')}` : ''}`;
}

function RoleSelect({ file }: { file: InputFile }): VNode {
  const { schemas, requests } = catalogue.value!;
  const role = roleOf(file);
  const paths = schemas
    .slotsOf(requests[kindOf(tab.value)], draft.value)
    .filter(({ kind, path }) => path === role || (kind === 'mesh') === (file.info?.mesh !== undefined))
    .map(({ path }) => path);
  const value = role ?? (file.isUnused ? UNUSED : '');
  return (
    <select
      aria-label={`Role of ${file.name}`}
      aria-invalid={!value}
      value={value}
      onChange={({ currentTarget }) =>
        assign(file, currentTarget.value === UNUSED ? undefined : currentTarget.value)
      }
    >
      {!value && <option value="">What is it for?</option>}
      {paths.map((path) => (
        <option key={path} value={path}>
          {ROLE_NAMES[path] ?? path.replace(/^problem\./, '')}
        </option>
      ))}
      <option value={UNUSED}>not used</option>
    </select>
  );
}

function FileOption({ file, name }: { file: InputFile; name: string }): VNode {
  const { schemas, fileOptions } = catalogue.value!;
  const shape = schemas.shapeOf(fileOptions[name]);
  const arrays = name === 'variable' ? file.info?.arrays?.map((array) => array.name) : undefined;
  return (
    <label class="field" title={fileOptions[name].description}>
      {name}
      <ValueInput
        isLazy
        shape={arrays ? { ...shape, choices: arrays } : shape}
        value={file.options[name]}
        onChange={(value) => setOptions(file, { [name]: value })}
      />
    </label>
  );
}

function Question({ file }: { file: InputFile }): VNode | null {
  const { detail, option, choices = [] } = file.fault ?? {};
  const candidates = rhsCandidates(file);
  if (option) {
    return (
      <div class="question" role="group" aria-label={`${option} of ${file.name}`}>
        <p role="alert">{detail}</p>
        {choices.map((choice) => (
          <Action run={() => setOptions(file, { [option]: choice })}>{choice}</Action>
        ))}
        {choices.length === 0 && <FileOption file={file} name={option} />}
      </div>
    );
  }
  if (detail) {
    return (
      <>
        <Fault>{detail}</Fault>
        <Action run={() => setOptions(file, {})}>Try again</Action>
      </>
    );
  }
  if (candidates.length === 0) return null;
  return (
    <div class="question" role="group" aria-label="Right-hand side">
      <p role="alert">
        {canReread(file)
          ? 'Which array is b?'
          : 'It holds arrays that could be b. Drop it again to take one.'}
      </p>
      {canReread(file) &&
        candidates.map((name) => <Action run={() => takeArray(file, name, 'rhs')}>{name}</Action>)}
      <Action run={() => changeFile(file.key, { hasNoRhs: true })}>None: b is all ones</Action>
    </div>
  );
}

function Reading({ file }: { file: InputFile }): VNode {
  const others = file.info?.arrays?.filter(({ role }) => role !== 'taken') ?? [];
  return (
    <Disclosure summary={others.length > 0 ? 'How it is read, and its other arrays' : 'How it is read'}>
      <div class="fields">
        {Object.keys(catalogue.value!.fileOptions).map((name) => (
          <FileOption file={file} name={name} />
        ))}
      </div>
      <div class="tools">
        {others.map(({ name }) => (
          <Action run={() => takeArray(file, name)}>Add {name}</Action>
        ))}
      </div>
    </Disclosure>
  );
}

function FileItem({ file }: { file: InputFile }): VNode {
  const { name, info, progress } = file;
  const { regions = [], boundaries = [] } = info?.mesh ?? {};
  return (
    <li>
      <div class="row">
        <strong>{name}</strong>
        <Action label={`Clear ${name}`} run={() => removeFile(file)}>
          Clear
        </Action>
      </div>
      {progress !== undefined && (
        <label class="hint">
          {progress < 1 ? `Uploading: ${Math.round(100 * progress)}%` : 'Reading…'}
          <progress value={progress} />
        </label>
      )}
      {info && <p class="hint">{describeStored(info)}</p>}
      {regions.length > 0 && <p class="hint">Regions: {regions.join(', ')}</p>}
      {boundaries.length > 0 && <p class="hint">Boundaries: {boundaries.join(', ')}</p>}
      {info?.warnings?.map((text) => (
        <p class="warning">{text}</p>
      ))}
      {info && <RoleSelect file={file} />}
      <Question file={file} />
      {canReread(file) && !info?.mesh && <Reading file={file} />}
    </li>
  );
}

export function FileList(): VNode | null {
  const files = filesOf(tab.value);
  if (tab.value === 'gallery' && files.length === 0) return null;
  return (
    <div id="files" class="drop">
      <div class="row">
        <p>
          {tab.value === 'control'
            ? 'Drop a mesh, matrices or vectors here.'
            : 'Drop a matrix and its vectors here.'}
        </p>
        <FileButton id="choose-files" multiple onFiles={addFiles}>
          Choose files
        </FileButton>
      </div>
      {files.length === 0 && tab.value === 'files' && (
        <p class="hint">
          Matrix Market, NumPy, MATLAB, Octave, HDF5, PETSc, Abaqus, Harwell-Boeing, CSV or text, gzipped or
          not.
        </p>
      )}
      <ul>
        {files.map((file) => (
          <FileItem key={file.key} file={file} />
        ))}
      </ul>
      {onesNeeded.value && <p class="warning">There is no right-hand side, so b is all ones.</p>}
    </div>
  );
}
