"""The Python client beside SciPy's own spsolve, against the server at KRYLOVD_URL."""

import numpy as np
import scipy.sparse as sp
import scipy.sparse.linalg as sla
from krylovd_client import Client, KrylovdError, NotConverged, spsolve


def raised(kind, call):
    try:
        call()
    except kind as error:
        return error
    raise AssertionError(f"no {kind.__name__}")


random = np.random.default_rng(1)
n = 200
real = (sp.random(n, n, 0.05, random_state=1) + 6 * sp.eye(n)).tocsc()
for A in (real, real + 1j * sp.random(n, n, 0.02, random_state=2)):
    for b in (random.random(n), random.random(n) * 1j, random.random((n, 1)), random.random((n, 3)), np.arange(n)):
        ours, theirs = spsolve(A, b), sla.spsolve(A.astype(np.result_type(A.dtype, b.dtype)), b)
        assert ours.shape == theirs.shape and np.allclose(ours, theirs, rtol=1e-7, atol=1e-9)
for form in (real.tocoo(), real.tolil(), real.toarray(), real.astype(np.float32)):
    assert np.allclose(form @ spsolve(form, np.ones(n)), 1)
inverse = spsolve(real, sp.eye(n, 4, format="csc"))
assert sp.issparse(inverse) and np.allclose((real @ inverse).toarray(), np.eye(n, 4))

client = Client()
steps = []
result = client.solve(client.store(real), np.ones(n), method={"type": "gmres"}, preconditioner={"type": "none"}, on_progress=steps.append)
assert result["status"] == "converged" and steps[-1]["iteration"] == result["iterations"]
assert client.analyze(real)["symmetry"] == "nonsymmetric"

K = sp.diags([-1, 2, -1], [-1, 0, 1], shape=(n, n)) * n
problem = {"type": "linear-quadratic", "stiffness": K, "mass": sp.eye(n) / n, "target": np.ones(n), "controlCost": 1e-4}
result = client.control({**problem, "controlBounds": {"upper": 5}})
assert result["status"] == "converged" and result["control"].max() <= 5 + 1e-9
assert np.allclose(K @ result["state"], result["control"] / n, atol=1e-6)

assert raised(NotConverged, lambda: spsolve(sp.csr_matrix([[1, 1], [1, 1]]), [1, 2])).result["status"] == "least-squares"
assert raised(KrylovdError, lambda: spsolve(real, np.ones(n), method={"type": "cg"})).problem["code"] == "not-symmetric"
assert "finite" in str(raised(KrylovdError, lambda: spsolve(real, np.full(n, np.nan))))
raised(ValueError, lambda: spsolve(real, np.ones(3)))
print("ok")
