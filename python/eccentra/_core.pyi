"""The extension in python/binding. Its arguments are positional, and paths are bytes."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

class Watch:
    def stop(self) -> None: ...
    def take_messages(self) -> list[tuple[str, bool]]: ...
    def take_progress(self) -> tuple[float, float, float, float] | None: ...

class FitSettings:
    def __init__(
        self, sigmas: float, resamples: int, seed: int, confidence: float, precision: float, unit: str, /
    ) -> None: ...

class SelectedResults:
    def __init__(
        self,
        watch: Watch,
        file: bytes,
        ranges: dict[str, list[tuple[float, float]]],
        patterns: dict[str, list[str]],
        grouping: str | None,
        equal_events: bool,
        edge: str,
        pooling: str,
        /,
    ) -> None: ...
    def fit(self, settings: FitSettings, /) -> tuple[str, str]: ...
    def check(
        self,
        text: str | None,
        function: Callable[[list[float]], float] | None,
        variables: list[str],
        provision: str | None,
        files: list[bytes],
        fit: FitSettings,
        accidental: float | None,
        everywhere: bool,
        /,
    ) -> tuple[str, str]: ...
    def report(
        self, source: bytes, folder: bytes, fit: FitSettings, overlay: str | None, files: list[bytes], /
    ) -> None: ...

def version() -> str: ...
def set_module_folder(folder: bytes, /) -> None: ...
def readable_duration(seconds: float, /) -> str: ...
def verify_results(file: bytes, /) -> None: ...
def run(
    watch: Watch,
    path: bytes,
    text: str | None,
    arrays: list[Any],
    output: bytes,
    backend: str,
    devices: list[str],
    threads: int,
    restart: bool,
    force: bool,
    /,
) -> None: ...
def read_records(watch: Watch, table: str, arrays: list[Any], /) -> list[dict[str, Any]]: ...
def suites() -> list[tuple[str, int, str, bool]]: ...
def fetch(watch: Watch, suites: list[str], wheels: list[bytes], python: bytes, /) -> None: ...
def select_suite(
    watch: Watch,
    table: str,
    arrays: list[Any],
    options: dict[str, Any],
    ranges: dict[str, list[tuple[float, float]]],
    patterns: dict[str, list[str]],
    output: bytes | None,
    /,
) -> tuple[str, str, list[dict[str, Any]]]: ...
def spectra(
    watch: Watch,
    table: str,
    arrays: list[Any],
    periods: list[float] | None,
    dampings: list[float],
    agency: bool,
    rotd: bool,
    /,
) -> str: ...
def peaks(
    watch: Watch,
    table: str,
    arrays: list[Any],
    systems: Sequence[Sequence[NDArray[np.float64]]],
    modes: int | None,
    solver: dict[str, Any],
    /,
) -> tuple[list[str], bytearray, bytearray]: ...
