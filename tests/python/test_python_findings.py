import functools
import json
import math
import tomllib
from pathlib import Path

import pytest
import xarray as xr


@pytest.fixture(scope="module")
def results(package, results_file):
    return package.open(results_file)


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({}, ""),
        (
            {"edge": "stiff", "sigmas": 2, "pooling": "per-record"},
            "--edge stiff --sigmas 2 --pooling per-record",
        ),
        ({"period": slice(None, 0.5), "damping": 0.05}, "--period :0.5 --damping 0.05"),
        ({"frequency_ratio": slice(None), "exclude": "*4"}, "--frequency-ratio : --exclude *4"),
        ({"records": ["*1", "*3"], "period": [0.3, 1.1]}, "--records *1,*3 --period 0.3,1.1"),
        (
            {"resamples": 150, "seed": 7, "confidence": 0.8, "precision": 0.1},
            "--resamples 150 --seed 7 --confidence 0.8 --precision 0.1",
        ),
    ],
)
def test_fit_is_the_command_lines(package, eccentra, results, results_file, options, words):
    expected = json.loads(eccentra("fit", results_file, "--json", *words.split()).stdout)
    assert package.fit(results_file, **options) == expected
    found = package.fit(results, **options)
    assert found == expected
    assert f"{found}\n" == eccentra("fit", results_file, *words.split()).stdout


def test_a_dataset_is_fitted_as_it_now_is(package, results):
    fit = functools.partial(package.fit, resamples=0)
    assert fit(results.sel(damping=0.05, period=[0.3, 0.5])) == fit(results, damping=0.05, period=[0.3, 0.5])
    assert fit(results.isel(record=[0, 2])) == fit(results, records=results.record[[0, 2]])
    assert fit(results.transpose(..., "record").drop_vars("twist")) == fit(results)
    assert fit(xr.concat([results.isel(record=[0]), results.isel(record=[1, 2, 3])], "record")) == fit(
        results
    )
    unmoved = results.assign(flexible_edge=0 * results.flexible_edge + results.spectral_displacement)
    assert fit(unmoved, damping=0.05)["envelope"] == [0] * 8


@pytest.mark.parametrize(
    ("spoil", "message"),
    [
        (lambda results: results.where(results.period > 0.4), "dimensions|missing values"),
        (lambda results: results.isel(record=[0, 0, 1]), "repeats a record"),
        (lambda results: results[["flexible_edge"]], "has lost"),
        (lambda results: results.drop_attrs(), "lacks the attributes"),
    ],
)
def test_a_dataset_that_is_no_longer_results_is_refused(package, results, spoil, message):
    with pytest.raises(package.InputError, match=message):
        package.fit(spoil(results))


@pytest.mark.parametrize(
    "options",
    [
        {"perod": 0.5},
        {"period": []},
        {"period": slice(1, 0)},
        {"period": "0.5"},
        {"edge": "stif"},
        {"pooling": "per_record"},
        {"resamples": -1},
    ],
)
def test_a_wrong_option_is_refused(package, results_file, options):
    with pytest.raises(package.InputError):
        package.fit(results_file, **options)


def test_check_is_the_command_lines_and_true_if_safe(package, eccentra, results, results_file):
    for formula, code in [("9*e", 0), ("e/2", 1)]:
        verdict = package.check(results, formula)
        assert verdict == json.loads(
            eccentra("check", results_file, "--formula", formula, "--json", expect=code).stdout
        )
        assert bool(verdict) == (code == 0)
    name = next(
        one["name"]
        for one in json.loads(eccentra("provisions", "--json").stdout)
        if one["confirmed"] and one["primary"]
    )
    verdict = package.check(results, provision=name, accidental=0.05, everywhere=True)
    words = ["--provision", name, "--accidental", 0.05, "--everywhere", "--json"]
    assert verdict == json.loads(eccentra("check", results_file, *words, expect=int(not verdict)).stdout)


@pytest.mark.parametrize(
    ("function", "text"),
    [
        (lambda e, a=2.6: e * (a - 1.8 * e), "e*(2.6-1.8*e)"),
        (lambda Rf, /, *, e: 2 * e / Rf, "2*e/Rf"),
        (lambda T, e: e * (2 + T), "e*(2+T)"),
    ],
)
def test_a_function_is_judged_as_its_text_is(package, results, function, text):
    found, expected = dict(package.check(results, function)), dict(package.check(results, text))
    assert found.pop("provision") != expected.pop("provision")
    assert found == expected


def test_a_faulty_function_raises(package, results):
    with pytest.raises(ZeroDivisionError):
        package.check(results, lambda e: e / 0)
    for function, message in [
        (lambda x: x, "no variable"),
        (lambda e, Rf=1: e, "default"),
        (lambda e: math.nan, "not finite"),
    ]:
        with pytest.raises(package.InputError, match=message):
            package.check(results, function)


def test_report_is_the_command_lines(package, eccentra, results_file, tmp_path):
    page = package.report(results_file, tmp_path / "python", damping=0.05, overlay="*2", sigmas=2)
    eccentra(
        "report",
        results_file,
        "-o",
        tmp_path / "program",
        "--damping",
        0.05,
        "--overlay",
        "*2",
        "--sigmas",
        2,
    )
    assert page.read_text() == (tmp_path / "program/index.html").read_text()


@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize("example", ["plan-pairs", "storeys", "inelastic-design", "inelastic-storeys"])
def test_other_models_go_the_same_way(package, eccentra, tmp_path, example):
    tables = tomllib.loads((Path(__file__).resolve().parents[2] / f"examples/{example}.toml").read_text())
    tables["grid"] |= {"period": [0.5, 1], "eccentricity": [0.1, 0.2, 0.3], "frequency_ratio": [1, 1.2]}
    tables["records"] = {"synthetic": {"count": 4, "seed": 1, "duration": 4}}
    results = package.run(tables)
    (tmp_path / "same.toml").write_text(results.attrs["campaign_text"])
    eccentra("run", "same.toml", cwd=tmp_path)
    xr.testing.assert_equal(results, xr.load_dataset(tmp_path / "same.h5", engine="h5netcdf"))
    formula = None if "inelastic" in example else "2*e"
    verdict = package.check(results, formula)
    words = ["--formula", formula] if formula else []
    done = eccentra("check", "same.h5", "--json", *words, cwd=tmp_path, expect=int(not verdict))
    assert verdict == json.loads(done.stdout)
