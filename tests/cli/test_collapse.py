"""The search for collapse, against campaigns at fixed strengths."""

import direct
import numpy as np
import pytest
from motion_tools import save_series
from yielding import stored, write_campaign

PLANE = {"period": [0.4, 0.8], "eccentricity": [0, 0.15, 0.3], "frequency_ratio": [0.8, 1.3]}
IMK = {"capping_ductility": 3, "post_capping": 8, "energy_capacity": 100, "hardening": 0.03}


@pytest.fixture
def run(eccentra, tmp_path):
    """Under three records, or two pairs. It searches, unless `table` is None."""
    records = [
        save_series(tmp_path / f"m{seed}.csv", direct.ground_motion(seed), direct.DT) for seed in range(3)
    ]

    def go(model=None, table="", expect=0, flags=(), **axes):
        files = records[:2] if (model or {}).get("components") == 2 else records
        more = "" if table is None else f"[collapse]\n{table}"
        campaign = write_campaign(
            tmp_path / "c.toml", files, model, more, **{"strength_reduction": None} | axes
        )
        done = eccentra("run", campaign, "-o", tmp_path / "r.h5", "--force", *flags, expect=expect)
        return done.stderr if expect else stored(tmp_path / "r.h5") | {"said": done.stderr}

    return go


@pytest.mark.parametrize(
    ("model", "axes"),
    [
        ({}, {"stability": 0.08}),
        ({"hysteresis": "peak-oriented", "collapse_ductility": 6}, {}),
        ({"collapse_drift": 0.04, "yield_drift": 0.008}, {}),
        ({"hysteresis": "imk-peak-oriented"}, IMK),
        ({"hysteresis": "imk-bilinear"}, IMK | {"stability": 0.03, "residual_strength": 0.2}),
    ],
)
def test_the_capacity_is_the_first_collapse_of_a_fine_scan(run, model, axes):
    found = run(model, **PLANE, **axes)
    reductions = 1.01 ** np.arange(330)
    scan = run(model, None, **PLANE, **axes, strength_reduction=reductions.tolist())
    for prefix in ["", "symmetric_"]:
        fallen = scan[f"{prefix}status"] == 1
        assert fallen.any(axis=2).all()
        assert (found[f"{prefix}status"] == 1).all()
        first = reductions[fallen.argmax(axis=2)]
        np.testing.assert_allclose(found[f"{prefix}collapse_reduction"], first, rtol=0.02)
    assert (found["standing_reduction"] < found["collapse_reduction"]).all()


def test_a_limit_on_drift_is_met_at_an_edge_and_the_curve_leads_up_to_it(run):
    found = run({}, "drift = 0.05\nyield_drift = 0.01\ncurves = 4\ntolerance = 0.002", eccentricity=0.3)
    np.testing.assert_allclose(found["curve_4"], 5, rtol=0.01)
    assert (found["curve_4"] <= 5).all()
    half = found["standing_reduction"][0] / 2
    fixed = run({}, None, eccentricity=0.3, strength_reduction=half)
    drift = np.maximum(fixed["flexible_edge"], fixed["stiff_edge"]) / (fixed["spectral_displacement"] / half)
    assert found["curve_2"][0] == pytest.approx(drift[0], rel=0.01)


def test_a_building_without_eccentricity_has_the_symmetric_capacity_under_a_pair(run):
    found = run({"components": 2}, eccentricity=0, stability=0.08, angle=[0, 40, 90], cross_strength=0.8)
    np.testing.assert_allclose(found["collapse_reduction"], found["symmetric_collapse_reduction"], rtol=0.006)
    stronger = run({"components": 2}, eccentricity=0, stability=0.08, angle=[0, 40, 90], cross_strength=100)
    assert (stronger["collapse_reduction"] >= found["collapse_reduction"]).all()
    assert (stronger["collapse_reduction"] > 1.1 * found["collapse_reduction"]).any()


def test_a_building_that_never_collapses_is_censored(run):
    found = run({}, "highest = 30", hardening=[0, 0.3], stability=0.08)
    assert found["status"].tolist() == [[1, 0]] * 3
    assert (found["collapse_reduction"][:, 1] == 30).all()
    assert "Of the 6 searches, 3 met no collapse" in found["said"]


def test_threads_shards_and_other_points_change_no_capacity(eccentra, run, tmp_path):
    alone = run({}, "curves = 3", **PLANE | {"period": 0.8}, stability=0.08)
    whole = run({}, "curves = 3", **PLANE, stability=0.08)
    assert (alone["collapse_reduction"] == whole["collapse_reduction"][:, 1]).all()
    for shard in ["2/2", "1/2"]:
        eccentra("run", tmp_path / "c.toml", "-o", tmp_path / "s.h5", "--shard", shard, "--threads", shard[0])
    eccentra("merge", tmp_path / "s.h5")
    for name, values in stored(tmp_path / "s.h5").items():
        assert values.tobytes() == whole[name].tobytes(), name


def test_history_shows_the_collapse(eccentra, run, tmp_path):
    found = run({}, "ductility = 6")
    shown = eccentra("history", tmp_path / "r.h5", "--record", "m1", "--plot", tmp_path / "h.svg")
    assert "the building collapses" in shown.stderr
    assert f"strength reduction of {found['collapse_reduction'][1]:.4g}" in (tmp_path / "h.svg").read_text()


@pytest.mark.parametrize(
    ("model", "axes", "table", "words"),
    [
        ({}, {}, "", "nothing on this grid can collapse"),
        ({}, {"hardening": 0.2, "stability": 0.02}, "", "nothing on this grid can collapse"),
        (
            {"hysteresis": "imk-bilinear"},
            {"capping_ductility": 3, "post_capping": 8, "residual_strength": 0.2},
            "",
            "nothing on this",
        ),
        ({}, {"stability": 0.1, "strength_reduction": 2}, "", "remove it from [grid]"),
        ({"kind": "plan"}, {}, "", "an elastic model cannot collapse"),
        ({}, {}, "drift = 0.1", "needs yield_drift"),
        ({}, {}, "drift = 10\nyield_drift = 0.01", "for 10%, write 0.1"),
        ({}, {}, "drift = 0.01\nyield_drift = 0.02", "above the yield_drift"),
        ({"collapse_ductility": 4}, {}, "ductility = 5", "keep one"),
        ({}, {}, "ductilty = 5", "ductility"),
        ({}, {"stability": 0.1}, "tolerance = 2", "for 2%, write 0.02"),
        ({}, {"stability": 0.1}, "curves = 1.5", "curves is 1.5"),
    ],
)
def test_bad_input_is_refused_before_any_work(run, tmp_path, model, axes, table, words):
    assert words in run(model, table, expect=2, **axes)
    assert not list(tmp_path.glob("r.h5*"))
