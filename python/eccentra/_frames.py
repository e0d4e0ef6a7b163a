"""The library's CSV as pandas tables."""

from __future__ import annotations

import io
from pathlib import Path
from typing import Any

import pandas as pd

TEXT_COLUMNS = ["group", "record", "event", "station"]
# Later versions keep every digit unasked.
EVERY_DIGIT = (
    {"float_precision": "round_trip"} if tuple(map(int, pd.__version__.split(".")[:2])) < (3, 1) else {}
)


def read_frame(source: str | Path, **options: Any) -> pd.DataFrame:  # noqa: ANN401
    """Of text, or of a file. Names stay text, and lose the apostrophe that guards them in a spreadsheet."""
    options |= {
        "keep_default_na": False,
        "na_values": ["", "nan"],
        "encoding_errors": "replace",
        **EVERY_DIGIT,
    }
    stream = io.StringIO(source) if isinstance(source, str) else source
    table = pd.read_csv(stream, dtype=dict.fromkeys(TEXT_COLUMNS, str), **options)
    for name in table.columns.intersection(TEXT_COLUMNS):
        table[name] = table[name].fillna("").str.replace(r"^'(?=[=+\-@])", "", regex=True)
    return table
