"""Campaigns of buildings whose frames hinge."""

import csv
import io
import json

import direct
import numpy as np
import pytest
from building_files import analyse, write_building
from motion_tools import save_series
from yielding import Storey, stored, write_campaign

KIND = {"kind": "frame-building"}
FINE = "[solver]\ntolerance = 1e-3"
RIGID = {"beam_column_stiffness": 1e6, "column_beam_strength": 0.1}
IMK = {"capping_ductility": 5, "post_capping": 20, "energy_capacity": 300}


@pytest.fixture
def records(tmp_path):
    return [
        save_series(tmp_path / f"m{k}.csv", direct.ground_motion(k, 300, 15), direct.DT) for k in range(4)
    ]


@pytest.fixture
def run(eccentra, tmp_path, records):
    def go(model=None, more="", count=1, expect=0, **axes):
        axes = {"storeys": 3, "period": 0.7, "hardening": 0.03} | axes
        campaign = write_campaign(tmp_path / "c.toml", records[:count], KIND | (model or {}), more, **axes)
        done = eccentra("run", campaign, "-o", tmp_path / "r.h5", "--force", expect=expect)
        return done.stderr if expect else stored(tmp_path / "r.h5")

    return go


@pytest.mark.parametrize(
    ("model", "axes"),
    [
        ({"provision": "eurocode-8", "accidental": True}, {"stability": 0.03, "mass_shift": 0.05}),
        (
            {"components": 2, "eccentric": "stiffness"},
            {"cross_eccentricity": 0.2, "angle": 25, "weak_storey": 0.2},
        ),
        ({}, {"transit_time": 0.03, "strength_reduction": None, "target_ductility": 3}),
    ],
)
def test_rigid_beams_give_the_family_of_shear_storeys(run, model, axes):
    springs = run(model | {"kind": "inelastic-building"}, FINE, count=2, **axes)
    frames = run(model, FINE, count=2, **axes, **RIGID)
    assert frames.keys() == springs.keys()
    for name in springs.keys() - {"error_estimate"}:
        allowed = (1e-2 if "residual" in name else 3e-3) * springs[name].max()
        np.testing.assert_allclose(frames[name], springs[name], rtol=0, atol=allowed, err_msg=name)


def test_rigid_beams_collapse_as_shear_storeys_do(run):
    model, axes = {"hysteresis": "imk-peak-oriented"}, IMK | {"strength_reduction": None, "stability": 0.05}
    springs = run(model | {"kind": "inelastic-building"}, "[collapse]", count=2, **axes)
    frames = run(model, "[collapse]", count=2, **axes, **RIGID)
    for name in ("collapse_reduction", "symmetric_collapse_reduction"):
        np.testing.assert_allclose(frames[name], springs[name], rtol=0.02)


def test_a_point_is_the_building_that_the_manual_describes(eccentra, tmp_path, run, records):
    share, strong, stiff, period = 0.3, 1.5, 0.4, 0.7
    axes = {"gravity_share": share, "column_beam_strength": strong, "beam_column_stiffness": stiff}
    model = {"eccentric": "stiffness", "bays": 2, "load_pattern": "uniform", "cross_elements": 3}
    model["stiffness_follows_strength"] = False
    found = run(model, FINE, strength_reduction=None, yield_displacement=0.01, **axes)

    def building(rigidity):
        shears = (2 * np.pi / period) ** 2 * 0.01 * np.array([3, 2, 1, 0]) / 3
        storeys = []
        for s in range(3):
            storeys.append({"height": 1, "mass": 1 / 3, "plan": {"x": [-1, 1], "y": [-1, 1]}, "element": []})
            for angle, row in zip([90, 0], Storey(period, 0.2, 1, 1, cross_elements=3).rows, strict=True):
                for place, own in zip(*row, strict=True):
                    column, beam = (
                        ((1 - share) * own + share / 3) / 8 * np.array([shears[s], shears[s : s + 2].sum()])
                    )
                    storeys[-1]["element"].append(
                        {"kind": "frame", "position": [place, 0] if angle else [0, place], "angle": angle}
                        | {"bays": [1, 1], "E": rigidity * own, "column_I": 1 / 3, "beam_I": stiff / 2}
                        | {"column_strength": [strong * column * k for k in (1, 2, 1)], "beam_strength": beam}
                        | {
                            "beam_load": 12 * share / 3 * shears[s : s + 2].sum() / 8 / 2,
                            "hardening": 0.03 / 0.97,
                        }
                    )
        return write_building(tmp_path / "b.toml", storeys)

    modes = analyse(eccentra, "modes", building(1))
    along_x = modes["periods"][np.argmax(modes["mass_share_x"])]
    record = analyse(eccentra, "history", building((along_x / period) ** 2), records[0])["records"][0]
    assert found["stiff_ductility"].max() > 2
    for ours, edge, frame in [("flexible", "east", 2), ("stiff", "west", 0)]:
        np.testing.assert_allclose(found[f"{ours}_drift"], record[f"drift_{edge}"], rtol=2e-3)
        for name, key in [("ductility", "ductility"), ("energy", "dissipated")]:
            theirs = [storey[frame][key] for storey in record["elements"]]
            np.testing.assert_allclose(found[f"{ours}_{name}"], theirs, rtol=3e-3, atol=1e-6)


@pytest.mark.parametrize(
    "axes",
    [
        {},
        {"hardening": 0, "column_beam_strength": 1.1},
        {"beam_column_stiffness": 0.02, "gravity_share": 0.5},
    ],
)
def test_frames_are_within_the_tolerance_of_far_finer_runs(run, axes):
    axes = axes | {"eccentricity": [0.1, 0.3], "frequency_ratio": [0.8, 1.3], "storeys": 4}
    usual, fine = (run(None, more, count=3, **axes) for more in ("", "[solver]\ntolerance = 3e-4"))
    assert (usual["status"] == 0).all()
    assert (usual["error_estimate"] < 0.01).all()
    for name in ("flexible_drift", "stiff_drift", "flexible_ductility", "stiff_ductility"):
        np.testing.assert_allclose(usual[name], fine[name], rtol=0.01, err_msg=name)


def test_a_frame_topples_through_its_beams_though_its_columns_harden(run):
    axes = {"strength_reduction": None, "stability": 0.1, "hardening": 0.01, "column_beam_strength": 20}
    assert (run(None, "[collapse]", count=2, **axes)["status"] == 1).all()


def test_every_command_takes_frames(eccentra, tmp_path, run):
    results, campaign = tmp_path / "r.h5", tmp_path / "c.toml"
    grid = {"storeys": 2, "eccentricity": [0.1, 0.2, 0.3], "gravity_share": [0, 0.4]}
    found = run(
        {"provision": ["eurocode-8", "asce-7-22"], "accidental": True},
        "[uncertainty]\nrealisations = 2\nstrength = 0.1",
        3,
        **grid,
    )
    assert found["strength_ratio"].max() > 1
    assert json.loads(eccentra("check", results, "--json", expect=None).stdout)["designs"]
    assert eccentra("fit", results).stdout

    run({"formula": "e", "accidental": 0.05}, count=3, **grid)
    point = ["--eccentricity", 0.3, "--where", "gravity_share=0.4", "--where", "storey=1", "--record", "m0"]
    rows = list(csv.DictReader(io.StringIO(eccentra("history", results, *point).stdout)))
    shear = [sum(float(row[f"element_{k}_force"]) for k in (1, 2, 3)) for row in rows]
    drift = [float(row["element_3_deformation"]) for row in rows]
    assert np.corrcoef(shear, drift)[0, 1] > 0.3
    campaign.write_text(campaign.read_text().replace("accidental = 0.05", 'strength_factor = "p"'))
    rule = json.loads(eccentra("calibrate", campaign, "--free", "p=1:4", "--sigmas", 0, "--json").stdout)
    assert 1 < rule["coefficients"]["p"] < 4
    assert "not_selected" not in json.dumps(rule["coverage"])

    run(None, "[collapse]", 4, strength_reduction=None, stability=0.1, **grid)
    buildings = json.loads(eccentra("fragility", results, "--json").stdout)["buildings"]
    assert len(buildings) == 6
    assert eccentra("report", results, "-o", tmp_path / "report").returncode == 0


@pytest.mark.parametrize(
    ("model", "more", "axes", "words"),
    [
        ({}, '[solver]\nmethod = "newmark"', {}, "cannot step frames"),
        ({}, "", {"setback": 0.3}, "setback"),
        ({"bays": 0}, "", {}, "from 1 to 10"),
        ({}, "", {"gravity_share": 1}, "less than 1"),
        ({}, "", {"stability": 0.99, "frequency_ratio": 0.7}, "topples storey"),
        (
            {},
            "[uncertainty]\nrealisations = 30\nstrength = 1",
            {"gravity_share": 0.9},
            "gravity alone yields",
        ),
    ],
)
def test_a_wrong_campaign_of_frames_is_refused(run, model, more, axes, words):
    assert words in run(model, more, expect=2, **axes)
