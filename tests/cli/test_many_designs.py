"""Several designs in one campaign, other ways of setting the strength, and plots of any variable."""

import io
import json

import numpy as np
import pandas as pd
import pytest
from turning import (
    along_y,
    ask,
    elastic_histories,
    floor_mass,
    peak,
    refusal,
    run,
    save,
    shaking,
    spring_stiffness,
)

RECORDS = {"synthetic": {"count": 8, "seed": 2, "duration": 5, "dt": 0.01}}
PLANS = {"damping": 0.05, "period": 0.6, "eccentricity": [0.1, 0.3], "frequency_ratio": [0.8, 1.3]}
GRID = PLANS | {"strength_reduction": 3, "hardening": 0.03}
KIND = {"kind": "inelastic-plan"}
SINGLES = [
    {"provision": "eurocode-8", "accidental": True},
    {"provision": "asce-7-22", "accidental": False},
    {"formula": "1.5*e", "stiff_formula": "0.5*e", "accidental": 0.1},
]
LISTS = {
    "provision": ["eurocode-8", "asce-7-22"],
    "formula": ["1.5*e"],
    "stiff_formula": "0.5*e",
    "accidental": [True, False, 0.1],
}


def tables(model, grid=GRID, **more):
    return {"model": KIND | model, "grid": grid, "records": RECORDS, **more}


def demand(ratio):
    return ratio.mean("record") + ratio.std("record", ddof=1)


@pytest.mark.parametrize("search", [False, True])
def test_each_design_of_a_list_is_run_and_judged_as_it_is_alone(eccentra, tmp_path, search):
    more = {"grid": PLANS | {"stability": 0.1}, "collapse": {}} if search else {}
    together = run(eccentra, tmp_path, tables(LISTS, **more))
    found = ask(eccentra, "check", "c.h5", cwd=tmp_path, expect=None)
    assert found["safe"] == all(one["safe"] for one in found["designs"])
    for number, single in enumerate(SINGLES, 1):
        alone = run(eccentra, tmp_path, tables(single, **more), name="alone")
        for name in alone.attrs["outputs"].split():
            assert (together[name].sel(design=number) == alone[name]).all(), name
        verdict = ask(eccentra, "check", "alone.h5", cwd=tmp_path, expect=None)
        chosen = ask(eccentra, "check", "c.h5", "--where", f"design={number}", cwd=tmp_path, expect=None)
        for key in ["safe", "worst_ratio", "points", "strength_ratio", "provision", "holds_across_interval"]:
            assert found["designs"][number - 1][key] == chosen[key] == verdict[key]
        row = found["comparison"][number - 1]
        assert row["strength"] == pytest.approx(alone.strength_ratio.mean().item())
        if search:
            ratio = np.exp(
                np.log(alone.collapse_reduction / alone.symmetric_collapse_reduction).mean("record")
            )
            assert row["collapse_intensity"]["ratio"] == pytest.approx(ratio.min().item())
            continue
        for key, name, reference in [
            ("ductility", "ductility", "symmetric_ductility"),
            ("displacement", "edge", "uncoupled_displacement"),
        ]:
            worst = max(
                demand(alone[f"{side}_{name}"] / alone[reference]).max() for side in ("flexible", "stiff")
            )
            assert row[key]["ratio"] == pytest.approx(worst.item())

    eccentra("report", "c.h5", "-o", "report", "--resamples", 100, cwd=tmp_path)
    assert "The designs side by side" in (tmp_path / "report/index.html").read_text()
    assert len(json.loads((tmp_path / "report/designs.json").read_text())) == 3
    assert (tmp_path / "report/designs.svg").exists()


def test_changes_have_paired_intervals_over_the_buildings_in_every_range(eccentra, tmp_path):
    results = run(
        eccentra, tmp_path, tables({"formula": ["e", "e", "1.1*e"], "valid": ["1", "1", "e < 0.2"]})
    ).squeeze()
    found = ask(eccentra, "check", "c.h5", "--resamples", 4000, cwd=tmp_path, expect=1)
    first, same, other = found["comparison"]
    assert [one["points"] for one in found["designs"]] == [4, 4, 2]
    assert first["buildings"] == other["buildings"] == 2
    assert same["ductility"]["change_interval"] == [0, 0]

    common = results.sel(eccentricity=0.1)
    ratios = np.stack(
        [(common[f"{side}_edge"] / common.uncoupled_displacement).values for side in ("flexible", "stiff")],
        axis=-1,
    )
    drawn = ratios[np.random.default_rng(1).integers(8, size=(20000, 8))]
    worst = (drawn.mean(1) + drawn.std(1, ddof=1)).max(axis=(2, 3))
    expected = np.percentile(worst[:, 2] - worst[:, 0], [2.5, 97.5])
    assert other["displacement"]["change_interval"] == pytest.approx(expected, abs=0.1 * np.ptp(expected))
    assert np.ptp(expected) < np.ptp(other["displacement"]["ratio_interval"]) / 3


def test_a_factor_scales_every_strength_and_equal_strength_removes_the_extra(eccentra, tmp_path):
    model = {
        "formula": "1.5*e",
        "accidental": 0.05,
        "strength_factor": ["1", "1 + e", "1", "1.5"],
        "equal_strength": [False, False, True, True],
    }
    results = run(eccentra, tmp_path, tables(model, GRID | {"strength_reduction": [2, 3]}))
    strength = results.strength_ratio
    assert (strength.sel(design=1) > 1.02).all()
    assert np.allclose(strength.sel(design=2), strength.sel(design=1) * (1 + results.eccentricity))
    assert np.allclose(strength.sel(design=3), 1)
    stronger, alike = (
        results.stiff_ductility.sel(design=4, strength_reduction=3),
        results.stiff_ductility.sel(design=3, strength_reduction=2),
    )
    assert np.allclose(stronger, alike, rtol=1e-3)

    run(eccentra, tmp_path, tables({"formula": "e", "strength_factor": 0.7}, GRID | {"eccentricity": 0}))
    assert (
        ask(eccentra, "check", "c.h5", cwd=tmp_path, expect=1)["unsafe_points"] == 2
    )  # weak, although symmetric


@pytest.mark.parametrize(
    ("model", "grid", "words"),
    [
        (
            {"formula": ["e", "2*e"], "accidental": [0, 0.05, 0.1]},
            {},
            "has 2 values, but there are 3 designs",
        ),
        ({"formula": []}, {}, "empty list"),
        ({"provision": ["eurocode-8", "eurocod-8"]}, {}, "bad.toml:3"),
        ({"provision": ["eurocode-8"], "relief": False}, {}, "the provision settles relief"),
        ({"formula": ["e", "none"]}, {}, "design 2"),
        ({"formula": "e", "strength_factor": "1 - 4*e"}, {}, "from 0.01 to 100"),
        ({"strength_factor": 1.2}, {}, "nothing to act on"),
        ({}, {"target_ductility": 3}, "keep one"),
    ],
)
def test_a_wrong_list_or_strength_is_refused(eccentra, tmp_path, model, grid, words):
    assert words in refusal(eccentra, tmp_path, tables(model, GRID | grid))


@pytest.mark.parametrize("model", [{}, {"kind": "inelastic-building", "hysteresis": "peak-oriented"}])
def test_a_target_ductility_is_reached_at_the_greatest_strength_that_reaches_it(eccentra, tmp_path, model):
    grid = (
        PLANS
        | {"eccentricity": 0.2, "frequency_ratio": 1, "hardening": 0.03}
        | ({"storeys": 2} if model else {})
    )
    found = run(
        eccentra, tmp_path, tables(model, grid | {"target_ductility": [1.5, 4], "transit_time": 0.01})
    )
    places = [name for name in found.dims if name == "storey"]
    assert np.allclose(found.symmetric_ductility.max(places) / found.target_ductility, 1, atol=0.012)
    for target in (1.5, 4):
        own = found.sel(target_ductility=target).isel(record=0)
        reductions = own.strength_reduction.max().item() * np.linspace(0.2, 1, 81)
        swept = run(
            eccentra,
            tmp_path,
            tables(model, grid | {"strength_reduction": list(reductions), "transit_time": 0.01}),
            name="swept",
        ).isel(record=0)
        assert (swept.symmetric_ductility.isel(strength_reduction=slice(-1)) < target * 1.002).all()
        assert np.ravel(swept.flexible_ductility.isel(strength_reduction=-1)) == pytest.approx(
            np.ravel(own.flexible_ductility), rel=1e-3
        )
    eccentra("report", "c.h5", "-o", "report", "--resamples", 0, cwd=tmp_path)
    assert "target_ductility 4" in (tmp_path / "report/yielding.csv").read_text()


def test_under_a_yield_displacement_the_stronger_element_is_the_stiffer(eccentra, tmp_path):
    samples = shaking(1, 200)
    grid = PLANS | {
        "eccentricity": 0.3,
        "frequency_ratio": 1,
        "yield_displacement": [0.002, 50],
        "strength_eccentricity": 0.1,
    }
    campaign = tables({"elements": 2}, grid) | {"records": save(tmp_path, 0.02, first=samples)}
    results = run(eccentra, tmp_path, campaign).squeeze()
    assert np.allclose(
        results.symmetric_ductility, results.uncoupled_displacement / results.yield_displacement, rtol=1e-5
    )
    table = pd.read_csv(
        io.StringIO(eccentra("history", "c.h5", "--where", "yield_displacement=0.002", cwd=tmp_path).stdout)
    )
    arm = np.sqrt(2 / 3)
    stiffnesses = (2 * np.pi / 0.6) ** 2 * (1 + np.array([-0.2, 0.2]) / arm) / 2  # centred 0.1 from the mass
    assert [table[f"element_{j}_force"].abs().max() for j in (1, 2)] == pytest.approx(
        0.002 * stiffnesses, rel=2e-3
    )

    fine = np.interp(np.arange(4000) / 20, np.arange(201), [*samples, 0]) * np.r_[0.5, np.ones(3999)]
    stiffness = spring_stiffness([along_y(-arm), along_y(arm), [1, 0, 0]], [*stiffnesses, 50])
    edge = peak(
        elastic_histories(
            floor_mass([0.3, 0], 2 / 3 - 0.09), stiffness, 0.05, [0 * fine, fine, 0 * fine], 0.001
        )
        @ along_y(1)
    )
    assert [*results.elastic_flexible_edge.values, results.flexible_edge[1].item()] == pytest.approx(
        [edge] * 3, rel=0.01
    )


def test_the_critical_angle_and_plots_are_of_the_stored_values(eccentra, tmp_path):
    grid = GRID | {"angle": [90, 0, 45, 135], "period": [0.4, 0.8]}
    results = run(eccentra, tmp_path, tables({"components": 2}, grid)).squeeze()
    text = eccentra(
        "export", "c.h5", "--variable", "stiff_ductility", "--critical-angle", cwd=tmp_path
    ).stdout
    table = pd.read_csv(io.StringIO(text))
    assert table.critical_angle.to_numpy() == pytest.approx(np.ravel(results.stiff_ductility.idxmax("angle")))
    assert table.stiff_ductility.to_numpy() == pytest.approx(np.ravel(results.stiff_ductility.max("angle")))

    plot = ["plot", "c.h5", "--variable", "stiff_ductility", "--against"]
    found = ask(
        eccentra,
        *plot,
        "period",
        "--relative",
        "--critical-angle",
        "--sigmas",
        1,
        "-o",
        "p.svg",
        cwd=tmp_path,
    )
    expected = demand(results.stiff_ductility.max("angle") / results.symmetric_ductility.max("angle"))
    assert len(found["curves"]) == 4
    for curve in found["curves"]:
        assert curve["y"] == pytest.approx(
            expected.sel(eccentricity=curve["eccentricity"], frequency_ratio=curve["frequency_ratio"]).values
        )
    assert "symmetric building" in (tmp_path / "p.svg").read_text()
    found = ask(eccentra, *plot, "angle", "--by", "none", cwd=tmp_path)
    assert found["curves"][0]["y"] == pytest.approx(
        results.stiff_ductility.sortby("angle")
        .mean(["record", "period", "eccentricity", "frequency_ratio"])
        .values
    )

    assert "already exists" in eccentra(*plot, "period", "-o", "p.svg", cwd=tmp_path, expect=2).stderr
    assert "not kept apart" in eccentra(*plot, "angle", "--critical-angle", cwd=tmp_path, expect=2).stderr
    assert (
        "no counterpart"
        in eccentra(
            "plot", "c.h5", "--variable", "twist", "--against", "angle", "--relative", cwd=tmp_path, expect=2
        ).stderr
    )


def test_a_plot_counts_the_analyses_that_collapsed(eccentra, tmp_path):
    results = run(eccentra, tmp_path, tables({}, GRID | {"stability": 0.25, "strength_reduction": [1, 6]}))
    done = eccentra(
        "plot",
        "c.h5",
        "--variable",
        "flexible_edge",
        "--against",
        "strength_reduction",
        "--json",
        cwd=tmp_path,
    )
    lost = int((results.status != 0).sum())
    assert json.loads(done.stdout)["lost"] == lost > 0
    assert f"{lost} of the 64 samples have no value" in done.stderr
