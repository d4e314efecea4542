// Warnings of lines that a reader passes over although they may hold data or structure.
import { quote, type Warn } from '../faults.js';
import { isBlank, isComment } from './dialect.js';
import { Scanner } from './scanner.js';

/** A digit that is no part of a name or a unit, as those of x1 and m^2 are. */
const NUMBER = /(^|[^\w^-]|(^|[^\w^])-)\d/;
const NUMBERS_ONLY = /^[\s#%!/]*[-+.]*\d[-+.,;\sed\d]*$/i;

/** The first of some lines, and how many there are. */
class Lines {
  count = 0;
  first = 0;

  add(position: number): void {
    if (this.count++ === 0) this.first = position;
  }

  describe(text: Buffer): string {
    const scanner = Scanner.at(text, this.first);
    const [place, line] = [scanner.place(), scanner.line()];
    return place + (line === '' ? '' : `, ${quote(line)},`);
  }

  get others(): string {
    return this.count > 1 ? ` (as were ${this.count - 1} more like it)` : '';
  }
}

export class SkippedLines {
  private readonly titles = new Lines();
  private readonly comments = new Lines();
  private readonly gaps = new Lines();
  private rows = 0;
  /** Where the first comment and the first blank line since the last row start. */
  private comment = -1;
  private blank = -1;

  constructor(private readonly text: Buffer) {}

  /** Notes the lines above the data, but for one that is known to name the columns. */
  above(start: number, end: number, header?: number): this {
    const scanner = Scanner.at(this.text, start);
    for (let at = start; at < end; at = scanner.position) {
      const line = scanner.line().slice(0, 4096);
      if (at !== header && (isComment(line) ? NUMBERS_ONLY : NUMBER).test(line)) this.titles.add(at);
    }
    return this;
  }

  /** Notes a blank line or a comment below the first row. */
  among(position: number, line: string): void {
    if (isBlank(line)) this.blank = this.blank < 0 ? position : this.blank;
    else if (this.comment < 0) this.comment = position;
  }

  row(): void {
    this.rows++;
    if (this.comment >= 0) this.comments.add(this.comment);
    else if (this.blank >= 0) this.gaps.add(this.blank);
    this.comment = this.blank = -1;
  }

  report(warn?: Warn): void {
    const { text, titles, comments, gaps } = this;
    if (titles.count > 0) {
      warn?.(
        `${titles.describe(text)} holds a number, but was passed over as a title${titles.others}. ` +
          'Correct it if it is data, or set "skipRows".',
      );
    }
    // A blank line after every row is only spacing.
    const isSpaced = gaps.count > 1 && gaps.count === this.rows - 1;
    for (const lines of isSpaced ? [comments] : [comments, gaps]) {
      if (lines.count === 0) continue;
      warn?.(
        `${lines.describe(text)} holds no values and was passed over${lines.others}, so the rows around it make ` +
          'one table. Check that no value is missing there, and that no second array starts.',
      );
    }
  }
}
