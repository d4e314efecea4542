import { cutShort, malformed, notANumber, outOfRange, quote } from '../faults.js';
import { nearestDouble } from './decimal.js';

const [LINE_FEED, SPACE, PLUS, COMMA, MINUS, POINT, ZERO] = [10, 32, 43, 44, 45, 46, 48];
const HEAD_FULL = 1e14;
const LONGEST_TAIL = 15;
const LONGEST_TEXT = 1 << 24;

/** Reads numbers and lines straight from the bytes of a text. */
export class Scanner {
  position = 0;
  private readonly mark: number;
  private readonly view: DataView;

  constructor(
    readonly bytes: Buffer,
    decimal: 'point' | 'comma' = 'point',
  ) {
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    this.mark = decimal === 'comma' ? COMMA : POINT;
  }

  /** A scanner that starts within the text, and counts lines from its top. */
  static at(bytes: Buffer, position: number): Scanner {
    return Object.assign(new Scanner(bytes), { position });
  }

  get remaining(): number {
    return this.bytes.length - this.position;
  }

  /** Past the end lies a line feed, so that the last line needs none. */
  peek(at = this.position): number {
    return at < this.bytes.length ? this.bytes[at] : LINE_FEED;
  }

  /** Counts the lines up to here, so it is for messages only. */
  place(): string {
    let line = 1;
    for (let at = 0; at < this.position; at++) if (this.bytes[at] === LINE_FEED) line++;
    return `Line ${line}`;
  }

  text(start: number, end: number): string {
    return this.bytes.toString('latin1', start, Math.min(end, start + LONGEST_TEXT));
  }

  lineEnd(): number {
    const end = this.bytes.indexOf(LINE_FEED, this.position);
    return end < 0 ? this.bytes.length : end;
  }

  /** The rest of this line. Moves to the next. */
  line(): string {
    const [start, end] = [this.position, this.lineEnd()];
    this.position = Math.min(end + 1, this.bytes.length);
    return this.text(start, end).trimEnd();
  }

  /** The next line that is not blank, or nothing at the end. */
  nextLine(): string {
    let line = '';
    while (line === '' && this.remaining > 0) line = this.line();
    return line;
  }

  /** Passes over blanks within the line, and says whether anything but a comment follows on it. */
  moreOnLine(): boolean {
    let byte = this.peek();
    while (byte <= SPACE && byte !== LINE_FEED && byte !== 0) byte = this.peek(++this.position);
    return byte !== LINE_FEED && byte !== 37 && byte !== 35;
  }

  /** Passes over blanks, line ends and comments, and says whether anything follows. */
  more(): boolean {
    while (!this.moreOnLine()) {
      if (this.peek() !== LINE_FEED) this.position = this.lineEnd();
      if (this.remaining <= 0) return false;
      this.position++;
    }
    return true;
  }

  /** The next word of this line, which must be a finite number. */
  value(): number {
    const isThere = this.moreOnLine();
    const start = this.position;
    const value = this.number();
    if (value - value === 0 && this.peek() <= SPACE) return value;
    this.position = start;
    if (!isThere && this.remaining <= 0) throw cutShort(`${this.place().toLowerCase()} is incomplete`);
    const [word] = this.text(start, this.lineEnd()).split(/\s/, 1);
    const remedy = /\d,\d/.test(word) ? 'For a decimal comma, set "decimal" to "comma".' : undefined;
    throw notANumber(this.place(), word, remedy);
  }

  /** As `value`, and quicker for a whole number. */
  index(): number {
    this.moreOnLine();
    let at = this.position;
    let value = 0;
    let byte = this.peek(at);
    for (; byte >= ZERO && byte <= ZERO + 9; byte = this.peek(++at)) value = 10 * value + (byte - ZERO);
    if (byte > SPACE || at === this.position || value > HEAD_FULL) return this.value();
    this.position = at;
    return value;
  }

  /** An index that counts from 1 to `count` in the text, as one from 0. */
  indexUpTo(count: number, name: string): number {
    const index = this.index();
    if (index >= 1 && index <= count && Number.isInteger(index)) return index - 1;
    throw outOfRange(
      `${this.place()} has ${name} ${index}, but must have a whole number from 1 to ${count}. ` +
        (index === 0 ? 'This format counts from 1: add 1 to every index.' : 'Correct it, or the size.'),
    );
  }

  /** Passes over `word` if it comes next on this line, and says whether it did. */
  take(word: string): boolean {
    this.moreOnLine();
    for (let k = 0; k < word.length; k++)
      if (this.peek(this.position + k) !== word.charCodeAt(k)) return false;
    this.position += word.length;
    return true;
  }

  expect(word: string): void {
    if (this.take(word)) return;
    if (this.remaining <= 0) throw cutShort(`${this.place().toLowerCase()} is incomplete`);
    throw malformed(`${this.place()} has ${quote(this.line())} where "${word}" belongs. Correct it.`);
  }

  /** A finite number that `mark` follows, and which need not end at a blank. */
  valueBefore(mark: string): number {
    this.moreOnLine();
    const start = this.position;
    const value = this.number();
    if (value - value !== 0 || this.peek() === this.mark) {
      this.position = start;
      if (this.remaining <= 0) throw cutShort(`${this.place().toLowerCase()} is incomplete`);
      throw notANumber(this.place(), this.text(start, this.lineEnd()).split(/[\s,)]/, 1)[0]);
    }
    this.expect(mark);
    return value;
  }

  endLine(remedy: string): void {
    if (!this.moreOnLine()) return;
    throw malformed(`${this.place()} goes on with ${quote(this.line())}, where it should end. ${remedy}`);
  }

  /** The number that starts right here, or NaN if none does. Fortran's exponents are understood. */
  number(): number {
    let at = this.position;
    let byte = this.peek(at);
    const sign = byte === MINUS ? -1 : 1;
    if (byte === MINUS || byte === PLUS) byte = this.peek(++at);
    const start = at;
    let head = 0;
    let tail = 0;
    let tailDigits = 0;
    let markAt = -1;
    for (const { bytes } = this; ; byte = this.peek(++at)) {
      // Four digits at once, as the bytes of one word, shorten the chain of floating-point operations.
      while (head < HEAD_FULL / 1000 && at + 4 <= bytes.length) {
        const word = this.view.getInt32(at, true) ^ 0x30303030;
        if (((word | (word + 0x06060606)) & 0xf0f0f0f0) !== 0) break;
        const pairs = (10 * word + (word >> 8)) & 0x00ff00ff;
        head = 10000 * head + (100 * (pairs & 0xff) + (pairs >> 16));
        byte = this.peek((at += 4));
      }
      const digit = byte - ZERO;
      if (digit < 0 || digit > 9) {
        if (byte !== this.mark || markAt >= 0) break;
        markAt = at;
      } else if (head < HEAD_FULL) {
        head = 10 * head + digit;
      } else {
        tail = 10 * tail + digit;
        tailDigits++;
      }
    }
    if (at - start === (markAt < 0 ? 0 : 1)) return NaN;
    this.position = at;
    const exponent = byte > SPACE ? this.exponent(markAt >= 0) : 0;
    const decimals = markAt < 0 ? 0 : at - markAt - 1;
    const value =
      tailDigits > LONGEST_TAIL ? NaN : nearestDouble(head, tail, tailDigits, exponent - decimals);
    return sign * (value === value ? value : Number(`${this.text(start, at).replace(',', '.')}e${exponent}`));
  }

  private exponent(hasMark: boolean): number {
    let at = this.position;
    const letter = this.peek(at) | 32;
    const hasLetter = letter === 101 || letter === 100 || letter === 113;
    if (hasLetter) at++;
    const sign = this.peek(at);
    if (sign === MINUS || sign === PLUS) at++;
    const start = at;
    let value = 0;
    let byte = this.peek(at);
    for (; byte >= ZERO && byte <= ZERO + 9; byte = this.peek(++at))
      value = Math.min(10 * value + byte - ZERO, 1e8);
    // Fortran drops the letter from an exponent of three digits: 0.25-100. But 0.25-100j is complex.
    const isBare = hasMark && at - start === 3 && byte !== this.mark && (byte | 32) < 97;
    if (at === start || !(hasLetter || isBare)) return 0;
    this.position = at;
    return sign === MINUS ? -value : value;
  }
}
