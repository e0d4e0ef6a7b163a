"""Suites of records: the standard ones, and ones chosen and scaled to a code's spectrum."""

from __future__ import annotations

import os
from collections.abc import Iterable
from typing import Any, Literal

import pandas as pd
from numpy.typing import ArrayLike

from . import _core
from ._answers import Findings
from ._selection import is_field, several, split_selection
from ._waiting import watched
from .records import PathName, Record, Records, doubles, record_from, records_text, require_free


def suites() -> pd.DataFrame:
    """The suites that `fetch` can install."""
    return pd.DataFrame(_core.suites(), columns=["name", "records", "description", "installed"]).set_index(
        "name"
    )


def fetch(*names: str, wheels: PathName | Iterable[PathName] = ()) -> None:
    """Installs suites of real records; by default "starter" and "pairs".

    Args:
        wheels: Wheels that were downloaded elsewhere, to use in place of the network.
    """
    files = [os.fsencode(wheel) for wheel in several(wheels)]
    watched(lambda watch: _core.fetch(watch, list(names), files))


class ScaledSuite(Findings):
    """What `select_records` chose. It is true if the code's rules are met."""

    records: list[Record]
    """The scaled components, for a campaign's "records"."""

    def __bool__(self) -> bool:
        return bool(self["met"])


def select_records(
    records: Records | None = None,
    *,
    target: PathName | tuple[ArrayLike, ArrayLike],
    period: ArrayLike | None = None,
    periods: tuple[float, float] | None = None,
    count: int | None = None,
    pairs: bool = False,
    rule: Literal["asce7", "ec8", "ec8-2024"] | None = None,
    measure: Literal["rotd100", "mean", "geomean"] | None = None,
    max_scale: float | None = None,
    min_scale: float | None = None,
    max_per_event: int | None = None,
    sds: float | str | None = None,
    sd1: float | str | None = None,
    tl: float | None = None,
    level: Literal["mce", "design"] | None = None,
    ag: float | str | None = None,
    type: int | None = None,
    ground: str | None = None,
    s_alpha: float | str | None = None,
    s_beta: float | str | None = None,
    target_units: str | None = None,
    target_column: str | int | None = None,
    output: PathName | None = None,
    force: bool = False,
    **options: Any,  # noqa: ANN401
) -> ScaledSuite:
    """Chooses records and scales them to a spectrum. The options are those of `eccentra records select`.

    Args:
        target: "asce7", "ec8", "ec8-2024", the file of a table, or periods [s] and accelerations [m/s²].
        period: The building's first period, or several, from which the code gives the range.
        periods: Or the two ends of that range.
        sds, sd1, ag, s_alpha, s_beta: In g, as codes give them, or as text with a unit: "2.5 m/s2".
        output: Where to write the suite as a list of records.
        records, options: As for `read_records`; and `event`, `magnitude` and the like, as for `fit`.
    """
    request: dict[str, Any] = {"rule": rule, "measure": measure, "count": count, "pairs": pairs, "tl": tl}
    request |= {"max_scale": max_scale, "min_scale": min_scale, "max_per_event": max_per_event}
    request |= {"level": level, "type": type, "ground": ground, "target_units": target_units}
    request["target_column"] = None if target_column is None else str(target_column)
    accelerations = {"sds": sds, "sd1": sd1, "ag": ag, "s_alpha": s_alpha, "s_beta": s_beta}
    request |= {key: str(value) for key, value in accelerations.items() if value is not None}
    for key, value in (("period", period), ("periods", periods)):
        request[key] = None if value is None else doubles(value, key).ravel().tolist()
    if isinstance(target, (str, os.PathLike)):
        request["target"] = os.fsencode(target)
    else:
        request["table"] = [doubles(column, "target").tolist() for column in target]
    if output is not None:
        require_free(output, force)
    file = None if output is None else os.fsencode(output)
    ranges, patterns = split_selection({key: options.pop(key) for key in list(options) if is_field(key)})
    with records_text(records, options) as (toml, arrays):
        answer, scaled = watched(
            lambda watch: _core.select_suite(watch, toml, arrays, request, ranges, patterns, file)
        )
    suite = ScaledSuite._from(answer)
    suite.records = [record_from(fields) for fields in scaled]
    return suite
