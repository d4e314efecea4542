"""Assembles a system of the real-systems benchmark: assemble.py NAME FOLDER.

Writes A.npz and b.npy, and for elasticity coordinates.npy. Prescribed values are eliminated,
or if NAME ends in -penalised, held by penalties.
"""

import sys
from collections.abc import Callable
from pathlib import Path
from typing import Any, NamedTuple

import meshes
import numpy as np
import scipy.sparse as sp
import skfem as fem
from numpy.typing import NDArray
from scipy.ndimage import gaussian_filter
from skfem.helpers import curl, dd, ddot, div, dot, grad, trace
from skfem.models.poisson import laplace, mass, unit_load

Array = NDArray[Any]
Field = Callable[[Array], Array]
random = np.random.default_rng(7)


class System(NamedTuple):
    A: sp.csr_matrix
    b: Array
    coordinates: Array | None = None
    penalised: "System | None" = None


def without(fixed: Array, A: sp.spmatrix, b: Array, points: Array | None = None) -> System:
    is_fixed = np.isin(np.arange(len(b)), fixed)
    free = np.flatnonzero(~is_fixed)
    penalised = System(sp.csr_matrix(A) + sp.diags(1e30 * is_fixed), b * ~is_fixed, points)
    kept = None if points is None else points[free]
    return System(sp.csr_matrix(A)[free][:, free], b[free], kept, penalised)


def grid(n: int, dimension: int, roughness: float = 0, peclet: float = 0) -> System:
    """Finite volumes with a log-normal coefficient and an upwinded wind."""
    field = gaussian_filter(random.standard_normal((n + 2,) * dimension), 1.0)
    k = np.exp(roughness * field / field.std())
    number = np.arange(k.size).reshape(k.shape)
    A = sp.csr_matrix((k.size, k.size))
    for axis in range(dimension):
        i, j = (number.take(range(shift, n + 1 + shift), axis).ravel() for shift in (0, 1))
        face = 2 / (1 / k.flat[i] + 1 / k.flat[j])
        wind = 2 * peclet / (axis + 1)
        values = np.r_[face, face + wind, -face, -face - wind]
        A += sp.csr_matrix((values, (np.r_[i, j, i, j], np.r_[i, j, j, i])), A.shape)
    inner = number[(slice(1, -1),) * dimension].ravel()
    return System(A[inner][:, inner], random.random(inner.size))


def shuffled_rows(system: System) -> System:
    order = random.permutation(len(system.b))
    return System(system.A[order], system.b[order])


def graph_with_hubs(n: int) -> System:
    i = np.repeat(np.arange(1, n), 4)
    j = (i * random.random(i.size) ** 2.5).astype(int)
    W = sp.csr_matrix((random.lognormal(0, 1, i.size), (i, j)), (n, n))
    W += W.T
    return without(np.array([0]), sp.diags(np.ravel(W.sum(1))) - W, random.standard_normal(n))


def at_left(basis: fem.Basis) -> Array:
    return np.asarray(basis.get_dofs(lambda x: x[0] < 1e-9).all())


def diffusion(
    mesh: fem.Mesh, element: fem.Element, k: Field = lambda x: 1 + 0 * x[0], step: float = 0
) -> System:
    """With a `step`, one implicit step of the heat equation."""
    basis = fem.Basis(mesh, element, intorder=2)
    A = fem.BilinearForm(lambda u, v, w: k(w.x) * dot(grad(u), grad(v))).assemble(basis)
    return without(at_left(basis), mass.assemble(basis) + step * A if step else A, unit_load.assemble(basis))


def anisotropic(mesh: fem.Mesh) -> System:
    basis = fem.Basis(mesh, fem.ElementTriP1())

    def along(u: Any) -> Array:
        return np.asarray(np.cos(0.5) * u.grad[0] + np.sin(0.5) * u.grad[1])

    A = fem.BilinearForm(lambda u, v, _: along(u) * along(v) + 0.01 * dot(grad(u), grad(v))).assemble(basis)
    return without(basis.get_dofs().all(), A, unit_load.assemble(basis))


def elasticity(mesh: fem.Mesh, element: fem.Element, poisson: float) -> System:
    """Steel in SI units, under its own weight. Blocks are assembled from scalar forms, for speed."""
    basis, d = fem.Basis(mesh, element, intorder=2), mesh.dim()
    mu = 2.1e11 / (2 + 2 * poisson)
    lam = 2 * mu * poisson / (1 - 2 * poisson)
    axes = [(i, j) for i in range(d) for j in range(d)]
    G = {
        (i, j): fem.BilinearForm(lambda u, v, _, i=i, j=j: v.grad[i] * u.grad[j]).assemble(basis)
        for i, j in axes
    }
    laplacian = sum(G[i, i] for i in range(d))
    A = sum(
        sp.kron(
            lam * G[i, j] + mu * G[j, i] + mu * (i == j) * laplacian,
            sp.coo_matrix(([1], ([i], [j])), (d, d)),
            "csr",
        )
        for i, j in axes
    )
    b = np.kron(unit_load.assemble(basis), -7.7e4 * np.eye(d)[-1])
    fixed = (d * at_left(basis)[:, None] + np.arange(d)).ravel()
    system = without(fixed, A, b, np.repeat(basis.doflocs.T, d, axis=0))
    return system._replace(coordinates=np.asarray(system.coordinates)[::d])


def vortex(x: Array) -> Array:
    s, t = 2 * x[0] - 1, 2 * x[1] - 1
    return np.array([2 * t * (1 - s * s), -2 * s * (1 - t * t)])


def swirl(x: Array) -> Array:
    return np.array([1 + 0 * x[0], -x[2], x[1]])


def supg(mesh: fem.Mesh, element: fem.Element, wind: Field, viscosity: float) -> System:
    basis = fem.Basis(mesh, element)

    def form(u: Any, v: Any, w: Any) -> Array:
        b = wind(w.x)
        tau = 1 / np.sqrt(4 * dot(b, b) / w.h**2 + (12 * viscosity / w.h**2) ** 2)
        return np.asarray(viscosity * dot(grad(u), grad(v)) + dot(b, grad(u)) * (v + tau * dot(b, grad(v))))

    return without(basis.get_dofs().all(), fem.BilinearForm(form).assemble(basis), unit_load.assemble(basis))


def flow(mesh: fem.Mesh, viscosity: float = 1, wind: Field | None = None) -> System:
    """Taylor-Hood elements, with an outflow at the right end."""
    d = mesh.dim()
    velocity = fem.Basis(mesh, fem.ElementTetP2() if d == 3 else fem.ElementTriP2(), intorder=3)
    pressure = velocity.with_element(fem.ElementTetP1() if d == 3 else fem.ElementTriP1())
    F = viscosity * laplace.assemble(velocity)
    if wind:
        F += fem.BilinearForm(lambda u, v, w: dot(wind(w.x), grad(u)) * v).assemble(velocity)
    parts = [
        fem.BilinearForm(lambda u, q, _, i=i: -u.grad[i] * q).assemble(velocity, pressure) for i in range(d)
    ]
    B = sum(sp.kron(part, np.eye(d)[[i]], "csr") for i, part in enumerate(parts))
    A = sp.bmat([[sp.kron(F, sp.eye(d)), sp.csr_matrix(B).T], [B, None]])
    right = mesh.p[0].max() - 1e-9
    walls = velocity.get_dofs(mesh.facets_satisfying(lambda x: x[0] < right, boundaries_only=True)).all()
    push = fem.LinearForm(lambda v, w: np.sin(3 * w.x[1]) * v).assemble(velocity)
    b = np.r_[np.kron(push, np.eye(d)[0]), np.zeros(pressure.N)]
    return without((d * walls[:, None] + np.arange(d)).ravel(), A, b)


def darcy(mesh: fem.Mesh) -> System:
    flux = fem.Basis(mesh, fem.ElementTriRT0())
    head = flux.with_element(fem.ElementTriP0())
    M = fem.BilinearForm(lambda u, v, w: (2 + np.sin(9 * w.x[0])) * dot(u, v)).assemble(flux)
    B = fem.BilinearForm(lambda u, q, _: div(u) * q).assemble(flux, head)
    return System(sp.bmat([[M, B.T], [B, None]], "csr"), np.r_[np.zeros(flux.N), unit_load.assemble(head)])


def curl_curl(mesh: fem.Mesh) -> System:
    basis = fem.Basis(mesh, fem.ElementTetN0(), intorder=2)
    A = fem.BilinearForm(lambda u, v, _: dot(curl(u), curl(v)) + 20 * dot(u, v)).assemble(basis)
    return without(basis.get_dofs().all(), A, fem.LinearForm(lambda v, w: dot(swirl(w.x), v)).assemble(basis))


def helmholtz(mesh: fem.Mesh, k: float) -> System:
    basis = fem.Basis(mesh, fem.ElementTriP2())
    A = laplace.assemble(basis) - k * k * mass.assemble(basis) + 1j * k * mass.assemble(basis.boundary())
    source = fem.LinearForm(lambda v, w: np.exp(-900 * ((w.x[0] - 0.3) ** 2 + (w.x[1] - 0.5) ** 2)) * v)
    return System(A, source.assemble(basis).astype(complex))


def plate(mesh: fem.Mesh) -> System:
    basis = fem.Basis(mesh, fem.ElementTriMorley())
    A = fem.BilinearForm(
        lambda u, v, _: 0.7 * ddot(dd(u), dd(v)) + 0.3 * trace(dd(u)) * trace(dd(v))
    ).assemble(basis)
    return without(basis.get_dofs().all(), A, unit_load.assemble(basis))


def square(n: int) -> fem.Mesh:
    return fem.MeshTri.init_tensor(*[np.linspace(0, 1, n + 1)] * 2)


def beam() -> fem.Mesh:
    return fem.MeshHex.init_tensor(np.linspace(0, 4, 81), np.linspace(0, 1, 23), np.linspace(0, 1, 23))


def layers(x: Array) -> Array:
    return np.asarray(np.where(np.sin(7 * x[0]) > 0.3, 45, 0.03))


SYSTEMS: dict[str, Callable[[], System]] = {
    "rough-3d": lambda: grid(80, 3, roughness=2),
    "rough-2d": lambda: grid(1000, 2, roughness=2),
    "light-wind": lambda: grid(70, 3, peclet=0.12),
    "linear-tetrahedra": lambda: diffusion(meshes.drilled_block(0.02), fem.ElementTetP1()),
    "quadratic-tetrahedra": lambda: diffusion(meshes.drilled_block(0.04), fem.ElementTetP2()),
    "bracket": lambda: elasticity(meshes.bracket(0.03), fem.ElementTetP1(), 0.3),
    "rubber": lambda: elasticity(meshes.drilled_block(0.08), fem.ElementTetP2(), 0.499),
    "anisotropy": lambda: anisotropic(meshes.channel(0.004)),
    "recirculation": lambda: supg(square(500), fem.ElementTriP1(), vortex, 1e-3),
    "oseen": lambda: flow(
        meshes.channel(0.012), 0.005, lambda x: np.array([4 * x[1] * (1 - x[1]), 0 * x[0]])
    ),
    "stokes-3d": lambda: flow(meshes.drilled_block(0.06)),
    "curl-curl": lambda: curl_curl(meshes.drilled_block(0.035)),
    "helmholtz": lambda: helmholtz(meshes.channel(0.009), 60),
    "plate": lambda: plate(meshes.perforated_plate(0.008)),
    "hubs": lambda: graph_with_hubs(300_000),
    "shuffled-rows": lambda: shuffled_rows(grid(45, 3, peclet=0.6)),
    "cholesky-3d": lambda: grid(55, 3, roughness=0.5),
    "lu-3d": lambda: grid(48, 3, peclet=0.5),
    "layered-pipe": lambda: diffusion(meshes.pipe(0.03), fem.ElementTetP1(), layers),
    "heat-step": lambda: diffusion(meshes.pipe(0.06), fem.ElementTetP2(), step=1e-3),
    "anisotropic-plate": lambda: anisotropic(meshes.perforated_plate(0.003)),
    "curl-curl-pipe": lambda: curl_curl(meshes.pipe(0.06)),
    "quadratic-triangles": lambda: diffusion(meshes.perforated_plate(0.0045), fem.ElementTriP2()),
    "plane-strain": lambda: elasticity(meshes.perforated_plate(0.008), fem.ElementTriP2(), 0.33),
    "beam": lambda: elasticity(beam(), fem.ElementHex1(), 0.3),
    "swirl": lambda: supg(meshes.pipe(0.032), fem.ElementTetP1(), swirl, 0.01),
    "stokes-2d": lambda: flow(meshes.perforated_plate(0.009)),
    "darcy": lambda: darcy(meshes.perforated_plate(0.007)),
    "cholesky-pipe": lambda: elasticity(meshes.pipe(0.055), fem.ElementTetP1(), 0.3),
}

if __name__ == "__main__":
    name, folder = sys.argv[1].removesuffix("-penalised"), Path(sys.argv[2])
    system = SYSTEMS[name]()
    if name != sys.argv[1] and system.penalised:
        system = system.penalised
    folder.mkdir(parents=True, exist_ok=True)
    if system.coordinates is not None:
        np.save(folder / "coordinates.npy", np.ascontiguousarray(system.coordinates))
    np.save(folder / "b.npy", system.b)
    sp.save_npz(folder / "A.npz", sp.csr_matrix(system.A).sorted_indices(), compressed=False)
    print(len(system.b))
