"""The client of krylovd, a sparse solver service."""

from ._clients import AsyncClient, Client
from ._errors import ConnectionFailed, KrylovdError, NotConverged, SolverWarning
from ._results import Record, Result
from ._scipy import Factorization, splu, spsolve

__all__ = [
    "AsyncClient",
    "Client",
    "ConnectionFailed",
    "Factorization",
    "KrylovdError",
    "NotConverged",
    "Record",
    "Result",
    "SolverWarning",
    "splu",
    "spsolve",
]
