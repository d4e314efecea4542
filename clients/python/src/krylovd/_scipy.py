"""Stand-ins for `scipy.sparse.linalg.spsolve` and `splu`."""

import os
import warnings
from functools import lru_cache
from typing import Any

import numpy as np
import scipy.sparse as sp
from numpy.typing import ArrayLike, NDArray

from ._clients import Client
from ._encoding import is_sparse
from ._errors import KrylovdError, SolverWarning

OPERATIONS = {"N": "none", "T": "transpose", "H": "adjoint"}


@lru_cache(maxsize=1)
def _shared_client(url: str | None, api_key: str | None, _process: int) -> Client:
    return Client(url, api_key)


def _default_client() -> Client:
    # A forked process must not use its parent's sockets.
    return _shared_client(os.environ.get("KRYLOVD_URL"), os.environ.get("KRYLOVD_API_KEY"), os.getpid())


def _square(A: Any) -> Any:
    matrix = A if is_sparse(A) else np.asarray(A)
    if matrix.ndim != 2 or matrix.shape[0] != matrix.shape[1]:
        raise ValueError(f"matrix must be square (has shape {matrix.shape})")
    return matrix


def _solve(client: Client, A: Any, n: int, b: NDArray[Any], options: dict[str, Any]) -> NDArray[Any]:
    if b.ndim not in (1, 2) or b.shape[0] != n:
        raise ValueError(f"matrix - rhs dimension mismatch ({(n, n)} - {b.shape})")
    if b.size == 0:
        return np.zeros(b.shape, np.result_type(b, np.float64))
    try:
        x = _solve_at_once(client, A, b, options)
    except KrylovdError as error:
        if error.code != "too-many-columns" or b.ndim == 1 or b.shape[1] == 1 or "x0" in options:
            raise
        return np.hstack([_solve(client, A, n, half, options) for half in np.array_split(b, 2, axis=1)])
    return np.reshape(x, b.shape)


def _solve_at_once(client: Client, A: Any, b: NDArray[Any], options: dict[str, Any]) -> Any:
    # The server would take a single row for one vector.
    rhs = {"columns": list(b.T)} if len(b) == 1 < b.size else b
    result = client.solve(A, rhs, **{"keep": False, **options}).check()
    for warning in result.warnings:
        warnings.warn(warning, SolverWarning, stacklevel=4)
    return result.x


def spsolve(
    A: Any,
    b: Any,
    permc_spec: str | None = None,
    use_umfpack: bool = True,
    *,
    client: Client | None = None,
    **options: Any,
) -> Any:
    """Solves A x = b as SciPy's `spsolve` does, but raises NotConverged rather than return a wrong x.

    `permc_spec` and `use_umfpack` are accepted and unused. `options` are those of `Client.solve`.
    """
    matrix = _square(A)
    dense = b.toarray() if is_sparse(b) else np.asarray(b)
    x = _solve(client or _default_client(), matrix, matrix.shape[0], dense, options)
    if x.ndim == 1 or x.shape[1] == 1:
        return x.ravel()
    if not is_sparse(b):
        return x
    return sp.csc_matrix(x) if isinstance(A, sp.spmatrix) else sp.csc_array(x)


class Factorization:
    """A matrix on the server, which keeps its factors between solves. `splu` makes one."""

    def __init__(self, A: Any, client: Client, options: dict[str, Any]) -> None:
        self._matrix = _square(A).copy()
        self._client = client
        self._options = {"method": {"type": "direct"}, **options}
        self.shape: tuple[int, int] = self._matrix.shape
        self._stored = client.store(self._matrix) if self.shape[0] else None

    def solve(self, rhs: ArrayLike, trans: str = "N") -> NDArray[Any]:
        """Solves with A (`N`), its transpose (`T`) or its conjugate transpose (`H`)."""
        if trans.upper() not in OPERATIONS:
            raise ValueError("trans must be N, T, or H")
        b, options = np.asarray(rhs), {**self._options, "operation": OPERATIONS[trans.upper()]}
        try:
            return _solve(self._client, self._stored, self.shape[0], b, options)
        except KrylovdError as error:
            if error.status != 404:
                raise
        # The matrix has been deleted, or has expired.
        self._stored = self._client.store(self._matrix)
        return _solve(self._client, self._stored, self.shape[0], b, options)


def splu(
    A: Any,
    permc_spec: str | None = None,
    diag_pivot_thresh: float | None = None,
    relax: int | None = None,
    panel_size: int | None = None,
    options: dict[str, Any] | None = None,
    *,
    client: Client | None = None,
    **solve_options: Any,
) -> Factorization:
    """Sends A once, for many solves, as SciPy's `splu` does. The first solve factorises it.

    SuperLU's own settings are accepted and unused. `solve_options` are those of `Client.solve`.
    """
    return Factorization(A, client or _default_client(), solve_options)
