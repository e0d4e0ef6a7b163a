"""Campaigns whose modes come from a bank of oscillators."""

import h5py
import numpy as np
import pytest
from run_tools import assert_identical, contract_error, values, write_campaign

RECORDS = "synthetic = { count = 3, seed = 2, duration = 40, dt = 0.01 }"
# Each period fills two blocks. One that is half empty is rightly stepped without a bank at long periods.
LARGE = {
    "eccentricity": "{ from = 0, to = 0.4, count = 112 }",
    "frequency_ratio": "{ from = 0.6, to = 1.6, count = 201 }",
    "period": "[0.2, 0.7, 2]",
    "damping": "[0, 0.05]",
}


def run(eccentra, folder, name, solver, *options, model="disc", **axes):
    campaign = write_campaign(folder / f"{name}.toml", RECORDS, f"[solver]\n{solver}", **axes)
    campaign.write_text(campaign.read_text().replace('"disc"', f'"{model}"'))
    eccentra("run", campaign, "-o", folder / f"{name}.h5", "--backend", "cpu", *options)
    return folder / f"{name}.h5"


def test_a_large_grid_takes_the_bank_and_no_split_changes_a_bit(eccentra, tmp_path):
    found = values(run(eccentra, tmp_path, "auto", "", "--threads", 1, **LARGE))
    stepped = values(run(eccentra, tmp_path, "never", 'bank = "never"', **LARGE))
    assert np.array_equal(found["twist"][:, 0], stepped["twist"][:, 0])  # no bank serves zero damping
    assert np.mean(found["flexible_edge"][:, 1] != stepped["flexible_edge"][:, 1]) > 0.99
    truth = values(run(eccentra, tmp_path, "truth", 'bank = "never"\ntolerance = 1e-6', **LARGE))
    assert contract_error(found, truth) < 1e-3

    run(eccentra, tmp_path, "split", "", "--shard", "2/3", **LARGE)
    assert_identical(run(eccentra, tmp_path, "split", "", "--threads", 3, **LARGE), found)


@pytest.mark.parametrize("method", ["exact", "newmark", "fft"])
def test_every_storey_of_a_tall_building_keeps_the_tolerance(eccentra, tmp_path, method):
    axes = {
        "storeys": 14,
        "aspect_ratio": 1,
        "setback": 0.4,
        "damping": 0.05,
        "period": 1.1,
        "eccentricity": 0.1,
    }
    banked = run(eccentra, tmp_path, "a", f'method = "{method}"\nbank = "always"', model="building", **axes)
    truth = run(eccentra, tmp_path, "b", 'bank = "never"\ntolerance = 1e-6', model="building", **axes)
    assert contract_error(values(banked), values(truth)) < 1e-3
    for name in ["flexible_drift", "shear"]:
        assert values(banked)[name] == pytest.approx(values(truth)[name], rel=1e-3)
    with h5py.File(banked) as file:
        assert file.attrs["bank"] == b"always"


@pytest.mark.parametrize(
    ("solver", "cause"),
    [('bank = "yes"', "always"), ('method = "newmark"\nsubsteps = 2\nbank = "always"', "fixed substeps")],
)
def test_a_bad_key_is_refused_at_its_line(eccentra, tmp_path, solver, cause):
    campaign = write_campaign(tmp_path / "c.toml", more=f"[solver]\n{solver}")
    errors = eccentra("run", campaign, "-o", tmp_path / "r.h5", expect=2).stderr
    assert cause in errors
    assert f"c.toml:{len(campaign.read_text().splitlines())}" in errors
