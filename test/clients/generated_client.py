"""Solves through the client that openapi-python-client has generated. Argument: the server's URL."""

import sys

from generated import Client
from generated import models as m
from generated.api.compute import control, solve

client = Client(sys.argv[1], raise_on_unexpected_status=True)
request = m.SolveRequestInput(
    matrix=m.CsrMatrixInput(
        format_="csr", shape=[2, 2], indptr=[0, 2, 4], indices=[0, 1, 0, 1], data=[4, 1, 1, 3]
    ),
    rhs=[6, 7],
    method=m.GmresMethodInput(type_="gmres"),
    preconditioner=m.KrylovPreconditionerInput(
        type_="krylov",
        method=m.CgMethodInput(type_="cg"),
        preconditioner=m.JacobiPreconditionerInput(type_="jacobi"),
    ),
)
result = solve.sync(client=client, body=request).result
print(
    result.status,
    [round(value, 6) for value in result.x],
    type(result.preconditioner.preconditioner).__name__,
)

request = m.SolveRequestInput(matrix=m.Poisson2DGalleryInput(format_="gallery", name="poisson-2d"))
print(solve.sync(client=client, body=request).result.status)

problem = m.LinearQuadraticControlProblemInput(
    type_="linear-quadratic",
    domain=m.BoxDomainInput(type_="box", cells=[8, 8]),
    target="x*y",
    control_cost=0.01,
)
print(control.sync(client=client, body=m.ControlRequestInput(problem=problem)).result.status)
