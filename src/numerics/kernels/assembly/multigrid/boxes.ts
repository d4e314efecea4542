// Aggregates of 2 x 2 x 2 nodes, found from the couplings of a real, nearly symmetric matrix alone.
import { at, put } from '../access.inline';
import { Doubles, Ints } from '../arrays.inline';

const BOX = 8;
/** Of a_ij^2 / (a_ii a_jj), which is 1/36 in an even grid, and far less across a jump or a weak direction. */
const LEAST_STRENGTH = 0.005;

/**
 * Makes an aggregate of each free node, its free strong neighbours, and the nodes with two strong couplings to
 * those. owners[i] is 1 + the aggregate of node i, or not positive. `tally` holds the number of aggregates and
 * that of full boxes, and room for one box's members follows.
 * @needs owners inverse: A.rows
 */
export function growBoxes(
  from: i32,
  to: i32,
  indptr: Ints,
  indices: Ints,
  data: Doubles,
  inverse: Doubles,
  owners: Ints,
  tally: Ints,
): void {
  const members = tally + 8;
  for (let root = from; root < to; root++) {
    if (at<i32>(owners, root) > 0 || at<i32>(indptr, root + 1) - at<i32>(indptr, root) < 2) continue;
    const box = at<i32>(tally, 0) + 1;
    put<i32>(tally, 0, box);
    put<i32>(owners, root, box);
    put<i32>(members, 0, root);
    let size = 1;
    for (let member = 0; member < size && size < BOX; member++) {
      const i = at<i32>(members, member);
      const d = at<f64>(inverse, i);
      for (let k = at<i32>(indptr, i), end = at<i32>(indptr, i + 1); k < end && size < BOX; k++) {
        const j = at<i32>(indices, k);
        const owner = at<i32>(owners, j);
        if (owner > 0) continue;
        const pull = -at<f64>(data, k) * d;
        if (!(pull > 0 && -pull * (at<f64>(data, k) * at<f64>(inverse, j)) >= LEAST_STRENGTH)) continue;
        // A free node notes the box that touched it last.
        if (member === 0 || owner === -box) {
          put<i32>(owners, j, box);
          put<i32>(members, size++, j);
        } else put<i32>(owners, j, -box);
      }
    }
    if (size === BOX) put<i32>(tally, 1, at<i32>(tally, 1) + 1);
  }
}
