// Reads a mesh from a file, whose format is told from its content.
import type { Mesh } from '../../numerics/fem/mesh.js';
import { listArchive, type Member } from '../binary/archives.js';
import { asBuffer } from '../binary/bytes.js';
import { Inflater } from '../binary/inflater.js';
import { unsupported } from '../faults.js';
import { refuseForeign } from '../foreign.js';
import { Hdf5File, isHdf5 } from '../hdf5/file.js';
import { decodeText, encodingOf } from '../text/encoding.js';
import type { MeshOptions } from './cell-list.js';
import { readGmsh } from './gmsh.js';
import { readVtu } from './read-vtu.js';
import { type Companion, readXdmf } from './xdmf.js';

const MESH_NAME = /\.(msh|vtu|xdmf|xmf)$/i;

function formatOf(bytes: Buffer): 'gmsh' | 'vtu' | 'xdmf' | undefined {
  const start = decodeText(bytes.subarray(0, 4096)).replace(/^\xef\xbb\xbf/, '');
  if (/^\s*\$(MeshFormat|Comments)/.test(start)) return 'gmsh';
  const root = /^\s*</.test(start) ? /<(VTKFile|Xdmf)\b/.exec(start)?.[1] : undefined;
  return root === undefined ? undefined : root === 'Xdmf' ? 'xdmf' : 'vtu';
}

const meshesIn = (members: Member[] = []): Member[] => members.filter(({ name }) => MESH_NAME.test(name));

/** Whether it is a mesh, or an archive with one and at most the HDF5 files that go with it. */
export function isMeshFile(file: Uint8Array): boolean {
  const bytes = asBuffer(file);
  const members = listArchive(bytes, new Inflater(0));
  if (!members) return formatOf(bytes) !== undefined;
  return (
    meshesIn(members).length > 0 &&
    members.every(({ name }) => MESH_NAME.test(name) || /\.(h5|hdf5?)$/i.test(name))
  );
}

/** A name is looked up among the members of the archive, and nowhere else. */
function companionAmong(members: Member[], inflater: Inflater): Companion {
  const fileName = (path: string): string => path.split(/[/\\]/).at(-1)!;
  const opened = new Map<Member, Hdf5File>();
  return (name) => {
    const member = members.find((candidate) => fileName(candidate.name) === fileName(name));
    if (member && !opened.has(member)) opened.set(member, new Hdf5File(member.bytes(), inflater));
    return member && opened.get(member);
  };
}

/** Gmsh's text with line feeds in UTF-8. A binary file stays as it is. */
function gmshBytes(bytes: Buffer): Buffer {
  const isPlain =
    !encodingOf(bytes.subarray(0, 2)).startsWith('utf-16') && bytes.subarray(0, 64).includes(10);
  return isPlain ? bytes : Buffer.from(decodeText(bytes).replace(/\r\n?/g, '\n'));
}

export function readMeshFile(file: Uint8Array, options: MeshOptions): Mesh {
  const inflater = new Inflater(options.limits.maxBodyBytes);
  const members = listArchive(asBuffer(file), inflater);
  const meshes = meshesIn(members);
  if (members && meshes.length !== 1)
    throw unsupported(`The archive holds ${meshes.length} meshes. Send one .msh, .vtu or .xdmf file.`);
  const bytes = members ? meshes[0].bytes() : asBuffer(file);
  const format = formatOf(bytes);
  if (format === 'gmsh') return readGmsh(gmshBytes(bytes), options);
  if (format === 'vtu') return readVtu(bytes, options, inflater);
  if (format === 'xdmf') return readXdmf(bytes, options, companionAmong(members ?? [], inflater));
  if (isHdf5(bytes))
    throw unsupported(
      'The file is HDF5, which is no mesh by itself. Send it in one .zip with its .xdmf file.',
    );
  refuseForeign(bytes);
  throw unsupported(
    'The file is no mesh in a format known here. Send a .vtu or .xdmf file, or the .msh file that Gmsh saves ' +
      '(not the .geo). meshio convert turns most other meshes into a .vtu.',
  );
}
