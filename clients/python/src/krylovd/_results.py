"""Replies, as dictionaries whose fields are also attributes."""

import io
import json
import zipfile
from typing import Any

import numpy as np

from ._encoding import camel_case
from ._errors import KrylovdError, NotConverged


class Record(dict[str, Any]):
    """A JSON object. `record.relative_residual` is `record["relativeResidual"]`."""

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_") or camel_case(name) not in self:
            raise AttributeError(f"There is no {name}. The fields are {', '.join(self)}.")
        return self[camel_case(name)]


class Result(Record):
    """The result of a job, with its arrays as NumPy's. `job` holds the id, the label and the times."""

    job: Record

    @property
    def job_id(self) -> str:
        return str(self.job["id"])

    @property
    def converged(self) -> bool:
        return self.get("status") == "converged"

    def check(self) -> "Result":
        """Returns this result if it has converged, and otherwise raises NotConverged."""
        if not self.converged:
            raise NotConverged(self, self.job_id)
        return self


def parse(text: str | bytes) -> Record:
    record: Record = json.loads(text, object_hook=Record)
    return record


def read_archive(content: bytes) -> Result:
    """Reads an ended job from the reply to `Accept: application/zip`."""
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        job = parse(archive.read("job.json"))
        if "error" in job:
            raise KrylovdError(job["error"], job["id"])
        # A job that was cancelled in the queue has no result.
        result = Result(job.pop("result", {"status": job["state"]}))
        for name in archive.namelist():
            if name.endswith(".npy"):
                result[name.removesuffix(".npy")] = np.load(io.BytesIO(archive.read(name)))
    result.job = job
    return result
