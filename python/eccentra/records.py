"""Ground motions, from files and from arrays."""

from __future__ import annotations

import os
import sys
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from types import SimpleNamespace
from typing import Any, Literal, Union

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _core
from ._tables import as_toml
from ._waiting import watched
from .errors import InputError

if sys.version_info >= (3, 10):
    from dataclasses import KW_ONLY

PathName = Union[str, os.PathLike[str]]


def require_free(output: PathName, force: bool) -> None:
    if os.path.exists(output) and not force:
        raise InputError(f"{os.fspath(output)}: already exists; choose another name, or pass force=True")


def doubles(values: ArrayLike, name: str) -> NDArray[np.float64]:
    """Refuses what NumPy would convert with a loss: complex numbers and masked values."""
    if isinstance(values, np.ma.MaskedArray) and np.any(values.mask):
        raise InputError(f"{name} has masked values; fill them in")
    try:
        return np.asarray(values).astype(np.float64, order="C", casting="same_kind", copy=False)
    except (TypeError, ValueError):
        raise InputError(f"{name} must be an array of real numbers") from None


@dataclass(frozen=True, eq=False)
class Record:
    """One channel of ground acceleration [m/s²] at a uniform step `dt` [s]."""

    acceleration: NDArray[np.float64] = field(repr=False)
    dt: float
    name: str = ""
    if sys.version_info >= (3, 10):
        _: KW_ONLY
    direction: str = ""
    """The channel's label, such as "090"."""
    orientation: Literal["unknown", "horizontal", "vertical"] = "unknown"
    group: str = field(default="", repr=False)
    """Shared by the components of one recording, and by nothing else."""
    source: str = field(default="", repr=False)
    format: str = field(default="", repr=False)
    processing: str = field(default="", repr=False)
    synthetic: bool = field(default=False, repr=False)
    uncorrected: bool = field(default=False, repr=False)
    start: float | None = field(default=None, repr=False)
    """Of the first sample [s since 1970], where components may differ in it."""
    azimuth: float | None = field(default=None, repr=False)
    """[degrees clockwise from north], where the file gives it apart from the label."""
    event: str = field(default="", repr=False)
    """The same text for every record of one earthquake."""
    station: str = field(default="", repr=False)
    magnitude: float | None = field(default=None, repr=False)
    distance: float | None = field(default=None, repr=False)
    """[km] to the rupture where that is given, and else to the epicentre."""
    vs30: float | None = field(default=None, repr=False)
    """[m/s]"""

    def __post_init__(self) -> None:
        name = f"the array '{self.name}'" if self.name else "a record's acceleration"
        object.__setattr__(self, "acceleration", doubles(self.acceleration, name))
        if self.acceleration.ndim != 1:
            raise InputError(f"{name} has the shape {self.acceleration.shape}; give one row of samples")
        if not self.dt > 0:
            raise InputError(f"dt is {self.dt}; it must be greater than 0")
        if self.orientation not in ("unknown", "horizontal", "vertical"):
            raise InputError(
                f"orientation is {self.orientation!r}; choose from: unknown, horizontal, vertical"
            )

    @property
    def time(self) -> NDArray[np.float64]:
        """Of each sample [s], from 0."""
        return np.arange(len(self.acceleration), dtype=np.float64) * self.dt


Motion = Union[Record, ArrayLike]
Records = Union[PathName, Motion, Iterable[PathName], Iterable[Motion], Mapping[str, Motion]]


def record_from(fields: Mapping[str, Any]) -> Record:
    """From what the extension gives."""
    return Record(**{**fields, "acceleration": np.frombuffer(fields["acceleration"])})


def named_arrays(arrays: Any) -> list[SimpleNamespace]:  # noqa: ANN401
    """The fields of each record, for the extension. A `dt` of 0 marks bare numbers."""
    if isinstance(arrays, Mapping):
        named = [(str(name), array) for name, array in arrays.items()]
    else:
        if getattr(arrays, "ndim", 0) == 2 and arrays.shape[0] > arrays.shape[1]:
            raise InputError(
                f"the array has the shape {arrays.shape}, but each row must be one record; transpose it, "
                "leave out any times, or give a list of arrays"
            )
        items = [arrays] if isinstance(arrays, Record) else list(arrays)
        if items and not isinstance(items[0], Record) and np.ndim(items[0]) == 0:
            items = [arrays]
        named = [(item.name if isinstance(item, Record) else "", item) for item in items]
    if not named:
        raise InputError("there are no records; give at least one")
    fields = []
    for number, (name, array) in enumerate(named, 1):
        name = name or f"record_{number}"
        record = array if isinstance(array, Record) else Record(array, 1.0, name)
        fields.append(
            SimpleNamespace(**vars(record) | {"name": name, "dt": record.dt if record is array else 0})
        )
    return fields


def split_table(table: Mapping[str, Any]) -> tuple[dict[str, Any], list[SimpleNamespace]]:
    """A [records] table with only the names of its arrays, and the arrays."""
    if table.get("arrays") is None:
        return dict(table), []
    arrays = named_arrays(table["arrays"])
    return {**table, "arrays": [array.name for array in arrays]}, arrays


def records_table(records: Records | None, options: Mapping[str, Any]) -> dict[str, Any]:
    """The [records] table that names `records`, be they files or arrays."""
    if records is None:
        return dict(options)
    given: Any = [records] if isinstance(records, (str, os.PathLike, Record)) else records
    if not isinstance(given, Mapping) and not hasattr(given, "__array__"):
        given = list(given)
        are_paths = {isinstance(item, (str, os.PathLike)) for item in given}
        if are_paths == {True, False}:
            raise InputError("files and arrays are mixed; read the files with read_records first")
        if are_paths == {True}:
            return {**options, "files": given}
    return {**options, "arrays": given}


@contextmanager
def records_text(records: Records | None, options: Mapping[str, Any]) -> Iterator[tuple[str, list[Any]]]:
    """`records` as the library takes them: the text of their [records] table, and their arrays."""
    table, arrays = split_table(records_table(records, options))
    with as_toml(table, "records") as text:
        yield text, arrays


def read_records(records: Records | None = None, **options: Any) -> list[Record]:  # noqa: ANN401
    """Reads and checks ground motions, as a campaign does.

    Args:
        records: Files, globs, folders or archives; or arrays, which are checked and processed likewise.
        options: Any key of a campaign's [records] table, such as `suite="starter"`, `units="g"`,
            `highpass=0.1` or `vertical=True`.
    """
    with records_text(records, options) as (text, arrays):
        found = watched(lambda watch: _core.read_records(watch, text, arrays))
    return [record_from(fields) for fields in found]
