"""Earthquake time-history campaigns on torsionally coupled buildings. Units are SI.

>>> results = eccentra.run("campaign.toml")
>>> eccentra.check(results, lambda e: e * (2.6 - 1.8 * e))
"""

import os

from . import _core
from .campaigns import run
from .datasets import open
from .errors import InputError, InputWarning, RunError
from .findings import Findings, Verdict, check, fit, report
from .progress import Progress
from .records import Record, read_records
from .responses import peaks, spectrum
from .selecting import ScaledSuite, fetch, select_records, suites

__all__ = [
    "Findings",
    "InputError",
    "InputWarning",
    "Progress",
    "Record",
    "RunError",
    "ScaledSuite",
    "Verdict",
    "check",
    "fetch",
    "fit",
    "open",
    "peaks",
    "read_records",
    "report",
    "run",
    "select_records",
    "spectrum",
    "suites",
]
__version__ = _core.version()

_core.set_module_folder(os.fsencode(os.path.join(os.path.dirname(_core.__file__), "lib", "eccentra")))
