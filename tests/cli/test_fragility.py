"""What `fragility`, `check`, `export` and `report` make of a search for collapse."""

import io
import json
import shutil

import numpy as np
import pandas as pd
import pytest
from capacities import SEARCH, USUAL, at, lognormal, replanted, search, stored
from motion_tools import TABLE_A3
from scipy import stats

ONE = ["--period", 1, "--eccentricity", 0.3, "--frequency-ratio", 1.2]
P695 = ["--sdc", "Dmax", "--ratings", "B,B,C"]
SPREAD = np.array([2.0, 2.6, 3.1, 3.5, 4.2, 4.9, 5.5, 7.0])
GRAVITY = 9.80665


@pytest.fixture(scope="module")
def results(eccentra, tmp_path_factory):
    return search(eccentra, tmp_path_factory.mktemp("collapse"))


@pytest.fixture(scope="module")
def pairs(eccentra, tmp_path_factory):
    changes = {"model": "components = 2", "grid": "angle = [90, 0]", "damping": 0.03, "period": 0.8}
    return search(eccentra, tmp_path_factory.mktemp("pairs"), frequency_ratio=1.2, collapse="", **changes)


@pytest.fixture
def answer(eccentra):
    return lambda *words, expect=0: json.loads(eccentra(*words, "--json", expect=expect).stdout)


@pytest.fixture
def plant(results, tmp_path):
    def planted(own, status=1, symmetric=SPREAD, symmetric_status=1):
        return replanted(
            results,
            tmp_path / "planted.h5",
            collapse_reduction=own,
            status=status,
            symmetric_collapse_reduction=symmetric,
            symmetric_status=symmetric_status,
            error_estimate=0.01,
        )

    return planted


def scipys(file, building, prefix=""):
    values, status = (at(file, prefix + name, building) for name in ("collapse_reduction", "status"))
    return lognormal(values, status == 1)


def fitted(found):
    return pytest.approx((found["median"], found["dispersion"]), rel=1e-6)


def test_each_building_has_its_own_fit(answer, results):
    found = answer("fragility", results)
    assert len(found["buildings"]) == 8
    assert "median" not in found
    for building in found["buildings"]:
        own, symmetric = scipys(results, building), scipys(results, building, "symmetric_")
        assert own == fitted(building)
        assert symmetric == fitted(building["symmetric"])
        assert building["capacity_ratio"] == pytest.approx(own[0] / symmetric[0], rel=1e-6)
        assert building["irregularity_ratio"] is None or building["irregularity_ratio"] > 1
    alone = answer("fragility", results, *ONE)
    assert alone["buildings"] == found["buildings"][-1:]
    assert scipys(results, alone) == fitted(alone)


def test_angles_are_more_motions_of_one_building(answer, pairs):
    found = answer("fragility", pairs)
    assert (len(found["buildings"]), found["samples"], found["bootstrap"]["units"]) == (2, 8, 4)
    for building in found["buildings"]:
        assert scipys(pairs, building) == fitted(building)


def test_censored_values_enter_by_their_likelihood(answer, plant):
    status = np.array([1, 1, 2, 1, 1, 1, 0, 0])
    found = answer("fragility", plant(SPREAD, status), *ONE)
    assert lognormal(SPREAD, status == 1) == fitted(found)
    assert [found[key] for key in ("collapsed", "standing", "unconverged")] == [5, 2, 1]
    assert found["counted_median"] is None
    assert any("did not converge" in caution for caution in found["cautions"])


@pytest.mark.parametrize("status", [0, [1, 0, 0, 0, 0, 0, 0, 2]])
def test_too_few_collapses_give_a_bound(eccentra, answer, plant, status):
    file = plant(SPREAD, status)
    found = answer("fragility", file, *ONE)
    assert [found[key] for key in ("median", "dispersion", "median_interval", "capacity_ratio")] == [None] * 4
    assert found["median_at_least"] == pytest.approx(np.median(SPREAD))
    text = eccentra("fragility", file, *ONE).stdout
    assert "≥ 3.850" in text
    assert "no fit" in text


def test_the_ratio_is_resampled_in_pairs(answer, plant):
    found = answer("fragility", plant(0.8 * SPREAD), *ONE)
    assert found["capacity_ratio_interval"] == pytest.approx([0.8, 0.8])
    assert found["median_interval"][1] > 1.3 * found["median_interval"][0]


def test_check_judges_the_loss_against_the_allowance(eccentra, answer, plant):
    file = plant(0.85 * SPREAD)
    found = answer("check", file, "--allow", 0.1, expect=1)
    assert (found["safe"], found["points"], found["unsafe_points"]) == (False, 8, 8)
    assert found["worst_loss"] == pytest.approx(0.15)
    assert found["loss_interval"] == pytest.approx([0.15] * 2)
    assert found["holds_across_interval"]
    assert not found["within_tolerance"]
    assert answer("check", file, "--allow", 0.152)["within_tolerance"]
    assert eccentra("check", file, "--allow", 0.2).stdout.startswith("SAFE")
    assert eccentra("check", file, expect=1).stdout.startswith("UNSAFE")


@pytest.mark.parametrize(
    ("planted", "verdict"),
    [
        ((30, 0), "safe"),
        ((2, 2), "unknown"),
        ((30, 0, 30, 0), "unknown"),
        ((SPREAD, 1, 30, 0), "unsafe"),
        ((SPREAD, 1, 3, 2), "unknown"),
        (([2, 2.9, 3, 3, 3, 3, 3, 3], [1, 1, 2, 2, 2, 2, 2, 2]), "unknown"),  # its fit alone would pass
    ],
)
def test_what_censoring_leaves_open_is_not_safe(answer, plant, planted, verdict):
    found = answer("check", plant(*planted), "--allow", 0.1, expect=int(verdict != "safe"))
    assert {building["verdict"] for building in found["buildings"]} == {verdict}
    assert found["unknown_points"] == 8 * (verdict == "unknown")


def test_the_margin_scales_the_whole_set(answer, results):
    found = answer("fragility", results, *P695, "--yield-strength", 1.5, "--ductility", 4)
    for building in found["buildings"]:
        period, margin = building["period"], building["p695"]
        spectra = at(results, "spectral_displacement", building) * (2 * np.pi / period) ** 2 / GRAVITY
        factors = at(results, "collapse_reduction", building) * 1.5 / spectra
        intensities = factors * stats.gmean(spectra) / min(1.5, 0.9 / period)
        cmr, _ = lognormal(intensities, at(results, "status", building) == 1)
        assert margin["cmr"] == pytest.approx(cmr, rel=1e-6)
        assert margin["ssf"] == pytest.approx({0.5: 1.22, 1: 1.31}[period], abs=0.005)
        assert margin["acmr"] == pytest.approx(margin["ssf"] * cmr, rel=1e-6)
        assert margin["beta_total"] == 0.6
        limits = [margin["acceptable_acmr_10"], margin["acceptable_acmr_20"]]
        assert limits == pytest.approx([2.16, 1.66], abs=0.005)
    mean = np.mean([building["p695"]["acmr"] for building in found["buildings"]])
    assert found["performance_group"]["mean_acmr"] == pytest.approx(mean)


@pytest.mark.parametrize(
    ("acmr", "status", "own", "group"),
    [
        (2.2, 1, True, True),
        (2.1, 1, True, False),
        (1.6, 1, False, False),
        (1, 0, None, None),
        (9, 0, True, True),
    ],
)
def test_the_verdicts_of_the_margin(answer, plant, acmr, status, own, group):
    reduction = stats.gmean(SPREAD) * 1.3054 / acmr
    options = [*ONE, *P695, "--mce-reduction", reduction, "--ductility", 4]
    found = answer("fragility", plant(SPREAD, status), *options, expect=int(not group))
    assert (found["p695"]["acceptable"], found["performance_group"]["acceptable"]) == (own, group)


def test_the_margin_of_pairs(eccentra, answer, pairs, tmp_path):
    options = ["--eccentricity", 0.3, *P695, "--mce-reduction", 0.2]
    found = answer("fragility", pairs, *options)
    singles = search(eccentra, tmp_path, period=0.8, eccentricity=0.1, frequency_ratio=1.2, collapse="")
    of_set = stats.gmean(stored(singles, "spectral_displacement")[0].ravel())  # all eight, at 5% damping
    intensities = at(pairs, "collapse_reduction", found) / at(pairs, "spectral_displacement", found)[:, None]
    cmr, _ = lognormal(1.2 * intensities * of_set / 0.2, at(pairs, "status", found) == 1)
    assert found["p695"]["cmr"] == pytest.approx(cmr, rel=1e-3)
    assert "cross_strength" in " ".join(found["performance_group"]["cautions"])
    assert "Warning: The margin is not that of one building" in eccentra("fragility", pairs, *options).stdout


def test_a_code_period_above_the_buildings_lowers_its_ductility(eccentra, answer, tmp_path):
    changes = {"model": 'hysteresis = "imk-bilinear"', "grid": "capping_ductility = 6\npost_capping = 20"}
    file = search(
        eccentra, tmp_path, period=0.5, eccentricity=0.1, frequency_ratio=1.2, collapse="", **changes
    )
    shorter, same, longer = (
        answer("fragility", file, *P695, "--mce-reduction", 0.2, "--code-period", period)["p695"]["ductility"]
        for period in (0.4, 0.5, 0.6)
    )
    assert (shorter, longer) == pytest.approx((same, same * (0.5 / 0.6) ** 2))


def test_the_far_field_set_has_the_intensity_of_table_a3(eccentra, answer, p695, tmp_path):
    shutil.copytree(p695 / "p695-far-field", tmp_path / "records")
    changes = {
        "model": "components = 2",
        "grid": "cross_strength = 1",
        "records": 'files = ["records/*.AT2"]',
    }
    file = search(eccentra, tmp_path, period=2, eccentricity=0.1, frequency_ratio=1.2, collapse="", **changes)
    options = ["fragility", file, *P695, "--mce-reduction", 0.2]
    for period, intensity in TABLE_A3.items():
        found = answer(*options, "--code-period", period)
        assert found["p695"]["set_intensity"] == pytest.approx(intensity, rel=0.006, abs=0.0005)
    assert "cross_strength" not in str(found["cautions"])
    assert "angle = [0, 90]" in str(found["cautions"])

    before = answer(*options)
    (tmp_path / "moved").mkdir()
    for name in ("records", "search.toml"):
        (tmp_path / name).rename(tmp_path / "moved" / name)
    assert "--stored-spectra" in eccentra(*options, expect=2).stderr
    assert answer(*options, "--campaign", tmp_path / "moved/search.toml") == before
    assert "stored spectra" in str(answer(*options, "--stored-spectra")["cautions"])


@pytest.mark.parametrize(
    ("words", "cure"),
    [
        ("fit FILE", "eccentra fragility"),
        ("check FILE --formula e", "eccentra fragility"),
        ("check FILE --provision eurocode-8", "eccentra fragility"),
        ("indices FILE", "eccentra fragility"),
        (
            "design --results FILE --width 20 --eccentricity 2 --lateral-stiffness 4e8 "
            "--torsional-stiffness 6e10 --shear 2e6",
            "eccentra fragility",
        ),
        ("check FILE --allow 10", "write 0.1"),
        ("check FILE --allow nan", "--allow"),
        ("check FILE --allow 0.1 --formula e", "neither a formula"),
        ("check FILE --sigmas 2", "leave out --sigmas"),
        ("export FILE --summary --percentiles 50", "--variable"),
        ("fragility FILE --sdc Dmax", "--ratings"),
        ("fragility FILE --ductility 3", "--sdc"),
        ("fragility FILE --sdc Dmix --ratings A,A,A --mce-reduction 2", "Dmax"),
        ("fragility FILE --sdc Dmax --ratings A,A --mce-reduction 2", "give three"),
        ("fragility FILE --sdc Dmax --ratings A,A,E --mce-reduction 2", "superior"),
        ("fragility FILE --sdc Dmax --ratings A,A,A --yield-strength 15", "write 0.15"),
        ("fragility FILE --sdc Dmax --ratings A,A,A --yield-strength 0.1 --mce-reduction 2", "give one"),
        ("fragility FILE --sdc Dmax --ratings A,A,A --mce-reduction 2 --ductility 0.5", "1 or more"),
    ],
)
def test_bad_requests_name_the_cure(eccentra, results, words, cure):
    assert cure in eccentra(*(results if word == "FILE" else word for word in words.split()), expect=2).stderr


def test_the_ductility_check_takes_an_allowance(eccentra, answer, tmp_path):
    changes = {"period": 1, "eccentricity": 0.2, "frequency_ratio": 1.2, "grid": "strength_reduction = 2"}
    campaign = SEARCH.format(**USUAL | changes | {"collapse": ""})
    (tmp_path / "c.toml").write_text(campaign.replace("[collapse]", "").replace("stability = 0.1", ""))
    file = tmp_path / "r.h5"
    eccentra("run", tmp_path / "c.toml", "-o", file)
    excess = answer("check", file, expect=1)["worst_ratio"] - 1
    assert answer("check", file, "--allow", excess - 1e-3, expect=1)["unsafe_points"] == 1
    found = answer("check", file, "--allow", excess + 1e-3)
    assert found["safe"]
    assert found["within_tolerance"]
    assert found["worst_ratio"] == pytest.approx(1 + excess)
    assert "at or under 1.99 times that of" in eccentra("check", file, "--allow", 0.99).stdout
    assert "[collapse]" in eccentra("fragility", file, expect=2).stderr


def test_exports_keep_every_capacity_beside_its_status(eccentra, answer, plant):
    file = plant(SPREAD, [1, 1, 2, 1, 1, 1, 0, 0])

    def table(*words):
        return pd.read_csv(io.StringIO(eccentra("export", file, *ONE, *words).stdout))

    raw = table()
    assert list(raw.collapse_reduction) == list(SPREAD)
    assert list(raw.status) == [1, 1, 2, 1, 1, 1, 0, 0]
    [row], found = table("--summary").to_dict("records"), answer("fragility", file, *ONE)
    assert lognormal(SPREAD, raw.status.values == 1) == fitted(row)
    assert [row["standing"], row["unconverged"], row["symmetric_collapsed"]] == [2, 1, 8]
    assert [row["median_from"], row["median_to"]] == pytest.approx(found["median_interval"])
    [row] = table("--summary", "--variable", "collapse_reduction").to_dict("records")
    assert [row[key] for key in ("samples", "collapsed", "unconverged", "censored")] == [8, 5, 1, 3]
    assert row["mean"] == pytest.approx(SPREAD.mean())
    assert np.isnan(row["sigma"])
    [row] = table("--summary", "--variable", "symmetric_collapse_reduction").to_dict("records")
    assert row["censored"] == 0
    assert row["sigma"] == pytest.approx(SPREAD.std(ddof=1))


def test_runs_of_a_search_merge_and_compare(eccentra, results, plant, tmp_path):
    for shard in ("1/2", "2/2"):
        eccentra("run", results.with_suffix(".toml"), "-o", tmp_path / "m.h5", "--shard", shard)
    eccentra("merge", tmp_path / "m.h5")
    eccentra("compare", results, tmp_path / "m.h5", "--within", 0)
    shutil.copy(plant(SPREAD), tmp_path / "fallen.h5")
    assert (
        "status"
        in eccentra("compare", tmp_path / "fallen.h5", plant(SPREAD, 0), "--within", 0.01, expect=1).stdout
    )


def test_the_report_draws_what_was_found(eccentra, answer, results, tmp_path):
    eccentra("report", results, "-o", tmp_path / "report", "--allow", 0.9)
    found = answer("fragility", results)
    assert json.loads((tmp_path / "report/fragility.json").read_text()) == found
    assert "SAFE: " in (tmp_path / "report/index.html").read_text()
    names = ("capacity", "irregularity", "fragility", "intensity")
    data = {name: pd.read_csv(tmp_path / f"report/{name}.csv") for name in names}
    ratios = [building["capacity_ratio"] for building in found["buildings"]]
    assert list(data["capacity"].value.dropna()) == pytest.approx(ratios)
    worst = found["buildings"][np.argmin(ratios)]
    first = {name: data[name][data[name].panel.str.startswith("(1)")] for name in names[2:]}
    curve = first["fragility"].query("series == 'building, fitted'")
    assert list(curve.y) == pytest.approx(
        stats.lognorm.cdf(curve.x, worst["dispersion"], scale=worst["median"]), abs=1e-7
    )
    curve = first["intensity"].query("series == 'motion 3'")
    assert list(curve.y) == pytest.approx(np.arange(5) / 4 * at(results, "standing_reduction", worst)[2])
    assert list(curve.x)[1:] == pytest.approx([at(results, f"curve_{k}", worst)[2] for k in range(1, 5)])


def test_a_report_without_any_collapse_says_so(eccentra, plant, tmp_path):
    eccentra("report", plant(30, 0, 30, 0), "-o", tmp_path / "report")
    page = (tmp_path / "report/index.html").read_text()
    assert "UNKNOWN" in page
    assert "8 of the buildings" in page
