"""A job's events, and a bar that shows them."""

import math
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from ._results import Record, parse

OnProgress = Callable[[Record], object]


class EventReader:
    """Reads server-sent events line by line, and remembers where to resume."""

    def __init__(self, on_progress: OnProgress) -> None:
        self.on_progress = on_progress
        self.last_id = "0"
        self.is_done = False
        self._fields: dict[str, str] = {}

    def restart(self) -> None:
        self._fields = {}

    def read(self, line: str) -> None:
        if line:
            name, _, value = line.partition(":")
            self._fields[name] = value.strip()
            return
        event, self._fields = self._fields, {}
        self.last_id = event.get("id", self.last_id)
        self.is_done |= event.get("event") == "done"
        if event.get("event") == "progress":
            self.on_progress(parse(event["data"]))


@contextmanager
def progress_bar(tolerance: float) -> Iterator[OnProgress]:
    """A bar on standard error. It fills as the residual falls from 1 to the tolerance, on a log scale."""
    from tqdm import tqdm  # Only those who ask for a bar pay for the import.

    with tqdm(total=1.0, bar_format="{percentage:3.0f}%|{bar}| {elapsed} {desc}") as bar:

        def show(progress: Record) -> None:
            residual = min(max(progress.residual, tolerance), 1.0)
            bar.n = math.log(residual) / math.log(tolerance) if 0 < tolerance < 1 else 0.0
            bar.set_description_str(f"step {progress.iteration}, residual {progress.residual:.1e}")

        yield show
