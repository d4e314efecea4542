"""Every operation, written once for both clients.

An operation is a generator. It yields each `Call` that it needs and is sent the response, or is thrown the
exception that came instead. `Client` and `AsyncClient` do the waiting.
"""

import io
import random
import uuid
import warnings
from collections.abc import Generator, Mapping
from contextlib import ExitStack, suppress
from dataclasses import dataclass, field
from typing import Any, TypeVar
from urllib.parse import quote

import httpx
import numpy as np
from numpy.typing import NDArray

from ._encoding import as_file, as_json, as_multipart, as_operand, camel_case
from ._errors import ConnectionFailed, KrylovdError, SolverWarning
from ._progress import EventReader, OnProgress, progress_bar
from ._results import Record, Result, parse, read_archive

DEFAULT_TOLERANCE = 1e-8
TRY_AGAIN = (429, 502, 503, 504)
LONGEST_PAUSE = 30.0
ARCHIVE = {"Accept": "application/zip"}


@dataclass
class Call:
    method: str
    path: str
    headers: dict[str, str] = field(default_factory=dict)
    params: Mapping[str, Any] = field(default_factory=dict)
    body: list[bytes] = field(default_factory=list)
    events: EventReader | None = None
    """Takes the reply line by line, if it is a stream."""
    pause: float = 0.0
    """Seconds to wait before sending."""
    is_sent: bool = False
    """Set once the whole body has gone out."""


T = TypeVar("T")
Steps = Generator[Call, httpx.Response, T]
Job = str | Mapping[str, Any]
"""A job's id, a job, or a result."""


def _id_of(thing: Job) -> str:
    if isinstance(thing, Result):
        return thing.job_id
    return thing if isinstance(thing, str) else str(thing["id"])


def _path(collection: str, thing: Job) -> str:
    if not _id_of(thing).strip("."):
        raise ValueError(f"{_id_of(thing)!r} is not an id.")
    return f"/v1/{collection}/{quote(_id_of(thing), safe='')}"


def _job_in(path: str) -> str | None:
    return path.split("/")[3] if path.startswith("/v1/jobs/") else None


def _error_of(response: httpx.Response, call: Call) -> KrylovdError:
    problem: dict[str, Any]
    if "problem+json" in response.headers.get("content-type", ""):
        problem = parse(response.content)
    else:
        detail = f"{response.url} answered {response.status_code}, and not as krylovd does."
        problem = {"status": response.status_code, "code": "unexpected-reply", "detail": detail}
    return KrylovdError(problem, _job_in(response.headers.get("location", call.path)))


def _send(retries: int, call: Call) -> Steps[httpx.Response]:
    """Tries again after a lost connection or a busy server. Every call here is safe to repeat."""
    error: KrylovdError
    for attempt in range(retries + 1):
        pause = 0.25 * 2**attempt * random.uniform(0.75, 1.25)
        try:
            response = yield call
        except httpx.TransportError as cause:
            detail = f"No answer from {cause.request.url} ({cause!r}). Is the server running?"
            error = ConnectionFailed({"code": "connection-failed", "detail": detail}, _job_in(call.path))
        else:
            if response.is_success:
                return response
            error = _error_of(response, call)
            if response.status_code not in TRY_AGAIN:
                break
            with suppress(ValueError):
                pause = max(pause, float(response.headers.get("retry-after", "")))
        call.pause = min(pause, LONGEST_PAUSE)
    raise error


def _record(retries: int, call: Call) -> Steps[Record]:
    return parse((yield from _send(retries, call)).content)


def _submission(kind: str, request: Mapping[str, Any], headers: Mapping[str, str]) -> Call:
    operands = {name: as_operand(request[name]) for name in ("matrix", "rhs", "x0") if name in request}
    content_type, body = as_multipart({**request, **operands})
    return Call("POST", f"/v1/{kind}", {"Content-Type": content_type, **headers}, body=body)


def _follow(retries: int, job: Job, on_progress: OnProgress) -> Steps[None]:
    reader = EventReader(on_progress)
    while not reader.is_done:
        response = yield from _send(retries, Call("GET", f"{_path('jobs', job)}/events", events=reader))
        reader.is_done |= response.status_code == 204


def _wait(
    retries: int, job: Job, progress: bool, on_progress: OnProgress | None, tolerance: float
) -> Steps[Result]:
    with ExitStack() as stack:
        listeners = [on_progress] if on_progress else []
        if progress:
            listeners.append(stack.enter_context(progress_bar(tolerance)))
        if listeners:
            yield from _follow(retries, job, lambda event: [listener(event) for listener in listeners])
    while True:
        response = yield from _send(
            retries, Call("GET", _path("jobs", job), {**ARCHIVE, "Prefer": "wait=30"})
        )
        if response.status_code == 200:
            return read_archive(response.content)


def _run(
    retries: int, kind: str, request: dict[str, Any], progress: bool, on_progress: OnProgress | None
) -> Steps[Result]:
    """Makes a job and waits for it. Whatever interrupts the wait also cancels the job."""
    key = request.pop("idempotency_key", None)
    is_watched = progress or on_progress is not None
    is_kept = request.get("keep") is not False
    if not is_kept and not is_watched and key is None:
        # The server drops such a job with its connection, so a retry cannot double it and Ctrl-C ends it.
        return read_archive((yield from _send(retries, _submission(kind, request, ARCHIVE))).content)

    # A short job is answered in this one round trip. A longer one gives its id, by which it can be cancelled.
    headers = {"Idempotency-Key": key or uuid.uuid4().hex}
    headers |= {"Prefer": "respond-async"} if is_watched else {"Prefer": "wait=1", **ARCHIVE}
    call = _submission(kind, {"inline": False, **request, "keep": None}, headers)
    job: str | None = None
    try:
        response = yield from _send(retries, call)
        job = _job_in(response.headers["location"])
        if response.status_code == 200:
            return read_archive(response.content)
        tolerance = request.get("tolerance") or DEFAULT_TOLERANCE
        return (yield from _wait(retries, str(job), progress, on_progress, tolerance))
    except KrylovdError as error:
        job = job or error.job_id
        raise
    except GeneratorExit:
        job = None
        raise
    except BaseException:
        with suppress(KrylovdError):
            if job is None and call.is_sent:
                # The same key finds the job whose id has not arrived.
                call.headers["Prefer"] = "respond-async"
                job = _job_in((yield from _send(0, call)).headers["location"])
            if job:
                yield from cancel(0, job)
        raise
    finally:
        if job and not is_kept:
            with suppress(KrylovdError):
                yield from delete_job(0, job)


def solve(
    retries: int,
    /,
    A: Any,
    b: Any = None,
    x0: Any = None,
    *,
    progress: bool = False,
    on_progress: OnProgress | None = None,
    **options: Any,
) -> Steps[Result]:
    """Solves A x = b, and returns the result whatever its status. `options` are the request's fields."""
    request = {"matrix": A, "rhs": as_operand(b), "x0": x0, **options}
    result = yield from _run(retries, "solve", request, progress, on_progress)
    if "x" in result and result["x"].ndim == 1 and getattr(request["rhs"], "ndim", 1) == 2:
        result["x"] = result["x"][:, np.newaxis]
    return result


def control(
    retries: int,
    /,
    problem: Mapping[str, Any],
    *,
    progress: bool = False,
    on_progress: OnProgress | None = None,
    **options: Any,
) -> Steps[Result]:
    """Solves an optimal control problem, and returns the result whatever its status."""
    return _run(retries, "control", {"problem": problem, **options}, progress, on_progress)


def analyze(retries: int, /, A: Any, **options: Any) -> Steps[Result]:
    """Says what a matrix is, and what would be chosen for it."""
    return _run(retries, "analyze", {"matrix": A, **options}, False, None)


def submit(
    retries: int, /, kind: str, *, idempotency_key: str | None = None, **request: Any
) -> Steps[Record]:
    """Starts a job of the kind `solve`, `control` or `analyze`, and returns it at once."""
    headers = {"Prefer": "respond-async", "Idempotency-Key": idempotency_key or uuid.uuid4().hex}
    return _record(retries, _submission(kind, {"inline": False, **request}, headers))


def wait(
    retries: int, /, job: Job, *, progress: bool = False, on_progress: OnProgress | None = None
) -> Steps[Result]:
    """Waits for a job and returns its result. If the wait is interrupted, the job goes on."""
    tolerance = DEFAULT_TOLERANCE
    if progress:
        tolerance = (yield from request(retries, job)).get("tolerance", tolerance)
    return (yield from _wait(retries, job, progress, on_progress, tolerance))


def job(retries: int, /, job: Job) -> Steps[Record]:
    """The job as it stands."""
    return _record(retries, Call("GET", _path("jobs", job)))


def request(retries: int, /, job: Job) -> Steps[Record]:
    """A job's request as the server understood it, without its large arrays."""
    return _record(retries, Call("GET", f"{_path('jobs', job)}/request"))


def jobs(retries: int, /, **filters: Any) -> Steps[list[Record]]:
    """Lists jobs, newest first, by `label`, `state`, `kind`, `limit` and `offset`."""
    return list((yield from _record(retries, Call("GET", "/v1/jobs", params=filters)))["jobs"])


def cancel(retries: int, /, job: Job) -> Steps[Record]:
    """Cancels a job. `wait` then gives its best iterate."""
    return _record(retries, Call("POST", f"{_path('jobs', job)}/cancel"))


def _delete(retries: int, path: str) -> Steps[None]:
    call = Call("DELETE", path)
    try:
        yield from _send(retries, call)
    except KrylovdError as error:
        # After a retry, a 404 means that an earlier try got through.
        if error.status != 404 or not call.pause:
            raise


def delete_job(retries: int, /, job: Job) -> Steps[None]:
    """Deletes a job, and cancels it if need be."""
    return _delete(retries, _path("jobs", job))


def delete_jobs(retries: int, /, **filters: str) -> Steps[int]:
    """Deletes the jobs with this `label`, `state` or `kind`, and says how many they were."""
    return int((yield from _record(retries, Call("DELETE", "/v1/jobs", params=filters)))["deleted"])


def download(retries: int, /, job: Job, name: str = "x", format: str = "npy") -> Steps[bytes]:
    """An array of a job as a file: `npy`, `mat`, `mtx`, `csv`, `json` or `vtu`."""
    path = f"{_path('jobs', job)}/arrays/{quote(name, safe='')}"
    return (yield from _send(retries, Call("GET", path, params={"format": format}))).content


def array(retries: int, /, job: Job, name: str = "x") -> Steps[NDArray[Any]]:
    """One array of a job."""
    return np.asarray(np.load(io.BytesIO((yield from download(retries, job, name)))))


def store(retries: int, /, value: Any, **file_options: Any) -> Steps[Record]:
    """Stores a matrix, vector, mesh or file. What it returns stands for that in later requests."""
    body = as_json(value) if isinstance(value, Mapping) else as_file(as_operand(value))
    params = {camel_case(name): option for name, option in file_options.items()}
    info = yield from _record(retries, Call("POST", "/v1/matrices", params=params, body=[body]))
    for warning in info.get("warnings", []):
        warnings.warn(warning, SolverWarning, stacklevel=3)
    return Record({"type" if "mesh" in info else "format": "stored", "id": info["id"]})


def matrix(retries: int, /, stored: str | Mapping[str, Any]) -> Steps[Record]:
    """Describes what is stored under an id."""
    return _record(retries, Call("GET", _path("matrices", stored)))


def matrices(retries: int, /, **page: int) -> Steps[list[Record]]:
    """Lists what is stored, by `limit` and `offset`."""
    return list((yield from _record(retries, Call("GET", "/v1/matrices", params=page)))["matrices"])


def delete_matrix(retries: int, /, stored: str | Mapping[str, Any]) -> Steps[None]:
    """Deletes what is stored under an id."""
    return _delete(retries, _path("matrices", stored))
