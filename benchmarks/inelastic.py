#!/usr/bin/env python3
"""The grid of examples/inelastic.toml, against the first release and OpenSeesPy, on one core each.

Usage: inelastic.py PROGRAM [--sample N]

All are timed in CPU seconds. eccentra's time is that of the whole `run` command with its default settings:
every variable, the symmetric and the elastic companions, and the passes that estimate each error.
OpenSeesPy's is that of building and stepping the model once, for a seeded sample of the same analyses.
Errors are those of the four peak displacements, against a run at a tolerance of 1e-5, to which OpenSeesPy
converges.
"""

import argparse
import math
import random
import tempfile
from pathlib import Path

import last_release
import numpy as np
import openseespy.opensees as ops
from campaigns import EXAMPLE_AXES, convert_suite, run_campaign, stored_rows
from processes import judge
from yielding_peer import DAMPING, TOLERANCE, Analysis, Array, contest

VARIABLES = ("flexible_edge", "stiff_edge", "translation", "twist")


def run_storeys(
    program: Path, results: Path, rule: str, axes: dict[str, list[float]], files: str, tolerance: float
) -> float:
    model = f'kind = "inelastic-plan"\nhysteresis = "{rule}"'
    return run_campaign(program, results, model, {"damping": [DAMPING]} | axes, files, tolerance)


def stored_peaks(program: Path, results: Path, analysis: Analysis) -> tuple[Array, float]:
    (row,) = stored_rows(
        program, results, analysis.record, {axis: getattr(analysis, axis) for axis in EXAMPLE_AXES}
    )
    if float(row["status"]) != 0:
        raise SystemExit(f"no answer for {analysis}")
    return np.array([[float(row[name]) for name in VARIABLES]]), float(row["spectral_displacement"])


def converged_peaks(program: Path, folder: Path, analysis: Analysis) -> tuple[Array, float]:
    axes = {axis: [getattr(analysis, axis)] for axis in EXAMPLE_AXES}
    run_storeys(program, folder / "one.h5", analysis.rule, axes, f"records/{analysis.record.name}", 1e-5)
    return stored_peaks(program, folder / "one.h5", analysis)


def against_the_release(program: Path, folder: Path) -> None:
    programs = [program, last_release.build(last_release.FIRST) / "eccentra"]
    for tolerance in (TOLERANCE, 0.001):
        turns = [
            [
                run_storeys(one, folder / "all.h5", "bilinear", EXAMPLE_AXES, "records/*.csv", tolerance)
                for one in programs
            ]
            for _ in range(2)
        ]
        now, then = map(min, zip(*turns, strict=True))
        print(f"bilinear at a tolerance of {tolerance}: {now:.2f} s, and {then:.2f} s in the first release")
        judge("times the first release", then / now, ".2f", least=2)


def against_opensees(program: Path, folder: Path, records: list[Path], rule: str, size: int) -> None:
    count = len(records) * math.prod(map(len, EXAMPLE_AXES.values()))
    own = run_storeys(program, folder / "all.h5", rule, EXAMPLE_AXES, "records/*.csv", TOLERANCE) / count
    chance = random.Random(1)
    sample = []
    for i in range(size):
        period, reduction, eccentricity, ratio = map(chance.choice, EXAMPLE_AXES.values())
        sample.append(Analysis(records[i % len(records)], rule, period, reduction, eccentricity, ratio))
    truths = {analysis: converged_peaks(program, folder, analysis) for analysis in sample}
    print(f"\n{rule}: {count} analyses under {len(records)} records; errors from {len(truths)} of them")
    contest(
        folder,
        own,
        lambda analysis: stored_peaks(program, folder / "all.h5", analysis)[0],
        truths,
        [28, 56, 113, 160, 226, 320, 452, 640, 905],
        1000,
    )


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("program", type=Path, help="the eccentra program")
    parser.add_argument("--sample", type=int, default=38, help="how many analyses OpenSeesPy repeats")
    arguments = parser.parse_args()
    program = arguments.program.resolve()
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        ops.logFile(str(folder / "opensees.log"), "-noEcho")
        records = convert_suite(program, "starter", folder)
        against_the_release(program, folder)
        for rule in ("bilinear", "peak-oriented"):
            against_opensees(program, folder, records, rule, arguments.sample)


if __name__ == "__main__":
    main()
