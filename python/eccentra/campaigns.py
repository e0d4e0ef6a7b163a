"""Running a campaign."""

from __future__ import annotations

import os
from collections.abc import Callable, Mapping, Sequence
from contextlib import ExitStack
from tempfile import TemporaryDirectory
from typing import Any, Literal

import xarray as xr

from . import _core, datasets
from ._tables import as_toml
from ._waiting import watched
from .errors import InputError
from .progress import Progress, ProgressBar
from .records import PathName, records_table, split_table

MOST_THREADS = 1024


def run(
    campaign: PathName | Mapping[str, Any],
    output: PathName | None = None,
    *,
    backend: Literal["auto", "cpu", "cuda", "opencl"] = "auto",
    devices: Sequence[int | str] = (),
    threads: int = 0,
    restart: bool = False,
    force: bool = False,
    progress: bool | Callable[[Progress], object] = True,
) -> xr.Dataset:
    """Runs a campaign and returns its results.

    Args:
        campaign: A campaign file, or a dictionary of its tables. In a dictionary, "records" may also be a
            list of `Record` or of files, or a table whose key "arrays" holds arrays of samples.
        output: The results file. With one, a run that was stopped resumes; without, nothing stays on disk.
        backend, devices: What computes; "auto" takes a GPU if there is one.
        threads: CPU threads; 0 for all that this process was given.
        restart: Drop unfinished work and start over.
        force: Replace a finished results file, once the new one is whole.
        progress: Whether to show a bar, or a function that is called on this thread as the run goes on.
    """
    if not 0 <= threads <= MOST_THREADS:
        raise InputError(f"threads is {threads}; it must be from 1 to {MOST_THREADS}, or 0 for all cores")
    with ExitStack() as stack:
        path, text = b"", None
        arrays: list[Any] = []
        if isinstance(campaign, Mapping):
            tables = dict(campaign)
            if (records := tables.get("records")) is not None:
                table = records if isinstance(records, Mapping) else records_table(records, {})
                tables["records"], arrays = split_table(table)
            text = stack.enter_context(as_toml(tables, "campaign"))
        else:
            path = os.fsencode(campaign)
        show = progress if callable(progress) else None
        if progress is True:
            show = bar = ProgressBar()
            stack.callback(bar.erase)
        file = output
        if file is None:
            file = os.path.join(stack.enter_context(TemporaryDirectory(prefix="eccentra-")), "results.h5")
        settings = os.fsencode(file), backend, [str(device) for device in devices], threads, restart, force
        watched(lambda watch: _core.run(watch, path, text, arrays, *settings), show)
        return datasets.load(file) if output is None else datasets.open(file)
