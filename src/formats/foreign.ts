// Files that people send by mistake, told by their first bytes, and what to do about each.
import { unsupported } from './faults.js';

const unpack = (tool: string): string =>
  `compressed with ${tool}. Unpack it, and send it as it is or gzipped`;

export const SPREADSHEET = 'a spreadsheet or other office document. Save the sheet as CSV';

const SIGNATURES: [RegExp, string][] = [
  [/^MATLAB 7\.3/, "a MATLAB v7.3 file. Load it and save it again with save('file.mat', 'A', 'b', '-v7')"],
  [/^\x89HDF/, 'HDF5. Save the matrix with scipy.sparse.save_npz, or as Matrix Market'],
  [/^\xd0\xcf.\xe0/s, SPREADSHEET],
  [/^\x80[^ -~]/, 'a Python pickle. Save the matrix with scipy.sparse.save_npz, or an array with numpy.save'],
  [/^BZh\d/, unpack('bzip2')],
  [/^\xfd7zXZ/, unpack('xz')],
  [/^\x28\xb5\x2f\xfd/, unpack('zstd')],
  [/^7z\xbc\xaf/, unpack('7-Zip')],
  [/^Rar!/, unpack('RAR')],
  [/^PAR1/, 'a Parquet table. Save it as CSV'],
  [/^%PDF-/, 'a PDF document. Send the matrix file itself'],
  [/^Octave-1-[LB]/, "in Octave's binary format. Save it again with save('-v7', 'file.mat', 'A', 'b')"],
  [/^\0.\x7b[NP]/s, "in PETSc's binary format. Save it as Matrix Market"],
  [
    /^\s*<(!doctype|html|\?xml)/i,
    'a web page or XML, perhaps from a failed download. Send the matrix file itself',
  ],
  [/^version https:\/\/git-lfs/, 'a Git LFS pointer. Fetch the file itself with git lfs pull'],
  [/^\$MeshFormat/, 'a Gmsh mesh. Send its text as the domain of a control problem'],
  [
    /^\s*(\{\s*"|\[\s*[[\d-])/,
    'JSON, or a list in brackets. Send it as a JSON matrix or vector, or remove the brackets',
  ],
];

export function refuseForeign(bytes: Buffer): void {
  if (bytes.length === 0) throw unsupported('The file is empty. Check the path; curl needs an @ before it.');
  const start = bytes.toString('latin1', 0, 64);
  const known = SIGNATURES.find(([signature]) => signature.test(start));
  if (known) throw unsupported(`The file is ${known[1]}.`);
}
