"""`export`, against the planted values and NumPy."""

import csv
import io

import numpy as np
import pytest
from planted import Planted, pool


def rows_of(done):
    return list(csv.DictReader(io.StringIO(done.stdout)))


def column(rows, key):
    return [float(row[key]) for row in rows]


def test_raw_rows_hold_the_selected_analyses(eccentra, tmp_path):
    data = Planted(damping=np.array([0.02, 0.05])).randomise()
    path = data.write(tmp_path / "r.h5")
    rows = rows_of(eccentra("export", path, "--records", "motion-4", "--damping", 0.05, "--period", "0.5:1"))
    assert {row["record"] for row in rows} == {"motion-4"}
    assert column(rows, "period") == [0.5] * 64 + [1.0] * 64
    for edge, values in data.effective.items():
        assert column(rows, f"{edge}_effective_eccentricity") == pytest.approx(values[4, 1, 1:3].ravel())
        assert column(rows, f"{edge}_ratio") == pytest.approx(data.ratio(edge)[4, 1, 1:3].ravel())


@pytest.mark.parametrize("pooling", ["pooled", "per-record"])
def test_a_summary_matches_numpy(eccentra, tmp_path, pooling):
    data = Planted(damping=np.array([0.02, 0.05])).randomise()
    options = ["--summary", "--percentiles", "0,16,50,100", "--sigmas", 2, "--pooling", pooling]
    rows = rows_of(eccentra("export", data.write(tmp_path / "r.h5"), *options))
    assert len(rows) == 2 * 2 * 2 * 64
    for edge in data.effective:
        for quantity, values in {
            "ratio": data.ratio(edge),
            "effective_eccentricity": data.effective[edge],
        }.items():
            part = [
                row
                for row in rows
                if (row["damping"], row["edge"], row["quantity"]) == ("0.05", edge, quantity)
            ]
            samples = pool(values[:, 1], pooling).reshape(-1, 64)
            mean, sigma = samples.mean(0), samples.std(0, ddof=1)
            expected = {
                "mean": mean,
                "sigma": sigma,
                "mean_plus_k_sigma": mean + 2 * sigma,
                "mean_minus_k_sigma": mean - 2 * sigma,
                "minimum": samples.min(0),
                "maximum": samples.max(0),
            } | {f"p{level}": np.percentile(samples, level, axis=0) for level in (0, 16, 50, 100)}
            for key, numbers in expected.items():
                assert column(part, key) == pytest.approx(numbers, rel=1e-10)


def test_names_stay_text(eccentra, tmp_path):
    path = Planted(names=["=1+1", 'a,"b"\nc']).randomise().write(tmp_path / "r.h5")
    assert {row["record"] for row in rows_of(eccentra("export", path))} == {"'=1+1", 'a,"b"\nc'}


def test_no_file_is_lost(eccentra, tmp_path):
    path, output = Planted().randomise().write(tmp_path / "r.h5"), tmp_path / "out.csv"
    output.write_text("mine")
    assert "--force" in eccentra("export", path, "-o", output, expect=2).stderr
    eccentra("export", path, "-o", output, "--force", "--summary", "--percentiles", 101, expect=2)
    assert output.read_text() == "mine"
    assert "is an input" in eccentra("export", path, "-o", path, "--force", expect=2).stderr
    eccentra("export", path, "-o", output, "--force")
    assert output.read_text() == eccentra("export", path).stdout
