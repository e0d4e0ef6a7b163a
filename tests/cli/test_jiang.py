"""Tables 1 to 7 of Jiang, Hutchinson and Chandler. The first two are the input; rows run upwards."""

import numpy as np
import pytest
from building_files import analyse, write_building
from conftest import ROOT

LOADS = {1: [4, 8, 12, 16], 2: [6, 12, 9, 12], 3: [4, 8, 12, 16]}
SET_BACK = 2 * [[0.05, 0.1, 0.05]] + 2 * [[0.05, 0.1]]
INERTIAS = {1: SET_BACK, 2: SET_BACK, 3: 2 * [[0.05, 0.1, 0.15]] + 2 * [[0.05, 0.1, 0.05]]}

TABLE_3 = {
    1: [[10, 20, 10], [9, 18, 9], [9.33, 18.67, 0], [5.33, 10.67, 0]],
    2: [[9.75, 19.5, 9.75], [8.25, 16.5, 8.25], [7, 14, 0], [4, 8, 0]],
    3: [[6.67, 13.33, 20], [6, 12, 18], [7, 14, 7], [4, 8, 4]],
}
TABLE_4 = {  # the paper drops the sign of -0.67
    1: [[1, 2, 1], [-0.33, -0.67, 9], [4, 8, 0], [5.33, 10.67, 0]],
    2: [[1.5, 3, 1.5], [1.25, 2.5, 8.25], [3, 6, 0], [4, 8, 0]],
    3: [[0.67, 1.33, 2], [-1, -2, 11], [3, 6, 3], [4, 8, 4]],
}
TABLE_5 = {  # centre, eccentricity, shear, torque
    1: [[10, -3.5, 40, -140], [10, -3.89, 36, -140], [6.67, -1.67, 28, -46.7], [6.67, -1.67, 16, -26.7]],
    2: [[10, -2.69, 39, -105], [10, -3.18, 33, -105], [6.67, -1.67, 21, -35], [6.67, -1.67, 12, -20]],
    3: [[13.33, -3.33, 40, -133.3], [13.33, -3.33, 36, -120], [10, 0, 28, 0], [10, 0, 16, 0]],
}
TABLE_6 = {  # centre, eccentricity, floor torque, storey torque; the paper's -93.4 is 8 x -11.67
    1: [
        [10, 0, 0, -140],
        [21.67, -11.67, -93.3, -140],
        [6.67, -1.67, -20, -46.7],
        [6.67, -1.67, -26.7, -26.7],
    ],
    2: [[10, 0, 0, -105], [15.83, -5.83, -70, -105], [6.67, -1.67, -15, -35], [6.67, -1.67, -20, -20]],
    3: [[13.33, -3.33, -13.3, -133.3], [25, -15, -120, -120], [10, 0, 0, 0], [10, 0, 0, 0]],
}
TABLE_7 = [
    [45, -35, -140, -140],
    [45, -35, -280, -140],
    [18.16, -13.16, -157.92, -46.7],
    [16.54, -11.54, -184.64, -26.7],
]


def example(path, number, turned=False):
    """`turned` swaps x and y, which mirrors the building."""
    storeys = []
    for frames in INERTIAS[number]:
        order = slice(None, None, -1 if turned else 1)
        sides = [[0, 10 * (len(frames) - 1)], [0, 6]][order]
        columns = [
            {
                "kind": "column",
                "name": "ABC"[f],
                "position": [[10 * f, y][order] for y in (0, 6)],
                "E": 1e7,
                "I": i,
            }
            for f, i in enumerate(frames)
        ]
        storeys.append(
            {"height": 3, "mass": 1e3, "plan": dict(zip("xy", sides, strict=True)), "element": columns}
        )
    return write_building(
        path, storeys, building={"model": "3dof"}, loads={"x" if turned else "y": LOADS[number]}
    )


def frame_shears(members, axis="y"):
    return np.array(
        [[sum(m["shear_" + axis] for m in row if m["name"][0] == f) for f in "ABC"] for row in members]
    )


def assert_printed(columns, table, digits):
    for found, printed, places in zip(columns, np.transpose(table), digits, strict=True):
        np.testing.assert_allclose(found, printed, rtol=0, atol=0.5001 * 10.0**-places)


def floor_columns(definition):
    return [definition[key] for key in ("centre", "eccentricity", "torque", "storey_torque")]


@pytest.mark.parametrize("number", [1, 2, 3])
def test_tables_3_to_6(eccentra, tmp_path, number):
    found = analyse(eccentra, "eccentricity", example(tmp_path / "b.toml", number))["y"]
    shears = frame_shears(found["direct_members"])
    assert_printed(shears.T, TABLE_3[number], [2, 2, 2])
    assert_printed(-np.diff(shears, axis=0, append=0).T, TABLE_4[number], [2, 2, 2])
    for name in ("storey", "canada_1980"):
        own = found[name]
        assert_printed(
            [own["centre"], own["eccentricity"], found["shear"], own["torque"]], TABLE_5[number], [2, 2, 2, 1]
        )
    assert_printed(floor_columns(found["all_floors"]), TABLE_6[number], [2, 2, 1, 1])


def test_table_7(eccentra, tmp_path):
    found = analyse(eccentra, "eccentricity", example(tmp_path / "b.toml", 1))["y"]["single_floor"]
    assert found["torsional_stiffness_ratio"][0] is None
    assert found["torsional_stiffness_ratio"][1:] == pytest.approx([1, 0.397, 1], abs=5e-4)
    # The paper rounds the ratio to 0.397 and the eccentricities to 0.01 m before it multiplies.
    np.testing.assert_allclose(np.transpose(floor_columns(found)), TABLE_7, rtol=0.0013)


@pytest.mark.parametrize("number", [1, 3])
def test_every_definition_gives_the_member_forces_of_a_full_analysis(eccentra, tmp_path, number):
    path = example(tmp_path / "b.toml", number)
    whole = analyse(eccentra, "static", path)
    found = analyse(eccentra, "eccentricity", path)["y"]
    np.testing.assert_allclose(whole["torque"], found["storey"]["torque"], atol=1e-9)
    for name in ("storey", "all_floors", "single_floor", "canada_1980"):
        np.testing.assert_allclose(
            frame_shears(found[name]["members"]), frame_shears(whole["members"]), atol=1e-9
        )


def test_loads_along_x_mirror_those_along_y(eccentra, tmp_path):
    plain = analyse(eccentra, "eccentricity", example(tmp_path / "b.toml", 1))["y"]
    turned = analyse(eccentra, "eccentricity", example(tmp_path / "b.toml", 1, turned=True))["x"]
    for name in ("storey", "all_floors", "single_floor", "canada_1980"):
        mirrored = np.array([[1], [1], [-1], [-1]]) * floor_columns(turned[name])
        np.testing.assert_allclose(mirrored, floor_columns(plain[name]), atol=1e-9)
        np.testing.assert_allclose(
            frame_shears(turned[name]["members"], "x"), frame_shears(plain[name]["members"]), atol=1e-9
        )


def test_the_example_file_is_example_1(eccentra):
    path = ROOT / "examples/jiang-setback.toml"
    found = analyse(eccentra, "eccentricity", path)["y"]
    assert found["storey"]["torque"] == pytest.approx([-140e3, -140e3, -46667, -26667], abs=1)
    assert found["canada_1977"]["eccentricity"] == pytest.approx([0, 0, -5 / 3, -5 / 3])
    assert "-3.8889" in eccentra("building", "eccentricity", path).stdout
