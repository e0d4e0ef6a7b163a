"""Slips of units in a building file, and what ends a search for collapse."""

import json

import direct
import pytest
from building_files import write_building
from motion_tools import save_series

CORNERS = [[-10, -10], [10, -10], [10, 10], [-10, 10]]


def storeys(mass=4e5, count=3, element=None, **spring):
    springs = [
        {"position": [[-10, 0], [10, 0]], "angle": 90, "stiffness": 2e8} | spring,
        {"position": [[0, -10], [0, 10]], "angle": 0, "stiffness": 2e8} | spring,
    ]
    plan = {"x": [-10, 10], "y": [-10, 10]}
    return [{"repeat": count, "height": 3.5, "mass": mass, "plan": plan, "element": element or springs}]


def columns(**section):
    return storeys(element=[{"kind": "column", "position": CORNERS, "E": 3e10, "I": 0.05} | section])


@pytest.mark.parametrize(
    ("building", "table", "words"),
    [
        (storeys(), {"rayleigh": [0.45, 0.1]}, None),
        (columns(), {}, None),
        (storeys(mass=400), {}, "in tonnes"),
        (storeys(mass=4e5 * 9.81), {}, "a weight in N"),
        (storeys(stiffness=2e5), {}, "in kN/m"),
        (columns(E=30000), {}, "in MPa"),
        (columns(E=30), {}, "in GPa"),
        (columns(I=5e10), {}, "in mm4"),
        (storeys(), {"rayleigh": [1.04, 0.0019]}, "Rayleigh's coefficients"),
    ],
)
def test_a_slip_of_units_is_named(eccentra, tmp_path, building, table, words):
    warnings = eccentra(
        "building", "modes", write_building(tmp_path / "b.toml", building, building=table)
    ).stderr
    assert (words in warnings and "b.toml" in warnings) if words else "seem" not in warnings


@pytest.fixture
def collapse(eccentra, tmp_path):
    def search(building, **table):
        record = save_series(tmp_path / "m.csv", direct.ground_motion(1), direct.DT)
        path = write_building(tmp_path / "b.toml", building, building=table)
        done = eccentra("building", "collapse", path, record, "--detrend", "mean", "--json")
        return json.loads(done.stdout)["records"][0]["criterion"], done.stderr

    return search


@pytest.mark.parametrize(
    ("law", "table", "criterion"),
    [
        ({"hardening": 0.05}, {"collapse_drift": 0.02}, "drift"),
        ({"hardening": 0}, {"p_delta": True}, "instability"),
        ({"hysteresis": "imk-bilinear", "capping_ductility": 2, "post_capping": 3}, {}, "failure"),
    ],
)
def test_a_search_says_what_ended_it(collapse, law, table, criterion):
    assert collapse(storeys(count=1, strength=1e5, **law), **table) == (criterion, "")


def test_parts_that_cannot_yield_get_a_warning(collapse):
    building = storeys(count=1, strength=1e4, stiffness=2e6)
    building[0]["element"].append({"position": [0, 0], "angle": 90, "stiffness": 4e6})
    criterion, warnings = collapse(building, p_delta=True)
    assert criterion == "drift"
    assert "parts that cannot yield give every storey 50%" in warnings
    assert "set collapse_drift" in warnings
