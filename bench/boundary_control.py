"""L-BFGS-B on SciPy's splu, for control through the left side of the unit square with a watched strip.

Arguments: the cells along a side, the control cost, the objective to reach and a limit in seconds.
Prints the seconds, the evaluations and the objective as JSON. Assembly is not timed; the factorisation is.
"""

import json
import sys
import time
from contextlib import suppress

import numpy as np
import numpy.typing as npt
import scipy.sparse as sp
from scipy.optimize import minimize
from scipy.sparse.linalg import splu

Array = npt.NDArray[np.float64]

# The objective counts as reached within this share.
MARGIN = 1e-8


class Stop(Exception):
    """Ends the minimisation from inside an evaluation."""


def line_matrix(weights: Array, diagonal: float, beside: float) -> sp.csr_matrix:
    """Linear elements on a line, with a weight for each cell."""
    at_nodes = np.append(weights, 0) + np.append(0, weights)
    return sp.diags([beside * weights, diagonal * at_nodes, beside * weights], [-1, 0, 1]).tocsr()


def main(cells: int, cost: float, goal: float, limit: float) -> dict[str, float]:
    h = 1 / cells
    centres = h * (np.arange(cells) + 0.5)
    stiffness, mass = line_matrix(np.ones(cells), 1 / h, -1 / h), line_matrix(np.ones(cells), h / 3, h / 6)
    strip = line_matrix(1.0 * ((centres > 0.2) & (centres < 0.4)), h / 3, h / 6)
    # x runs fastest. The state is 0 on the right side, which the strip does not touch.
    K = (sp.kron(mass, stiffness[:-1, :-1]) + sp.kron(stiffness, mass[:-1, :-1])).tocsc()
    Q = sp.kron(mass, strip[:-1, :-1]).tocsr()
    B = sp.kron(mass, sp.eye(cells, 1)).tocsr()
    target = np.repeat(0.3 + 0.2 * np.sin(3 * np.pi * h * np.arange(cells + 1)), cells)

    started = time.perf_counter()
    factors = splu(K, permc_spec="MMD_AT_PLUS_A", diag_pivot_thresh=0, options={"SymmetricMode": True})
    objectives: list[float] = []

    def evaluate(u: Array) -> tuple[float, Array]:
        miss = factors.solve(B @ u) - target
        pull = Q @ miss
        objectives.append(float(miss @ pull + cost * u @ (mass @ u)) / 2)
        if objectives[-1] <= goal * (1 + MARGIN) or time.perf_counter() - started > limit:
            raise Stop
        # Dividing by h makes the gradient that of L2, whatever the mesh.
        return objectives[-1] / h, (B.T @ factors.solve(pull) + cost * (mass @ u)) / h

    options = {"ftol": 0, "gtol": 0, "maxiter": 10**6, "maxfun": 10**6, "maxcor": 30}
    start, bounds = np.zeros(cells + 1), [(-2, 2)] * (cells + 1)
    with suppress(Stop):
        minimize(evaluate, start, jac=True, method="L-BFGS-B", bounds=bounds, options=options)
    seconds = time.perf_counter() - started
    return {"seconds": seconds, "evaluations": len(objectives), "excess": min(objectives) / goal - 1}


if __name__ == "__main__":
    print(json.dumps(main(int(sys.argv[1]), *map(float, sys.argv[2:5]))))
