// The sections of a .msh file, as they are written.
import { LimitError } from '../../data/errors.js';
import { checkSize, type SizeLimits } from '../../data/size-limits.js';
import { type Pause, PAUSE_MASK } from '../../numerics/fem/mesh.js';
import { section } from '../binary/bytes.js';
import { cutShort, damaged, malformed, quote, unsupported } from '../faults.js';
import { Scanner } from '../text/scanner.js';
import { MOST_KEYS } from './cell-list.js';
import { type Shape, SHAPES } from './shapes.js';

/** Elements of one type that are in the same physical groups. */
export interface Block {
  shape: Shape;
  /** The nodes of one element. */
  size: number;
  groups: number[];
  /** Node tags, element after element. */
  nodes: number[];
}

export interface GmshFile {
  /** Version 2. */
  isLegacy: boolean;
  /** x, y and z of each node. */
  coordinates: number[];
  /** Where each node tag lies among the nodes. */
  positions: Map<number, number>;
  blocks: Block[];
  /** By "dimension number". */
  names: Map<string, string>;
}

/** For each shape, the node count of each of Gmsh's element types, up to the fifth order. */
const TYPES: [Shape, Record<number, number | undefined>][] = [
  [SHAPES.point, { 15: 1 }],
  [SHAPES.line, { 1: 2, 8: 3, 26: 4, 27: 5, 28: 6 }],
  [SHAPES.triangle, { 2: 3, 9: 6, 20: 9, 21: 10, 22: 12, 23: 15, 24: 15, 25: 21 }],
  [SHAPES.quadrilateral, { 3: 4, 10: 9, 16: 8, 36: 16, 37: 25, 38: 36, 39: 12, 40: 16, 41: 20 }],
  [SHAPES.tetrahedron, { 4: 4, 11: 10, 29: 20, 30: 35, 31: 56, 32: 22, 33: 28, 137: 16 }],
  [SHAPES.hexahedron, { 5: 8, 12: 27, 17: 20, 92: 64, 93: 125, 94: 216, 99: 32 }],
  [SHAPES.prism, { 6: 6, 13: 18, 18: 15, 90: 40, 91: 75, 106: 126, 111: 24 }],
  [SHAPES.pyramid, { 7: 5, 14: 14, 19: 13, 118: 30, 119: 55, 120: 91, 125: 21 }],
];

function shapeOf(type: number): Pick<Block, 'shape' | 'size'> {
  for (const [shape, sizes] of TYPES) {
    const size = sizes[type];
    if (size) return { shape, size };
  }
  throw unsupported(`The mesh has elements of Gmsh's type ${type}. Mesh it with Mesh.ElementOrder = 1.`);
}

class GmshParser {
  readonly file: GmshFile = {
    isLegacy: false,
    coordinates: [],
    positions: new Map(),
    blocks: [],
    names: new Map(),
  };
  private readonly entityGroups = new Map<string, number[]>();
  private isBinary = false;
  private numbersRead = 0;

  constructor(
    private readonly scanner: Scanner,
    private readonly limits: SizeLimits,
    private readonly pause?: Pause,
  ) {}

  parse(): GmshFile {
    const { scanner } = this;
    if (!scanner.more() || !scanner.line().endsWith('$MeshFormat')) {
      throw malformed(
        'The mesh does not start with $MeshFormat. Send the .msh file that Gmsh saves, not the .geo.',
      );
    }
    this.readFormat();
    this.endSection('MeshFormat');
    while (scanner.more()) {
      const line = scanner.line();
      if (!/^\$\w{1,40}$/.test(line)) throw damaged(`it has ${quote(line)} where a section should start`);
      this.readSection(line.slice(1));
      this.endSection(line.slice(1));
    }
    return this.file;
  }

  private readSection(name: string): void {
    if (name === 'PhysicalNames') return this.readNames();
    if (name === 'Entities') return this.readEntities();
    if (name === 'Nodes') return this.file.isLegacy ? this.readLegacyNodes() : this.readNodes();
    if (name === 'ParametricNodes') return this.readLegacyNodes(true);
    if (name === 'Elements') return this.file.isLegacy ? this.readLegacyElements() : this.readElements();
    if (name === 'PartitionedEntities') throw unsupported('The mesh is partitioned. Save it in one piece.');
    const end = this.scanner.bytes.indexOf(`$End${name}`, this.scanner.position);
    this.scanner.position = end < 0 ? this.scanner.bytes.length : end;
  }

  private endSection(name: string): void {
    if (!this.scanner.more()) throw cutShort(`$End${name} is missing`);
    if (this.scanner.line() !== `$End${name}`) throw damaged(`$${name} holds more than it declares`);
  }

  private readFormat(): void {
    const [version, binary, size] = this.scanner.nextLine().trim().split(/\s+/);
    this.file.isLegacy = /^2(\.\d)?$/.test(version);
    this.isBinary = binary === '1';
    if (
      (!this.file.isLegacy && version !== '4.1') ||
      (this.isBinary && (size !== '8' || this.read('int') !== 1))
    ) {
      throw unsupported(
        `This form of .msh (version ${quote(version)}) is not read. Save it as Version 4 ASCII.`,
      );
    }
  }

  private read(kind: 'int' | 'size' | 'double', isBinary = this.isBinary): number {
    const { scanner } = this;
    if ((this.numbersRead++ & PAUSE_MASK) === 0) this.pause?.();
    if (!isBinary) {
      scanner.more();
      const value = scanner.value();
      if (scanner.remaining === 0) throw cutShort('it ends within a section');
      return value;
    }
    const bytes = section(scanner.bytes, scanner.position, kind === 'int' ? 4 : 8, 'the mesh');
    scanner.position += bytes.length;
    if (kind === 'int') return bytes.readInt32LE();
    return kind === 'size' ? Number(bytes.readBigUInt64LE()) : bytes.readDoubleLE();
  }

  /** Grows as it reads, so a false count ends with the file. */
  private list(kind: 'int' | 'size' | 'double', count: number): number[] {
    const values: number[] = [];
    while (values.length < count) values.push(this.read(kind));
    return values;
  }

  /** A line of text, also in a binary file. */
  private countLine(): number {
    const count = this.read('size', false);
    this.scanner.line();
    return count;
  }

  private readNames(): void {
    for (let left = this.countLine(); left > 0; left--) {
      const key = `${this.read('int', false)} ${this.read('int', false)}`;
      const name = Buffer.from(this.scanner.line(), 'latin1').toString();
      this.file.names.set(key, name.trim().replace(/^"|"$/g, ''));
    }
  }

  private readEntities(): void {
    this.list('size', 4).forEach((count, dimension) => {
      for (let k = 0; k < count; k++) {
        const key = `${dimension} ${this.read('int')}`;
        this.list('double', dimension === 0 ? 3 : 6);
        this.entityGroups.set(key, [...new Set(this.list('int', this.read('size')).map(Math.abs))]);
        if (dimension > 0) this.list('int', this.read('size'));
      }
    });
  }

  private addNode(tag: number): void {
    const { positions, coordinates } = this.file;
    if (positions.has(tag)) throw damaged(`it has the node ${tag} twice`);
    if (positions.size === MOST_KEYS) {
      throw new LimitError('too-many-unknowns', `The mesh has over ${MOST_KEYS} nodes. Send a coarser one.`);
    }
    positions.set(tag, positions.size);
    coordinates.push(...this.list('double', 3));
  }

  private readLegacyNodes(isParametric = false): void {
    const count = this.countLine();
    checkSize({ rows: count, cols: 1, entries: count }, this.limits);
    for (let k = 0; k < count; k++) {
      this.addNode(this.read('int'));
      if (!isParametric) continue;
      // The node's entity, and its parameters if that is a curve or a surface.
      const [dimension] = this.list('int', 2);
      this.list('double', dimension % 3);
    }
  }

  private readNodes(): void {
    const [blocks, count] = this.list('size', 4);
    checkSize({ rows: count, cols: 1, entries: count }, this.limits);
    for (let block = 0; block < blocks; block++) {
      const [dimension, , isParametric] = this.list('int', 3);
      for (const tag of this.list('size', this.read('size'))) {
        this.addNode(tag);
        if (isParametric) this.list('double', dimension);
      }
    }
  }

  private readElements(): void {
    const [blocks] = this.list('size', 4);
    for (let block = 0; block < blocks; block++) {
      const [entityDimension, entity, type] = this.list('int', 3);
      const { shape, size } = shapeOf(type);
      const nodes = this.list('size', (size + 1) * this.read('size')).filter((_, k) => k % (size + 1) !== 0);
      const groups = this.entityGroups.get(`${entityDimension} ${entity}`) ?? [];
      if (nodes.length % size !== 0) throw damaged('it has part of an element');
      if (nodes.length > 0) this.file.blocks.push({ shape, size, groups, nodes });
    }
  }

  private readLegacyElements(): void {
    const { blocks } = this.file;
    let [type, tagCount, sameKind] = [0, 0, 0];
    for (let left = this.countLine(); left > 0; left--, sameKind--) {
      if (this.isBinary && sameKind <= 0) [type, sameKind, tagCount] = this.list('int', 3);
      this.read('int');
      if (!this.isBinary) [type, tagCount] = this.list('int', 2);
      const { shape, size } = shapeOf(type);
      const [group = 0] = this.list('int', tagCount);
      let block = blocks.at(-1);
      if (block?.shape !== shape || block.size !== size || (block.groups[0] ?? 0) !== group)
        blocks.push((block = { shape, size, groups: group === 0 ? [] : [group], nodes: [] }));
      block.nodes.push(...this.list('int', size));
    }
  }
}

export const parseGmsh = (bytes: Buffer, limits: SizeLimits, pause?: Pause): GmshFile =>
  new GmshParser(new Scanner(bytes), limits, pause).parse();
