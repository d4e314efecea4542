"""A client for krylovd in one file. It needs NumPy and SciPy, and nothing else.

    from krylovd_client import spsolve          # instead of scipy.sparse.linalg.spsolve
    x = spsolve(A, b)

    from krylovd_client import Client
    client = Client("http://127.0.0.1:8080")
    stored = client.store(A)                    # send a matrix once, and reuse its set-up
    result = client.solve(stored, b, method={"type": "cg"}, on_progress=print)
    result["status"], result["x"]

The server and its key default to the variables KRYLOVD_URL and KRYLOVD_API_KEY.
"""

import io
import json
import os
import urllib.error
import urllib.request
import uuid

import numpy as np
import scipy.sparse as sp


class KrylovdError(Exception):
    """The server refused the request. `problem` is its RFC 9457 document."""

    def __init__(self, problem):
        super().__init__(problem["detail"])
        self.problem = problem


class NotConverged(np.linalg.LinAlgError):
    """The solve ended without meeting the tolerance. `result` holds the best x and the diagnosis."""

    def __init__(self, result):
        super().__init__(f"{result['status']}: {result.get('diagnosis', '')}")
        self.result = result


def _as_file(array):
    if isinstance(array, dict):
        return json.dumps(array).encode()
    buffer = io.BytesIO()
    if sp.issparse(array):
        sp.save_npz(buffer, sp.csr_matrix(array), compressed=False)
    else:
        np.save(buffer, np.asarray(array), allow_pickle=False)
    return buffer.getvalue()


def _camel_case(name):
    first, *others = name.split("_")
    return first + "".join(word.title() for word in others)


def _as_json(value):
    return value.tolist()


class Client:
    def __init__(self, url=None, api_key=None):
        self.url = (url or os.environ.get("KRYLOVD_URL", "http://127.0.0.1:8080")).rstrip("/")
        self.api_key = api_key or os.environ.get("KRYLOVD_API_KEY")

    def store(self, array):
        """Stores a matrix or vector. What it returns can stand for the array in later calls."""
        with self._open("/v1/matrices", _as_file(array), {"Content-Type": "application/octet-stream"}) as reply:
            return {"format": "stored", "id": json.load(reply)["id"]}

    def solve(self, A, b, x0=None, on_progress=None, **options):
        """Returns the result, whatever its status, with `x` as an array.

        The options are the request's fields; `max_iterations` may stand for `maxIterations`.
        """
        files = {"matrix": A, "rhs": b} if x0 is None else {"matrix": A, "rhs": b, "x0": x0}
        return self._run("solve", files, options, on_progress)

    def control(self, problem, on_progress=None, **options):
        """Solves an optimal control problem. Its sparse matrices and 2D arrays are stored first."""

        def sendable(value):
            return self.store(value) if sp.issparse(value) or getattr(value, "ndim", 0) == 2 else value

        problem = {name: sendable(value) for name, value in problem.items()}
        return self._run("control", {}, {"problem": problem, **options}, on_progress)

    def analyze(self, A, **options):
        return self._run("analyze", {"matrix": A}, options, None)

    def _open(self, path, data=None, headers=()):
        request = urllib.request.Request(self.url + path, data, dict(headers))
        if self.api_key:
            request.add_header("Authorization", f"Bearer {self.api_key}")
        try:
            return urllib.request.urlopen(request)
        except urllib.error.HTTPError as error:
            if "json" not in error.headers.get("Content-Type", ""):
                raise
            raise KrylovdError(json.load(error)) from None

    def _run(self, kind, files, options, on_progress):
        request = {"inline": False, **{_camel_case(name): value for name, value in options.items()}}
        parts = {"request": json.dumps(request, default=_as_json).encode(), **{name: _as_file(array) for name, array in files.items()}}
        boundary = uuid.uuid4().hex
        pieces = []
        for name, content in parts.items():
            pieces += [f'--{boundary}\r\nContent-Disposition: form-data; name="{name}"\r\n\r\n'.encode(), content, b"\r\n"]
        headers = {"Content-Type": f"multipart/form-data; boundary={boundary}", "Accept": "text/event-stream"}
        # Leaving this block early, by Ctrl-C for one, closes the connection, and that cancels the job.
        with self._open(f"/v1/{kind}", b"".join(pieces + [f"--{boundary}--\r\n".encode()]), headers) as stream:
            job = self._follow(stream, on_progress)
        if "error" in job:
            raise KrylovdError(job["error"])
        result = job.get("result", {"status": job["state"]})
        for name in set(job.get("arrays", [])) - {"target", "points", "cells"}:
            with self._open(f"/v1/jobs/{job['id']}/arrays/{name}?format=npy") as reply:
                result[name] = np.load(io.BytesIO(reply.read()))
        return result

    @staticmethod
    def _follow(stream, on_progress):
        event = None
        for line in stream:
            field, _, value = line.decode().partition(":")
            if field == "event":
                event = value.strip()
            elif field == "data" and event == "done":
                return json.loads(value)
            elif field == "data" and event == "progress" and on_progress:
                on_progress(json.loads(value))
        raise ConnectionError("The server closed the stream before the job ended.")


def spsolve(A, b, permc_spec=None, use_umfpack=True, *, client=None, **options):
    """Solves A x = b as scipy.sparse.linalg.spsolve does, but raises NotConverged where that returns NaN.

    `permc_spec` and `use_umfpack` are accepted and unused: the server chooses.
    """
    shape = np.shape(A)
    if len(shape) != 2 or shape[0] != shape[1]:
        raise ValueError(f"matrix must be square (has shape {shape})")
    dense_b = b.toarray() if sp.issparse(b) else np.asarray(b)
    if dense_b.shape[0] != shape[0]:
        raise ValueError(f"matrix - rhs dimension mismatch ({shape} - {dense_b.shape[0]})")
    result = (client or Client()).solve(A, dense_b, **options)
    if result["status"] != "converged":
        raise NotConverged(result)
    x = result["x"]
    return sp.csc_matrix(x) if sp.issparse(b) and x.ndim == 2 else x
