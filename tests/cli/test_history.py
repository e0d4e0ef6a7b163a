"""`history`, against SciPy's solution of the coupled equations and against stored peaks."""

import csv
import io

import numpy as np
import pytest
from scipy import linalg, signal

DT = 0.02
GROUND = np.r_[0, np.random.default_rng(3).normal(size=200), 0]
OUTPUTS = ("flexible_edge", "stiff_edge", "translation", "twist")
POINT = ["--period", 0.3, "--eccentricity", 0.2, "--frequency-ratio", 1.2]


def write_campaign(folder, solver=""):
    np.savetxt(folder / "motion.txt", GROUND)
    (folder / "c.toml").write_text(f"""
        [model]
        kind = "disc"
        [grid]
        eccentricity = [0.2, 0.1]
        frequency_ratio = [0.8, 1.2]
        period = [0.3, 3.0]
        damping = 0.05
        [records]
        files = ["motion.txt"]
        units = "m/s2"
        dt = {DT}
        [solver]
        {solver}
    """)
    return folder / "c.toml"


def rows_of(done):
    return list(csv.DictReader(io.StringIO(done.stdout)))


def test_histories_solve_the_equations_of_motion(eccentra, tmp_path):
    rows = rows_of(eccentra("history", write_campaign(tmp_path), *POINT))
    mass = np.array([[1, 0.2], [0.2, 0.5]])
    dynamics = np.linalg.solve(mass, (2 * np.pi / 0.3) ** 2 * np.diag([1, 1.2**2 / 2]))
    state = np.block([[np.zeros((2, 2)), np.eye(2)], [-dynamics, -2 * 0.05 * linalg.sqrtm(dynamics)]])
    observe = np.array([[1, 1, 0, 0], [1, -1, 0, 0], [1, 0, 0, 0], [0, 1, 0, 0]])
    fine = np.arange(100 * (len(GROUND) + 10)) * DT / 100
    ground = np.interp(fine, np.arange(len(GROUND)) * DT, GROUND)
    exact = signal.lsim((state, [[0], [0], [-1], [0]], observe, np.zeros((4, 1))), ground, fine)[1]
    time = [float(row["time"]) for row in rows]
    assert [float(row["ground_acceleration"]) for row in rows] == pytest.approx(
        np.interp(time, fine, ground), abs=1e-8
    )
    for name, response in zip(OUTPUTS, exact.T, strict=True):
        peak = abs(response).max()
        assert [float(row[name]) for row in rows] == pytest.approx(
            np.interp(time, fine, response), abs=2e-5 * peak
        )
        (marked,) = (row for row in rows if name in row["peak"].split())
        assert abs(float(marked[name])) == pytest.approx(peak, rel=2e-5)


@pytest.mark.parametrize("period", [0.3, 3.0])
@pytest.mark.parametrize(
    "solver", ["", 'method = "fft"\ninterpolation = "band-limited"', 'method = "newmark"\nsubsteps = 2']
)
def test_the_peaks_are_those_of_the_results(eccentra, tmp_path, solver, period):
    results, point = tmp_path / "r.h5", ["--period", period, *POINT[2:]]
    eccentra("run", write_campaign(tmp_path, solver), "-o", results, "--backend", "cpu")
    (stored,) = rows_of(eccentra("export", results, *point))
    rows = rows_of(eccentra("history", results, *point))
    for name in OUTPUTS:
        assert max(abs(float(row[name])) for row in rows) == pytest.approx(float(stored[name]), rel=1e-3)


def test_a_plot_marks_the_peaks(eccentra, tmp_path):
    outputs = ["--plot", tmp_path / "h.svg", "-o", tmp_path / "h.csv"]
    eccentra("history", write_campaign(tmp_path), *POINT, *outputs)
    with open(tmp_path / "h.csv") as file:
        peak = max(abs(float(row["twist"])) for row in csv.DictReader(file))
    assert f"twist: peak {peak:.4g} m" in (tmp_path / "h.svg").read_text(encoding="utf-8")
    assert "--force" in eccentra("history", tmp_path / "c.toml", *POINT, *outputs, expect=2).stderr


def test_moved_records_are_found_and_changed_ones_refused(eccentra, tmp_path):
    results, before, after = tmp_path / "r.h5", tmp_path / "before", tmp_path / "after"
    before.mkdir()
    eccentra("run", write_campaign(before), "-o", results, "--backend", "cpu")
    assert "period: 2 values from 0.3 to 3" in eccentra("history", results, expect=2).stderr
    expected = eccentra("history", results, *POINT).stdout
    before.rename(after)
    assert "--campaign" in eccentra("history", results, *POINT, expect=2).stderr
    moved = ["history", results, *POINT, "--campaign", after / "c.toml"]
    assert eccentra(*moved).stdout == expected
    np.savetxt(after / "motion.txt", 1.01 * GROUND)
    assert "has changed" in eccentra(*moved, expect=2).stderr
