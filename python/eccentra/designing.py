"""Design provisions, the paper's design steps, and the indices of torsional coupling."""

from __future__ import annotations

import json
import os
from collections.abc import Iterable
from typing import Any, overload

import pandas as pd
import xarray as xr
from numpy.typing import ArrayLike

from . import _core
from ._answers import Findings
from ._frames import read_frame
from ._selection import Selector, interval, several
from ._waiting import watched
from .errors import InputError
from .findings import Pooling, on_selection
from .records import PathName
from .responses import listed


@overload
def provisions(name: None = None, *, provisions: PathName | Iterable[PathName] = ()) -> pd.DataFrame: ...
@overload
def provisions(name: str, *, provisions: PathName | Iterable[PathName] = ()) -> Findings: ...
def provisions(name: str | None = None, *, provisions: PathName | Iterable[PathName] = ()) -> Any:
    """A table of the provisions that `check` knows, or one of them in full.

    Args:
        provisions: Files of your own to add.
    """
    files = [os.fsencode(file) for file in several(provisions)]
    answer = watched(lambda _: _core.provisions(name, files))
    rows = json.loads(answer.json)
    return pd.DataFrame(rows).set_index("name") if name is None else Findings(rows[0], answer.text)


def design(
    *,
    width: float,
    eccentricity: float,
    lateral_stiffness: float,
    torsional_stiffness: float,
    shear: float,
    frequency_ratio: float | slice | tuple[float, float] | None = None,
    accidental: float = 0.05,
    edge_distance: float | None = None,
    members: ArrayLike = (),
    results: xr.Dataset | PathName | None = None,
    pooling: Pooling = "pooled",
    sigmas: float = 1,
    equal_events: bool = False,
    **selection: Selector,
) -> Findings:
    """The paper's seven design steps for one storey. The options are those of `eccentra design`, in SI units.

    Args:
        frequency_ratio: R_f, or the two ends of its range; without it there is no reduction.
        results: Use the curve fitted to these, not the published one. `selection` narrows them, as for `fit`.
    """
    storey: dict[str, Any] = {"width": width, "eccentricity": eccentricity, "shear": shear}
    storey |= {"lateral_stiffness": lateral_stiffness, "torsional_stiffness": torsional_stiffness}
    storey |= {"accidental": accidental, "edge_distance": edge_distance, "members": several(members)}
    if frequency_ratio is not None:
        ratios = slice(*frequency_ratio) if isinstance(frequency_ratio, (tuple, list)) else frequency_ratio
        storey["frequency_ratio"] = interval("frequency_ratio", ratios)
    if results is not None:
        answer = on_selection(
            results, selection, lambda part: _core.design(storey, part, pooling, sigmas), None, equal_events
        )
    elif selection or equal_events or (pooling, sigmas) != ("pooled", 1):
        raise InputError(
            f"{', '.join(selection) or 'pooling, sigmas or equal_events'} can be given only with results"
        )
    else:
        answer = watched(lambda _: _core.design(storey, None, pooling, sigmas))
    return Findings._from(answer)


def indices(
    eccentricity: ArrayLike,
    frequency_ratio: ArrayLike,
    damping: ArrayLike = 0.05,
    *,
    distance: float | None = None,
) -> pd.DataFrame:
    """Ohami and Murakami's indices, with a row for each stable combination of the values.

    Args:
        eccentricity: e, in radii of gyration.
        frequency_ratio: j, about the mass centre.
        distance: To the edges, in radii of gyration; by default a square's.
    """
    axes = (
        listed(eccentricity, "eccentricity"),
        listed(frequency_ratio, "frequency_ratio"),
        listed(damping, "damping"),
    )
    text = watched(lambda watch: _core.indices(watch, *axes, distance))
    return read_frame(text)


def compare_indices(results: xr.Dataset | PathName, **selection: Selector) -> Findings:
    """How well the indices predict a campaign's results, with a `figure()`. `selection` is as for `fit`."""
    return Findings._from(on_selection(results, selection, _core.compare_indices))
