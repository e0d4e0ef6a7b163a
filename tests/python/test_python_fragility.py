"""Fragilities, against SciPy and the command line."""

import json

import numpy as np
import pytest
from scipy import optimize, stats

GRID = {"damping": 0.05, "period": 1, "stability": 0.1, "eccentricity": [0.1, 0.3], "frequency_ratio": 1.2}
MARGIN = {"sdc": "Dmax", "ratings": ["B", "B", "C"], "mce_reduction": 0.2}


def fitted(found, rel=1e-5):
    return pytest.approx((found["median"], found["dispersion"]), rel=rel)


def most_likely(log_likelihood, median):
    def cost(guess):
        return -log_likelihood(stats.lognorm(np.exp(guess[1]), scale=np.exp(guess[0]))).sum()

    options = {"xatol": 1e-8, "fatol": 1e-11}
    return tuple(
        np.exp(optimize.minimize(cost, [np.log(median), -1], method="Nelder-Mead", options=options).x)
    )


@pytest.mark.parametrize(
    ("scale", "dispersion", "kept"), [(1, 0.4, 0.8), (1e-6, 1.5, 0.1), (1e5, 0.002, 0.5)]
)
def test_a_censored_fit_is_the_most_likely(package, scale, dispersion, kept):
    random = np.random.default_rng(3)
    true = scale * np.exp(dispersion * random.normal(size=40))
    caps = np.quantile(true, kept) * np.exp(0.2 * dispersion * random.normal(size=40))
    values, collapsed = np.minimum(true, caps), true < caps
    best = most_likely(lambda law: np.where(collapsed, law.logpdf(values), law.logsf(values)), scale)
    assert best == fitted(package.fit_capacities(values, collapsed))


def test_an_uncensored_fit_has_the_sample_deviation(package):
    values = np.array([1.2, 0.7, 2.5, 1.9, 1.1])
    found = package.fit_capacities(values)
    assert (stats.gmean(values), np.log(values).std(ddof=1)) == fitted(found, 1e-12)
    assert found["counted_median"] == 1.2
    assert len(found.figure().axes[0].lines) == 2
    weights = [1 / 3] * 3 + [1, 1]
    found = package.fit_capacities(values, events=list("aaabc"), equal_events=True)
    assert (stats.gmean(values, weights=weights), np.cov(np.log(values), aweights=weights) ** 0.5) == fitted(
        found
    )
    assert (found["bootstrap"]["resampled"], found["bootstrap"]["units"]) == ("earthquakes", 3)


def test_odd_lists_get_plain_answers(package):
    assert package.fit_capacities([2, 2, 2])["dispersion"] == 0
    assert package.fit_capacities([2, 2, 1], [1, 1, 0])["dispersion"] == 0
    assert package.fit_capacities([2, 2, 3], [1, 1, 0])["median"] > 2
    assert package.fit_capacities([2])["median"] is None
    assert package.fit_capacities([0, 0], False)["median_at_least"] == 0
    assert package.fit_capacities([1, 4, 0], [1, 1, 0])["median"] == pytest.approx(2)
    assert package.fit_capacities([1, 2, 9, 9, 9, 9], [1, 1, 0, 0, 0, 0])["median_interval"] is None


def test_stripes(package):
    bakers = package.fit_stripes([0.2, 0.3, 0.4, 0.6, 0.7, 0.8, 0.9, 1], 40, [0, 0, 0, 4, 6, 13, 12, 16])
    assert (bakers["median"], bakers["dispersion"]) == pytest.approx((1.07612, 0.42924), abs=5e-6)
    x, n, z = np.array([[100, 300, 310, 5000], [7, 30, 11, 3], [1, 12, 9, 3]])
    assert most_likely(lambda law: stats.binom.logpmf(z, n, law.cdf(x)), 300) == fitted(
        package.fit_stripes(x, n, z)
    )


def test_stripes_have_intervals_and_a_mark_for_extrapolation(package):
    x, n, z = np.array([0.4, 0.6, 0.8, 1.2, 2]), 40, np.array([1, 4, 13, 22, 37])
    found = package.fit_stripes(x, n, z)

    def deviance(median):
        def loss(beta):
            return -2 * stats.binom.logpmf(z, n, stats.lognorm.cdf(x, beta, scale=median)).sum()

        return optimize.minimize_scalar(loss, bounds=(0.1, 3), method="bounded").fun

    for end in found["median_interval"]:
        assert deviance(end) - deviance(found["median"]) == pytest.approx(stats.chi2.ppf(0.95, 1), abs=1e-3)
    assert not found["extrapolated"]
    far = package.fit_stripes([0.2, 0.4, 0.8], 100, [2, 2, 3])
    assert far["extrapolated"]
    assert far["median_interval"][1] is None
    assert "extrapolation" in str(far)


@pytest.mark.parametrize(
    ("function", "arguments", "cause"),
    [
        ("fit_capacities", ([],), "one number or more"),
        ("fit_capacities", ([1, np.nan],), "above 0"),
        ("fit_capacities", ([1, np.inf], [True, False]), "at which it stood"),
        ("fit_capacities", ([1, 0],), "above 0"),
        ("fit_capacities", ([1, 2], [1, 2]), "status == 1"),
        ("fit_capacities", ([1, 2], [True]), "one value for each"),
        ("fit_capacities", ([1, 2], True, ["a"]), "one name for each"),
        ("fit_stripes", ([1, 2], 10, [0, 0]), "both collapses and survivals"),
        ("fit_stripes", ([1, 2, 3], 10, [0, 4, 10]), "no dispersion"),
        ("fit_stripes", ([1, 2], 10, [6, 4]), "does not rise"),
        ("fit_stripes", ([1, 2], 10, [0.1, 0.4]), "whole numbers"),
        ("fit_stripes", ([1, 2], 10, [1, 11]), "whole numbers"),
        ("fit_stripes", ([0, 2], 10, [1, 4]), "above 0"),
    ],
)
def test_bad_lists_are_refused(package, function, arguments, cause):
    with pytest.raises(package.InputError, match=cause):
        getattr(package, function)(*arguments)


@pytest.fixture(scope="module")
def search(package, tmp_path_factory):
    random = np.random.default_rng(1)
    records = [package.Record(random.normal(size=400) * np.hanning(400), 0.02, f"r{i}") for i in range(5)]
    tables = {
        "model": {"kind": "inelastic-plan"},
        "grid": GRID,
        "collapse": {"curves": 3},
        "records": records,
    }
    file = tmp_path_factory.mktemp("search") / "search.h5"
    package.run(tables, file)
    return tables, file


def test_a_search_is_judged_as_on_the_command_line(package, eccentra, search, tmp_path):
    _, file = search
    results = package.open(file)
    words = ["--sdc", "Dmax", "--ratings", "B,B,C", "--mce-reduction", 0.2, "--json"]
    assert dict(package.fragility(results, **MARGIN)) == json.loads(
        eccentra("fragility", file, *words).stdout
    )
    verdict = package.check(results, allow=0.9)
    assert verdict
    assert dict(verdict) == json.loads(eccentra("check", file, "--allow", 0.9, "--json").stdout)
    one = results.sel(eccentricity=0.3)
    listed = package.fit_capacities(one.collapse_reduction.squeeze(), one.status.squeeze() == 1)
    assert listed["median"] == pytest.approx(package.fragility(one)["median"])
    assert len(package.export(results)) == 10
    assert len(package.export(results, summary=True)) == 2
    figures = package.figures(results)
    assert set(figures) == {"capacity", "irregularity", "fragility", "intensity"}
    assert all(figure.axes for figure in figures.values())
    with pytest.raises(package.InputError, match=r"eccentra\.fragility fits them"):
        package.fit(results)
    for function in (package.fragility, package.export):
        with pytest.raises(package.InputError, match="status is needed"):
            function(results.drop_vars("status"))


def test_the_spectra_of_arrays_need_their_campaign(package, search):
    tables, file = search
    with pytest.raises(package.InputError, match="stored_spectra=True"):
        package.fragility(file, code_period=0.7, **MARGIN)
    found = package.fragility(file, code_period=0.7, campaign=tables, eccentricity=0.1, **MARGIN)
    spectra = package.spectrum(tables["records"], 0.7, 0.05).sd * (2 * np.pi / 0.7) ** 2 / 9.80665
    assert found["p695"]["set_intensity"] == pytest.approx(stats.gmean(spectra.values.ravel()), rel=1e-3)
