// A paper's acceptance table. Each file in tables/ has one as its default export.

export interface Band {
  text: string;
  holds(ours: number, reference: number, index: number): boolean;
}

export interface Row {
  name: string;
  /** What the paper prints, if anything: figures in the order of ours, `the same` for those of the reference, or words. */
  paper?: string;
  /** What the band is about: an independent computation, unless the name says otherwise. */
  reference: number[];
  band: Band;
  /** Takes more than about half a second, so the tests leave it to `npm run papers`. */
  large?: boolean;
  /** Why our figures are outside the band, if they are. The row is then shown as a miss. */
  miss?: string;
  /** One figure for each of the reference's. A solve that fails throws. */
  measure(): number[];
}

export interface Table {
  authors: string;
  title: string;
  /** The problems and what is counted, in a few sentences. */
  setting: string;
  rows: Row[];
  /** Puts the figures that the paper prints in the order of ours, if they are not. NaN has no counterpart. */
  align?(printed: number[], row: Row): number[];
  /** The paper's figures that cannot be reproduced, each with the reason. */
  notReproduced: string[];
}

const percent = (share: number): string =>
  share >= 1e-3 ? `${100 * share}%` : `${share.toExponential()} relative`;

/** Within a share of the reference or a fixed distance from it, whichever is the wider. */
export function within({ share = 0, distance = 0 }: { share?: number; distance?: number }): Band {
  const widths = [share > 0 && percent(share), distance > 0 && `±${distance}`].filter(Boolean);
  return {
    text: widths.join(' or ') || 'equal',
    holds: (ours, reference) => Math.abs(ours - reference) <= Math.max(share * Math.abs(reference), distance),
  };
}

/** One bound for all figures, or one for each. */
export function atMost(...bounds: number[]): Band {
  return {
    text: `at most ${bounds.join(', ')}`,
    holds: (ours, _, index) => ours <= (bounds[index] ?? bounds[0]),
  };
}

export function between(lower: number, upper: number): Band {
  return {
    text: upper === Infinity ? `at least ${lower}` : `${lower} to ${upper}`,
    holds: (ours) => ours >= lower && ours <= upper,
  };
}

export function rowHolds({ reference, band }: Row, figures: number[]): boolean {
  return (
    figures.length === reference.length &&
    figures.every((ours, index) => band.holds(ours, reference[index], index))
  );
}
