#!/usr/bin/env python3
"""A campaign on yielding storeys, against OpenSeesPy, on one core each and at equal accuracy.

Usage: inelastic.py PROGRAM [--suite NAME] [--sample N]

Both programs are timed in CPU seconds. eccentra's time is that of the whole `run` command with its default
settings: every variable, the symmetric and the elastic companions, and the check of each analysis at twice
the step. OpenSeesPy's is that of building and stepping the model once, for a seeded sample of the same
analyses, with one envelope recorder and no free vibration. Its step is the longest that puts a given number
in the shortest period, and is never longer than the record's; that number rises until its worst error in
the sample is no larger than eccentra's. The ratio at which it first comes within eccentra's tolerance is
given too. Errors are those of the four peak displacements, against a run at a tolerance of 1e-5, to which
OpenSeesPy converges.
"""

import argparse
import math
import random
import statistics
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

import openseespy.opensees as ops
from campaigns import convert_suite, read_ground, run_campaign, stored_rows
from processes import judge

DAMPING = 0.05
TOLERANCE = 0.01
INERTIA = 2 / 3  # of a square floor about its middle, for a unit mass and a half-width of 1
AXES = {
    "period": [round(0.2 * step, 1) for step in range(1, 11)],
    "strength_reduction": [1.0, 2.0, 4.0, 6.0],
    "eccentricity": [0.02, 0.05, 0.1, 0.15, 0.2, 0.25, 0.3, 0.4],
    "frequency_ratio": [round(0.1 * step, 1) for step in range(6, 21)],
}
VARIABLES = ("flexible_edge", "stiff_edge", "translation", "twist")
STEPS_A_PERIOD = (28, 40, 56, 80, 113, 160, 226, 320, 452)


@dataclass(frozen=True)
class Analysis:
    record: Path
    period: float
    strength_reduction: float
    eccentricity: float
    frequency_ratio: float


@dataclass(frozen=True)
class Peaks:
    displacements: list[float]
    spectral: float


def run_storeys(
    program: Path, results: Path, rule: str, axes: dict[str, list[float]], files: str, tolerance: float
) -> float:
    model = f'kind = "inelastic-plan"\nhysteresis = "{rule}"'
    return run_campaign(program, results, model, {"damping": [DAMPING]} | axes, files, tolerance)


def stored_peaks(program: Path, results: Path, analysis: Analysis) -> Peaks:
    (row,) = stored_rows(program, results, analysis.record, {axis: getattr(analysis, axis) for axis in AXES})
    if float(row["status"]) != 0:
        raise SystemExit(f"no answer for {analysis}")
    return Peaks([float(row[name]) for name in VARIABLES], float(row["spectral_displacement"]))


def converged_peaks(program: Path, folder: Path, rule: str, analysis: Analysis) -> Peaks:
    axes = {axis: [getattr(analysis, axis)] for axis in AXES}
    run_storeys(program, folder / "one.h5", rule, axes, f"records/{analysis.record.name}", 1e-5)
    return stored_peaks(program, folder / "one.h5", analysis)


def frequencies(analysis: Analysis) -> tuple[float, float]:
    share = 1 - analysis.eccentricity**2 / INERTIA
    half_sum = (1 + analysis.frequency_ratio**2) / (2 * share)
    half_gap = math.sqrt(half_sum**2 - analysis.frequency_ratio**2 / share)
    uncoupled = 2 * math.pi / analysis.period
    return uncoupled * math.sqrt(half_sum - half_gap), uncoupled * math.sqrt(half_sum + half_gap)


def build_storey(rule: str, analysis: Analysis, spectral: float) -> None:
    """One fibre section with no constraints: the fastest form found. Its three fibres are the elements."""
    stiffness = (2 * math.pi / analysis.period) ** 2
    yielding = spectral / analysis.strength_reduction
    force = stiffness * yielding
    ops.wipe()
    ops.model("basic", "-ndm", 2, "-ndf", 3)
    if rule == "bilinear":
        ops.uniaxialMaterial("ElasticPP", 1, stiffness, yielding)
    else:
        backbone = [force, yielding, force, 1e4 * yielding]
        ops.uniaxialMaterial("Hysteretic", 1, *backbone, *(-x for x in backbone), 1.0, 1.0, 0.0, 0.0, 0.4)
    ops.section("Fiber", 1, "-noCentroid")
    for place in (-1, 0, 1):
        ops.fiber(
            analysis.eccentricity - place * analysis.frequency_ratio * math.sqrt(1.5 * INERTIA), 0, 1 / 3, 1
        )
    ops.node(0, 0, 0)
    ops.fix(0, 1, 1, 1)
    ops.node(1, 0, 0, "-mass", 1, 0, INERTIA - analysis.eccentricity**2)
    ops.fix(1, 0, 1, 0)
    ops.element("zeroLengthSection", 1, 0, 1, 1, "-doRayleigh", 1)
    low, high = frequencies(analysis)
    ops.rayleigh(2 * DAMPING * low * high / (low + high), 0, 2 * DAMPING / (low + high), 0)
    ops.constraints("Plain")
    ops.numberer("Plain")
    ops.system("ProfileSPD")
    ops.test(
        "NormUnbalance", 1e-4 * force, 50
    )  # which takes one iteration unless an element changes its branch
    ops.algorithm("Newton")
    ops.integrator("Newmark", 0.5, 0.25)


def opensees_run(
    folder: Path, rule: str, analysis: Analysis, spectral: float, substeps: int, recorder: str
) -> float:
    """Returns the CPU time. The history that the errors come from runs on for two periods."""
    dt, ground = read_ground(analysis.record)
    rest = round(2 * analysis.period / dt) if recorder == "Node" else 0
    start = time.process_time()
    build_storey(rule, analysis, spectral)
    ops.recorder(
        recorder, "-file", str(folder / "motion.txt"), "-precision", 8, "-node", 1, "-dof", 1, 3, "disp"
    )
    ops.timeSeries("Path", 1, "-dt", dt, "-values", *ground, 0.0)
    ops.pattern("UniformExcitation", 1, 1, "-accel", 1)
    ops.analysis("Transient")
    if ops.analyze((len(ground) + rest) * substeps, dt / substeps) != 0:
        raise SystemExit("OpenSeesPy failed")
    ops.wipe()  # which closes the recorder
    return time.process_time() - start


def opensees_trial(folder: Path, rule: str, analysis: Analysis, truth: Peaks, substeps: int) -> float:
    """Returns the error."""
    opensees_run(folder, rule, analysis, truth.spectral, substeps, "Node")
    motion = [tuple(map(float, line.split())) for line in (folder / "motion.txt").read_text().splitlines()]
    peaks = [
        max(abs(sway + (place - analysis.eccentricity) * turn) for sway, turn in motion)
        for place in (1, -1, 0)
    ]
    return peak_error([*peaks, max(abs(turn) for _, turn in motion)], truth)


def peak_error(found: list[float], truth: Peaks) -> float:
    floor = 0.1 * max(truth.displacements)
    return max(abs(a - b) / max(b, floor) for a, b in zip(found, truth.displacements, strict=True))


def substeps_for(analysis: Analysis, dt: float, steps_a_period: int) -> int:
    return math.ceil(steps_a_period * dt * frequencies(analysis)[1] / (2 * math.pi))


def print_row(name: str, errors: list[float], seconds: float, own_seconds: float) -> None:
    accuracy = f"{statistics.median(errors):>13.1e}{max(errors):>12.1e}"
    print(f"{name:<32}{accuracy}{1e3 * seconds:>16.3f}{seconds / own_seconds:>16.0f}", flush=True)


def compare(program: Path, folder: Path, records: list[Path], rule: str, size: int) -> None:
    count = len(records) * math.prod(map(len, AXES.values()))
    own = run_storeys(program, folder / "all.h5", rule, AXES, "records/*.csv", TOLERANCE) / count
    chance = random.Random(1)
    sample = [Analysis(records[i % len(records)], *map(chance.choice, AXES.values())) for i in range(size)]
    truth = {analysis: converged_peaks(program, folder, rule, analysis) for analysis in sample}
    steps = {record: read_ground(record)[0] for record in records}

    print(f"\n{rule}: {count} analyses under {len(records)} records; errors from {len(truth)} of them")
    print(
        f"{'program':<32}{'median error':>13}{'worst error':>12}{'ms an analysis':>16}{'times eccentra':>16}"
    )
    errors = [peak_error(stored_peaks(program, folder / "all.h5", a).displacements, truth[a]) for a in truth]
    print_row("eccentra", errors, own, own)
    own_error = max(errors)
    judge("eccentra's worst error", own_error, ".1e", most=TOLERANCE)
    within_tolerance: list[float] = []
    tried: dict[tuple[Analysis, int], tuple[float, float]] = {}
    for steps_a_period in STEPS_A_PERIOD:
        trials = [(a, substeps_for(a, steps[a.record], steps_a_period)) for a in truth]
        for analysis, substeps in set(trials) - set(tried):
            seconds = opensees_run(folder, rule, analysis, truth[analysis].spectral, substeps, "EnvelopeNode")
            tried[analysis, substeps] = (
                opensees_trial(folder, rule, analysis, truth[analysis], substeps),
                seconds,
            )
        errors = [tried[trial][0] for trial in trials]
        each = statistics.mean(tried[trial][1] for trial in trials)
        print_row(f"OpenSeesPy, {steps_a_period} steps a period", errors, each, own)
        if max(errors) <= TOLERANCE:
            within_tolerance.append(each / own)
        if max(errors) <= min(own_error, TOLERANCE):
            print(f"With both merely within {TOLERANCE:.0%}, the ratio is {within_tolerance[0]:.0f}.")
            judge("times OpenSeesPy, at an equal worst error", each / own, ".0f", least=1000)
            return
    raise SystemExit(f"OpenSeesPy did not come within {own_error:.1e}")


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("program", type=Path, help="the eccentra program")
    parser.add_argument("--suite", default="starter", help="an installed suite of records")
    parser.add_argument("--sample", type=int, default=57, help="how many analyses OpenSeesPy repeats")
    arguments = parser.parse_args()
    program = arguments.program.resolve()
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        ops.logFile(str(folder / "opensees.log"), "-noEcho")
        records = convert_suite(program, arguments.suite, folder)
        for rule in ("bilinear", "peak-oriented"):
            compare(program, folder, records, rule, arguments.sample)


if __name__ == "__main__":
    main()
