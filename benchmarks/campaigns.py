"""What the benchmarks against OpenSeesPy share: eccentra's side, and the records."""

import csv
import functools
import io
from pathlib import Path

from processes import measure

# Those of examples/inelastic.toml.
EXAMPLE_AXES = {
    "period": [round(0.2 * step, 1) for step in range(1, 11)],
    "strength_reduction": [1.0, 2.0, 4.0, 6.0],
    "eccentricity": [0.02, 0.05, 0.1, 0.15, 0.2, 0.25, 0.3, 0.35, 0.4],
    "frequency_ratio": [round(0.1 * step, 1) for step in range(6, 21)],
}


def convert_suite(program: Path, suite: str, folder: Path) -> list[Path]:
    """Writes a suite into the folder's records/, as files that both programs read."""
    measure(program, "records", "convert", "--suite", suite, "-o", folder / "records")
    return sorted((folder / "records").glob("*.csv"))


@functools.cache
def read_ground(path: Path) -> tuple[float, list[float]]:
    """The step and the samples of one of those files."""
    rows = [line.split(",") for line in path.read_text().splitlines() if line[:1].isdigit()]
    return float(rows[1][0]) - float(rows[0][0]), [float(row[1]) for row in rows]


def run_campaign(
    program: Path, results: Path, model: str, axes: dict[str, list[float]], files: str, tolerance: float
) -> float:
    """CPU seconds on one thread. `model` holds the lines of the [model] table."""
    grid = "".join(f"{name} = {values}\n" for name, values in axes.items())
    campaign = results.with_suffix(".toml")
    campaign.write_text(
        f'[model]\n{model}\n[grid]\n{grid}[records]\nfiles = ["{files}"]\n[solver]\ntolerance = {tolerance}\n'
    )
    options = ["--force", "--backend", "cpu", "--threads", "1"]
    return measure(program, "run", campaign, "-o", results, *options).processor_seconds


def stored_rows(program: Path, results: Path, record: Path, point: dict[str, float]) -> list[dict[str, str]]:
    """What `export` gives for one record at one point of the grid."""
    where = [word for axis, value in point.items() for word in ("--where", f"{axis}={value}")]
    text = measure(program, "export", results, "--records", record.stem, *where).output
    return list(csv.DictReader(io.StringIO(text)))
