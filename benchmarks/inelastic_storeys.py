#!/usr/bin/env python3
"""Twelve yielding storeys against OpenSeesPy, on one core each, and how the time grows with the height.

Usage: inelastic_storeys.py PROGRAM

The method is that of inelastic.py. Errors are those of every storey's drift at both edges.
"""

import math
import random
import sys
import tempfile
from pathlib import Path

import numpy as np
import openseespy.opensees as ops
from campaigns import convert_suite, run_campaign, stored_rows
from yielding_peer import DAMPING, TOLERANCE, Analysis, Array, contest

MODEL = 'kind = "inelastic-building"\ndamping_model = "rayleigh"\nload_pattern = "triangular"'
AXES = {
    "period": [1.2],
    "strength_reduction": [2.0, 4.0],
    "eccentricity": [0.05, 0.1, 0.15, 0.2, 0.25, 0.3],
    "frequency_ratio": [0.8, 0.9, 1.0, 1.1, 1.2],
}
SAMPLE = 6


def run_towers(
    program: Path, results: Path, storeys: int, axes: dict[str, list[float]], files: str, tolerance: float
) -> float:
    """CPU seconds an analysis under one record."""
    seconds = run_campaign(
        program, results, MODEL, {"damping": [DAMPING], "storeys": [float(storeys)]} | axes, files, tolerance
    )
    return seconds / math.prod(map(len, axes.values()))


def stored_drifts(program: Path, results: Path, analysis: Analysis) -> tuple[Array, float]:
    rows = stored_rows(program, results, analysis.record, {axis: getattr(analysis, axis) for axis in AXES})
    drifts = np.array([[float(row["flexible_drift"]), float(row["stiff_drift"])] for row in rows])
    return drifts, float(rows[0]["spectral_displacement"])


def main(program: Path, folder: Path) -> None:
    ops.logFile(str(folder / "opensees.log"), "-noEcho")
    records = convert_suite(program, "starter", folder)
    own = run_towers(program, folder / "all.h5", 12, AXES, "records/*.csv", TOLERANCE) / len(records)
    chance = random.Random(1)
    truths = {}
    for record in chance.sample(records, SAMPLE):
        period, reduction, eccentricity, ratio = map(chance.choice, AXES.values())
        analysis = Analysis(record, "bilinear", period, reduction, eccentricity, ratio, storeys=12)
        axes = {axis: [getattr(analysis, axis)] for axis in AXES}
        run_towers(program, folder / "one.h5", 12, axes, f"records/{record.name}", 1e-5)
        truths[analysis] = stored_drifts(program, folder / "one.h5", analysis)
    contest(
        folder,
        own,
        lambda analysis: stored_drifts(program, folder / "all.h5", analysis)[0],
        truths,
        [320, 640, 905, 1280, 1810, 2560],
        300,
    )

    print(f"\n{'storeys':>8}{'period [s]':>12}{'ms an analysis':>16}")
    for storeys in (3, 6, 12, 24, 40):
        axes = AXES | {"period": [storeys / 10]}
        seconds = (
            own
            if storeys == 12
            else run_towers(program, folder / "all.h5", storeys, axes, "records/*.csv", TOLERANCE)
            / len(records)
        )
        print(f"{storeys:>8}{storeys / 10:>12}{1e3 * seconds:>16.2f}", flush=True)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as name:
        main(Path(sys.argv[1]).resolve(), Path(name))
