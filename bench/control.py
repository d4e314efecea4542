"""CVXOPT on control-bounded Poisson control: the quadratic program in (y, u) that krylovd assembles for a box.

Arguments: the cells along a side, the control cost, the bound, "default" or "tuned" for the solver of the Newton
systems, and a limit in seconds. Prints the seconds, the status and any objective as JSON.
"""
import json
import multiprocessing
import sys
import time

import numpy as np
import scipy.sparse as sp
from cvxopt import cholmod, matrix, solvers, spmatrix


def sparse(A):
    A = A.tocoo()
    return spmatrix(A.data, A.row.astype(int), A.col.astype(int), A.shape)


cells, cost, bound = int(sys.argv[1]), float(sys.argv[2]), float(sys.argv[3])
is_tuned, limit = sys.argv[4] == "tuned", float(sys.argv[5])
h, side = 1 / cells, cells - 1
stiffness = sp.diags([-1, 2, -1], [-1, 0, 1], (side, side)) / h
mass = sp.diags([1, 4, 1], [-1, 0, 1], (side, side)) * h / 6
K = sp.kron(stiffness, mass) + sp.kron(mass, stiffness)
# Lumped, since a consistent mass matrix makes CVXOPT's normal equations dense.
M = h * h * sp.identity(side * side)
x, y = np.meshgrid(h * np.arange(1, cells), h * np.arange(1, cells))
target = (np.sin(2 * np.pi * x) * np.sin(2 * np.pi * y) * np.exp(2 * x) / 6).ravel()

n = side * side
controls = sp.hstack([sp.csr_matrix((n, n)), sp.identity(n)])
constraint = sp.hstack([K, -M]).tocsr()
program = (
    sparse(sp.block_diag([M, cost * M])),
    matrix(np.concatenate([-M @ target, np.zeros(n)])),
    sparse(sp.vstack([controls, -controls])),
    matrix(bound, (2 * n, 1)),
    sparse(constraint),
    matrix(0.0, (n, 1)),
)


def tuned_solver():
    """CHOLMOD on the normal equations, analysed once. CVXOPT's own way to form them takes time of the order n^2."""
    normal = lambda diagonal: sp.tril(constraint @ sp.diags(1 / diagonal) @ constraint.T).tocsc().sorted_indices()
    lower = sparse(normal(np.ones(2 * n)))
    factors = cholmod.symbolic(lower)

    def factorise(scaling):
        weights = np.asarray(scaling["di"]).ravel()
        diagonal = h * h * np.concatenate([np.ones(n), np.full(n, cost)])
        diagonal[n:] += weights[:n] ** 2 + weights[n:] ** 2
        lower.V = matrix(normal(diagonal).data)
        cholmod.numeric(lower, factors)

        def solve(*vectors):
            x, y, z = (np.asarray(vector)[:, 0] for vector in vectors)
            x[n:] += weights[:n] ** 2 * z[:n] - weights[n:] ** 2 * z[n:]
            y[:] = constraint @ (x / diagonal) - y
            cholmod.solve(factors, vectors[1])
            x[:] = (x - constraint.T @ y) / diagonal
            z[:] = weights * (np.concatenate([x[n:], -x[n:]]) - z)

        return solve

    return factorise


def run():
    started = time.perf_counter()
    solution = solvers.qp(*program, kktsolver=tuned_solver() if is_tuned else None, options={"show_progress": False})
    seconds = time.perf_counter() - started
    objective = solution["primal objective"] + target @ (M @ target) / 2
    return {"seconds": seconds, "objective": objective, "status": solution["status"]}


# In a process of its own, since no signal handler runs during CVXOPT's long calls.
with multiprocessing.get_context("fork").Pool(1) as pool:
    try:
        print(json.dumps(pool.apply_async(run).get(limit)))
    except multiprocessing.TimeoutError:
        print(json.dumps({"seconds": limit, "status": "stopped"}))
