"""A verdict accounts for every building, direction and record, and what it cannot judge is never safe."""

import json
import re
import subprocess

import direct
import h5py
import numpy as np
import pandas as pd
import pytest
from capacities import replanted, search
from motion_tools import save_series
from yielding import stored, write_campaign

TWO_WAY = {"components": 2, "eccentric": "stiffness"}


def synthetic(path, model, count=4, more="", **axes):
    def lines(keys):
        return "".join(f"{name} = {json.dumps(value)}\n" for name, value in keys.items())

    grid = {"damping": 0.05, "period": 0.6, "frequency_ratio": 1.2} | axes
    records = f"synthetic = {{ count = {count}, seed = 1, duration = 4 }}"
    path.write_text(f"[model]\n{lines(model)}[grid]\n{lines(grid)}[records]\n{records}\n{more}")
    return path


@pytest.fixture
def run(eccentra, tmp_path):
    def go(model, **axes):
        eccentra("run", synthetic(tmp_path / "c.toml", model, **axes), "-o", tmp_path / "r.h5", "--force")
        return tmp_path / "r.h5"

    return go


@pytest.fixture
def check(program):
    """The verdict, whose exit code must agree with it."""

    def go(*words):
        done = subprocess.run(
            [program, "check", *map(str, words), "--json"], capture_output=True, text=True, timeout=600
        )
        assert done.returncode in (0, 1), done.stderr
        verdict = json.loads(done.stdout)
        assert verdict["safe"] == (done.returncode == 0)
        return verdict

    return go


@pytest.mark.parametrize("seed", range(12))
def test_judged_and_omitted_add_up_to_the_selection(eccentra, run, check, tmp_path, seed):
    random = np.random.default_rng(seed)

    def some(values, least=1):
        return sorted(random.choice(values, random.integers(least, 4), replace=False).tolist())

    axes = {
        "eccentricity": [0, *some([0.05, 0.1, 0.2, 0.3])],
        "frequency_ratio": [*some([0.5, 0.8, 2.5]), 1.2],
        "mass_shift": some([-0.05, 0, 0.05]),
    }
    kind = ["plan", "inelastic-plan", "search"][seed % 3]
    model = {"kind": "plan" if kind == "plan" else "inelastic-plan"}
    more = {"plan": {}, "inelastic-plan": {"strength_reduction": 3}}.get(
        kind, {"stability": 0.1, "more": "[collapse]"}
    )
    results = run(model, **axes, **more)
    top, kept = random.choice(axes["eccentricity"][1:]), int(random.integers(2, 5))
    options = ["--eccentricity", f"0:{top}"]
    options += [word for number in range(1, kept + 1) for word in ("--record", f"synthetic*{number}")]
    verdict = check(results, *options, *(["--formula", "2*e + 0.1"] if kind == "plan" else []))

    e, ratio, shift = np.meshgrid(*axes.values(), indexing="ij")
    chosen = e <= top
    usual = chosen & (((ratio >= 0.6) & (ratio <= 2)) | (kind == "search"))
    symmetric = usual & (e == 0) & (shift == 0) & (kind != "search")
    buildings, records = (verdict["coverage"][name] for name in ("buildings", "records"))
    left_out = buildings["left_out"]
    assert buildings["total"] == e.size == buildings["judged"] + sum(left_out.values())
    assert left_out.get("not_selected", 0) == (~chosen).sum()
    assert left_out.get("unusual_frequency_ratio", 0) == (chosen & ~usual).sum()
    assert left_out.get("symmetric", 0) == symmetric.sum()
    assert buildings["judged"] + left_out.get("undecided", 0) == (usual & ~symmetric).sum()
    assert (records["total"], records["judged"]) == (4, kept)
    assert sum(records["left_out"].values()) == 4 - kept
    assert not (verdict["safe"] and "undecided" in left_out)


def test_strength_off_centre_makes_a_building_eccentric(eccentra, run, check):
    model = {"kind": "inelastic-plan", "eccentric": "stiffness"}
    results = run(model, eccentricity=[0, 0.4], strength_eccentricity=0.4, strength_reduction=4)
    found = stored(results)
    ratios = [
        (found[f"{side}_ductility"] / found["symmetric_ductility"]).mean(0) for side in ("flexible", "stiff")
    ]
    verdict = check(results, "--sigmas", 0, "--allow", 0.2)
    assert np.max(ratios, axis=0)[0] > 1.2
    assert (verdict["points"], verdict["safe"]) == (2, False)
    assert max(verdict[side]["worst_ratio"] for side in ("flexible", "stiff")) == pytest.approx(
        np.max(ratios)
    )
    assert check(results, "--formula", "10*e", "--eccentricity", 0)["points"] == 1
    assert "Judged: 2 of 2 buildings" in eccentra("check", results, expect=1).stdout


def test_a_shifted_mass_is_the_accidental_eccentricity(eccentra, run, check, tmp_path):
    results = run({"kind": "plan"}, eccentricity=[0, 0.1, 0.2, 0.3], mass_shift=[-0.05, 0, 0.05])
    verdict = check(results, "--provision", "eurocode-8")
    assert verdict["points"] == 11
    assert verdict == check(results, "--provision", "eurocode-8", "--accidental", 0)
    eccentra("report", results, "-o", tmp_path / "report")
    page = (tmp_path / "report/index.html").read_text()
    assert "shift the mass by" in page
    assert "no accidental eccentricity" not in page
    unshifted = eccentra("check", results, "--formula", "20*e", "--where", "mass_shift=0").stdout
    assert "left out of both sides" in unshifted


def test_cross_elements_are_judged_against_the_symmetric_building_along_x(eccentra, run, check):
    model = {"kind": "inelastic-plan"} | TWO_WAY
    axes = {"eccentricity": 0.02, "cross_eccentricity": 0.4, "cross_strength": 1, "strength_reduction": 4}
    names = [f"{side}_ductility" for side in ("flexible", "stiff", "symmetric")]
    names += [*(f"cross_{name}" for name in names), "strength_ratio"]
    kept = run(model, **axes, more=f"[output]\nvariables = {json.dumps(names)}")
    found, from_stored = stored(kept), check(kept, "--sigmas", 0)
    recomputed = check(run(model, **axes), "--sigmas", 0)
    assert recomputed["coverage"]["directions"] == {"total": 2, "judged": 2, "left_out": {}}
    for side in ("cross_flexible", "cross_stiff"):
        ratio = (found[f"{side}_ductility"] / found["cross_symmetric_ductility"]).mean()
        assert from_stored[side]["worst_ratio"] == pytest.approx(ratio)
        assert recomputed[side]["worst_ratio"] == pytest.approx(ratio, rel=2e-3)
    # Turned by a right angle, the same motion strikes the elements along y.
    turned = stored(run(model, **axes, angle=90))["symmetric_ductility"]
    assert found["cross_symmetric_ductility"] == pytest.approx(turned, rel=2e-3)


def test_without_their_records_the_cross_elements_are_not_safe(eccentra, check, tmp_path):
    files = [save_series(tmp_path / f"m{n}.csv", direct.ground_motion(n), direct.DT) for n in range(2)]
    axes = {"eccentricity": 0.02, "cross_eccentricity": 0.1, "cross_strength": 1, "angle": 30}
    eccentra("run", write_campaign(tmp_path / "c.toml", files, **axes), "-o", tmp_path / "r.h5")
    assert check(tmp_path / "r.h5", "--allow", 0.9)["safe"]
    files[0].rename(tmp_path / "moved.csv")
    verdict = check(tmp_path / "r.h5", "--allow", 0.9)
    assert not verdict["safe"]
    assert verdict["coverage"]["directions"]["left_out"] == {"undecided": 1}
    moved = write_campaign(tmp_path / "d.toml", [tmp_path / "moved.csv", files[1]], **axes)
    assert check(tmp_path / "r.h5", "--allow", 0.9, "--campaign", moved)["safe"]


@pytest.mark.parametrize(("status", "word"), [(1, "UNSAFE"), (2, "UNKNOWN")])
@pytest.mark.parametrize("rule", [["--allow", 0.9], ["--formula", "100*e + 10"]])
def test_a_lost_analysis_is_never_safe(eccentra, run, check, tmp_path, status, word, rule):
    results = run({"kind": "inelastic-plan"}, eccentricity=0.05, strength_reduction=2)
    assert check(results, *rule)["safe"]
    lost = replanted(results, tmp_path / "lost.h5", status=[0, 0, status, 0])
    assert eccentra("check", lost, *rule, expect=1).stdout.startswith(word)
    assert check(lost, *rule)["coverage"]["buildings"]["left_out"] == (
        {"undecided": 1} if status == 2 else {}
    )


def test_each_mean_strength_has_its_population(run, check):
    model = {"kind": "inelastic-plan", "provision": "asce-7-22", "accidental": True}
    results = run(model, eccentricity=[0, 0.1, 0.2], strength_reduction=4)
    strengths = stored(results)["strength_ratio"][0]
    cost = check(results, "--everywhere")["strength_ratio"]
    assert (cost["buildings"], cost["selected"]["buildings"]) == (2, 3)
    assert (cost["mean"], cost["selected"]["mean"]) == pytest.approx((strengths[1:].mean(), strengths.mean()))


def test_every_verdict_takes_angles_apart(eccentra, run, check, tmp_path):
    axes = {"eccentricity": 0.2, "angle": [0, 90], "cross_strength": 1}
    model = {"kind": "inelastic-plan"} | TWO_WAY
    for more in ({"strength_reduction": 3}, {"stability": 0.1, "more": "[collapse]"}):
        results = run(model, **axes, **more)
        assert check(results, "--allow", 0.9)["coverage"]["buildings"]["total"] == 2
        assert "once for each angle" in eccentra("check", results, "--allow", 0.99).stdout


@pytest.mark.parametrize("fault", ["two eccentricities", "all collapse", "no eccentricity"])
def test_a_report_draws_what_it_can_and_marks_the_rest(eccentra, run, tmp_path, fault):
    eccentricities = {"two eccentricities": [0, 0.2], "no eccentricity": 0}.get(fault, [0.1, 0.2, 0.3, 0.4])
    results = run({"kind": "inelastic-plan"}, eccentricity=eccentricities, strength_reduction=3)
    if fault == "all collapse":
        with h5py.File(results, "r+") as file:
            status = file["status"][()]
            status.reshape(4, 4)[:, 1] = 1
            file["status"][...] = status
    done = eccentra("report", results, "-o", tmp_path / "report")
    page = (tmp_path / "report/index.html").read_text()
    assert "Judged: " in page
    assert not re.search(r"\bnan\b", re.sub(r"<svg.*?</svg>|base64,[^\"]*", "", page, flags=re.DOTALL))
    if fault == "all collapse":
        assert "UNSAFE" in page
    else:
        assert "the report has a gap" in done.stderr


def test_no_two_panels_of_a_search_share_a_title(eccentra, tmp_path):
    results = search(eccentra, tmp_path, period=1.0, grid="hardening = [0, 0.03]", frequency_ratio=1.2)
    eccentra("report", results, "-o", tmp_path / "report")
    titles = pd.read_csv(tmp_path / "report/fragility.csv").panel.unique()
    assert len({re.sub(r"^\(\d+\)", "", title) for title in titles}) == len(titles) > 1
    assert pd.read_csv(tmp_path / "report/capacity.csv").x.min() >= 0


@pytest.mark.parametrize(
    ("case", "options", "safe", "place", "value"),
    [
        ("strength-off-centre", ["--sigmas", 0, "--allow", 0.2], False, ("flexible", "worst_ratio"), 3.5),
        (
            "shifted-mass",
            ["--provision", "asce-7-22"],
            False,
            ("worst_displacement_point", "displacement_ratio"),
            1.205,
        ),
        ("designed", [], False, ("strength_ratio", "selected", "mean"), 1.112),
    ],
)
def test_under_real_records(eccentra, check, shared, p695, tmp_path, case, options, safe, place, value):
    eccentra("run", shared / f"faults/verdicts/{case}.toml", "-o", tmp_path / "r.h5")
    found = check(tmp_path / "r.h5", *options)
    assert found["safe"] == safe
    for key in place:
        found = found[key]
    assert round(found, len(str(value)) - 2) == value
