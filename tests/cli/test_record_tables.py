"""Plain text and CSV, as people save them."""

import numpy as np
import pytest
from agency_files import EAST, NORTH, UP, G, fields, save
from motion_tools import info, refusal, samples

VALUES = np.array(NORTH) / 1000


def rows(pattern="{:.2f},{}\n"):
    return "".join(pattern.format(i / 100, value) for i, value in enumerate(VALUES))


CLEAN = "time (s),acc (m/s2)\n" + rows()
SAVED = {
    "semicolons and decimal commas": CLEAN.replace(",", ";").replace(".", ","),
    "tabs and decimal commas": CLEAN.replace(",", "\t").replace(".", ","),
    "spaces": CLEAN.replace(",", "   "),
    "quoted": '"time (s)","acc (m/s2)"\n' + rows('"{:.2f}","{}"\n'),
    "quoted decimal commas": "time (s),acc (m/s2)\n" + rows('"{:.2f}","{}"\n').replace(".", ","),
    "titles and empty rows": "Hill station,\n2003-01-02,\n,\n" + CLEAN.replace("0.10,", ",\n\n0.10,") + ",\n",
    "units on their own row": "time,acc\ns,m/s2\n" + rows(),
    "comments": "# Units: m/s/s\n" + rows(),
    "Fortran exponents": "units: m/s^2\n" + rows("{:.5E} {:.5E}\n").replace("E", "D"),
    "numbers that touch": "units: m/s^2\ndt = 0.01\nnpts = 50\n" + fields(VALUES, "11.4E", 6),
    "several pairs a line": "units: m/s2\n" + fields(rows("{:.2f} {} ").split(), ">8", 6),
    "milliseconds": "time (ms),acc (m/s2)\n" + "".join(f"{10 * i},{v}\n" for i, v in enumerate(VALUES)),
    "an index column": ",time (s),acc (m/s2)\n"
    + "".join(f"{i},{i / 100},{v}\n" for i, v in enumerate(VALUES)),
    "velocity beside it": "time (s),acc (m/s2),vel (m/s)\n" + rows("{:.2f},{},0.5\n"),
    "Windows-1252": CLEAN.replace("s2", "s\u00b2").replace("\n", "\r\n").encode("cp1252"),
    "UTF-16 without a mark": CLEAN.encode("utf-16-be"),
    "columns of text": "station,time (s),acc (m/s2),remark\n" + rows('Hill,{:.2f},{},"ok, seen"\n'),
    "full-width forms": CLEAN.translate({ord(letter): ord(letter) + 0xFEE0 for letter in "()0"}),
    "typographic minus": CLEAN.replace("-", "\u2212"),
    "Excel's separator line": "sep=;\n" + CLEAN.replace(",", ";"),
}


@pytest.mark.parametrize("how", SAVED)
def test_saved_forms_give_the_clean_result(eccentra, tmp_path, how):
    path = save(tmp_path / "a.csv", SAVED[how])
    assert list(samples(eccentra, path)) == list(VALUES)
    assert info(eccentra, path)[0]["dt"] == 0.01


UNITS = {"g": G, "g's": G, "mg": G / 1e3, "%g": G / 100, "Gal": 0.01, "cm/s2": 0.01, "cm/s\u00b2": 0.01}
UNITS |= {
    "cm/sec/sec": 0.01,
    "m/s/s": 1,
    "m s^-2": 1,
    "M/S**2": 1,
    "mm/s2": 1e-3,
    "in/s2": 0.0254,
    "ft/s^2": 0.3048,
}


@pytest.mark.parametrize("unit", UNITS)
def test_units_in_the_header_or_the_option(eccentra, tmp_path, unit):
    expected = pytest.approx(VALUES * UNITS[unit], rel=1e-14)
    assert samples(eccentra, save(tmp_path / "a", f"Time [s],Accel [{unit}]\n" + rows())) == expected
    assert samples(eccentra, save(tmp_path / "b", rows()), "--units", unit) == expected


def test_the_files_own_units_and_step_win(eccentra, tmp_path):
    arguments = save(tmp_path / "a.csv", CLEAN), "--units", "g", "--dt", 0.5
    assert list(samples(eccentra, *arguments)) == list(VALUES)
    assert eccentra("records", "info", *arguments).stderr.count("the file's own") == 2


def test_several_channels_have_directions(eccentra, tmp_path):
    lines = "".join(
        f"{i / 100} {n} {e} {u}\n" for i, (n, e, u) in enumerate(zip(NORTH, EAST, UP, strict=True))
    )
    path = save(tmp_path / "a.txt", "t(s) NS(mg) EW(mg) UD(mg)\n" + lines)
    found = [(channel["name"], channel["orientation"]) for channel in info(eccentra, path)]
    assert found == [("a_NS", "horizontal"), ("a_EW", "horizontal"), ("a_UD", "vertical")]
    assert samples(eccentra, path, "--channels", "ew") == pytest.approx(np.array(EAST) * G / 1e3)


def test_rounded_times_are_uniform(eccentra, tmp_path):
    text = "".join(f"{i / 128:.3f} {np.sin(i)}\n" for i in range(2000))
    assert info(eccentra, save(tmp_path / "a", text), "--units", "g")[0]["dt"] == 1 / 128


NOISE = np.random.default_rng(1).normal(size=200)
FAULTS = {
    "no units": (rows(), "set units ="),
    "no step": ("acc (g)\n" + rows("{1}\n"), "set dt ="),
    "rows or columns": ("units: g, dt = 0.01\n" + fields(NOISE, "9.4f", 4), "set layout ="),
    "commas": ("1,5\n2,25\n7,75\n3,5\n", "set decimal ="),
    "missing row": (CLEAN.replace(f"0.20,{VALUES[20]}\n", ""), "set resample ="),
    "time going back": (CLEAN + rows(), "goes back"),
    "NaN": (CLEAN.replace(f"0.20,{VALUES[20]}", "0.20,NaN"), "a.csv:22"),
    "infinity": (CLEAN.replace(f"0.20,{VALUES[20]}", "0.20,1e999"), "a.csv:22"),
    "empty cell": (CLEAN.replace(f"0.20,{VALUES[20]}", "0.20,"), "a.csv:22"),
    "empty cell in the first row": (CLEAN.replace("0.00,", ","), "a.csv:3: this row has 2 values"),
    "infinity in the first row": (CLEAN.replace("0.00,", "inf,"), "a.csv:2"),
    "spreadsheet error": (CLEAN.replace(f"0.20,{VALUES[20]}", "0.20,#N/A"), "a.csv:22"),
    "word in the first row": (CLEAN.replace("0.00,", "about 0.00,"), "a.csv:2"),
    "clock times": ("time,acc (g)\n" + rows("10:00:{:.2f},{}\n"), "save times as seconds"),
    "empty column": ("time (s)\tacc (g)\n" + rows("{:.2f}\t\n"), "'acc (g)' holds no plain numbers"),
    "only titles": ("time (s),acc (g)\n", "holds no plain numbers"),
    "cut in a row": (CLEAN + "0.50", "truncated"),
    "count": ("npts = 51\n" + CLEAN, "states 51 samples, but the file has 50"),
    "zeros": ("time (s),acc (g)\n" + rows("{:.2f},0\n"), "every sample is zero"),
    "empty": ("", "empty"),
    "prose": ("These records were downloaded in 2003.\nSee page 4.\n", "no reader recognises"),
    "binary": (bytes(range(256)) * 4, "no reader recognises"),
}


@pytest.mark.parametrize("fault", FAULTS)
def test_a_fault_is_named_with_its_cure(eccentra, tmp_path, fault):
    content, words = FAULTS[fault]
    message = refusal(eccentra, save(tmp_path / "a.csv", content))
    assert "a.csv" in message
    assert words in message


def test_layout_settles_rows_or_columns(eccentra, tmp_path):
    path = save(tmp_path / "a", FAULTS["rows or columns"][0])
    assert samples(eccentra, path, "--layout", "rows") / G == pytest.approx(NOISE, abs=1e-4)
    assert samples(eccentra, path, "--layout", "columns", "--channels", 2) / G == pytest.approx(
        NOISE[1::4], abs=1e-4
    )
