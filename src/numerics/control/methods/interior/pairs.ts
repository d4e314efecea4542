// The slacks s of the inequalities and their multipliers z. Slacks are carried, since x - bound cancels near the end.
// A term |x_i| is split into twice its negative and twice its positive part: two slacks whose multipliers add up to
// the term's weight. Eliminating them leaves the Newton system of the same form as a bound does.
import { float64, float64From, int32From } from '../../../../runtime/arena.js';
import { axpy, realDot, scale } from '../../../kernels/vector.js';
import { isPinned, type Program } from './program.js';

function longestStep(values: Float64Array, changes: Float64Array): number {
  let longest = Infinity;
  for (let k = 0; k < values.length; k++)
    if (changes[k] < 0) longest = Math.min(longest, -values[k] / changes[k]);
  return longest;
}

export class Pairs {
  readonly count: number;
  readonly s: Float64Array;
  readonly z: Float64Array;
  private readonly ds: Float64Array;
  private readonly dz: Float64Array;
  /** The change of z that is aimed at, were s to stay. */
  private readonly aims: Float64Array;
  private readonly entries: Int32Array;
  /** 1 where the slack grows with its entry, and else -1. */
  private readonly signs: Float64Array;
  /** The bounds come first, and then the splits, two by two. */
  private readonly boundCount: number;

  constructor(private readonly program: Program) {
    const { bounds, kinks, c } = program;
    const [entries, signs]: number[][] = [[], []];
    const add = (sign: number, i: number): void => {
      if (isPinned(bounds, i)) return;
      entries.push(i);
      signs.push(sign);
    };
    for (let i = 0; i < c.length; i++) {
      if (bounds.lower[i] > -Infinity) add(1, i);
      if (bounds.upper[i] < Infinity) add(-1, i);
    }
    this.boundCount = entries.length;
    kinks?.forEach((weight, i) => weight > 0 && [1, -1].forEach((sign) => add(sign, i)));
    this.count = entries.length;
    [this.entries, this.signs] = [int32From(entries), float64From(signs)];
    [this.s, this.z, this.ds, this.dz, this.aims] = Array.from({ length: 5 }, () => float64(this.count));
  }

  /** For an x strictly inside its bounds. Without `mu` the bounds' multipliers are 1. */
  begin(x: Float64Array, mu?: number): void {
    const { s, z, entries, signs } = this;
    for (let k = 0; k < this.boundCount; k++) {
      s[k] = signs[k] * (x[entries[k]] - this.limit(k));
      z[k] = mu === undefined ? 1 : mu / s[k];
    }
    for (let k = this.boundCount; k < this.count; k++) {
      z[k] = this.program.kinks![entries[k]] / 2;
      s[k] = 2 * Math.max(signs[k] * x[entries[k]], 0) + (mu ?? 1) / z[k];
    }
  }

  gap(): number {
    return realDot(this.s, this.z);
  }

  /** The gap after a step of this length. */
  gapAfter(length: number): number {
    const { s, z, ds, dz } = this;
    return s.reduce((sum, slack, k) => sum + (slack + length * ds[k]) * (z[k] + length * dz[k]), 0);
  }

  /** ||mu - s z|| */
  distanceFromPath(mu: number): number {
    return Math.sqrt(this.s.reduce((sum, slack, k) => sum + (mu - slack * this.z[k]) ** 2, 0));
  }

  addMultipliers(dual: Float64Array): void {
    for (let k = 0; k < this.count; k++) dual[this.entries[k]] += this.signs[k] * this.z[k];
  }

  addCurvature(D: Float64Array): void {
    const { s, z, entries } = this;
    for (let k = 0; k < this.boundCount; k++) D[entries[k]] += z[k] / s[k];
    for (let k = this.boundCount; k < this.count; k += 2)
      D[entries[k]] += 4 / (s[k] / z[k] + s[k + 1] / z[k + 1]);
  }

  /** Adds to a right-hand side what aiming at s z = mu takes, less so much of the last direction's second-order term. */
  aim(mu: number, correction: number, rhs: Float64Array): void {
    const { s, z, ds, dz, aims, entries, signs } = this;
    for (let k = 0; k < this.count; k++) aims[k] = (mu - correction * ds[k] * dz[k]) / s[k] - z[k];
    for (let k = 0; k < this.boundCount; k++) rhs[entries[k]] += signs[k] * aims[k];
    for (let k = this.boundCount; k < this.count; k += 2) rhs[entries[k]] += 2 * this.splitChange(k, 0);
  }

  /** Works out the direction that goes with dx. */
  follow(dx: Float64Array): void {
    const { s, z, ds, dz, aims, entries, signs } = this;
    for (let k = 0; k < this.boundCount; k++) {
      ds[k] = signs[k] * dx[entries[k]];
      dz[k] = aims[k] - (z[k] / s[k]) * ds[k];
    }
    for (let k = this.boundCount; k < this.count; k += 2) {
      const [first, second, move] = [z[k] / s[k], z[k + 1] / s[k + 1], dx[entries[k]]];
      ds[k] = (aims[k] + aims[k + 1] + 2 * second * move) / (first + second);
      ds[k + 1] = (aims[k] + aims[k + 1] - 2 * first * move) / (first + second);
      dz[k] = this.splitChange(k, move);
      dz[k + 1] = -dz[k];
    }
  }

  longestSteps(): [primal: number, dual: number] {
    return [longestStep(this.s, this.ds), longestStep(this.z, this.dz)];
  }

  /** Afterwards the direction is the step that was taken. */
  advance(primal: number, dual: number): void {
    const { s, z, ds, dz } = this;
    scale(primal, ds);
    scale(dual, dz);
    axpy(1, ds, s);
    axpy(1, dz, z);
  }

  /** Moves x onto the bounds and zeros that it is heading for: those whose slacks fall faster than their multipliers. */
  snap(x: Float64Array): void {
    const { s, z, ds, dz, entries } = this;
    const binds = (k: number): boolean => ds[k] / s[k] < Math.min(dz[k] / z[k], -0.5);
    for (let k = this.boundCount; k < this.count; k += 2) if (binds(k) && binds(k + 1)) x[entries[k]] = 0;
    for (let k = 0; k < this.boundCount; k++) if (binds(k)) x[entries[k]] = this.limit(k);
  }

  private limit(k: number): number {
    const { lower, upper } = this.program.bounds;
    return (this.signs[k] > 0 ? lower : upper)[this.entries[k]];
  }

  /** Of the first multiplier of a split, when its entry moves. */
  private splitChange(k: number, move: number): number {
    const { s, z, aims } = this;
    const [first, second] = [z[k] / s[k], z[k + 1] / s[k + 1]];
    return (second * aims[k] - first * aims[k + 1] - 2 * first * second * move) / (first + second);
  }
}
