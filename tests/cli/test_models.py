"""Campaigns on the plan and on families of buildings, against direct integration."""

import math

import direct
import numpy as np
import pytest
import scipy.linalg
import xarray

GROUND = direct.ground_motion(1)


@pytest.fixture
def campaign(eccentra, tmp_path):
    """Runs a campaign from its [model] and [grid] lines, and returns its results or its error."""
    direct.write_motion(tmp_path / "a.csv", GROUND)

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
