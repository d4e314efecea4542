import asyncio
import signal
import subprocess
import sys
import time
from pathlib import Path

import httpx
import numpy as np
import pytest
import scipy.io
import scipy.sparse as sp
from numpy.testing import assert_allclose

import krylovd

N = 63
A = sp.diags([-1.0, 2.0, -1.0], [-1, 0, 1], shape=(N, N), format="csr")
X = np.sin(np.arange(N))
B = A @ X
# Steepest descent needs millions of steps here.
ENDLESS = {
    "A": {"format": "gallery", "name": "poisson-2d", "parameters": {"n": 400}},
    "method": {"type": "steepest-descent"},
    "preconditioner": {"type": "none"},
    "max_iterations": 10**8,
    "time_limit_seconds": 60,
    "threads": 1,
}


def until(check):
    deadline = time.monotonic() + 60
    while not (value := check()):
        assert time.monotonic() < deadline
        time.sleep(0.02)
    return value


class Wire(httpx.HTTPTransport):
    """A real connection that records its requests, and loses the first `losses` replies."""

    def __init__(self, losses=0, error=httpx.ReadError):
        super().__init__()
        self.losses, self.error, self.requests = losses, error, []

    def handle_request(self, request):
        self.requests.append(request)
        request.read()
        response = super().handle_request(request)
        if len(self.requests) <= self.losses:
            response.close()
            raise self.error("lost")
        return response


def test_nested_arrays_travel_as_files_in_one_round_trip():
    P = sp.diags([0.5, 1.0, 0.5], [0, -1, -2], shape=(N, N - 2)).tocsc()[:, ::2]
    terms = [{"scale": np.float32(0.5), "matrix": A}, {"scale": 0.5 + 0j, "matrix": A.toarray()}]
    amg = {"type": "amg", "prolongators": [P], "matrix": A}
    wire = Wire()
    result = krylovd.Client(transport=wire).solve(
        {"format": "sum", "terms": terms}, {"columns": [B, 2 * B]}, preconditioner=amg, keep=False
    )
    assert_allclose(result.check().x, np.c_[X, 2 * X], atol=1e-5)
    (request,) = wire.requests
    assert request.content.count(b"Content-Disposition") == 7


def test_index_arrays_and_blocks(client):
    blocks = {"format": "blocks", "blocks": [[A, None], [None, 2 * A]]}
    inner = {"type": "block-jacobi", "sizes": np.array([N, N])}
    result = client.solve(blocks, np.r_[B, B], method={"type": "cg"}, preconditioner=inner)
    assert result.iterations == 1
    assert_allclose(result.x, np.r_[X, X / 2], atol=1e-9)


def test_files_stored_matrices_and_earlier_answers(client, tmp_path):
    scipy.io.mmwrite(tmp_path / "A.mtx", A)
    first = client.solve(tmp_path / "A.mtx", B, label="mine")
    stored = client.store(A)
    assert client.matrix(stored).shape == [N, N]
    assert stored.id in [one.id for one in client.matrices()]
    second = client.solve(stored, {"job": first.job_id}, label="mine", sequence="steps")
    assert_allclose(A @ second.x, X, atol=1e-7)
    assert_allclose(client.array(second), second["x"], rtol=0)
    assert client.request(second).sequence == "steps"
    assert [job.id for job in client.jobs(label="mine")] == [second.job_id, first.job_id]
    assert client.delete_jobs(label="mine") == 2
    assert client.analyze(stored).shape == [N, N]


def test_infinite_bounds_leave_a_control_free(client):
    problem = {
        "type": "linear-quadratic",
        "stiffness": A,
        "mass": sp.eye(N),
        "target": X,
        "control_cost": 0.1,
    }
    free = client.control({**problem, "control_bounds": {"lower": -np.inf, "upper": np.full(N, np.inf)}})
    assert_allclose(free.check().state, np.linalg.solve(np.eye(N) + 0.1 * A @ A, X), atol=1e-6)
    upper = np.where(np.arange(N) < 30, 0.1, np.inf)
    control = client.control({**problem, "control_bounds": {"upper": upper}}).check().control
    assert control[:30].max() == pytest.approx(0.1)
    assert control[30:].max() > 0.5
    with pytest.raises(ValueError, match="lower is inf"):
        client.control({**problem, "control_bounds": {"lower": np.inf}})


def test_bounds_in_time_may_be_infinite_at_some_steps(client):
    problem = {"type": "time-dependent", "stiffness": A, "mass": sp.eye(N), "target": 1, "control_cost": 0.01}
    upper = np.full((N, 3), np.inf)
    upper[:30, 1] = 0.1
    result = client.control({**problem, "time_step": 1, "steps": 3, "control_bounds": {"upper": upper}})
    far = {"upper": np.minimum(upper, 100)}
    expected = client.control({**problem, "time_step": 1, "steps": 3, "control_bounds": far})
    assert_allclose(result.check().control, expected.check().control, atol=1e-4)
    assert result.control[:30, 1].max() <= 0.1 < result.control[:30, 0].min()


def test_a_mesh_of_arrays_keeps_the_names_of_its_parts(client):
    points = np.array([[0, 0], [1, 0], [1, 1], [0, 1], [0.5, 0.5]])
    cells = np.array([[0, 1, 4], [1, 2, 4], [2, 3, 4], [3, 0, 4]])
    mesh = {"type": "mesh", "points": points, "cells": cells, "boundaries": {"cold_side": cells[:1, :2]}}
    boundary = [{"type": "dirichlet", "on": ["cold_side"], "value": 3}]
    for domain in (mesh, client.store(mesh)):
        problem = {"type": "linear-quadratic", "domain": domain, "boundary": boundary}
        result = client.control({**problem, "target": np.ones(5), "controlCost": 1})
        assert_allclose(result.check().state[:2], 3)


def test_errors_carry_the_problem_and_the_job(client):
    for options in ({}, {"keep": False}, {"on_progress": print}):
        with pytest.raises(krylovd.KrylovdError, match="symmetric") as caught:
            client.solve(sp.triu(A), B, method={"type": "cg"}, **options)
        assert caught.value.problem["status"] == 422
        assert caught.value.job_id
    with pytest.raises(krylovd.KrylovdError) as caught:
        krylovd.Client(api_key="wrong").jobs()
    assert caught.value.status == 401


def test_a_retry_after_a_lost_reply_makes_no_second_job(client):
    result = krylovd.Client(transport=Wire(losses=2)).solve(A, B, label="retried")
    assert [job.id for job in client.jobs(label="retried")] == [result.check().job_id]
    with pytest.raises(krylovd.ConnectionFailed, match="Is the server running"):
        krylovd.Client(transport=Wire(losses=2), retries=1).jobs()


def test_progress(client, capsys):
    seen = []
    options = {"method": {"type": "cg"}, "preconditioner": {"type": "none"}}
    result = client.solve(A, B, progress=True, on_progress=seen.append, **options)
    assert seen[-1].iteration == result.iterations
    assert "100%" in capsys.readouterr().err


def test_a_cancelled_job_gives_its_best_iterate(client):
    options = dict(ENDLESS)
    job = client.submit("solve", matrix=options.pop("A"), **options)
    result = client.wait(job, on_progress=lambda _: client.cancel(job))
    assert (result.status, result.x.shape) == ("cancelled", (160_000,))


def test_an_interrupt_before_the_id_has_arrived_cancels(client):
    with pytest.raises(KeyboardInterrupt):
        krylovd.Client(transport=Wire(1, KeyboardInterrupt)).solve(**ENDLESS, label="early")
    assert [job.state for job in client.jobs(label="early")] == ["cancelled"]


@pytest.mark.parametrize("keep", [True, False])
def test_ctrl_c_cancels(client, keep):
    label = f"interrupted {keep}"
    program = f"""
import signal, krylovd
signal.signal(signal.SIGINT, signal.default_int_handler)
krylovd.Client().solve(**{ENDLESS}, label={label!r}, keep={keep})"""
    with subprocess.Popen([sys.executable, "-c", program], stderr=subprocess.PIPE) as process:
        until(lambda: client.jobs(label=label, state="running"))
        process.send_signal(signal.SIGINT)
        assert b"KeyboardInterrupt" in process.communicate()[1]
    until(lambda: [job.state for job in client.jobs(label=label)] == (["cancelled"] if keep else []))


def test_the_async_client_solves_side_by_side_and_cancels_with_its_task():
    async def main():
        async with krylovd.AsyncClient() as client:
            results = await asyncio.gather(*(client.solve(A, k * B) for k in (1, 2, 3)))
            assert_allclose([result.x for result in results], np.outer([1, 2, 3], X), atol=1e-7)
            started = asyncio.Event()
            task = asyncio.create_task(
                client.solve(**ENDLESS, label="task", on_progress=lambda _: started.set())
            )
            await started.wait()
            task.cancel()
            with pytest.raises(asyncio.CancelledError):
                await task
            assert [job.state for job in await client.jobs(label="task")] == ["cancelled"]

    asyncio.run(main())


def test_names_stand_for_a_method_and_lists_for_arrays(client):
    job = client.submit("solve", matrix=[[4, 1], [1, 3]], rhs=[6, 7], method="cg", preconditioner="jacobi")
    assert_allclose(client.wait(job).x, [1, 2])
    request = client.request(job)
    assert (request.method.type, request.preconditioner.type) == ("cg", "jacobi")


def test_a_string_names_a_mesh_file(client):
    mesh = str(Path(__file__).parents[3] / "test/fixtures/formats/mixed.msh")
    problem = {"type": "linear-quadratic", "domain": mesh, "target": 1, "control_cost": 0.1}
    assert client.control(problem).points.max() == 2


def test_storing_passes_on_the_warnings_of_the_reader(client, tmp_path):
    (tmp_path / "half.txt").write_text("i j v\n1 1 4\n2 1 3\n2 2 1\n")
    with pytest.warns(krylovd.SolverWarning, match="triangular"):
        client.store(tmp_path / "half.txt")
