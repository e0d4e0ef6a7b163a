"""Yielding storeys in OpenSeesPy, and the contest with eccentra at equal error.

A storey is one fibre section with no constraints, the fastest form found, and its three fibres are the
elements. The damping is Rayleigh's, which for one storey's two modes is eccentra's modal damping.
"""

import math
import statistics
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import openseespy.opensees as ops
from campaigns import read_ground
from numpy.typing import NDArray
from processes import judge

DAMPING = 0.05
TOLERANCE = 0.01
INERTIA = 2 / 3  # of a square floor about its middle, for a unit mass and a half-width of 1
BACKBONE = {"hardening": 0.03, "capping_ductility": 4.0, "post_capping": 12.0, "energy_capacity": 150.0}

Array = NDArray[np.float64]


@dataclass(frozen=True)
class Analysis:
    record: Path
    rule: str
    period: float
    strength_reduction: float
    eccentricity: float
    frequency_ratio: float
    storeys: int = 1
    stability: float = 0

    def frequencies(self) -> tuple[float, float]:
        """Of the first two modes."""
        share = 1 - self.eccentricity**2 / INERTIA
        half_sum = (1 + self.frequency_ratio**2) / (2 * share)
        half_gap = math.sqrt(half_sum**2 - self.frequency_ratio**2 / share)
        uncoupled = 2 * math.pi / self.period
        return uncoupled * math.sqrt(half_sum - half_gap), uncoupled * math.sqrt(half_sum + half_gap)

    def substeps(self, steps_a_period: int) -> int:
        """So many in the second of those periods, and never fewer than one in the record's step."""
        return math.ceil(steps_a_period * read_ground(self.record)[0] * self.frequencies()[1] / (2 * math.pi))


def add_material(tag: int, rule: str, stiffness: float, yielding: float) -> None:
    force = stiffness * yielding
    if rule == "bilinear":
        ops.uniaxialMaterial("ElasticPP", tag, stiffness, yielding)
    elif rule == "peak-oriented":
        points = [force, yielding, force, 1e4 * yielding]
        ops.uniaxialMaterial("Hysteretic", tag, *points, *(-x for x in points), 1.0, 1.0, 0.0, 0.0, 0.4)
    else:
        hardening, capping, falling, energy = BACKBONE.values()
        side = [
            (capping - 1) * yielding,
            falling * yielding,
            1e4 * yielding,
            force,
            1 + hardening * (capping - 1),
            0.0,
        ]
        ops.uniaxialMaterial(
            "IMKPeakOriented", tag, stiffness, *side, *side, *[energy * yielding] * 4, *[1.0] * 6
        )


def start_analysis(analysis: Analysis, spectral: float) -> None:
    count = analysis.storeys
    uncoupled = 2 * math.pi / analysis.period
    stiffness = (uncoupled / (2 * math.sin(math.pi / (4 * count + 2)))) ** 2 / count
    inertia = INERTIA - analysis.eccentricity**2
    base_shear = uncoupled**2 * spectral / analysis.strength_reduction
    ops.wipe()
    ops.model("basic", "-ndm", 2, "-ndf", 3)
    ops.node(0, 0, 0)
    ops.fix(0, 1, 1, 1)
    for s in range(1, count + 1):
        shear = base_shear * sum(range(s, count + 1)) / sum(range(count + 1))
        add_material(s, analysis.rule, stiffness, shear / stiffness)
        ops.section("Fiber", s, "-noCentroid")
        for place in (-1, 0, 1):
            ops.fiber(
                analysis.eccentricity - place * analysis.frequency_ratio * math.sqrt(1.5 * INERTIA),
                0,
                1 / 3,
                s,
            )
        ops.node(s, 0, 0, "-mass", 1 / count, 0, inertia / count)
        ops.fix(s, 0, 1, 0)
        ops.element("zeroLengthSection", s, s - 1, s, s, "-doRayleigh", 1)
    if analysis.stability > 0:  # of one storey
        ops.uniaxialMaterial("Elastic", 98, -analysis.stability * stiffness)
        ops.uniaxialMaterial("Elastic", 99, -analysis.stability * stiffness * inertia)
        ops.element("zeroLength", 99, 0, 1, "-mat", 98, 99, "-dir", 1, 3)
    low, high = analysis.frequencies() if count == 1 else (uncoupled, 5 * uncoupled)
    ops.rayleigh(2 * DAMPING * low * high / (low + high), 0, 2 * DAMPING / (low + high), 0)
    ops.constraints("Plain")
    ops.numberer("Plain")
    ops.system("ProfileSPD")
    ops.test(
        "NormUnbalance", 1e-4 * base_shear / count, 50
    )  # one iteration, unless an element changes its branch
    ops.algorithm("Newton")
    ops.integrator("Newmark", 0.5, 0.25)
    dt, ground = read_ground(analysis.record)
    ops.timeSeries("Path", 1, "-dt", dt, "-values", *ground, 0.0)
    ops.pattern("UniformExcitation", 1, 1, "-accel", 1)
    for s in range(1, count + 1):  # or the first step starts out of balance
        ops.setNodeAccel(s, 1, -ground[0], "-commit")
    ops.analysis("Transient")


def shake(
    file: Path, analysis: Analysis, spectral: float, substeps: int, recorder: str, rest: float
) -> float:
    """Returns the CPU time."""
    dt, ground = read_ground(analysis.record)
    start = time.process_time()
    start_analysis(analysis, spectral)
    ops.recorder(recorder, "-binary", str(file), "-nodeRange", 1, analysis.storeys, "-dof", 1, 3, "disp")
    if ops.analyze((len(ground) + round(rest / dt)) * substeps, dt / substeps) != 0:
        raise SystemExit("OpenSeesPy failed")
    ops.wipe()  # which closes the recorder
    return time.process_time() - start


def peak_drifts(folder: Path, analysis: Analysis, spectral: float, substeps: int) -> Array:
    """[storey][flexible edge, stiff edge, centre of stiffness, twist], to two periods past the record."""
    shake(folder / "motion.bin", analysis, spectral, substeps, "Node", 2 * analysis.period)
    rows = np.fromfile(folder / "motion.bin", [("values", "f8", (analysis.storeys, 2)), ("end", "S1")])[
        "values"
    ]
    arms = np.array([1, -1, 0]) - analysis.eccentricity
    peaks: Array = np.abs(np.diff(rows, axis=1, prepend=0) @ [[1, 1, 1, 0], [*arms, 1]]).max(axis=0)
    return peaks


def peak_error(found: Array, truth: Array) -> float:
    found = found[:, : truth.shape[1]]
    return float(np.max(np.abs(found - truth) / np.maximum(truth, 0.1 * truth.max(axis=1, keepdims=True))))


def print_row(name: str, errors: list[float], seconds: float, own_seconds: float) -> None:
    accuracy = f"{statistics.median(errors):>13.1e}{max(errors):>12.1e}"
    print(f"{name:<33}{accuracy}{1e3 * seconds:>16.3f}{seconds / own_seconds:>16.0f}", flush=True)


def print_headings() -> None:
    print(
        f"{'program':<33}{'median error':>13}{'worst error':>12}{'ms an analysis':>16}{'times eccentra':>16}"
    )


def contest(
    folder: Path,
    own_seconds: float,
    own_peaks: Callable[[Analysis], Array],
    truths: dict[Analysis, tuple[Array, float]],
    ladder: list[int],
    least: float,
) -> None:
    """Shortens OpenSeesPy's step until its worst error in the sample is no larger than eccentra's. It is
    timed with one envelope recorder and no free vibration. `truths` has the peaks and each S_d."""
    print_headings()
    errors = [peak_error(own_peaks(analysis), truth) for analysis, (truth, _) in truths.items()]
    print_row("eccentra", errors, own_seconds, own_seconds)
    own_error = max(errors)
    judge("eccentra's worst error", own_error, ".1e", most=TOLERANCE)
    first_within = False
    for steps_a_period in ladder:
        trials = [
            (analysis, spectral, analysis.substeps(steps_a_period))
            for analysis, (_, spectral) in truths.items()
        ]
        errors = [peak_error(peak_drifts(folder, *trial), truths[trial[0]][0]) for trial in trials]
        if max(errors) > own_error and (first_within or max(errors) > TOLERANCE):
            continue
        first_within = True
        each = statistics.mean(shake(folder / "motion.bin", *trial, "EnvelopeNode", 0) for trial in trials)
        print_row(f"OpenSeesPy, {steps_a_period} steps a period", errors, each, own_seconds)
        if max(errors) <= own_error:
            judge("times OpenSeesPy, at an equal worst error", each / own_seconds, ".0f", least=least)
            return
    raise SystemExit(f"OpenSeesPy did not come within {own_error:.1e}")
