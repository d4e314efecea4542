from collections.abc import Mapping
from typing import Any

import numpy as np


class KrylovdError(Exception):
    """A request was refused, or its job failed. `problem` is the RFC 9457 document."""

    def __init__(self, problem: Mapping[str, Any], job_id: str | None = None) -> None:
        super().__init__(problem, job_id)
        self.problem = problem
        self.job_id = job_id
        self.code: str = problem["code"]
        self.status: int | None = problem.get("status")

    def __str__(self) -> str:
        return str(self.problem["detail"]) + (f" (job {self.job_id})" if self.job_id else "")


class ConnectionFailed(KrylovdError, ConnectionError):
    """The server stayed out of reach. If `job_id` is set, that job may still be running."""


class NotConverged(np.linalg.LinAlgError, RuntimeError):
    """A job ended without meeting its tolerance. `result` holds the best iterate and the diagnosis.

    Its bases are what SciPy's solvers raise for a singular matrix.
    """

    def __init__(self, result: Mapping[str, Any], job_id: str | None = None) -> None:
        super().__init__(result, job_id)
        self.result = result
        self.job_id = job_id

    def __str__(self) -> str:
        return f"{self.result['status']}: {self.result.get('diagnosis', 'The job has no answer.')}"


class SolverWarning(UserWarning):
    """A warning of the server's, from a call whose result has no place for it."""
