"""Campaigns on the plan and on families of buildings, against direct integration."""

import csv
import io
import json
import math

import agency_files
import direct
import numpy as np
import pytest
import scipy.linalg
import xarray
from motion_tools import save_series

GROUND = direct.ground_motion(1)


@pytest.fixture
def campaign(eccentra, tmp_path):
    """Runs a campaign from its [model] and [grid] lines, and returns its results or its error."""
    save_series(tmp_path / "a.csv", GROUND, direct.DT)

    def run(model, grid, *options, records='files = ["a.csv"]', expect=0):
        (tmp_path / "c.toml").write_text(f"[model]\n{model}\n[grid]\n{grid}\n[records]\n{records}\n")
        done = eccentra("run", "c.toml", "-o", "r.h5", "--force", *options, cwd=tmp_path, expect=expect)
        if expect or not (tmp_path / "r.h5").exists():
            return done
        return xarray.load_dataset(tmp_path / "r.h5", engine="h5netcdf")

    return run


SMALL_GRID = (
    "damping = 0.05\nperiod = [0.3, 1.0]\neccentricity = [0, 0.1, 0.4]\nfrequency_ratio = [0.7, 1, 1.6]\n"
)


def test_the_plan_reproduces_the_disc(campaign):
    disc = campaign('kind = "disc"', SMALL_GRID)
    plan = campaign('kind = "plan"', SMALL_GRID + f"aspect_ratio = {math.sqrt(0.5)}")
    assert "model_options" not in disc.attrs
    assert plan.attrs["model_frequency_ratio_about"] == "stiffness-centre"
    for name in ("flexible_edge", "stiff_edge", "translation", "twist"):
        np.testing.assert_allclose(plan[name].squeeze("aspect_ratio"), disc[name], rtol=1e-5, atol=1e-9)


def test_a_building_of_one_storey_is_the_plan(campaign):
    conventions = 'eccentric = "stiffness"\nfrequency_ratio_about = "mixed"'
    plan = campaign(f'kind = "plan"\n{conventions}', SMALL_GRID).squeeze()
    building = campaign(f'kind = "building"\n{conventions}', SMALL_GRID + "storeys = 1").squeeze()
    for name in ("flexible_edge", "stiff_edge", "translation", "twist"):
        np.testing.assert_allclose(building[name], plan[name], rtol=2e-3, atol=1e-9)
    np.testing.assert_allclose(building.uncoupled_drift[:, 0, 0], plan.spectral_displacement, rtol=1e-3)


def stack_reference(storeys, period, e, ratio, setback, central):
    """Each variable by storey, for a square plan 2 wide that is eccentric in stiffness."""
    size = np.where(np.arange(storeys) < math.ceil(storeys / 2), 1, 1 - setback)
    middle = 0 * size if central else 1 - size
    inertia = size * (4 * size**2 + 4) / 12
    centre = middle - e * size
    torsional = ratio**2 * (inertia + size * (e * size) ** 2)
    across = np.eye(storeys) - np.eye(storeys, k=-1)

    def at(x, operator):
        return np.hstack([operator, x[:, None] * operator])

    def turn(operator):
        return np.hstack([0 * operator, operator])

    def energy(rows, values):
        return rows.T @ (values[:, None] * rows)

    same = np.eye(storeys)
    mass = energy(at(middle, same), size) + energy(turn(same), inertia)
    stiffness = energy(at(centre, across), size) + energy(turn(across), torsional)
    sway = np.s_[:storeys, :storeys]
    scale = (2 * np.pi / period) ** 2 / scipy.linalg.eigh(stiffness[sway], mass[sway])[0][0]
    influence = np.repeat([1.0, 0.0], storeys)[:, None]
    moved = direct.displacements(mass, scale * stiffness, 0.05, influence, [GROUND])
    plain = direct.displacements(mass[sway], scale * stiffness[sway], 0.05, influence[:storeys], [GROUND])
    force = scale / (size.sum() * direct.G)
    rows = {
        "flexible_edge": at(middle + size, same),
        "stiff_edge": at(middle - size, same),
        "translation": at(centre, same),
        "twist": size[:, None] * turn(same),
        "flexible_drift": at(middle + size, across),
        "stiff_drift": at(middle - size, across),
        "shear": force * size[:, None] * at(centre, across),
        "torque": force * torsional[:, None] * turn(across),
    }
    peaks = {name: direct.peak(moved @ row.T) for name, row in rows.items()}
    return peaks | {"uncoupled_drift": direct.peak(plain @ across.T)}


@pytest.mark.parametrize("tower", ["flexible-edge", "centre"])
def test_buildings_agree_with_direct_integration(campaign, tower):
    results = campaign(
        f'kind = "building"\neccentric = "stiffness"\ntower = "{tower}"',
        "damping = 0.05\nperiod = [0.5, 0.8]\nstoreys = [7, 3]\nsetback = [0, 0.4]\n"
        "eccentricity = [0.1, 0.2]\nfrequency_ratio = [1.2, 0.9]",
    )
    for storeys, setback in [(7, 0), (7, 0.4), (3, 0.4)]:
        found = results.sel(
            period=0.8, storeys=storeys, setback=setback, eccentricity=0.2, frequency_ratio=1.2
        )
        storey = np.ceil(results.level.values * storeys - 1e-9).astype(int) - 1
        assert set(storey) == set(range(storeys))
        for name, expected in stack_reference(storeys, 0.8, 0.2, 1.2, setback, tower == "centre").items():
            np.testing.assert_allclose(found[name].squeeze(), expected[storey], rtol=1e-3, err_msg=name)


def test_results_of_one_height_are_by_storey_and_do_not_depend_on_the_cut(campaign, eccentra, tmp_path):
    grid = SMALL_GRID.replace("[0.3, 1.0]", "[0.5, 0.6, 0.7, 0.8, 0.9, 1.0]") + "storeys = 11"
    kept = 'files = ["a.csv"]\n[output]\nvariables = ["uncoupled_drift", "torque"]'
    whole = campaign('kind = "building"', grid, records=kept)
    assert whole.torque.dims[-1] == "storey"
    assert list(whole.storey) == list(range(1, 12))
    for shard in ("1/2", "2/2"):
        eccentra("run", "c.toml", "-o", "s.h5", "--shard", shard, cwd=tmp_path)
    eccentra("merge", "s.h5", cwd=tmp_path)
    xarray.testing.assert_equal(xarray.load_dataset(tmp_path / "s.h5", engine="h5netcdf"), whole)


def test_an_analysis_is_a_building_and_not_a_storey(campaign, eccentra, tmp_path):
    campaign('kind = "building"', SMALL_GRID + "storeys = 5")
    assert "18 analyses" in eccentra("run", "c.toml", "-o", "again.h5", cwd=tmp_path).stderr


def test_work_is_not_resumed_under_other_options(campaign):
    campaign('kind = "plan"', SMALL_GRID, "--shard", "1/2")
    error = campaign('kind = "plan"\neccentric = "stiffness"', SMALL_GRID, "--shard", "2/2", expect=2).stderr
    assert "eccentric changed" in error


@pytest.mark.parametrize(
    ("model", "axes", "words"),
    [
        (
            'kind = "plan"\neccentric = "stifness"',
            "",
            "c.toml:3: eccentric cannot be 'stifness'; did you mean",
        ),
        ('kind = "disc"\neccentric = "mass"', "", "c.toml:3: unknown key"),
        ('kind = "plan"', "aspect = 2", "aspect_ratio"),
        ('kind = "plan"', "aspect_ratio = 0", "aspect_ratio is 0"),
        ('kind = "plan"', "cross_eccentricity = 0.8", "no inertia"),
        (
            'kind = "plan"\nfrequency_ratio_about = "mass-centre"',
            "aspect_ratio = 0.2",
            "no torsional stiffness",
        ),
        ('kind = "building"', "", "lacks storeys"),
        ('kind = "building"', "storeys = 201", "from 1 to 200"),
        ('kind = "building"', "storeys = 2.5", "whole number"),
        ('kind = "building"', "storeys = 4\nsetback = 50", "share of the width"),
    ],
)
def test_bad_models_are_refused(campaign, model, axes, words):
    assert words in campaign(model, SMALL_GRID + axes, expect=2).stderr


def test_a_pair_at_an_angle_agrees_with_direct_integration(campaign, eccentra, tmp_path):
    second = direct.ground_motion(2, 430)
    save_series(tmp_path / "b.csv", second, direct.DT)
    results = campaign(
        'kind = "plan"\neccentric = "stiffness"\nfrequency_ratio_about = "mixed"\ncomponents = 2',
        "damping = 0.05\nperiod = 0.5\neccentricity = 0.2\nfrequency_ratio = 1.1\n"
        "cross_eccentricity = 0.3\naspect_ratio = 0.5\nstiffness_ratio = 1.4\nangle = 25",
        records='files = ["a.csv", "b.csv"]',
    ).squeeze()
    assert results.record == "a + b"
    inertia, square = (4 + 1) / 12, (2 * np.pi / 0.5) ** 2
    springs = np.array([[1, 0, 0.15], [0, 1, -0.2], [0, 0, 1]])  # at the centre of stiffness, (-0.2, -0.15)
    stiffness = square * springs.T @ np.diag([1.4, 1, 1.1**2 * inertia]) @ springs
    cos, sin = np.cos(np.radians(25)), np.sin(np.radians(25))
    influence = np.array([[-sin, cos], [cos, sin], [0, 0]])
    ground = [GROUND, np.pad(second, (0, 70))]
    x, y, twist = direct.displacements(np.diag([1, 1, inertia]), stiffness, 0.05, influence, ground).T
    expected = {
        "flexible_edge": y + twist,
        "stiff_edge": y - twist,
        "translation": y - 0.2 * twist,
        "twist": twist,
        "cross_flexible_edge": x - 0.5 * twist,
        "cross_stiff_edge": x + 0.5 * twist,
        "uncoupled_displacement": direct.displacements(
            np.eye(1), square * np.eye(1), 0.05, influence[1:2], ground
        )[:, 0],
    }
    history = np.genfromtxt(
        io.StringIO(eccentra("history", tmp_path / "r.h5").stdout), delimiter=",", names=True
    )
    assert direct.peak(history["second_ground_acceleration"]) == pytest.approx(direct.peak(second))
    for name, series in expected.items():
        assert float(results[name]) == pytest.approx(direct.peak(series), rel=1e-3)
        between = np.interp(history["time"], np.arange(len(series)) * direct.DT / 10, series)
        np.testing.assert_allclose(history[name], between, atol=1e-3 * direct.peak(series))


def test_a_pair_is_ordered_by_its_directions(campaign, tmp_path):
    for name, seed, direction in [("e", 1, "090"), ("n", 2, "360")]:
        (tmp_path / f"{name}.AT2").write_text(agency_files.peer(direct.ground_motion(seed) * 1e3, direction))
    pair = 'kind = "plan"\ncomponents = 2'
    assert campaign(pair, SMALL_GRID, records='files = ["e.AT2", "n.AT2"]').record == "n + e"
    assert (
        len(campaign(pair, SMALL_GRID, records="synthetic = { count = 4, seed = 1, duration = 5 }").record)
        == 2
    )
    assert "a pair needs" in campaign(pair, SMALL_GRID, expect=2).stderr


def edge_eccentricities(ratio, e, frequency_ratio, depth=1.0):
    """The flexible edge's e_e by statics, in a storey that is eccentric in stiffness."""
    return (ratio - 1) * frequency_ratio**2 * ((1 + depth**2) / 3 + e**2) / (1 + e)


def test_fit_takes_the_most_severe_storey_and_check_each_storeys_own_eccentricity(
    campaign, eccentra, tmp_path
):
    results = campaign(
        'kind = "building"\neccentric = "stiffness"',
        SMALL_GRID.replace("[0, 0.1,", "[0, 0.05, 0.1,") + "storeys = 4\nsetback = [0, 0.5]",
        records="synthetic = { count = 3, seed = 1, duration = 5 }",
    ).squeeze()
    tower = (results.storey > 2) * results.setback
    ratio = results.flexible_drift / results.uncoupled_drift
    effective = edge_eccentricities(ratio, results.eccentricity, results.frequency_ratio, 1 / (1 - tower))
    demand = effective.mean(["record", "period"]) + effective.std(["record", "period"], ddof=1)
    file = tmp_path / "r.h5"

    fit = json.loads(eccentra("fit", file, "--json").stdout)
    np.testing.assert_allclose(
        fit["envelope"], demand.max(["setback", "storey", "frequency_ratio"]), atol=1e-12
    )
    assert len(fit["cases"]) == 8
    for case in fit["cases"]:
        own = demand.sel(setback=case["setback"], storey=case["storey"]).max("frequency_ratio")
        np.testing.assert_allclose(case["envelope"], own, atol=1e-12)
    critical = {axis: fit["critical_case"][2][axis] for axis in ("setback", "storey")}
    assert demand.sel(critical).max("frequency_ratio")[2] == pytest.approx(fit["envelope"][2])
    assert "setback 0.5" in eccentra("fit", file).stdout

    # Floor loads are 1, 2, 1.5 and 2, and the tower's two act 0.5 towards the flexible edge.
    static = results.eccentricity + results.setback * xarray.DataArray(
        [3.5 / 6.5, 3.5 / 5.5, 0, 0], dims="storey"
    )
    # A tower that is itself symmetric twists with the base under it, so it is judged too.
    twists = (static > 0) | (results.setback > 0)
    verdict = json.loads(eccentra("check", file, "--formula", "0.5*e + 0.01", "--json", expect=1).stdout)
    assert verdict["worst_ratio"] == pytest.approx(
        float((demand / (0.5 * static.where(twists) + 0.01)).max())
    )
    assert verdict["points"] == 3 * int(twists.sum())

    rows = list(csv.DictReader(io.StringIO(eccentra("export", file).stdout)))
    order = ("record", "period", "setback", "eccentricity", "frequency_ratio", "storey")
    for column, values in [
        ("flexible_effective_eccentricity", effective),
        ("static_eccentricity", static + 0 * ratio),
    ]:
        np.testing.assert_allclose(
            [float(row[column]) for row in rows], values.transpose(*order).values.ravel(), atol=1e-12
        )
    summary = csv.DictReader(io.StringIO(eccentra("export", file, "--summary", "--edge", "flexible").stdout))
    found = [float(row["mean_plus_k_sigma"]) for row in summary if row["quantity"] != "ratio"]
    np.testing.assert_allclose(found, demand.transpose("setback", "storey", ...).values.ravel(), atol=1e-12)

    eccentra("report", file, "-o", tmp_path / "report", "--resamples", 0)
    page = (tmp_path / "report/index.html").read_text()
    assert all(words in page for words in ("storeys.svg", "cases.svg", "rectangles"))

    one = {"period": 1.0, "setback": 0.5, "eccentricity": 0.1, "frequency_ratio": 1.6, "storey": 3}
    where = [word for axis, value in one.items() for word in ("--where", f"{axis}={value}")]
    text = eccentra("history", file, "--records", results.record.values[0], *where).stdout
    history = np.genfromtxt(io.StringIO(text), delimiter=",", names=True)
    for name in ("flexible_edge", "stiff_drift", "torque", "uncoupled_drift"):
        assert direct.peak(history[name]) == pytest.approx(float(results[name].sel(one)[0]), rel=1e-3)


def test_a_static_shear_at_the_static_eccentricity_is_what_a_slow_motion_gives(campaign, eccentra, tmp_path):
    save_series(tmp_path / "slow.csv", np.sin(np.linspace(0, np.pi, 3000)) ** 2, direct.DT)
    for model in ('eccentric = "mass"', 'eccentric = "stiffness"\nfrequency_ratio_about = "mass-centre"'):
        grid = "damping = 0.2\nperiod = 0.1\neccentricity = 0.15\nfrequency_ratio = 1.3\n"
        grid += "aspect_ratio = 0.6\nangle = [0, 90]"
        campaign(f'kind = "plan"\n{model}', grid, records='files = ["slow.csv"]')
        along, across = csv.DictReader(io.StringIO(eccentra("export", tmp_path / "r.h5").stdout))
        for edge in ("flexible", "stiff"):
            assert float(along[f"{edge}_effective_eccentricity"]) == pytest.approx(0.15, abs=2e-3)
            assert across[f"{edge}_effective_eccentricity"] == ""
