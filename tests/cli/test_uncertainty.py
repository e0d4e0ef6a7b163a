"""Random draws of mass, stiffness and strength, and the accidental eccentricity that covers a cause."""

import io

import numpy as np
import pandas as pd
import pytest
import scipy.stats
import xarray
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

RECORDS = {"synthetic": {"count": 6, "seed": 1, "duration": 5, "dt": 0.01}}
GRID = {"damping": 0.05, "period": 0.6, "eccentricity": 0.1, "frequency_ratio": 1.1}
YIELDING = GRID | {"strength_reduction": 4}


def strata(levels):
    return sorted(np.floor(np.array(levels) * len(levels)).astype(int))


def elements_drawn(eccentra, folder, realisation, *more):
    """Each element's stiffness and strength, read off a history in which both yield without hardening."""
    text = eccentra("history", "c.toml", "--where", f"realisation={realisation}", *more, cwd=folder).stdout
    table = pd.read_csv(io.StringIO(text))
    stiffnesses = [(table[f"element_{j}_force"] / table[f"element_{j}_deformation"])[3] for j in (1, 2)]
    return np.array(stiffnesses), np.array([table[f"element_{j}_force"].abs().max() for j in (1, 2)])


def test_element_draws_are_stratified_lognormal_and_those_of_the_elastic_families(eccentra, tmp_path):
    samples = shaking(1, 200)
    records = save(tmp_path, 0.02, first=samples)
    scatter = {"realisations": 8, "seed": 5, "stiffness": 0.3}
    model = {"kind": "inelastic-plan", "elements": 2}
    tables = {
        "model": model,
        "grid": YIELDING | {"strength_reduction": 8},
        "records": records,
        "uncertainty": scatter | {"strength": 0.2},
    }
    results = run(eccentra, tmp_path, tables).squeeze()
    stiffnesses, strengths = np.array([elements_drawn(eccentra, tmp_path, n) for n in range(1, 9)]).transpose(
        1, 0, 2
    )
    each = (2 * np.pi / 0.6) ** 2 / 2
    for factors, variation in [
        (stiffnesses / each, 0.3),
        (strengths / (each * results.spectral_displacement.item() / 8), 0.2),
    ]:
        spread = np.sqrt(np.log1p(variation**2))
        levels = scipy.stats.norm.cdf(np.log(factors) / spread + spread / 2)
        assert strata(levels[:, 0]) == strata(levels[:, 1]) == list(range(8))
        assert list(levels[:, 0].argsort()) != list(levels[:, 1].argsort())
    assert (results.strength_ratio == 1).all()
    assert np.ptp(results.symmetric_ductility.values) == 0

    fine = np.interp(np.arange(4000) / 20, np.arange(201), [*samples, 0]) * np.r_[0.5, np.ones(3999)]
    for kind, inertia in [("plan", 2 / 3), ("disc", 1 / 2), ("building", 2 / 3)]:
        grid = GRID | ({"storeys": 1} if kind == "building" else {})
        elastic = run(
            eccentra,
            tmp_path,
            {"model": model | {"kind": kind}, "grid": grid, "records": records, "uncertainty": scatter},
            name=kind,
        )
        arm = 1.1 * np.sqrt(inertia)
        for drawn, found in zip(stiffnesses, elastic.flexible_edge.squeeze().values, strict=True):
            stiffness = spring_stiffness([along_y(-arm), along_y(arm), [1, 0, 0]], [*drawn, 50])
            floors = elastic_histories(
                floor_mass([0.1, 0], inertia - 0.01), stiffness, 0.05, [0 * fine, fine, 0 * fine], 0.001
            )
            assert found == pytest.approx(peak(floors @ along_y(1)), rel=1e-3)


def test_draws_that_keep_the_totals_only_move_stiffness_and_strength_between_elements(eccentra, tmp_path):
    scatter = {"realisations": 3, "stiffness": 0.3, "strength": 0.2}
    model = {"kind": "inelastic-plan", "elements": 2, "formula": "e"}
    tables = {
        "model": model,
        "grid": YIELDING | {"strength_reduction": 8, "eccentricity": [0, 0.1]},
        "records": save(tmp_path, 0.02, first=shaking(1, 200)),
    }
    found = {}
    for keep in (False, True):
        results = run(eccentra, tmp_path, tables | {"uncertainty": scatter | {"keep_totals": keep}})
        found[keep] = np.array(
            [elements_drawn(eccentra, tmp_path, n, "--eccentricity", 0.1) for n in (1, 2, 3)]
        )
        assert ask(eccentra, "fit", "c.h5", cwd=tmp_path)["accidental"][0]["totals_vary"] != keep
    designed = 1 + 0.1 / (2 * 1.1 * np.sqrt(2 / 3))  # the flexible element takes the torque, with no relief
    totals = (2 * np.pi / 0.6) ** 2 * np.array([1, designed * results.spectral_displacement.item() / 8])
    assert np.allclose(
        found[True], found[False] / found[False].sum(2, keepdims=True) * totals[:, None], rtol=1e-3
    )


@pytest.mark.parametrize("kind", ["plan", "building"])
def test_elastic_and_strong_yielding_buildings_have_the_same_draws_both_ways(eccentra, tmp_path, kind):
    grid = GRID | {
        "cross_eccentricity": 0.1,
        "aspect_ratio": 0.5,
        "stiffness_ratio": 1.5,
        "transit_time": 0.03,
    }
    grid |= {"storeys": 3, "setback": 0.3} if kind == "building" else {}
    tables = {
        "records": RECORDS,
        "uncertainty": {"realisations": 5, "mass_position": 0.04, "stiffness": 0.25},
    }
    elastic = run(eccentra, tmp_path, tables | {"model": {"kind": kind, "components": 2}, "grid": grid})
    strong = run(
        eccentra,
        tmp_path,
        tables
        | {
            "model": {"kind": f"inelastic-{kind}", "components": 2},
            "grid": grid | {"strength_reduction": 0.01},
        },
    )
    for name in ["flexible_edge", "translation", "cross_stiff_edge"]:
        assert np.ravel(strong[name]) == pytest.approx(np.ravel(elastic[name]), rel=0.01)
    assert (
        elastic.flexible_edge.std("realisation") > 0.005 * elastic.flexible_edge.mean("realisation")
    ).all()


def test_the_mass_is_shifted_once_into_each_range_of_a_normal_distribution(eccentra, tmp_path):
    tables = {"model": {"kind": "plan"}, "records": RECORDS, "solver": {"tolerance": 1e-6}}
    grid = GRID | {"eccentricity": 0.15, "frequency_ratio": 3}  # so stiff that the twist follows the shift
    shifts = np.linspace(-0.07, 0.07, 141)
    swept = run(eccentra, tmp_path, tables | {"grid": grid | {"mass_shift": list(shifts)}}).twist[0].squeeze()
    drawn = run(
        eccentra,
        tmp_path,
        tables | {"grid": grid, "uncertainty": {"realisations": 20, "mass_position": 0.015}},
    )
    assert list(drawn.realisation) == list(range(1, 21))
    found = np.interp(drawn.twist[0].squeeze(), swept, shifts)
    assert strata(scipy.stats.norm.cdf(found / 0.015)) == list(range(20))
    assert abs(found.mean()) < 1e-5


def test_draws_depend_on_the_seed_and_not_on_designs_grids_threads_or_shards(eccentra, tmp_path):
    scatter = {"realisations": 6, "seed": 3, "mass_position": 0.03, "stiffness": 0.1, "strength": 0.1}
    model = {"kind": "inelastic-plan", "formula": ["e", "1.5*e", "e"]}
    grid = YIELDING | {"eccentricity": [0, 0.1, 0.2], "transit_time": 0.02}
    tables = {"model": model, "grid": grid, "records": RECORDS, "uncertainty": scatter}
    whole = run(eccentra, tmp_path, tables, "--threads", 1).stiff_ductility
    assert (whole.sel(design=1) == whole.sel(design=3)).all()
    for shard in (2, 1, 3):
        eccentra("run", "c.toml", "-o", "parts.h5", "--shard", f"{shard}/3", "--threads", 2, cwd=tmp_path)
    eccentra("merge", "parts.h5", cwd=tmp_path)
    assert (xarray.load_dataset(tmp_path / "parts.h5", engine="h5netcdf").stiff_ductility == whole).all()
    alone = tables | {"model": model | {"formula": "1.5*e"}, "grid": grid | {"eccentricity": 0.2}}
    assert (run(eccentra, tmp_path, alone).stiff_ductility == whole.sel(design=2)).all()
    reseeded = run(eccentra, tmp_path, alone | {"uncertainty": scatter | {"seed": 4}}).stiff_ductility
    assert (reseeded != whole.sel(design=2)).all()


@pytest.mark.parametrize(
    ("model", "grid", "scatter", "words"),
    [
        ("plan", {"eccentricity": 0.5}, {"mass_position": 0.2}, "off the floor"),
        ("disc", {"eccentricity": 0.4}, {"mass_position": 0.25}, "keep mass_position under 0.1"),
        (
            "inelastic-plan",
            {"strength_reduction": 2, "stability": 0.6},
            {"stiffness": 0.5},
            "draws cannot stand",
        ),
        (
            "inelastic-building",
            {"strength_reduction": 2, "stability": 0.5, "storeys": 2},
            {"stiffness": 0.7},
            "topples storey",
        ),
        ("plan", {}, {"strength": 0.1}, "an elastic model has no strength"),
        ("plan", {}, {"stiffness": 14}, "for 14%, write 0.14"),
        ("plan", {}, {"stiffness": [0.1, 0.2]}, "stiffness_scatter"),
        ("plan", {"mass_scatter": 0.01}, {"mass_position": 0.01}, "keep one"),
        ("plan", {}, {}, "varies nothing"),
        ("plan", {}, {"stiffness": 0.1, "realisations": 0}, "a whole number from 1"),
        ("plan", {"realisation": 1}, {"stiffness": 0.1}, "unknown key"),
    ],
)
def test_an_impossible_draw_is_refused_before_any_work(eccentra, tmp_path, model, grid, scatter, words):
    tables = {
        "model": {"kind": model},
        "grid": GRID | grid,
        "records": RECORDS,
        "uncertainty": {"realisations": 40} | scatter,
    }
    assert words in refusal(eccentra, tmp_path, tables)


def test_fit_check_and_report_cover_each_cause_without_any_eccentricity(eccentra, tmp_path):
    grid = GRID | {"eccentricity": 0, "period": [0.3, 0.6], "frequency_ratio": [0.7, 1, 1.5]}
    grid |= {"transit_time": [0, 0.04], "mass_scatter": [0, 0.03]}
    results = run(
        eccentra,
        tmp_path,
        {"model": {"kind": "plan"}, "grid": grid, "records": RECORDS, "uncertainty": {"realisations": 7}},
    ).squeeze()
    pooled = ["record", "period", "realisation"]
    ratios = [results[edge] / results.spectral_displacement for edge in ("flexible_edge", "stiff_edge")]
    worse = np.maximum(*(ratio.mean(pooled) + ratio.std(pooled, ddof=1) for ratio in ratios))
    needed = (worse - 1) * results.frequency_ratio**2 * (2 / 3) / 2
    fit = ask(eccentra, "fit", "c.h5", cwd=tmp_path)
    assert fit["samples"] == 6 * 2 * 7
    assert fit["bootstrap"] is None or fit["bootstrap"]["units"] == 6
    assert [(one["transit_time"], one["mass_scatter"]) for one in fit["accidental"]] == [
        (0, 0.03),
        (0.04, 0),
        (0.04, 0.03),
    ]
    for cover in fit["accidental"]:
        own = needed.sel(transit_time=cover["transit_time"], mass_scatter=cover["mass_scatter"])
        assert cover["eccentricities"] == pytest.approx(own.values)
        assert cover["eccentricity_interval"][0] < own.max() == pytest.approx(cover["eccentricity"])
    assert "a wave that crosses the base in 0.04 s  " in eccentra("fit", "c.h5", cwd=tmp_path).stdout

    def passes(share):
        runs = [
            eccentra(
                "check", "c.h5", "--edge", edge, "--formula", f"{sign * 2 * share}", cwd=tmp_path, expect=None
            )
            for edge, sign in [("flexible", 1), ("stiff", -1)]
        ]
        return [done.returncode for done in runs]

    assert passes(1.001 * needed.max().item()) == [0, 0]
    assert 1 in passes(0.999 * needed.max().item())
    verdict = ask(eccentra, "check", "c.h5", "--provision", "eurocode-8", cwd=tmp_path, expect=None)
    assert (verdict["points"], verdict["accidental"], verdict["worst_point"]["formula"]) == (
        9,
        0,
        pytest.approx(0.1),
    )

    assert not eccentra("report", "c.h5", "-o", "report", cwd=tmp_path).stderr
    assert "Accidental torsion" in (tmp_path / "report/index.html").read_text()
    assert (tmp_path / "report/accidental.svg").exists()
