"""Figures where gnuplot is missing or too old."""

import sys
import xml.etree.ElementTree as ET

import numpy as np
import pytest
from motion_tools import save_series, shaking
from planted import Planted

NAME = r"_$x^2$ <b>&amp; \frac 100%"


@pytest.fixture
def results(tmp_path):
    planted = Planted(period=np.array([0.5]), names=[NAME, "b", "c"])
    return planted.randomise().write(tmp_path / "r.h5")


def words_in(svg):
    return " ".join(ET.parse(svg).getroot().itertext())


def test_matplotlib_draws_the_whole_report(eccentra, results, tmp_path):
    env = {"PATH": str(tmp_path), "ECCENTRA_PYTHON": sys.executable}
    assert eccentra("report", results, "-o", tmp_path / "out", "--overlay", NAME, env=env).stderr == ""
    stems = [file.stem for file in (tmp_path / "out").glob("*.gp")]
    assert len(stems) > 10
    for stem in stems:
        assert "Matplotlib" in (tmp_path / f"out/{stem}.svg").read_text()
        assert (tmp_path / f"out/{stem}.png").read_bytes().startswith(b"\x89PNG")
        assert (tmp_path / f"out/{stem}.pdf").read_bytes().startswith(b"%PDF")
    assert NAME in words_in(tmp_path / "out/fig3-frequency-ratio.svg")
    assert not list((tmp_path / "out").glob("*.log"))


def test_a_gnuplot_that_fails_gives_way(eccentra, tmp_path):
    (tmp_path / "gnuplot").write_text("#!/bin/sh\necho unknown keyword keyentry\nexit 1\n")
    (tmp_path / "gnuplot").chmod(0o755)
    plot = ["spectrum", save_series(tmp_path / "a.csv", shaking(1), 0.01), "--plot", tmp_path / "s.svg"]
    assert "keyentry" in eccentra(*plot, env={"PATH": str(tmp_path)}, expect=3).stderr
    eccentra(*plot, env={"PATH": str(tmp_path), "ECCENTRA_PYTHON": sys.executable})
    assert "Pseudo-velocity" in words_in(tmp_path / "s.svg")


@pytest.mark.parametrize("python", [False, True], ids=["no Python", "no matplotlib"])
def test_with_neither_the_report_still_has_its_tables_and_data(eccentra, results, tmp_path, python):
    if python:
        (tmp_path / "python3").write_text(f'#!/bin/sh\nexec "{sys.executable}" -IS "$@"\n')
        (tmp_path / "python3").chmod(0o755)
    env = {"PATH": str(tmp_path)}
    done = eccentra("report", results, "-o", tmp_path / "out", env=env)
    page = (tmp_path / "out/index.html").read_text()
    for text in (done.stderr, page):
        assert "gnuplot, or Python with matplotlib" in text
    assert "<table" in page
    assert "<img" not in page
    assert {file.suffix for file in (tmp_path / "out").glob("[!.]*")} == {".html", ".json", ".csv", ".gp"}
    record = save_series(tmp_path / "a.csv", shaking(1), 0.01)
    assert (
        "matplotlib" in eccentra("spectrum", record, "--plot", tmp_path / "s.png", env=env, expect=3).stderr
    )
