"""How values lie in the results file: chunks, checksums and precision."""

import h5py
import numpy as np
import pytest
from motion_tools import save_series, shaking
from run_tools import VARIABLES, values, write_campaign

SINGLE = '[output]\nprecision = "single"'


def test_single_precision_is_the_double_rounded(eccentra, tmp_path):
    double, single = tmp_path / "double.h5", tmp_path / "single.h5"
    periods = "{ from = 0.1, to = 2, count = 301 }"
    eccentra("run", write_campaign(tmp_path / "c.toml", period=periods), "-o", double)
    eccentra("run", write_campaign(tmp_path / "c.toml", more=SINGLE, period=periods), "-o", single)
    exact, rounded = values(double), values(single)
    for name in VARIABLES:
        assert rounded[name].tobytes() == exact[name].astype(np.float32).tobytes()
    assert rounded["spectral_displacement"].tobytes() == exact["spectral_displacement"].tobytes()
    assert single.stat().st_size < 0.7 * double.stat().st_size
    eccentra("compare", single, double)
    eccentra(
        "history",
        single,
        "--records",
        "*1",
        "--period",
        2,
        "--damping",
        0.05,
        "--eccentricity",
        0.3,
        "--frequency-ratio",
        1,
    )


@pytest.mark.parametrize(
    ("more", "records", "cause"),
    [
        (f"{SINGLE}\n[solver]\ntolerance = 1e-6", "", "too much for a tolerance"),
        ('[output]\nprecision = "half"', "", "single"),
        (SINGLE, "scale = 1e-13", "range of single precision"),
    ],
)
def test_single_precision_is_refused_where_it_would_lose_digits(eccentra, tmp_path, more, records, cause):
    save_series(tmp_path / "a.csv", shaking(1), 0.01)
    campaign = write_campaign(tmp_path / "c.toml", f'files = ["a.csv"]\n{records}', more)
    errors = eccentra("run", campaign, "-o", tmp_path / "r.h5", expect=2).stderr
    assert cause in errors
    assert "c.toml" in errors


def test_records_that_share_a_chunk_keep_their_own_values(eccentra, tmp_path):
    def run(count):
        records = f"synthetic = {{ count = {count}, seed = 1, duration = 1, dt = 0.01 }}"
        eccentra("run", write_campaign(tmp_path / "c.toml", records), "-o", tmp_path / f"{count}.h5")
        with h5py.File(tmp_path / f"{count}.h5") as file:
            assert file["twist"].fletcher32
            return file["twist"].chunks[0], values(tmp_path / f"{count}.h5")

    (one, few), (two, more), (three, most) = run(50), run(257), run(385)
    assert (one, two, three) == (1, 2, 3)
    for name in few:
        assert np.array_equal(more[name][:50], few[name])
        assert np.array_equal(most[name][:257], more[name])
