"""No output replaces an input, under any name, and with or without --force."""

import zipfile

import pytest
from building_files import write_building
from motion_tools import save_series, shaking
from run_tools import write_campaign

ONE = "--record r0 --period 0.3 --damping 0.05 --eccentricity 0.3 --frequency-ratio 1"
SELECT = (
    "records select --list list.csv --target target.csv --rule ec8 --periods 0.2:1 --count 3 --max-scale 99"
)
OF_CAMPAIGN = ["c.toml", "list.csv", "r0.csv", "a.zip", "link.csv"]
COMMANDS = {
    "run c.toml --force -o": OF_CAMPAIGN,
    "run c.toml --dry-run --force -o": ["list.csv"],
    "export r.h5 --force -o": ["r.h5", *OF_CAMPAIGN],
    f"history r.h5 {ONE} --force -o": ["r.h5", "r1.csv", *OF_CAMPAIGN],
    "building history b.toml --list one.csv --force --series": ["b.toml", "one.csv", "r0.csv"],
    "building pushover b.toml --force --curve": ["b.toml", "target.csv"],
    f"{SELECT} --force -o": ["list.csv", "target.csv", "r1.csv", "a.zip"],
    "records convert --list one.csv --force -o": ["one.csv", "r0.csv", "link.csv"],
}


@pytest.fixture(scope="module")
def folder(eccentra, tmp_path_factory):
    here = tmp_path_factory.mktemp("inputs")
    for n in range(2):
        save_series(here / f"r{n}.csv", shaking(n), 0.01)
    with zipfile.ZipFile(here / "a.zip", "w") as archive:
        archive.write(save_series(tmp_path_factory.mktemp("member") / "r.csv", shaking(2), 0.01), "r2.csv")
    (here / "link.csv").symlink_to("r0.csv")
    (here / "list.csv").write_text("file\nr0.csv\nr1.csv\na.zip/r2.csv\n")
    (here / "one.csv").write_text("file\nr0.csv\n")
    (here / "target.csv").write_text("T (s),Sa (g)\n0.1,0.5\n2,0.1\n")
    springs = [
        {"position": [[-9, -9], [9, 9]], "angle": a, "stiffness": 5e7, "strength": 1e5} for a in (0, 90)
    ]
    storey = {"height": 3.5, "mass": 2e5, "plan": {"x": [-10, 10], "y": [-10, 10]}, "element": springs}
    write_building(here / "b.toml", [storey], spectrum={"file": "target.csv"})
    eccentra("run", write_campaign(here / "c.toml", 'list = "list.csv"'), "-o", here / "r.h5")
    return here


@pytest.mark.parametrize(("command", "name"), [(c, name) for c, names in COMMANDS.items() for name in names])
def test_an_input_is_never_replaced(eccentra, folder, command, name):
    before = (folder / name).read_bytes()
    assert "is an input" in eccentra(*command.split(), name, cwd=folder, expect=2).stderr
    assert (folder / name).read_bytes() == before


def test_an_earlier_output_among_the_records_is_no_input(eccentra, tmp_path):
    save_series(tmp_path / "r0.csv", shaking(0), 0.01)
    write_campaign(tmp_path / "c.toml", 'files = ["."]')
    for _ in range(2):
        eccentra("run", "c.toml", "-o", "r.h5", "--force", cwd=tmp_path)
    assert eccentra("status", tmp_path / "r.h5").stdout
