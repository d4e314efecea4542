// The DataArray elements of VTK's XML files: text, base64 or appended bytes, each perhaps in blocks of zlib.
import type { SizeLimits } from '../../data/size-limits.js';
import { decodeNumbers, isNumberType, type NumberType, section, sizeOf } from '../binary/bytes.js';
import type { Inflater } from '../binary/inflater.js';
import { damaged, quote, unsupported } from '../faults.js';
import { numbersIn, type XmlElement } from './xml.js';

function numberTypeOf(name = ''): NumberType {
  const [, kind = '', bits] = /^(Int|UInt|Float)(\d+)$/.exec(name) ?? [];
  const type = `${kind.charAt(0).toLowerCase()}${Number(bits) / 8}`;
  if (isNumberType(type)) return type;
  throw damaged(`an array has the unknown type ${quote(name)}`);
}

/** The header and the values may be encoded apart, and then padding lies between them. */
function fromBase64(text: string): Buffer {
  if (/[^\w+/=\s]/.test(text)) throw damaged('an array is not valid base64');
  const end = /=+/.exec(text);
  const cut = end ? end.index + end[0].length : text.length;
  return Buffer.concat([text.slice(0, cut), text.slice(cut)].map((part) => Buffer.from(part, 'base64')));
}

export class VtuArrays {
  private readonly isBigEndian: boolean;
  private readonly headerType: NumberType;
  private readonly offsets: number[] = [];

  /** @param appended What follows the underscore in AppendedData. */
  constructor(
    private readonly root: XmlElement,
    private readonly appended: { bytes: Buffer; isRaw: boolean } | undefined,
    private readonly limits: SizeLimits,
    private readonly inflater: Inflater,
  ) {
    this.isBigEndian = root.attributes.byte_order === 'BigEndian';
    this.headerType = numberTypeOf(root.attributes.header_type ?? 'UInt32');
    const noteOffsets = ({ attributes, children }: XmlElement): void => {
      if (attributes.offset) this.offsets.push(Number(attributes.offset));
      children.forEach(noteOffsets);
    };
    noteOffsets(root);
  }

  read(array: XmlElement): ArrayLike<number> {
    const { format = 'ascii', type, offset } = array.attributes;
    if (format === 'ascii') return numbersIn(array, this.limits);
    const stored = format === 'appended' ? this.appendedAt(Number(offset)) : fromBase64(array.text);
    return decodeNumbers(this.unpack(stored), numberTypeOf(type), this.isBigEndian);
  }

  private appendedAt(offset: number): Buffer {
    if (!this.appended) throw damaged('its <AppendedData> is missing');
    const { bytes, isRaw } = this.appended;
    const end = this.offsets.reduce(
      (next, other) => (other > offset ? Math.min(next, other) : next),
      bytes.length,
    );
    const stored = section(bytes, offset, end - offset, 'the appended data');
    // Many arrays may name one offset.
    this.inflater.count(stored.length);
    return isRaw ? stored : fromBase64(stored.toString('latin1'));
  }

  /** The header holds the length of the values; or the number of blocks, two inflated lengths, and each block's. */
  private unpack(stored: Buffer): Buffer {
    const size = sizeOf(this.headerType);
    const header = (count: number): ArrayLike<number> =>
      decodeNumbers(section(stored, 0, count * size, 'an array'), this.headerType, this.isBigEndian);
    const { compressor } = this.root.attributes;
    if (!compressor) return section(stored, size, header(1)[0], 'an array');
    if (compressor !== 'vtkZLibDataCompressor')
      throw unsupported(
        `The file is compressed with ${quote(compressor)}. Save it with zlib, or with no compression.`,
      );
    const lengths = header(3 + header(1)[0]);
    const blocks: Buffer[] = [];
    for (let k = 3, at = lengths.length * size; k < lengths.length; at += lengths[k++])
      blocks.push(this.inflater.inflate(section(stored, at, lengths[k], 'an array'), 'zlib'));
    return Buffer.concat(blocks);
  }
}
