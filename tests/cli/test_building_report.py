"""The page of `building report`."""

import json
import re
import urllib.parse
from html.parser import HTMLParser
from xml.etree import ElementTree as ET

import direct
import equipped
import pytest
from building_files import analyse, write_building
from hazards import write_curve
from motion_tools import save_series
from test_given_modes import FLOORS, by_springs, plain_rows, write_rows
from yielding_frames import seeded_storeys

SPECTRUM = {"period": [0, 10], "acceleration": [3, 1], "units": "m/s2"}


class Page(HTMLParser):
    def __init__(self, path):
        super().__init__()
        self.tags, self.rows, self.addresses, self.text = set(), [], [], ""
        self.in_cell = False
        self.feed(path.read_text())

    def handle_starttag(self, tag, attrs):
        self.tags.add(tag)
        self.addresses += [value for key, value in attrs if key in {"src", "href"}]
        self.in_cell = tag in {"td", "th"}
        if tag == "tr":
            self.rows.append([])
        if self.in_cell:
            self.rows[-1].append("")

    def handle_endtag(self, _):
        self.in_cell = False

    def handle_data(self, data):
        self.text += data
        if self.in_cell:
            self.rows[-1][-1] += data

    def row(self, words):
        return next(row[1:] for row in self.rows if words in row[0])


@pytest.fixture
def records(tmp_path):
    return [
        save_series(tmp_path / f"r{k}.csv", direct.ground_motion(k, 300, 15), direct.DT) for k in range(3)
    ]


def building(path, seed=1, **tables):
    return write_building(path, seeded_storeys(seed, 2, [{}]), building={"collapse_drift": 0.05}, **tables)


def report(eccentra, tmp_path, *arguments, expect=0):
    done = eccentra("building", "report", *arguments, "--json", expect=expect, cwd=tmp_path)
    return json.loads(done.stdout)["buildings"], Page(tmp_path / "report.html")


def test_the_report_has_what_the_commands_find(eccentra, tmp_path, records):
    path = building(tmp_path / "b.toml", spectrum=SPECTRUM)
    hazard = ["--hazard", write_curve(tmp_path / "h.csv")]
    (found,), page = report(
        eccentra, tmp_path, path, *records, "--mass-shift", 0.05, "--drift-limit", 0.04, *hazard
    )
    cases = ["--mass-shift", 0.05, "--orientations", "0,90"]
    members = ["--members", "--drift-limit", 0.04]
    assert found["omitted"] == {}
    assert found["history"] == analyse(
        eccentra, "history", path, *records, *cases, *members, "--tolerance", 0.01
    )
    assert found["spectrum"] == analyse(eccentra, "spectrum", path, *cases, *members)
    assert found["collapse"] == analyse(eccentra, "collapse", path, *records, *cases)
    for key, more in [("risk", []), ("drift_risk", ["--drift", 0.04])]:
        assert found[key] == json.loads(
            eccentra("risk", path, *records, *cases, *hazard, *more, "--json").stdout
        )
    assert float(page.row("largest peak drift")[0]) == pytest.approx(
        found["history"]["drift_ratio"]["worst"], rel=1e-4
    )
    assert float(page.row("rate of collapse")[0]) == pytest.approx(found["risk"]["annual_rate"], rel=1e-2)
    assert page.row("limit of 0.04") == ["met"]
    printed = eccentra("building", "history", path, *records, *cases, *members, "--tolerance", 0.01).stdout
    rows = [re.split(r"  +", line.strip()) for line in printed.splitlines() if line.startswith("  ")]
    assert [row for row in rows if row not in page.rows] == []
    images = [address for address in page.addresses if not address.startswith("#")]
    assert len(images) == 4
    for image in images:
        ET.fromstring(urllib.parse.unquote_to_bytes(image.removeprefix("data:image/svg+xml,")))


def test_two_buildings_share_their_records_and_their_measure(eccentra, tmp_path, records):
    paths = building(tmp_path / "a.toml"), building(tmp_path / "b.toml", 2)
    (first, second), page = report(eccentra, tmp_path, *paths, *records)
    period = first["modes"]["periods"][0]
    assert period != second["modes"]["periods"][0]
    assert second["collapse"] == analyse(
        eccentra, "collapse", paths[1], *records, "--orientations", "0,90", "--period", period
    )
    assert page.rows[0] == ["", "A: a.toml", "B: b.toml"]
    medians = [one["collapse"]["median"] for one in (first, second)]
    assert [float(cell) for cell in page.row("median Sa")] == pytest.approx(medians, rel=5e-3)


def test_what_cannot_be_given_is_said_to_be_left_out(eccentra, tmp_path, records):
    storeys = equipped.without_strengths(seeded_storeys(1, 2, [{}]))
    path = write_building(
        tmp_path / "b.toml", equipped.with_dampers(storeys, 1, coefficient=(2e5, 9e5)), spectrum=SPECTRUM
    )
    (found,), page = report(eccentra, tmp_path, path, *records)
    assert set(found["omitted"]) == {"spectrum", "collapse", "risk"}
    for words in [*found["omitted"].values(), "Peaks in each damper", "Complex modes"]:
        assert words in page.text
    (found,), page = report(eccentra, tmp_path, path, "--drift-limit", 0.1, "--force", expect=1)
    assert found["drift_limit_met"] is None
    assert page.row("limit of 0.1") == ["UNKNOWN"]


def test_a_building_that_is_given_by_its_modes(eccentra, tmp_path, records):
    path = write_building(
        tmp_path / "b.toml", FLOORS, modes={"file": write_rows(tmp_path / "m.csv", plain_rows())}
    )
    found, _ = report(eccentra, tmp_path, path, by_springs(tmp_path), *records, "--mass-shift", 0.05)
    ours, right = (one["history"]["largest"]["drift_east"] for one in found)
    assert ours == pytest.approx(right, rel=2e-4)
    write_rows(tmp_path / "m.csv", plain_rows(5))
    (found,), page = report(eccentra, tmp_path, path, *records, "--force")
    assert set(found["omitted"]) == {"check", "spectrum", "collapse", "risk"}
    assert "given by 5 of its 9 modes" in page.text
    assert found["history"]["largest"]["torque"] == [None] * 3
    done = eccentra("building", "report", path, "--mass-shift", 0.05, "-o", tmp_path / "new.html", expect=2)
    assert "all 9 modes" in done.stderr


def test_the_tables_are_in_the_files_units(eccentra, tmp_path, records):
    springs = [{"position": [[0, 0], [9000, 9000]], "angle": angle, "stiffness": 50} for angle in (0, 90)]
    storey = {"height": 3000, "mass": 80, "plan": {"x": [0, 9000], "y": [0, 9000]}, "element": springs}
    path = write_building(tmp_path / "b.toml", [storey], units={"force": "kN", "length": "mm", "mass": "t"})
    (found,), page = report(eccentra, tmp_path, path, *records, "--mass-shift", 0.05)
    shear = found["history"]["largest"]["shear_y"][0]
    assert float(page.row("largest peak base shear along y [kN]")[0]) == pytest.approx(shear / 1e3, rel=1e-4)
    assert "stiffness [kN/mm]" in page.text
    assert not re.search(r"\[(N|m|kg)\b(?!m)", page.text)


def test_names_stay_text_and_warnings_are_kept(eccentra, tmp_path, records):
    name = "<script>e_r  & é</script>"
    storeys = seeded_storeys(1, 2, [{}])
    storeys[0]["element"][0]["name"] = name
    storeys[1]["mass_centre"] = [-1, 0]
    path = write_building(tmp_path / "<b>'&.toml", storeys)
    done = eccentra("building", "report", path, *records, cwd=tmp_path)
    page = Page(tmp_path / "report.html")
    assert "script" not in page.tags
    assert path.name in page.text
    assert sum(name in row for row in page.rows) >= 2
    assert "outside" in done.stderr
    assert "outside" in page.text


def test_warnings_from_reading_records_are_on_the_page(eccentra, tmp_path, records):
    twin = tmp_path / "twin.csv"
    twin.write_bytes(records[0].read_bytes())
    done = eccentra("building", "report", building(tmp_path / "a.toml"), *records, twin, cwd=tmp_path)
    warning = next(line for line in done.stderr.splitlines() if "twin" in line)
    assert warning.removeprefix("warning: ") in Page(tmp_path / "report.html").text


def test_a_report_needs_nothing_to_draw_with(eccentra, tmp_path):
    done = eccentra(
        "building", "report", building(tmp_path / "b.toml"), cwd=tmp_path, env={"PATH": str(tmp_path)}
    )
    assert "lacks figures" in done.stderr
    assert "img" not in Page(tmp_path / "report.html").tags


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ("-o old.html", "already exists"),
        ("-o page.pdf", "ends in .html"),
        ("-o missing/page.html", "missing"),
        ("b.toml b.toml", "no more"),
        ("--mass-shift 5", "write 0.05"),
        ("--drift-limit 2", "write 0.02"),
        ("--tolerance 5", "write 0.01"),
        ("--hazard h.csv", "--period"),
        ("--years 30", "add --hazard"),
    ],
)
def test_a_bad_request_writes_nothing(eccentra, tmp_path, records, options, words):
    building(tmp_path / "b.toml")
    write_curve(tmp_path / "h.csv", period=3)
    (tmp_path / "old.html").write_text("mine")
    before = sorted(tmp_path.iterdir())
    assert (
        words
        in eccentra("building", "report", "b.toml", *options.split(), *records, expect=2, cwd=tmp_path).stderr
    )
    assert sorted(tmp_path.iterdir()) == before
    assert (tmp_path / "old.html").read_text() == "mine"
