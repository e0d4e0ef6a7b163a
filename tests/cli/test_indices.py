"""The `indices` command. The closed forms themselves are tested in tests/engine."""

import csv
import io
import json

import numpy as np
import pytest
import scipy.linalg
import xarray


def test_a_point(eccentra):
    found = json.loads(eccentra("indices", "-e", 0.1, "-j", 0.9, "--damping", 0.02, "--json").stdout)
    assert found["basic_index"] == pytest.approx(0.2 / 0.19)
    assert found["independence_index"] == pytest.approx(np.hypot(0.19, 0.2) / 1.81 / 0.04)
    assert found["static_twist"] == pytest.approx(0.125)
    assert found["swinging_edge"] == "stiff"
    assert found["stiff_edge"] > 1.3 > 1 > found["flexible_edge"]
    assert "infinite" in eccentra("indices", "-e", 0.1, "-j", 1).stdout


def test_a_grid_leaves_out_unstable_storeys(eccentra):
    done = eccentra("indices", "-e", "0:0.6:0.3", "-j", "0.5,1.5")
    rows = [(row["eccentricity"], row["frequency_ratio"]) for row in csv.DictReader(io.StringIO(done.stdout))]
    assert rows == [("0", "0.5"), ("0", "1.5"), ("0.3", "0.5"), ("0.3", "1.5"), ("0.6", "1.5")]
    assert "left out" in done.stderr


def test_the_figures_contours_lie_on_their_levels(eccentra, tmp_path):
    eccentra("indices", "--figures", tmp_path)
    assert len(list(tmp_path.glob("fig*.svg"))) == 11
    with (tmp_path / "fig11-basic-index.csv").open() as file:
        rows = [row for row in csv.DictReader(file) if row["x"] != "NaN" and "unstable" not in row["series"]]
    e, j, level = np.array([[float(row[key].lstrip("'")) for key in ("x", "y", "series")] for row in rows]).T
    assert len(set(level)) == 8
    np.testing.assert_allclose(2 * e, level * (1 - j**2), atol=0.02)


def modal_sum(e, ratio, inertia):
    """Under a flat spectrum at 5% damping, with the centre of stiffness midway between the edges."""
    mass = np.array([[1, e], [e, inertia]])
    squares, shapes = scipy.linalg.eigh(np.diag([1, ratio**2 * inertia]), mass)
    correlation = 1 / (1 + (np.diff(squares)[0] / squares.sum() / 0.1) ** 2)
    rows = {"flexible_edge": [1, 1], "stiff_edge": [1, -1], "twist": [0, np.sqrt(inertia - e**2)]}
    parts = {name: row @ shapes * (mass[0] @ shapes) for name, row in rows.items()}
    return {name: np.sqrt(a * a + b * b + 2 * correlation * a * b) for name, (a, b) in parts.items()}


@pytest.mark.parametrize("kind", ["disc", "plan"])
def test_the_comparison_with_results(eccentra, tmp_path, kind):
    (tmp_path / "c.toml").write_text(
        f'[model]\nkind = "{kind}"\n[grid]\ndamping = 0.05\nperiod = [0.3, 0.4, 0.5]\n'
        "eccentricity = [0, 0.03, 0.1]\n"
        "frequency_ratio = [0.8, 0.95, 1.2]\n[records]\nsynthetic = { count = 12, seed = 1, duration = 15 }\n"
    )
    eccentra("run", "c.toml", "-o", "r.h5", cwd=tmp_path)
    found = json.loads(eccentra("indices", "r.h5", "--json", "--plot", "p.svg", cwd=tmp_path).stdout)
    results = (
        xarray.load_dataset(tmp_path / "r.h5", engine="h5netcdf").squeeze().sel(eccentricity=[0.03, 0.1])
    )
    inertia = {"disc": 1 / 2, "plan": 2 / 3}[kind]
    gyration = np.sqrt(inertia - results.eccentricity**2)
    sums = [modal_sum(e, ratio, inertia) for e in (0.03, 0.1) for ratio in (0.8, 0.95, 1.2)]
    for name in ("flexible_edge", "stiff_edge", "twist"):
        ratios = (results[name] / results.spectral_displacement * (gyration if name == "twist" else 1)).values
        misses = ratios.reshape(36, 6) / found[name]["predicted"] - 1
        assert found[name]["bias"] == pytest.approx(misses.mean())
        assert found[name]["scatter"] == pytest.approx(np.sqrt((misses**2).mean()))
        np.testing.assert_allclose(found[name]["predicted"], [one[name] for one in sums], rtol=1e-9)
    larger = np.greater(found["stiff_edge"]["mean"], found["flexible_edge"]["mean"])
    assert found["swinging_edge_share"] == pytest.approx(
        np.mean(larger == np.greater(found["points"]["basic_index"], 0))
    )
    assert "Twist" in (tmp_path / "p.svg").read_text()


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ([], "--eccentricity"),
        (["-e", 0.5, "-j", 0.4], "above the eccentricity"),
        (["-e", "x", "-j", 1], "neither a number"),
        (["-e", "0:1:1e-9", "-j", 1], "million"),
        (["-e", 0.1, "-j", 1, "--damping", 5], "write 0.05"),
        (["-e", 0.1, "-j", 1, "--plot", "p.svg"], "results file"),
    ],
)
def test_bad_requests_are_refused(eccentra, arguments, words):
    assert words in eccentra("indices", *arguments, expect=2).stderr
