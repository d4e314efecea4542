// The sections of a .msh file, as they are written.
import { LimitError } from '../data/errors.js';
import { checkSize, type SizeLimits } from '../data/size-limits.js';
import { type Pause, PAUSE_MASK } from '../numerics/fem/mesh.js';
import { section } from './binary/bytes.js';
import { cutShort, damaged, malformed, quote, unsupported } from './faults.js';
import { Scanner } from './text/scanner.js';

/** Elements of one type that are in the same physical groups. */
export interface Block {
  type: number;
  dimension: number;
  groups: number[];
  /** Node tags, element after element. */
  nodes: number[];
}

export interface GmshFile {
  /** Version 2 writes an element once for each group that it is in. */
  isLegacy: boolean;
  /** x, y and z of each node. */
  coordinates: number[];
  /** Where each node tag lies among the nodes. */
  positions: Map<number, number>;
  blocks: Block[];
  /** By "dimension number". */
  names: Map<string, string>;
}

/** The dimension and node count of the first-order types: line, triangle, quadrangle, tetrahedron, hexahedron, point. */
const TYPES = new Map([
  [1, [1, 2]],
  [2, [2, 3]],
  [3, [2, 4]],
  [4, [3, 4]],
  [5, [3, 8]],
  [15, [0, 1]],
]);
/** What a Map can hold. */
const MOST_NODES = 2 ** 24;

function shapeOf(type: number): number[] {
  const shape = TYPES.get(type);
  if (shape) return shape;
  throw unsupported(
    `The mesh has elements of Gmsh's type ${type}. Mesh it with Mesh.ElementOrder = 1, without prisms or pyramids.`,
  );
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
    const [version, binary, size] = this.scanner.line().trim().split(/\s+/);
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
      return scanner.value();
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
    if (positions.size === MOST_NODES) {
      throw new LimitError('too-many-unknowns', `The mesh has over ${MOST_NODES} nodes. Send a coarser one.`);
    }
    positions.set(tag, positions.size);
    coordinates.push(...this.list('double', 3));
  }

  private readLegacyNodes(): void {
    const count = this.countLine();
    checkSize({ rows: count, cols: 1, entries: count }, this.limits);
    for (let k = 0; k < count; k++) this.addNode(this.read('int'));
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
      const [dimension, size] = shapeOf(type);
      const nodes = this.list('size', (size + 1) * this.read('size')).filter((_, k) => k % (size + 1) !== 0);
      const groups = this.entityGroups.get(`${entityDimension} ${entity}`) ?? [];
      if (nodes.length % size !== 0) throw damaged('it has part of an element');
      if (nodes.length > 0) this.file.blocks.push({ type, dimension, groups, nodes });
    }
  }

  private readLegacyElements(): void {
    const blocks = new Map<string, Block>();
    let [type, tagCount, sameKind] = [0, 0, 0];
    for (let left = this.countLine(); left > 0; left--, sameKind--) {
      if (this.isBinary && sameKind <= 0) [type, sameKind, tagCount] = this.list('int', 3);
      this.read('int');
      if (!this.isBinary) [type, tagCount] = this.list('int', 2);
      const [dimension, size] = shapeOf(type);
      const [group = 0] = this.list('int', tagCount);
      const nodes = this.list('int', size);
      const key = `${type} ${group}`;
      const block = blocks.get(key) ?? { type, dimension, groups: group === 0 ? [] : [group], nodes: [] };
      if (!blocks.has(key)) this.file.blocks.push(block);
      blocks.set(key, block);
      block.nodes.push(...nodes);
    }
  }
}

export const parseGmsh = (bytes: Buffer, limits: SizeLimits, pause?: Pause): GmshFile =>
  new GmshParser(new Scanner(bytes), limits, pause).parse();
