"""Keyword arguments that choose records, and values of axes."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping
from typing import Any, Union

from numpy.typing import ArrayLike

from . import _core
from .errors import InputError
from .records import doubles

Selector = Union[ArrayLike, slice, Iterable[Union[float, slice]], Iterable[str], None]
Ranges = dict[str, list[tuple[float, float]]]
Patterns = dict[str, list[str]]

TEXT_FIELDS = ("event", "station")
NUMBER_FIELDS = ("magnitude", "distance", "vs30")


def several(given: Any) -> list[Any]:  # noqa: ANN401
    if hasattr(given, "__array__"):
        given = given.__array__().tolist()
    return list(given) if isinstance(given, Iterable) and not isinstance(given, str) else [given]


def interval(axis: str, item: float | slice) -> tuple[float, float]:
    if not isinstance(item, slice):
        item = slice(item, item)
    ends = doubles(
        [-math.inf if item.start is None else item.start, math.inf if item.stop is None else item.stop], axis
    )
    if item.step is not None or not ends[0] <= ends[1]:
        raise InputError(f"{axis} takes numbers, or ranges without a step such as slice(0.1, 0.5)")
    return float(ends[0]), float(ends[1])


def is_field(key: str) -> bool:
    """Whether a keyword is about the records' earthquakes or sites."""
    return key.removeprefix("exclude_") in TEXT_FIELDS + NUMBER_FIELDS


def split_selection(selection: Mapping[str, Selector]) -> tuple[Ranges, Patterns]:
    ranges: Ranges = {}
    patterns: Patterns = {}
    for key, value in selection.items():
        if value is None:
            continue
        items = several(value)
        if not items:
            if key.startswith("exclude"):
                continue
            raise InputError(f"{key} is empty, so nothing is selected; leave it out to select all")
        if key in ("record", "records", "exclude") or key.removeprefix("exclude_") in TEXT_FIELDS:
            patterns.setdefault("records" if key == "record" else key, []).extend(map(str, items))
        else:
            ranges[key] = [interval(key, item) for item in items]
    return ranges, patterns


def as_filter(
    selection: Mapping[str, Selector], group_by: str | None = None, equal_events: bool = False
) -> _core.Filter:
    return _core.Filter(*split_selection(selection), group_by, equal_events)
