"""CVXOPT on control-bounded Poisson control: the quadratic program in (y, u) that krylovd assembles for a box.

Arguments: the cells along a side, the control cost and the bound. Prints the seconds and the objective as JSON.
"""
import json
import sys
import time

import numpy as np
import scipy.sparse as sp
from cvxopt import matrix, solvers, spmatrix


def sparse(A):
    A = A.tocoo()
    return spmatrix(A.data, A.row.astype(int), A.col.astype(int), A.shape)


cells, cost, bound = int(sys.argv[1]), float(sys.argv[2]), float(sys.argv[3])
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
program = (
    sparse(sp.block_diag([M, cost * M])),
    matrix(np.concatenate([-M @ target, np.zeros(n)])),
    sparse(sp.vstack([controls, -controls])),
    matrix(bound, (2 * n, 1)),
    sparse(sp.hstack([K, -M])),
    matrix(0.0, (n, 1)),
)
started = time.perf_counter()
solution = solvers.qp(*program, options={"show_progress": False})
seconds = time.perf_counter() - started
objective = solution["primal objective"] + target @ (M @ target) / 2
print(json.dumps({"seconds": seconds, "objective": objective, "status": solution["status"]}))
