"""The two clients. Each only carries out the calls that `_operations` asks for."""

import asyncio
import inspect
import os
import time
from collections.abc import AsyncIterator, Callable, Coroutine, Iterator
from functools import cache, wraps
from ssl import SSLContext
from typing import Any, Concatenate, ParamSpec, TypeVar

import httpx

from . import _operations as operations
from ._operations import Call, Steps

P = ParamSpec("P")
T = TypeVar("T")
CHUNK_BYTES = 2**20


@cache
def _certificates() -> SSLContext:
    """Loading them takes longer than a small solve."""
    return httpx.create_ssl_context()


def _http_settings(url: str | None, api_key: str | None, options: dict[str, Any]) -> dict[str, Any]:
    url = url or os.environ.get("KRYLOVD_URL") or "http://127.0.0.1:8080"
    api_key = api_key or os.environ.get("KRYLOVD_API_KEY")
    authorization = {"Authorization": f"Bearer {api_key}"} if api_key else {}
    return {
        "base_url": url if "://" in url else f"http://{url}",
        "timeout": httpx.Timeout(None, connect=10),
        "verify": _certificates(),
        **options,
        "headers": {"Accept-Encoding": "identity", **authorization, **options.get("headers", {})},
    }


def _chunks(call: Call) -> Iterator[bytes]:
    # The socket layer copies what is left of a chunk after each partial write, so chunks stay small.
    for piece in call.body:
        for start in range(0, len(piece), CHUNK_BYTES):
            yield piece[start : start + CHUNK_BYTES]
    call.is_sent = True


async def _async_chunks(call: Call) -> AsyncIterator[bytes]:
    for chunk in _chunks(call):
        yield chunk


def _arguments(call: Call, content: Iterator[bytes] | AsyncIterator[bytes]) -> dict[str, Any]:
    headers = dict(call.headers)
    if call.body:
        headers["Content-Length"] = str(sum(map(len, call.body)))
    if call.events:
        call.events.restart()
        headers["Last-Event-ID"] = call.events.last_id
    request = {"method": call.method, "url": call.path, "params": call.params, "headers": headers}
    return {**request, "content": content if call.body else None}


def _describe(method: Callable[..., Any], operation: Callable[..., Any]) -> None:
    """Gives a method the name, text and parameters of its operation, for `help` and notebooks."""
    first, *others = inspect.signature(operation).parameters.values()
    wraps(operation)(method)
    vars(method)["__signature__"] = inspect.Signature([first.replace(name="self"), *others])


def _blocking(operation: Callable[Concatenate[int, P], Steps[T]]) -> Callable[Concatenate["Client", P], T]:
    def method(self: "Client", /, *args: P.args, **kwargs: P.kwargs) -> T:
        steps = operation(self.retries, *args, **kwargs)
        try:
            call = next(steps)
            while True:
                try:
                    response = self._perform(call)
                except BaseException as error:
                    call = steps.throw(error)
                else:
                    call = steps.send(response)
        except StopIteration as stop:
            value: T = stop.value
            return value

    _describe(method, operation)
    return method


def _awaitable(
    operation: Callable[Concatenate[int, P], Steps[T]],
) -> Callable[Concatenate["AsyncClient", P], Coroutine[Any, Any, T]]:
    async def method(self: "AsyncClient", /, *args: P.args, **kwargs: P.kwargs) -> T:
        steps = operation(self.retries, *args, **kwargs)
        try:
            call = next(steps)
            while True:
                try:
                    response = await self._perform(call)
                except BaseException as error:
                    call = steps.throw(error)
                else:
                    call = steps.send(response)
        except StopIteration as stop:
            value: T = stop.value
            return value

    _describe(method, operation)
    return method


class Client:
    """A connection to a server. `url` and `api_key` default to KRYLOVD_URL and KRYLOVD_API_KEY.

    A call that meets a lost connection or a busy server is repeated up to `retries` times.
    `http_options` go to `httpx.Client`.
    """

    def __init__(
        self, url: str | None = None, api_key: str | None = None, *, retries: int = 4, **http_options: Any
    ) -> None:
        self.retries = max(retries, 0)
        self._http = httpx.Client(**_http_settings(url, api_key, http_options))

    def close(self) -> None:
        self._http.close()

    def __enter__(self) -> "Client":
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def _perform(self, call: Call) -> httpx.Response:
        time.sleep(call.pause)
        with self._http.stream(**_arguments(call, _chunks(call))) as response:
            if call.events and response.is_success:
                for line in response.iter_lines():
                    call.events.read(line)
            else:
                response.read()
        return response

    solve = _blocking(operations.solve)
    control = _blocking(operations.control)
    analyze = _blocking(operations.analyze)
    submit = _blocking(operations.submit)
    wait = _blocking(operations.wait)
    job = _blocking(operations.job)
    jobs = _blocking(operations.jobs)
    request = _blocking(operations.request)
    cancel = _blocking(operations.cancel)
    delete_job = _blocking(operations.delete_job)
    delete_jobs = _blocking(operations.delete_jobs)
    array = _blocking(operations.array)
    download = _blocking(operations.download)
    store = _blocking(operations.store)
    matrix = _blocking(operations.matrix)
    matrices = _blocking(operations.matrices)
    delete_matrix = _blocking(operations.delete_matrix)


class AsyncClient:
    """`Client` for asyncio. Cancelling the task that awaits a solve cancels its job."""

    def __init__(
        self, url: str | None = None, api_key: str | None = None, *, retries: int = 4, **http_options: Any
    ) -> None:
        self.retries = max(retries, 0)
        self._http = httpx.AsyncClient(**_http_settings(url, api_key, http_options))

    async def aclose(self) -> None:
        await self._http.aclose()

    async def __aenter__(self) -> "AsyncClient":
        return self

    async def __aexit__(self, *_: object) -> None:
        await self.aclose()

    async def _perform(self, call: Call) -> httpx.Response:
        await asyncio.sleep(call.pause)
        async with self._http.stream(**_arguments(call, _async_chunks(call))) as response:
            if call.events and response.is_success:
                async for line in response.aiter_lines():
                    call.events.read(line)
            else:
                await response.aread()
        return response

    solve = _awaitable(operations.solve)
    control = _awaitable(operations.control)
    analyze = _awaitable(operations.analyze)
    submit = _awaitable(operations.submit)
    wait = _awaitable(operations.wait)
    job = _awaitable(operations.job)
    jobs = _awaitable(operations.jobs)
    request = _awaitable(operations.request)
    cancel = _awaitable(operations.cancel)
    delete_job = _awaitable(operations.delete_job)
    delete_jobs = _awaitable(operations.delete_jobs)
    array = _awaitable(operations.array)
    download = _awaitable(operations.download)
    store = _awaitable(operations.store)
    matrix = _awaitable(operations.matrix)
    matrices = _awaitable(operations.matrices)
    delete_matrix = _awaitable(operations.delete_matrix)
