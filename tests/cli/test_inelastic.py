"""Campaigns of yielding storeys, through every command."""

import csv
import io
import json
import re
from pathlib import Path

import direct
import h5py
import numpy as np
import pytest
from motion_tools import save_series
from yielding import DISPLACEMENTS, Storey, displacement_error, stored, write_campaign

INCH = 0.0254
RULES = ["bilinear", "peak-oriented"]
IMK = {"hysteresis": "imk-bilinear"}
BACKBONE = {"capping_ductility": 3, "post_capping": 8}
PLANE = {"period": [0.4, 0.8], "eccentricity": [0.1, 0.2, 0.3], "frequency_ratio": [0.8, 1.2]}


@pytest.fixture
def records(tmp_path):
    return [
        save_series(tmp_path / f"m{seed}.csv", direct.ground_motion(seed), direct.DT) for seed in range(4)
    ]


@pytest.fixture
def output(tmp_path):
    return tmp_path / "r.h5"


@pytest.fixture
def run(eccentra, tmp_path, records, output):
    """Runs a campaign under the first records, and returns its variables, or its complaint."""

    def go(model=None, more="", count=1, expect=0, **axes):
        campaign = write_campaign(tmp_path / "c.toml", records[:count], model, more, **axes)
        done = eccentra("run", campaign, "-o", output, "--force", expect=expect)
        return done.stderr if expect else stored(output)

    return go


def table(text):
    return list(csv.DictReader(io.StringIO(text)))


def history(eccentra, output):
    return np.genfromtxt(io.StringIO(eccentra("history", output).stdout), delimiter=",", names=True)


def test_an_analysis_at_a_jump_is_flagged_and_counted(eccentra, tmp_path, records, output):
    """Closes in on the strength at which a deteriorating response jumps most."""
    low, high = 2, 5
    for count in [3001, 33, 33, 33, 33]:
        reductions = np.linspace(low, high, count)
        axes = {"strength_reduction": reductions.tolist(), "period": 0.3, "damping": 0.02}
        axes |= BACKBONE | {"post_capping": 100, "energy_capacity": 400}
        more = '[output]\nvariables = ["twist"]'
        campaign = write_campaign(tmp_path / "c.toml", records[:1], IMK, more, **axes)
        warnings = eccentra("run", campaign, "-o", output, "--force").stderr
        found = stored(output)
        jumps = np.abs(np.diff(np.log(found["twist"])))
        flagged = found["error_estimate"] > 0.01
        assert ("may miss the tolerance" in warnings) == flagged.any()
        assert count == 33 or flagged.mean() < 0.02
        low, high = reductions[jumps.argmax() :][:2]
    assert jumps.max() > 1e4 * np.median(jumps)
    assert flagged[jumps.argmax() :][:2].all()
    assert not found["status"].any()
    assert f"{flagged.sum()} of the 33 analyses may miss the tolerance" in warnings


def test_the_textbook_elastoplastic_peaks_and_ductilities(eccentra, shared, tmp_path, output):
    """Chopra's Section 7.4: El Centro, T = 0.5 s, 5% damping."""
    record = shared / "reference/records/el-centro-1940-ns.csv"
    campaign = write_campaign(tmp_path / "c.toml", [record], eccentricity=0, strength_reduction=[1, 2, 4, 8])
    eccentra("run", campaign, "-o", output)
    found = stored(output)
    for name in ["flexible_edge", "stiff_edge", "translation", "uncoupled_displacement"]:
        np.testing.assert_allclose(found[name] / INCH, [2.25, 1.62, 1.75, 2.07], rtol=0.01)
    for name in ["flexible_ductility", "stiff_ductility", "symmetric_ductility"]:
        np.testing.assert_allclose(found[name], [1, 1.44, 3.11, 7.36], rtol=0.01)
    # The converged plastic offsets, which are not the book's figures.
    np.testing.assert_allclose(found["flexible_residual"] / INCH, [0, 0.227, 1.160, 1.207], atol=0.01)
    assert found["twist"].max() < 1e-6


@pytest.mark.parametrize(
    ("plan", "elements", "axes"),
    [
        ({}, {}, {}),
        ({"eccentric": "stiffness"}, {"elements": 12, "hysteresis": "peak-oriented"}, {"aspect_ratio": 0.4}),
        ({"frequency_ratio_about": "mixed"}, {"elements": 2, "cross_elements": 12}, {"aspect_ratio": 2}),
        ({"eccentric": "stiffness"}, {}, {"cross_eccentricity": 0.2, "stiffness_ratio": 1.7, "angle": 30}),
        ({"components": 2}, {"cross_elements": 2}, {"cross_eccentricity": 0.2, "angle": -40}),
    ],
)
def test_very_strong_elements_give_the_elastic_result(run, plan, elements, axes):
    axes = axes | {"damping": [0, 0.05], "eccentricity": [0, 0.3], "frequency_ratio": [0.6, 1, 2], "count": 2}
    elastic = run(plan | {"kind": "plan"}, "[solver]\ntolerance = 1e-6", strength_reduction=None, **axes)
    strong = run(plan | elements, "[solver]\ntolerance = 1e-3", strength_reduction=0.01, **axes)
    assert (
        displacement_error(
            [strong[name] for name in elastic if name[:2] != "sp"],
            [elastic[name] for name in elastic if name[:2] != "sp"],
        ).max()
        < 1e-3
    )
    np.testing.assert_allclose(strong["elastic_flexible_edge"], elastic["flexible_edge"], rtol=1e-3)
    for name in ["status", "hysteretic_energy", "flexible_residual"]:
        assert not strong[name].any()


@pytest.mark.parametrize("interpolation", ["linear", "band-limited"])
@pytest.mark.parametrize("rule", RULES)
def test_peaks_converge_to_the_tolerance(run, rule, interpolation):
    def peaks(line):
        more = f'[solver]\ninterpolation = "{interpolation}"\n{line}'
        found = run({"hysteresis": rule}, more, **PLANE | {"period": [0.1, 1]}, strength_reduction=[2, 6])
        assert not found["status"].any()
        return [found[name] for name in DISPLACEMENTS]

    truth = peaks("substeps = 256")
    for method in ["exact", "newmark"]:
        assert 0 < displacement_error(peaks(f'method = "{method}"'), truth).max() < 0.01
        assert displacement_error(peaks(f'method = "{method}"\ntolerance = 1e-3'), truth).max() < 1e-3


@pytest.mark.parametrize("rule", RULES)
@pytest.mark.parametrize(
    "axes", [{}, {"angle": 30, "cross_eccentricity": 0.2, "hardening": 0.1, "stability": 0.02}]
)
@pytest.mark.parametrize("method", ["exact", "newmark"])
def test_energy_balances_and_the_history_has_the_stored_values(eccentra, run, output, rule, axes, method):
    """Newmark's history has the campaign's very steps, and the exact one has finer steps."""
    found = run({"hysteresis": rule}, f'[solver]\nmethod = "{method}"', **axes)
    same_steps = method == "newmark"
    series = history(eccentra, output)
    parts = sum(series[f"{name}_energy"] for name in ["kinetic", "damped", "strain", "hysteretic"])
    manual = (Path(__file__).resolve().parents[2] / "docs/reference/validation.md").read_text()
    stated = float(re.search(r"Energy balance of one storey[^|]*\| within (\S+)", manual).group(1))
    assert np.abs(parts - series["input_energy"]).max() <= stated * series["input_energy"].max()
    assert stated == 3e-6
    assert found["hysteretic_energy"] > 0.3 * series["input_energy"][-1]
    assert found["hysteretic_energy"] == pytest.approx(
        series["hysteretic_energy"][-1], rel=1e-9 if same_steps else 2e-3
    )
    for name in DISPLACEMENTS:
        assert direct.peak(series[name]) == pytest.approx(
            found[name], rel=1e-5 if same_steps else found["error_estimate"] + 1e-4
        )
    for side, element in [("stiff", "element_1"), ("flexible", "element_3")]:
        loops = np.trapezoid(series[f"{element}_force"], series[f"{element}_deformation"])
        assert loops == pytest.approx(found[f"{side}_energy"], rel=0.01)


def test_history_draws_the_loops(eccentra, run, output, tmp_path):
    run()
    eccentra("history", output, "--plot", tmp_path / "h.svg")
    drawing = (tmp_path / "h.svg").read_text()
    assert drawing.count("Deformation [m]") == 3
    assert "element_3, on the flexible side" in drawing


def element_strengths(eccentra, output, found, reduction):
    """As shares of the symmetric building's total."""
    series = history(eccentra, output)
    total = (2 * np.pi / 0.5) ** 2 * found["spectral_displacement"] / reduction
    return np.array([direct.peak(series[f"element_{j}_force"]) for j in (1, 2, 3)]) / total


@pytest.mark.parametrize(
    ("design", "flexible", "stiff"),
    [
        ({}, 0, 0),
        ({"formula": "e*(2.6-1.8*e)"}, 0.448, 0),
        ({"formula": "1.5*e", "stiff_formula": "0.5*e", "accidental": 0.02}, 0.34, 0.06),
        ({"formula": "e", "stiff_formula": "e", "relief": False}, 0.2, 0),
        ({"provision": "mexico-1977"}, 0.3, 0.2),
        ({"provision": "mexico-1977", "accidental": True}, 0.5, 0),
        ({"provision": "mine", "provisions": "mine.toml"}, 0.1, 0),
    ],
)
def test_elements_get_the_strength_that_statics_gives(
    eccentra, run, output, tmp_path, design, flexible, stiff
):
    (tmp_path / "mine.toml").write_text(
        '[[provision]]\nname = "mine"\ntitle = "Mine"\nsource = "a test"\nprimary = "e*T"\n'
    )
    found = run(design | {"eccentric": "stiffness"}, strength_reduction=10)
    positions, shares = Storey(0.5, 0.2, 1, 10).rows[0]
    arms = positions + 0.2
    expected = shares * (1 + np.where(arms > 0, flexible, stiff) * arms / (shares @ arms**2))
    np.testing.assert_allclose(element_strengths(eccentra, output, found, 10), expected, rtol=1e-4)
    assert found["strength_ratio"] == pytest.approx(expected.sum())


def test_a_square_plan_is_designed_alike_in_both_directions(run):
    axes = {"cross_eccentricity": 0.2, "angle": -45, "aspect_ratio": 1}
    found = run(
        {"formula": "2*e", "stiff_formula": "e", "eccentric": "stiffness"}, **axes | {"angle": [0, -90]}
    )
    for name in ["flexible_ductility", "stiff_ductility"]:
        np.testing.assert_allclose(found[name], found[f"cross_{name}"][::-1], rtol=1e-3)


def test_a_strength_eccentricity_places_the_centre_of_strength(eccentra, run, output):
    found = run({"eccentric": "stiffness"}, strength_reduction=10, strength_eccentricity=0.05)
    strengths = element_strengths(eccentra, output, found, 10)
    assert strengths.sum() == pytest.approx(1, rel=1e-4)
    assert strengths @ Storey(0.5, 0.2, 1, 10).rows[0][0] == pytest.approx(-0.05, rel=1e-3)
    assert run(strength_eccentricity=0.2)["twist"] == pytest.approx(run()["twist"], rel=1e-4)


def test_a_shifted_mass_shakes_the_building_that_was_designed_without_it(eccentra, run, output):
    stiff = {"eccentric": "stiffness", "frequency_ratio_about": "mixed", "formula": "2*e"}
    shifted = run(stiff, strength_reduction=10, mass_shift=0.05)
    strengths = element_strengths(eccentra, output, shifted, 10)
    centred = run(stiff, strength_reduction=10)
    np.testing.assert_allclose(element_strengths(eccentra, output, centred, 10), strengths, rtol=1e-6)

    # A twentieth of the width is a tenth of a half-width, and the edges play no part in the twist.
    strong = {"more": "[solver]\ntolerance = 1e-4", "strength_reduction": 0.01}
    twist = run(stiff, **strong, mass_shift=0.05)["twist"]
    assert twist == pytest.approx(run(stiff, **strong, eccentricity=0.3)["twist"], rel=2e-4)
    assert run(stiff, **strong, mass_shift=-0.1)["twist"] < 1e-6 * twist


def test_check_judges_ductility_and_its_cost(eccentra, run, output):
    for formula, code in [("e", 1), ("3*e + 2", 0)]:
        found = run(
            {"formula": formula, "stiff_formula": f"e - ({formula})", "relief": False}, count=4, **PLANE
        )
        verdict = json.loads(eccentra("check", output, "--json", expect=code).stdout)
        demands = {}
        for side in ["flexible", "stiff"]:
            ratios = found[f"{side}_ductility"] / found["symmetric_ductility"]
            demands[side] = ratios.mean(axis=(0, 1)) + ratios.std(axis=(0, 1), ddof=1)
            assert verdict[side]["worst_ratio"] == pytest.approx(demands[side].max())
        assert verdict["unsafe_points"] == (np.maximum(*demands.values()) > 1).sum()
        assert verdict["safe"] == (code == 0)
        assert verdict["strength_ratio"]["mean"] == pytest.approx(found["strength_ratio"].mean())
        assert verdict["strength_ratio"]["largest"] == pytest.approx(found["strength_ratio"].max())
    assert eccentra("check", output).stdout.startswith("SAFE: design to 3*e + 2")
    assert "this judges displacements" in eccentra("check", output, "--formula", "10*e + 5").stderr


def test_collapses_are_counted_and_never_averaged_in(eccentra, run, output, tmp_path):
    axes = PLANE | {"period": [0.4, 0.6, 0.8], "stability": 0.1, "strength_reduction": 1.7, "count": 4}
    found = run(more='[output]\nvariables = ["flexible_edge", "uncoupled_displacement"]', **axes)
    assert all(np.isfinite(values).all() for values in found.values())
    lost = (found["status"] != 0) | (found["symmetric_status"] != 0)
    collapsed = int((found["status"] == 1).sum())
    assert 0 < collapsed <= lost.sum() < lost.size / 2
    assert f"{collapsed} collapsed" in eccentra("run", tmp_path / "c.toml", "-o", output, "--force").stderr

    ratios = np.where(lost, np.nan, found["flexible_edge"] / found["uncoupled_displacement"])
    effective = (ratios - 1) * np.square(PLANE["frequency_ratio"]) * 2 / 3
    for pooling, samples in [
        ("pooled", effective.reshape(12, 3, 2)),
        ("per-record", np.ma.masked_invalid(effective).mean(axis=1).filled(np.nan)),
    ]:
        fit = json.loads(eccentra("fit", output, "--json", "--pooling", pooling).stdout)
        envelope = (np.nanmean(samples, axis=0) + np.nanstd(samples, axis=0, ddof=1)).max(axis=1)
        np.testing.assert_allclose(fit["envelope"], envelope, rtol=1e-9)
        assert np.isfinite(np.array(fit["envelope_interval"], float)).all()
        assert (fit["collapsed"], fit["unconverged"], fit["without_reference"]) == (
            collapsed,
            0,
            lost.sum() - collapsed,
        )
    assert f"{collapsed} collapsed" in eccentra("check", output, "--formula", "0.01*e", expect=1).stdout
    assert [
        row["flexible_ratio"] == "" for row in table(eccentra("export", output).stdout)
    ] == lost.ravel().tolist()
    summary = table(eccentra("export", output, "--summary", "--percentiles", 50).stdout)
    summary = [row for row in summary if row["quantity"] == "effective_eccentricity"]
    assert [int(row["samples"]) for row in summary] == (~lost).sum(axis=(0, 1)).ravel().tolist()
    np.testing.assert_allclose(
        [float(row["p50"]) for row in summary], np.nanmedian(effective, axis=(0, 1)).ravel()
    )


def test_where_everything_collapses_check_says_unsafe_and_fit_refuses(eccentra, run, output):
    found = run({"collapse_ductility": 1.05}, count=2, **PLANE, strength_reduction=[1, 8])
    assert (found["status"][:, :, 1] == 1).all()
    assert (
        "collapses under a record that the symmetric one survives"
        in eccentra("check", output, expect=1).stdout
    )
    assert "collapsed or did not converge" in eccentra("fit", output, expect=2).stderr
    run({"collapse_ductility": 1.05})
    assert "the building collapses" in eccentra("history", output).stderr


def test_a_collapse_beside_a_symmetric_building_that_did_not_converge_is_unknown(eccentra, run, output):
    run({"formula": "3*e + 2", "stiff_formula": "-2*e - 2", "relief": False}, count=4, **PLANE)
    for symmetric, counts in (0, (1, 0, 1)), (2, (0, 1, 1)), (1, (0, 0, 0)):
        with h5py.File(output, "r+") as file:
            first = (0,) * file["status"].ndim
            file["status"][first], file["symmetric_status"][first] = 1, symmetric
        verdict = json.loads(eccentra("check", output, "--json", expect=counts[2]).stdout)
        assert (verdict["collapsing_points"], verdict["unknown_points"], verdict["unsafe_points"]) == counts
        assert ("symmetric one survives" in eccentra("check", output, expect=counts[2]).stdout) == (
            symmetric == 0
        )


@pytest.mark.parametrize("reductions", [[2], [2, 3]])
def test_the_report_marks_a_period_band_with_too_few_survivors(eccentra, run, output, tmp_path, reductions):
    run(count=3, **PLANE, strength_reduction=reductions)
    with h5py.File(output, "r+") as file:
        status = file["status"][...]
        status[:2, 0, 0, -1, 2, 1] = 1  # two records, at the short period and the last point
        file["status"][...] = status
    eccentra("report", output, "-o", tmp_path / "report", "--resamples", 0, "--overlay", "m0")
    drawn = table((tmp_path / "report/period-bands.csv").read_text())
    known = [(row["series"], float(row["x"])) for row in drawn if row["y"] not in ("", "NaN", "nan")]
    assert [x for series, x in known if series == "0.4 to 0.4 s"] == [0.1, 0.2]
    assert [x for series, x in known if series == "0.8 to 0.8 s"] == [0.1, 0.2, 0.3]
    page = (tmp_path / "report/index.html").read_text()
    assert "has a gap at 1 of the 3 eccentricities" in page
    assert "unknown (too few survivors) for 0.4 to 0.4 s" in page


def test_the_report_sets_yielding_beside_elastic(eccentra, run, output, tmp_path):
    run({"kind": "plan"}, count=4, **PLANE, strength_reduction=None)
    elastic = json.loads(eccentra("fit", output, "--json").stdout)["envelope"]
    run(
        {"provision": "chandler-hutchinson"},
        "[solver]\ntolerance = 1e-3",
        count=4,
        **PLANE,
        strength_reduction=[2, 4],
    )
    cases = json.loads(eccentra("fit", output, "--json").stdout)["cases"]
    eccentra("report", output, "-o", tmp_path / "report", "--resamples", 0)
    drawn = table((tmp_path / "report/yielding.csv").read_text())
    for label, expected in [
        ("elastic", elastic),
        ("R = 2", cases[0]["envelope"]),
        ("R = 4", cases[1]["envelope"]),
    ]:
        values = [float(row["y"]) for row in drawn if row["series"] == label]
        np.testing.assert_allclose(values[:3], expected, atol=2e-3)
    page = (tmp_path / "report/index.html").read_text()
    assert "design to chandler-hutchinson" in page
    assert "The total strength is" in page
    assert "None of the 96 analyses collapsed" in page


def test_threads_shards_and_other_points_change_no_value(eccentra, run, tmp_path):
    axes = PLANE | {"strength_reduction": [2, 4, 6], "stability": [0, 0.2], "count": 3}
    alone = run({"hysteresis": "peak-oriented"}, **axes | {"period": 0.8, "count": 1})
    whole = run({"hysteresis": "peak-oriented"}, **axes)
    assert (alone["twist"] == whole["twist"][0, 1]).all()
    for shard in ["2/2", "1/2"]:
        eccentra("run", tmp_path / "c.toml", "-o", tmp_path / "s.h5", "--shard", shard, "--threads", shard[0])
    eccentra("merge", tmp_path / "s.h5")
    for name, values in stored(tmp_path / "s.h5").items():
        assert values.tobytes() == whole[name].tobytes(), name


@pytest.mark.parametrize(
    ("model", "axes", "more", "words"),
    [
        ({"elements": 13}, {}, "", "c.toml:3: elements is 13; it must be a whole number from 2 to 12"),
        ({"elements": 2.5}, {}, "", "whole number"),
        ({"cross_elements": "many"}, {}, "", "cross_elements is many"),
        ({"cross_elements": 0}, {"angle": 10}, "", "cross_elements must be 2 or more"),
        ({"hysteresis": "bilinar"}, {}, "", "bilinear"),
        ({"degradation": 0.3}, {}, "", "belongs to hysteresis"),
        ({"provision": "mexico-1976"}, {}, "", "mexico-1977"),
        ({"provision": "atc3", "formula": "e"}, {}, "", "the provision settles formula"),
        ({"provision": "atc3", "accidental": 0.1}, {}, "", "true or false"),
        ({"formula": "1.5e"}, {}, "", "write a product with *"),
        ({"formula": "1/(e-0.2)"}, {}, "", "not finite"),
        ({"formula": "e", "accidental": 5}, {}, "", "for 5%, write 0.05"),
        ({"accidental": 0.05}, {}, "", "nothing to act on"),
        ({"formula": "e"}, {"strength_eccentricity": 0}, "", "keep one"),
        ({}, {"strength_eccentricity": -0.9, "frequency_ratio": 0.6}, "", "between the outer elements"),
        ({}, {"strength_reduction": None}, "", "strength_reduction"),
        ({}, {"strength_reduction": 0}, "", "strength_reduction is 0"),
        ({}, {"hardening": 5}, "", "for 5%, write 0.05"),
        ({}, {"stability": 0.5, "frequency_ratio": 0.6}, "", "buckles"),
        ({}, {"mass_shift": 5}, "", "for 5%, write 0.05"),
        ({}, {"cross_strength": 1}, "", "there are none"),
        ({}, {"capping_ductility": 3}, "", "belongs to hysteresis"),
        (IMK, {"post_capping": 3}, "", "needs capping_ductility"),
        (IMK, BACKBONE | {"capping_ductility": 0.8}, "", "capping_ductility is 0.8; it must be above 1"),
        (IMK, BACKBONE | {"post_capping": 0}, "", "post_capping is 0"),
        (IMK, BACKBONE | {"residual_strength": 1}, "", "residual_strength is 1"),
        (IMK, BACKBONE | {"ultimate_ductility": [2, 9]}, "", "before its capping_ductility"),
        (IMK, BACKBONE | {"energy_capacity": 0}, "", "leave it out"),
        (IMK, BACKBONE | {"reloading_capacity": 50}, "", 'belongs to hysteresis = "imk-peak-oriented"'),
        ({}, {}, '[solver]\nmethod = "fft"', "needs a linear system"),
    ],
)
def test_bad_input_is_refused_with_its_cure(run, model, axes, more, words):
    assert words in run(model, more, expect=2, **axes)
