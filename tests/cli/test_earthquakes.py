"""Statistics that know which records share an earthquake, on results with planted contents."""

import csv
import io
import json

import h5py
import numpy as np
import pytest
from planted import Planted, demand
from scipy import stats

SIZES = [12, 1, 2, 2, 3, 1, 4, 2, 1, 2, 3, 3]


def planted_quakes(sizes, seed, between=0.15, within=0.1, **axes):
    """e_e is 2 e_r (1 + a term of the earthquake + one of the record), so its mean + 1σ is known."""
    random = np.random.default_rng(seed)
    quake = np.repeat(np.arange(len(sizes)), sizes)
    planted = Planted(names=[f"r{i}" for i in range(len(quake))], **axes)
    planted.metadata = {
        "event": [f"Quake, number {q}" for q in quake],
        "station": [f"S{i % 3}" for i in range(len(quake))],
        "magnitude": 5 + quake / 4,
        "distance": np.arange(len(quake), dtype=float),
        "vs30": np.where(quake == 1, np.nan, 200 + 50 * quake),
    }
    scatter = between * random.normal(size=len(sizes))[quake] + within * random.normal(size=len(quake))
    return planted.plant(2 * planted.eccentricity[:, None] * (1 + scatter[:, None, None, None, None])), quake


@pytest.fixture(scope="module")
def study(tmp_path_factory):
    planted, quake = planted_quakes(SIZES, 1)
    planted.effective["flexible"] *= np.random.default_rng(2).uniform(0.9, 1.1, planted.shape)
    return (
        planted.write(tmp_path_factory.mktemp("quakes") / "r.h5"),
        planted.effective["flexible"][:, 0],
        quake,
    )


def fit(eccentra, *arguments):
    return json.loads(eccentra("fit", *arguments, "--json").stdout)


def exported(eccentra, *arguments):
    return list(csv.DictReader(io.StringIO(eccentra("export", *arguments).stdout)))


@pytest.mark.parametrize("sizes", [[8] * 12, [1, 2, 3, 5, 8, 13, 40] * 4], ids=["equal", "unequal"])
def test_the_interval_covers_the_truth(eccentra, tmp_path, sizes):
    axes = {
        "eccentricity": np.array([0.1, 0.2, 0.3]),
        "frequency_ratio": np.array([1.0]),
        "period": np.array([1.0]),
    }
    truth = 0.4 * (1 + np.hypot(0.15, 0.1))
    covered = {"earthquake": 0, "recording": 0}
    for seed in range(150):
        file = planted_quakes(sizes, seed, **axes)[0].write(tmp_path / "r.h5")
        for unit in covered:
            low, high = fit(eccentra, file, "--resamples", 300, "--resample-by", unit)["envelope_interval"][1]
            covered[unit] += low <= truth <= high
    assert 0.9 <= covered["earthquake"] / 150 < 1
    assert covered["recording"] / 150 < 0.75


@pytest.mark.parametrize("equal", [False, True])
def test_against_a_plain_bootstrap_of_earthquakes(eccentra, study, equal):
    file, values, quake = study
    weights = 1 / np.array(SIZES)[quake] if equal else np.ones(len(quake))

    def envelope(records):
        samples, w = values[records, :, 3].reshape(-1, values.shape[-1]), np.repeat(weights[records], 4)
        return (np.average(samples, 0, w) + np.sqrt(np.diag(np.cov(samples.T, aweights=w)))).max()

    random = np.random.default_rng(0)
    members = [np.flatnonzero(quake == q) for q in range(len(SIZES))]
    draws = [
        envelope(np.concatenate([members[q] for q in random.integers(12, size=12)])) for _ in range(4000)
    ]
    estimate = envelope(np.arange(len(quake)))
    shares = np.bincount(quake, weights)
    number = shares.sum() ** 2 / (shares**2).sum()
    widening = np.sqrt(number / (number - 1)) * stats.t.ppf(0.975, number - 1) / stats.norm.ppf(0.975)
    arm = widening * np.abs(np.percentile(draws, [2.5, 97.5]) - estimate).max()

    found = fit(eccentra, file, "--resamples", 20000, *["--equal-events"] * equal)
    assert found["envelope"][3] == pytest.approx(estimate, rel=1e-12)
    assert found["bootstrap"]["widening"] == pytest.approx(widening, rel=1e-8)
    assert np.array(found["envelope_interval"][3]) - estimate == pytest.approx([-arm, arm], rel=0.06)
    assert (found["bootstrap"]["resampled"], found["bootstrap"]["units"], found["earthquakes"]) == (
        "earthquakes",
        12,
        12,
    )
    assert any("Quake, number 0, gives 33%" in caution for caution in found["cautions"]) != equal


def test_what_was_resampled_is_said(eccentra, study, tmp_path):
    text = eccentra("fit", study[0]).stdout
    assert "resampling 12 earthquakes" in text
    assert "far too narrow" not in text
    assert "hold for it alone" in eccentra("fit", study[0], "--where", "event=*number 0").stdout
    unknown = Planted().randomise().write(tmp_path / "unknown.h5")
    for command in (["fit"], ["check", "--formula", "9*e"]):
        text = eccentra(*command, unknown).stdout
        assert "resampling 6 recordings" in text
        assert "may be far too narrow" in text
    for option in (["--equal-events"], ["--group-by", "vs30"], ["--where", "magnitude=6:"]):
        assert "is not known; give it in a list" in eccentra("fit", unknown, *option, expect=2).stderr
    planted, _ = planted_quakes([3, 3, 3], 1)
    planted.metadata["event"][:2] = "", ""
    text = eccentra("fit", planted.write(tmp_path / "partly.h5")).stdout
    assert "resampling 3 earthquakes and 2 other recordings" in text
    assert "not known for 2 records" in text


@pytest.mark.parametrize(
    ("where", "kept"),
    [
        ("magnitude=6:7", lambda quake: (quake >= 4) & (quake <= 8)),
        ("vs30=:400", lambda quake: (quake <= 4) & (quake != 1)),
        ("event=Quake, number 4,event=*NUMBER 11", lambda quake: (quake == 4) | (quake == 11)),
        ("event!=Quake, number 0,distance=:20", lambda quake: (quake > 0) & (np.arange(len(quake)) <= 20)),
        ("station=S1", lambda quake: np.arange(len(quake)) % 3 == 1),
    ],
)
def test_selecting(eccentra, study, where, kept):
    file, values, quake = study
    assert fit(eccentra, file, "--where", where)["envelope"] == pytest.approx(
        demand(values[kept(quake)]).max(1)
    )
    assert len({row["record"] for row in exported(eccentra, file, "--where", where)}) == kept(quake).sum()


@pytest.mark.parametrize(("selection", "left_out"), [([], []), (["--period", 1], ["vs30 unknown"])])
def test_a_group_that_is_too_small_to_judge_is_not_safe(eccentra, study, selection, left_out):
    words = ["check", study[0], "--group-by", "vs30=400", "--formula", "20*e", *selection]
    code = 1 if left_out else 0
    verdict = json.loads(eccentra(*words, "--json", expect=code).stdout)
    assert [group["safe"] for group in verdict["groups"]] == [True] * (3 - len(left_out))
    assert (verdict["safe"], verdict["groups_left_out"]) == (not left_out, left_out)
    assert ("never safe" in eccentra(*words, expect=code).stdout) == bool(left_out)


def test_groups_in_every_command(eccentra, study, tmp_path):
    file, values, quake = study
    members = {
        "vs30 under 400 m/s": (quake < 4) & (quake != 1),
        "vs30 400 m/s or more": quake >= 4,
        "vs30 unknown": quake == 1,
    }
    option = ["--group-by", "vs30=400"]
    envelopes = {name: pytest.approx(demand(values[kept]).max(1)) for name, kept in members.items()}
    assert {
        group["group"]: group["envelope"] for group in fit(eccentra, file, *option)["groups"]
    } == envelopes
    assert "The groups at 5% damping" in eccentra("fit", file, *option).stdout
    assert fit(eccentra, file, *option, "--period", 1)["groups_left_out"] == ["vs30 unknown"]

    eccentra("report", file, *option, "-o", tmp_path, "--resamples", 100)
    groups = json.loads((tmp_path / "groups.json").read_text())["groups"]
    assert {group["group"]: group["envelope"] for group in groups} == envelopes
    assert "vs30 under 400 m/s" in (tmp_path / "groups.svg").read_text()

    slopes = sorted((demand(values[kept]).max(1) / Planted().eccentricity).max() for kept in members.values())
    verdict = json.loads(
        eccentra("check", file, *option, "--formula", f"{np.mean(slopes[1:])}*e", "--json", expect=1).stdout
    )
    assert sorted(group["safe"] for group in verdict["groups"]) == [False, True, True]
    assert not verdict["safe"]

    rows = exported(eccentra, file, *option, "--summary", "--edge", "flexible")
    for name, kept in members.items():
        found = [float(row["mean"]) for row in rows if row["group"] == name and row["quantity"] != "ratio"]
        assert found == pytest.approx(values[kept].mean((0, 1)).ravel())
    last = exported(eccentra, file, *option)[-1]
    assert [last[key] for key in ("group", "event", "magnitude", "vs30")] == [
        "vs30 unknown",
        "Quake, number 1",
        "5.25",
        "",
    ]


@pytest.mark.parametrize(("quakes", "hedged"), [(24, False), (8, True)])
def test_a_planted_difference_between_groups_is_found(eccentra, tmp_path, quakes, hedged):
    planted, quake = planted_quakes([3] * quakes, 5)
    arguments = [tmp_path / "r.h5", "--group-by", f"magnitude={5 + quakes / 8}"]
    planted.write(tmp_path / "r.h5")
    assert "no difference stands out" in eccentra("fit", *arguments).stdout
    planted.effective["flexible"][quake < quakes // 2] *= 4
    planted.write(tmp_path / "r.h5")
    last = eccentra("fit", *arguments).stdout.splitlines()[-1]
    assert last.startswith("The interval for magnitude under")
    assert ("may be chance" in last) == hedged


def test_equal_weights_are_like_repeating_the_records_of_small_earthquakes(eccentra, tmp_path):
    planted, quake = planted_quakes([30, 60, 120], 3, period=np.array([1.0]))
    arguments = ["--summary", "--percentiles", "16,50,84", "--equal-events", "--edge", "flexible"]
    row = exported(eccentra, planted.write(tmp_path / "r.h5"), *arguments)[-1]
    repeated = np.repeat(planted.effective["flexible"][:, 0, 0, -1, -1], np.array([4, 2, 1])[quake])
    assert float(row["mean"]) == pytest.approx(repeated.mean())
    for level in (16, 50, 84):
        assert (
            np.percentile(repeated, level - 1)
            <= float(row[f"p{level}"])
            <= np.percentile(repeated, level + 1)
        )


@pytest.mark.parametrize(
    ("margin", "safe", "holds"),
    [(1.6, True, True), (1.02, True, False), (0.98, False, False), (0.5, False, True)],
)
def test_check_says_whether_its_verdict_holds(eccentra, tmp_path, margin, safe, holds):
    planted, _ = planted_quakes(
        SIZES, 4, eccentricity=np.array([0.1, 0.2, 0.3]), frequency_ratio=np.array([1.0])
    )
    file = planted.write(tmp_path / "r.h5")
    found = fit(eccentra, file, "--eccentricity", ":")
    slope = margin * found["envelope"][2] / 0.3
    arguments = ["check", file, "--formula", f"{slope}*e", "--eccentricity", 0.3]
    verdict = json.loads(eccentra(*arguments, "--json", expect=int(not safe)).stdout)
    assert verdict["holds_across_interval"] == holds
    # At R_f = 1 an edge moves 1 + 2 e_e times as far as without torsion.
    assert verdict["ratio_interval"] == pytest.approx(
        (1 + 2 * np.array(found["envelope_interval"][2])) / (1 + 0.6 * slope)
    )
    assert ("The verdict holds" if holds else "The verdict does not hold") in eccentra(
        *arguments, expect=int(not safe)
    ).stdout


def test_the_ductility_verdict_has_its_interval(eccentra, tmp_path):
    (tmp_path / "c.toml").write_text(
        '[model]\nkind = "inelastic-plan"\n[grid]\neccentricity = [0.1, 0.3]\nfrequency_ratio = 1.2\n'
        "period = 0.5\ndamping = 0.05\nstrength_reduction = 3\n"
        "[records]\nsynthetic = { count = 16, seed = 1, duration = 6 }\n"
    )
    eccentra("run", tmp_path / "c.toml", "-o", tmp_path / "r.h5")
    with h5py.File(tmp_path / "r.h5") as file:
        edges = [
            file[f"{edge}_ductility"][:] / file["symmetric_ductility"][:] for edge in ("flexible", "stiff")
        ]
    drawn = np.stack(edges, 1).reshape(16, -1)[np.random.default_rng(0).integers(16, size=(20000, 16))]
    expected = np.percentile((drawn.mean(1) + drawn.std(1, ddof=1)).max(1), [2.5, 97.5])
    verdict = json.loads(
        eccentra("check", tmp_path / "r.h5", "--resamples", 20000, "--json", expect=1).stdout
    )
    assert verdict["ratio_interval"] == pytest.approx(expected, rel=0.01)
    assert verdict["holds_across_interval"] == (expected[0] > 1)


@pytest.mark.parametrize(
    ("option", "message"),
    [
        (["--where", "event=Kobe"], "no event matches 'Kobe'"),
        (["--where", "magnitude=9:"], "The records have 5 to 7.75"),
        (["--group-by", "vs3"], "vs30"),
        (["--group-by", "vs30=700,300"], "rising numbers"),
    ],
)
def test_bad_selections(eccentra, study, option, message):
    assert message in eccentra("fit", study[0], *option, expect=2).stderr
