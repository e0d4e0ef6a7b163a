"""The `building` commands: closed forms, direct integration, invariance and bad input."""

import direct
import numpy as np
import pytest
import scipy.linalg
from building_files import analyse, write_building
from conftest import ROOT
from motion_tools import save_series


def spring(x, y, angle, stiffness=2e8):
    return {"position": [x, y], "angle": angle, "stiffness": stiffness}


BOX = [spring(0, 0, 90), spring(20, 0, 90, 3e8), spring(10, -5, 0), spring(10, 5, 0)]


def storey(elements=BOX, **keys):
    return {
        "height": 3.5,
        "mass": 4e5,
        "radius_of_gyration": 8.2,
        "mass_centre": [10, 0],
        "element": elements,
    } | keys


def random_storeys(seed, count=4):
    """Oblique springs, with a mass centre that moves from floor to floor."""
    random = np.random.default_rng(seed)
    return [
        storey(
            [
                spring(*random.uniform(-10, 10, 2), random.uniform(0, 180), random.uniform(1e8, 4e8))
                for _ in range(5)
            ],
            mass=random.uniform(2e5, 4e5),
            mass_centre=list(random.uniform(-3, 3, 2)),
            plan={"x": [-10, 10], "y": [-9, 8]},
        )
        for _ in range(count)
    ]


def matrices(storeys):
    """M and K for each floor's motion at the origin, and the matrix that takes differences across storeys."""

    def row(x, y, angle):
        c, s = np.cos(np.radians(angle)), np.sin(np.radians(angle))
        return np.array([c, s, x * s - y * c])

    masses, stiffnesses = [], []
    for one in storeys:
        rows = [row(*one["mass_centre"], 0), row(*one["mass_centre"], 90), [0, 0, one["radius_of_gyration"]]]
        masses.append(one["mass"] * np.transpose(rows) @ rows)
        rows = [np.sqrt(e["stiffness"]) * row(*e["position"], e["angle"]) for e in one["element"]]
        stiffnesses.append(np.transpose(rows) @ rows)
    across = np.eye(3 * len(storeys)) - np.eye(3 * len(storeys), k=-3)
    return (
        scipy.linalg.block_diag(*masses),
        across.T @ scipy.linalg.block_diag(*stiffnesses) @ across,
        across,
        stiffnesses,
    )


def test_a_uniform_shear_building_has_its_closed_form_periods(eccentra, tmp_path):
    square = [spring(0, 0, 90), spring(20, 0, 90), spring(10, -10, 0), spring(10, 10, 0)]
    modes = analyse(eccentra, "modes", write_building(tmp_path / "b.toml", [storey(square, repeat=9)]))
    unit = 2 * np.sin((2 * np.arange(9) + 1) * np.pi / 38)
    frequencies = np.outer(np.sqrt([4e8 / 4e5, 4e8 / 4e5, 8e10 / 4e5 / 8.2**2]), unit)
    np.testing.assert_allclose(modes["periods"], 2 * np.pi / np.sort(frequencies.ravel()), rtol=1e-10)
    for key in ("mass_share_x", "mass_share_y", "mass_share_rotation"):
        assert sum(modes[key]) == pytest.approx(1)
    assert (
        max(np.minimum(modes["mass_share_x"], modes["mass_share_y"])) < 1e-20
    )  # equal periods are not mixed


@pytest.mark.parametrize("model", ["5dof", "5dofa", "frame"])
def test_a_lone_core_is_a_cantilever(eccentra, tmp_path, model):
    e, g, inertia, area, torsion = 3e10, 1.2e10, [2.0, 5.0], [0.8, 1.1], 3.0
    core = {
        "kind": "core",
        "position": [10, 0],
        "angle": 30,
        "E": e,
        "G": g,
        "I": inertia,
        "J": torsion,
        "shear_area": area,
    }
    tip = 5 * [0]
    path = write_building(
        tmp_path / "b.toml", [storey([core], repeat=6)], loads={"y": [*tip, 1e5], "torque": [*tip, 2e5]}
    )
    found = analyse(eccentra, "static", path, "--model", model)
    z = np.array(found["elevation"])
    axes = np.array([[np.sqrt(0.75), 0.5], [-0.5, np.sqrt(0.75)]])
    expected = sum(
        np.outer(
            axes[d], 1e5 * axes[d, 1] * (z**2 * (3 * z[-1] - z) / (6 * e * inertia[d]) + z / (g * area[d]))
        )
        for d in (0, 1)
    )
    np.testing.assert_allclose([found["displacement_x"], found["displacement_y"]], expected, rtol=1e-8)
    np.testing.assert_allclose(found["rotation"], 2e5 * z / (g * torsion), rtol=1e-8)
    assert found["members"][2][0]["shear"] == pytest.approx(1e5 * axes[:, 1])


def test_five_unknowns_tie_each_slope_to_the_members_stiffness(eccentra, tmp_path):
    inertias = np.array([2.0, 0.5])
    members = [
        {"kind": "column", "position": [10, 0], "E": 3e10, "G": 1e10, "I": i, "J": 1} for i in inertias
    ]
    path = write_building(tmp_path / "b.toml", [storey(members)], loads={"y": [1e5]})
    ratio, h = inertias / inertias[0], 3.5
    stiffness = 3e10 * (12 * inertias.sum() - 36 * (inertias @ ratio) ** 2 / (4 * inertias @ ratio**2)) / h**3
    assert analyse(eccentra, "static", path, "--model", "5dof")["displacement_y"] == pytest.approx(
        [1e5 / stiffness]
    )


def test_a_wall_that_starts_above_shear_springs_has_a_fixed_foot(eccentra, tmp_path):
    wall = {"kind": "wall", "position": [10, 0], "angle": 90, "E": 3e10, "I": 2.0}
    path = write_building(tmp_path / "b.toml", [storey(), storey([wall, *BOX[2:]])], loads={"y": [0, 1e5]})
    assert analyse(eccentra, "static", path)["drift_y"][1] == pytest.approx(1e5 * 3.5**3 / (3 * 3e10 * 2.0))


@pytest.mark.parametrize("seed", range(3))
def test_oblique_springs_agree_with_their_matrices(eccentra, tmp_path, seed):
    storeys = random_storeys(seed)
    loads = np.random.default_rng(seed).uniform(1e5, 1e6, (3, 4))
    path = write_building(
        tmp_path / "b.toml", storeys, loads=dict(zip(["x", "y", "torque"], loads.tolist(), strict=True))
    )
    mass, stiffness, across, own = matrices(storeys)
    periods = 2 * np.pi / np.sqrt(scipy.linalg.eigh(stiffness, mass)[0])
    np.testing.assert_allclose(analyse(eccentra, "modes", path)["periods"], periods, rtol=1e-9)

    x, y = np.transpose([one["mass_centre"] for one in storeys])
    moved = np.linalg.solve(
        stiffness, np.transpose([*loads[:2], loads[2] + x * loads[1] - y * loads[0]]).ravel()
    )
    drift = (across @ moved).reshape(4, 3)
    found = analyse(eccentra, "static", path)
    np.testing.assert_allclose(found["displacement_east"], moved[1::3] + 10 * moved[2::3], rtol=1e-8)
    np.testing.assert_allclose(found["drift_south"], drift[:, 0] + 9 * drift[:, 2], rtol=1e-8)
    np.testing.assert_allclose(found["torque"], drift[:, 2] / np.linalg.inv(own)[:, 2, 2], rtol=1e-8)
    carried = [sum(member["shear_x"] for member in members) for members in found["members"]]
    np.testing.assert_allclose(carried, np.cumsum(loads[0][::-1])[::-1], rtol=1e-9)


@pytest.mark.parametrize("model", ["5dofa", "frame"])
def test_loads_at_the_centres_of_rigidity_twist_no_floor_of_a_wall_and_frame_building(
    eccentra, tmp_path, model
):
    wall = {"kind": "wall", "position": [3, 0], "angle": 90, "E": 3e10, "I": 2.0}
    storeys, loads = [storey([wall, *BOX], repeat=5)], [1e5, 2e5, 3e5, 4e5, 5e5]
    path = write_building(tmp_path / "b.toml", storeys, building={"model": model}, loads={"y": loads})
    found, whole = analyse(eccentra, "eccentricity", path)["y"], analyse(eccentra, "static", path)
    for name in ("storey", "all_floors", "single_floor"):
        np.testing.assert_allclose(found[name]["storey_torque"], whole["torque"], rtol=1e-7)
        for own, full in zip(found[name]["members"], whole["members"], strict=True):
            np.testing.assert_allclose([m["shear_y"] for m in own], [m["shear_y"] for m in full], rtol=1e-7)
    torques = [
        load * (centre - 10) for load, centre in zip(loads, found["all_floors"]["centre"], strict=True)
    ]
    write_building(path, storeys, building={"model": model}, loads={"y": loads, "torque": torques})
    assert (
        np.abs(analyse(eccentra, "static", path)["rotation"]).max() < 1e-9 * np.abs(whole["rotation"]).max()
    )


def test_a_floor_without_load_has_a_torque_but_no_eccentricity(eccentra, tmp_path):
    path = write_building(tmp_path / "b.toml", [storey(repeat=3)], loads={"y": [0, 1e5, 0]})
    found = analyse(eccentra, "eccentricity", path)["y"]
    assert found["all_floors"]["eccentricity"] == [None, pytest.approx(-2), None]
    assert found["storey"]["eccentricity"] == [pytest.approx(-2), pytest.approx(-2), None]
    assert found["single_floor"]["storey_torque"] == pytest.approx([-2e5, -2e5, 0], abs=1e-6)
    assert "nan" not in eccentra("building", "eccentricity", path).stdout


@pytest.mark.parametrize("pairs", [False, True])
def test_history_agrees_with_direct_integration(eccentra, tmp_path, pairs):
    storeys = random_storeys(5)
    grounds = [direct.ground_motion(1), direct.ground_motion(2)]
    files = [
        save_series(tmp_path / f"{name}.csv", ground, direct.DT)
        for name, ground in zip("ab", grounds, strict=True)
    ]
    path = write_building(
        tmp_path / "b.toml", storeys, building={"damping": 0.03}, records={"files": [f.name for f in files]}
    )
    found = analyse(eccentra, "history", path, "--angle", 30, *["--pairs"] * pairs)
    mass, stiffness, across, own = matrices(storeys)
    influence = np.tile([[np.sqrt(0.75), 0.5], [0.5, -np.sqrt(0.75)], [0, 0]], (4, 1))
    cases = [grounds] if pairs else [[ground] for ground in grounds]
    for record, case in zip(found["records"], cases, strict=True):
        moved = direct.displacements(mass, stiffness, 0.03, influence[:, : len(case)], case)
        drift = (moved @ across.T).reshape(-1, 4, 3)
        expected = {
            "displacement_west": moved[:, 1::3] - 10 * moved[:, 2::3],
            "drift_north": drift[..., 0] - 8 * drift[..., 2],
            "shear_y": np.einsum("sj,tsj->ts", np.array(own)[:, 1], drift),
            "torque": drift[..., 2] / np.linalg.inv(own)[:, 2, 2],
        }
        for name, series in expected.items():
            np.testing.assert_allclose(record[name], direct.peak(series), rtol=3e-4, err_msg=name)
    np.testing.assert_allclose(
        found["mean"]["torque"], np.mean([r["torque"] for r in found["records"]], axis=0)
    )
    assert "Storey drifts" in eccentra("building", "history", path).stdout


def test_a_records_spectrum_is_exact_for_one_mode(eccentra, tmp_path):
    record = save_series(tmp_path / "a.csv", direct.ground_motion(1), direct.DT)
    path = write_building(tmp_path / "b.toml", [storey()])
    spectrum = analyse(eccentra, "spectrum", path, record, "--direction", "x")
    history = analyse(eccentra, "history", path, record, "--direction", "x")
    for rule in ("srss", "double_sum", "cqc"):
        assert spectrum[rule]["shear_x"] == pytest.approx(history["mean"]["shear_x"], rel=2e-4)


def test_cqc_is_the_response_to_white_noise(eccentra, tmp_path):
    """With each mode's peak set to its standard deviation, the sum must be that of the whole."""
    storeys = random_storeys(8, 3)
    mass, stiffness, _, _ = matrices(storeys)
    squares, shapes = scipy.linalg.eigh(stiffness, mass)
    viscous = shapes @ np.diag(0.1 * np.sqrt(squares)) @ shapes.T @ mass
    state = np.block([[np.zeros((9, 9)), np.eye(9)], [-np.linalg.solve(mass, stiffness), -viscous]])
    noise = np.concatenate([np.zeros(9), np.tile([0, 1, 0], 3)])
    variance = scipy.linalg.solve_continuous_lyapunov(state, -np.outer(noise, noise)).diagonal()
    table = {"period": [1e-3, 100], "acceleration": [np.sqrt(2 * np.pi / t / 0.2) for t in (1e-3, 100)]}
    path = write_building(
        tmp_path / "b.toml", storeys, spectrum=table | {"units": "m/s2", "interpolation": "log"}
    )
    np.testing.assert_allclose(
        analyse(eccentra, "spectrum", path)["cqc"]["rotation"], np.sqrt(variance[2:9:3]), rtol=1e-7
    )


def test_a_code_that_amplifies_accidental_torsion_sees_the_storeys_own_edges(eccentra, tmp_path):
    soft = [spring(6, 0, 90), spring(16, 0, 90, 3e8), spring(10, -2, 0), spring(10, 2, 0)]
    plan, flat = {"x": [0, 20], "y": [-5, 5]}, {"period": [5], "acceleration": [1], "units": "g"}
    path = write_building(
        tmp_path / "b.toml", [storey(soft, plan=plan)], spectrum=flat, loads={"y": [1], "torque": [-1]}
    )
    moved = analyse(
        eccentra, "static", path
    )  # with the accidental 0.05 of the width, towards the flexible side
    edges = moved["displacement_west"] + moved["displacement_east"]
    amplified = (max(edges) / (1.2 * np.mean(edges))) ** 2
    assert 1 < amplified < 3
    found = analyse(eccentra, "spectrum", path, "--provision", "asce-7-16")["provisions"]
    assert found["asce-7-16"]["eccentricity"] == pytest.approx([2 + amplified])


def test_the_default_model_warns_where_it_is_far_from_a_frame(eccentra, tmp_path):
    walls = [
        {"kind": "wall", "position": one["position"], "angle": one["angle"], "E": 3e10, "I": 2.0}
        for one in BOX
    ]
    path = write_building(tmp_path / "b.toml", [storey(walls, repeat=8)])
    assert 'model = "frame"' in eccentra("building", "modes", path).stderr
    assert eccentra("building", "modes", path, "--model", "5dofa").stderr == ""


def test_a_plot_is_drawn_and_never_overwrites(eccentra, tmp_path):
    arguments = ["building", "modes", ROOT / "examples/jiang-setback.toml", "--plot", tmp_path / "m.svg"]
    eccentra(*arguments)
    assert all(words in (tmp_path / "m.svg").read_text() for words in ("Plan", "Mode 7", "mass centres"))
    assert "--force" in eccentra(*arguments, expect=2).stderr


def test_two_hundred_storeys_are_allowed(eccentra, tmp_path):
    path = write_building(
        tmp_path / "b.toml", [storey(repeat=200)], loads={"base_shear": 1e6, "direction": "x"}
    )
    assert analyse(eccentra, "static", path)["drift_x"][0] == pytest.approx(1e6 / 4e8)


THROUGH_A_POINT = [spring(4, 0, 90), spring(0, 2, 0), spring(6, 4, 45)]
FLAT = {"period": [0, 0.1], "acceleration": [1, 1], "units": "g"}


@pytest.mark.parametrize(
    ("command", "top", "tables", "words"),
    [
        ("modes", storey(BOX[:2]), {}, ["b.toml:8:", "storey 3", "parallel", "along x"]),
        ("modes", storey(BOX[2:]), {}, ["storey 3", "along y"]),
        ("modes", storey([spring(0, 0, 30), spring(5, 0, 210)]), {}, ["storey 3", "120 degrees"]),
        ("modes", storey(THROUGH_A_POINT), {}, ["storey 3", "through (4, 2)", "twist"]),
        ("modes", storey([]), {}, ["storey 3", "no elements", "along x and y"]),
        ("modes", storey(mass=0), {}, ["b.toml:10:", "mass of storey 3", "greater than 0"]),
        ("modes", storey(mass=-4e5), {}, ["mass of storey 3"]),
        ("modes", storey(radius_of_gyration=0), {}, ["radius_of_gyration of storey 3"]),
        ("modes", storey(mass_centre=[1]), {}, ["two numbers"]),
        ("modes", storey(repeat=199), {}, ["storey 201", "200"]),
        ("modes", storey(repeat=0), {}, ["1 or more"]),
        ("modes", storey(hieght=3), {}, ["did you mean 'height'"]),
        ("modes", storey([*BOX, spring(0, 0, 0, -1)]), {}, ["stiffness in an element of storey 3"]),
        ("modes", storey([{"position": [0, 0], "stiffness": 1}]), {}, ["lacks angle"]),
        ("modes", storey([{"kind": "core", "position": [0, 0], "E": 1, "I": 1, "J": 1}]), {}, ["lacks G"]),
        ("modes", storey([one | {"stiffness": 1e25} for one in BOX]), {}, ["b.toml", "too far apart"]),
        ("modes", storey(), {"building": {"model": "6dof"}}, ["5dofa"]),
        ("modes", storey(), {"building": {"damping": 5}}, ["write 0.05"]),
        ("static", storey(), {}, ["no loads"]),
        ("static", storey(), {"loads": {"y": [1, 2]}}, ["under y", "storey 3 has none"]),
        ("static", storey(), {"loads": {"x": [1, 2, 3, 4]}}, ["under x", "no storey 4"]),
        ("eccentricity", storey(), {"loads": {"torque": [1, 2, 3]}}, ["no force"]),
        ("spectrum", storey(), {}, ["no spectrum"]),
        ("spectrum", storey(), {"spectrum": FLAT}, ["ends at 0.1 s"]),
        ("spectrum", storey(), {"spectrum": FLAT | {"period": [2, 1]}}, ["must rise"]),
        ("spectrum", storey(), {"spectrum": FLAT | {"acceleration": [1]}}, ["one for each"]),
        ("history", storey(), {}, ["no records"]),
    ],
)
def test_bad_buildings_are_refused(eccentra, tmp_path, command, top, tables, words):
    path = write_building(tmp_path / "b.toml", [storey(repeat=2), top], **tables)
    done = eccentra("building", command, path, expect=2)
    assert done.stdout == ""
    for word in words:
        assert word in done.stderr


PLAN = {"x": [0, 20], "y": [-5, 5]}
FLAT = {"period": [5], "acceleration": [1], "units": "g"}


@pytest.mark.parametrize(
    ("keys", "spectrum", "words"),
    [
        (
            {"plan": {"x": [-10, 10], "y": [-5, 5]}, "radius_of_gyration": 6},
            FLAT,
            "'spring 2' at [20, 0] lies outside the plan",
        ),
        ({"plan": PLAN, "mass_centre": [10, 6]}, FLAT, "mass centre at [10, 6] lies outside the plan"),
        ({"mass_centre": [100, 0]}, FLAT, "mass centre at [100, 0] lies outside the elements"),
        ({"plan": PLAN, "radius_of_gyration": 12}, FLAT, "radius_of_gyration of 12 m is too large"),
        ({"radius_of_gyration": 67}, FLAT, "not its square"),
        (
            {"element": [*BOX, spring(3, 0, 1.5708)]},
            FLAT,
            "angle 1.5708 of the element 'spring 5' seems to be in radians",
        ),
        ({"element": [*BOX, spring(3, 0, -0.785)]}, FLAT, "radians"),
        ({"height": 3500}, FLAT, "in cm or mm"),
        ({}, FLAT | {"acceleration": [735]}, "reaches 735 g"),
        (
            {"plan": PLAN, "element": [*BOX, spring(3, 0, 5.5), spring(20.2, 0, 2.2)]},
            FLAT | {"acceleration": [4]},
            None,
        ),
    ],
)
def test_an_impossible_building_is_warned_of(eccentra, tmp_path, keys, spectrum, words):
    path = write_building(tmp_path / "b.toml", [storey(), storey(**keys)], spectrum=spectrum)
    warnings = eccentra("building", "spectrum", path).stderr.splitlines()
    assert len(warnings) == (words is not None)
    assert all(words in line and "b.toml:" in line for line in warnings)


def provision_variable(eccentra, path, name):
    """A formula's variable in each storey of a plan 20 m wide."""
    rule = path.with_name("rule.toml")
    rule.write_text(f'[[provision]]\nname = "rule"\nprimary = "{name}"\n')
    found = analyse(eccentra, "spectrum", path, "--provisions", rule, "--provision", "rule")
    return np.array(found["provisions"]["rule"]["eccentricity"]) / 10


def test_japans_eccentricity_runs_to_the_centroid_of_the_weight_carried(eccentra, tmp_path):
    floors = [storey(plan=PLAN, mass=mass, mass_centre=[x, 0]) for mass, x in [(3e5, 10), (1e5, 6)]]
    path = write_building(tmp_path / "b.toml", floors, spectrum=FLAT)
    assert provision_variable(eccentra, path, "eg") == pytest.approx([(12 - 9) / 10, (12 - 6) / 10])


@pytest.mark.parametrize("across", [0, 4])
def test_canadas_b_is_the_greatest_over_floors_and_directions(eccentra, tmp_path, across):
    frames = [spring(0, 0, 90), spring(20, 0, 90), *(spring(10, across + y, 0, 1.5e9) for y in (-1, 1))]
    floors = [storey(frames, plan=PLAN), storey(frames, plan=PLAN, mass_centre=[5, 0])]
    ratios = []
    for axis, edges, width in ("y", ("west", "east"), 20), ("x", ("south", "north"), 10):
        for shift in -0.1, 0.1:
            loads = {axis: [1, 2], "torque": [shift * width, 2 * shift * width]}
            moved = analyse(eccentra, "static", write_building(tmp_path / "b.toml", floors, loads=loads))
            both = np.array([moved[f"displacement_{edge}"] for edge in edges])
            ratios.append((both.max(axis=0) / both.mean(axis=0)).max())
    assert (np.argmax(ratios) >= 2) == (across > 0)
    path = write_building(tmp_path / "b.toml", floors, spectrum=FLAT)
    assert provision_variable(eccentra, path, "B") == pytest.approx([max(ratios)] * 2)
