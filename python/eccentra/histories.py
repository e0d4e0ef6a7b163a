"""The time histories of one analysis."""

from __future__ import annotations

import os
from collections.abc import Mapping
from contextlib import ExitStack
from typing import Any

import numpy as np
import xarray as xr

from . import _core
from ._selection import Selector, as_filter
from ._waiting import watched
from .campaigns import Campaign, campaign_text
from .datasets import as_file
from .errors import InputError


def analysis(
    source: xr.Dataset | Campaign, campaign: Campaign | None, selection: Mapping[str, Selector]
) -> _core.History:
    with ExitStack() as stack:
        file = path = text = None
        arrays: list[Any] = []
        if isinstance(source, xr.Dataset) or not isinstance(source, Mapping):
            file = os.fsencode(stack.enter_context(as_file(source)))
        elif campaign is None:
            campaign = source
        else:
            raise InputError("campaign goes with results, not with another campaign")
        if isinstance(campaign, Mapping):
            text, arrays = stack.enter_context(campaign_text(campaign))
        elif campaign is not None:
            path = os.fsencode(campaign)
        return watched(lambda watch: _core.history(watch, file, as_filter(selection), path, text, arrays))


def history(
    source: xr.Dataset | Campaign, *, campaign: Campaign | None = None, **selection: Selector
) -> xr.Dataset:
    """The ground's acceleration and each response of one analysis, over `time`.

    Each response has the attributes `peak` and `peak_time`.

    Args:
        source: Results, whose records are read again; or a campaign, as for `run`.
        campaign: That of the results, if its records have moved or were arrays.
        selection: One `record`, and one value of each axis that has several.
    """
    found = analysis(source, campaign, selection)
    series = found.series()
    time = np.frombuffer(series[0][3])
    variables = {}
    for name, long_name, units, stored, peak_at in series:
        values = np.frombuffer(stored)
        labels: dict[str, Any] = {"long_name": long_name or name, "units": units}
        if peak_at is not None:
            labels |= {"peak": abs(float(values[peak_at])), "peak_time": float(time[peak_at])}
        variables[name] = xr.Variable("time", values, labels)
    return xr.Dataset(variables, attrs={"title": found.title()})
