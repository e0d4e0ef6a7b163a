"""Campaigns of buildings whose storeys yield."""

import csv
import io
import json

import direct
import numpy as np
import pytest
from motion_tools import save_series
from yielding import Storey, shared_record, stored, write_campaign
from yielding_stacks import Tower

KIND = {"kind": "inelastic-building"}
RECORDS = ["northridge-1994-pacoima-175", "tabas-1978-dayhook-ln", "el-centro-1940-ns"]
FINE = "[solver]\ntolerance = 1e-3"
PLANE = {"eccentricity": [0.1, 0.2, 0.3], "frequency_ratio": [0.8, 1.2]}


@pytest.fixture
def run(eccentra, tmp_path):
    records = [
        save_series(tmp_path / f"m{seed}.csv", direct.ground_motion(seed), direct.DT) for seed in range(4)
    ]

    def go(model=None, more="", count=1, expect=0, **axes):
        campaign = write_campaign(tmp_path / "c.toml", records[:count], KIND | (model or {}), more, **axes)
        done = eccentra("run", campaign, "-o", tmp_path / "r.h5", "--force", expect=expect)
        return done.stderr if expect else stored(tmp_path / "r.h5")

    return go


@pytest.mark.parametrize(
    ("model", "axes", "more"),
    [
        (
            {"provision": "asce-7-22", "accidental": True},
            {"stability": 0.03, "hardening": 0.05, "mass_shift": 0.05},
            FINE,
        ),
        (
            {"components": 2, "hysteresis": "peak-oriented", "eccentric": "stiffness"},
            {
                "cross_eccentricity": 0.2,
                "angle": 25,
                "stiffness_ratio": 1.4,
                "aspect_ratio": 0.6,
                "cross_mass_shift": 0.05,
            },
            FINE,
        ),
        (
            {"components": 2, "hysteresis": "imk-peak-oriented"},
            {"capping_ductility": 3, "post_capping": 9, "stability": 0.05, "strength_reduction": None},
            "[collapse]\ncurves = 2\n[solver]\ntolerance = 1e-5",
        ),
    ],
)
def test_one_storey_gives_the_values_of_inelastic_plan(run, model, axes, more):
    plan = run(model | {"kind": "inelastic-plan"}, more, count=2, **PLANE, **axes)
    one = run(model, more, count=2, storeys=1, **PLANE, **axes)
    for name, values in plan.items():
        own = one[
            name.replace("_edge", "_drift").replace("d_displacement", "d_drift")
            if "elastic" in name
            else name
        ]
        if name != "error_estimate":
            np.testing.assert_allclose(own, values, rtol=2e-3, atol=2e-4 * values.max(), err_msg=name)
    if "flexible_drift" in one:
        np.testing.assert_allclose(one["flexible_drift"], one["flexible_edge"], rtol=1e-5)


@pytest.mark.parametrize(
    ("model", "axes"),
    [
        ({}, {"storeys": [2, 5], "setback": [0, 0.5]}),
        (
            {"tower": "centre", "eccentric": "stiffness"},
            {"storeys": 12, "setback": 0.3, "setback_level": 0.25, "aspect_ratio": 0.5},
        ),
        ({}, {"storeys": 40, "period": 3}),
    ],
)
def test_very_strong_elements_give_the_values_of_building(run, model, axes):
    elastic = run(model | {"kind": "building"}, "[solver]\ntolerance = 1e-5", strength_reduction=None, **axes)
    strong = run(model, FINE, strength_reduction=0.01, **axes)
    for name in [
        "flexible_edge",
        "stiff_edge",
        "translation",
        "twist",
        "flexible_drift",
        "stiff_drift",
        "uncoupled_drift",
    ]:
        np.testing.assert_allclose(strong[name], elastic[name], rtol=1e-3, err_msg=name)
        if "drift" in name:
            np.testing.assert_allclose(strong[f"elastic_{name}"], elastic[name], rtol=1e-3)
    assert not strong["hysteretic_energy"].any()


TWO_VALUES = {
    "strength_reduction": [2, 3],
    "strength_eccentricity": [0, 0.1],
    "hardening": [0.05, 0.1],
    "stability": [0, 0.03],
    "cross_strength": [1, 0.7],
    "weak_storey": [0.1, 0.3],
    "weak_storey_level": [0, 1],
    "stiffness_ratio": [1, 1.5],
    "cross_eccentricity": [0, 0.2],
    "angle": [10, 40],
    "mass_shift": [0, 0.05],
    "cross_mass_shift": [0, 0.05],
    "aspect_ratio": [1, 0.5],
    "setback": [0.2, 0.4],
    "setback_level": [0.3, 0.6],
    "eccentricity": [0.1, 0.2],
    "frequency_ratio": [1.2, 0.9],
}


@pytest.mark.parametrize("eccentric", ["mass", "stiffness"])
def test_points_that_share_a_reference_building_get_the_values_that_they_have_alone(run, eccentric):
    model = {"components": 2, "eccentric": eccentric, "damping_model": "rayleigh"}
    first = {name: values[0] for name, values in TWO_VALUES.items()} | {"storeys": 3}
    for axis, values in TWO_VALUES.items():
        together = run(model, FINE, count=2, **first | {axis: values})
        for name, alone in run(model, FINE, count=2, **first | {axis: values[1]}).items():
            if name != "error_estimate" and np.shape(together[name]) == (2, 3):
                np.testing.assert_allclose(
                    together[name][1], alone, rtol=1e-4, err_msg=f"{name}, over {axis}"
                )
        assert together["elastic_uncoupled_drift"].shape == (2, 3)


FORCES = '[output]\nvariables = ["shear", "torque", "flexible_ductility"]\n'


def test_the_forces_of_very_strong_elements_are_those_of_building(run):
    model = {"eccentric": "stiffness", "components": 2}
    axes = {
        "storeys": 5,
        "setback": 0.4,
        "cross_eccentricity": 0.15,
        "mass_shift": 0.05,
        "angle": 20,
        "count": 2,
    }
    elastic = run(model | {"kind": "building"}, "[solver]\ntolerance = 1e-5", strength_reduction=None, **axes)
    strong = run(model, FORCES + FINE, strength_reduction=0.01, **axes)
    for name in ["shear", "torque"]:
        np.testing.assert_allclose(strong[name], elastic[name], rtol=1e-3, err_msg=name)
    assert "shear" not in run(model, **axes)


def test_yielding_forces_are_the_sums_of_the_elements(eccentra, run, tmp_path):
    """Two elements, 1.1 radii of gyration either side of the centre of stiffness."""
    found = run({"elements": 2}, FORCES, storeys=4, hardening=0.05, frequency_ratio=1.1)
    assert found["flexible_ductility"].min() > 1
    for storey in (1, 4):
        series = history(eccentra, tmp_path, storey)
        stiff, flexible = series["element_1_force"] / direct.G, series["element_2_force"] / direct.G
        assert found["shear"][storey - 1] == pytest.approx(direct.peak(stiff + flexible), rel=3e-3)
        torque = direct.peak(flexible - stiff) * 1.1 * np.sqrt(2 / 3)
        assert found["torque"][storey - 1] == pytest.approx(torque, rel=0.01)


@pytest.mark.parametrize(("damping", "storeys"), [(0.05, 6), (0.5, 9)])
def test_the_elastic_twins_have_rayleigh_s_damping_even_where_it_is_over_critical(run, damping, storeys):
    found = run(
        {"damping_model": "rayleigh"},
        FINE,
        storeys=storeys,
        damping=damping,
        period=[0.5, 1],
        strength_reduction=0.01,
    )
    for name in ["flexible_drift", "stiff_drift", "uncoupled_drift"]:
        np.testing.assert_allclose(found[f"elastic_{name}"], found[name], rtol=1e-3, err_msg=name)


def history(eccentra, tmp_path, storey):
    text = eccentra("history", tmp_path / "r.h5", "--where", f"storey={storey}").stdout
    return np.genfromtxt(io.StringIO(text), delimiter=",", names=True)


@pytest.mark.parametrize(
    "model", [{}, {"hysteresis": "peak-oriented", "damping_model": "rayleigh", "components": 2}]
)
def test_energy_balances_and_the_history_has_the_stored_values(eccentra, run, tmp_path, model):
    found = run(
        model, count=model.get("components", 1), storeys=5, setback=0.4, stability=0.03, hardening=0.1
    )
    series = history(eccentra, tmp_path, 4)
    parts = sum(series[f"{name}_energy"] for name in ["kinetic", "damped", "strain", "hysteretic"])
    assert np.abs(parts - series["input_energy"]).max() < 2e-5 * series["input_energy"].max()
    assert found["hysteretic_energy"].sum() == pytest.approx(series["hysteretic_energy"][-1], rel=0.01)
    for name in ["flexible_drift", "stiff_drift", "flexible_edge", "twist"]:
        assert direct.peak(series[name]) == pytest.approx(found[name][3], rel=0.005)
    assert abs(series["flexible_drift"][-1]) == pytest.approx(
        found["flexible_residual_drift"][3], abs=0.01 * found["flexible_drift"][3]
    )


@pytest.mark.parametrize(("pattern", "power"), [("asce-7", 1.5), ("triangular", 1), ("uniform", 0)])
def test_strength_follows_the_pattern_of_lateral_force(eccentra, run, tmp_path, pattern, power):
    axes = {
        "storeys": 4,
        "period": 1.5,
        "strength_reduction": 100,
        "weak_storey": 0.3,
        "weak_storey_level": 0.75,
    }
    found = run({"load_pattern": pattern}, **axes)
    loads = np.arange(1, 5) ** power
    series = history(eccentra, tmp_path, 3)
    strength = sum(direct.peak(series[f"element_{j}_force"]) for j in (1, 2, 3))
    base = (2 * np.pi / 1.5) ** 2 * found["spectral_displacement"] / 100
    assert strength == pytest.approx(0.7 * base * loads[2:].sum() / loads.sum(), rel=1e-6)


def test_a_collapse_begins_in_the_weak_storey(eccentra, run, tmp_path):
    axes = {"storeys": 4, "stability": 0.1, "weak_storey": [0, 0.7], "weak_storey_level": [0.25, 0.5]}
    found = run({}, "[collapse]", count=4, strength_reduction=None, **axes)
    assert (found["collapse_storey"][:, 1] == [[1], [2]]).all()
    assert (found["collapse_reduction"][:, 1] < 0.7 * found["collapse_reduction"][:, 0]).all()
    buildings = json.loads(eccentra("fragility", tmp_path / "r.h5", "--json").stdout)["buildings"]
    medians = np.exp(np.log(found["collapse_reduction"][..., 0]).mean(axis=0))
    np.testing.assert_allclose([building["median"] for building in buildings], medians.ravel())
    eccentra("check", tmp_path / "r.h5", "--allow", 0.9)
    eccentra("report", tmp_path / "r.h5", "-o", tmp_path / "report", "--resamples", 0)
    assert "fragility" in (tmp_path / "report/index.html").read_text()


def test_fit_check_report_and_shards_work_on_every_storey(eccentra, run, tmp_path):
    found = run(count=4, storeys=[2, 3], strength_reduction=[2, 4], **PLANE)
    results = tmp_path / "r.h5"
    ratios = found["flexible_ductility"] / found["symmetric_ductility"]
    verdict = json.loads(eccentra("check", results, "--json", expect=1).stdout)
    assert verdict["flexible"]["worst_ratio"] == pytest.approx(
        (ratios.mean(axis=0) + ratios.std(axis=0, ddof=1)).max()
    )
    assert "None of the 96 analyses" in eccentra("fit", results).stdout
    eccentra("report", results, "-o", tmp_path / "report", "--resamples", 0)
    assert "elastic" in (tmp_path / "report/yielding.csv").read_text()
    drawn = csv.DictReader(io.StringIO((tmp_path / "report/ductility-storeys.csv").read_text()))
    assert max(float(row["x"]) for row in drawn) == pytest.approx(verdict["worst_ratio"])
    for shard in ["2/2", "1/2"]:
        eccentra("run", tmp_path / "c.toml", "-o", tmp_path / "s.h5", "--shard", shard, "--threads", shard[0])
    eccentra("merge", tmp_path / "s.h5")
    for name, values in stored(tmp_path / "s.h5").items():
        assert values.tobytes() == found[name].tobytes(), name


@pytest.mark.parametrize(
    ("axes", "words"),
    [
        ({"storeys": 41}, "from 1 to 40"),
        ({"storeys": 3, "weak_storey": 1}, "must be positive"),
        ({"storeys": 3, "stability": 0.5, "frequency_ratio": 0.6}, "gravity alone topples storey 1"),
    ],
)
def test_bad_input_is_refused_with_its_cure(run, axes, words):
    assert words in run(expect=2, **axes)


@pytest.mark.parametrize("half", [0, 1])
def test_thirty_seeded_buildings_agree_under_whole_records(eccentra, opensees, shared, tmp_path, half):
    errors, ductilities = [], []
    for seed in range(half, 30, 2):
        chance = np.random.default_rng(seed)

        def draw(low, high, chance=chance):
            return round(chance.uniform(low, high), 3)

        count = 3 + seed % 10
        tall = {
            "storeys": count,
            "setback": draw(0.15, 0.6),
            "setback_level": draw(0.25, 0.65),
            "weak_storey": draw(0, 0.2),
        }
        axes = {
            "period": round(count * draw(0.12, 0.2), 3),
            "eccentricity": draw(0.05, 0.35),
            "frequency_ratio": draw(0.7, 1.4),
        }
        axes |= {
            "strength_reduction": draw(2, 4),
            "hardening": draw(0.03, 0.1),
            "stability": draw(0, 0.02),
            "aspect_ratio": draw(0.5, 1),
        }
        rule = {"hysteresis": ["bilinear", "peak-oriented"][seed % 4 == 3]}
        damping = {"damping_model": ["rayleigh", "modal"][count < 7]}
        ground, dt = shared_record(shared, RECORDS[seed % 3])
        record = save_series(tmp_path / "a.csv", ground, dt)
        campaign = write_campaign(
            tmp_path / "c.toml", [record], KIND | rule | damping | {"eccentric": "stiffness"}, **axes, **tall
        )
        eccentra("run", campaign, "-o", tmp_path / "r.h5", "--force")
        found = stored(tmp_path / "r.h5")
        assert not found["status"].any()
        tower = Tower(Storey(**axes, **rule), **tall, **damping)
        truth = opensees(
            Tower.edge_drifts, tower, ground, dt, 0.04, spectral=float(found["spectral_displacement"])
        )
        errors.append(np.abs(np.array([found["flexible_drift"], found["stiff_drift"]]) / truth - 1).max())
        ductilities.append(found["flexible_ductility"].max())
    print(f"{len(errors)} buildings: median {np.median(errors):.2e}, largest {max(errors):.2e}")
    assert len(errors) == 15
    assert np.median(ductilities) > 2
    assert max(errors) < 0.01
