"""Seeded buildings on springs that yield, and the same buildings in OpenSeesPy."""

import direct
import numpy as np
from peer_answers import ops

EDGES = ["west", "east", "south", "north"]
CORE = {"kind": "core", "position": [7.0, 1.0], "E": 3e10, "G": 1.2e10, "I": [0.02, 0.05], "J": 0.05}


def seeded_storeys(seed, count, rules, core=False):
    """Each has its own plan and mass centre, five springs at odd angles that yield, and one that does not."""
    chance = np.random.default_rng(seed)
    storeys = []
    for s in range(count):
        width = 20.0 - 3 * s
        share = (count - s + 1) / (count + 1)
        places = [(0, 0, 90), (width, 1, 90), (width / 2, -5, 0), (width / 2, 5, 0), (4, 2, 45)]
        elements = []
        for x, y, angle in places:
            stiffness = share * chance.uniform(3e7, 7e7)
            elements.append(
                {"position": [x, y], "angle": angle + chance.uniform(-20, 20), "stiffness": stiffness}
                | {
                    "strength": stiffness * chance.uniform(0.006, 0.01),
                    "hardening": chance.uniform(0.03, 0.08),
                }
                | rules[chance.integers(len(rules))]
            )
        elements.append({"position": [9, -3], "angle": 120, "stiffness": 2e6})
        storeys.append(
            {
                "height": chance.uniform(3, 4),
                "mass": chance.uniform(1e5, 2e5),
                "radius_of_gyration": width / 3,
            }
            | {"mass_centre": [width * chance.uniform(0.4, 0.6), chance.uniform(-1, 1)]}
            | {"plan": {"x": [0, width], "y": [-6, 6]}, "element": elements + [CORE] * core}
        )
    return storeys


def add_material(tag, spring):
    stiffness, force, hardening = spring["stiffness"], spring.get("strength"), spring.get("hardening", 0)
    if force is None:
        ops.uniaxialMaterial("Elastic", tag, stiffness)
    elif "hysteresis" not in spring:
        ops.uniaxialMaterial("Steel01", tag, force, stiffness, hardening)
    else:
        cap = spring.get("capping_ductility", 1e4)
        points = [(1, 1), (1 + hardening * (cap - 1), cap)]
        if "post_capping" in spring:
            points.append((1e-6, cap + spring["post_capping"]))
        backbone = (np.array(points) * [force, force / stiffness]).ravel()
        ops.uniaxialMaterial(
            "Hysteretic", tag, *backbone, *-backbone, 1, 1, 0, 0, spring.get("degradation", 0)
        )


class SpringFrame:
    """Rigid diaphragms. The weight of each floor leans on each storey below through negative springs."""

    def __init__(self, storeys, p_delta):
        self.start_model(storeys)
        ops.geomTransf("Linear", 1, 1, 0, 0)
        foot = self.node(0, CORE["position"])
        for s, storey in enumerate(storeys):
            self.add_floor(s, storey)
            self.members.append([])
            for element in storey["element"]:
                tag = next(self.tags)
                self.members[-1].append(tag)
                if element.get("kind") == "core":
                    top = self.node(s + 1, element["position"], slopes=0)
                    section = [1.0, element["E"], element["G"], element["J"], *element["I"]]
                    ops.element("elasticBeamColumn", tag, foot, top, *section, 1)
                    foot = top
                    continue
                add_material(tag, element)
                cos, sin = np.cos(np.radians(element["angle"])), np.sin(np.radians(element["angle"]))
                ends = [self.node(level, element["position"]) for level in (s, s + 1)]
                orient = ["-orient", cos, sin, 0, -sin, cos, 0]
                ops.element("zeroLength", tag, *ends, "-mat", tag, "-dir", 1, "-doRayleigh", 1, *orient)
            for floor in storeys[s:] if p_delta else []:
                self.lean(s, floor)
        self.tie_floors()
        ops.numberer("Plain")
        ops.system("FullGeneral")
        ops.test("NormDispIncr", 1e-9, 100)
        ops.algorithm("Newton")

    def start_model(self, storeys):
        ops.wipe()
        ops.model("basic", "-ndm", 3, "-ndf", 6)
        self.storeys, self.tags = storeys, iter(range(1, 10**6))
        self.levels = np.cumsum([0] + [storey["height"] for storey in storeys])
        self.slaves = [[] for _ in self.levels]
        self.masters, self.members, self.leaning = [], [], []

    def add_floor(self, s, storey):
        self.masters.append(self.node(s + 1, storey["mass_centre"]))
        self.slaves[s + 1].pop()
        mass = storey["mass"]
        ops.mass(self.masters[-1], mass, mass, 0.0, 0.0, 0.0, mass * storey["radius_of_gyration"] ** 2)

    def tie_floors(self):
        for master, slaves in zip(self.masters, self.slaves[1:], strict=True):
            ops.rigidDiaphragm(3, master, *slaves)
        ops.constraints("Transformation")

    def node(self, level, place, slopes=1):
        tag = next(self.tags)
        ops.node(tag, *map(float, place), self.levels[level])
        ops.fix(tag, *([0, 0, 1, slopes, slopes, 0] if level else [1] * 6))
        self.slaves[level].append(tag)
        return tag

    def lean(self, s, floor):
        sway = floor["mass"] * direct.G / self.storeys[s]["height"]
        lost = np.array([sway, sway, sway * floor["radius_of_gyration"] ** 2])
        tags = [next(self.tags) for _ in lost]
        for tag, stiffness in zip(tags, lost, strict=True):
            ops.uniaxialMaterial("Elastic", tag, -stiffness)
        ends = [self.node(level, floor["mass_centre"]) for level in (s, s + 1)]
        ops.element("zeroLength", tags[0], *ends, "-mat", *tags, "-dir", 1, 2, 6)
        self.leaning.append((s, floor["mass_centre"], lost))

    def motion_at(self, floors, s, place):
        """x, y and rotation at a point of floor `s`, from [..., floor, unknown]."""
        if s < 0:
            return np.zeros_like(floors[..., 0, :])
        dx, dy = np.subtract(place, self.storeys[s]["mass_centre"])
        return floors[..., s, :] + floors[..., s, 2:] * [-dy, dx, 0]

    def drift_at(self, floors, s, place):
        return self.motion_at(floors, s, place) - self.motion_at(floors, s - 1, place)

    def damp(self, ratio, rayleigh):
        if rayleigh:
            low, high = 2 * np.pi / np.array(rayleigh)
            ops.rayleigh(2 * ratio * low * high / (low + high), 0, 2 * ratio / (low + high), 0)
            return
        ratios = []
        for mode, square in enumerate(ops.eigen("-fullGenLapack", 3 * len(self.masters)), 1):
            shape = np.array([ops.nodeEigenvector(master, mode) for master in self.masters])[:, [0, 1, 5]]
            mass = np.sum(
                np.array([ops.nodeMass(master) for master in self.masters])[:, [0, 1, 5]] * shape**2
            )
            lost = sum(each @ self.drift_at(shape, s, place) ** 2 for s, place, each in self.leaning)
            ratios.append(
                ratio * np.sqrt(1 + lost / mass / square) / mass
            )  # OpenSees takes that mass to be 1
        ops.modalDamping(*ratios)
        ops.wipeAnalysis()  # its modal damping goes wrong where constraints are eliminated
        ops.constraints("Penalty", 1e14, 1e14)
        ops.numberer("RCM")
        ops.system("ProfileSPD")
        ops.test("NormDispIncr", 1e-9, 100)
        ops.algorithm("ModifiedNewton")

    def floors(self):
        return np.array([ops.nodeDisp(master) for master in self.masters])[:, [0, 1, 5]]

    def history(self, along_x, along_y, substeps, rest):
        """The program's quantities as [time][storey], and the springs' ductilities as [storey][spring]."""
        for direction, ground in enumerate([along_x, along_y], 1):
            ops.timeSeries("Path", direction, "-dt", direct.DT, "-values", *ground, 0.0)
            ops.pattern("UniformExcitation", direction, direction, "-accel", direction)
        ops.integrator("Newmark", 0.5, 0.25)
        ops.analysis("Transient")
        floors, forces = [], []
        for _ in range(substeps * (len(along_x) + round(rest / direct.DT))):
            assert ops.analyze(1, direct.DT / substeps) == 0
            floors.append(self.floors())
            forces.append([[ops.eleForce(tag)[6:] for tag in tags] for tags in self.members])
        floors, forces = np.array(floors), np.array(forces)
        storeys, ductility = [], []
        for s, storey in enumerate(self.storeys):
            (west, east), (south, north) = storey["plan"]["x"], storey["plan"]["y"]
            own = {"rotation": floors[:, s, 2]}
            for edge, place in zip(EDGES, [(west, 0), (east, 0), (0, south), (0, north)], strict=True):
                own[f"drift_{edge}"] = self.drift_at(floors, s, place)[:, int(edge in EDGES[:2])]
                own[f"displacement_{edge}"] = self.motion_at(floors, s, place)[:, int(edge in EDGES[:2])]
            dx, dy = np.subtract([one["position"] for one in storey["element"]], storey["mass_centre"]).T
            fx, fy, torque = (forces[:, s, :, k] for k in (0, 1, 5))
            own |= {"shear_x": fx.sum(1), "shear_y": fy.sum(1)}
            storeys.append(own | {"torque_about_mass_centre": (torque + dx * fy - dy * fx).sum(1)})
            ductility.append(
                [self.ductility(floors, s, one) for one in storey["element"] if "strength" in one]
            )
        return {name: np.array([own[name] for own in storeys]).T for name in storeys[0]}, ductility

    def ductility(self, floors, s, spring):
        angle = np.radians(spring["angle"])
        stretch = self.drift_at(floors, s, spring["position"]) @ [np.cos(angle), np.sin(angle), 0]
        return direct.peak(stretch) * spring["stiffness"] / spring["strength"]

    def push(self, shares, torques, reach, steps):
        """Rows of the roof's displacement along y, the base shear and the roof's rotation."""
        ops.timeSeries("Linear", 1)
        ops.pattern("Plain", 1, 1)
        for master, share, torque in zip(self.masters, shares, torques, strict=True):
            ops.load(master, 0, share, 0, 0, 0, torque)
        ops.integrator("DisplacementControl", self.masters[-1], 2, reach / steps)
        ops.analysis("Static")
        rows = []
        for _ in range(steps):
            assert ops.analyze(1) == 0
            _, sway, rotation = self.floors()[-1]
            rows.append((sway, ops.getLoadFactor(1), rotation))
        return np.array(rows)
