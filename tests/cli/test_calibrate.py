"""`calibrate`, against SciPy's solvers and against plain sweeps of designs."""

import subprocess

import numpy as np
import pytest
import scipy.optimize
import xarray
from turning import ask, run, shaking, toml

EVENTS = [0, 0, 0, 1, 1, 2, 2, 3, 3, 4, 4, 5]
LINEAR = ["--formula", "p*e + q", "--free", "p=0:4,q=0:0.5"]
RECORDS = {"list": "motions.csv", "units": "m/s2", "dt": 0.02}


def write_records(folder):
    for number in range(len(EVENTS)):
        np.savetxt(folder / f"r{number}.txt", shaking(number, 250))
    (folder / "motions.csv").write_text(
        "file,event\n" + "".join(f"r{n}.txt,quake {event}\n" for n, event in enumerate(EVENTS))
    )


@pytest.fixture(scope="module")
def elastic(eccentra, tmp_path_factory):
    folder = tmp_path_factory.mktemp("calibrate")
    write_records(folder)
    grid = {
        "damping": [0.02, 0.05],
        "period": [0.3, 0.6, 1.2],
        "eccentricity": {"from": 0.02, "to": 0.4, "count": 12},
        "frequency_ratio": {"from": 0.6, "to": 2, "count": 8},
    }
    return folder / "c.h5", run(
        eccentra, folder, {"model": {"kind": "disc"}, "grid": grid, "records": RECORDS}
    )


def points(results, pooled=("record", "period"), edge="flexible_edge"):
    """Each judged point's demand in displacement, e, Rf and T."""
    ratio = results[edge] / results.spectral_displacement
    demand = ratio.mean(pooled) + ratio.std(pooled, ddof=1)
    period = demand.period if "period" in demand.dims else xarray.DataArray(1.0)
    return [
        one.values.ravel()
        for one in xarray.broadcast(demand, demand.eccentricity, demand.frequency_ratio, period)
    ]


def programme(demand, ratio, terms, bounds, sign=1):
    gains = sign * np.column_stack(terms) / (ratio**2 / 2)[:, None]
    best = scipy.optimize.linprog(gains.mean(0), -gains, 1 - demand, bounds=bounds)
    return best.x, 1 + best.fun


@pytest.mark.parametrize(
    ("formula", "terms", "bounds", "pooled"),
    [
        ("p*e + q", lambda e, r, t: [e, e**0], [(0, 4), (0, 0.5)], ("record", "period")),
        ("e*(p - q*e)", lambda e, r, t: [e, -e * e], [(0, 6), (0, 10)], ("record", "period")),
        (
            "p*e+q*Rf^2+r*e*Rf+s*1e-1",
            lambda e, r, t: [e, r * r, e * r, e**0 / 10],
            [(-3, 4), (-1, 1), (-2, 2), (-5, 5)],
            ("record", "period"),
        ),
        ("p*e + q/T + r", lambda e, r, t: [e, 1 / t, e**0], [(0, 4), (-1, 1), (-1, 1)], ("record",)),
    ],
)
def test_a_linear_formula_agrees_with_linear_programming(eccentra, elastic, formula, terms, bounds, pooled):
    file, results = elastic
    demand, *place = points(results, pooled)
    expected, cost = programme(demand, place[1], terms(*place), bounds)
    free = ",".join(f"{name}={low}:{high}" for name, (low, high) in zip("pqrs", bounds, strict=False))
    found = ask(eccentra, "calibrate", file, "--formula", formula, "--free", free, "--resamples", 0)
    assert list(found["coefficients"].values()) == pytest.approx(expected, abs=1e-4)
    assert found["cost"] == pytest.approx(cost, rel=2e-5)
    assert ask(eccentra, "check", file, "--formula", found["formula"], "--resamples", 0)["safe"]


@pytest.mark.parametrize(
    ("formula", "function", "bounds", "edge"),
    [
        ("p*e^q", lambda x, e: x[0] * e ** x[1], [(0, 5), (0.1, 2)], "flexible"),
        (
            "min(p*e, q*e + r)",
            lambda x, e: np.minimum(x[0] * e, x[1] * e + x[2]),
            [(0, 8), (0, 3), (0, 1)],
            "flexible",
        ),
        ("p*e/(1 + q*e)", lambda x, e: x[0] * e / (1 + x[1] * e), [(0, 9), (-2, 20)], "flexible"),
        ("p*e - q", lambda x, e: x[0] * e - x[1], [(-2, 2), (0, 1)], "stiff"),
    ],
)
def test_any_other_formula_is_no_dearer_than_scipy_s_global_search_finds(
    eccentra, elastic, formula, function, bounds, edge
):
    file, results = elastic
    demand, e, ratio, _ = points(results, edge=f"{edge}_edge")

    def merit(x):
        given = np.abs(1 + (1 if edge == "flexible" else -1) * function(x, e) / (ratio**2 / 2))
        return given.mean() + 1e3 * max(0, (1 - given / demand).max())

    best = scipy.optimize.differential_evolution(merit, bounds, seed=1, tol=1e-7, polish=False)
    free = ",".join(f"{name}={low}:{high}" for name, (low, high) in zip("pqr", bounds, strict=False))
    found = ask(
        eccentra, "calibrate", file, "--formula", formula, "--free", free, "--edge", edge, "--resamples", 0
    )
    assert found["cost"] == pytest.approx(merit(list(found["coefficients"].values())))
    assert found["cost"] <= best.fun * (1 + 1e-4)
    assert ask(eccentra, "check", file, "--formula", found["formula"], "--edge", edge, "--resamples", 0)[
        "safe"
    ]


def test_each_fold_is_fitted_without_its_earthquakes_and_judged_on_them(eccentra, elastic):
    file, results = elastic
    held = ask(eccentra, "calibrate", file, *LINEAR, "--folds", 4)["held_out"]
    assert sorted(name for fold in held["folds"] for name in fold["left_out"]) == [
        f"quake {n}" for n in range(6)
    ]
    for fold in held["folds"]:
        out = results.record_event.isin(fold["left_out"]).values
        demand, e, ratio, _ = points(results.isel(record=~out))
        (p, q), _ = programme(demand, ratio, [e, e**0], [(0, 4), (0, 0.5)])
        assert list(fold["coefficients"].values()) == pytest.approx([p, q], abs=1e-6)
        over = points(results.isel(record=out))[0] / (1 + (p * e + q) / (ratio**2 / 2))
        assert (fold["worst"], fold["unsafe_points"]) == (pytest.approx(over.max()), (over > 1).sum())
    assert held["failed"] == sum(not fold["safe"] for fold in held["folds"]) > 0


def test_the_rule_can_hold_across_its_interval_and_is_written_and_drawn(eccentra, elastic, tmp_path):
    file, _ = elastic
    plain = ask(eccentra, "calibrate", file, *LINEAR)
    name = 'my "rule"'
    wide = ask(
        eccentra,
        "calibrate",
        file,
        *LINEAR,
        "--across-interval",
        "-o",
        "rule.toml",
        "--name",
        name,
        "--plot",
        "cost.svg",
        cwd=tmp_path,
    )
    assert not plain["holds_across_interval"]
    assert wide["cost"] > plain["cost"]
    assert 0.995 < wide["worst_interval"][1] <= 1
    verdict = ask(eccentra, "check", file, "--provisions", "rule.toml", "--provision", name, cwd=tmp_path)
    assert verdict["holds_across_interval"]
    assert verdict["provision"]["primary"] == wide["formula"]
    assert "eurocode-8" in (tmp_path / "cost.svg").read_text()
    for code in plain["codes"]:
        judged = ask(
            eccentra,
            "check",
            file,
            "--provision",
            code["name"],
            "--everywhere",
            "--resamples",
            0,
            expect=None,
        )
        assert code["worst"] == pytest.approx(
            max(one["worst_displacement_point"]["displacement_ratio"] for one in judged["dampings"])
        )
    assert (
        "already exists"
        in eccentra("calibrate", file, *LINEAR, "-o", "rule.toml", cwd=tmp_path, expect=2).stderr
    )


@pytest.mark.parametrize(
    ("formula", "free", "words"),
    [
        ("p*e", "p=0:4,q=0:1", "q is not in the formula"),
        ("p*e + q", "p=0:4", "this is not known"),
        ("a*e", "a=0:4", "already has a meaning"),
        ("p*e", "p=4:0", "runs backwards"),
        ("p*e", "p=0:", "two ends"),
        ("p*e", "p", "a name and its range"),
        ("2p*e", "p=0:4", "2(2)*e"),
        ("p*e", "p=0:0.5", "The best is p = 0.5"),
        ("sqrt(-p)", "p=1:2", "not finite"),
    ],
)
def test_a_wrong_request_says_why(eccentra, elastic, formula, free, words):
    assert words in eccentra("calibrate", elastic[0], "--formula", formula, "--free", free, expect=2).stderr


PLANS = {
    "damping": 0.05,
    "period": 0.6,
    "eccentricity": [0.1, 0.3],
    "frequency_ratio": [0.8, 1.3],
    "mass_shift": [-0.05, 0.05],
}
YIELDING = {"grid": PLANS | {"strength_reduction": 3, "hardening": 0.05}, "records": RECORDS}
COLLAPSE = {"grid": PLANS | {"stability": 0.1}, "collapse": {}, "records": RECORDS}


def designed(**keys):
    return {"model": {"kind": "inelastic-plan", **keys}}


@pytest.mark.parametrize(("tables", "allow"), [(YIELDING, 0.15), (COLLAPSE, 0)])
def test_a_campaign_s_rule_is_the_cheapest_of_a_plain_sweep(eccentra, tmp_path, tables, allow):
    write_records(tmp_path)
    (tmp_path / "open.toml").write_text(toml(designed(formula="e + p", stiff_formula="e - p") | tables))
    found = ask(
        eccentra,
        "calibrate",
        "open.toml",
        "--free",
        "p=0:1",
        "--allow",
        allow,
        "-o",
        "rule.toml",
        "--folds",
        2,
        cwd=tmp_path,
    )
    assert not (tmp_path / "open.calibration").exists()
    sweep = np.linspace(0, 1, 33)
    run(
        eccentra,
        tmp_path,
        designed(formula=[f"e + {p}" for p in sweep], stiff_formula=[f"e - {p}" for p in sweep]) | tables,
    )
    safe = [
        one["safe"]
        for one in ask(eccentra, "check", "c.h5", "--allow", allow, "--resamples", 0, cwd=tmp_path, expect=1)[
            "designs"
        ]
    ]
    first = sweep[safe.index(True)]
    assert 0 < first - 1 / 32 < found["coefficients"]["p"] <= first + 1e-3
    assert found["held_out"]["judged"] == 2

    run(
        eccentra,
        tmp_path,
        designed(provisions=["rule.toml"], provision=["calibrated", "eurocode-8"], accidental=True) | tables,
    )
    own, code = ask(eccentra, "check", "c.h5", "--allow", allow, cwd=tmp_path, expect=None)["designs"]
    assert own["safe"]
    key = "worst_loss" if "collapse" in tables else "worst_ratio"
    assert (own[key], code[key]) == (found["worst"], found["codes"][1]["worst"])


def test_two_names_do_as_well_as_a_sweep_of_both(eccentra, tmp_path):
    write_records(tmp_path)
    (tmp_path / "open.toml").write_text(
        toml(designed(formula="e", accidental="p", strength_factor="q") | YIELDING)
    )
    found = ask(
        eccentra,
        "calibrate",
        "open.toml",
        "--free",
        "p=0:0.4,q=0.8:1.6",
        "--folds",
        0,
        "--beside",
        "none",
        "--resamples",
        0,
        cwd=tmp_path,
    )
    p, q = (list(one.ravel()) for one in np.meshgrid(np.linspace(0, 0.4, 13), np.linspace(0.8, 1.6, 17)))
    run(eccentra, tmp_path, designed(formula="e", accidental=p, strength_factor=q) | YIELDING)
    swept = ask(eccentra, "check", "c.h5", "--resamples", 0, cwd=tmp_path, expect=1)
    assert found["cost"] <= 1.003 * min(
        row["strength"] for row, one in zip(swept["comparison"], swept["designs"], strict=True) if one["safe"]
    )
    assert len(found["others"]) < len(p) / 3


def test_a_stopped_calibration_resumes_to_the_same_answer(eccentra, program, tmp_path):
    write_records(tmp_path)
    (tmp_path / "open.toml").write_text(toml(designed(formula="e + p", stiff_formula="e - p") | YIELDING))
    command = ["calibrate", "open.toml", "--free", "p=0:1", "--allow", "0.15", "--json"]
    whole = eccentra(*command, "--work", "kept", cwd=tmp_path).stdout
    with subprocess.Popen(
        ["timeout", "300", program, *command, "--work", "cut"],
        cwd=tmp_path,
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
    ) as process:
        assert any("round 3" in line for line in process.stderr)
        process.terminate()
        process.communicate(timeout=300)
    again = eccentra(*command, "--work", "cut", cwd=tmp_path)
    assert again.stdout == whole
    assert again.stderr.count("done earlier") >= 2


@pytest.mark.parametrize(
    ("model", "more", "words"),
    [
        ({"formula": "e + p"}, ["--free", "p=0:0.01"], "The best is p = "),
        ({"formula": "e + p"}, ["--free", "q=0:1"], "q is not in the formula"),
        ({"formula": "e + p", "elements": 1}, ["--free", "p=0:1"], "open.toml:4"),
        ({"formula": ["e + p"]}, ["--free", "p=0:1"], "one design is calibrated at a time"),
        ({}, ["--free", "p=0:1"], "no formula to calibrate"),
        ({"formula": "e", "strength_factor": "p"}, ["--free", "p=0:2"], "cannot be built"),
        ({"formula": "e + p"}, ["--free", "p=0:1", "--formula", "p"], "go with a results file"),
    ],
)
def test_a_campaign_that_cannot_be_calibrated_says_why(eccentra, tmp_path, model, more, words):
    write_records(tmp_path)
    (tmp_path / "open.toml").write_text(toml(designed(**model) | YIELDING))
    assert words in eccentra("calibrate", "open.toml", *more, cwd=tmp_path, expect=2).stderr
