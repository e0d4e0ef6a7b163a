"""Excel workbooks, as records and as lists."""

import zipfile

import openpyxl
import pytest
from agency_files import save
from motion_tools import info, refusal, samples, shaking

MOTION = shaking(1)
TABLE = [["Tiempo\n(s)", "Aceleración NS (m/s²)"]] + [[i * 0.01, float(v)] for i, v in enumerate(MOTION)]


def workbook(path, **sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        sheet.sheet_state = "hidden" if name == "hidden" else "visible"
        for row in rows:
            sheet.append(row)
    book.save(path)
    return path


@pytest.mark.parametrize(
    "rows",
    [
        TABLE,
        [["Hill; 2003"], [], *([None, None, *row] for row in TABLE)],
        [TABLE[0], *([f"{t:.2f}".replace(".", ","), repr(a).replace(".", ",")] for t, a in TABLE[1:])],
        [TABLE[0], [*TABLE[1], None, "PGA", 2.5], *TABLE[2:]],
        [["dt", 0.01], ["units", "m/s2"], *([row[1]] for row in TABLE[1:])],
    ],
    ids=["plain", "title and margin", "numbers as text", "notes at the side", "one column"],
)
def test_a_sheet_gives_its_record(eccentra, tmp_path, rows):
    path = workbook(tmp_path / "a.xlsx", Hoja1=rows, empty=[], hidden=TABLE)
    assert samples(eccentra, path) == pytest.approx(MOTION, rel=1e-14)
    assert [(c["name"], c["format"], c["dt"]) for c in info(eccentra, path)] == [("a", "xlsx", 0.01)]


def test_several_sheets_are_like_a_folder_even_in_an_archive(eccentra, tmp_path):
    doubled = [TABLE[0], *([t, 2 * a] for t, a in TABLE[1:])]
    path = workbook(tmp_path / "a.xlsx", notes=[["From a colleague"]], Hill=TABLE, Dale=doubled)
    with zipfile.ZipFile(tmp_path / "a.zip", "w") as archive:
        archive.write(path, "a.xlsx")
    peak = abs(MOTION).max()
    for given in path, tmp_path / "a.zip":
        assert {c["name"]: c["pga"] for c in info(eccentra, given)} == pytest.approx(
            {"Hill": peak, "Dale": 2 * peak}
        )
    assert "a.xlsx/notes: skipped" in eccentra("records", "info", path).stderr


@pytest.mark.parametrize(
    ("cell", "words"),
    [("#DIV/0!", "a.xlsx:21"), (None, "a.xlsx:21"), ("=B20*2", "'Hill!B21' has no stored value")],
)
def test_a_faulty_cell_is_named_by_its_row(eccentra, tmp_path, cell, words):
    rows = [*TABLE[:20], [TABLE[20][0], cell], *TABLE[21:]]
    assert words in refusal(eccentra, workbook(tmp_path / "a.xlsx", Hill=rows))


def test_a_faulty_first_row_does_not_pass_for_a_title(eccentra, tmp_path):
    assert "a.xlsx:2" in refusal(
        eccentra, workbook(tmp_path / "a.xlsx", Hill=[TABLE[0], ["about 0", 1], *TABLE[2:]])
    )


def test_a_list_may_be_a_sheet_and_its_cells_may_have_several_lines(eccentra, tmp_path):
    save(tmp_path / "a.txt", "".join(f"{v}\n" for v in MOTION))
    rows = [["File", "units", "dt", "scale", "note"], ["a.txt", "m/s2", 0.02, 1.5, 'one; "two"\nthree']]
    as_csv = save(
        tmp_path / "list.csv",
        'file,note,units,dt,scale\r\na.txt,"one, ""two""\r\n# three\n",m/s2,0.02,1.5\r\n',
    )
    for listed in workbook(tmp_path / "list.xlsx", about=[["My records"]], records=rows), as_csv:
        (found,) = info(eccentra, "--list", listed)
        assert (found["dt"], found["pga"]) == (0.02, pytest.approx(1.5 * abs(MOTION).max()))
    unclosed = save(as_csv, 'file,note\na.txt,"one\na.txt,two\n')
    assert "list.csv:2: a quoted cell" in refusal(eccentra, "--list", unclosed)
