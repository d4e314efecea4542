"""Prints the bytes a second that PETSc's w = a x + y moves, on vectors of the given length."""

import sys
import time

from peers import import_petsc

PETSc, world = import_petsc()
w, x, y = (PETSc.Vec().createMPI(int(sys.argv[1])) for _ in range(3))
for vector in (w, x, y):
    vector.set(1)
times = []
for _ in range(20):
    world.Barrier()
    started = time.perf_counter()
    w.waxpy(3, x, y)
    world.Barrier()
    times.append(time.perf_counter() - started)
if world.rank == 0:
    print(24 * w.size / min(times))
