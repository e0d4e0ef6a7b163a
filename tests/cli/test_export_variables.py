"""`export --summary --variable`, against NumPy."""

import csv
import io

import h5py
import numpy as np
import pytest
from yielding import write_campaign

AXES = ["damping", "period", "strength_reduction", "stability", "eccentricity", "frequency_ratio"]


@pytest.fixture(scope="module")
def results(eccentra, tmp_path_factory):
    """Some of its buildings collapse, and its axes are not in ascending order."""
    folder = tmp_path_factory.mktemp("variables")
    grid = {
        "damping": [0.05, 0.02],
        "period": [1.0, 0.3, 0.6],
        "strength_reduction": [12, 1, 4],
        "stability": 0.12,
        "eccentricity": [0.3, 0.1],
        "frequency_ratio": [1.0, 1.5],
    }
    campaign = write_campaign(folder / "c.toml", [], **grid)
    suite = "synthetic = { count = 5, seed = 2, duration = 12, dt = 0.01 }"
    campaign.write_text(campaign.read_text().replace("files = []", suite))
    eccentra("run", campaign, "-o", folder / "r.h5")
    return folder / "r.h5"


@pytest.mark.parametrize(
    ("variable", "status"),
    [
        ("flexible_ductility", "status"),
        ("hysteretic_energy", "status"),
        ("symmetric_ductility", "symmetric_status"),
        ("elastic_stiff_edge", None),
        ("status", None),
    ],
)
@pytest.mark.parametrize("by", [None, "none", "strength_reduction", "frequency_ratio,period,damping"])
def test_statistics_are_those_of_the_survivors(eccentra, results, variable, status, by):
    options = ["--summary", "--variable", variable, "--percentiles", "50,84", "--eccentricity", 0.1]
    done = eccentra("export", results, *options, *(["--by", by] if by else []))
    rows = list(csv.DictReader(io.StringIO(done.stdout)))
    kept = [axis for axis in AXES if axis != "period"] if by is None else by.replace("none", "").split(",")
    with h5py.File(results) as file:
        values = file[variable][...]
        codes = file[status][...] if status else np.zeros(values.shape)
        grid = dict(zip(AXES, np.meshgrid(*(file[axis][...] for axis in AXES), indexing="ij"), strict=True))
    assert (codes == 1).any() == bool(status)
    counted = 0
    for row in rows:
        cell = grid["eccentricity"] == 0.1
        for axis in filter(None, kept):
            cell &= grid[axis] == float(row[axis])
        own, sound = codes[:, cell], values[:, cell][codes[:, cell] == 0]
        counts = [int(row[key]) for key in ("samples", "collapsed", "unconverged")]
        assert counts == [(own == code).sum() for code in range(3)]
        counted += own.size
        assert (row["mean"] == "", row["sigma"] == "") == (len(sound) < 1, len(sound) < 2)
        if len(sound) > 1:
            found = [float(row[key]) for key in ("mean", "sigma", "minimum", "maximum", "p50", "p84")]
            assert found == pytest.approx(
                [sound.mean(), sound.std(ddof=1), *np.percentile(sound, [0, 100, 50, 84])]
            )
    assert counted == values.size // 2


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ("--summary --variable flexible_ductilty", "flexible_ductilty"),
        ("--summary --variable twist --by perod", "period"),
        ("--summary --variable twist --by period,period", "twice"),
        ("--summary --variable twist --edge stiff", "--by"),
        ("--summary --variable twist --sigmas -1", "sigmas"),
        ("--summary --by period", "--variable"),
        ("--variable twist", "--summary"),
    ],
)
def test_wrong_requests_are_refused(eccentra, results, options, words):
    done = eccentra("export", results, *options.split(), expect=2)
    assert words in done.stderr
    assert not done.stdout
