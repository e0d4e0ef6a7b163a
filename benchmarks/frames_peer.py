"""A building of `frame-building` in OpenSeesPy or xara, set up for speed.

It is eccentric in stiffness, with three frames of three bays each way, on a square floor of half-width 1.
"""

import importlib
import itertools
import tempfile
import time
from dataclasses import dataclass
from typing import Any

import numpy as np
import scipy.linalg
import scipy.optimize
from numpy.typing import NDArray

Array = NDArray[np.float64]

STOREYS, BAYS, PERIOD, ECCENTRICITY, FREQUENCY_RATIO = 6, 3, 1.0, 0.2, 1.2
HARDENING, DAMPING, BEAM_COLUMN_STIFFNESS, COLUMN_BEAM_STRENGTH = 0.03, 0.05, 0.5, 1.3
INERTIA = 2 / 3
PROGRAMS = {"OpenSeesPy": "openseespy.opensees", "xara": "opensees.openseespy"}


@dataclass(frozen=True)
class Setup:
    program: str
    element: str  # "springs" in series with a stiffened member, or one "force"-based element with hinges
    system: str
    algorithm: str

    def __str__(self) -> str:
        return f"{self.program}, {self.element}, {self.system}, {self.algorithm}"


def frame_row(centre: float) -> tuple[Array, Array]:
    """The positions of three frames, and their shares of the stiffness."""
    variance = FREQUENCY_RATIO**2 * (INERTIA + ECCENTRICITY**2) / 2
    pattern = np.linspace(-1, 1, 3)

    def tilted(tilt: float) -> tuple[Array, Array]:
        shares = np.exp(tilt * pattern) / np.exp(tilt * pattern).sum()
        return pattern * np.sqrt(variance / np.cov(pattern, aweights=shares, ddof=0)), shares

    return tilted(scipy.optimize.brentq(lambda tilt: np.dot(*tilted(tilt)) - centre, -9, 9))


def column_rigidity() -> float:
    """The sum of a storey's EI, for storeys and bays of unit length and a unit mass."""
    posts = BAYS + 1
    size = STOREYS * (1 + posts)
    unit = np.vstack([np.eye(size), np.zeros(size)])  # its last row is the ground
    matrix = np.zeros((size, size))
    for s, post in itertools.product(range(STOREYS), range(posts)):
        top, chord = STOREYS + s * posts + post, unit[s] - unit[s - 1]
        members = [(np.array([unit[top - posts if s else -1] - chord, unit[top] - chord]), 1 / posts)]
        members += [(unit[[top - 1, top]], BEAM_COLUMN_STIFFNESS / BAYS)] if post else []
        matrix += sum(share * ends.T @ [[4, 2], [2, 4]] @ ends for ends, share in members)
    flexibility = np.linalg.inv(matrix)[:STOREYS, :STOREYS]
    return float((2 * np.pi / PERIOD) ** 2 * scipy.linalg.eigvalsh(flexibility)[-1] / STOREYS)


class Building:
    def __init__(self, setup: Setup, base_shear: float) -> None:
        self.setup, self.base_shear, self.tags = setup, base_shear, itertools.count(1)
        self.ops: Any = importlib.import_module(PROGRAMS[setup.program])
        self.ops.wipe()
        self.ops.model("basic", "-ndm", 3, "-ndf", 6)
        self.slaves: list[list[int]] = [[] for _ in range(STOREYS + 1)]
        self.masters = [self.node(s + 1, (0, 0), None) for s in range(STOREYS)]
        loads = np.arange(1, STOREYS + 1) ** (0.75 + PERIOD / 2)
        shears = base_shear * np.append(np.cumsum(loads[::-1])[::-1], 0) / loads.sum()
        for axis, centre in enumerate([0, -ECCENTRICITY]):
            self.ops.geomTransf("Linear", axis + 1, float(axis), axis - 1.0, 0.0)
            for place, share in zip(*frame_row(centre), strict=True):
                self.add_frame(axis, place, share * column_rigidity(), share * shears)
        for master, slaves in zip(self.masters, self.slaves[1:], strict=True):
            self.ops.mass(master, 1 / STOREYS, 1 / STOREYS, 0.0, 0.0, 0.0, INERTIA / STOREYS)
            self.ops.rigidDiaphragm(3, master, *slaves[1:])

    def node(self, level: int, place: tuple[float, float], axis: int | None) -> int:
        """It turns only in the plane of a frame along that axis, if any."""
        tag = next(self.tags)
        self.ops.node(tag, *map(float, place), float(level))
        held = int(level == 0)
        self.ops.fix(tag, held, held, 1, int(axis != 1), int(axis != 0), held)
        self.slaves[level].append(tag)
        return tag

    def add_frame(self, axis: int, offset: float, rigidity: float, shears: Array) -> None:
        places = [(offset, post) if axis else (post, offset) for post in range(BAYS + 1)]
        below = [(self.node(0, place, None), 0, place) for place in places]
        for s in range(STOREYS):
            above = [(self.node(s + 1, place, axis), s + 1, place) for place in places]
            for post, ends in enumerate(zip(below, above, strict=True)):
                strength = COLUMN_BEAM_STRENGTH * shears[s] / (4 * BAYS) * (2 if post % BAYS else 1)
                self.add_member(axis, ends, rigidity / (BAYS + 1), strength)
            for ends in itertools.pairwise(above):
                self.add_member(
                    axis, ends, BEAM_COLUMN_STIFFNESS * rigidity / BAYS, shears[s : s + 2].sum() / (4 * BAYS)
                )
            below = above

    def add_member(self, axis: int, ends: tuple[Any, Any], rigidity: float, strength: float) -> None:
        ops, tag = self.ops, next(self.tags)
        ratio = 5  # of a hinge's stiffness to 6 EI / L; far stiffer ones make the iteration cycle
        hardening = HARDENING / (1 - HARDENING)
        ops.uniaxialMaterial("Steel01", tag, strength, 6 * ratio * rigidity, hardening / (ratio + hardening))
        if self.setup.element == "force":
            inner = next(self.tags)
            ops.section("Elastic", inner, 1.0, 1e-6, rigidity, 1e-6, 1.0, 1e-6)
            ops.uniaxialMaterial("Elastic", inner, 1e6)
            ops.section("Aggregator", tag, inner, "P", tag, "Mz", inner, "My", inner, "T")
            # Two elastic points, placed and weighted to give the rest of the member's flexibility.
            weight = (1 - 1 / (3 * ratio)) / 2
            apart = np.sqrt((1 - 1 / ratio) / (24 * weight))
            points = [0.0, 0.5 - apart, 0.5 + apart, 1.0, 1.0, weight, weight, 1.0]
            ops.beamIntegration("UserDefined", tag, 4, tag, inner, inner, tag, *map(float, points))
            ops.element("forceBeamColumn", tag, ends[0][0], ends[1][0], axis + 1, tag, "-iter", 30, 1e-10)
            return
        nodes = [self.node(level, place, axis) for _, level, place in ends]
        for (joint, _, _), node in zip(ends, nodes, strict=True):
            ops.element(
                "zeroLength", next(self.tags), joint, node, "-mat", tag, "-dir", 5 - axis, "-doRayleigh", 1
            )
        across = 6 / ((2 - 1 / ratio) ** 2 - 1)
        own = (2 - 1 / ratio) * across
        ops.element(
            "ModElasticBeam3d",
            tag,
            *nodes,
            1e-12,
            1.0,
            1.0,
            0.0,
            0.0,
            rigidity,
            4.0,
            4.0,
            2.0,
            own,
            own,
            across,
            axis + 1,
        )

    def drifts(self, grounds: list[Array], dt: float, step: float) -> tuple[Array, float] | None:
        """The peaks as [edge][storey], and the seconds; None if it fails. `grounds` are along x and y."""
        ops, low = self.ops, 2 * np.pi / PERIOD
        # Stiffness damping on the initial stiffness of such stiff hinges would lock them.
        ops.rayleigh(2 * DAMPING * low * 5 / 6, 0.0, 0.0, 2 * DAMPING / (6 * low))
        for direction, ground in enumerate(grounds, 1):
            ops.timeSeries("Path", direction, "-dt", dt, "-values", *ground.tolist())
            ops.pattern("Plain", direction, direction)  # xara's UniformExcitation leaves this model still
            for master in self.masters:
                ops.load(master, *(-np.eye(6)[direction - 1] / STOREYS).tolist())
        ops.constraints("Transformation")
        ops.numberer("RCM")
        ops.system(self.setup.system)
        ops.test("NormUnbalance", 1e-4 * self.base_shear, 30)
        ops.algorithm(self.setup.algorithm)
        ops.integrator("Newmark", 0.5, 0.25)
        ops.analysis("Transient")
        with tempfile.NamedTemporaryFile() as file:
            ops.recorder("Node", "-file", file.name, "-node", *self.masters, "-dof", 2, 6, "disp")
            start = time.process_time()
            done = all(self.advance(step, 0) for _ in range(round(len(grounds[0]) * dt / step)))
            seconds = time.process_time() - start
            ops.wipe()
            floors = np.loadtxt(file.name, ndmin=2).reshape(-1, STOREYS, 2)
        if not done or not np.isfinite(floors).all():
            return None
        return np.abs(np.diff(floors @ [[1, 1], [1, -1]], axis=1, prepend=0)).max(0).T, seconds

    def advance(self, step: float, depth: int) -> bool:
        return self.ops.analyze(1, step) == 0 or (
            depth < 3 and all(self.advance(step / 2, depth + 1) for _ in range(2))
        )
