"""`check` on planted results, against NumPy."""

import json

import numpy as np
import pytest
from planted import Planted, demand


@pytest.fixture
def check(eccentra, tmp_path):
    def run(data, formula, *options, expect):
        path = data.write(tmp_path / "r.h5")
        return json.loads(
            eccentra("check", path, "--formula", formula, "--json", *options, expect=expect).stdout
        )

    return run


def test_every_measure_matches_numpy(check):
    data = Planted().randomise()
    found = check(data, "1.5*e + 0.01*Rf", expect=1)
    samples, ratio = data.effective["flexible"][:, 0], data.frequency_ratio
    needed, given = demand(samples), 1.5 * data.eccentricity[:, None] + 0.01 * ratio
    unsafe = needed > given
    in_displacement = (1 + 2 * needed / ratio**2) / (1 + 2 * given / ratio**2)
    row, column = np.unravel_index((needed / given).argmax(), needed.shape)
    assert found["safe"] is False
    assert found["worst_ratio"] == pytest.approx((needed / given).max())
    assert found["worst_point"]["eccentricity"] == data.eccentricity[row]
    assert found["worst_point"]["frequency_ratio"] == ratio[column]
    assert found["worst_displacement_point"]["displacement_ratio"] == pytest.approx(in_displacement.max())
    assert 0 < found["unsafe_points"] == unsafe.sum() < unsafe.size
    assert found["exceeding_share"] == pytest.approx((samples > given).mean())
    for key, waste in {"eccentricity": given - needed, "displacement": 1 / in_displacement - 1}.items():
        assert found[f"{key}_waste"] == pytest.approx({"mean": waste[~unsafe].mean(), "largest": waste.max()})

    def within(values, ends):
        return (values >= ends[0]) & (values <= ends[1])

    covered = sum(
        np.outer(within(data.eccentricity, region["eccentricity"]), within(ratio, region["frequency_ratio"]))
        for region in found["unsafe_regions"]
    )
    assert np.array_equal(covered, unsafe)


@pytest.mark.parametrize("edge", ["flexible", "stiff"])
@pytest.mark.parametrize("curve", ["safe_quadratic", "safe_bilinear"])
def test_a_safe_curve_passes_and_no_milder_one_does(eccentra, check, tmp_path, edge, curve):
    data = Planted().randomise()
    fit = eccentra("fit", data.write(tmp_path / "r.h5"), "--json", "--edge", edge, "--resamples", 0)
    formula = json.loads(fit.stdout)[curve]["formula"]
    assert check(data, formula, "--edge", edge, expect=0)["worst_ratio"] == pytest.approx(1)
    assert not check(data, f"0.9999*({formula})", "--edge", edge, expect=1)["safe"]


def test_a_formula_in_the_period_is_judged_at_each_period(check):
    data = Planted().randomise()
    found = check(data, "e*(1 + T)", expect=1)
    samples = data.effective["flexible"][:, 0]
    given = data.eccentricity[:, None] * (1 + data.period[:, None, None])
    assert found["worst_ratio"] == pytest.approx(((samples.mean(0) + samples.std(0, ddof=1)) / given).max())
    assert found["exceeding_share"] == pytest.approx((samples > given).mean())


def test_one_unsafe_damping_makes_the_verdict_unsafe(check):
    data = Planted(damping=np.array([0.02, 0.1]))
    data.plant(np.array([2.0, 1.0])[:, None, None, None] * data.eccentricity[:, None])
    found = check(data, "1.6*e", expect=1)
    assert [one["safe"] for one in found["dampings"]] == [False, True]
    assert found["worst_ratio"] == pytest.approx(1.25)


def test_accidental_eccentricity_is_added_to_the_demand(check):
    data = Planted()
    data.plant(data.eccentricity[:, None])
    assert check(data, "e + 0.1", "--accidental", 0.05, expect=0)["worst_ratio"] == pytest.approx(1)


@pytest.mark.parametrize("formula", ["0", "-e"])
def test_a_formula_that_is_not_positive_is_unsafe(check, formula):
    assert check(Planted().randomise(), formula, expect=1)["unsafe_points"] == 64


def test_the_text_gives_the_verdict_first(eccentra, tmp_path):
    path = Planted().randomise().write(tmp_path / "r.h5")
    assert eccentra("check", path, "--formula", "5*e").stdout.startswith("SAFE")
    text = eccentra("check", path, "--provision", "atc3", expect=1).stdout
    assert text.startswith("UNSAFE")
    assert "Accidental eccentricity is left out of both sides" in text


@pytest.mark.parametrize(
    ("formula", "message"),
    [
        ("e*(2.6-1.8*x)", "\n  e*(2.6-1.8*x)\n             ^"),
        ("e*(2.6", "closing bracket"),
        ("2,6*e", "write decimals with a point"),
        ("1.5e+0.1", "write a product with *"),
        ("1.5e+1", "write a product with *"),
        ("0<e<0.1 ? 1.5*e : 3*e", "as in 0<e && e<0.1"),
        ("3*e * (Rf > 0 && 0.3 >= (e) >= 0)", "as in 0.3 >= (e) && (e) >= 0"),
        ("max(1,5*e, 0,1)", "as 1.5, or two arguments with a space, as 1, 5"),
        ("2*min(0.4,e*(2),0,3)", "as 0.3"),
        ("e=2", "right-hand side"),
        ("e**2", "does not parse"),
        (" ", "does not parse"),
        ("1/(e-0.15)", "not finite at e = 0.15"),
        ("max(1, sqrt(-e))", "not finite"),
    ],
)
def test_bad_formulas_are_refused(eccentra, tmp_path, formula, message):
    path = Planted().randomise().write(tmp_path / "r.h5")
    assert message in eccentra("check", path, "--formula", formula, expect=2).stderr


@pytest.mark.parametrize(
    "formula",
    [
        "max(5*e,0.1)",
        "min(9,5*e)",
        "max(0,0.1,5*e)",
        "max(0, 0, 5*e)",
        "0<e && e<1 ? 5*e : e>2",
        "(0<e)*(e<=1)*5e+0*e",
    ],
)
def test_formulas_that_only_resemble_slips_keep_their_meaning(eccentra, tmp_path, formula):
    path = Planted().randomise().write(tmp_path / "r.h5")
    point = ["--eccentricity", 0.15, "--json"]
    assert (
        json.loads(eccentra("check", path, "--formula", formula, *point).stdout)["worst_point"]["formula"]
        == 0.75
    )
