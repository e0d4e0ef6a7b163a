"""Finding the cheapest safe rule."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import ExitStack
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, Literal

import xarray as xr

from . import _core
from ._answers import Findings
from ._selection import Selector, as_filter, several
from ._waiting import watched
from .campaigns import Campaign, campaign_source, progress_shower, require_threads
from .errors import InputError
from .findings import Edge, Pooling, Unit, fit_settings, on_selection
from .progress import Progress
from .records import PathName, require_free


def free_ranges(free: Mapping[str, tuple[float, float] | slice]) -> list[tuple[str, float, float]]:
    try:
        ends = {name: (own.start, own.stop) if isinstance(own, slice) else own for name, own in free.items()}
        return [(name, float(low), float(high)) for name, (low, high) in ends.items()]
    except (AttributeError, TypeError, ValueError):
        raise InputError('free gives each name the two ends of its range, as {"p": (0, 4)} does') from None


def calibrate(
    source: xr.Dataset | Campaign,
    formula: str | None = None,
    *,
    free: Mapping[str, tuple[float, float] | slice],
    allow: float | None = None,
    across_interval: bool = False,
    folds: int = 5,
    beside: str | Iterable[str] | None = None,
    provisions: PathName | Iterable[PathName] = (),
    output: PathName | None = None,
    name: str = "calibrated",
    force: bool = False,
    edge: Edge = "flexible",
    pooling: Pooling = "pooled",
    sigmas: float = 1,
    accidental: float | None = None,
    resamples: int = 1000,
    seed: int = 1,
    confidence: float = 0.95,
    resample_by: Unit = "earthquake",
    equal_events: bool = False,
    work: PathName | None = None,
    backend: Literal["auto", "cpu", "cuda", "opencl"] = "auto",
    devices: Sequence[int | str] = (),
    threads: int = 0,
    progress: bool | Callable[[Progress], object] = True,
    **selection: Selector,
) -> Findings:
    """Finds the cheapest coefficients with which a rule passes `check`. The options are those of
    `eccentra calibrate`, and the answer's `figure()` is cost against safety.

    Args:
        source: Results, with a `formula`; or a yielding campaign, as a .toml file or a dictionary, with the
            free names in the formulas under its "model".
        free: Each free name and its range: `{"p": (0, 4), "q": (0, 0.5)}`.
        beside: The provisions to compare with; by default five of today's codes.
        output, name: A provision file to write, and the rule's name in it.
        work: A folder that keeps a campaign's trials, so that a calibration which was stopped resumes.
        backend, devices, threads, progress: As for `run`.
        selection: As for `fit`.
    """
    require_threads(threads)
    if output is not None:
        require_free(output, force)
    settings = fit_settings(sigmas, resamples, seed, confidence, 0.05, resample_by)
    options: dict[str, Any] = {
        "formula": formula,
        "free": free_ranges(free),
        "allow": allow,
        "across_interval": across_interval,
        "folds": folds,
        "beside": None if beside is None else several(beside) or ["none"],
        "provisions": [os.fsencode(file) for file in several(provisions)],
        "output": None if output is None else os.fsencode(output),
        "name": name,
        "edge": edge,
        "pooling": pooling,
        "accidental": accidental,
    }
    if isinstance(source, xr.Dataset) or (not isinstance(source, Mapping) and Path(source).suffix != ".toml"):
        return Findings._from(
            on_selection(
                source,
                selection,
                lambda part: _core.calibrate_results(part, options, settings),
                None,
                equal_events,
            )
        )
    wanted = as_filter(selection, None, equal_events)
    with ExitStack() as stack:
        campaign = campaign_source(source, stack)
        folder = stack.enter_context(TemporaryDirectory(prefix="eccentra-")) if work is None else work
        options |= {"work": os.fsencode(folder), "keeps": work is not None, "notes": progress is True}
        options |= {"backend": backend, "devices": [str(device) for device in devices], "threads": threads}
        return Findings._from(
            watched(
                lambda watch: _core.calibrate_campaign(watch, *campaign, wanted, options, settings),
                progress_shower(progress, stack),
                saves=True,
            )
        )
