"""Fits, checks and reports."""

from __future__ import annotations

import inspect
import os
from collections.abc import Callable, Iterable, Mapping
from contextlib import ExitStack
from pathlib import Path
from typing import Any, Literal, TypeVar, Union

import xarray as xr
from numpy.typing import ArrayLike

from . import _core
from ._answers import Findings, Verdict
from ._selection import Selector, as_filter, several
from ._waiting import watched
from .campaigns import Campaign, campaign_text
from .datasets import as_file
from .errors import InputError
from .records import PathName

Result = TypeVar("Result")
Edge = Literal["flexible", "stiff"]
Pooling = Literal["pooled", "per-record"]
Unit = Literal["earthquake", "recording"]
Grouping = Union[str, Mapping[str, ArrayLike], None]


def on_selection(
    results: xr.Dataset | PathName,
    selection: Mapping[str, Selector],
    work: Callable[[_core.SelectedResults], Result],
    group_by: Grouping = None,
    equal_events: bool = False,
    campaign: Campaign | None = None,
) -> Result:
    if isinstance(group_by, Mapping):
        group_by = ";".join(
            f"{key}={','.join(map(str, several(bounds)))}" for key, bounds in group_by.items()
        )
    wanted = as_filter(selection, group_by, equal_events)
    with ExitStack() as stack:
        file = os.fsencode(stack.enter_context(as_file(results)))
        path = text = None
        arrays: list[Any] = []
        if isinstance(campaign, Mapping):
            text, arrays = stack.enter_context(campaign_text(campaign))
        elif campaign is not None:
            path = os.fsencode(campaign)

        def on_file(watch: _core.Watch) -> Result:
            if isinstance(results, xr.Dataset):
                _core.note_input(os.fsencode(results.encoding.get("source", "")))
            return work(_core.SelectedResults(watch, file, wanted, path, text, arrays))

        return watched(on_file)


def fit_settings(
    sigmas: float, resamples: int, seed: int, confidence: float, precision: float, resample_by: str
) -> _core.FitSettings:
    if resamples < 0 or seed < 0:
        raise InputError("resamples and seed must not be negative; 0 resamples gives no intervals")
    return _core.FitSettings(sigmas, resamples, seed, confidence, precision, resample_by)


def fit(
    results: xr.Dataset | PathName,
    *,
    edge: Edge = "flexible",
    pooling: Pooling = "pooled",
    sigmas: float = 1,
    resamples: int = 1000,
    seed: int = 1,
    confidence: float = 0.95,
    precision: float = 0.05,
    resample_by: Unit = "earthquake",
    group_by: Grouping = None,
    equal_events: bool = False,
    **selection: Selector,
) -> Findings:
    """Fits design curves to the envelope of effective eccentricity. The options are those of `eccentra fit`.

    Args:
        results: A dataset from `run` or `open`, or a results file.
        selection: `records` and `exclude` take names or patterns. Any axis takes values or slices, whose ends
            are included: `period=slice(0.1, 0.5)`. `frequency_ratio` is `slice(0.6, 2.0)` by default.
            `event` and `station` take names or patterns, and `magnitude`, `distance` and `vs30` slices;
            `exclude_event` and so on leave those records out.
        group_by: Treats groups of records apart: `"event"`, or `{"vs30": [360, 760]}`.
    """
    settings = fit_settings(sigmas, resamples, seed, confidence, precision, resample_by)
    return Findings._from(
        on_selection(
            results, selection, lambda part: part.fit(edge, pooling, settings), group_by, equal_events
        )
    )


def with_variables(function: Callable[..., float]) -> tuple[Callable[[list[float]], float], list[str]]:
    """A function of a list of values, and the names of the variables that it wants there."""
    wanted = []
    for parameter in inspect.signature(function).parameters.values():
        if parameter.default is parameter.empty:
            wanted.append(parameter)
        elif parameter.name in ("e", "Rf", "T"):
            raise InputError(
                f"the formula gives {parameter.name} a default; remove that, or rename the parameter"
            )

    def call(values: list[float]) -> float:
        given = list(zip(wanted, values))
        by_place = [value for parameter, value in given if parameter.kind is parameter.POSITIONAL_ONLY]
        return float(
            function(*by_place, **{parameter.name: value for parameter, value in given[len(by_place) :]})
        )

    return call, [parameter.name for parameter in wanted]


def check(
    results: xr.Dataset | PathName,
    formula: str | Callable[..., float] | None = None,
    *,
    provision: str | None = None,
    provisions: PathName | Iterable[PathName] = (),
    edge: Edge = "flexible",
    pooling: Pooling = "pooled",
    sigmas: float = 1,
    accidental: float | None = None,
    everywhere: bool = False,
    allow: float | None = None,
    campaign: Campaign | None = None,
    resamples: int = 1000,
    seed: int = 1,
    confidence: float = 0.95,
    resample_by: Unit = "earthquake",
    group_by: Grouping = None,
    equal_events: bool = False,
    **selection: Selector,
) -> Verdict:
    """Judges whether a formula or a code provision is safe. The options are those of `eccentra check`.

    With neither, it judges a yielding campaign under the design in its [model]: by its ductility, or after a
    search for collapse by its collapse intensity.

    Args:
        results, selection: As for `fit`.
        formula: A design eccentricity in radii: text, or a function whose parameters are named after the
            variables that it needs, as in `lambda e, Rf: 1.5 * e / Rf`. Parameters with defaults keep them.
        provision: The name of one that `eccentra provisions` lists, or of one in the files `provisions`.
        allow: With neither, the share by which a building may do worse than the symmetric one.
        campaign: The campaign that was run, if cross elements are judged and its records have moved.
    """
    function, variables = with_variables(formula) if callable(formula) else (None, [])
    title = None if formula is None else str(formula)
    if function:
        title = f"{getattr(formula, '__name__', 'function')}({', '.join(variables)})"
    files = [os.fsencode(file) for file in several(provisions)]
    settings = fit_settings(sigmas, resamples, seed, confidence, 0.05, resample_by)
    request = (title, function, variables, provision, files, settings, accidental, everywhere, allow)
    return Verdict._from(
        on_selection(
            results,
            selection,
            lambda part: part.check(edge, pooling, *request),
            group_by,
            equal_events,
            campaign,
        )
    )


def report(
    results: xr.Dataset | PathName,
    folder: PathName,
    *,
    overlay: str | None = None,
    provisions: PathName | Iterable[PathName] = (),
    allow: float = 0,
    campaign: Campaign | None = None,
    pooling: Pooling = "pooled",
    sigmas: float = 1,
    resamples: int = 1000,
    seed: int = 1,
    confidence: float = 0.95,
    precision: float = 0.05,
    resample_by: Unit = "earthquake",
    group_by: Grouping = None,
    equal_events: bool = False,
    **selection: Selector,
) -> Path:
    """Writes a web page of findings and figures, and returns its path. The options are those of
    `eccentra report`; `results` and `selection` are as for `fit`."""
    settings = fit_settings(sigmas, resamples, seed, confidence, precision, resample_by)
    source = b"a dataset" if isinstance(results, xr.Dataset) else os.fsencode(Path(results).name)
    files = [os.fsencode(file) for file in several(provisions)]
    on_selection(
        results,
        selection,
        lambda part: part.report(source, os.fsencode(folder), pooling, settings, overlay, files, allow),
        group_by,
        equal_events,
        campaign,
    )
    return Path(folder, "index.html")
