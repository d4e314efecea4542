"""Times PETSc or SciPy on the arrays in a folder: peers.py FOLDER '<JSON list of configurations>' REPEATS.

Set-up and solve are timed together, and reading and distributing the matrix are not. Prints a JSON list with the
least time of each configuration, and whether its true residual met the tolerance.
"""

import glob
import json
import resource
import signal
import sys
import time

import numpy as np
import scipy.sparse as sp
import scipy.sparse.linalg as sla
from scipy.sparse.csgraph import reverse_cuthill_mckee

TOLERANCE = 1e-8
# A configuration is abandoned once it takes this many times the best one before it.
PATIENCE = 3


def load(folder):
    A = sp.load_npz(f"{folder}/A.npz").tocsr()
    B = np.load(f"{folder}/b.npy").reshape(A.shape[0], -1)
    if np.iscomplexobj(A) or np.iscomplexobj(B):
        # Debian's petsc4py is real, so it gets the equivalent real system.
        A = sp.kron(A.real, np.eye(2)) + sp.kron(A.imag, np.array([[0, -1], [1, 0]]))
        B = np.stack([B.real, B.imag], axis=1).reshape(A.shape[0], -1)
        A = A.tocsr()
        A.eliminate_zeros()
    return A, B


def renumbered(A, B):
    """In reverse Cuthill-McKee order. Only finding the order is timed: applying it counts as distributing."""
    started = time.perf_counter()
    order = reverse_cuthill_mckee(A, symmetric_mode=True)
    seconds = time.perf_counter() - started
    return A[order][:, order].sorted_indices(), B[order], seconds


def scipy_runner(A, B, _folder):
    columns = A.tocsc()

    def run(configuration, _seconds):
        started = time.perf_counter()
        if configuration["scipy"] == "splu":
            X = sla.splu(columns, permc_spec="MMD_AT_PLUS_A", options={"SymmetricMode": True}).solve(B)
        else:
            X = sla.cg(A, B[:, 0], tol=TOLERANCE, atol=0, M=sp.diags(1 / A.diagonal()))[0][:, None]
        seconds = time.perf_counter() - started
        return seconds, max(np.linalg.norm(B - A @ X, axis=0) / np.linalg.norm(B, axis=0)), 0

    return run, True, lambda value: value


def import_petsc():
    sys.path += glob.glob("/usr/lib/petscdir/petsc*/*real/lib/python3/dist-packages")
    from mpi4py import MPI
    from petsc4py import PETSc

    return PETSc, MPI.COMM_WORLD


def petsc_runner(A, B, folder):
    PETSc, world = import_petsc()
    modes = [np.load(path) for path in glob.glob(f"{folder}/near-nullspace.npy")]
    block = 3 if modes else 1
    n = A.shape[0]
    first, last = (block * (n // block * rank // world.size) for rank in (world.rank, world.rank + 1))
    rows = A[first:last]
    matrix = PETSc.Mat().createAIJ([(last - first, n)] * 2, bsize=block, csr=(rows.indptr, rows.indices, rows.data))
    matrix.assemble()

    def vector(values):
        return PETSc.Vec().createWithArray(values[first:last].copy(), (last - first, n), block)

    if modes:
        basis = np.linalg.qr(modes[0])[0]
        matrix.setNearNullSpace(PETSc.NullSpace().create(vectors=[vector(mode) for mode in basis.T]))
    right = [vector(column) for column in B.T]

    def run(configuration, allowed_seconds):
        prefix = f"run{time.monotonic_ns()}_"
        options = PETSc.Options(prefix)
        words = configuration["petsc"].split()
        for name, value in zip(words[::2], words[1::2]):
            options[name.lstrip("-")] = value
        ksp = PETSc.KSP().create()
        ksp.setOptionsPrefix(prefix)
        ksp.setOperators(matrix)
        # Rough steps for the time allowed: a Python callback in each step would slow PETSc down.
        ksp.setTolerances(rtol=TOLERANCE, max_it=int(min(20000, 100 + allowed_seconds * 2e9 / A.nnz)))
        ksp.setFromOptions()
        if "split" in configuration:
            at = min(max(configuration["split"], first), last)
            parts = [PETSc.IS().createStride(end - start, start, 1) for start, end in ((first, at), (at, last))]
            ksp.getPC().setFieldSplitIS(("0", parts[0]), ("1", parts[1]))
        solutions = [b.duplicate() for b in right]
        iterations = 0
        world.Barrier()
        # PETSc cannot be interrupted, so the alarm ends the process.
        signal.alarm(configuration.get("limitSeconds", 0))
        started = time.perf_counter()
        for b, x in zip(right, solutions):
            ksp.solve(b, x)
            iterations += ksp.getIterationNumber()
        seconds = max(world.allgather(time.perf_counter() - started))
        signal.alarm(0)
        ksp.destroy()
        return seconds, max((matrix * x - b).norm() / b.norm() for b, x in zip(right, solutions)), iterations

    return run, world.rank == 0, world.allreduce


def resident_bytes():
    with open("/proc/self/statm") as statm:
        return int(statm.read().split()[1]) * resource.getpagesize()


def peak_bytes():
    with open("/proc/self/status") as status:
        return next(int(line.split()[1]) * 1024 for line in status if line.startswith("VmHWM"))


def main(folder, configurations, repeats):
    A, B = load(folder)
    A, B, ordering_seconds = renumbered(A, B) if configurations[0].get("renumber") else (A, B, 0)
    run, is_first, total = (scipy_runner if "scipy" in configurations[0] else petsc_runner)(A, B, folder)
    results, best = [], 60.0
    for configuration in configurations:
        with open("/proc/self/clear_refs", "w") as refs:
            refs.write("5")
        before = resident_bytes()
        runs = [run(configuration, PATIENCE * best)]
        # What the solve added, and the matrix itself.
        memory = total(peak_bytes() - before) + 12 * A.nnz + 4 * A.shape[0]
        solved = runs[0][1] <= 1.05 * TOLERANCE
        if solved and runs[0][0] < 1.5 * best:
            runs += [run(configuration, PATIENCE * best) for _ in range(repeats - 1)]
        seconds, residual, iterations = min(runs)
        seconds += ordering_seconds
        best = min(best, seconds) if solved else best
        results.append({"name": configuration["name"], "seconds": seconds, "solved": bool(solved), "iterations": iterations, "bytes": memory})
    if is_first:
        print(json.dumps(results))


if __name__ == "__main__":
    main(sys.argv[1], json.loads(sys.argv[2]), int(sys.argv[3]))
