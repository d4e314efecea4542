// The tree of an XML mesh file. No entity is defined and nothing is included, so no other file is ever opened.
import { constants } from 'node:buffer';
import sax from 'sax';
import { LimitError } from '../../data/errors.js';
import type { SizeLimits } from '../../data/size-limits.js';
import { cutShort, damaged, notANumber, quote, unsupported } from '../faults.js';
import { decodeText } from '../text/encoding.js';
import { Scanner } from '../text/scanner.js';
import { Values } from '../text/values.js';

const MOST_ELEMENTS = 200_000;
const DEEPEST_ELEMENT = 64;

export interface XmlElement {
  name: string;
  attributes: Record<string, string | undefined>;
  children: XmlElement[];
  /** Its own, without that of its children. */
  text: string;
}

/** @param closing Tags to close a text with that was cut on purpose. */
export function parseXml(bytes: Buffer, closing = ''): XmlElement {
  if (bytes.length > constants.MAX_STRING_LENGTH)
    throw new LimitError('body-too-large', 'XML is limited to 512 MiB. Save the mesh with compression.');
  const open: XmlElement[] = [{ name: '', attributes: {}, children: [], text: '' }];
  let count = 0;
  const parser = sax.parser(true);
  parser.onerror = ({ message }) => {
    const [cause] = message.split('\n', 1);
    if (/^(Unclosed root|Unexpected end)/.test(cause))
      throw cutShort(`it ends within <${open.at(-1)!.name.slice(0, 40)}>`);
    throw damaged(`line ${parser.line + 1} is not XML (${quote(cause)})`);
  };
  parser.ondoctype = (doctype) => {
    if (doctype.includes('<!ENTITY'))
      throw unsupported('The file defines XML entities. Save it without them.');
  };
  parser.onopentag = ({ name, attributes }) => {
    const element = { name, attributes: attributes as XmlElement['attributes'], children: [], text: '' };
    open.at(-1)!.children.push(element);
    if (open.push(element) > DEEPEST_ELEMENT || ++count > MOST_ELEMENTS)
      throw unsupported('The file has too many XML elements. Save the mesh alone.');
  };
  parser.onclosetag = () => void open.pop();
  parser.ontext = parser.oncdata = (text) => void (open.at(-1)!.text += text);
  parser.write(decodeText(bytes).trimStart()).write(closing).close();
  const [root] = open[0].children;
  if (!root) throw cutShort('it has no XML element');
  return root;
}

export const childrenOf = (parent: XmlElement | undefined, name: string): XmlElement[] =>
  parent?.children.filter((child) => child.name === name) ?? [];

export function childOf(parent: XmlElement, name: string): XmlElement {
  const [child] = childrenOf(parent, name);
  if (!child) throw damaged(`<${parent.name}> lacks its <${name}>`);
  return child;
}

/** The numbers that an element holds as text. */
export function numbersIn({ name, text }: XmlElement, limits: SizeLimits): Float64Array {
  const scanner = new Scanner(Buffer.from(text));
  const values = new Values(limits);
  for (;;) {
    while (scanner.remaining > 0 && scanner.peek() <= 32) scanner.position++;
    if (scanner.remaining === 0) return values.finish().data;
    const start = scanner.position;
    const value = scanner.number();
    if (!Number.isFinite(value) || scanner.peek() > 32)
      throw notANumber(
        `Value ${values.count + 1} of a <${name}>`,
        scanner.text(start, start + 60).split(/\s/, 1)[0],
      );
    values.push(value);
  }
}
