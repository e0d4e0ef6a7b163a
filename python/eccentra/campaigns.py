"""Running a campaign."""

from __future__ import annotations

import json
import os
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import ExitStack, contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, Literal, Union

import pandas as pd
import xarray as xr

from . import _core, datasets
from ._tables import as_toml
from ._waiting import watched
from .errors import InputError
from .progress import Progress, ProgressBar
from .records import PathName, records_table, split_table

Campaign = Union[PathName, Mapping[str, Any]]

MOST_THREADS = 1024


@contextmanager
def campaign_text(campaign: Mapping[str, Any]) -> Iterator[tuple[str, list[Any]]]:
    """A dictionary of tables as the extension takes it: TOML, and any arrays of samples."""
    tables = dict(campaign)
    arrays: list[Any] = []
    if (records := tables.get("records")) is not None:
        table = records if isinstance(records, Mapping) else records_table(records, {})
        tables["records"], arrays = split_table(table)
    with as_toml(tables, "campaign") as text:
        yield text, arrays


def campaign_source(campaign: Campaign, stack: ExitStack) -> tuple[bytes, str | None, list[Any]]:
    """Its path, or else its text and its arrays."""
    if isinstance(campaign, Mapping):
        return (b"", *stack.enter_context(campaign_text(campaign)))
    return os.fsencode(campaign), None, []


def progress_shower(
    progress: bool | Callable[[Progress], object], stack: ExitStack
) -> Callable[[Progress], object] | None:
    if progress is not True:
        return progress if callable(progress) else None
    bar = ProgressBar()
    stack.callback(bar.erase)
    return bar


def require_threads(threads: int) -> None:
    if not 0 <= threads <= MOST_THREADS:
        raise InputError(f"threads is {threads}; it must be from 1 to {MOST_THREADS}, or 0 for all cores")


def example(name: str, output: PathName | None = None) -> Path:
    """Writes an example that `eccentra init --list` names, by default as NAME.toml, and returns its path."""
    text = watched(lambda watch: _core.example(watch, name))
    file = Path(f"{name}.toml" if output is None else output)
    if file.exists() and file.read_text(encoding="utf-8", errors="replace") != text:
        raise InputError(f"{file}: it already exists, and an example never overwrites; choose another output")
    file.write_text(text, encoding="utf-8")
    return file


def models(kind: str | None = None) -> pd.DataFrame:
    """A table of the kinds of model, or of the keys that one takes under [model], [collapse] and [grid]."""
    found = json.loads(_core.models(kind))
    return pd.DataFrame(found if kind is None else found["keys"])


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
    require_threads(threads)
    with ExitStack() as stack:
        path, text, arrays = campaign_source(campaign, stack)
        show = progress_shower(progress, stack)
        settings = backend, [str(device) for device in devices], threads, restart, force

        def work(watch: _core.Watch) -> xr.Dataset | None:
            if output is not None:
                _core.run(watch, path, text, arrays, os.fsencode(output), *settings)
                return None
            with TemporaryDirectory(prefix="eccentra-") as folder:
                file = os.path.join(folder, "results.h5")
                _core.run(watch, path, text, arrays, os.fsencode(file), *settings)
                return datasets.load(file)

        results = watched(work, show, saves=True)
    return datasets.open(output or "") if results is None else results
