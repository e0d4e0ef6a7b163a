"""Tables that cannot be accelerograms, and test signals that look as if they could not."""

import re

import numpy as np
import pytest
from agency_files import G, fields, save
from motion_tools import info, refusal, samples, save_series, shaking
from scipy import integrate, signal

OPTIONS = "--units", "m/s2", "--dt", 0.01
TIME = np.arange(400) * 0.01
MOTION = signal.sosfilt(signal.butter(4, [1, 8], "bp", fs=100, output="sos"), shaking(1))
PERIODS = np.arange(1, 101) * 0.04
SPECTRUM = np.minimum(0.4 + 4 * PERIODS, 0.5 / PERIODS) * np.random.default_rng(1).uniform(0.9, 1.1, 100)


def columns(*series):
    return fields(np.column_stack(series).ravel(), "22.12e", len(series))


def rows(*series):
    return "".join(",".join(map(str, one)) + "\n" for one in series)


OTHERS = {
    "times": (columns(TIME), "only rise"),
    "a counter and times": (columns(np.arange(400), TIME), "only rise"),
    "a spectrum": (columns(PERIODS, SPECTRUM), "spectrum"),
    "a spectrum from period 0": (columns(PERIODS - 0.04, SPECTRUM), "spectrum"),
    "a spectrum at uneven periods": (columns(PERIODS**2, SPECTRUM), "spectrum"),
    "spectra in rows": (rows(PERIODS, SPECTRUM, 2 * SPECTRUM), "spectrum"),
    "spectra without periods": (
        rows(*[SPECTRUM * size for size in np.sqrt([3, 1, 4, 1, 5] * 5)]),
        "spectrum",
    ),
    "numbered spectra": (rows(*[[n, *SPECTRUM * (2 + np.sin(n * n))] for n in range(44)]), "spectrum"),
    "a spectrum alone": (columns(SPECTRUM), "spectrum"),
    "Fourier amplitudes": (columns(np.arange(201) / 4, abs(np.fft.rfft(MOTION))), "spectrum"),
    "names and steps": (columns(120111 + 10 * np.arange(44), [0.01, 0.005] * 21 + [0.02] * 2), "seems to be"),
    "one step": ("0.005\n", "only 1 sample"),
    "a few factors": ("1.5\n-0.7\n2.1\n", "only 3 samples"),
    "a constant": (columns(TIME, 0 * TIME + 3), "dead channel"),
}


@pytest.mark.parametrize("kind", OTHERS)
def test_in_a_folder_what_cannot_be_a_record_is_skipped_and_named(eccentra, tmp_path, kind):
    content, words = OTHERS[kind]
    save(tmp_path / "other.txt", content)
    save(tmp_path / "record.txt", columns(TIME, MOTION))
    save(tmp_path / "with an offset.txt", columns(TIME, MOTION + 50))
    assert [found["name"] for found in info(eccentra, tmp_path, *OPTIONS)] == ["record", "with an offset"]
    (line,) = [
        line
        for line in eccentra("records", "info", tmp_path, *OPTIONS).stderr.splitlines()
        if "other.txt" in line
    ]
    assert "skipped" in line
    assert words in line


@pytest.mark.parametrize(
    "kind", ["times", "a counter and times", "a spectrum", "a spectrum from period 0", "spectra in rows"]
)
def test_named_outright_it_is_refused_unless_the_user_insists(eccentra, tmp_path, kind):
    content, words = OTHERS[kind]
    path = save(tmp_path / "a.txt", content)
    message = refusal(eccentra, path, *OPTIONS)
    assert words in message
    assert "--insist" in message
    assert info(eccentra, path, *OPTIONS, "--insist", "true")[0]["samples"] >= 100


SIGNALS = {
    "half sine": np.sin(np.pi * TIME / TIME[-1]),
    "step": np.ones(400),
    "late step": 1.0 * (TIME > 1),
    "ramped step": np.minimum(TIME, 1),
    "smooth step": 1 + np.tanh(4 * (TIME - 1)),
    "blast": np.exp(-TIME),
    "impulse": np.array([0.0, 100, 0]),
}


@pytest.mark.parametrize("shape", SIGNALS)
@pytest.mark.parametrize("timed", [False, True])
def test_a_test_signal_named_outright_runs(eccentra, tmp_path, shape, timed):
    values = SIGNALS[shape]
    path = save(tmp_path / "a.txt", columns(TIME[: len(values)], values) if timed else columns(values))
    assert samples(eccentra, path, *OPTIONS) == pytest.approx(values)


def test_a_ramp_runs_beside_its_times_and_a_titled_pulse_in_a_folder(eccentra, tmp_path):
    assert samples(
        eccentra, save(tmp_path / "a/ramp.txt", columns(TIME, 2 * TIME)), *OPTIONS
    ) == pytest.approx(2 * TIME)
    save_series(tmp_path / "a/pulse.csv", SIGNALS["half sine"], 0.01)
    assert [found["name"] for found in info(eccentra, tmp_path / "a", *OPTIONS)] == ["pulse"]


@pytest.mark.parametrize("dead", [0 * MOTION, 1e-12 * MOTION[::-1]])
def test_a_dead_channel_is_left_out_and_never_scaled(eccentra, tmp_path, dead):
    path = save(tmp_path / "a.txt", "time NS EW\n" + columns(TIME, MOTION, dead))
    options = path, *OPTIONS, "--scale-to-pga", "0.3g"
    assert [(found["direction"], found["pga"]) for found in info(eccentra, *options)] == [
        ("NS", pytest.approx(0.3 * G))
    ]
    assert re.search("'EW' is left out.*dead channel", eccentra("records", "info", *options).stderr)


def test_a_dead_channel_that_is_asked_for_or_alone_is_warned_of(eccentra, tmp_path):
    path = save(tmp_path / "a.txt", "time NS EW\n" + columns(TIME, MOTION, 1e-12 * MOTION[::-1]))
    assert "dead channel" in eccentra("records", "info", path, *OPTIONS, "--channels", "EW").stderr
    alone = save_series(tmp_path / "b.csv", 1e-12 * MOTION, 0.01)
    assert "dead channel" in eccentra("records", "info", alone, "--scale-to-pga", 3).stderr


@pytest.mark.parametrize("size", [1, 100 * G])
def test_untitled_velocity_and_displacement_are_known_as_integrals(eccentra, tmp_path, size):
    velocity = integrate.cumulative_trapezoid(size * MOTION, TIME, initial=0)
    displacement = integrate.cumulative_trapezoid(velocity, TIME, initial=0)
    for series in (MOTION, velocity, displacement), (displacement, MOTION):
        assert samples(eccentra, save(tmp_path / "a.txt", columns(TIME, *series)), *OPTIONS) == pytest.approx(
            MOTION
        )
    circle = save(tmp_path / "b.txt", columns(TIME, np.cos(7 * TIME), np.sin(7 * TIME)))
    assert len(info(eccentra, circle, *OPTIONS)) == 2


@pytest.mark.parametrize(
    "content",
    [
        rows(TIME, MOTION),
        rows(MOTION),
        "".join(fields(MOTION[i : i + 7], "22.12e", 7)[:-1] + f"{i // 7 + 1:7}\n" for i in range(0, 400, 7)),
        "time;acc;;station;Hill\n"
        + "".join(
            f"{t};{a}{note}\n"
            for t, a, note in zip(TIME, MOTION, [";;dt;0.01", "", ";;PGA = 1"] + [""] * 397, strict=True)
        ),
    ],
    ids=["row vectors", "one row", "card numbers", "notes at the side"],
)
def test_other_layouts_lose_and_gain_no_sample(eccentra, tmp_path, content):
    assert samples(eccentra, save(tmp_path / "a.txt", content), *OPTIONS) == pytest.approx(MOTION)


@pytest.mark.parametrize("offset", [0.02, 1, -50])
def test_a_high_pass_filter_makes_no_pulse_of_an_offset(eccentra, tmp_path, offset):
    path = save_series(tmp_path / "a.csv", MOTION + offset, 0.01)
    sections = signal.butter(4, 0.5, "hp", fs=100, output="sos")
    expected = signal.sosfilt(sections, signal.sosfilt(sections, np.pad(MOTION - MOTION.mean(), 1200))[::-1])[
        ::-1
    ]
    assert samples(eccentra, path, "--highpass", 0.5) == pytest.approx(expected, abs=1e-10)
    assert info(eccentra, path, "--highpass", 0.5)[0]["processing"].startswith("mean removed")


def test_a_low_pass_filters_pads_do_not_hide_an_offset(eccentra, tmp_path):
    path = save_series(tmp_path / "a.csv", MOTION + 0.1 * abs(MOTION).max(), 0.01)
    assert (
        "the mean is over 5%"
        in eccentra("records", "info", path, "--lowpass", 2, "--filter-order", 12).stderr
    )
