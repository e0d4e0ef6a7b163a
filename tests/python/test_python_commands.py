"""Histories, buildings, design, indices, provisions and export, against the command line."""

import io
import json
import re
import tomllib
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

pytestmark = pytest.mark.filterwarnings("ignore")
EXAMPLES = Path(__file__).resolve().parents[2] / "examples"
POINT = {"damping": 0.05, "period": 0.5, "eccentricity": 0.2, "frequency_ratio": 1.2}
STOREY = {"width": 20, "eccentricity": 2, "lateral_stiffness": 4e8, "torsional_stiffness": 6e10, "shear": 2e6}


def flags(options):
    return [word for key, value in options.items() for word in ("--" + key.replace("_", "-"), value)]


def table(done, **options):
    return pd.read_csv(io.StringIO(done.stdout), **options)


def assert_same(found, eccentra, *command):
    assert dict(found) == json.loads(eccentra(*command, "--json").stdout)
    assert found.text == eccentra(*command).stdout


@pytest.fixture(scope="module")
def motion(tmp_path_factory):
    file = tmp_path_factory.mktemp("motion") / "a.csv"
    values = np.random.default_rng(1).normal(size=400) * np.hanning(400)
    np.savetxt(
        file, np.c_[np.arange(400) / 100, values], delimiter=",", header="time (s),acc (m/s2)", comments=""
    )
    return file


def test_history(package, eccentra, campaign, results_file):
    results = package.open(results_file)
    point = POINT | {"record": results.record.values[1]}
    theirs = table(eccentra("history", results_file, *flags(point))).drop(columns="peak")
    for source in (results, results_file, campaign, tomllib.loads(campaign.read_text())):
        ours = package.history(source, **point)
        pd.testing.assert_frame_equal(
            ours.to_dataframe().reset_index()[theirs.columns], theirs, atol=1e-12, rtol=0
        )
    assert ours.twist.attrs["peak"] == pytest.approx(results.twist.sel(point, method=None).item(), rel=1e-3)
    with pytest.raises(package.InputError, match="choose one of each"):
        package.history(results, record=point["record"])


def test_the_history_of_an_array_needs_its_campaign(package):
    tables = {
        "model": {"kind": "disc"},
        "grid": POINT,
        "records": [package.Record(np.sin(np.arange(300) / 9), 0.01)],
    }
    results = package.run(tables)
    with pytest.raises(package.InputError, match="pass the campaign that was run"):
        package.history(results)
    peak = package.history(results, campaign=tables).flexible_edge.attrs["peak"]
    assert peak == pytest.approx(results.flexible_edge.item(), rel=1e-3)


def test_buildings(package, eccentra, motion, tmp_path):
    file = EXAMPLES / "jiang-setback.toml"
    building = package.Building(file, damping=0.03)
    for name in ("modes", "static", "eccentricity"):
        assert_same(getattr(building, name)(), eccentra, "building", name, file)
    command = [file, motion, "--damping", 0.03]
    assert_same(building.history(motion, angle=60), eccentra, "building", "history", *command, "--angle", 60)
    found = building.spectrum(motion, rule="srss", provision="eurocode-8")
    assert_same(
        found, eccentra, "building", "spectrum", *command, "--rule", "srss", "--provision", "eurocode-8"
    )
    eccentra("building", "history", *command, "--series", tmp_path / "s.csv", "--storey", 2)
    theirs = pd.read_csv(tmp_path / "s.csv", index_col=0)
    pd.testing.assert_frame_equal(building.series(package.read_records(motion), storey=2), theirs)
    assert dict(package.Building(tomllib.loads(file.read_text())).modes()) == dict(building.modes())


def test_design_and_provisions(package, eccentra, results_file):
    found = package.design(**STOREY, frequency_ratio=(1.4, 1.7), members=[3, 5])
    assert_same(found, eccentra, "design", *flags(STOREY), "--frequency-ratio", "1.4:1.7", "--members", "3,5")
    found = package.design(**STOREY, results=results_file, damping=0.05)
    assert_same(found, eccentra, "design", *flags(STOREY), "--results", results_file, "--damping", 0.05)
    theirs = json.loads(eccentra("provisions", "--json").stdout)
    assert package.provisions().title.to_dict() == {one["name"]: one["title"] for one in theirs}
    assert dict(package.provisions(theirs[3]["name"])) == theirs[3]


def test_indices(package, eccentra, results_file):
    theirs = table(eccentra("indices", "-e", "0.1,0.2", "-j", "0.9,1.1", "--damping", 0.02))
    pd.testing.assert_frame_equal(package.indices([0.1, 0.2], [0.9, 1.1], 0.02), theirs)
    assert_same(
        package.compare_indices(results_file, damping=0.05),
        eccentra,
        "indices",
        results_file,
        "--damping",
        0.05,
    )


@pytest.mark.parametrize(
    ("keywords", "words"),
    [
        ({"period": 0.5}, "--period 0.5"),
        (
            {"summary": True, "edge": "stiff", "percentiles": [50, 84]},
            "--summary --edge stiff --percentiles 50,84",
        ),
        (
            {"summary": True, "variable": "twist", "by": ["damping", "period"]},
            "--summary --variable twist --by damping,period",
        ),
    ],
)
def test_export(package, eccentra, results_file, tmp_path, keywords, words):
    done = eccentra("export", results_file, *words.split())
    pd.testing.assert_frame_equal(package.export(package.open(results_file), **keywords), table(done))
    assert package.export(results_file, tmp_path / "t.csv", **keywords).read_text() == done.stdout


def test_no_output_replaces_an_input(package, campaign, results_file):
    for attempt in (
        lambda: package.export(package.open(results_file), results_file, force=True),
        lambda: package.export(results_file, campaign, force=True),
        lambda: package.run(campaign, campaign, force=True),
    ):
        with pytest.raises(package.InputError, match="is an input"):
            attempt()


def test_messages_name_pythons_arguments(package, campaign, results_file, motion, tmp_path, monkeypatch):
    monkeypatch.setenv("ECCENTRA_DATA", str(tmp_path))
    np.savetxt(tmp_path / "bare.txt", np.sin(np.arange(99)))
    building = package.Building(EXAMPLES / "jiang-setback.toml")
    cases = {
        "or pass units=...": lambda: package.read_records(tmp_path / "bare.txt"),
        'eccentra.fetch("pairs")': lambda: package.read_records(suite="pairs"),
        "force=True": lambda: package.run(campaign, results_file),
        "choose another name": lambda: package.export(results_file, results_file, force=True),
        "add summary=True": lambda: package.export(results_file, sigmas=2),
        "(formula or provision); eccentra.provisions": lambda: package.check(results_file),
        "either direction or angle": lambda: building.history(motion, direction="x", angle=3),
        "needs ag": lambda: package.select_records(motion, target="ec8", ground="B", period=1),
        "lower count": lambda: package.select_records(motion, target="ec8", ag=0.2, ground="B", period=1),
        "count is 'many'": lambda: package.select_records(motion, target="ec8", count="many"),
        "only with results": lambda: package.design(**STOREY, period=1),
    }
    for words, call in cases.items():
        with pytest.raises(package.InputError, match=re.escape(words)) as raised:
            call()
        assert " --" not in str(raised.value)


@pytest.mark.parametrize("name", ["a --force b", "x --plot: y", "'eccentra run'", "--device cuda:1"])
def test_a_users_own_words_stay_as_they_are(package, tmp_path, name):
    (tmp_path / f"{name}.txt").write_text("0\n1\n0.5\n" * 40)
    with pytest.raises(package.InputError, match=re.escape(f"{name}.txt") + ".*or pass"):
        package.read_records(tmp_path / f"{name}.txt")


def test_values_in_messages_are_pythons(package, campaign):
    tables = {
        "model": {"kind": "plan"},
        "grid": POINT | {"eccentricity": [0.1, 0.2, 0.3], "angle": 90},
        "records": {"synthetic": {"count": 2, "seed": 1, "duration": 2}},
    }
    across = package.run(tables)
    cases = {
        "as angle=slice(0, 60) would": lambda: package.fit(across),
        "add angle=0": lambda: package.compare_indices(across),
        "devices: the cpu back end has no devices; use threads": lambda: package.run(
            campaign, backend="cpu", devices=[0]
        ),
        'devices=["card:99"]': lambda: package.run(campaign, devices=["card:99"]),
    }
    for words, call in cases.items():
        with pytest.raises(package.InputError, match=re.escape(words)):
            call()


def test_models_lists_what_the_command_does(package, eccentra):
    assert package.models().to_dict("records") == json.loads(eccentra("models", "--json").stdout)
    keys = json.loads(eccentra("models", "plan", "--json").stdout)["keys"]
    assert package.models("plan").to_dict("records") == keys
    with pytest.raises(package.InputError, match="did you mean"):
        package.models("plna")
