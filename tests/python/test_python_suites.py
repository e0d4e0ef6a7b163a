"""Earthquakes and scaled suites in Python, against the command line."""

import dataclasses
import json

import numpy as np
import pytest

pytestmark = pytest.mark.filterwarnings("ignore")
GRID = {"eccentricity": [0.1, 0.2, 0.3], "frequency_ratio": [1, 1.2], "period": [0.5, 1], "damping": 0.05}


def run(package, records, output=None):
    return package.run({"model": {"kind": "disc"}, "grid": GRID, "records": records}, output, progress=False)


def test_a_selection_is_the_commands(package, eccentra, p695, tmp_path):
    target = {"target": "ec8", "ag": 0.3, "ground": "C", "period": 0.8, "pairs": True, "count": 5}
    suite = package.select_records(
        suite="p695-far-field", **target, vs30=slice(250, None), output=tmp_path / "ours.csv"
    )
    arguments = (
        "--suite p695-far-field --target ec8 --ag 0.3 --ground C --period 0.8 --pairs -n 5 --where vs30=250:"
    )
    done = eccentra("records", "select", *arguments.split(), "-o", tmp_path / "theirs.csv", "--json")
    assert suite
    assert dict(suite) == json.loads(done.stdout)
    assert (tmp_path / "ours.csv").read_text() == (tmp_path / "theirs.csv").read_text()
    listed = package.read_records(list=tmp_path / "ours.csv")
    for one, other in zip(suite.records, listed, strict=True):
        np.testing.assert_allclose(one.acceleration, other.acceleration, rtol=1e-11)
        assert (one.event, one.vs30) == (other.event, other.vs30)


def test_arrays_are_selected_against_arrays(package, tmp_path):
    records = package.read_records(synthetic={"count": 8, "seed": 1, "duration": 10})
    periods = np.linspace(0, 2, 200)
    mean = package.spectrum(records, periods).psa.mean("record").values.ravel()
    request = {"target": (periods, 2 * mean), "rule": "ec8", "periods": (0.2, 2), "count": 8}
    suite = package.select_records(records, **request)
    assert np.mean([member["factor"] for member in suite["members"]]) == pytest.approx(2, rel=0.06)
    assert run(package, suite.records).sizes["record"] == 8
    with pytest.raises(package.InputError, match="from no file"):
        package.select_records(records, **request, output=tmp_path / "list.csv")


def test_metadata_goes_from_arrays_to_groups(package, eccentra, tmp_path):
    records = package.read_records(synthetic={"count": 9, "seed": 2, "duration": 6})
    records = [
        dataclasses.replace(one, event=f"Q{n % 4}", vs30=200 + 50 * n if n else None)
        for n, one in enumerate(records)
    ]
    results = run(package, records, tmp_path / "r.h5")
    assert list(results.record_event[:5]) == ["Q0", "Q1", "Q2", "Q3", "Q0"]
    options = ["--group-by", "vs30=400", "--equal-events", "--where", "event!=Q3", "--json"]
    keywords = {"group_by": {"vs30": 400}, "equal_events": True, "exclude_event": "Q3"}
    assert dict(package.fit(results, **keywords)) == json.loads(
        eccentra("fit", tmp_path / "r.h5", *options).stdout
    )
    done = eccentra("check", tmp_path / "r.h5", "--formula", "9*e", *options)
    assert dict(package.check(results, "9*e", **keywords)) == json.loads(done.stdout)
    results["record_event"] = "record", ["A"] * 4 + ["B"] * 5
    assert package.fit(results, vs30=slice(300, None))["earthquakes"] == 2
    with pytest.raises(package.InputError, match="magnitude is '70'"):
        run(package, [dataclasses.replace(records[0], magnitude=70)])


def test_fetch_and_the_list_of_suites(package, p695, capsys):
    package.fetch("p695-far-field")
    assert str(p695 / "p695-far-field") in capsys.readouterr().err
    assert package.suites().loc["p695-far-field", "installed"]
