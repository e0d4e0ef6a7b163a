"""One multi-storey building."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable, Mapping
from typing import Any, Literal, TypeVar

import pandas as pd

from . import _core
from ._answers import Findings
from ._frames import read_frame
from ._selection import several
from ._tables import as_toml
from ._waiting import watched
from .records import PathName, Records, records_text

Result = TypeVar("Result")
Direction = Literal["x", "y"]


def under_records(
    records: Records | None,
    options: Mapping[str, Any],
    work: Callable[[_core.Watch, tuple[str | None, list[Any]]], Result],
) -> Result:
    """Without records or options, the building's own are used."""
    if records is None and not options:
        return watched(lambda watch: work(watch, (None, [])))
    with records_text(records, options) as (text, arrays):
        return watched(lambda watch: work(watch, (text, arrays)))


class Building:
    """A building from a file, or from a dictionary of its tables. The methods are the `building` commands.

    Args:
        model: How members slope at the floors, in place of the file's choice.
        damping: Of every mode, in place of the file's.
    """

    def __init__(
        self,
        building: PathName | Mapping[str, Any],
        *,
        model: str | None = None,
        damping: float | None = None,
    ) -> None:
        if isinstance(building, Mapping):
            with as_toml(building, "building") as text:
                self._open = watched(lambda watch: _core.open_building(watch, b"", text, model, damping))
        else:
            path = os.fsencode(building)
            self._open = watched(lambda watch: _core.open_building(watch, path, None, model, damping))

    def __repr__(self) -> str:
        return f"<eccentra.Building of {self._open.storeys()} storeys>"

    def modes(self, modes: int | None = None) -> Findings:
        """Periods, shapes and effective masses. `modes` is how many the text and the figure show."""
        return Findings._from(watched(lambda _: self._open.modes(modes)))

    def static(self) -> Findings:
        """Displacements, drifts, member shears and torques under its [loads]."""
        return Findings._from(watched(lambda _: self._open.static()))

    def eccentricity(self) -> Findings:
        """The static eccentricities by four definitions."""
        return Findings._from(watched(self._open.eccentricity))

    def spectrum(
        self,
        records: Records | None = None,
        *,
        direction: Direction = "y",
        rule: str = "cqc",
        provision: str | Iterable[str] = (),
        provisions: PathName | Iterable[PathName] = (),
        **options: Any,  # noqa: ANN401
    ) -> Findings:
        """The modal response to its [spectrum], or to that of records, beside provisions' static torques.

        Args:
            records, options: As for `read_records`.
            provision: Names of provisions to show storey by storey.
            provisions: Files of further provisions.
        """
        request: dict[str, Any] = {"direction": direction, "rule": rule, "provision": several(provision)}
        request["provisions"] = [os.fsencode(file) for file in several(provisions)]
        return Findings._from(
            under_records(records, options, lambda watch, given: self._open.spectrum(watch, *given, request))
        )

    def history(
        self,
        records: Records | None = None,
        *,
        direction: Direction | None = None,
        angle: float | None = None,
        pairs: bool = False,
        **options: Any,  # noqa: ANN401
    ) -> Findings:
        """Peak displacements, drifts, shears and torques under each record.

        Args:
            records, options: As for `read_records`; by default its own [records].
            direction, angle: Of the shaking, along an axis or in degrees anticlockwise from x; by default y.
            pairs: Apply the two horizontals of each recording together.
        """
        request = {"direction": direction, "angle": angle, "pairs": pairs}
        return Findings._from(
            under_records(
                records, options, lambda watch, given: self._open.shake(watch, *given, request).peaks()
            )
        )

    def series(
        self,
        records: Records | None = None,
        *,
        storey: int | None = None,
        direction: Direction | None = None,
        angle: float | None = None,
        pairs: bool = False,
        **options: Any,  # noqa: ANN401
    ) -> pd.DataFrame:
        """One storey's histories, by default the top one's, under one record or pair. See `history`."""
        request = {"direction": direction, "angle": angle, "pairs": pairs}
        text = under_records(
            records, options, lambda watch, given: self._open.shake(watch, *given, request).series(storey)
        )
        return read_frame(text, index_col=0)
