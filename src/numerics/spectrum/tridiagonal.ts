/** A real symmetric tridiagonal matrix. `offDiagonal[i]` couples rows i and i + 1. */
export interface Tridiagonal {
  diagonal: number[];
  offDiagonal: number[];
}

/** All eigenvalues, ascending, by the implicit QL algorithm with Wilkinson's shift. */
export function tridiagonalEigenvalues({ diagonal, offDiagonal }: Tridiagonal): number[] {
  const n = diagonal.length;
  const d = [...diagonal];
  const e = [...offDiagonal.slice(0, n - 1), 0];
  for (let top = 0; top < n; top++) {
    for (let sweeps = 0; sweeps < 60; sweeps++) {
      let end = top;
      while (end < n - 1 && Math.abs(e[end]) > Number.EPSILON * (Math.abs(d[end]) + Math.abs(d[end + 1])))
        end++;
      if (end === top) break;
      chaseBulge(d, e, top, end);
    }
  }
  return d.sort((a, b) => a - b);
}

/** One shifted QL step on the unreduced block top..end. */
function chaseBulge(d: number[], e: number[], top: number, end: number): void {
  const gap = (d[top + 1] - d[top]) / (2 * e[top]);
  let lead = d[end] - d[top] + e[top] / (gap + (gap < 0 ? -1 : 1) * Math.hypot(gap, 1));
  let [c, s, carried] = [1, 1, 0];
  for (let i = end - 1; i >= top; i--) {
    const bulge = s * e[i];
    const coupling = c * e[i];
    e[i + 1] = Math.hypot(bulge, lead);
    if (e[i + 1] === 0) {
      d[i + 1] -= carried;
      e[end] = 0;
      return;
    }
    [s, c] = [bulge / e[i + 1], lead / e[i + 1]];
    const below = d[i + 1] - carried;
    const mixed = (d[i] - below) * s + 2 * c * coupling;
    carried = s * mixed;
    d[i + 1] = below + carried;
    lead = c * mixed - coupling;
  }
  d[top] -= carried;
  e[top] = lead;
  e[end] = 0;
}
