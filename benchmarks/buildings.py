#!/usr/bin/env python3
"""A campaign on twelve-storey buildings, against OpenSeesPy, on one core each and at equal accuracy.

Usage: buildings.py PROGRAM [--suite NAME]

Both programs are timed in CPU seconds. eccentra's time is that of the whole `run` command, with every
variable of every storey stored. OpenSeesPy's is that of building and stepping the model, for a seeded sample
of the same analyses. Errors are the worst relative ones in the edge drifts, shears and twists of all storeys,
against a run at a tolerance of 1e-6, to which OpenSeesPy converges as its step shrinks.
"""

import argparse
import math
import os
import random
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

os.environ["OMP_NUM_THREADS"] = os.environ["OPENBLAS_NUM_THREADS"] = "1"

import numpy as np
import openseespy.opensees as ops
from campaigns import convert_suite, read_ground, run_campaign, stored_rows

STOREYS = 12
DAMPING = 0.05
TOLERANCE = 1e-3
GRAVITY = 9.80665
INERTIA = 2 / 3  # of a square floor of unit mass and a half-width of 1
REST = 3.0  # [s] after the record, in which a peak may still come
SAMPLE = 6
MOST_SUBSTEPS = 64
AXES = {
    "period": [0.6, 0.9, 1.2, 1.5, 1.8],
    "eccentricity": [0.05, 0.1, 0.15, 0.2, 0.25, 0.3],
    "frequency_ratio": [0.7, 0.8, 0.9, 1.0, 1.1, 1.2, 1.4, 1.6],
}
VARIABLES = ("flexible_drift", "stiff_drift", "shear", "twist")


@dataclass(frozen=True)
class Analysis:
    record: Path
    period: float
    eccentricity: float
    frequency_ratio: float


def run_buildings(
    program: Path, results: Path, axes: dict[str, list[float]], files: str, tolerance: float
) -> float:
    model = 'kind = "building"\neccentric = "stiffness"\nfrequency_ratio_about = "mixed"'
    fixed: dict[str, list[float]] = {"storeys": [STOREYS], "damping": [DAMPING]}
    return run_campaign(program, results, model, fixed | axes, files, tolerance)


def stored_peaks(program: Path, results: Path, analysis: Analysis) -> list[float]:
    rows = stored_rows(program, results, analysis.record, {axis: getattr(analysis, axis) for axis in AXES})
    return [float(row[name]) for name in VARIABLES for row in rows]


def converged_peaks(program: Path, folder: Path, analysis: Analysis) -> list[float]:
    axes = {axis: [getattr(analysis, axis)] for axis in AXES}
    run_buildings(program, folder / "one.h5", axes, f"records/{analysis.record.name}", 1e-6)
    return stored_peaks(program, folder / "one.h5", analysis)


def build_model(analysis: Analysis) -> None:
    """One fibre section a storey, with no constraints: the fastest form found. Two fibres are the frames."""
    stiffness = (math.pi / analysis.period / math.sin(math.pi / (4 * STOREYS + 2))) ** 2
    radius = analysis.frequency_ratio * math.sqrt(INERTIA)
    ops.wipe()
    ops.model("basic", "-ndm", 2, "-ndf", 3)
    ops.uniaxialMaterial("Elastic", 1, stiffness)
    ops.section("Fiber", 1, "-noCentroid")
    for side in (-1, 1):
        ops.fiber(side * radius - analysis.eccentricity, 0, 0.5, 1)
    ops.node(0, 0, 0)
    ops.fix(0, 1, 1, 1)
    for floor in range(1, STOREYS + 1):
        ops.node(floor, 0, 0, "-mass", 1, 0, INERTIA)
        ops.fix(floor, 0, 1, 0)
        ops.element("zeroLengthSection", floor, floor - 1, floor, 1, "-doRayleigh", 1)
    ops.constraints("Plain")
    ops.numberer("Plain")
    ops.algorithm("Linear", "-factorOnce")
    ops.integrator("Newmark", 0.5, 0.25)


def step_through(dt: float, ground: list[float], substeps: int, rest: float) -> None:
    ops.timeSeries("Path", 1, "-dt", dt, "-values", *ground, 0.0)
    ops.pattern("UniformExcitation", 1, 1, "-accel", 1)
    ops.analysis("Transient")
    if ops.analyze(round(len(ground) + rest / dt) * substeps, dt / substeps) != 0:
        raise SystemExit("OpenSeesPy failed")
    ops.wipe()  # which closes the recorders


def opensees_peaks(folder: Path, analysis: Analysis, substeps: int) -> list[float]:
    """With the same damping in every mode, as in the campaign."""
    dt, ground = read_ground(analysis.record)
    build_model(analysis)
    ops.system("FullGeneral")
    ops.eigen("-fullGenLapack", 2 * STOREYS)
    ops.modalDamping(DAMPING)
    output = folder / "motion.txt"
    ops.recorder(
        "Node", "-file", str(output), "-precision", 10, "-nodeRange", 0, STOREYS, "-dof", 1, 3, "disp"
    )
    step_through(dt, ground, substeps, REST)

    weight = (math.pi / analysis.period / math.sin(math.pi / (4 * STOREYS + 2))) ** 2 / (STOREYS * GRAVITY)
    motion = np.loadtxt(output)
    drift, twist = np.diff(motion[:, 0::2]), np.diff(motion[:, 1::2])
    shear = weight * (drift + analysis.eccentricity * twist)
    series = np.hstack([drift - twist, drift + twist, shear, motion[:, 3::2]])  # in the order of VARIABLES
    return [float(peak) for peak in np.abs(series).max(axis=0)]


def opensees_seconds(folder: Path, analysis: Analysis, substeps: int) -> float:
    """At its quickest, which is less work than the above: Rayleigh damping, and so a banded matrix; one
    envelope recorder; no free vibration."""
    dt, ground = read_ground(analysis.record)
    start = time.process_time()
    build_model(analysis)
    ops.system("BandSPD")
    ops.rayleigh(0.3, 0, 0.002, 0)
    ops.recorder(
        "EnvelopeNode", "-file", str(folder / "peaks.txt"), "-nodeRange", 1, STOREYS, "-dof", 1, 3, "disp"
    )
    step_through(dt, ground, substeps, 0)
    return time.process_time() - start


def worst_error(found: list[list[float]], truth: list[list[float]]) -> float:
    return max(
        abs(a / b - 1) for own, true in zip(found, truth, strict=True) for a, b in zip(own, true, strict=True)
    )


def compare(program: Path, suite: str, folder: Path) -> None:
    records = convert_suite(program, suite, folder)
    count = len(records) * math.prod(map(len, AXES.values()))
    seconds = min(
        run_buildings(program, folder / "all.h5", AXES, "records/*.csv", TOLERANCE) for _ in range(2)
    )

    chance = random.Random(1)
    sample = [
        Analysis(record, *map(chance.choice, AXES.values())) for record in chance.sample(records, SAMPLE)
    ]
    truth = [converged_peaks(program, folder, analysis) for analysis in sample]
    own_error = worst_error(
        [stored_peaks(program, folder / "all.h5", analysis) for analysis in sample], truth
    )
    # OpenSeesPy's time goes with a record's length, so the sample's is scaled to the suite's mean.
    lengths = {record: len(read_ground(record)[1]) for record in records}
    scale = sum(lengths.values()) / len(records) / sum(lengths[analysis.record] for analysis in sample)

    print(f"{count} analyses of {STOREYS} storeys under {len(records)} records; errors from {SAMPLE} of them")
    print(f"{'program':<26}{'worst error':>12}{'ms an analysis':>16}{'times eccentra':>16}")
    print(f"{'eccentra':<26}{own_error:>12.1e}{1e3 * seconds / count:>16.3f}{1:>16}", flush=True)

    def try_substeps(substeps: int) -> tuple[float, float]:
        error = worst_error([opensees_peaks(folder, analysis, substeps) for analysis in sample], truth)
        each = scale * sum(opensees_seconds(folder, analysis, substeps) for analysis in sample)
        name = f"OpenSeesPy, dt / {substeps}"
        print(f"{name:<26}{error:>12.1e}{1e3 * each:>16.1f}{each * count / seconds:>16.0f}", flush=True)
        return error, each * count / seconds

    substeps = 1
    error, ratio = try_substeps(substeps)
    verdicts = []
    for goal, words in [(TOLERANCE, f"With both within {TOLERANCE:g}"), (own_error, "At equal error")]:
        while error > goal:
            substeps = math.ceil(substeps * math.sqrt(error / goal))  # the scheme is of second order
            if substeps > MOST_SUBSTEPS:
                raise SystemExit(f"OpenSeesPy does not come within {goal:.1e} in {MOST_SUBSTEPS} substeps")
            error, ratio = try_substeps(substeps)
        verdicts.append(f"{words}, eccentra is {ratio:.0f} times as fast.")
    print(*verdicts, sep="\n")


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("program", type=Path, help="the eccentra program")
    parser.add_argument("--suite", default="starter", help="an installed suite of records")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        ops.logFile(str(Path(folder) / "opensees.log"), "-noEcho")
        compare(arguments.program.resolve(), arguments.suite, Path(folder))


if __name__ == "__main__":
    main()
