"""The program's figures as matplotlib's, to be restyled and saved."""

from __future__ import annotations

import html
import os
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal

import xarray as xr
from numpy.typing import ArrayLike

from . import _core
from ._answers import drawn
from ._selection import Selector, several
from ._waiting import watched
from .campaigns import Campaign
from .errors import InputError
from .findings import Grouping, Pooling, Unit, fit_settings, on_selection
from .histories import analysis
from .records import PathName, Records, records_text
from .responses import spectra_text

if TYPE_CHECKING:
    from matplotlib.figure import Figure

SUFFIX = ".figure.json"


class Figures(Mapping[str, "Figure"]):
    """Figures by name. Each is made when it is first asked for."""

    def __init__(self, data: Iterable[tuple[str, str]]) -> None:
        self._data = dict(data)
        self._made: dict[str, Figure] = {}

    def __getitem__(self, name: str) -> Figure:
        if name not in self._data:
            raise KeyError(f"there is no figure {name!r}; choose from: {', '.join(self)}")
        if name not in self._made:
            self._made[name] = drawn(self._data[name])
        return self._made[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self._data)

    def __len__(self) -> int:
        return len(self._data)

    def __repr__(self) -> str:
        return f"Figures: {', '.join(self)}"

    def _repr_html_(self) -> str:
        return "Figures: " + ", ".join(f"<code>{html.escape(name)}</code>" for name in self)


def figures(
    results: xr.Dataset | PathName,
    *,
    overlay: str | None = None,
    provisions: PathName | Iterable[PathName] = (),
    pooling: Pooling = "pooled",
    sigmas: float = 1,
    resamples: int = 1000,
    seed: int = 1,
    confidence: float = 0.95,
    resample_by: Unit = "earthquake",
    group_by: Grouping = None,
    equal_events: bool = False,
    **selection: Selector,
) -> Figures:
    """The figures of a report, such as "envelope". The arguments are as for `report`."""
    settings = fit_settings(sigmas, resamples, seed, confidence, 0.05, resample_by)
    files = [os.fsencode(file) for file in several(provisions)]
    return Figures(
        on_selection(
            results,
            selection,
            lambda part: part.figures(pooling, settings, overlay, files),
            group_by,
            equal_events,
        )
    )


def plot(
    results: xr.Dataset | PathName,
    variable: str,
    against: str,
    *,
    by: str | Iterable[str] | None = None,
    relative: bool = False,
    critical_angle: bool = False,
    sigmas: float = 0,
    equal_events: bool = False,
    **selection: Selector,
) -> Figure:
    """The mean of any stored variable against any axis. The options are those of `eccentra plot`.

    Args:
        by: The axes with a curve for each value; by default all but the period and the draws.
        relative: Divide the variable by the symmetric building's.
        critical_angle: Take it at each record's most severe angle of incidence.
        results, selection: As for `fit`.
    """
    options = {
        "variable": variable,
        "against": against,
        "relative": relative,
        "critical_angle": critical_angle,
    }
    options |= {"sigmas": sigmas, "by": None if by is None else ",".join(several(by)) or "none"}
    return drawn(on_selection(results, selection, lambda part: part.plot(options), None, equal_events).figure)


def open_figures(folder: PathName) -> Figures:
    """The figures of a report that was written earlier, on any machine."""
    files = sorted(Path(folder).glob("*" + SUFFIX))
    if not files:
        raise InputError(f"{os.fspath(folder)}: it holds no {SUFFIX} files; give the folder of a report")
    return Figures((file.name.removesuffix(SUFFIX), file.read_text(encoding="utf-8")) for file in files)


def index_figures(damping: float = 0.02) -> Figures:
    """Ohami and Murakami's figures of their indices."""
    return Figures(watched(lambda _: _core.index_figures(damping)))


def plot_history(
    source: xr.Dataset | Campaign, *, campaign: Campaign | None = None, **selection: Selector
) -> Figure:
    """The histories of one analysis, and its loops if it yields. The arguments are as for `history`."""
    return drawn(analysis(source, campaign, selection).figure())


def plot_records(records: Records | None = None, **options: Any) -> Figure:  # noqa: ANN401
    """Acceleration against time, for up to 36 records. The arguments are as for `read_records`."""
    with records_text(records, {"vertical": True, **options}) as (text, arrays):
        return drawn(watched(lambda watch: _core.records_figure(watch, text, arrays)))


def plot_spectra(
    records: Records | None = None,
    periods: ArrayLike | None = None,
    damping: ArrayLike = 0.05,
    *,
    peaks: Literal["continuous", "agency"] = "continuous",
    rotd: bool = False,
    **options: Any,  # noqa: ANN401
) -> Figure:
    """The four response spectra. The arguments are as for `spectrum`."""
    return drawn(spectra_text(records, periods, damping, peaks, rotd, options, as_figure=True))
