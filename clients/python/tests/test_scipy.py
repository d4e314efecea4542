import pickle

import numpy as np
import pytest
import scipy.sparse as sp
import scipy.sparse.linalg as scipy_linalg
from numpy.testing import assert_allclose

import krylovd

N = 30
rng = np.random.default_rng(1)
REAL = (sp.random(N, N, 0.2, random_state=1) + 4 * sp.eye(N)).tocsc()
COMPLEX = (REAL + 1j * sp.random(N, N, 0.2, random_state=2)).tocsc()
B = rng.standard_normal((N, 3))


@pytest.mark.filterwarnings("ignore::scipy.sparse.SparseEfficiencyWarning")
@pytest.mark.parametrize(
    ("A", "b"),
    [
        *[(REAL.asformat(form), B[:, 0]) for form in ("csr", "csc", "coo", "lil", "dok", "dia", "bsr")],
        (sp.csr_array(COMPLEX), B[:, 0]),
        (REAL, B[:, 0] + 1j * B[:, 1]),
        (REAL, B),
        (REAL, np.asfortranarray(B)),
        (REAL, B[:, :1]),
        (REAL, sp.csc_matrix(B)),
        (REAL, sp.csc_matrix(B[:, :1])),
        (sp.csc_array(REAL), sp.csc_matrix(B)),
        (REAL, rng.standard_normal((N, 2100))),
        (REAL.toarray(), B[:, 0]),
        ((10 * REAL).astype(int), np.arange(N)),
        (sp.csc_matrix([[2.0]]), np.array([[2.0, 4.0, 6.0]])),
    ],
)
def test_spsolve_answers_as_scipy_does(A, b):
    ours, theirs = krylovd.spsolve(A, b), scipy_linalg.spsolve(A, b)
    assert (type(ours), ours.shape, ours.dtype) == (type(theirs), theirs.shape, theirs.dtype)
    assert abs(ours - theirs).max() < 1e-9


def test_room_to_grow_is_no_part_of_a_matrix():
    A = REAL.copy()
    A.data, A.indices = np.append(A.data, 9), np.append(A.indices, A.indices[0])
    assert_allclose(REAL @ krylovd.spsolve(A, B), B, atol=1e-9)


def test_an_empty_system_has_an_empty_solution():
    assert krylovd.splu(sp.csc_matrix((0, 0))).solve(np.zeros(0)).shape == (0,)


def test_spsolve_leaves_no_job(client):
    krylovd.spsolve(REAL, B, label="passing")
    krylovd.spsolve(REAL, B, label="passing", on_progress=lambda _: None)
    assert client.jobs(label="passing") == []


def test_a_system_without_a_solution_raises():
    with pytest.raises(krylovd.NotConverged) as caught:
        krylovd.spsolve(sp.csr_matrix([[1.0, 1.0], [1.0, 1.0]]), [1, 2])
    copy = pickle.loads(pickle.dumps(caught.value))
    assert copy.job_id == copy.result.job_id
    assert copy.result.relative_residual > 0.1


@pytest.mark.parametrize(("A", "b"), [(REAL[:5], B[:5]), (REAL, B[:5])])
def test_wrong_shapes_raise(A, b):
    with pytest.raises(ValueError, match=r"square|mismatch"):
        krylovd.spsolve(A, b)


@pytest.mark.parametrize("trans", "NTHt")
@pytest.mark.parametrize("b", [B[:, 0], B[:, :1], B])
def test_splu_answers_as_scipy_does(trans, b):
    expected = scipy_linalg.splu(COMPLEX).solve(b, trans)
    assert_allclose(krylovd.splu(COMPLEX).solve(b, trans=trans), expected, atol=1e-12, strict=True)


def test_splu_outlasts_changes_to_the_matrix_and_its_deletion(client):
    A = REAL.copy()
    lu = krylovd.splu(A)
    client.delete_matrix(client.store(A))
    A.data[:] = 0
    assert_allclose(REAL @ lu.solve(B), B, atol=1e-12)
