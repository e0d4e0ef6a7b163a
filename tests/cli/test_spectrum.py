"""Response spectra, against closed forms, scipy and the spectra that agencies published."""

import csv
import io
import xml.etree.ElementTree as ET

import agency_files as make
import numpy as np
import pytest
from agency_files import EAST, NORTH, UP, save
from motion_tools import save_series, shaking, spectra
from scipy import signal


def response(ground, dt, period, damping, parts):
    """Relative displacement and absolute acceleration, at `parts` points in each step."""
    time = np.arange((len(ground) - 1) * parts + 1) * dt / parts
    omega = 2 * np.pi / period
    force = [-(omega**2), -2 * damping * omega]
    system = [[0, 1], force], [[0], [-1]], [[1, 0], force], [[0], [0]]
    return signal.lsim(system, np.interp(time, time[::parts], ground), time)[1].T


def test_a_sudden_constant_acceleration_overshoots_as_it_should(eccentra, tmp_path):
    path = save_series(tmp_path / "a.csv", [2.0] * 300, 0.01)
    for found in spectra(eccentra, path, "--damping", "0.02,0.2", periods=[0.13, 1]):
        overshoot = np.exp(-np.pi * found["damping"] / np.sqrt(1 - found["damping"] ** 2))
        assert found["psa"] == pytest.approx([2 * (1 + overshoot)] * 2, rel=1e-6)
        assert found["psv"] == pytest.approx(np.array(found["sd"]) * 2 * np.pi / found["period"])


def test_a_coarse_record_has_true_peaks_at_short_periods(eccentra, tmp_path):
    ground = shaking(2, 30)
    periods = [0, 0.01, 0.07, 0.5]
    (found,) = spectra(eccentra, save_series(tmp_path / "a.csv", ground, 0.05), periods=periods)
    for p, period in enumerate(periods[1:], 1):
        peaks = abs(response(np.pad(ground, (0, 8)), 0.05, period, 0.05, 250)).max(axis=1)
        assert [found["sd"][p], found["sa"][p]] == pytest.approx(peaks, rel=1e-4)
    assert (found["sd"][0], found["psa"][0], found["sa"][0]) == (0, abs(ground).max(), abs(ground).max())
    assert found["psa"][1] == pytest.approx(abs(ground).max(), rel=0.07)


def test_the_output_tells_pseudo_from_absolute_acceleration(eccentra, tmp_path):
    path = save_series(tmp_path / "=a.csv", shaking(3, 200), 0.02)
    (row,) = csv.DictReader(io.StringIO(eccentra("spectrum", path, "--periods", 10, "--damping", 0.2).stdout))
    sd, sa = abs(response(np.pad(shaking(3, 200), (0, 400)), 0.02, 10, 0.2, 20)).max(axis=1)
    assert float(row["pseudo_acceleration_m_s2"]) == pytest.approx(sd * (2 * np.pi / 10) ** 2, rel=1e-3)
    assert float(row["absolute_acceleration_m_s2"]) == pytest.approx(sa, rel=1e-3)
    assert sa > 1.1 * sd * (2 * np.pi / 10) ** 2
    assert row["record"] == "'=a"


@pytest.mark.parametrize(
    ("peaks", "parts", "tail", "tolerance"), [("agency", 2, 0, 1e-9), ("continuous", 60, 20, 2e-4)]
)
def test_rotd_matches_rotated_responses(eccentra, tmp_path, peaks, parts, tail, tolerance):
    grounds = shaking(4, 100), shaking(5, 90)
    files = [save_series(tmp_path / f"{i}.csv", ground, 0.02) for i, ground in enumerate(grounds)]
    *_, median, largest = spectra(eccentra, *files, "--rotd", "--peaks", peaks, periods=[0.15])
    x, y = (response(np.pad(g, (0, 100 + tail - len(g))), 0.02, 0.15, 0.05, parts)[0] for g in grounds)
    around = [abs(x * np.cos(angle) + y * np.sin(angle)).max() for angle in np.radians(range(180))]
    assert (median["component"], largest["component"]) == ("RotD50", "RotD100")
    assert median["sd"] + largest["sd"] == pytest.approx([np.median(around), max(around)], rel=tolerance)


def test_pairs_are_found_by_station_and_aligned_by_their_starts(eccentra, tmp_path):
    save(tmp_path / "in/e", make.esm([0, *NORTH], "HNE", start="02/01/2003 03:04:05.04"))
    save(tmp_path / "in/n", make.esm([0] * 5 + NORTH))
    save(tmp_path / "in/z", make.esm(UP, "HNZ"))
    save(tmp_path / "in/other", make.peer())
    east, *_, median, largest = spectra(
        eccentra, tmp_path / "in", "--rotd", "--plot", tmp_path / "a.svg", periods=[0.2]
    )
    assert largest["record"] == "e + n"
    assert largest["sd"][0] == pytest.approx(np.sqrt(2) * east["sd"][0], rel=3e-6)  # motion along one line
    assert median["sd"][0] == pytest.approx(east["sd"][0], rel=3e-6)
    assert "RotD50 of e + n, 5%" in "".join(ET.parse(tmp_path / "a.svg").getroot().itertext())


@pytest.mark.parametrize(
    ("second", "words"),
    [
        (make.peer(EAST, "045"), "right angles"),
        (make.peer(EAST, "090", dt=0.02), "steps differ"),
        (make.peer(UP, "UP"), "a pair needs"),
    ],
    ids=["oblique", "steps", "vertical"],
)
def test_what_is_no_pair_is_refused(eccentra, tmp_path, second, words):
    files = save(tmp_path / "a", make.peer()), save(tmp_path / "b", second)
    assert words in eccentra("spectrum", *files, "--rotd", "--periods", 1, expect=2).stderr


@pytest.mark.parametrize(
    ("option", "words"),
    [
        ("--damping=5", "write 0.05"),
        ("--damping=nan", "damping"),
        ("--periods=-1", "0 or more"),
        ("--periods=1e-9", "allows"),
    ],
)
def test_impossible_oscillators_are_refused(eccentra, tmp_path, option, words):
    assert words in eccentra("spectrum", save(tmp_path / "a", make.peer()), option, expect=2).stderr


# Each tolerance is the source's own distance from an exact solution, as the reference data's notes give it.
@pytest.mark.parametrize(
    ("folder", "peaks", "tolerance"),
    [
        ("peer-anaheim", "agency", 2e-5),
        ("esm-tk4409", "agency", 7e-4),
        ("csmip-hacienda", "agency", 5e-3),
        ("resorce-avezzano", "continuous", 5e-4),
        ("seismosignal-newhall", "continuous", 1e-2),
    ],
)
def test_published_spectra_are_matched(eccentra, shared, folder, peaks, tolerance):
    table = shared / "spectra" / folder / "spectrum.csv"
    (record,) = set(table.parent.iterdir()) - {table}
    quantity = "sa" if "sa_m_s2" in table.read_text() else "sd"
    periods, dampings, published = np.loadtxt(table, delimiter=",", skiprows=1).T
    for damping in set(dampings):
        rows = dampings == damping
        options = "--channels", 1, "--damping", damping, "--peaks", peaks
        (found,) = spectra(eccentra, record, *options, periods=periods[rows])
        assert found[quantity] == pytest.approx(published[rows], rel=tolerance, abs=0)
