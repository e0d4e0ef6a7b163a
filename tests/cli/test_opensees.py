"""A ten-storey building with a core and a set-back, against a three-dimensional frame in OpenSeesPy."""

import tomllib

import direct
import numpy as np
import pytest
from building_files import analyse
from conftest import ROOT
from motion_tools import save_series
from peer_answers import ops

EXAMPLE = ROOT / "examples/core-and-setback.toml"
BUILDING = {key: tomllib.loads(EXAMPLE.read_text())[key] for key in ("storey", "loads")}


class Frame:
    """The example's members as beam-columns between rigid diaphragms."""

    def __init__(self, building, model):
        ops.wipe()
        ops.model("basic", "-ndm", 3, "-ndf", 6)
        ops.geomTransf("Linear", 1, 1, 0, 0)  # local z is x, and local y is -y
        self.storeys = [storey for storey in building["storey"] for _ in range(storey["repeat"])]
        self.masters, self.members, self.nodes = [], [], {}
        for level, storey in enumerate(self.storeys, 1):
            (west, east), (south, north) = storey["plan"]["x"], storey["plan"]["y"]
            master = self.node(level, (west + east) / 2, (south + north) / 2, [0, 0, 1, 1, 1, 0])
            inertia = storey["mass"] * ((east - west) ** 2 + (north - south) ** 2) / 12
            ops.mass(master, storey["mass"], storey["mass"], 0, 0, 0, inertia)
            tops, members = [], []
            for element in storey["element"]:
                for x, y in np.reshape(element["position"], (-1, 2)).tolist():
                    foot = self.node(level - 1, x, y, [1] * 6)
                    tops.append(self.node(level, x, y, [0, 0, 1, *2 * [int(model == "3dof")], 0]))
                    section = [
                        1.0,
                        element["E"],
                        element["G"],
                        element["J"],
                        *np.broadcast_to(element["I"], 2),
                    ]
                    ops.element("elasticBeamColumn", tops[-1], foot, tops[-1], *section, 1)
                    members.append((tops[-1], x, y))
            ops.rigidDiaphragm(3, master, *tops)
            if model == "5dofa":
                for top in tops[1:]:
                    ops.equalDOF(tops[0], top, 4, 5)
            self.masters.append(master)
            self.members.append(members)
        ops.constraints("Penalty", 1e16, 1e16)
        ops.numberer("Plain")
        ops.system("FullGeneral")
        ops.algorithm("Linear", "-factorOnce")

    def node(self, level, x, y, fixed):
        if (level, x, y) not in self.nodes:
            tag = self.nodes[level, x, y] = len(self.nodes) + 1
            ops.node(tag, x, y, 3.0 * level)
            ops.fix(tag, *fixed)
        return self.nodes[level, x, y]

    def periods(self, count):
        return 2 * np.pi / np.sqrt(ops.eigen(count))

    def response(self):
        """Some of the program's quantities, for every storey."""
        x, y, rotation = np.array([ops.nodeDisp(master) for master in self.masters])[:, [0, 1, 5]].T
        centres = np.array([ops.nodeCoord(master)[:2] for master in self.masters])
        east = np.array([storey["plan"]["x"][1] for storey in self.storeys])
        west = y - centres[:, 0] * rotation
        forces = np.zeros((len(centres), 3))
        for s, members in enumerate(self.members):
            for tag, *place in members:
                fx, fy, _, _, _, torque = ops.eleForce(tag)[6:]
                forces[s] += (
                    fx,
                    fy,
                    torque + (place[0] - centres[s, 0]) * fy - (place[1] - centres[s, 1]) * fx,
                )
        return {
            "displacement_west": west,
            "displacement_east": west + east * rotation,
            "displacement_south": x + centres[:, 1] * rotation,
            "rotation": rotation,
            "drift_west": np.diff(west, prepend=0),
            "drift_east": np.diff(west, prepend=0) + east * np.diff(rotation, prepend=0),
            "shear_x": forces[:, 0],
            "shear_y": forces[:, 1],
            "torque_about_mass_centre": forces[:, 2],
        }


def first_periods(building, model, count):
    return Frame(building, model).periods(count)


def loaded(building, model):
    """The response to the building's own loads, and each member's shear."""
    frame = Frame(building, model)
    ops.timeSeries("Constant", 1)
    ops.pattern("Plain", 1, 1)
    for master, load in zip(frame.masters, building["loads"]["y"], strict=True):
        ops.load(master, 0, load, 0, 0, 0, 0)
    ops.integrator("LoadControl", 1)
    ops.analysis("Static")
    assert ops.analyze(1) == 0
    return frame.response(), [[ops.eleForce(tag)[7] for tag, *_ in members] for members in frame.members]


def shaken(building, model, ground, substeps):
    """For each quantity, its peak in every storey and its value in the top one at each sample."""
    frame = Frame(building, model)
    frame.periods(20)  # the ten modes above these stay undamped; the solver finds no more
    ops.modalDamping(0.05)
    for direction, share in [(1, 0.5), (2, np.sqrt(0.75))]:
        ops.timeSeries("Path", direction, "-dt", direct.DT, "-values", *ground, "-factor", share)
        ops.pattern("UniformExcitation", direction, direction, "-accel", direction)
    ops.integrator("Newmark", 0.5, 0.25)
    ops.analysis("Transient")
    steps = []
    for _ in range(substeps * (len(ground) - 1)):
        assert ops.analyze(1, direct.DT / substeps) == 0
        steps.append(frame.response())
    series = {name: np.array([step[name] for step in steps]) for name in steps[0]}
    return {name: (direct.peak(one), one[substeps - 1 :: substeps, -1]) for name, one in series.items()}


@pytest.mark.parametrize("model", ["3dof", "5dofa", "frame"])
def test_periods_and_static_response(eccentra, opensees, model):
    periods = analyse(eccentra, "modes", EXAMPLE, "--model", model)["periods"]
    np.testing.assert_allclose(periods[:12], opensees(first_periods, BUILDING, model, 12), rtol=1e-4)
    found = analyse(eccentra, "static", EXAMPLE, "--model", model)
    response, shears = opensees(loaded, BUILDING, model)
    for name, values in response.items():
        scale = found["shear_y"][0] if name == "shear_x" else np.abs(values).max()
        np.testing.assert_allclose(found[name], values, rtol=0, atol=1e-3 * scale, err_msg=name)
    for own, theirs in zip(found["members"], shears, strict=True):
        np.testing.assert_allclose([member["shear_y"] for member in own], theirs, rtol=1e-3, atol=1)


def test_the_default_model_is_nearest_the_free_frame(eccentra, opensees, tmp_path):
    unnamed = tmp_path / "b.toml"
    unnamed.write_text(EXAMPLE.read_text().replace('model = "5dofa"', ""))
    free = np.array(opensees(first_periods, BUILDING, "frame", 3))

    def miss(*options):
        return np.abs(analyse(eccentra, "modes", unnamed, *options)["periods"][:3] / free - 1).max()

    assert miss() == miss("--model", "5dofa")
    assert miss() < miss("--model", "5dof") < miss("--model", "3dof")


@pytest.mark.parametrize(("model", "substeps"), [("5dofa", 4), ("frame", 8)])
def test_time_histories(eccentra, opensees, tmp_path, model, substeps):
    ground = np.concatenate([direct.ground_motion(3, 200, smoothing=15), np.zeros(250)])
    record = save_series(tmp_path / "a.csv", ground, direct.DT)
    found = analyse(
        eccentra, "history", EXAMPLE, record, "--model", model, "--angle", 60, "--series", tmp_path / "s.csv"
    )
    roof = np.genfromtxt(tmp_path / "s.csv", delimiter=",", names=True)[1:]
    for name, (peaks, series) in opensees(shaken, BUILDING, model, ground, substeps).items():
        np.testing.assert_allclose(found["mean"][name], peaks, rtol=0.01, err_msg=name)
        np.testing.assert_allclose(roof[name], series, rtol=0, atol=0.01 * peaks[-1], err_msg=name)
