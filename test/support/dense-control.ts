// Control problems by dense arithmetic, with linear triangles assembled from their formulas. It shares no code with src/.
export const zeros = (rows, cols = rows) => Array.from({ length: rows }, () => new Array(cols).fill(0));
export const dot = (a, b) => a.reduce((sum, value, i) => sum + value * b[i], 0);
export const times = (A, x) => A.map((row) => dot(row, x));
const transposed = (A) => A[0].map((_, j) => A.map((row) => row[j]));

export function denseSolve(rows, b) {
  const A = rows.map((row, i) => [...row, b[i]]);
  for (let k = 0; k < b.length; k++) {
    const best = A.reduce((at, row, i) => (i > k && Math.abs(row[k]) > Math.abs(A[at][k]) ? i : at), k);
    [A[k], A[best]] = [A[best], A[k]];
    for (const row of A) {
      const factor = row === A[k] ? 0 : row[k] / A[k][k];
      for (let j = k; factor !== 0 && j <= b.length; j++) row[j] -= factor * A[k][j];
    }
  }
  return A.map((row, i) => row[b.length] / row[i]);
}

/** The unit square in 2 side^2 triangles with its inner nodes displaced. `steel` is left of the middle. */
export function triangulation(side) {
  const row = side + 1;
  const points = Array.from({ length: row * row }, (_, k) => {
    const [i, j] = [k % row, Math.floor(k / row)];
    const shift = i % side && j % side ? 0.2 * Math.sin(5 * k) : 0;
    return [(i + (2 * i === side ? 0 : shift)) / side, (j - shift) / side];
  });
  const corners = points.map((_, k) => k).filter((k) => k % row < side && k < row * side);
  const cells = corners.flatMap((k) => [
    [k, k + 1, k + row + 1],
    [k, k + row + 1, k + row],
  ]);
  const edges = (first, step) =>
    Array.from({ length: side }, (_, k) => [first + k * step, first + (k + 1) * step]);
  const where = (test) =>
    cells
      .map((_, c) => c)
      .filter((c) => test(...[0, 1].map((d) => cells[c].reduce((sum, a) => sum + points[a][d] / 3, 0))));
  return {
    domain: {
      type: 'mesh',
      points,
      cells,
      boundaries: {
        left: edges(0, row),
        right: edges(side, row),
        bottom: edges(0, 1),
        top: edges(row * side, 1),
      },
      regions: {
        steel: where((x) => x < 0.5),
        foam: where((x) => x > 0.5),
        core: where((x, y) => x < 0.5 && y > 0.5),
      },
    },
    where,
  };
}

function assemble({ points }, parts, entry) {
  const A = zeros(points.length);
  parts.forEach((nodes, c) =>
    nodes.forEach((i, a) =>
      nodes.forEach(
        (j, b) =>
          (A[i][j] += entry(
            nodes.map((node) => points[node]),
            a,
            b,
            c,
          )),
      ),
    ),
  );
  return A;
}

const area = ([p, q, r]) => Math.abs((q[0] - p[0]) * (r[1] - p[1]) - (q[1] - p[1]) * (r[0] - p[0])) / 2;
const opposite = (corners, a) => [0, 1].map((d) => corners[(a + 2) % 3][d] - corners[(a + 1) % 3][d]);

export const stiffnessOf = (mesh, inCell) =>
  assemble(
    mesh,
    mesh.cells,
    (corners, a, b, c) => (inCell(c) * dot(opposite(corners, a), opposite(corners, b))) / (4 * area(corners)),
  );

export const massOf = (mesh, inCell = () => 1) =>
  assemble(mesh, mesh.cells, (corners, a, b, c) => (inCell(c) * area(corners) * (a === b ? 2 : 1)) / 12);

export const edgeMassOf = (mesh, name) =>
  assemble(
    mesh,
    mesh.boundaries[name],
    ([p, q], a, b) => (Math.hypot(p[0] - q[0], p[1] - q[1]) * (a === b ? 2 : 1)) / 6,
  );

/** The row that takes nodal values to the value at a point. */
export function samplingOf({ points, cells }, point) {
  const shares = (nodes) =>
    nodes.map(
      (_, a) =>
        area(nodes.map((node, b) => (a === b ? point : points[node]))) /
        area(nodes.map((node) => points[node])),
    );
  const home = cells.find((nodes) => shares(nodes).reduce((a, b) => a + b) < 1 + 1e-12);
  return points.map((_, node) => shares(home)[home.indexOf(node)] ?? 0);
}

export const combined = (...terms) =>
  terms[0][1].map((row, i) =>
    row.map((_, j) => terms.reduce((sum, [factor, A]) => sum + factor * A[i][j], 0)),
  );

/** Blocks weights_i A on the diagonal, and -below under them. */
export function overSteps(weights, A, below) {
  return weights.flatMap((weight, i) =>
    A.map((row, r) =>
      weights.flatMap((_, j) =>
        row.map((entry, c) => (j === i ? weight * entry : below && j === i - 1 ? -below[r][c] : 0)),
      ),
    ),
  );
}

/**
 * Minimises y' Q y / 2 - load' y + cost u' R u / 2 + slopes' u with K y = B u + source, where `fixedStates` replace their
 * equations, and `heldStates` and `heldControls` are further equalities. Each is a Map from index to value. The
 * multipliers are the slopes of the Lagrangian that those two leave.
 */
export function denseOptimum({
  K,
  B,
  Q,
  R,
  load,
  source,
  cost,
  slopes,
  fixedStates,
  heldStates,
  heldControls,
}) {
  const [n, m] = [K.length, R.length];
  const [Kt, Bt] = [transposed(K), transposed(B)];
  const rows = [
    ...Q.map((row, i) => [...row, ...new Array(m).fill(0), ...Kt[i]]),
    ...R.map((row, j) => [
      ...new Array(n).fill(0),
      ...row.map((entry) => cost * entry),
      ...Bt[j].map((entry) => -entry),
    ]),
    ...K.map((row, i) => [...row, ...B[i].map((entry) => -entry), ...new Array(n).fill(0)]),
  ];
  const b = [...load, ...slopes.map((slope) => -slope), ...source];
  const [system, rhs] = [[...rows], [...b]];
  const set = (k, value) => ([system[k], rhs[k]] = [b.map((_, j) => Number(j === k)), value]);
  for (const [i, value] of [...heldStates, ...fixedStates]) set(i, value);
  for (const i of fixedStates.keys()) set(n + m + i, 0);
  for (const [j, value] of heldControls) set(n + j, value);
  const x = denseSolve(system, rhs);
  const left = times(rows, x).map((value, k) => value - b[k]);
  return {
    state: x.slice(0, n),
    control: x.slice(n, n + m),
    ofState: left.slice(0, n),
    ofControl: left.slice(n, n + m),
  };
}
