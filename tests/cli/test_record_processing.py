"""Intensity measures, processing and conversion."""

import xml.etree.ElementTree as ET

import agency_files as make
import numpy as np
import pytest
from agency_files import G, save
from motion_tools import info, refusal, samples, save_series, shaking, spectra
from scipy import signal


@pytest.fixture
def record(tmp_path):
    return save_series(tmp_path / "a.csv", shaking(1), 0.01)


def test_measures_of_a_sine_have_their_closed_forms(eccentra, tmp_path):
    time = np.arange(20001) * 0.002
    (found,) = info(eccentra, save_series(tmp_path / "a.csv", 3 * np.sin(4 * np.pi * time), 0.002))
    assert found["pga"] == pytest.approx(3, rel=1e-4)
    assert found["pgv"] == pytest.approx(2 * 3 / (4 * np.pi), rel=1e-4)
    assert found["arias_intensity"] == pytest.approx(np.pi / (2 * G) * 9 / 2 * 40, rel=1e-6)
    assert found["significant_duration"] == pytest.approx(0.9 * 40, rel=1e-3)
    assert found["mean_period"] == pytest.approx(0.5, rel=5e-3)


def test_mean_period_weighs_squared_amplitudes_in_its_band(eccentra, tmp_path):
    time = np.arange(6000) * 0.01
    tones = sum(
        size * np.sin(2 * np.pi * hertz * time) for size, hertz in [(1, 1), (2, 5), (3, 30), (3, 0.1)]
    )
    (found,) = info(eccentra, save_series(tmp_path / "a.csv", tones * np.hanning(6000), 0.01))
    assert found["mean_period"] == pytest.approx((1 / 1 + 4 / 5) / 5, rel=1e-3)


def test_nothing_is_done_by_default(eccentra, record):
    assert list(samples(eccentra, record)) == list(shaking(1))
    assert info(eccentra, record)[0]["processing"] == ""


@pytest.mark.parametrize(("ours", "theirs"), [("mean", "constant"), ("linear", "linear")])
def test_detrending_matches_scipy(eccentra, record, ours, theirs):
    expected = signal.detrend(shaking(1), type=theirs)
    assert samples(eccentra, record, "--detrend", ours) == pytest.approx(expected, abs=1e-12)


@pytest.mark.parametrize("order", [1, 4, 5])
def test_the_padded_filter_matches_scipy(eccentra, record, order):
    sections = np.vstack(
        [signal.butter(order, hz, kind, fs=100, output="sos") for hz, kind in [(0.5, "hp"), (20, "lp")]]
    )
    padded = np.pad(shaking(1), 300 * order)
    expected = signal.sosfilt(sections, signal.sosfilt(sections, padded)[::-1])[::-1]
    found = samples(eccentra, record, "--highpass", 0.5, "--lowpass", 20, "--filter-order", order)
    assert found == pytest.approx(expected, abs=1e-10)


def test_trimming_and_scaling_are_done_and_recorded(eccentra, record):
    options = "--trim-start", 0.5, "--trim-end", 2.3, "--scale", -2
    assert list(samples(eccentra, record, *options)) == list(-2 * shaking(1)[50:231])
    assert info(eccentra, record, *options)[0]["processing"] == "trimmed to 0.5-2.3 s; scaled by -2"
    assert info(eccentra, record, "--scale-to-pga", "0.3g")[0]["pga"] == pytest.approx(0.3 * G)
    (scaled,) = spectra(eccentra, record, "--scale-to-sa", 4, "--scale-period", 0.7, periods=[0.7])
    assert scaled["psa"] == pytest.approx([4], rel=2e-6)


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ("--lowpass 50", "holds nothing from 50 Hz up"),
        ("--highpass 20 --lowpass 1", "swap them"),
        ("--trim-start 9", "fewer than two samples"),
        ("--scale 2 --scale-to-pga 1", "exclude each other"),
        ("--scale-to-sa 1", "scale_period"),
        ("--detrend maen", "did you mean 'mean'"),
        ("--dt 200", "write 0.005"),
        ("--units cm/s", "unit of acceleration"),
        ("--channels 2", "no channel '2'"),
        ("--plot a.doc", ".svg"),
    ],
)
def test_impossible_options_are_refused(eccentra, record, options, words):
    assert words in refusal(eccentra, record, *options.split())


@pytest.mark.parametrize("extension", ["csv", "AT2"])
@pytest.mark.parametrize("label", ["090", "UP", "N10E"])
def test_converting_twice_applies_units_once(eccentra, tmp_path, extension, label):
    source = save(tmp_path / "0.AT2", make.peer(label=label))
    (first,) = info(eccentra, source)
    for turn in 1, 2:
        eccentra("records", "convert", source, "-o", source := tmp_path / f"{turn}.{extension}")
        (again,) = info(eccentra, source, "--units", "gal")
        assert again["pga"] == pytest.approx(first["pga"], rel=1e-14)
        assert all(again[key] == first[key] for key in ("dt", "samples", "direction", "orientation"))


def test_knet_shows_its_headers_peak_listed_plotted_and_converted(eccentra, tmp_path):
    source = save(tmp_path / "<a&`b`>.NS", make.knet())
    peak = max(map(abs, make.NORTH)) / 1000
    listing = eccentra("records", "info", source, "--plot", tmp_path / "a.svg").stdout
    assert listing.splitlines()[1].split()[5] == str(peak)
    assert f"<a&`b`>: peak {peak} m/s" in "".join(ET.parse(tmp_path / "a.svg").getroot().itertext())
    assert abs(samples(eccentra, source)).max() == pytest.approx(peak)


def test_convert_fills_a_folder_and_loses_nothing(eccentra, tmp_path):
    source = save(tmp_path / "a.txt", make.afad())
    command = "records", "convert", source, "-o", tmp_path / "out", "--to", "at2"
    eccentra(*command)
    assert sorted(file.name for file in (tmp_path / "out").iterdir()) == [
        "a_E-W.AT2",
        "a_N-S.AT2",
        "a_U-D.AT2",
    ]
    assert len({channel["group"] for channel in info(eccentra, tmp_path / "out")}) == 1
    assert "--force" in eccentra(*command, expect=2).stderr
    eccentra(*command, "--force")
    assert "3 channels" in eccentra("records", "convert", source, "-o", tmp_path / "a.csv", expect=2).stderr
    own = tmp_path / "out/a_N-S.AT2"
    assert "is an input" in eccentra("records", "convert", own, "-o", own, "--force", expect=2).stderr
