"""Pushovers against closed forms: ties, breaks and given loads."""

import json

import numpy as np
import pytest
from building_files import analyse, write_building
from yielding_frames import seeded_storeys

PLAN = {"x": [-10, 10], "y": [-10, 10]}
IMK = {"hysteresis": "imk-bilinear", "capping_ductility": 3, "post_capping": 10, "hardening": 0.02}
BRITTLE = [
    IMK | {"ultimate_ductility": 5},
    {"hysteresis": "imk-peak-oriented", "capping_ductility": 2, "post_capping": 1, "residual_strength": 0.6},
    IMK | {"post_capping": 0.5, "residual_strength": 0.3, "ultimate_ductility": 9},
    {"hysteresis": "peak-oriented", "degradation": 0.4},
    {"hardening": 0},
]


def storey(stiffness, strength, law, places=(-10, 10)):
    """Springs that yield along y, and elastic ones along x."""
    along = [
        {"position": [x, 0], "angle": 90, "stiffness": stiffness, "strength": strength} | law for x in places
    ]
    across = {"position": [[0, -10], [0, 10]], "angle": 0, "stiffness": stiffness}
    return {"height": 3.5, "mass": 2e5, "plan": PLAN, "element": [*along, across]}


@pytest.fixture
def push(eccentra, tmp_path):
    def run(storeys, *options, **tables):
        return analyse(eccentra, "pushover", write_building(tmp_path / "b.toml", storeys, **tables), *options)

    return run


def test_softening_gathers_in_one_of_the_storeys_that_tie(push):
    found = push([storey(6e7, strength, IMK) for strength in (9e5, 6e5, 3e5)], "--pattern", "uniform")
    # All cap at three times their yield drifts. The second then falls by a fifth, and the others unload.
    at_yield = np.array([0.015, 0.01, 0.005])
    ultimate = 3 * at_yield.sum() + 0.2 * 10 * at_yield[1] - 0.2 * 1.04 * (at_yield[0] + at_yield[2])
    assert found["period_based_ductility"] == pytest.approx(ultimate / (1.04 * at_yield.sum()), rel=1e-8)
    assert found["period_based_ductility"] == pytest.approx(3.39, abs=0.005)
    assert (found["end"], found["last"]["storey"]) == ("weakened", 2)


@pytest.mark.parametrize("seed", range(16))
def test_the_last_digits_of_a_strength_do_not_move_the_ductility(push, seed):
    chance = np.random.default_rng(seed)
    count = chance.integers(1, 7)
    law = [
        IMK | {"post_capping": chance.uniform(2, 20), "hardening": chance.choice([0, 0.005, 0.05])},
        IMK | {"hysteresis": "imk-peak-oriented", "ultimate_ductility": chance.choice([3, 3.5])},
        {"hardening": 0},
    ][seed % 3]
    places = np.linspace(-10, 10, chance.integers(2, 5)).tolist()
    storeys = [storey(chance.uniform(4e7, 8e7), 1e5 * (count - s), law, places) for s in range(count)]
    limit = {"collapse_ductility": 15}
    tied = push(storeys, "--pattern", "uniform", building=limit)["period_based_ductility"]
    assert 1 < tied <= 15
    for _ in range(4):
        springs = storeys[chance.integers(count)]["element"][:-1]
        changed = springs if chance.random() < 0.5 else [springs[chance.integers(len(springs))]]
        factor = 1 + chance.choice([-1e-6, 1e-6])
        for spring in changed:
            spring["strength"] *= factor
        found = push(storeys, "--pattern", "uniform", building=limit)
        assert found["period_based_ductility"] == pytest.approx(tied, rel=1e-3)
        for spring in changed:
            spring["strength"] /= factor


def test_a_family_whose_storeys_tie_softens_in_the_ground_storey(eccentra, tmp_path):
    (tmp_path / "c.toml").write_text(
        """model = { kind = "inelastic-building", hysteresis = "imk-peak-oriented" }
        collapse = { tolerance = 0.1 }
        records = { synthetic = { count = 2, seed = 1, duration = 3, dt = 0.02 } }
        [grid]
        damping = 0.05
        period = 1
        eccentricity = 0
        frequency_ratio = 1.2
        storeys = 6
        weak_storey = [0, 1e-6]
        weak_storey_level = [0, 0.5]
        hardening = 0.03
        capping_ductility = 3
        post_capping = 10
        """
    )
    eccentra("run", tmp_path / "c.toml", "-o", tmp_path / "r.h5")
    margin = [
        "fragility",
        tmp_path / "r.h5",
        "--json",
        "--sdc",
        "Bmin",
        "--yield-strength",
        5,
        "--ratings",
        "A,A,A",
    ]

    def ductilities(*options):
        return [
            one["p695"]["ductility"] for one in json.loads(eccentra(*margin, *options).stdout)["buildings"]
        ]

    shears = np.cumsum(np.arange(6, 0, -1) ** 1.25)[::-1]
    ultimate = 3 * shears.sum() + 0.2 * 10 * shears[0] - 0.2 * 1.06 * shears[1:].sum()
    exact = ultimate / (1.06 * shears.sum())
    assert exact == pytest.approx(3.10, abs=0.005)
    assert ductilities() == pytest.approx([exact] * 4, rel=1e-4)
    assert ductilities("--code-period", 1.25) == pytest.approx([exact / 1.25**2] * 4, rel=1e-4)
    assert ductilities("--code-period", 0.8) == pytest.approx([exact] * 4, rel=1e-4)


def test_the_curve_stops_exactly_at_a_break(push):
    law = IMK | {"hardening": 0.05, "capping_ductility": 2.5, "post_capping": 3.5}
    found = push([storey(2e6, 6e4, law | {"residual_strength": 0.9, "ultimate_ductility": 8.2})])
    assert found["period_based_ductility"] == pytest.approx(8.2 / 1.075, rel=1e-8)
    assert found["curve"]["roof_displacement"][-2:] == pytest.approx([8.2 * 0.03] * 2, rel=1e-8)
    assert found["curve"]["base_shear"][-2:] == pytest.approx([0.9 * 1.2e5, 0], abs=0.01)


@pytest.mark.parametrize(("loads", "roof"), [([1, 1, 0], 0.015), ([2, 2, -1], 0.01 * (3 + 1 - 1) / 3)])
def test_the_given_loads_are_kept(push, loads, roof):
    found = push([storey(2e7, 2e5, {})] * 3, loads={"y": loads})
    assert found["pattern"] == "loads"
    assert found["first_yield"]["roof_displacement"] == pytest.approx(roof, rel=1e-9)


def test_a_torque_among_the_loads_is_applied(push):
    storeys = [storey(2e7, 2e5, {"hardening": 0.1})]
    twisted, moved = push(storeys, loads={"y": [5], "torque": [10]}), push(storeys, "--eccentricity", 0.1)
    assert twisted["last"]["roof_rotation"] > 0
    assert twisted["last"] == pytest.approx(moved["last"])


def test_loads_that_cannot_be_used_are_never_replaced_in_silence(eccentra, tmp_path):
    storeys = [storey(2e7, 2e5, {})] * 2
    across = write_building(tmp_path / "x.toml", storeys, loads={"x": [1, 2]})
    assert "no force along y" in eccentra("building", "pushover", across).stderr
    balanced = write_building(tmp_path / "y.toml", storeys, loads={"y": [1, -1]})
    assert "no base shear" in eccentra("building", "pushover", balanced, expect=2).stderr
    spectrum = {"period": [0, 9], "acceleration": [1, 1], "units": "g"}
    bare = write_building(tmp_path / "z.toml", storeys, loads={"y": [1, 0]}, spectrum=spectrum)
    assert "mass times height" in eccentra("building", "spectrum", bare).stderr


@pytest.mark.parametrize("seed", range(24))
def test_brittle_buildings_always_find_a_way_on(push, seed):
    storeys = seeded_storeys(seed, 1 + seed % 5, BRITTLE, core=seed % 3 == 0)
    found = push(storeys, "--eccentricity", 0.05, building={"p_delta": seed % 2 == 0, "model": "frame"})
    assert found["end"] != "unconverged"
    assert found["greatest"]["base_shear"] == pytest.approx(max(found["curve"]["base_shear"]))
