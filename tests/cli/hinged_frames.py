"""Seeded buildings of frames with hinges, and the same buildings in OpenSeesPy."""

import tempfile
from typing import NamedTuple

import direct
import numpy as np
from peer_answers import ops
from yielding import add_imk_material
from yielding_frames import EDGES, SpringFrame

E = 3e10
SPRING_RATIO = 5  # of a bilinear hinge's stiffness to 6 EI / L
FAINT = 1e-5
WIDTH, DEPTH = 18.0, 12.0
PINS = {"fixed": (False, False), "pinned": (True, True), "first-pinned": (True, False)}
PINS["second-pinned"] = (False, True)


def seeded_frame(chance, bays, height, shear, shear_above):
    """Members that yield at about these storey shears, and at a drift of about 0.8%."""
    columns = len(bays) + 1
    moment = shear * height / (2 * columns)
    beam = (shear + shear_above) * height / (4 * len(bays))

    def scattered(value, count):
        return (value * chance.uniform(0.8, 1.25, count)).tolist()

    return {
        "kind": "frame",
        "bays": bays,
        "E": E,
        "column_I": scattered(moment * height / (6 * E * 0.003), columns),
        "beam_I": scattered(beam * np.array(bays) / (6 * E * 0.005), len(bays)),
        "column_strength": scattered(chance.uniform(1.1, 1.8) * moment, columns),
        "beam_strength": scattered(beam, len(bays)),
        "hardening": chance.uniform(0.02, 0.06),
    }


def with_features(frame, features):
    if "axial" in features:
        frame["column_area"] = [np.sqrt(3 * one) for one in frame["column_I"]]
    if "shear" in features:
        frame |= {"G": E / 2.4, "column_shear_area": [2 * np.sqrt(one) for one in frame["column_I"]]}
        frame["beam_shear_area"] = 0.5 * np.sqrt(max(frame["beam_I"]))
    if "gravity" in features:
        least = min(frame["beam_strength"] + frame["column_strength"])
        frame["beam_load"] = [5 * least / bay**2 for bay in frame["bays"]]
    if "pins" in features:
        frame["base"] = ["pinned"] + ["fixed"] * len(frame["bays"])
        frame["beam_ends"] = ["fixed"] * (len(frame["bays"]) - 1) + ["second-pinned"]
    if "elastic columns" in features:
        del frame["column_strength"]
    return frame


def seeded_storeys(seed, count, rule=None):
    """Four frames, of which one is skew, one runs backwards and one may lose a bay; and perhaps a wall."""
    chance = np.random.default_rng(seed)
    lines = [((0, 0), 90), ((WIDTH, -1), chance.uniform(75, 105)), ((3, 0), 0), ((WIDTH, DEPTH), 180)]
    kinds = ["axial", "shear", "gravity", "pins", "elastic columns"]
    features = [[kind for kind in kinds if chance.random() < 0.35] for _ in lines]
    spans = [chance.uniform(3.5, 6, chance.integers(1, 4)).round(2).tolist() for _ in lines]
    shares = chance.uniform(0.35, 0.65, len(lines))
    setback, has_wall = chance.integers(1, count + 1), not rule and chance.random() < 0.4
    heights, masses = chance.uniform(3, 4, count), chance.uniform(1.2e5, 1.8e5, count)
    loads = masses * np.cumsum(heights)
    shears = np.append(np.cumsum(loads[::-1])[::-1], 0) / loads.sum() * masses.sum() * 3.2 / np.sqrt(count)
    storeys = []
    for s, height in enumerate(heights):
        elements = []
        for n, (start, angle) in enumerate(lines):
            bays = spans[n][:-1] if n == 1 and s >= setback and len(spans[n]) > 1 else spans[n]
            frame = seeded_frame(chance, bays, height, *shares[n] * shears[s : s + 2])
            middle = start + sum(bays) / 2 * heading(angle)
            frame |= {"position": middle.tolist(), "angle": angle} | (rule or {})
            elements.append(with_features(frame, features[n]))
        if has_wall:
            wall = {"kind": "wall", "position": [6, 5], "angle": 90, "E": E, "I": 0.01 * count**2}
            hinge = {"moment_strength": 0.1 * shears[0] * heights.sum(), "hardening": 0.01}
            elements.append(wall | {"G": E / 2.4, "shear_area": 0.8} | (hinge if s < 2 else {}))
        centre = [WIDTH * chance.uniform(0.4, 0.6), DEPTH * chance.uniform(0.4, 0.6)]
        storeys.append(
            {"height": height, "mass": masses[s], "radius_of_gyration": 6.2, "mass_centre": centre}
            | {"plan": {"x": [0, WIDTH], "y": [0, DEPTH]}, "element": elements}
        )
    return storeys


def heading(degrees):
    return np.array([np.cos(np.radians(degrees)), np.sin(np.radians(degrees))]).round(15)


def wall_as_frame(wall):
    names = {"I": "column_I", "shear_area": "column_shear_area", "moment_strength": "column_strength"}
    return {names.get(key, key): value for key, value in wall.items()} | {"bays": []}


class Member(NamedTuple):
    storey: int
    element: int
    tag: int
    is_column: bool
    hinges: list  # each one's element and stiffness, or None
    lacking: list  # what its element's end forces lack, where its load is on its nodes


class HingedFrames(SpringFrame):
    """A hinge is a stiff spring, and the member between two is so much the stiffer."""

    def __init__(self, storeys, p_delta, stiffness_damping=0):
        self.start_model(storeys)
        ops.timeSeries("Constant", 3)
        ops.pattern("Plain", 3, 3)
        self.stiffness_damping, self.viscous, self.joints, self.loaded = stiffness_damping, [], {}, False
        for s, storey in enumerate(storeys):
            self.add_floor(s, storey)
            for e, element in enumerate(storey["element"]):
                frame = wall_as_frame(element) if element["kind"] == "wall" else element
                self.add_frame(s, e, frame)
                if stiffness_damping:
                    self.add_viscous_twin(s, e, frame)
            for floor in storeys[s:] if p_delta else []:
                self.lean(s, floor)
        self.tie_floors()
        ops.numberer("RCM")
        ops.system("UmfPack")
        ops.test("NormUnbalance", 0.1, 30)
        ops.algorithm("Newton")

    def turning_node(self, level, place, along, lifts):
        """It turns only in the frame's plane."""
        tag = next(self.tags)
        ops.node(tag, *map(float, place), float(self.levels[level]))
        sway = int(level == 0)
        ops.fix(tag, sway, sway, int(not lifts), int(along[1] == 0), int(along[0] == 0), sway)
        self.slaves[level].append(tag)
        if along.all():
            self.spring(self.node(level, place), tag, along, 4, "Elastic", 1e6)
        return tag

    def spring(self, first, second, along, axis, *material):
        tag = next(self.tags)
        if material:
            ops.uniaxialMaterial(material[0], tag, *material[1:])
        orient = ["-orient", *along, 0.0, -along[1], along[0], 0.0]
        ops.element(
            "zeroLength", tag, first, second, "-mat", tag if material else tag - 1, "-dir", axis, *orient
        )
        return tag

    def add_frame(self, s, e, frame):
        def of(key, index, fallback=None):
            value = frame.get(key, fallback)
            return value[index] if isinstance(value, list) else value

        along, bays = heading(frame["angle"]), frame["bays"]
        stations = np.cumsum([0, *bays]) - sum(bays) / 2
        tops = []
        for c, station in enumerate(stations):
            place = frame["position"] + station * along
            key, lifts = (*place.round(3), e), "column_area" in frame
            pinned = (s, key) not in self.joints and of("base", c) == "pinned"
            foot = self.joints.get((s, key)) or (self.node(s, place), s, place, False)
            tops.append((self.turning_node(s + 1, place, along, lifts), s + 1, place, lifts))
            self.joints[s + 1, key] = tops[-1]
            section = [of(f"column_{name}", c) for name in ("I", "shear_area", "strength", "area")]
            self.add_member(s, e, frame, [foot, tops[-1]], (pinned, False), *section, 0)
        for b in range(len(bays)):
            section = [of(f"beam_{name}", b) for name in ("I", "shear_area", "strength")]
            pins = PINS[of("beam_ends", b, "fixed")]
            self.add_member(s, e, frame, tops[b : b + 2], pins, *section, None, of("beam_load", b, 0))

    def add_viscous_twin(self, s, e, frame):
        """Damping in proportion to the floors' elastic stiffness is that of a faint elastic copy."""
        twin = {key: value for key, value in frame.items() if not key.endswith(("strength", "load"))}
        first = len(self.members)
        self.add_frame(s, -1 - e, twin | {key: FAINT * twin[key] for key in ("E", "G") if key in twin})
        self.viscous += [member.tag for member in self.members[first:]]
        del self.members[first:]

    def add_hinge(self, frame, joint, node, strength, bending):
        along, hardening = heading(frame["angle"]), frame.get("hardening", 0)
        if "hysteresis" not in frame:
            stiffness = SPRING_RATIO * bending
            share = hardening / (SPRING_RATIO + hardening)
            return self.spring(joint, node, along, 5, "Steel01", strength, stiffness, share), stiffness
        law = [hardening / (1 + hardening), frame["capping_ductility"], frame["post_capping"]]
        law += [frame["residual_strength"], 1e3, *[frame["energy_capacity"]] * 2, 1e9, 1e9, 1]
        stiffness = 1.002 * bending  # at 1, the member between would be rigid in double curvature
        add_imk_material(next(self.tags), frame["hysteresis"], stiffness, strength / stiffness, law)
        return self.spring(joint, node, along, 5), stiffness

    def add_member(self, s, e, frame, ends, pins, inertia, shear_area, strength, area, load):
        along, is_column = heading(frame["angle"]), ends[0][1] != ends[1][1]
        length = self.storeys[s]["height"] if is_column else np.linalg.norm(ends[1][2] - ends[0][2])
        rigidity, shearing = frame["E"] * inertia, frame["G"] * shear_area if shear_area else np.inf
        nodes, hinges = [], []
        for (joint, level, place, lifts), pinned in zip(ends, pins, strict=True):
            nodes.append(self.turning_node(level, place, along, lifts) if strength or pinned else joint)
            if lifts and nodes[-1] != joint:
                self.spring(joint, nodes[-1], along, 3, "Elastic", 1e13)
            hinged = strength and not pinned
            hinges.append(
                self.add_hinge(frame, joint, nodes[-1], strength, 6 * rigidity / length) if hinged else None
            )

        tag, area, lacking, bearing = next(self.tags), area or 1e-12, [0, 0], [0, 0]
        ops.geomTransf("Linear", tag, along[1], -along[0], 0.0)  # its local z is out of the plane
        self.loaded |= load > 0
        if not strength and not shear_area:
            ops.element("elasticBeamColumn", tag, *nodes, area, frame["E"], 1.0, 0.0, 0.0, inertia, tag)
            ops.eleLoad("-ele", tag, "-type", "-beamUniform", -float(load), 0.0)
        else:
            flexibility = length / (6 * rigidity) * np.array([[2, -1], [-1, 2]]) + 1 / (shearing * length)
            stiffness = np.linalg.inv(flexibility - np.diag([1 / one[1] if one else 0 for one in hinges]))
            factors = stiffness[[0, 1, 0], [0, 1, 1]] * length / rigidity
            ops.element(
                "ModElasticBeam3d",
                tag,
                *nodes,
                area,
                frame["E"],
                1.0,
                0.0,
                0.0,
                inertia,
                4.0,
                4.0,
                2.0,
                *factors,
                tag,
            )
            lacking = stiffness @ [1, -1] * load * length**3 / (24 * rigidity)
            bearing = load * length / 2 + np.array([1, -1]) * sum(lacking) / length
            for node, force, moment in zip(nodes, bearing, lacking, strict=True):
                ops.load(node, 0.0, 0.0, -force, -moment * along[1], moment * along[0], 0.0)
        self.members.append(Member(s, e, tag, is_column, hinges, [*lacking, *bearing]))

    def settle(self):
        """Puts the loads on the beams, and returns where that leaves the floors."""
        if self.loaded:
            ops.integrator("LoadControl", 0.0)
            ops.analysis("Static")
            assert ops.analyze(1) == 0
        return self.floors()

    def start(self, grounds, dt, mass_damping):
        ops.rayleigh(mass_damping, 0.0, 0.0, 0.0)
        if self.viscous:
            ops.region(
                1, "-eleOnly", *self.viscous, "-rayleigh", 0.0, 0.0, self.stiffness_damping / FAINT, 0.0
            )
        for direction, ground in enumerate(grounds, 1):
            ops.timeSeries("Path", direction, "-dt", dt, "-values", *map(float, ground), 0.0)
            ops.pattern("UniformExcitation", direction, direction, "-accel", direction)
        ops.integrator("Newmark", 0.5, 0.25)
        ops.analysis("Transient", "-noWarnings")

    def advance(self, step, depth=0):
        if ops.analyze(1, step) == 0:
            return True
        ops.algorithm("KrylovNewton" if depth % 2 == 0 else "NewtonLineSearch")
        done = depth < 4 and all(self.advance(step / 4, depth + 1) for _ in range(4))
        ops.algorithm("Newton")
        return done

    def edge_drifts(self, floors):
        """[..., storey, edge], of [..., floor, unknown]."""
        storeys = []
        for s, storey in enumerate(self.storeys):
            (west, east), (south, north) = storey["plan"]["x"], storey["plan"]["y"]
            places = [(west, 0), (east, 0), (0, south), (0, north)]
            storeys.append(
                [self.drift_at(floors, s, place)[..., int(k < 2)] for k, place in enumerate(places)]
            )
        return np.moveaxis(np.array(storeys), (0, 1), (-2, -1))

    def peaks(self, grounds, mass_damping, substeps, rest):
        """Edge drifts by name, and for each member its hinges' plastic rotations and its forces."""
        at_rest = self.settle()
        self.start(grounds, direct.DT, mass_damping)
        hinges = [one for member in self.members for one in member.hinges if one]
        with tempfile.TemporaryDirectory() as folder:
            wanted = {"deformation": [tag for tag, _ in hinges], "basicForce": [tag for tag, _ in hinges]}
            wanted["localForce"] = [member.tag for member in self.members]
            for name, tags in wanted.items():
                ops.recorder("Element", "-binary", f"{folder}/{name}", "-ele", *tags, name)
            floors = []
            for _ in range(substeps * (len(grounds[0]) + round(rest / direct.DT))):
                assert self.advance(direct.DT / substeps)
                floors.append(self.floors() - at_rest)
            ops.remove("recorders")
            turned, moments, forces = (
                np.fromfile(f"{folder}/{name}", [("row", "f8", (width,)), ("end", "u1")])["row"]
                for name, width in zip(
                    wanted, [len(hinges), len(hinges), 12 * len(self.members)], strict=True
                )
            )
        plastic = iter(np.abs(turned - moments / [stiffness for _, stiffness in hinges]).max(0))
        found = dict(
            zip(
                (f"drift_{edge}" for edge in EDGES),
                np.abs(self.edge_drifts(np.array(floors))).max(0).T,
                strict=True,
            )
        )
        found["plastic_rotation"] = [
            [next(plastic) if one else 0 for one in member.hinges] for member in self.members
        ]
        ends = forces.reshape(len(forces), -1, 2, 6)
        lacking = np.array([member.lacking for member in self.members])
        found["moment"] = np.abs(ends[..., 5] + lacking[:, :2]).max(0)
        found["shear"] = np.abs(ends[..., 1] + lacking[:, 2:]).max((0, 2))
        found["axial"] = np.abs(ends[..., 0, 0]).max(0)
        frames = {}
        for member, shear in zip(self.members, ends[..., 0, 1].T, strict=True):
            if member.is_column:
                frames.setdefault((member.storey, member.element), []).append(shear)
        found["frame_shear"] = [direct.peak(sum(shears)) for shears in frames.values()]
        return found

    def falls(self, grounds, mass_damping, substeps, rest, limit):
        """Whether an edge drifts by that share of its storey's height."""
        at_rest, heights = self.settle(), np.diff(self.levels)[:, None]
        self.start(grounds, direct.DT, mass_damping)
        for _ in range(len(grounds[0]) + round(rest / direct.DT)):
            assert all(self.advance(direct.DT / substeps) for _ in range(substeps))
            if np.max(np.abs(self.edge_drifts(self.floors() - at_rest)) / heights) > limit:
                return True
        return False
