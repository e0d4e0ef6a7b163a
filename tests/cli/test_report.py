"""`report`: its files, the numbers in its figures, and what it does with awkward names."""

import csv
import json
import re
import subprocess
from xml.etree import ElementTree

import numpy as np
import pytest
from planted import Planted, demand

AWKWARD = "=a_b <script>x</script> `touch y` \"q\" 'r'"
FIGURES = [
    "envelope",
    "fig3-frequency-ratio",
    "fig4-pekau-rutenberg",
    "fig5-eccentricity",
    "fig6-pekau-rutenberg",
    "fig7-envelopes",
    "fig8-codes",
    "fig9-reduction",
    "period-bands",
    "map",
    "stiff-edge",
    "spectra",
    "provisions-flexible",
    "provisions-stiff",
]
DATA = Planted(names=["one", "El_Centro_1940", AWKWARD, "four"]).randomise()


def series(folder, figure, name, panel=None):
    with open(folder / f"{figure}.csv", encoding="utf-8") as file:
        rows = [
            row for row in csv.DictReader(file) if row["series"] == name and panel in (None, row["panel"])
        ]
    return [float(row["y"]) for row in rows]


@pytest.fixture(scope="module")
def results(tmp_path_factory):
    return DATA.write(tmp_path_factory.mktemp("report") / "r.h5")


@pytest.fixture(scope="module")
def report(eccentra, results):
    eccentra("report", results, "-o", results.parent / "new/report")
    return results.parent / "new/report"


def test_the_page_links_every_figure_and_nothing_else(eccentra, results, report):
    files = {f"{name}.{kind}" for name in FIGURES for kind in ("svg", "pdf", "png", "csv", "gp")} | {
        "fit.json"
    }
    page = (report / "index.html").read_text(encoding="utf-8")
    assert set(re.findall(r'(?:src|href)="([^"#][^"]*)"', page)) == files
    for_python = {f"{name}.figure.json" for name in FIGURES}
    assert {path.name for path in report.iterdir()} == files | for_python | {"index.html", ".eccentra-report"}
    assert page.index("Findings</h2>") < page.index("<img") < page.index("The paper's claims</h2>")
    assert (report / "fit.json").read_text() == eccentra("fit", results, "--json").stdout


def test_the_contents_lead_to_every_section_and_symbols_have_subscripts(eccentra, tmp_path):
    data = Planted(damping=np.array([0.02, 0.05]), names=["e_r", "site-R_f.at2", "c"]).randomise()
    eccentra("report", data.write(tmp_path / "R_f.h5"), "-o", tmp_path / "report")
    page = (tmp_path / "report/index.html").read_text(encoding="utf-8")
    sections = re.findall(r'<h2 id="([^"]+)">(.*?)</h2>', page)
    assert re.findall(r'<a href="#([^"]+)">(.*?)</a>', page) == sections
    assert len(dict(sections)) == page.count("<h2") > 10
    body = page.partition("</h1>")[2].partition("Where this came from</h2>")[0]
    assert not re.search(r"\b[A-Za-z]_[a-z]\b", re.sub(r"<[^>]*>", " ", body))
    assert "R<sub>f</sub>" in body
    for name in ["<td>e_r</td>", "<td>site-R_f.at2</td>", "R_f.h5</h1>"]:
        assert name in page


@pytest.mark.parametrize(
    ("slope", "verdicts"),
    [
        (1.0, ["No", "Yes", "Yes", "Yes", "No", "Not tested"]),
        (1.1, ["No", "Yes", "Yes", "Yes", "In part", "Not tested"]),
        (2.7, ["Yes", "No", "No", "Yes", "Yes", "Not tested"]),
        (4.0, ["No", "No", "No", "No", "Yes", "Not tested"]),
    ],
)
def test_each_claim_gets_the_verdict_of_the_data(eccentra, tmp_path, slope, verdicts):
    """The envelope is slope * e_r. ATC 3-06 is e_r, and both are given an accidental 0.1."""
    data = Planted()
    data.plant(slope * data.eccentricity[:, None] * (1 - 1e-6))
    eccentra("report", data.write(tmp_path / "r.h5"), "-o", tmp_path / "report", "--overlay", "motion-1")
    page = (tmp_path / "report/index.html").read_text(encoding="utf-8")
    table = page.partition("Borne out?")[2].partition("</table>")[0]
    rows = [re.findall(r"<td>(.*?)</td>", row) for row in table.split("<tr>")[1:]]
    assert {row[2] for row in rows} <= {"Yes", "In part", "No", "Not tested"}
    starts = ["The envelope's slope", "Its slope", "Eq 20 is safe.", "Dempsey", "ATC 3-06", "El Centro"]
    assert [row[2] for start in starts for row in rows if row[0].startswith(start)] == verdicts


def test_the_figures_show_the_right_numbers(report):
    samples = DATA.effective["flexible"][:, 0]
    envelope = demand(samples).max(1)
    assert series(report, "envelope", "envelope of mean + 1σ") == pytest.approx(envelope)
    assert series(report, "fig8-codes", "envelope + 0.05") == pytest.approx(envelope / 2 + 0.05)
    assert series(report, "fig3-frequency-ratio", "extreme", "e_r = 0.1") == pytest.approx(
        samples.max((0, 1))[1]
    )
    assert series(report, "fig5-eccentricity", "mean", "R_f = 1") == pytest.approx(samples.mean((0, 1))[:, 2])
    assert series(report, "fig7-envelopes", "El_Centro_1940") == pytest.approx(samples[1].mean(0).max(1))
    assert series(report, "period-bands", "0.2 to 0.5 s") == pytest.approx(demand(samples[:, :2]).max(1))
    stiff = demand(DATA.effective["stiff"][:, 0], "stiff").min(1)
    assert series(report, "stiff-edge", "mean - 1σ", "Envelope over R_f") == pytest.approx(stiff)


def test_a_maps_cells_are_coloured_by_value(report):
    with open(report / "map.csv", encoding="utf-8") as file:
        values = [float(row["value"]) for row in csv.DictReader(file) if row["value"]]
    assert values == pytest.approx(demand(DATA.effective["flexible"][:, 0]).ravel())
    fills = re.findall(r"<polygon fill = 'rgb\(([^)]*)\)'", (report / "map.svg").read_text(encoding="utf-8"))
    lightness = np.array([fill.split(",") for fill in fills[: len(values)]], dtype=float) @ (0.3, 0.59, 0.11)
    assert np.corrcoef(values, lightness)[0, 1] < -0.99


def test_a_script_redraws_its_figure(report, tmp_path):
    for kind in ("gp", "csv"):
        (tmp_path / f"envelope.{kind}").write_bytes((report / f"envelope.{kind}").read_bytes())
    subprocess.run(["gnuplot", "--default-settings", "envelope.gp"], cwd=tmp_path, check=True)
    assert (tmp_path / "envelope.svg").read_bytes() == (report / "envelope.svg").read_bytes()


def test_a_second_report_replaces_the_first_and_names_stay_text(eccentra, results, tmp_path):
    several = Planted(damping=np.array([0.02, 0.05])).randomise()
    del several.effective["stiff"]
    folder = tmp_path / "report"
    eccentra("report", several.write(tmp_path / "several.h5"), "-o", folder)
    for d, name in enumerate(["2% damping", "5% damping"]):
        assert series(folder, "envelope", name) == pytest.approx(
            demand(several.effective["flexible"][:, d]).max(1)
        )
    assert json.loads((folder / "fit-damping-0.02.json").read_text())["damping"] == 0.02

    (folder / "notes.txt").write_text("mine")
    eccentra("report", results, "-o", folder, "--overlay", AWKWARD)
    assert not list(folder.glob("*damping*"))
    assert (folder / "notes.txt").read_text() == "mine"
    assert not (folder / "y").exists()
    page = (folder / "index.html").read_text(encoding="utf-8")
    assert "<script" not in page
    assert "&lt;script&gt;x" in page
    for name in FIGURES:
        assert not any(
            node.tag.endswith("script") for node in ElementTree.parse(folder / f"{name}.svg").iter()
        )
    assert AWKWARD in "".join(ElementTree.parse(folder / "spectra.svg").getroot().itertext())
    assert len(series(folder, "spectra", "'" + AWKWARD)) == 2 * len(DATA.period)


def test_the_smallest_grid_is_reported_but_a_users_page_is_never_replaced(eccentra, tmp_path):
    data = Planted(np.array([0, 0.1, 0.2, 0.3]), np.array([1.0]), np.array([0.5]), names=["a", "b"])
    path = data.randomise().write(tmp_path / "r.h5")
    (tmp_path / "index.html").write_text("mine")
    assert "not from an earlier report" in eccentra("report", path, "-o", tmp_path, expect=2).stderr
    assert (tmp_path / "index.html").read_text() == "mine"
    eccentra("report", path, "-o", tmp_path / "report")
    assert not re.search(r"\b(nan|inf)\b", (tmp_path / "report/index.html").read_text(encoding="utf-8"))


def test_bad_requests_are_refused(eccentra, results, tmp_path):
    assert (
        "no record matches" in eccentra("report", results, "-o", tmp_path, "--overlay", "x", expect=2).stderr
    )
    assert "cannot write" in eccentra("report", results, "-o", results / "report", expect=2).stderr
    assert not list(tmp_path.iterdir())
