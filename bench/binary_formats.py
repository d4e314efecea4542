"""Writes one matrix of 10 million entries into a folder, in each binary format, plain and compressed."""

import gzip
import json
import sys
from pathlib import Path

import h5py
import numpy as np
import scipy.sparse as sp

SIDE = 1420
PETSC_MAT_CLASS = 1211216
DEFLATE_LEVEL = 6  # That of save_npz.


def write_matlab(path: Path, matrix: sp.csc_matrix, compressed: bool) -> None:
    """The layout of MATLAB's save -v7.3."""
    storage = (
        {"compression": "gzip", "compression_opts": DEFLATE_LEVEL, "chunks": (8192,)} if compressed else {}
    )
    with h5py.File(path, "w", userblock_size=512) as file:
        group = file.create_group("A")
        group.attrs["MATLAB_class"] = np.bytes_("double")
        group.attrs["MATLAB_sparse"] = np.uint64(matrix.shape[0])
        group.create_dataset("data", data=matrix.data, **storage)
        group.create_dataset("ir", data=matrix.indices.astype("u8"), **storage)
        group.create_dataset("jc", data=matrix.indptr.astype("u8"), **storage)
    with path.open("r+b") as file:
        file.write(b"MATLAB 7.3 MAT-file".ljust(124) + b"\0\2IM")


def petsc_bytes(matrix: sp.csr_matrix) -> bytes:
    header = [PETSC_MAT_CLASS, *matrix.shape, matrix.nnz]
    integers = np.concatenate([header, np.diff(matrix.indptr), matrix.indices])
    return integers.astype(">i4").tobytes() + matrix.data.astype(">f8").tobytes()


def main(folder: Path) -> None:
    line = sp.diags([1.0, 1.0, 1.0], [-1, 0, 1], shape=(SIDE, SIDE))
    matrix = sp.csr_matrix(sp.kronsum(line, line))
    matrix.sort_indices()
    matrix.data = np.random.default_rng(0).standard_normal(matrix.nnz)
    petsc = petsc_bytes(matrix)
    for name, compressed in [("plain", False), ("compressed", True)]:
        sp.save_npz(folder / f"{name}.npz", matrix, compressed=compressed)
        write_matlab(folder / f"{name}.mat", matrix.tocsc(), compressed)
        (folder / f"{name}.petsc").write_bytes(gzip.compress(petsc, DEFLATE_LEVEL) if compressed else petsc)
    print(json.dumps(matrix.nnz))


if __name__ == "__main__":
    main(Path(sys.argv[1]))
