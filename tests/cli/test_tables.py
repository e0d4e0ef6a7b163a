"""Tables as people save them, as records, lists and targets: no row, cell or step is lost in silence."""

import csv
import datetime
import json
import resource
import subprocess
import zipfile

import numpy as np
import openpyxl
import pytest
from building_files import analyse, write_building
from motion_tools import info, refusal, samples, save_series, shaking

G = 9.80665
MOTION = shaking(1, 200)
TITLES = ["time (s)", "acc (m/s2)"]
TIMED = [[i / 50, float(value)] for i, value in enumerate(MOTION)]
SPECTRUM = [(0.05, 0.6), (0.1, 1.2), (0.5, 1.2), (1, 0.6), (2, 0.3), (10, 0.06)]


def sheet(path, rows, change=lambda _: None):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    change(book.active)
    book.save(path)
    return path


def text(path, rows, separator=","):
    path.write_text("".join(separator.join("" if c is None else str(c) for c in row) + "\n" for row in rows))
    return path


def formatted(column, code):
    def change(cells):
        for cell in cells[column][1:]:
            cell.number_format = code

    return change


@pytest.mark.parametrize("save", [sheet, text])
def test_each_record_has_its_own_times_and_length(eccentra, tmp_path, save):
    short = [[i / 100, 2 * value] for i, (_, value) in enumerate(TIMED[:150])] + [[None, None]] * 50
    path = save(
        tmp_path / f"a.{'xlsx' if save is sheet else 'csv'}", [TITLES * 2, *map(list.__add__, TIMED, short)]
    )
    assert [(one["dt"], one["samples"]) for one in info(eccentra, path)] == [(0.02, 200), (0.01, 150)]
    assert samples(eccentra, path, "--channels", 2) == pytest.approx(2 * MOTION[:150])


@pytest.mark.parametrize("title", ["acc (m/s2)", "acc (%g)", "ACC (%G)"])
def test_cells_shown_as_percentages(eccentra, tmp_path, title):
    rows = [[TITLES[0], title], *([t, a / 100] for t, a in TIMED)]
    found = samples(eccentra, sheet(tmp_path / "a.xlsx", rows, formatted("B", "0.00%")))
    assert found == pytest.approx(MOTION / 100 * (G if "%" in title else 1))


def test_cells_shown_as_times(eccentra, tmp_path):
    rows = [TITLES, *([t / 86400, a] for t, a in TIMED)]
    path = sheet(tmp_path / "a.xlsx", rows, formatted("A", "mm:ss.00"))
    assert info(eccentra, path)[0]["dt"] == pytest.approx(0.02)


def test_an_empty_cell_among_samples_is_named(eccentra, tmp_path):
    rows = [TITLES[1:], *([None if i == 91 else a] for i, (_, a) in enumerate(TIMED))]
    assert "cell A93" in refusal(eccentra, sheet(tmp_path / "a.xlsx", rows), "--dt", 0.02)


@pytest.mark.parametrize("first", ["about 0", "NaN", None])
def test_a_marred_first_row_is_never_a_title(eccentra, tmp_path, first):
    rows = [["Time (s)", "A (%g)", "B (%g)"], [first, 0.5, 0.5], *([t, a, a] for t, a in TIMED[1:])]
    assert "a.xlsx:" in refusal(eccentra, sheet(tmp_path / "a.xlsx", rows, formatted("B", "0%")))


@pytest.mark.parametrize(
    "rows",
    [
        [[35.5, 139.5], [200], *TIMED],
        [["200 points at equally spaced intervals of 0.02 sec"], *(row[1:] for row in TIMED)],
        [
            TITLES,
            *([*row, None, "peak" if i == 1 else None, 3 if i == 1 else None] for i, row in enumerate(TIMED)),
        ],
    ],
    ids=["place and count", "intervals", "notes"],
)
def test_sound_tables_are_read(eccentra, tmp_path, rows):
    for path in sheet(tmp_path / "a.xlsx", rows), text(tmp_path / "a.txt", rows, "\t"):
        assert samples(eccentra, path, "--units", "m/s2") == pytest.approx(MOTION)
        assert info(eccentra, path, "--units", "m/s2")[0]["dt"] == pytest.approx(0.02)


def test_a_further_line_of_zeros_is_read_with_a_warning(eccentra, tmp_path):
    values = np.r_[MOTION / 10, np.zeros(8)].reshape(-1, 8)
    path = tmp_path / "a.acc"
    path.write_text(
        "A motion in g\n 200 0.02 NPTS, DT\n"
        + "".join("".join(f"{v:10.6f}" for v in row) + "\n" for row in values)
    )
    assert "zeros" in eccentra("records", "info", path, "--units", "g").stderr
    assert samples(eccentra, path, "--units", "g")[:200] == pytest.approx(MOTION / 10 * G, abs=1e-5)


def test_json_is_named_as_such(eccentra, tmp_path):
    (tmp_path / "a.json").write_text(json.dumps({"dt": 0.02, "values": MOTION.tolist()}, indent=1))
    assert "JSON, which is not read" in refusal(eccentra, tmp_path / "a.json")


def test_a_workbooks_parts_are_found_by_its_relationships(eccentra, tmp_path):
    def renamed(name):
        for old, new in [
            ("xl/", "Book/"),
            ("workbook.xml", "main.xml"),
            ("sharedStrings.xml", "words.xml"),
            ("sheet1.xml", "First.xml"),
        ]:
            name = name.replace(old, new)
        return name

    with (
        zipfile.ZipFile(sheet(tmp_path / "a.xlsx", [TITLES, *TIMED])) as plain,
        zipfile.ZipFile(tmp_path / "b.xlsx", "w") as other,
    ):
        for name in plain.namelist():
            other.writestr(renamed(name), renamed(plain.read(name).decode()))
    assert samples(eccentra, tmp_path / "b.xlsx") == pytest.approx(MOTION)


def test_a_workbook_too_large_for_the_memory_is_not_called_damaged(program, tmp_path):
    if "sanitizers" in str(program):
        pytest.skip("the sanitizers cannot run under a limit on memory")
    with (
        zipfile.ZipFile(sheet(tmp_path / "a.xlsx", [TITLES])) as small,
        zipfile.ZipFile(tmp_path / "b.xlsx", "w", zipfile.ZIP_DEFLATED, compresslevel=1) as large,
    ):
        for name in small.namelist():
            rows = b"<row><c><v>1</v></c><c><v>2</v></c></row>" * 2_000_000
            large.writestr(name, small.read(name).replace(b"</sheetData>", rows + b"</sheetData>"))
    done = subprocess.run(
        [program, "records", "info", tmp_path / "b.xlsx"],
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, (600 << 20, 600 << 20)),
        capture_output=True,
        text=True,
        timeout=600,
    )
    assert done.returncode == 3
    assert "memory ran out" in done.stderr


@pytest.fixture
def files(tmp_path):
    return [save_series(tmp_path / f"r{n}.csv", shaking(n), 0.01).name for n in range(3)]


def test_a_row_of_a_list_may_start_with_a_hash(eccentra, tmp_path, files):
    rows = [["event", "file"], ["first", files[0]], ["#2", files[1]], ["# a remark"], ["third", files[2]]]
    assert len(info(eccentra, "--list", text(tmp_path / "l.csv", rows))) == 3
    rows[-1][0] = "#N/A"
    assert "l.csv:5" in refusal(eccentra, "--list", text(tmp_path / "l.csv", rows))


def test_merged_cells_dates_and_hidden_rows(eccentra, tmp_path, files):
    def change(cells):
        cells.merge_cells("B2:B3")
        cells.merge_cells("C2:C3")
        cells.row_dimensions[4].hidden = True

    rows = [["file", "scale", "event"], [files[0], 2.5, datetime.date(1995, 1, 17)], files[1:2], files[2:]]
    path = sheet(tmp_path / "l.xlsx", rows, change)
    peaks = [abs(shaking(n)).max() * scale for n, scale in enumerate([2.5, 2.5, 1])]
    assert [one["pga"] for one in info(eccentra, "--list", path)] == pytest.approx(peaks)
    done = eccentra("records", "info", "--list", path)
    assert done.stdout.count("1995-01-17") == 2
    assert "hidden" in done.stderr


def test_a_list_may_name_many_members_of_one_archive_in_any_order(eccentra, tmp_path):
    with zipfile.ZipFile(tmp_path / "a.zip", "w") as archive:
        for n in range(40):
            archive.write(save_series(tmp_path / "r.csv", shaking(n), 0.01), f"r{n}.csv")
    order = np.random.default_rng(1).permutation(40)[:30]
    path = text(tmp_path / "l.csv", [["file", "scale"], *([f"a.zip/r{n}.csv", n + 1] for n in order)])
    found = {one["name"]: one["pga"] for one in info(eccentra, "--list", path)}
    assert found == pytest.approx({f"r{n}": (n + 1) * abs(shaking(n)).max() for n in order})


def test_an_open_quote_in_a_long_list_is_named(eccentra, tmp_path, files):
    rows = [["file", "event"], [files[0], '"Kobe'], *[[files[1], "Kobe"]] * 20_000]
    assert "l.csv:2" in refusal(eccentra, "--list", text(tmp_path / "l.csv", rows))


def test_a_name_that_starts_with_a_blank_is_no_formula(eccentra, tmp_path):
    path = save_series(tmp_path / " =1+1.csv", MOTION, 0.02)
    rows = list(csv.reader(eccentra("spectrum", path, "--periods", 1).stdout.splitlines()))
    assert rows[1][0].replace(" ", "") == "'=1+1"


@pytest.fixture
def select(eccentra, tmp_path, files):
    def go(target, *options, expect=0):
        words = ["--target", target, "--rule", "ec8", "--periods", "0.2:1", "--count", 3, "--max-scale", 1e4]
        done = eccentra("records", "select", *files, *words, *options, "--json", cwd=tmp_path, expect=expect)
        return done.stderr if expect else [one["factor"] for one in json.loads(done.stdout)["members"]]

    return go


def rows_of(titles, cells):
    return [*titles, *(cells(period, sa) for period, sa in SPECTRUM)]


PLAIN = rows_of([["Period (s)", "Sa (g)"]], lambda t, sa: [t, sa])
SAME = {
    "hertz": rows_of([["Frequency (Hz)", "Sa (g)"]], lambda t, sa: [1 / t, sa]),
    "radians": rows_of([["omega (rad/s)", "PSA (m/s2)"]], lambda t, sa: [2 * np.pi / t, sa * G]),
    "turned about": rows_of([["Sa (g)", "T (ms)"]], lambda t, sa: [sa, 1000 * t]),
    "more columns": rows_of([["Period (s)", "Sd (m)", "Sa (g)"]], lambda t, sa: [t, 7, sa]),
    "displacements": rows_of([["T (s)", "Sd (m)"]], lambda t, sa: [t, sa * G * (t / 2 / np.pi) ** 2]),
    "units below": rows_of([["A site"], [], ["Period", "Sa"], ["s", "g"]], lambda t, sa: [t, sa]),
    "along rows": [list(column) for column in zip(*PLAIN, strict=True)],
    "PEER": rows_of(
        [["Scale Factor Max:", 5], [], ["Period (sec)", "Target pSa (g)", "Arithmetic Mean pSa (g)"]],
        lambda t, sa: [t, sa, 2 * sa],
    ),
    "two dampings": [
        ["damping", "period_s", "pseudo_acceleration_m_s2", "absolute_acceleration_m_s2"],
        *([z, t, sa * G * 0.05 / z, 99] for z in (0.02, 0.05) for t, sa in SPECTRUM),
    ],
}


@pytest.mark.parametrize("name", SAME)
def test_a_target_is_read_by_its_titles(select, tmp_path, name):
    expected = select(text(tmp_path / "plain.txt", PLAIN))
    assert select(text(tmp_path / "t.txt", SAME[name])) == pytest.approx(expected)
    assert select(sheet(tmp_path / "t.xlsx", SAME[name])) == pytest.approx(expected)


def test_thousands_are_read_where_the_table_tells_them_from_decimals(select, tmp_path):
    rows = rows_of([["T (s)", "Sa (mg)"]], lambda t, sa: [t, f"{1000 * sa:,.0f}"])
    assert select(text(tmp_path / "t.txt", rows, "\t")) == pytest.approx(
        select(text(tmp_path / "p.txt", PLAIN))
    )
    rows = [[str(cell).replace(".", ",") for cell in row] for row in rows]
    assert "'1,200'" in select(text(tmp_path / "t.txt", rows, "\t"), expect=2)


@pytest.mark.parametrize("cell", ["#N/A", None, "NaN", "about 1"])
@pytest.mark.parametrize(("row", "column"), [(1, 0), (3, 0), (3, 1)])
def test_no_row_of_a_target_is_dropped(select, tmp_path, row, column, cell):
    rows = [list(one) for one in PLAIN]
    rows[row][column] = cell
    assert f"t.txt:{row + 1}" in select(text(tmp_path / "t.txt", rows), expect=2)


def test_one_of_several_spectra_is_chosen_by_an_option(select, tmp_path):
    path = text(
        tmp_path / "t.txt", rows_of([["T (s)", "475 yr (g)", "2475 yr (g)"]], lambda t, sa: [t, sa, 2 * sa])
    )
    assert "--target-column" in select(path, expect=2)
    doubled = select(text(tmp_path / "p.txt", rows_of(PLAIN[:1], lambda t, sa: [t, 2 * sa])))
    assert select(path, "--target-column", "2475") == pytest.approx(doubled)
    assert select(path, "--target-column", 3) == pytest.approx(doubled)


def test_untitled_frequencies_are_not_taken_for_periods(select, tmp_path):
    path = text(tmp_path / "t.txt", SAME["hertz"][:0:-1])
    assert "frequencies" in select(path, "--target-units", "g", expect=2)


def test_a_building_may_name_the_file_of_its_spectrum(eccentra, tmp_path):
    element = [{"position": [[-10, -9], [8, 9]], "angle": angle, "stiffness": 5e7} for angle in (0, 90)]
    storeys = [{"height": 3.5, "mass": 2e5, "plan": {"x": [-10, 10], "y": [-10, 10]}, "element": element}] * 3
    periods, accelerations = zip(*SPECTRUM, strict=True)
    listed = {"period": periods, "acceleration": accelerations, "units": "g"}
    text(tmp_path / "t.csv", PLAIN)
    first, second = (
        analyse(eccentra, "spectrum", write_building(tmp_path / "b.toml", storeys, spectrum=spectrum))
        for spectrum in (listed, {"file": "t.csv"})
    )
    assert first == second


def test_the_workbooks_that_were_misread(eccentra, shared):
    folder = shared / "faults/records"
    assert info(eccentra, folder / "percent-cells.xlsx")[0]["pga"] == pytest.approx(3, rel=1e-3)
    assert "cell A93" in refusal(eccentra, folder / "blank-cell.xlsx")
    done = eccentra("spectrum", folder / "two-steps.xlsx", "--units", "g", "--periods", 1)
    last = list(csv.DictReader(done.stdout.splitlines()))[-1]
    assert float(last["pseudo_acceleration_m_s2"]) == pytest.approx(0.835, abs=5e-4)
