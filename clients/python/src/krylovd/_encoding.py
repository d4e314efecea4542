"""Turns a request that holds SciPy and NumPy arrays into a multipart body."""

import io
import json
import math
import os
import re
import uuid
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np
import scipy.sparse as sp
from numpy.typing import NDArray

# Fields that take only a JSON list, of indices or of a few numbers. An array anywhere else travels as a file.
LIST_FIELDS = re.compile(
    r"""/(
        domain/.* | parameters/.* | intervals/.* | sizes | grid | shape | restartAt | epsilons
      | bounds | massSpectrum | gap | extent | range | wind | points | controlledNodes | fixed/nodes
      | (data|real|imag|indptr|indices)(/\d+)? | row | col | rows | columns
    )$""",
    re.VERBOSE,
)
# These take either a list of indices or a matrix.
INDEX_FIELDS = re.compile(r"/(coarse|fine)$")
# The keys of these objects are the user's own names.
NAME_TABLES = re.compile(r"/(regions|boundaries|files)$")
BOUND = re.compile(r"[bB]ounds/(lower|upper)(/columns/\d+)?$")
# A file under one of the server's own part names is read for that role, which settles most ambiguities.
NAMED_PARTS = {
    **{f"/{name}": name for name in ("matrix", "rhs", "x0", "coordinates")},
    **{f"/problem/{name}": name for name in ("stiffness", "mass", "target", "source")},
    "/problem/domain": "mesh",
}
# In these fields a name is short for an object with only a type.
TYPED_FIELDS = ("/method", "/preconditioner")


def camel_case(name: str) -> str:
    return re.sub(r"(?<=[a-z0-9])_([a-z])", lambda match: match[1].upper(), name).rstrip("_")


def is_sparse(value: object) -> bool:
    return sp.issparse(value)


def _in_double(array: Any) -> Any:
    if array.dtype.kind not in "biufc":
        raise TypeError(f"An array must hold numbers, not {array.dtype}.")
    return array.astype(np.complex128 if array.dtype.kind == "c" else np.float64, copy=False)


def as_file(value: Any) -> bytes:
    """A path's content, a sparse matrix as .npz, or anything else as .npy."""
    if isinstance(value, os.PathLike):
        return Path(value).read_bytes()
    buffer = io.BytesIO()
    if is_sparse(value) and value.ndim == 2:
        matrix = value if value.format in ("csr", "csc") else value.tocsr()
        if len(matrix.data) > matrix.nnz:  # It has room to grow, which is no part of the matrix.
            matrix = matrix.copy()
        sp.save_npz(buffer, _in_double(matrix), compressed=False)
    elif np.ma.is_masked(value):
        raise ValueError("An array has masked entries. Fill them in first.")
    else:
        np.save(buffer, _in_double(value.toarray() if is_sparse(value) else np.asarray(value)))
    return buffer.getvalue()


def _is_file(value: Any, pointer: str) -> bool:
    if is_sparse(value) or isinstance(value, os.PathLike):
        return True
    if not isinstance(value, np.ndarray) or value.ndim == 0 or LIST_FIELDS.search(pointer):
        return False
    if INDEX_FIELDS.search(pointer):
        return value.ndim == 2
    # Only a list can say that an entry has no bound.
    return not (BOUND.search(pointer) and np.isinf(value).any())


def _is_no_bound(value: Any, pointer: str) -> bool:
    side = BOUND.search(pointer)
    if not side or not isinstance(value, float | np.floating):
        return False
    return bool(value == (math.inf if side[1] == "upper" else -math.inf))


def _as_json(value: Any, pointer: str, files: dict[str, bytes]) -> Any:
    """The JSON for `value`. Each array that travels as a file goes into `files`, and leaves a null."""
    if isinstance(value, str) and pointer in TYPED_FIELDS:
        return {"type": value}
    if isinstance(value, str) and pointer == "/problem/domain":
        value = Path(value)
    if _is_file(value, pointer):
        files[pointer] = as_file(value)
        return None
    if isinstance(value, np.ndarray) and value.ndim == 2 and BOUND.search(pointer):
        value = {"columns": value.T.tolist()}
    if isinstance(value, np.ndarray | np.generic):
        value = value.tolist()
    if isinstance(value, Mapping):
        fields = {}
        for key, item in value.items():
            name = str(key) if NAME_TABLES.search(pointer) else camel_case(key)
            place = f"{pointer}/{name.replace('~', '~0').replace('/', '~1')}"
            if item is not None and not _is_no_bound(item, place):
                fields[name] = _as_json(item, place, files)
        return fields
    if isinstance(value, list | tuple | range):
        return [
            None if _is_no_bound(item, pointer) else _as_json(item, f"{pointer}/{k}", files)
            for k, item in enumerate(value)
        ]
    if isinstance(value, complex):
        return _as_json({"real": value.real, "imag": value.imag}, pointer, files)
    if isinstance(value, float) and not math.isfinite(value):
        raise ValueError(f"{pointer} is {value}. It must be a finite number.")
    return value


def as_json(value: Any) -> bytes:
    """For a value that has to be all JSON."""
    return json.dumps(value, default=lambda array: array.tolist(), allow_nan=False).encode()


def as_multipart(request: Mapping[str, Any]) -> tuple[str, list[bytes]]:
    """The content type, and the body in pieces."""
    files: dict[str, bytes] = {}
    fields = _as_json(request, "", files)
    parts = {"files": as_json(fields.pop("files"))} if "files" in fields else {}
    for pointer, content in files.items():
        parts[NAMED_PARTS.get(pointer, pointer)] = content
        if pointer in NAMED_PARTS:
            *parent, key = pointer.split("/")[1:]
            del (fields[parent[0]] if parent else fields)[key]
    boundary = uuid.uuid4().hex
    pieces = []
    for name, content in {"request": as_json(fields), **parts}.items():
        head = f'--{boundary}\r\nContent-Disposition: form-data; name="{name}"\r\n\r\n'
        pieces += [head.encode(), content, b"\r\n"]
    return f"multipart/form-data; boundary={boundary}", [*pieces, f"--{boundary}--\r\n".encode()]


def as_operand(value: Any) -> Any:
    """Nested lists become an array, and a string a path. References, and arrays, stay as they are."""
    if value is None or isinstance(value, Mapping | os.PathLike | np.ndarray) or is_sparse(value):
        return value
    array: NDArray[Any] | Path = Path(value) if isinstance(value, str) else np.asarray(value)
    return array
