"""Times one peer on the arrays in a folder: peer.py FOLDER CONFIGURATION SECONDS REPEATS.

A configuration is `pardiso`, `cholmod`, or PETSc's options. Set-up and solve are timed, and reading and
distributing the matrix are not. A run that outlasts SECONDS ends the process.
Prints a line of JSON after each run.
"""

import ctypes
import json
import os
import signal
import sys
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
import scipy.sparse as sp
from numpy.typing import NDArray
from scipy.sparse.csgraph import reverse_cuthill_mckee

Array = NDArray[Any]
# Returns the seconds, the steps and the true relative residual.
Run = Callable[[], tuple[float, int, float]]


def residual_of(A: sp.csr_matrix, b: Array, x: Array) -> float:
    return float(np.linalg.norm(b - A @ x) / np.linalg.norm(b))


def pardiso(A: sp.csr_matrix, b: Array) -> Run:
    """MKL's, told the symmetry and definiteness, with its parallel nested dissection."""
    mkl = ctypes.CDLL(str(next(Path(sys.prefix, "lib").glob("libmkl_rt.so*"))))
    n, symmetric = len(b), abs(A - A.T).max() <= 1e-12 * abs(A).max()
    if np.iscomplexobj(b):
        kind = 6 if symmetric else 13
    else:
        kind = (2 if A.diagonal().min() > 0 else -2) if symmetric else 11
    stored = A
    if symmetric:
        # It wants the upper triangle, with every diagonal entry present.
        T, every = sp.triu(A).tocoo(), np.arange(n)
        stored = sp.csr_matrix((np.r_[T.data, np.zeros(n)], (np.r_[T.row, every], np.r_[T.col, every])))
    handle, settings, x = np.zeros(64, np.int64), np.zeros(64, np.int32), np.zeros_like(b)
    pattern = [stored.indptr.astype(np.int32), stored.indices.astype(np.int32), np.zeros(n, np.int32)]

    def call(routine: Any, *values: Array | int) -> None:
        arrays = [np.array([value], np.int32) if isinstance(value, int) else value for value in values]
        routine(*[ctypes.c_void_p(array.ctypes.data) for array in arrays])

    def phase(number: int) -> None:
        call(mkl.pardiso, handle, 1, 1, kind, number, n, stored.data, *pattern, 1, settings, 0, b, x, 0)

    call(mkl.pardisoinit, handle, kind, settings)
    settings[1], settings[34] = 3, 1

    def run() -> tuple[float, int, float]:
        started = time.perf_counter()
        phase(13)
        seconds = time.perf_counter() - started
        phase(-1)
        return seconds, 0, residual_of(A, b, x)

    return run


def cholmod(A: sp.csr_matrix, b: Array) -> Run:
    from sksparse.cholmod import cho_factor

    columns = sp.csc_array(A)

    def run() -> tuple[float, int, float]:
        started = time.perf_counter()
        x = cho_factor(columns).solve(b)
        return time.perf_counter() - started, 0, residual_of(A, b, x)

    return run


def petsc(A: sp.csr_matrix, b: Array, points: Array | None, options: str) -> Run:
    """A scattered matrix is first renumbered by reverse Cuthill-McKee, which counts in PETSc's time."""
    from petsc4py import PETSc

    n, width, ordering = len(b), 1 if points is None else points.shape[1], 0.0
    entries = A.tocoo()
    if "mumps" not in options and np.mean(abs(entries.row - entries.col)) > n / 20:
        graph = A[::width][:, ::width]
        started = time.perf_counter()
        nodes = reverse_cuthill_mckee(graph, True)
        ordering = time.perf_counter() - started
        order = (width * nodes[:, None] + np.arange(width)).ravel()
        A, b, points = (
            A[order][:, order].sorted_indices(),
            b[order],
            None if points is None else points[nodes],
        )
    world = PETSc.COMM_WORLD
    first, last = (n // width * rank // world.size * width for rank in (world.rank, world.rank + 1))
    rows = A[first:last]
    matrix = PETSc.Mat().createAIJ(
        [(last - first, n)] * 2, bsize=width, csr=(rows.indptr, rows.indices, rows.data)
    )
    x, rhs = matrix.createVecs()
    rhs.array[:] = b[first:last]
    if points is not None:
        own = PETSc.Vec().createWithArray(points.ravel()[first:last].copy(), bsize=width)
        matrix.setNearNullSpace(PETSc.NullSpace().createRigidBody(own))
    PETSc.Options().insertString(f"-ksp_rtol 1e-8 -ksp_max_it 20000 {options}")

    def run() -> tuple[float, int, float]:
        ksp = PETSc.KSP().create()
        ksp.setOperators(matrix)
        ksp.setFromOptions()
        x.set(0)
        world.barrier()
        started = time.perf_counter()
        ksp.solve(rhs, x)
        seconds, steps = time.perf_counter() - started, ksp.its
        ksp.destroy()
        return seconds + ordering, steps, (matrix * x - rhs).norm() / rhs.norm()

    return run


def main(folder: Path, configuration: str, limit: float, repeats: int) -> None:
    A, b = sp.load_npz(folder / "A.npz").tocsr(), np.load(folder / "b.npy")
    points = np.load(folder / "coordinates.npy") if (folder / "coordinates.npy").exists() else None
    direct = {"pardiso": pardiso, "cholmod": cholmod}.get(configuration)
    run = direct(A, b) if direct else petsc(A, b, points, configuration)
    for _ in range(repeats):
        signal.setitimer(signal.ITIMER_REAL, limit)
        seconds, steps, residual = run()
        signal.setitimer(signal.ITIMER_REAL, 0)
        if os.environ.get("OMPI_COMM_WORLD_RANK", "0") == "0":
            print(
                json.dumps({"seconds": seconds, "steps": steps, "residual": min(residual, 1.0)}), flush=True
            )


if __name__ == "__main__":
    main(Path(sys.argv[1]), sys.argv[2], float(sys.argv[3]), int(sys.argv[4]))
