"""`design`, against the paper's steps worked out in the test."""

import json

import pytest
from planted import Planted

STOREY = {"width": 20, "eccentricity": 2, "lateral-stiffness": 4e8, "torsional-stiffness": 6e10, "shear": 2e6}


def options(**changes):
    given = STOREY | {name.replace("_", "-"): value for name, value in changes.items()}
    return [f"--{name}={value}" for name, value in given.items()]


def test_the_seven_steps(eccentra):
    # e_s = 0.1; eq 30 gives 0.224; eq 32 gives 0.98 at R_f = 1.4; 0.98 * 0.224 + 0.05 = 0.26952.
    arguments = ["design", *options(frequency_ratio="1.4:1.7", members="0,6")]
    found = json.loads(eccentra(*arguments, "--json").stdout)
    assert (found["effective_ratio"], found["reduction"]) == pytest.approx((0.224, 0.98))
    assert (found["design_eccentricity"], found["torque"]) == pytest.approx((5.3904, 10_780_800))
    assert found["edge"] == pytest.approx({"distance": 12, "displacement": 0.005 + 12 * 1.7968e-4})
    assert [member["displacement"] for member in found["members"]] == pytest.approx(
        [0.005, 0.005 + 6 * 1.7968e-4]
    )
    lines = eccentra(*arguments).stdout.splitlines()
    assert [line[0] for line in lines if line[1:3] == ". "] == list("1234567")


@pytest.mark.parametrize(
    ("ratios", "reduction"), [("0.6", 0.7), ("0.6:0.8", 0.9), ("0.7:1.9", 1), ("2", 0.86)]
)
def test_the_largest_reduction_in_the_range_governs(eccentra, ratios, reduction):
    found = json.loads(eccentra("design", *options(frequency_ratio=ratios), "--json").stdout)
    assert found["reduction"] == pytest.approx(reduction)


def test_coefficients_can_come_from_results(eccentra, tmp_path):
    data = Planted()
    e = data.eccentricity[:, None]
    path = data.plant(e * (2 - e) * data.frequency_ratio / 2).write(tmp_path / "r.h5")
    found = json.loads(eccentra("design", *options(results=path, frequency_ratio=1.5), "--json").stdout)
    assert found["design_ratio"] == pytest.approx(0.75 * 0.1 * (2 - 2 * 0.1) + 0.05)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"width": 0}, "greater than 0"),
        ({"eccentricity": 8}, "needs a dynamic analysis"),
        ({"frequency_ratio": 3}, "holds from 0.6 to 2"),
        ({"accidental": 5}, "write 0.05"),
        ({"members": 13}, "covers the flexible side"),
        ({"sigmas": 2}, "only with --results"),
    ],
)
def test_impossible_storeys_are_refused(eccentra, changes, message):
    assert message in eccentra("design", *options(**changes), expect=2).stderr
