"""The buildings of `inelastic-building`, built in OpenSeesPy from their description in the manual."""

import dataclasses
import math

import numpy as np
import scipy.linalg
from peer_answers import ops
from yielding import Storey, recorded_motion


@dataclasses.dataclass
class Tower:
    """Eccentric in stiffness, so that each floor's mass is at its middle. The model's first axis is y."""

    storey: Storey
    storeys: int
    setback: float
    setback_level: float
    weak_storey: float
    damping_model: str

    def __post_init__(self):
        count = self.storeys
        self.base = math.ceil(self.setback_level * count - 1e-9)
        self.size = np.where(np.arange(count) < self.base, 1, 1 - self.setback)
        self.middle = 1 - self.size
        self.mass = self.size / self.size.sum()
        self.plans = [
            dataclasses.replace(self.storey, aspect_ratio=self.storey.aspect_ratio / size)
            for size in self.size
        ]
        self.gyration = self.size * np.sqrt([plan.inertia for plan in self.plans])
        drift = np.eye(count) - np.eye(count, k=-1)
        first = scipy.linalg.eigvalsh(drift.T @ np.diag(self.size) @ drift, np.diag(self.mass))[0]
        self.stiffness = self.size * self.storey.square / first
        loads = self.mass * np.arange(1, count + 1) ** np.clip(1 + (self.storey.period - 0.5) / 2, 1, 2)
        self.shear = np.cumsum(loads[::-1])[::-1] / loads.sum()
        self.shear[0] *= 1 - self.weak_storey

    def leaning(self, s):
        """The places and the negative stiffnesses that stand for the weight on a storey."""
        lost = self.storey.stability * self.stiffness[0] * self.mass[s:] / 2
        return np.r_[self.middle[s:] - self.gyration[s:], self.middle[s:] + self.gyration[s:]], np.r_[
            lost, lost
        ]

    def add_section(self, tag, s, places, shares, damped):
        ops.section("Fiber", tag, "-noCentroid")
        for place, share in zip(places, shares, strict=True):
            ops.fiber(self.middle[s] - place, 0, share, tag)
        foot = 99 if s == self.base and self.setback > 0 else s
        ops.element("zeroLengthSection", tag, foot, s + 1, tag, "-doRayleigh", damped)

    def build(self, spectral):
        ops.wipe()
        ops.model("basic", "-ndm", 2, "-ndf", 3)
        ops.node(0, 0, 0)
        ops.fix(0, 1, 1, 1)
        for s, plan in enumerate(self.plans):
            ops.node(
                s + 1, 0, -self.middle[s], "-mass", self.mass[s], 0, self.mass[s] * self.gyration[s] ** 2
            )
            ops.fix(s + 1, 0, 1, 0)
            if s == self.base and self.setback > 0:  # a stiff arm of the floor below carries the tower
                ops.node(99, 0, -self.middle[s])
                ops.fix(99, 0, 1, 0)
                ops.geomTransf("Linear", 1)
                ops.element("elasticBeamColumn", 99, s, 99, 1, 1e5 * self.stiffness[0], 1, 1)
            strength = self.shear[s] * plan.square * spectral / plan.strength_reduction
            plan.add_material(s + 1, self.stiffness[s], strength / self.stiffness[s])
            places, shares = plan.rows[0]
            self.add_section(s + 1, s, self.middle[s] + self.size[s] * places, shares, 1)
            if plan.stability > 0:
                ops.uniaxialMaterial("Elastic", s + 101, -1.0)
                self.add_section(s + 101, s, *self.leaning(s), 0)
        ops.constraints("Plain")
        ops.numberer("RCM")
        ops.system("BandGeneral")
        ops.test("NormDispIncr", 1e-8 * spectral, 50)
        ops.algorithm("Newton")
        ops.integrator("Newmark", 0.5, 0.25)
        return self.damp()

    def drift_at(self, floors, s, place):
        """From [..., floor, (sway, rotation)]."""

        def motion(floor):
            return floors[..., floor, :1] + floors[..., floor, 1:] * (place - self.middle[floor])

        return motion(s) - (motion(s - 1) if s else 0)

    def damp(self):
        """Returns the highest frequency."""
        squares = ops.eigen("-fullGenLapack", 2 * self.storeys)
        ratio, low = self.storey.damping, np.sqrt(self.storey.square)
        if self.damping_model == "rayleigh":
            ops.rayleigh(2 * ratio * 5 * low / 6, 0, 2 * ratio / (6 * low), 0)
            return np.sqrt(squares[-1])
        ratios = []
        for mode, square in enumerate(squares, 1):
            shape = np.array([ops.nodeEigenvector(s + 1, mode) for s in range(self.storeys)])[:, [0, 2]]
            mass = self.mass @ (shape[:, 0] ** 2 + (self.gyration * shape[:, 1]) ** 2)
            lost = sum(
                self.leaning(s)[1] @ self.drift_at(shape, s, self.leaning(s)[0]) ** 2
                for s in range(self.storeys)
            )
            ratios.append(
                ratio * np.sqrt(1 + lost / mass / square) / mass
            )  # OpenSees takes that mass to be 1
        ops.modalDamping(*ratios)
        return np.sqrt(squares[-1])

    def edge_drifts(self, ground, dt, angle, spectral):
        """[edge][storey] peaks, at a step in which the fastest mode turns by about `angle`."""
        substeps = math.ceil(self.build(spectral) * dt / angle)
        ops.timeSeries("Path", 1, "-dt", dt, "-values", *ground, 0.0)
        ops.pattern("UniformExcitation", 1, 1, "-accel", 1)
        steps = round(len(ground) + 2 * self.storey.period / dt) * substeps
        floors = recorded_motion(steps, dt / substeps, range(1, self.storeys + 1), [1, 3])
        edges = self.middle[:, None] + self.size[:, None] * [1, -1]
        return np.array(
            [np.abs(self.drift_at(floors, s, edges[s])).max(axis=0) for s in range(self.storeys)]
        ).T
