#!/usr/bin/env python3
"""A collapse study of deteriorating storeys, against OpenSeesPy, in CPU seconds on one core each.

Usage: collapse.py PROGRAM

eccentra's time is that of the whole `run`, with the symmetric buildings. OpenSeesPy repeats a seeded sample
by the usual search: it rises from first yield in steps of 10%, and halves the last step until it is under
2%. Each of its analyses has 56 steps in the shortest period, ends at a collapse, and otherwise runs on for
two periods.
"""

import dataclasses
import math
import random
import statistics
import sys
import tempfile
import time
from pathlib import Path

import openseespy.opensees as ops
from campaigns import convert_suite, read_ground, run_campaign, stored_rows
from processes import judge
from yielding_peer import BACKBONE, DAMPING, TOLERANCE, Analysis, start_analysis

RULE = "imk-peak-oriented"
STABILITY = 0.05
AXES = {
    "period": [0.5, 1.0, 1.5, 2.0],
    "eccentricity": [0.05, 0.1, 0.2, 0.3, 0.4],
    "frequency_ratio": [0.8, 1.0, 1.2, 1.4, 1.6],
}


def collapses(analysis: Analysis, spectral: float) -> bool:
    dt, ground = read_ground(analysis.record)
    substeps = analysis.substeps(56)
    far = 1.5 / STABILITY * spectral / analysis.strength_reduction
    start_analysis(analysis, spectral)
    for _ in range(round((len(ground) + 2 * analysis.period / dt) / 50)):
        if ops.analyze(50 * substeps, dt / substeps) != 0:
            raise SystemExit("OpenSeesPy failed")
        if max(map(abs, ops.nodeDisp(1))) > far:
            return True
    return False


def capacity(analysis: Analysis, spectral: float) -> float:
    def falls(reduction: float) -> bool:
        return collapses(dataclasses.replace(analysis, strength_reduction=reduction), spectral)

    high = next(1.1**rung for rung in range(1, 60) if falls(1.1**rung))
    low = high / 1.1
    while high > 1.02 * low:
        middle = math.sqrt(low * high)
        low, high = (low, middle) if falls(middle) else (middle, high)
    return math.sqrt(low * high)


def main(program: Path, folder: Path) -> None:
    ops.logFile(str(folder / "opensees.log"), "-noEcho")
    records = convert_suite(program, "starter", folder)
    fixed = {
        name: [value] for name, value in (BACKBONE | {"damping": DAMPING, "stability": STABILITY}).items()
    }
    model = f'kind = "inelastic-plan"\nhysteresis = "{RULE}"\n[collapse]'
    count = len(records) * math.prod(map(len, AXES.values()))
    own = run_campaign(program, folder / "all.h5", model, AXES | fixed, "records/*.csv", TOLERANCE) / count

    chance = random.Random(1)
    differences, seconds = [], []
    for record in records:
        point = {axis: chance.choice(values) for axis, values in AXES.items()}
        (row,) = stored_rows(program, folder / "all.h5", record, point)
        analysis = Analysis(
            record, RULE, point["period"], 1, point["eccentricity"], point["frequency_ratio"], 1, STABILITY
        )
        start = time.process_time()
        found = capacity(analysis, float(row["spectral_displacement"]))
        seconds.append(time.process_time() - start)
        differences.append(abs(found / float(row["collapse_reduction"]) - 1))
    print(f"eccentra: {count} capacities, at {1e3 * own:.2f} ms each")
    print(f"OpenSeesPy: {len(seconds)} of them, at {statistics.mean(seconds):.2f} s each")
    print(
        f"They differ by {statistics.median(differences):.2%} (median), and {max(differences):.2%} at most."
    )
    judge("times OpenSeesPy", statistics.mean(seconds) / own, ".0f", least=500)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as name:
        main(Path(sys.argv[1]).resolve(), Path(name))
