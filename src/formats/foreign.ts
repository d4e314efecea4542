// Files that people send by mistake, told by their first bytes, and what to do about each.
import { unsupported } from './faults.js';

const unpack = (tool: string): string =>
  `compressed with ${tool}. Unpack it, and send it as it is or gzipped`;

export const SPREADSHEET = 'a spreadsheet or other office document. Save the sheet as CSV';

const SIGNATURES: [RegExp, string][] = [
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
  [/^\s*<(!doctype html|html)/i, 'a web page, perhaps from a failed download. Send the matrix file itself'],
  [
    /^\s*<(\?xml|!)/i,
    'XML that is no .vtu or .xdmf mesh, perhaps from a failed download. Send the matrix file itself',
  ],
  [/^CDF[^\t-~]/, 'NetCDF or Exodus. Convert a mesh to .vtu with meshio, or save an array with numpy.save'],
  [/^(RD[XAB][23]\n|X\n\0\0\0)/, "R's own data. Write the matrix with Matrix::writeMM"],
  [/^(ARROW1|FEA1)/, 'an Arrow or Feather table. Save it as CSV'],
  [/^7JL/, "in Julia's own format. Write the matrix with mmwrite of MatrixMarket.jl"],
  [/^SQLite format 3/, 'an SQLite database. Export the table as CSV'],
  [/^(\x89PNG|\xff\xd8\xff|GIF8)/, 'a picture. Send the matrix file itself'],
  [/^# vtk DataFile/, "in VTK's legacy format. Save the mesh as .vtu, with ParaView or meshio convert"],
  [/^\s*MeshVersionFormatted/, 'a Medit mesh. Convert it to .vtu with meshio convert'],
  [/^(solid .*\s+facet |ply\r?\n|OFF\r?\n)/, 'a surface (STL, PLY or OFF). Mesh its volume with Gmsh'],
  [/^ISO-10303-21/, 'a STEP geometry. Mesh it with Gmsh, and send the .msh file'],
  [/^\s*FoamFile/m, "one of OpenFOAM's. Convert the mesh to .vtu with foamToVTK"],
  [
    /^\*(USER ELEMENT|MATRIX, *TYPE)/im,
    "Abaqus's output for single elements. Write the assembled matrix, with *MATRIX GENERATE and *MATRIX OUTPUT",
  ],
  [
    /^\*CLOAD/im,
    "Abaqus's list of nodal loads. Send the load as a vector with a value for every unknown, by node and then degree of freedom",
  ],
  [
    /^\*(HEADING|NODE)\s*(,|$)/im,
    'an Abaqus input deck. Convert its mesh to .vtu with meshio convert, or write its matrix with *MATRIX OUTPUT',
  ],
  [
    /^(DMIG[ ,*]|BEGIN BULK)/m,
    'Nastran bulk data. Read it with pyNastran, and save the matrix with scipy.sparse.save_npz',
  ],
  [/^version https:\/\/git-lfs/, 'a Git LFS pointer. Fetch the file itself with git lfs pull'],
  [
    /^\s*(\{\s*"|\[\s*[[\d-])/,
    'JSON, or a list in brackets. Send it as a JSON matrix or vector, or remove the brackets',
  ],
];

export function refuseForeign(bytes: Buffer): void {
  if (bytes.length === 0) throw unsupported('The file is empty. Check the path; curl needs an @ before it.');
  const start = bytes.toString('latin1', 0, 1024);
  const known = SIGNATURES.find(([signature]) => signature.test(start));
  if (known) throw unsupported(`The file is ${known[1]}.`);
}
