"""Sequences of related systems: sequence.py write NAME FOLDER, or sequence.py solve FOLDER OPTIONS.

`write` saves each step as A0.npz and b0.npy, A1.npz and so on. `solve` times PETSc on them with each of
several fixed lags of its preconditioner, always from the last solution, and prints a line of JSON for each.
"""

import json
import sys
import time
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import numpy as np
import scipy.sparse as sp
from numpy.typing import NDArray

Array = NDArray[Any]
Steps = Iterator[tuple[sp.csr_matrix, Array]]
STEPS = 16


def diffusion(k: Array, peclet: float = 0) -> sp.csr_matrix:
    """Finite volumes on the inner points of a grid that holds the coefficient."""
    number = np.arange(k.size).reshape(k.shape)
    A = sp.csr_matrix((k.size, k.size))
    for axis in range(k.ndim):
        i, j = (number.take(range(shift, len(k) - 1 + shift), axis).ravel() for shift in (0, 1))
        face = (k.flat[i] + k.flat[j]) / 2
        behind = face + 2 * peclet
        A += sp.csr_matrix(
            (np.r_[face, behind, -face, -behind], (np.r_[i, j, i, j], np.r_[i, j, j, i])), A.shape
        )
    inner = number[(slice(1, -1),) * k.ndim].ravel()
    return A[inner][:, inner]


def axes(n: int, dimension: int) -> tuple[Array, ...]:
    return tuple(np.meshgrid(*[np.linspace(0, 1, n + 2)] * dimension))


def inner(field: Array) -> Array:
    return field[(slice(1, -1),) * field.ndim].ravel()


def drifting(n: int, dimension: int, peclet: float = 0) -> Steps:
    x = axes(n, dimension)
    for t in 0.02 * np.arange(STEPS):
        yield (
            diffusion(2 + np.sin(6 * x[0] + t) * np.cos(5 * x[1] - t), peclet),
            inner(1 + np.sin(4 * x[-1] + t)),
        )


def unrelated() -> Steps:
    random, x = np.random.default_rng(1), axes(500, 2)
    for _ in range(STEPS):
        waves = random.uniform(3, 40, 4)
        k = np.exp(3 * np.sin(waves[0] * x[0] + waves[1]) * np.cos(waves[2] * x[1] + waves[3]))
        yield diffusion(k), random.standard_normal(500 * 500)


def newton() -> Steps:
    """Newton's method on -Laplace u + u^3 = f, for a load that rises in four stages."""
    import pyamg

    K, u = diffusion(np.ones((502, 502))) * 501**2, np.zeros(500 * 500)
    for step in range(STEPS):
        J, r = (K + sp.diags(3 * u * u)).tocsr(), 40 * (1 + step // 4) - K @ u - u**3
        yield J, r
        u += pyamg.ruge_stuben_solver(J).solve(r, tol=1e-6, accel="cg")


def sweep() -> Steps:
    K, x = diffusion(np.ones((302, 302))) * 301**2, axes(300, 2)
    load = inner(np.exp(-200 * ((x[0] - 0.3) ** 2 + (x[1] - 0.6) ** 2))).astype(complex)
    for w in np.linspace(20, 21.5, STEPS):
        yield (K + (2j * w - w * w) * sp.eye(len(load))).tocsr(), load


SEQUENCES: dict[str, Callable[[], Steps]] = {
    "diffusion-2d": lambda: drifting(500, 2),
    "diffusion-3d": lambda: drifting(60, 3),
    "convection-2d": lambda: drifting(500, 2, 0.03),
    "convection-3d": lambda: drifting(60, 3, 0.4),
    "newton": newton,
    "sweep": sweep,
    "unrelated": unrelated,
}


def write(name: str, folder: Path) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    for step, (A, b) in enumerate(SEQUENCES[name]()):
        sp.save_npz(folder / f"A{step}.npz", A.sorted_indices(), compressed=False)
        np.save(folder / f"b{step}.npy", b)


def solve(folder: Path, options: str) -> None:
    from petsc4py import PETSc

    world, systems = PETSc.COMM_WORLD, []
    for step in range(STEPS):
        A, b = sp.load_npz(folder / f"A{step}.npz"), np.load(folder / f"b{step}.npy")
        if np.iscomplexobj(b):
            # This PETSc is real, so it gets the equivalent real system.
            A, b = (sp.kron(A.real, np.eye(2)) + sp.kron(A.imag, [[0, -1], [1, 0]])).tocsr(), b.view(float)
        first, last = (len(b) * rank // world.size for rank in (world.rank, world.rank + 1))
        systems.append((A[first:last], b[first:last]))
    PETSc.Options().insertString(f"-ksp_rtol 1e-8 -ksp_max_it 2000 -ksp_initial_guess_nonzero 1 {options}")
    for lag in (STEPS, 4, 1):
        rows = systems[0][0]
        matrix = PETSc.Mat().createAIJ([rows.shape] * 2, csr=(rows.indptr, rows.indices, rows.data))
        x, rhs = matrix.createVecs()
        ksp = PETSc.KSP().create()
        ksp.setOperators(matrix)
        ksp.setFromOptions()
        seconds, solved = 0.0, True
        for step, (rows, b) in enumerate(systems):
            matrix.setValuesCSR(rows.indptr, rows.indices, rows.data)
            matrix.assemble()
            rhs.array[:] = b
            ksp.getPC().setReusePreconditioner(step % lag != 0)
            world.barrier()
            started = time.perf_counter()
            if (matrix * x - rhs).norm() > rhs.norm():
                x.set(0)
            ksp.solve(rhs, x)
            seconds += time.perf_counter() - started
            solved &= ksp.getConvergedReason() > 0
        if world.rank == 0 and solved:
            print(json.dumps({"lag": lag, "seconds": seconds}), flush=True)


if __name__ == "__main__":
    if sys.argv[1] == "write":
        write(sys.argv[2], Path(sys.argv[3]))
    else:
        solve(Path(sys.argv[2]), sys.argv[3])
