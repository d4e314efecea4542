/** A tridiagonal system whose solution is 1 + (i + salt) mod 7, as the request for it. */
export function chainRequest(n: number, salt = 0): { request: object; isSolvedBy(x: number[]): boolean } {
  const solution = (i: number): number => (i < 0 || i >= n ? 0 : 1 + ((i + salt) % 7));
  const rows = Array.from({ length: n }, (_, i) => i);
  const matrix = {
    format: 'coo',
    shape: [n, n],
    row: [...rows, ...rows.slice(1), ...rows.slice(0, -1)],
    col: [...rows, ...rows.slice(0, -1), ...rows.slice(1)],
    data: [...rows.map(() => 4), ...Array<number>(2 * n - 2).fill(-1)],
  };
  return {
    request: { matrix, rhs: rows.map((i) => 4 * solution(i) - solution(i - 1) - solution(i + 1)) },
    isSolvedBy: (x) => x.length === n && x.every((value, i) => Math.abs(value - solution(i)) < 1e-5),
  };
}
