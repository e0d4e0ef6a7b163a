"""`records select`, whose lists are judged again here with SciPy's oscillator and the codes' formulas."""

import csv
import json
import shutil
from collections import Counter

import h5py
import numpy as np
import pytest
from motion_tools import info
from peer_download import DT, G, motion, write_download
from run_tools import write_campaign
from scipy import signal

ASCE = ["--target", "asce7", "--sds", 0.8, "--sd1", 0.45]
EC8 = ["--target", "ec8", "--ag", 0.25, "--ground", "B"]


def asce(t):
    return 1.5 * np.minimum.reduce([0.8 * (0.4 + 0.6 * t / 0.1125), np.full_like(t, 0.8), 0.45 / t])


def ec8(t):
    return 0.3 * np.minimum.reduce([1 + 10 * t, np.full_like(t, 2.5), 1.25 / t, 2.5 / t**2])


def response(values, period):
    """ω² u at a quarter of the step, with some free vibration."""
    fine = np.interp(np.arange(4 * len(values) + 1000) / 4, np.arange(len(values)), values, right=0)
    w = 2 * np.pi / period
    top, bottom, _ = signal.cont2discrete(([w * w], [1, 0.1 * w, w * w]), DT / 4, "foh")
    return signal.lfilter(top.ravel(), bottom, fine)


def recordings_in(path):
    """The scaled components [g] of each recording of a list of the made-up download's files."""
    found = {}
    for row in csv.DictReader(path.read_text().splitlines()):
        name = row["file"].rpartition("/")[2]
        seed = 2 * (int(name[3:].partition("_")[0]) - 10) + name.endswith("090.AT2")
        found.setdefault(row["recording"], []).append(float(row["scale"]) * motion(seed))
    return list(found.values())


@pytest.fixture(scope="module")
def download(tmp_path_factory):
    return write_download(tmp_path_factory.mktemp("select") / "download", 30)


def select(eccentra, *arguments, expect=0):
    return json.loads(eccentra("records", "select", *arguments, "--json", expect=expect).stdout)


def test_asce_pairs_meet_the_floor_in_rotd100(eccentra, download, tmp_path):
    out = tmp_path / "suite.csv"
    found = select(
        eccentra, download, *ASCE, "--period", "0.5,0.8", "--max-per-event", 2, "--max-scale", 3, "-o", out
    )
    pairs = recordings_in(out)
    assert [len(pair) for pair in pairs] == [2] * 11
    periods = np.geomspace(0.1, 1.6, 57)
    mean = np.mean([[np.hypot(*(response(c, t) for c in pair)).max() for t in periods] for pair in pairs], 0)
    assert (mean / asce(periods)).min() >= 0.9
    assert 0.995 <= (mean / asce(periods)).mean() < 1.1
    assert np.interp(periods, found["period"], found["mean"]) / G == pytest.approx(mean, rel=0.004)
    assert np.array(found["target"]) / G == pytest.approx(asce(np.array(found["period"])))
    assert max(Counter(member["event"] for member in found["members"]).values()) <= 2
    assert max(member["factor"] for member in found["members"]) <= 3
    assert "90% of the target" in out.with_suffix(".svg").read_text()

    campaign = tmp_path / "c.toml"
    campaign.write_text(
        '[model]\nkind = "plan"\ncomponents = 2\n[grid]\neccentricity = 0.1\nfrequency_ratio = 1.2\n'
        'period = 1\ndamping = 0.05\n[records]\nlist = "suite.csv"\n'
    )
    assert "warning" not in eccentra("run", campaign, "-o", tmp_path / "r.h5").stderr
    with h5py.File(tmp_path / "r.h5") as file:
        assert file["record_pga"][:] / G == pytest.approx([np.abs(pair).max() for pair in pairs])
        assert list(file["record_event"].asstr()) == [member["event"] for member in found["members"]]


@pytest.mark.parametrize("pairs", [[], ["--pairs"]])
def test_eurocode_records_meet_the_floor_and_the_pga(eccentra, download, tmp_path, pairs):
    out = tmp_path / "suite.csv"
    found = select(eccentra, download, *EC8, "--period", 1.2, *pairs, "--where", "magnitude=6.5:", "-o", out)
    components = [component for recording in recordings_in(out) for component in recording]
    assert len(components) == (14 if pairs else 7)
    periods = np.geomspace(0.24, 2.4, 57)
    mean = np.mean([[np.abs(response(c, t)).max() for t in periods] for c in components], 0)
    assert 0.9 <= (mean / ec8(periods)).min() < 1
    assert np.mean([np.abs(c).max() for c in components]) >= 0.3
    assert np.array(found["target"]) / G == pytest.approx(ec8(np.array(found["period"])))
    assert min(member["magnitude"] for member in found["members"]) >= 6.5


@pytest.mark.parametrize("count", [6, 7])
def test_only_a_small_eurocode_suite_is_told_to_design_for_the_worst(eccentra, download, count):
    said = eccentra("records", "select", download, *EC8, "--period", 1.2, "--count", count).stdout
    assert ("design for the worst response" in said) == (count < 7)


@pytest.mark.parametrize(
    ("target", "values"),
    [
        ("ec8 --ag 0.2 --ground D --type 2", {0.05: 0.63, 0.2: 0.9, 0.6: 0.45, 2.4: 0.05625}),
        ("ec8 --ag 1.96133m/s2 --ground c", {0.1: 0.4025, 0.6: 0.575, 1.2: 0.2875, 4: 0.043125}),
        ("asce7 --sds 1 --sd1 0.5 --tl 4 --level design", {0.05: 0.7, 0.5: 1, 2: 0.25, 5: 0.08}),
        # F_alpha = 1.44 and F_beta = 2.162, so T_C = 0.6006 s, T_B = 0.1 s and T_D = 2.961 s.
        ("ec8-2024 --s-alpha 0.5 --s-beta 0.2 --ground C", {0.06: 0.504, 0.3: 0.72, 2: 0.2162, 4: 0.08003}),
    ],
)
def test_the_spectra_have_values_worked_by_hand(eccentra, download, target, values):
    for period, value in values.items():
        arguments = [download / "RSN10*", "--target", *target.split(), "--periods", period, "-n", 1]
        assert select(eccentra, *arguments, expect=1)["target"] == pytest.approx([value * G], rel=1e-4)


def test_the_records_that_made_a_target_are_found(eccentra, download, tmp_path):
    periods = np.geomspace(0.2, 2, 300)
    own = 1.7 * np.array([np.abs(response(motion(27), t)).max() for t in periods])
    table = tmp_path / "target.csv"
    table.write_text(
        "Site spectrum\nT [s];Sa [g]\n"
        + "".join(f"{t};{a}\n".replace(".", ",") for t, a in zip(periods, own, strict=True))
    )
    found = select(
        eccentra, download, "--target", table, "--rule", "ec8", "--periods", "0.2:2", "-n", 1, expect=1
    )
    assert [(one["name"], one["factor"]) for one in found["members"]] == [
        ("RSN23_VALE_S090", pytest.approx(1.7, rel=0.003))
    ]
    assert [rule["rule"] for rule in found["rules"] if not rule["met"]] == ["at least 3 records"]


def test_periods_out_of_reach_are_named(eccentra, download, tmp_path):
    (tmp_path / "t.txt").write_text("0.1 0.3\n1 0.2\n1.3 9\n1.6 9\n2 0.05\n3 0.02\n")
    arguments = [
        download,
        "--target",
        tmp_path / "t.txt",
        "--target-units",
        "g",
        "--rule",
        "ec8",
        "--periods",
        "0.2:3",
    ]
    found = select(eccentra, *arguments, "-o", tmp_path / "s.csv", expect=1)
    for ((low, high),) in (found["out_of_reach"], found["rules"][1]["missed_at"]):
        assert 1 < low < 1.3
        assert 1.6 < high < 2
    assert "does not meet" in (tmp_path / "s.csv").read_text()
    assert (
        "No choice of these records can reach 90%"
        in eccentra("records", "select", *arguments, expect=1).stdout
    )


def test_a_list_names_members_of_an_archive_and_moves_with_it(eccentra, download, tmp_path):
    (tmp_path / "a").mkdir()
    archive = shutil.make_archive(tmp_path / "a/=peer", "zip", download)
    found = select(
        eccentra,
        archive,
        *EC8,
        "--period",
        1,
        "--peer-scale",
        "true",
        "--min-scale",
        0.01,
        "-o",
        tmp_path / "a/s.csv",
    )
    assert "\n./=peer.zip/RSN" in (tmp_path / "a/s.csv").read_text()
    (tmp_path / "a").rename(tmp_path / "b")
    done = eccentra("spectrum", "--list", tmp_path / "b/s.csv", "--periods", found["period"][100], "--json")
    assert done.stderr == ""
    assert np.mean([one["psa"] for one in json.loads(done.stdout)]) == pytest.approx(
        found["mean"][100], rel=1e-3
    )
    eccentra("run", write_campaign(tmp_path / "c.toml", 'list = "b/s.csv"'), "-o", tmp_path / "r.h5")


def test_a_list_keeps_the_options_and_the_channels(eccentra, tmp_path):
    np.savetxt(tmp_path / "many.txt", np.transpose([motion(seed) for seed in range(12)]))
    reading = ["--units", "g", "--dt", DT, "--layout", "columns", "--highpass", 0.2, "--scale-to-pga", 2]
    found = select(
        eccentra, tmp_path / "many.txt", *reading, *EC8, "--period", 1, "-n", 4, "-o", tmp_path / "s.csv"
    )
    listed = info(eccentra, "--list", tmp_path / "s.csv")
    assert [(one["name"], pytest.approx(one["pga"])) for one in listed] == [
        (one["name"], 2 * one["factor"]) for one in found["members"]
    ]
    assert all("highpass 0.2" in one["processing"] for one in listed)


@pytest.mark.parametrize(
    ("table", "arguments", "message"),
    [
        (
            "T,Sa (g)\n0.3,1\n4,0.1\n",
            ["--rule", "ec8"],
            "covers 0.3 to 4 s, but the periods run from 0.2 to 2 s",
        ),
        ("0,1\n4,0.1\n", ["--rule", "ec8"], "its units are not stated"),
        ("T,Sa (g)\n0,1\n1,O.5\n4,0.1\n", ["--rule", "ec8"], "t.csv:3: '1,O.5' is not a period"),
        ("T,Sa (g)\nn/a,1\n0.1,1\n4,0.1\n", ["--rule", "ec8"], "t.csv:2: 'n/a,1' is not a period"),
        ("Sa (g),T (s)\n3,0.3\n0.1,4\n", ["--rule", "ec8"], "covers 0.3 to 4 s"),
        ("T,Sa (g)\n0,1\n3,1\n2,1\n4,0.1\n", ["--rule", "ec8"], "2 s is out of order"),
        ("T,Sa (g)\n0,1\n4,0.1\n", [], "needs --rule"),
        ("", [*ASCE, "-n", 31], "31 are wanted, but there are only 30"),
        ("", [*ASCE, "--max-per-event", 1], "at most 1 from one earthquake there are only 10"),
        ("", [*ASCE, "--ground", "B"], "--ground does not go with"),
        ("", ["--target", "ec8", "--ground", "B"], "needs --ag"),
        ("", ["--target", "ec8", "--ag", 245, "--ground", "B"], "ag is 245 g"),
        ("", [*EC8, "--min-scale", 3, "--max-scale", 2], "must not exceed"),
        ("", [*EC8, "--where", "magnitud=6:"], "magnitude"),
    ],
)
def test_bad_input_writes_nothing(eccentra, download, tmp_path, table, arguments, message):
    (tmp_path / "t.csv").write_text(table)
    target = ["--target", tmp_path / "t.csv"] if table else []
    done = eccentra(
        "records", "select", download, *target, *arguments, "--period", 1, "-o", tmp_path / "s.csv", expect=2
    )
    assert message in done.stderr
    assert [file.name for file in tmp_path.iterdir()] == ["t.csv"]


def test_the_two_period_spectrum_is_not_called_asce_7_22s(eccentra, download):
    text = eccentra("records", "select", download, *ASCE, "--period", 0.6).stdout
    assert "but on the two-period spectrum" in text.partition("MET:")[2].splitlines()[0]
    assert "--target FILE with --rule asce7" in text
