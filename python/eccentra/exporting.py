"""Results as tables."""

from __future__ import annotations

import os
from collections.abc import Iterable
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import xarray as xr
from numpy.typing import ArrayLike

from ._frames import read_frame
from ._selection import Selector, several
from .findings import Edge, Grouping, Pooling, on_selection
from .records import PathName, require_free


def export(
    results: xr.Dataset | PathName,
    output: PathName | None = None,
    *,
    summary: bool = False,
    edge: Edge | None = None,
    variable: str | None = None,
    by: str | Iterable[str] | None = None,
    relative: bool = False,
    critical_angle: bool = False,
    percentiles: ArrayLike = (),
    pooling: Pooling = "pooled",
    sigmas: float = 1,
    group_by: Grouping = None,
    equal_events: bool = False,
    force: bool = False,
    **selection: Selector,
) -> Any:  # noqa: ANN401
    """A pandas table with a row for each analysis, or a summary. The options are those of `eccentra export`.

    Args:
        results, selection: As for `fit`, but every R_f is kept.
        output: Write CSV to this file, of any size, and return its path instead.
        by: The axes of `variable` to keep apart; by default all but the period.
        relative, critical_angle: As for `plot`. With the second and no summary, each row has its angle.
    """
    request: dict[str, Any] = {
        "summary": summary,
        "edge": edge,
        "variable": variable,
        "pooling": pooling,
        "sigmas": sigmas,
        "relative": relative,
        "critical_angle": critical_angle,
    }
    request |= {
        "percentiles": several(percentiles),
        "by": None if by is None else ",".join(several(by)) or "none",
    }

    def write(file: Path) -> Path:
        on_selection(
            results, selection, lambda part: part.export(request, os.fsencode(file)), group_by, equal_events
        )
        return file

    if output is None:
        with TemporaryDirectory(prefix="eccentra-") as folder:
            return read_frame(write(Path(folder, "table.csv")))
    require_free(output, force)
    return write(Path(output))
