"""A building that yields, against the command line."""

import json
from pathlib import Path

import numpy as np
import pytest

EXAMPLE = Path(__file__).resolve().parents[2] / "examples/yielding-frames.toml"


@pytest.fixture(scope="module")
def motions(tmp_path_factory):
    files = [tmp_path_factory.mktemp("motion") / f"{name}.csv" for name in "ab"]
    for seed, file in enumerate(files):
        values = 15 * np.random.default_rng(seed).normal(size=200) * np.hanning(200)
        rows = np.c_[np.arange(200) / 50, values]
        np.savetxt(file, rows, delimiter=",", header="time (s),acc (m/s2)", comments="")
    return files


@pytest.mark.filterwarnings("ignore")
def test_the_methods_are_the_commands(package, eccentra, motions):
    def command(name, *options):
        return json.loads(eccentra("building", name, EXAMPLE, *options, "--json").stdout)

    building = package.Building(EXAMPLE)
    pushed = building.pushover(direction="x", reverse=True, pattern="mode", eccentricity=0.05, to_ductility=5)
    options = "--direction x --reverse --pattern mode --eccentricity 0.05 --to-ductility 5"
    assert pushed == command("pushover", *options.split())
    assert building.history(motions, tolerance=0.01) == command("history", *motions, "--tolerance", 0.01)
    fallen = building.collapse(motions, angle=70, tolerance=0.1, period=1, highest=50)
    assert fallen == command(
        "collapse", *motions, "--angle", 70, "--tolerance", 0.1, "--period", 1, "--highest", 50
    )
    assert "element_1_force" in building.series(motions[0], storey=1)
    assert [len(one.axes) for one in (pushed.figure(), fallen.figure())] == [2, 1]
    assert "west frame" in [
        axes.get_title() or axes.get_title("left") for axes in building.loops(motions[0], storey=1).axes
    ]


def test_messages_are_in_pythons_terms(package, motions):
    building = package.Building(EXAMPLE)
    with pytest.warns(package.InputWarning, match="leaves out the file's strengths"):
        building.modes()
    with pytest.raises(package.InputError, match=r"^to_ductility: must be above 1"):
        building.pushover(to_ductility=0)
    with pytest.raises(package.InputError, match=r"^loops\(\) is for one record"):
        building.loops(motions)
