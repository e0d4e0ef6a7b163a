"""Figures, what a notebook shows, and Ctrl-C."""

import csv
import html
import os
import re
from pathlib import Path

import nbclient
import nbformat
import numpy as np
import pytest

pytestmark = pytest.mark.filterwarnings("ignore")
EXAMPLES = Path(__file__).resolve().parents[2] / "examples"


def test_the_example_notebook_runs(package_folder, p695, tmp_path, monkeypatch):
    monkeypatch.setenv("PYTHONPATH", str(package_folder))
    notebook = nbformat.read(EXAMPLES / "records-to-verdict.ipynb", 4)
    assert not any(cell.get("outputs") for cell in notebook.cells)
    nbclient.execute(notebook, tmp_path, timeout=600, startup_timeout=600)
    shown = [output.data for cell in notebook.cells for output in cell.get("outputs", []) if "data" in output]
    assert sum("image/png" in data for data in shown) == 2
    assert "<b>UNSAFE:</b>" in shown[-2]["text/html"]
    assert "<b>SAFE:</b>" in shown[-1]["text/html"]
    assert (tmp_path / "envelope.pdf").read_bytes().startswith(b"%PDF")


def test_figures_hold_the_data_that_gnuplot_is_given(package, results_file, tmp_path):
    package.report(results_file, tmp_path, damping=0.05)
    direct, reopened = package.figures(results_file, damping=0.05), package.open_figures(tmp_path)
    assert set(direct) == set(reopened) == {file.stem for file in tmp_path.glob("*.gp")}
    for name in direct:
        rows = list(csv.DictReader((tmp_path / f"{name}.csv").read_text().splitlines()))
        points = [
            (float(row["x"]), float(row["y"])) for row in rows if not row["y_upper"] and not row.get("value")
        ]
        lines = [line.get_xydata() for axes in direct[name].axes for line in axes.lines]
        np.testing.assert_allclose(
            np.concatenate([np.empty((0, 2)), *lines]), np.reshape(points, (-1, 2)), rtol=1e-8
        )
    rows = list(csv.DictReader((tmp_path / "map.csv").read_text().splitlines()))
    cells = np.concatenate(
        [
            mesh.get_array().T.ravel()
            for axes in reopened["map"].axes
            if axes.get_title() or axes.get_xlabel()
            for mesh in axes.collections
        ]
    )
    np.testing.assert_allclose(cells, [float(row["value"]) for row in rows if row["value"]], rtol=1e-8)
    assert direct["envelope"] is direct["envelope"]


def test_every_other_figure_can_be_drawn(package, results_file):
    records = package.read_records(synthetic={"count": 2, "seed": 1, "duration": 5})
    point = {"damping": 0.05, "period": 0.5, "eccentricity": 0.2, "frequency_ratio": 1.2}
    yielding = {
        "model": {"kind": "inelastic-plan"},
        "grid": point | {"strength_reduction": 3},
        "records": records[:1],
    }
    figures = [
        package.plot_records(records),
        package.plot_spectra(records, rotd=True),
        package.plot_history(yielding),
        package.Building(EXAMPLES / "jiang-setback.toml").modes(2).figure(),
        package.compare_indices(results_file, damping=0.05).figure(),
        next(iter(package.index_figures().values())),
    ]
    assert np.abs(figures[0].axes[1].lines[0].get_ydata()).max() == np.abs(records[1].acceleration).max()
    for figure in figures:
        assert figure._repr_png_().startswith(b"\x89PNG")


def test_a_notebook_gets_every_word_as_text(package, results_file):
    results = package.open(results_file)
    results["record_event"] = "record", ["<script>1</script>"] * 2 + ["$b$"] * 2
    found = package.fit(results, group_by="event", damping=0.05)
    markup = found._repr_html_()
    assert "<script>" not in markup
    assert re.search(r"<th [^>]*>envelope</th><th [^>]*>95% interval</th>", markup)
    assert html.unescape(re.sub("<[^>]*>", " ", markup)).split() == found.text.split()


def test_ctrl_c_ends_the_drawing_of_a_report(package, results_file, tmp_path, monkeypatch):
    script = f"#!/bin/sh\necho $$ >>{tmp_path}/pids\n"
    script += f"mkdir {tmp_path}/once && kill -INT {os.getpid()}\nexec sleep 800\n"
    (tmp_path / "gnuplot").write_text(script)
    (tmp_path / "gnuplot").chmod(0o755)
    monkeypatch.setenv("PATH", f"{tmp_path}:{os.environ['PATH']}")
    with pytest.raises(KeyboardInterrupt):
        package.report(results_file, tmp_path / "out")
    package.provisions()  # the next call waits for what is left of the last
    assert list((tmp_path / "out").iterdir()) == []
    assert not any(Path("/proc", pid).exists() for pid in (tmp_path / "pids").read_text().split())


def test_long_work_looks_for_a_stop(package, campaign, results_file, monkeypatch):
    records = package.read_records(synthetic={"count": 3, "seed": 1, "duration": 5})
    building = package.Building(EXAMPLES / "jiang-setback.toml")
    stopped = package._core.Watch()
    stopped.stop()
    monkeypatch.setattr(package._core, "Watch", lambda: stopped)
    for call in (
        lambda: package.run(campaign),
        lambda: package.read_records(synthetic={"count": 1, "seed": 1}),
        lambda: package.spectrum(records),
        lambda: package.fit(results_file),
        lambda: package.export(results_file),
        lambda: package.indices([0.1, 0.2], 1),
        lambda: building.history(records),
    ):
        with pytest.raises(package.RunError, match="stopped"):
            call()
