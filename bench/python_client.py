"""Times krylovd.spsolve beside SciPy's spsolve and PyAMG, on 3D Poisson. Arguments: URL, repeats."""

import json
import multiprocessing
import sys
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import pyamg
from scipy.sparse.linalg import spsolve

sys.path.insert(0, str(Path(__file__).parents[1] / "clients/python/src"))
import krylovd

SIDE = 47
TOLERANCE = 1e-8
LIMIT_SECONDS = 90
A = pyamg.gallery.poisson((SIDE,) * 3, format="csr")
b = np.random.default_rng(1).standard_normal(SIDE**3)


def timed(solve: Callable[[], Any]) -> float:
    started = time.perf_counter()
    x = solve()
    seconds = time.perf_counter() - started
    if not np.linalg.norm(b - A @ x) <= TOLERANCE * np.linalg.norm(b):
        raise RuntimeError("A solver missed the tolerance.")
    return seconds


def time_scipy() -> float | None:
    """In a process of its own, which is ended at the limit."""
    with multiprocessing.Pool(1) as pool:
        try:
            return pool.apply_async(timed, (partial(spsolve, A, b),)).get(LIMIT_SECONDS)
        except multiprocessing.TimeoutError:
            return None


def time_krylovd(url: str, repeats: int) -> tuple[float, float]:
    """The wall time of the best call, and the solver's own time in that call."""
    own_times = []

    class Recording(krylovd.Client):
        def solve(self, *args: Any, **options: Any) -> krylovd.Result:
            result = super().solve(*args, **options)
            own_times.append(result.timings.setup_seconds + result.timings.solve_seconds)
            return result

    with Recording(url) as client:
        solve = partial(krylovd.spsolve, A, b, client=client, cache=False)
        wall_times = [timed(solve) for _ in range(repeats + 1)]
    return min(zip(wall_times, own_times, strict=True))


def solve_by_pyamg(build: Callable[[Any], Any]) -> Any:
    return build(A).solve(b, tol=TOLERANCE, accel="cg")


if __name__ == "__main__":
    repeats = int(sys.argv[2])
    wall, own = time_krylovd(sys.argv[1], repeats)
    builders = [pyamg.ruge_stuben_solver, pyamg.smoothed_aggregation_solver] * repeats
    amg = min(timed(partial(solve_by_pyamg, build)) for build in builders)
    times = {"wall": wall, "own": own, "pyamg": amg, "scipy": time_scipy(), "limit": LIMIT_SECONDS}
    print(json.dumps({"unknowns": b.size, **times}))
