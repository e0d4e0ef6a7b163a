"""Results files as xarray datasets, and datasets as files again."""

from __future__ import annotations

import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import h5py
import numpy as np
import xarray as xr

from . import _core
from ._selection import NUMBER_FIELDS, TEXT_FIELDS
from ._waiting import watched
from .errors import InputError
from .records import PathName

LARGEST_LOADED = 1_000_000_000  # bytes
RECORD_COLUMNS = ["source", "group", "processing", "synthetic", "checksum", "dt", "samples", "pga"]
OPTIONAL_COLUMNS = [f"record_{name}" for name in TEXT_FIELDS + NUMBER_FIELDS]


def open(path: PathName) -> xr.Dataset:
    """The results in a file that `run` wrote. One of more than a gigabyte is read only as it is used."""
    watched(lambda _: _core.verify_results(os.fsencode(path)))
    small = os.path.getsize(path) <= LARGEST_LOADED
    results = load(path) if small else xr.open_dataset(path, engine="h5netcdf")
    results.encoding["source"] = os.path.abspath(path)
    return results


def load(path: PathName) -> xr.Dataset:
    """Gives what xarray.load_dataset does, in a small part of its time, since the layout is known."""
    try:
        with h5py.File(path, "r", locking=False) as file:
            attributes = {key: decoded(value) for key, value in file.attrs.items()}
            dimensions = ["record", *attributes["grid_axes"].split()]
            variables = {name: read_variable(name, stored, dimensions) for name, stored in file.items()}
    except OSError as error:
        raise InputError(
            f"{os.fspath(path)}: the file is damaged or unfinished ({error}). Restore it from a copy, or run "
            "the campaign again"
        ) from None
    return xr.Dataset(variables, attrs=attributes)


def decoded(value: Any) -> Any:  # noqa: ANN401
    return value.decode(errors="replace") if isinstance(value, bytes) else value


def read_variable(name: str, stored: h5py.Dataset, dimensions: list[str]) -> xr.Variable:
    values = stored[()]
    if values.dtype == object:
        values = np.array([decoded(text) for text in values])
    attributes = stored.attrs
    labels = {key: decoded(attributes[key]) for key in ("long_name", "units") if key in attributes}
    return xr.Variable([name] if name in dimensions else dimensions[: values.ndim], values, labels)


@contextmanager
def as_file(results: xr.Dataset | PathName) -> Iterator[PathName]:
    """A dataset may have been cut, joined or edited since it was read, so it is written out as it now is."""
    if not isinstance(results, xr.Dataset):
        yield results
        return
    if "grid_axes" not in results.attrs:
        raise InputError(
            "the dataset lacks the attributes of results; give one from eccentra.run or eccentra.open"
        )
    dimensions = ["record", *results.attrs["grid_axes"].split()]
    outputs = [name for name in results.attrs["outputs"].split() if name in results]
    columns = [f"record_{name}" for name in RECORD_COLUMNS]
    columns += [name for name in OPTIONAL_COLUMNS if name in results.variables]
    shapes = dict.fromkeys(outputs, dimensions) | dict.fromkeys(columns, dimensions[:1])
    shapes |= {"spectral_displacement": dimensions[:3]} | {name: [name] for name in dimensions}
    with TemporaryDirectory(prefix="eccentra-") as folder:
        path = Path(folder, "dataset")
        with h5py.File(path, "w") as file:
            file.attrs.update(results.attrs | {"outputs": " ".join(outputs)})
            file.attrs.pop("text_checksum", None)
            for name in reversed(shapes):
                write_variable(file, results, name, shapes[name])
        yield path


def write_variable(file: h5py.File, results: xr.Dataset, name: str, dimensions: list[str]) -> None:
    if name not in results.variables:
        raise InputError(
            f"the dataset has lost {name}; narrow results with sel or isel, and keep all the rest"
        )
    variable = results.variables[name]
    picked = {dimension for dimension in dimensions if dimension not in results.dims}  # as by sel(period=1)
    if set(variable.dims) != set(dimensions) - picked:
        raise InputError(f"the dataset's {name} has the dimensions {variable.dims}, not {tuple(dimensions)}")
    if dimensions == [name] and len(set(variable.values.flat)) < variable.size:
        raise InputError(f"the dataset repeats a {name}, which would count twice; drop or rename one")
    if name.removeprefix("record_") in TEXT_FIELDS:
        variable = variable.copy(data=np.where(variable.isnull(), "", variable.values).astype(str))
    if variable.size == 0 or (name not in OPTIONAL_COLUMNS and variable.isnull().any()):
        raise InputError(f"the dataset's {name} is empty or has missing values; select a whole block")
    values = xr.DataArray(variable).expand_dims(list(picked)).transpose(*dimensions).values
    if values.dtype.kind in "OUT":
        values = values.astype(h5py.string_dtype())
    stored = file.create_dataset(name, data=values)
    stored.attrs.update(
        {"long_name": variable.attrs.get("long_name", name), "units": variable.attrs.get("units", "")}
    )
