"""Unstructured meshes from Gmsh, in the mesher's own order."""

from collections.abc import Callable

import gmsh
import numpy as np
from skfem import Mesh, MeshTet, MeshTri

occ = gmsh.model.occ


def meshed(draw: Callable[[], object], dimension: int, size: float) -> Mesh:
    gmsh.initialize()
    gmsh.option.setNumber("General.Terminal", 0)
    draw()
    occ.synchronize()
    for option, value in {
        "MeshSizeMin": size,
        "MeshSizeMax": size,
        "Algorithm": 5,
        "Algorithm3D": 10,
    }.items():
        gmsh.option.setNumber(f"Mesh.{option}", value)
    gmsh.model.mesh.generate(dimension)
    tags, coordinates, _ = gmsh.model.mesh.getNodes()
    cells = gmsh.model.mesh.getElements(dimension)[2][0].reshape(-1, dimension + 1)
    gmsh.finalize()
    points = np.zeros((int(tags.max()) + 1, 3))
    points[tags] = coordinates.reshape(-1, 3)
    used, numbers = np.unique(cells, return_inverse=True)
    kind = MeshTet if dimension == 3 else MeshTri
    return kind(points[used, :dimension].T.copy(), numbers.reshape(cells.shape).T.copy())


def drilled_block(size: float) -> Mesh:
    return meshed(
        lambda: occ.cut(
            [(3, occ.addBox(0, 0, 0, 2, 1, 1))], [(3, occ.addCylinder(1, 0.5, 0, 0, 0, 1, 0.25))]
        ),
        3,
        size,
    )


def bracket(size: float) -> Mesh:
    def draw() -> None:
        body, _ = occ.fuse([(3, occ.addBox(0, 0, 0, 3, 1, 0.35))], [(3, occ.addBox(0, 0, 0, 0.35, 1, 2))])
        occ.cut(body, [(3, occ.addCylinder(2.3, 0.5, 0, 0, 0, 1, 0.22))])

    return meshed(draw, 3, size)


def pipe(size: float) -> Mesh:
    return meshed(
        lambda: occ.cut(
            [(3, occ.addCylinder(0, 0, 0, 3, 0, 0, 0.8))], [(3, occ.addCylinder(0, 0, 0, 3, 0, 0, 0.3))]
        ),
        3,
        size,
    )


def channel(size: float) -> Mesh:
    return meshed(
        lambda: occ.cut([(2, occ.addRectangle(0, 0, 0, 3, 1))], [(2, occ.addDisk(0.7, 0.45, 0, 0.15, 0.15))]),
        2,
        size,
    )


def perforated_plate(size: float) -> Mesh:
    def draw() -> None:
        holes = [(2, occ.addDisk(x, y, 0, 0.12, 0.12)) for x in (0.5, 1, 1.5) for y in (0.3, 0.7)]
        occ.cut([(2, occ.addRectangle(0, 0, 0, 2, 1))], holes)

    return meshed(draw, 2, size)
