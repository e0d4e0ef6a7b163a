"""Inelastic campaigns, and the same storeys built in OpenSeesPy from their description in the manual."""

import json
import tempfile
from dataclasses import dataclass

import direct
import h5py
import numpy as np
import scipy.linalg
import scipy.optimize
from peer_answers import ops

DISPLACEMENTS = ["flexible_edge", "stiff_edge", "translation", "twist"]
GRID = {"damping": 0.05, "period": 0.5, "strength_reduction": 4, "eccentricity": 0.2, "frequency_ratio": 1.0}

SPREAD = {"period": [0.2, 1], "strength_reduction": [1, 4], "frequency_ratio": [0.7, 1, 1.5]}
BACKBONE = {"capping_ductility": 3, "post_capping": 12, "energy_capacity": 200}
TALL = {"kind": "inelastic-building"}
# The model, the axes and any further tables.
DEVICE_CASES = [
    ({}, SPREAD | {"stability": [0, 0.2]}, ""),
    ({"hysteresis": "peak-oriented"}, SPREAD | {"angle": 30}, ""),
    ({"hysteresis": "imk-bilinear"}, BACKBONE | {"strength_reduction": None, "stability": 0.1}, "[collapse]"),
    (
        TALL,
        {"storeys": [2, 4], "setback": 0.4, "period": 1, "strength_reduction": [1, 4], "hardening": 0.05},
        "",
    ),
    (
        TALL | {"hysteresis": "imk-peak-oriented", "components": 2},
        BACKBONE | {"storeys": 3, "strength_reduction": 1.2, "hardening": 0.05, "residual_strength": 0.2},
        "",
    ),
    (
        {"kind": "frame-building"},
        {"storeys": 3, "period": 0.8, "hardening": 0.05, "gravity_share": [0, 0.3]},
        "",
    ),
]


def write_campaign(path, records, model=None, more="", **axes):
    """An axis given as None is left out."""

    def lines(keys):
        return "".join(f"{name} = {json.dumps(value)}\n" for name, value in keys.items() if value is not None)

    model = {"kind": "inelastic-plan"} | (model or {})
    files = {"files": [str(record) for record in records]}
    path.write_text(f"[model]\n{lines(model)}[grid]\n{lines(GRID | axes)}[records]\n{lines(files)}{more}\n")
    return path


def stored(path):
    """Every variable, without its axes of length one."""
    with h5py.File(path) as file:
        return {name: item[...].squeeze() for name, item in file.items() if getattr(item, "ndim", 0) > 1}


def assert_agrees_with_the_cpu(eccentra, campaign, results):
    eccentra("run", campaign, "-o", results.with_name("cpu.h5"), "--backend", "cpu")
    found, expected = stored(results), stored(results.with_name("cpu.h5"))
    assert (found["status"] == expected["status"]).all()
    if "collapse_reduction" in expected:
        np.testing.assert_allclose(found["collapse_reduction"], expected["collapse_reduction"], rtol=0.005)
        return
    sound = expected["status"] == 0
    assert sound.any()
    for name in [*DISPLACEMENTS, "flexible_ductility", "stiff_ductility", "flexible_drift"]:
        if name in expected:
            np.testing.assert_allclose(found[name][sound], expected[name][sound], rtol=1e-3, err_msg=name)
    for name in ["hysteretic_energy", "flexible_residual"]:
        allowed = 1e-3 * expected[name][sound].max()
        np.testing.assert_allclose(found[name][sound], expected[name][sound], atol=allowed, err_msg=name)


def displacement_error(found, truth):
    """In the measure of the tolerance; the first axis is that of the outputs."""
    found, truth = np.array(found), np.array(truth)
    return np.max(np.abs(found - truth) / np.maximum(truth, 0.1 * truth.max(axis=0)), axis=0)


def element_row(count, centre, variance):
    """The positions and the shares of stiffness."""
    pattern = np.linspace(-1, 1, count)

    def shares(tilt):
        return np.exp(tilt * pattern) / np.exp(tilt * pattern).sum()

    def deviation(tilt):
        return np.sqrt(np.cov(pattern, aweights=shares(tilt), ddof=0))

    tilt = scipy.optimize.brentq(
        lambda t: shares(t) @ pattern / deviation(t) - centre / np.sqrt(variance), -9, 9
    )
    return pattern * np.sqrt(variance) / deviation(tilt), shares(tilt)


def add_imk_material(tag, rule, stiffness, yielding, law):
    """`law` has the arguments of push_spring, from the hardening on."""
    hardening, capping, post_capping, residual, ultimate, *capacities, exponent = map(float, law)
    side = [(capping - 1) * yielding, post_capping * yielding, ultimate * yielding, stiffness * yielding]
    side += [1 + hardening * (capping - 1), residual]
    if rule == "imk-bilinear":
        del capacities[2]
    decay = [capacity * yielding for capacity in capacities] + [exponent] * len(capacities)
    name = "IMKBilin" if rule == "imk-bilinear" else "IMKPeakOriented"
    ops.uniaxialMaterial(name, tag, stiffness, *side, *side, *decay, 1.0, 1.0)


def shared_record(shared, name):
    """The whole of it [m/s2], and its step."""
    rows = np.loadtxt(shared / f"reference/records/{name}.csv", delimiter=",", skiprows=1)
    return direct.G * rows[:, 1], rows[1, 0] - rows[0, 0]


def recorded_motion(steps, dt, nodes, unknowns):
    """Runs the model that OpenSeesPy holds, and gives [time][node][unknown]."""
    with tempfile.NamedTemporaryFile() as file:
        ops.recorder("Node", "-binary", file.name, "-node", *nodes, "-dof", *unknowns, "disp")
        ops.analysis("Transient")
        assert ops.analyze(steps, dt) == 0
        ops.wipe()
        return np.fromfile(file.name, [("values", "f8", (len(nodes), len(unknowns))), ("end", "S1")])[
            "values"
        ]


@dataclass
class Storey:
    """Eccentric in stiffness, of unit mass and half-width. The names are those of a campaign's keys."""

    period: float
    eccentricity: float
    frequency_ratio: float
    strength_reduction: float
    damping: float = 0.05
    aspect_ratio: float = 1
    cross_eccentricity: float = 0
    stiffness_ratio: float = 1
    angle: float = 0
    hardening: float = 0
    stability: float = 0
    elements: int = 3
    cross_elements: int = 0
    hysteresis: str = "bilinear"
    degradation: float = 0.4
    capping_ductility: float = 0
    post_capping: float = 0
    residual_strength: float = 0
    energy_capacity: float = 1e9

    def __post_init__(self):
        self.inertia = (1 + self.aspect_ratio**2) / 3
        self.square = (2 * np.pi / self.period) ** 2
        centre = [-self.eccentricity, -self.cross_eccentricity * self.aspect_ratio]
        torsional = self.frequency_ratio**2 * (self.inertia + np.dot(centre, centre))
        counts = [self.elements, self.cross_elements]
        spans = [
            np.var(np.linspace(-half, half, max(n, 1)))
            for n, half in zip(counts, [1, self.aspect_ratio], strict=True)
        ]
        scale = torsional / np.dot(spans, [1, self.stiffness_ratio])
        self.rows = [
            element_row(n, c, scale * span) for n, c, span in zip(counts, centre, spans, strict=True) if n
        ]

    def frequencies(self):
        stiffness = np.zeros((3, 3))  # y, rotation, x
        for (positions, shares), sway, ratio in zip(
            self.rows, [[1, 0], [0, 1]], [1, self.stiffness_ratio], strict=False
        ):
            for position, share in zip(positions, shares, strict=True):
                strain = np.array([sway[0], position * (sway[0] - sway[1]), sway[1]])
                stiffness += self.square * ratio * share * np.outer(strain, strain)
        size = len(self.rows) + 1
        return np.sqrt(scipy.linalg.eigvalsh(stiffness[:size, :size], np.diag([1, self.inertia, 1][:size])))

    def add_material(self, tag, stiffness, yielding):
        force = stiffness * yielding
        if self.hysteresis == "bilinear":
            ops.uniaxialMaterial("Steel01", tag, force, stiffness, self.hardening)
            return
        if self.hysteresis.startswith("imk"):
            law = [self.hardening, self.capping_ductility, self.post_capping, self.residual_strength, 1e4]
            add_imk_material(
                tag, self.hysteresis, stiffness, yielding, [*law, *[self.energy_capacity] * 4, 1]
            )
            return
        backbone = np.array([force, yielding, force * (1 + 9999 * self.hardening), 1e4 * yielding])
        ops.uniaxialMaterial("Hysteretic", tag, *backbone, *-backbone, 1.0, 1.0, 0.0, 0.0, self.degradation)

    def build(self, spectral):
        """The model's axes are turned, so that its first is the storey's y. Each row is one fibre section."""
        ops.wipe()
        ops.model("basic", "-ndm", 2, "-ndf", 3)
        ops.node(0, 0, 0)
        ops.fix(0, 1, 1, 1)
        ops.node(1, 0, 0, "-mass", 1, 1, self.inertia)
        ops.fix(1, 0, int(len(self.rows) == 1), 0)
        for tag, (positions, shares) in enumerate(self.rows, 1):
            ratio, sign, axes = [(1, -1, [1, 0, 0, 0, 1, 0]), (self.stiffness_ratio, 1, [0, 1, 0, -1, 0, 0])][
                tag - 1
            ]
            self.add_material(tag, self.square * ratio, spectral[tag - 1] / self.strength_reduction)
            ops.section("Fiber", tag, "-noCentroid")
            for position, share in zip(positions, shares, strict=True):
                ops.fiber(sign * position, 0, share, tag)
            ops.element("zeroLengthSection", tag, 0, 1, tag, "-orient", *axes, "-doRayleigh", 1)
        ops.constraints("Plain")
        ops.numberer("Plain")
        ops.system("FullGeneral")
        ops.test("NormDispIncr", 1e-9 * spectral[0], 50)
        ops.algorithm("Newton")
        ops.integrator("Newmark", 0.5, 0.25)
        if len(self.rows) == 2:
            assert self.stability == 0
            ops.eigen("-fullGenLapack", 3)
            ops.modalDamping(self.damping)
            return
        low, high = self.frequencies()
        ops.rayleigh(2 * self.damping * low * high / (low + high), 0, 2 * self.damping / (low + high), 0)
        if self.stability > 0:
            for tag, mass in [(3, 1), (4, self.inertia)]:
                ops.uniaxialMaterial("Elastic", tag, -self.stability * self.square * mass)
            ops.element("zeroLength", 3, 0, 1, "-mat", 3, 4, "-dir", 1, 3)

    def collapses(self, ground, dt, spectral, substeps):
        """Whether it runs away under P-delta, along y or in twist."""
        self.build([spectral])
        ops.timeSeries("Path", 1, "-dt", dt, "-values", *ground, 0.0)
        ops.pattern("UniformExcitation", 1, 1, "-accel", 1)
        ops.analysis("Transient")
        far = 3 / self.stability * spectral / self.strength_reduction
        for _ in range(round((len(ground) + 10 * self.period / dt) / 10)):
            assert ops.analyze(10 * substeps, dt / substeps) == 0
            if np.abs(ops.nodeDisp(1)).max() > far:
                return True
        return False

    def history(self, components, dt, substeps, rest, spectral):
        """[output][time] from OpenSeesPy: the six displacements, and the two outer elements' deformations."""
        self.build(spectral)
        cos, sin = np.cos(np.radians(self.angle)), np.sin(np.radians(self.angle))
        ground = np.array([[cos, sin], [-sin, cos]])[:, : len(components)] @ components
        for direction in range(1, len(self.rows) + 1):
            ops.timeSeries("Path", direction, "-dt", dt, "-values", *ground[direction - 1], 0.0)
            ops.pattern("UniformExcitation", direction, direction, "-accel", direction)
        steps = round(ground.shape[1] + rest / dt) * substeps
        y, x, turn = recorded_motion(steps, dt / substeps, [1], [1, 2, 3])[:, 0].T
        along = [y + place * turn for place in [1, -1, -self.eccentricity]]
        across = [x - side * self.aspect_ratio * turn for side in [1, -1]]
        return np.array([*along, turn, *across, *(y + place * turn for place in self.rows[0][0][[-1, 0]])])
