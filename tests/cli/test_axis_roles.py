"""Each command treats an axis by its role. An axis of results is renamed, so that its draws are known."""

import io
import json
import shutil

import h5py
import numpy as np
import pandas as pd
import pytest
import xarray

CAMPAIGN = """[model]
kind = "{kind}"
[grid]
damping = 0.05
period = [0.4, 0.8]
eccentricity = [0.1, 0.2, 0.3]
frequency_ratio = [0.8, 1.3]
mass_shift = [0.05, -0.05, 0.02]
{more}
[records]
synthetic = {{ count = 4, seed = 1, duration = 5, dt = 0.01 }}
"""
KINDS = {
    "elastic": ("plan", ""),
    "yielding": ("inelastic-plan", "strength_reduction = 2"),
    "collapse": ("inelastic-plan", "angle = [0, 30]\nstability = 0.1\n[collapse]\ntolerance = 0.1"),
}


@pytest.fixture(scope="module")
def drawn(eccentra, tmp_path_factory):
    """For each kind: results with `realisation` in place of `mass_shift`, and their values."""
    folder = tmp_path_factory.mktemp("roles")
    found = {}
    for name, (kind, more) in KINDS.items():
        (folder / "c.toml").write_text(CAMPAIGN.format(kind=kind, more=more))
        eccentra("run", "c.toml", "-o", "plain.h5", "--force", cwd=folder)
        file = shutil.copy(folder / "plain.h5", folder / f"{name}.h5")
        with h5py.File(file, "r+") as results:
            results.move("mass_shift", "realisation")
            results.attrs["grid_axes"] = np.bytes_(
                results.attrs["grid_axes"].replace(b"mass_shift", b"realisation")
            )
            del results.attrs["text_checksum"]
        found[name] = file, xarray.load_dataset(folder / "plain.h5", engine="h5netcdf").squeeze()
    return found


def ask(eccentra, *command, expect=0):
    return json.loads(eccentra(*command, "--json", expect=expect).stdout)


def demand(ratio):
    pooled = ["record", "period", "mass_shift"]
    return ratio.mean(pooled) + ratio.std(pooled, ddof=1)


def test_fit_check_and_report_pool_the_draws(eccentra, drawn, tmp_path):
    file, values = drawn["elastic"]
    lever = values.frequency_ratio**2 * (2 / 3)
    effective = demand(lever * (values.flexible_edge / values.spectral_displacement - 1))
    fit = ask(eccentra, "fit", file)
    assert fit["samples"] == 4 * 2 * 3
    assert fit["envelope"] == pytest.approx(effective.max("frequency_ratio").values)

    verdict = ask(eccentra, "check", file, "--formula", "0.5*e", expect=1)
    assert verdict["worst_ratio"] == pytest.approx((effective / (0.5 * values.eccentricity)).max().item())
    assert verdict["points"] == 3 * 2

    eccentra("report", file, "-o", tmp_path / "page", "--resamples", 0)
    assert json.loads((tmp_path / "page/fit.json").read_text())["envelope"] == fit["envelope"]


@pytest.mark.parametrize("pooling", ["pooled", "per-record"])
def test_export_lists_each_draw_and_its_summary_pools_them(eccentra, drawn, pooling):
    file, values = drawn["elastic"]
    assert pd.read_csv(io.StringIO(eccentra("export", file).stdout)).realisation.nunique() == 3
    table = pd.read_csv(io.StringIO(eccentra("export", file, "--summary", "--pooling", pooling).stdout))
    ratio = values.stiff_edge / values.spectral_displacement
    apart = ["period", "mass_shift"]
    sigma = (
        ratio.std(["record", *apart], ddof=1)
        if pooling == "pooled"
        else ratio.mean(apart).std("record", ddof=1)
    )
    found = table.query("edge == 'stiff' and quantity == 'ratio'")
    assert found.sigma.to_numpy() == pytest.approx(sigma.values.ravel())

    table = pd.read_csv(io.StringIO(eccentra("export", file, "--summary", "--variable", "twist").stdout))
    assert table["mean"].to_numpy() == pytest.approx(values.twist.mean(["record", *apart]).values.ravel())


def test_a_collapse_in_one_draw_makes_the_building_unsafe(eccentra, drawn, tmp_path):
    file, values = drawn["yielding"]
    worst = max(
        demand(values[f"{side}_ductility"] / values.symmetric_ductility).max()
        for side in ["flexible", "stiff"]
    )
    assert ask(eccentra, "check", file, expect=1)["worst_ratio"] == pytest.approx(worst.item())

    lenient = ["--formula", "20*e"]
    ask(eccentra, "check", file, *lenient)
    fallen = shutil.copy(file, tmp_path)
    with h5py.File(fallen, "r+") as results:
        results["status"][0, 0, 1, 0, 2, 0, 0] = 1
    assert ask(eccentra, "check", fallen, *lenient, expect=1)["unsafe_points"] == 1


def test_a_fragility_pools_motions_and_draws_and_a_verdict_only_draws(eccentra, drawn):
    file, values = drawn["collapse"]
    assert (values.status == 1).all()
    found = ask(eccentra, "fragility", file)
    assert found["samples"] == 4 * 2 * 3
    medians = np.exp(np.log(values.collapse_reduction).mean(["record", "angle", "mass_shift"]))
    assert [one["median"] for one in found["buildings"]] == pytest.approx(medians.values.ravel())
    verdict = ask(eccentra, "check", file, "--allow", 0.9)
    assert (verdict["samples"], verdict["points"]) == (4 * 3, 2 * 2 * 3 * 2)


def test_the_list_of_keys_is_what_a_campaign_takes(eccentra, tmp_path):
    kinds = [one["kind"] for one in ask(eccentra, "models")]
    assert len(kinds) == 6
    roles = {}
    for kind in kinds:
        keys = ask(eccentra, "models", kind)["keys"]
        roles |= {key["name"]: key["role"] for key in keys}
        given = {"model": {}, "grid": {}}
        for key in keys:
            if key["table"] != "collapse" and key["default"] == "required":
                given["grid"][key["name"]] = 1 if key["name"] == "storeys" else 0.3
            elif key["table"] == "model" and key["default"] and key["name"] != "provision":
                given["model"][key["name"]] = key["default"]
        given["model"]["kind"] = kind
        text = "".join(
            f"[{table}]\n" + "".join(f"{name} = {json.dumps(value)}\n" for name, value in lines.items())
            for table, lines in given.items()
        )
        (tmp_path / "c.toml").write_text(
            text + "[records]\nsynthetic = { count = 1, seed = 1, duration = 2 }\n"
        )
        eccentra("run", "c.toml", "-o", f"{kind}.h5", cwd=tmp_path)
        printed = eccentra("models", kind).stdout
        assert all(f"[{key['table']}] {key['name']}" in printed for key in keys)
    assert [roles[name] for name in ["setback", "weak_storey", "angle"]] == ["building", "design", "motion"]
    assert "did you mean 'plan'" in eccentra("models", "plna", expect=2).stderr
